# A graph of this size is swept in waves, which threads share.
n_nodes <- 66000

fit_large <- function(graph, threads, ...) {
  withr::with_seed(2, quiet_sbm(list(graph), 2, ..., draws = 0, threads = threads))
}

test_that("a large graph gets one fit on any number of threads, with the right counts", {
  skip_on_cran()
  set.seed(1)
  # Arcs run mostly between the blocks, which updates made all at once would swap for ever.
  theta <- rbind(c(1, 12), c(4, 0.5)) / n_nodes
  graph <- sample_joint_sbm(1, n_nodes, theta, alpha = 0, directed = TRUE)[[1]]
  truth <- igraph::V(graph)$block
  start <- list(replace(truth, stats::runif(n_nodes) < 0.6, NA))
  fit <- fit_large(graph, 2, init = start)
  expect_identical(fit, fit_large(graph, 1, init = start))
  expect_true(glance(fit)$converged)
  expect_lt(mcr(fit$labels, truth), 0.02)
  tau <- memberships(fit, soft = TRUE)[[1]]
  edges <- as.matrix(Matrix::crossprod(tau, graph[] %*% tau))
  expect_equal(fit$edge_counts[, , 1], edges, ignore_attr = TRUE, tolerance = 1e-8)
})
