test_that("cells agree with a count by hand", {
  clique <- 1 - diag(4)
  path <- igraph::as_adjacency_matrix(igraph::make_ring(4, circular = FALSE), sparse = FALSE)
  fit <- fit_from_labels(list(a = clique, b = path), list(c(1, 1, 2, 2), c(1, 1, 1, 1)), 2)
  # Block 1 has 1 edge in 1 pair of a, and 3 in 6 of b.
  expect_equal(fitted(fit)[1, 1, ], c(a = 4 / 7, b = 24 / 7))
  expect_equal(residuals(fit, "response")[1, 1, ], c(a = 3 / 7, b = -3 / 7))
  expect_equal(residuals(fit)[1, 1, "b"], -3 / 7 / sqrt(6 * 4 / 7 * 3 / 7))
  expect_equal(fitted(fit)[1, 2, ], c(a = 4, b = 0))
  expect_equal(residuals(fit)[1, 2, ], c(a = 0, b = NA))

  fit$details$block_modes <- 1:2
  expect_identical(dimnames(fitted(fit)), list(from = "1", to = "2", graph = c("a", "b")))
})

test_that("Pearson residuals are standard where the model holds, and find an odd cell", {
  set.seed(1)
  theta <- rbind(c(0.6, 0.1), c(0.05, 0.25))
  for (edges in c("binary", "count")) {
    density <- rep(c(0.7, 1.3), 15)
    graphs <- sample_joint_sbm(30, 60, theta, alpha = 0.1, edges = edges, density = density)
    fit <- joint_sbm(graphs, 2, edges = edges, density = "per_graph", draws = 0, init = "block")
    # Each graph's density takes up one of its four cells.
    expect_equal(sd(residuals(fit)), sqrt(3 / 4), tolerance = 0.2)
    expect_equal(apply(fitted(fit), 3, sum), apply(fit$edge_counts, 3, sum),
      tolerance = 0.02, ignore_attr = TRUE
    )
  }
  graphs <- sample_joint_sbm(10, 60, theta, alpha = 0.1)
  graphs$odd <- sample_joint_sbm(1, 60, replace(theta, 3, 0.2), alpha = 0)[[1]]
  cells <- as.data.frame.table(residuals(joint_sbm(graphs, 2, draws = 0, init = "block")))
  expect_identical(vapply(cells[which.max(cells$Freq), 1:3], as.character, ""), c(
    from = "1", to = "2", graph = "odd"
  ))
})

test_that("mean weights are compared with Theta's, after the graph's shift", {
  fit <- fit_from_labels(list(1 - diag(4), diag(3)), list(rep(1, 4), rep(1, 3)), 1)
  expect_error(residuals(fit, of = "weights"), "lognormal or Gaussian")
  fit$edge_counts[] <- c(4, 0)
  fit$details$values <- list(
    mean = matrix(1), sd = matrix(0.5), shifts = c(0.5, -0.5), sums = array(c(6, 0), c(1, 1, 2))
  )
  expect_equal(c(fitted(fit, of = "weights")), c(1.5, 0.5))
  expect_equal(c(residuals(fit, of = "weights")), c(2, NA))
})
