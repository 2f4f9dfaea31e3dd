test_that("both poolings equal their dense definitions", {
  set.seed(1)
  drawn <- dense_collection(distinct_theta(), 8, 12, concentration = 0.7)
  counts <- fit_from_labels(drawn$matrices, drawn$truth, 3)
  expect_equal(estimate_theta(drawn$matrices, drawn$truth), counts$theta)
  expect_equal(
    unname(estimate_theta(drawn$matrices, drawn$truth, pooling = "mean")),
    apply(counts$edge_counts / counts$pair_counts, 1:2, mean, na.rm = TRUE)
  )
})

test_that("both poolings are unbiased, with the stated variance", {
  set.seed(2)
  theta <- rbind(c(0.6, 0.2), c(0.2, 0.3))
  labels <- list(rep(1:2, c(3, 9)), rep(1:2, c(10, 4)), rep(1:2, c(5, 5)))
  draws <- replicate(1000, {
    matrices <- lapply(labels, function(z) draw_dense(theta[z, z]))
    c(estimate_theta(matrices, labels), estimate_theta(matrices, labels, pooling = "mean"))
  })
  pairs <- vapply(labels, function(z) {
    n <- tabulate(z)
    c(choose(n[1], 2), n[1] * n[2], n[1] * n[2], choose(n[2], 2))
  }, numeric(4))
  variance <- c(theta * (1 - theta)) * c(1 / rowSums(pairs), rowSums(1 / pairs) / 3^2)
  expect_lt(max(abs(rowMeans(draws) - c(theta)) / sqrt(variance / 1000)), 3.5)
  expect_lt(max(abs(apply(draws, 1, stats::var) / variance - 1)), 0.15)
})

test_that("a cell with no pair is NA, and unlabelled nodes and unobserved pairs are left out", {
  a <- tiny_matrices()[[1]]
  theta <- estimate_theta(a, list(c(1, 1, 1, 3)))
  expect_equal(unname(theta), rbind(c(2 / 3, NA, 1 / 3), NA, c(1 / 3, NA, NA)))
  expect_message(theta <- estimate_theta(a, list(c("x", "x", "x", NA))), "1 node")
  expect_identical(theta, matrix(2 / 3, dimnames = list("x", "x")))
  a[1, 3] <- a[3, 1] <- NA
  expect_identical(c(estimate_theta(a, c(1, 1, 1, 1))), 3 / 5)
})

test_that("pairs beyond the integers are counted", {
  expect_equal(c(estimate_theta(igraph::make_ring(1e5), rep(1, 1e5))), 1e5 / choose(1e5, 2))
})

test_that("labels are matched to graphs and nodes by name, and must fit them", {
  matrices <- tiny_matrices()
  named <- list(triangle = c(1, 1, 1), "{path}" = c(d = 2, c = 2, a = 1, b = 1))
  expect_equal(estimate_theta(matrices, named), connectivity(tiny_fit())[1:2, 1:2])
  expect_error(estimate_theta(matrices, list(1:4, 1:2)), "\"triangle\" has 3 nodes")
  expect_error(estimate_theta(matrices, list(1:4)), "2 graphs")
  expect_error(estimate_theta(matrices, list(x = 1:4, triangle = 1:3)), "{path}", fixed = TRUE)
  expect_error(estimate_theta(matrices, "block"), "which no graph has")
})
