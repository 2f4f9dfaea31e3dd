eigenpairs_of <- function(graph, k) {
  run <- new_run(seeded = FALSE)
  collection <- suppressWarnings(as_collection(list(g = graph), run), "jointsbm_input_warning")
  embed_graphs(collection$handle, k, FALSE, run)
}

expect_dense_spectrum <- function(graph, k) {
  a <- if (is.matrix(graph)) graph else as.matrix(graph[])
  found <- eigenpairs_of(a, k)
  values <- c(found$values)
  wanted <- c(sort(abs(eigen(a, symmetric = TRUE, only.values = TRUE)$values), TRUE), numeric(k))
  testthat::expect_equal(abs(values), wanted[seq_len(k)], tolerance = 1e-6)
  testthat::expect_lt(max(abs(a %*% found$rows - found$rows %*% diag(values, k))), 1e-5)
  testthat::expect_lt(max(abs(crossprod(found$rows) - diag(1 * (values != 0), k))), 1e-6)
}

test_that("two tied cliques have their known eigenvalues", {
  a <- kronecker(diag(2), 1 - diag(6))
  a[1, 7:9] <- a[7:9, 1] <- 1
  for (k in 1:3) {
    expect_equal(c(eigenpairs_of(a, k)$values), c(5.637, 4.610, -2.230)[1:k], tolerance = 1e-3)
  }
})

test_that("a star has two eigenvalues and then a zero column", {
  for (n in c(10, 401)) {
    found <- eigenpairs_of(igraph::make_star(n, "undirected"), 3)
    expect_equal(c(found$values), c(1, -1, 0) * sqrt(n - 1))
    expect_identical(found$rows[, 3], numeric(n))
  }
})

test_that("repeated eigenvalues are all found", {
  set.seed(1)
  part <- draw_dense(matrix(0.1, 90, 90))
  ring <- as.matrix(igraph::make_ring(12)[])
  expect_dense_spectrum(igraph::make_ring(100), 5)
  expect_dense_spectrum(kronecker(diag(4), part), 6)
  expect_dense_spectrum(kronecker(ring, diag(12)) + kronecker(diag(12), ring), 8)
  expect_dense_spectrum(igraph::make_full_graph(120), 4)
  expect_dense_spectrum(igraph::make_tree(200, 3, "undirected"), 7)
})

test_that("a nearly bipartite graph keeps its large negative eigenvalue", {
  set.seed(2)
  a <- draw_dense(kronecker(rbind(c(0.02, 0.5), c(0.5, 0.02)), matrix(1, 60, 60)))
  expect_equal(c(eigenpairs_of(a, 2)$values), rev(range(eigen(a)$values)))
})

test_that("random graphs of any size and density agree with eigen()", {
  set.seed(3)
  for (trial in 1:40) {
    n <- sample(c(1:8, 30, 90, 200), 1)
    expect_dense_spectrum(
      draw_dense(matrix(min(1, 10^stats::runif(1, -0.3, 1.7) / n), n, n)), sample(8, 1)
    )
  }
})

test_that("a graph on which the solver stalls does not end the fit", {
  set.seed(4)
  graphs <- list(
    path = igraph::make_ring(6000, circular = FALSE), plain = igraph::sample_gnp(50, 0.2)
  )
  expect_warning(fit <- joint_spec(graphs, 4), "\"path\" are only approximate")
  expect_equal(abs(fit$details$eigenvalues[1, ]), rep(2, 4), tolerance = 1e-3)
  expect_false(anyNA(fit$labels))
})
