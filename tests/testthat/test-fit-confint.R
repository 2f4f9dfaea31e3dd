# A fit at the true labels, weights and densities. `wobble` makes the graphs differ.
true_label_fit <- function(theta, model = list(), n_graphs = 6, n_nodes = 16, wobble = 0) {
  model <- utils::modifyList(new_model(), model)
  labels <- replicate(n_graphs, sample(2, n_nodes, TRUE), simplify = FALSE)
  weights <- lapply(labels, function(label) {
    degree <- if (model$degree_correct) runif(n_nodes, 0.5, 1.5) else rep(1, n_nodes)
    outer(degree, degree) * if (model$density == "per_graph") runif(1, 0.7, 1.3) else 1
  })
  matrices <- Map(function(label, weight) {
    means <- theta[label, label] * weight * runif(1, 1 - wobble, 1 + wobble)
    draw_dense(means, model$edges == "count", model$directed)
  }, labels, weights)
  fit_from_labels(matrices, labels, 2, model = model, weights = weights)
}

covers <- function(fit, theta, ...) {
  limits <- confint(fit, ...)
  truth <- theta[theta_cells(fit)$index]
  limits[, 1] <= truth & truth <= limits[, 2]
}

two_blocks <- rbind(c(0.6, 0.05), c(0.05, 0.3))

test_that("the formula is the score interval of prop.test", {
  set.seed(1)
  fit <- true_label_fit(two_blocks)
  cells <- tidy(fit)
  expected <- mapply(function(edges, pairs) {
    prop.test(edges, pairs, conf.level = 0.9, correct = FALSE)$conf.int
  }, cells$edges, cells$pairs)
  limits <- confint(fit, level = 0.9)
  expect_equal(unname(limits), t(expected))
  expect_identical(
    dimnames(limits), list(c("theta[1,1]", "theta[1,2]", "theta[2,2]"), c("5 %", "95 %"))
  )
})

test_that("the limits for the mean of graphs solve the paper's variance", {
  set.seed(2)
  fit <- true_label_fit(two_blocks)
  pairs <- fit$pair_counts[1, 2, ]
  estimate <- mean(fit$edge_counts[1, 2, ] / pairs)
  limits <- as.vector(confint(fit, "theta[1,2]", pooling = "mean"))
  errors <- sqrt(limits * (1 - limits) * sum(1 / pairs)) / length(pairs)
  expect_equal((limits - estimate) / errors, qnorm(c(0.025, 0.975)))
})

test_that("95% intervals cover in every model", {
  set.seed(3)
  cases <- list(
    list(two_blocks, list()),
    list(rbind(c(0.6, 0.2), c(0.05, 0.3)), list(directed = TRUE)),
    list(two_blocks * 5, list(edges = "count")),
    list(two_blocks * 5, list(edges = "count", degree_correct = TRUE)),
    list(two_blocks * 5, list(edges = "count", density = "per_graph"))
  )
  for (case in cases) {
    covered <- replicate(100, {
      fit <- true_label_fit(case[[1]], case[[2]], n_graphs = 4)
      c(mean(covers(fit, case[[1]])), mean(covers(fit, case[[1]], pooling = "mean")))
    })
    expect_gt(min(rowMeans(covered)), 0.91)
    expect_lt(max(rowMeans(covered)), 0.99)
  }
})

test_that("resampling covers when graphs differ, where the formula does not", {
  set.seed(4)
  covered <- replicate(50, {
    fit <- true_label_fit(two_blocks, n_graphs = 20, n_nodes = 24, wobble = 0.6)
    resampled <- covers(fit, two_blocks, method = "bootstrap", n_resamples = 200)
    c(mean(covers(fit, two_blocks)), mean(resampled))
  })
  expect_lt(mean(covered[1, ]), 0.8)
  expect_gt(mean(covered[2, ]), 0.89)
})

test_that("intervals stay in range and have width at 0 and 1", {
  set.seed(5)
  fit <- true_label_fit(diag(2), n_graphs = 12)
  for (method in c("formula", "bootstrap")) {
    limits <- unname(confint(fit, method = method, n_resamples = 50))
    expect_identical(c(limits[2, 1], limits[1, 2]), c(0, 1))
    expect_true(all(limits[, 1] < limits[, 2] & limits[, 2] - limits[, 1] < 0.05))
    for (pooling in c("pooled", "mean")) {
      unseen <- confint(tiny_fit(), "theta[1,3]", method = method, pooling = pooling)
      expect_identical(as.vector(unseen), c(NA_real_, NA_real_))
    }
  }
  expect_gt(confint(true_label_fit(diag(2) * 4, list(edges = "count")))[1, 1], 1)
})

test_that("bad arguments are refused", {
  fit <- tiny_fit()
  expect_error(confint(fit, level = 95), "between 0 and 1")
  expect_error(confint(fit, "theta[2,1]"), "earlier block first")
  expect_error(confint(fit, 7), "from 1 to 6")
  expect_error(confint(fit, methd = "bootstrap"), "methd")
  alone <- fit_from_labels(list(1 - diag(3)), list(c(1, 1, 1)), 1)
  expect_error(confint(alone, method = "bootstrap"), "several graphs")
})
