models <- expand.grid(
  edges = c("binary", "count"), directed = c(FALSE, TRUE), degree_correct = c(FALSE, TRUE),
  density = c("shared", "per_graph"), scatter = c(0, 0.3), stringsAsFactors = FALSE
)

drawn_labels <- function(fit, graph, ...) {
  predicted <- suppressMessages(predict(fit, list(graph), draws = 15000, threads = 1, ...))
  unname(memberships(predicted, soft = TRUE)[[1]])
}

for (m in seq_len(nrow(models))) {
  model <- as.list(models[m, 1:4])
  scatter <- models$scatter[[m]]
  test_that(paste("label probabilities are those of exact enumeration:", toString(models[m, ])), {
    set.seed(m)
    k <- if (model$degree_correct) 2 else 3
    theta <- rbind(c(0.8, 0.1, 0.4), c(0.1, 0.55, 0.05), c(0.4, 0.05, 0.2))[1:k, 1:k]
    theta[1, 2] <- theta[1, 2] + 0.3 * model$directed
    concentration <- c(0.3, 1, 0.5)[1:k]
    a <- draw_dense(theta[c(1, 1, 1, 2, 2, k), c(1, 1, 1, 2, 2, k)], model$edges == "count",
      directed = model$directed
    )
    if (m %% 3 == 0) a[2, 5] <- a[5, 2] <- NA
    n_scales <- if (model$degree_correct) 10000 else 300
    exact <- enumerate_labels(a, theta, concentration, model, 3, scatter, n_scales = n_scales)
    fit <- fit_with_parameters(theta, concentration, model, 3, scatter)
    expect_lt(max(abs(drawn_labels(fit, a) - exact)), 0.03)
  })
}

test_that("they are so on eight nodes, with an attribute and a known label", {
  set.seed(1)
  theta <- distinct_theta()
  truth <- c(1, 1, 1, 2, 2, 2, 3, 3)
  a <- draw_dense(theta[truth, truth])
  x <- stats::rnorm(8, truth)
  profiles <- list(x = structure(cbind(mean = 1:3, sd = 1.5), numeric = TRUE))
  known <- replace(rep(NA, 8), 4, 2)
  exact <- enumerate_labels(a, theta, rep(0.4, 3), new_model(),
    node_scores = outer(x, 1:3, stats::dnorm, sd = 1.5, log = TRUE), known = known
  )
  fit <- fit_with_parameters(theta, rep(0.4, 3), new_model(), profiles = profiles)
  graph <- with_node_values(list(a), list(x = x))[[1]]
  expect_lt(max(abs(drawn_labels(fit, graph, known = list(known)) - exact)), 0.02)
})
