density_theta <- rbind(c(0.5, 0.1), c(0.1, 0.25))

test_that("a binary pair's density is its edge probability, or the rest", {
  set.seed(1)
  graphs <- sample_joint_sbm(3, 30, density_theta, alpha = 0.1, density = c(0.6, 1, 1.4))
  pairs <- data.frame(graph = rep(1:3, each = 10), from = 1:10, to = 21:30)
  from <- pairs$from + 30L * (pairs$graph - 1L)
  weight <- rep(0:1, 15)
  for (draws in c(0, 20)) {
    fit <- joint_sbm(graphs, 2, degree_correct = draws > 0, density = "per_graph", draws = draws)
    expect_equal(
      pair_log_density(fit, from, from + 20L, weight),
      dbinom(weight, 1, edge_probability(fit, pairs), log = TRUE)
    )
  }
})

test_that("a count's density is a mixture of Poissons over both nodes' blocks", {
  set.seed(2)
  theta <- rbind(c(1, 0.2), c(0.6, 0.5))
  fit <- joint_sbm(sample_joint_sbm(2, 25, theta, edges = "count"), 2, edges = "count", draws = 0)
  fit$soft[1:2, ] <- rbind(c(0.3, 0.7), c(0.9, 0.1))
  plain <- \(count) sum(outer(fit$soft[1, ], fit$soft[2, ]) * dpois(count, fit$theta))
  counts <- c(0, 1, 4, 30)
  expect_equal(pair_log_density(fit, rep(1, 4), rep(2, 4), counts), log(sapply(counts, plain)))
})

test_that("thinning is undone exactly", {
  mean <- c(0.001, 0.3, 1, 6)
  kept <- 0.5 * dpois(1:100, 1)
  seen <- sum(1:100 * kept) / (sum(kept) + dpois(0, 1))
  expect_equal(unthinned_count(seen, 0.5), 1, tolerance = 1e-4)
  seen <- 0.8 * mean / (0.8 * (1 - exp(-mean)) + exp(-mean))
  expect_equal(unthinned_count(seen, 0.8), mean)

  # Of 3 edges and 7 non-edges, a third of the edges were hidden.
  fit <- fit_from_labels(list(diag(2)), list(c(1, 1)), 1)
  fit$theta[] <- 2 / 9
  expect_equal(exp(pair_log_density(fit, c(1, 1), c(2, 2), 1:0, thinning = 2 / 3)), c(0.3, 0.7))
})

test_that("a rounded lognormal sums to 1, and keeps its digits far out", {
  fit <- fit_from_labels(list(diag(2)), list(c(1, 1)), 1, model = list(edges = "lognormal"))
  fit$theta[] <- 1
  fit$details$values <- list(
    mean = matrix(0.5), sd = matrix(0.7), shifts = 0.2, out_effects = c(0.3, -0.1)
  )
  score <- \(weight, whole) pair_log_density(fit, 1 + 0 * weight, 2 + 0 * weight, weight, whole)
  expect_equal(score(2.5, FALSE), dlnorm(2.5, 0.9, 0.7, log = TRUE))
  expect_equal(sum(exp(score(1:5000, TRUE))), 1)
  expect_equal(exp(score(3, TRUE)), diff(plnorm(c(2.5, 3.5), 0.9, 0.7)))
  expect_equal(score(1e6, TRUE), score(1e6, FALSE), tolerance = 1e-6)
})
