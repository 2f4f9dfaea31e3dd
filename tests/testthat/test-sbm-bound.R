models <- expand.grid(
  directed = c(FALSE, TRUE), degree_correct = c(FALSE, TRUE), density = c("shared", "per_graph"),
  edges = c("binary", "count", "lognormal", "gaussian"), stringsAsFactors = FALSE
)

for (m in seq_len(nrow(models))) {
  model <- as.list(models[m, ])
  test_that(paste("the bound is the dense one and never falls:", toString(model)), {
    set.seed(m)
    theta <- rbind(c(0.5, 0.2), c(if (model$directed) 0.35 else 0.2, 0.25))
    drawn <- dense_collection(
      theta, 3, 18, model$edges == "count", model$directed,
      density = c(0.6, 1, 1.9), weight_shape = 4, unobserved = 0.1 * (m %% 3 > 0)
    )
    drawn$matrices <- Map(function(a, z) {
      effects <- stats::rnorm(18, 1, 0.4)
      with_values(a, 4 * theta[z, z] + outer(effects, effects, "+"), model$edges, model$directed)
    }, drawn$matrices, drawn$truth)
    values <- list()
    if (m %% 4 < 2) {
      values$age <- replace(stats::rnorm(54, 40 + 5 * unlist(drawn$truth), 9), 1:9, NA)
      values$trade <- sample(c("a", "b", "c", NA), 54, TRUE)
    }
    known <- if (m %% 5 == 0) lapply(drawn$truth, replace, -(1:2), NA)
    graphs <- with_node_values(drawn$matrices, values, model$directed)
    fit <- rlang::exec(
      quiet_sbm, graphs, 3, !!!model,
      attributes = names(values), known = known, draws = 0
    )

    expected <- dense_bound(fit, drawn$matrices, values)
    tolerance <- if (model$degree_correct) 1e-4 else 1e-7
    expect_equal(as.numeric(logLik(fit)), expected, tolerance = tolerance)
    expect_lte(fit$details$bound, as.numeric(logLik(fit)))
    expect_gt(min(0, diff(fit$details$trace)), -1e-6)
  })
}

test_that("the bound is the dense one for two modes, in every family", {
  for (edges in c("binary", "count", "lognormal", "gaussian")) {
    for (scaled in c(FALSE, TRUE)) {
      set.seed(1)
      graphs <- sample_joint_sbm(2, c(9, 14), rbind(c(0.7, 0.2, 0.5), c(0.1, 0.6, 0.4)),
        edges = edges, degree_sd = 0.4, unobserved = 0.1
      )
      fit <- quiet_sbm(graphs, list(2, 3),
        edges = edges, degree_correct = scaled, density = c("shared", "per_graph")[[1 + scaled]],
        draws = 0
      )
      matrices <- lapply(graphs, function(graph) {
        a <- as.matrix(graph[])
        replace(a, rbind(graph$unobserved, graph$unobserved[, 2:1]), NA)
      })
      expect_equal(as.numeric(logLik(fit)), dense_bound(fit, matrices), tolerance = 1e-4)
      expect_equal(nobs(fit), 2 * 9 * 14 - sum(is.na(unlist(matrices))) / 2)
    }
  }
})

test_that("the bound is the dense one at every width of row", {
  set.seed(1)
  drawn <- dense_collection(distinct_theta(), 2, 40)
  for (k in c(1, 4, 5, 8, 9, 17)) {
    fit <- joint_sbm(drawn$matrices, k, known = list(rep_len(1:k, 40), rep(NA, 40)), draws = 0)
    expect_equal(as.numeric(logLik(fit)), dense_bound(fit, drawn$matrices), tolerance = 1e-9)
  }
})

test_that("the bound never falls over a long ascent on weak structure", {
  steps <- unlist(lapply(1:5, function(seed) {
    set.seed(seed)
    drawn <- dense_collection(rbind(c(0.2, 0.1), c(0.1, 0.12)), 8, 60)
    diff(joint_sbm(drawn$matrices, 3, init = drawn$truth, tol = 0, max_iter = 40)$details$trace)
  }))
  expect_gt(length(steps), 50)
  expect_gt(min(steps), -1e-6)
})

test_that("the memberships solve the mean-field equations", {
  set.seed(1)
  drawn <- dense_collection(rbind(c(0.4, 0.15), c(0.15, 0.25)), 4, 40)
  fit <- joint_sbm(drawn$matrices, 2, tol = 0, max_iter = 500, draws = 0)
  tau <- unname(memberships(fit, soft = TRUE)[[1]])
  theta <- unname(connectivity(fit))
  others <- (1 - diag(40)) %*% tau
  scores <- drawn$matrices[[1]] %*% tau %*% stats::qlogis(theta) + others %*% log(1 - theta)
  weights <- exp(sweep(scores, 2, digamma(colSums(tau) + fit$details$concentration), "+"))
  expect_gt(sum(tau > 0.05 & tau < 0.95), 4)
  expect_equal(tau, weights / rowSums(weights), tolerance = 1e-3)
})

test_that("the vector path and the portable path agree", {
  skip_if_not(has_vector_path())
  set.seed(1)
  drawn <- dense_collection(distinct_theta(), 4, 40, TRUE, TRUE, unobserved = 0.05)
  expect_paths_agree <- function(...) {
    fits <- lapply(c(TRUE, FALSE), function(vectorise) {
      withr::local_options(jointsbm.vectorise = vectorise)
      withr::with_seed(2, quiet_sbm(drawn$matrices, ...))
    })
    expect_equal(fits[[1]], fits[[2]], tolerance = 1e-10)
  }
  for (k in c(3, 6, 10)) expect_paths_agree(k)
  for (edges in c("count", "lognormal")) expect_paths_agree(3, edges = edges, degree_correct = TRUE)
})
