test_that("edges have the rates of Theta in every model", {
  set.seed(1)
  theta <- rbind(c(0.5, 0.02), c(0.2, 1))
  directed <- sample_joint_sbm(20, 100, theta, alpha = 0)
  expect_true(igraph::is_directed(directed[[1]]) && igraph::is_simple(directed[[1]]))
  expect_lt(max(abs(estimate_theta(directed, "block") - theta)), 0.01)
  expect_lt(max(abs(estimate_theta(sample_joint_sbm(100, 100), "block") - example_theta())), 0.02)
  counts <- sample_joint_sbm(1, 300, matrix(1.5), edges = "count")[[1]]
  seen <- tabulate(igraph::E(counts)$weight, 5) / choose(300, 2)
  expect_lt(max(abs(seen - stats::dpois(1:5, 1.5))), 0.01)
})

test_that("proportions and sizes have the stated spread", {
  set.seed(2)
  share_of_first <- function(alpha) {
    graphs <- sample_joint_sbm(500, 200, matrix(0, 2, 2), alpha = alpha)
    vapply(graphs, function(graph) mean(igraph::vertex_attr(graph, "block") == 1), 0)
  }
  expect_equal(stats::var(share_of_first(0.5)) * 12, 1, tolerance = 0.15)
  expect_equal(stats::var(share_of_first(0)) * 800, 1, tolerance = 0.2)
  expect_true(all(share_of_first(1e6) %in% 0:1))
  sizes <- vapply(sample_joint_sbm(1000, 50, matrix(0), dispersion = 2), igraph::vcount, 0)
  expect_equal(c(mean(sizes) / 50, stats::var(sizes) / 1300), c(1, 1), tolerance = 0.15)
  expect_equal(unname(vapply(sample_joint_sbm(2, c(1, 7)), igraph::vcount, 0)), c(1, 7))
})

test_that("densities, weights, attributes, known labels and gaps are drawn as asked", {
  set.seed(3)
  graphs <- sample_joint_sbm(2, 600, matrix(0.1), density = c(0.5, 2))
  expect_equal(unname(vapply(graphs, igraph::edge_density, 0)), c(0.05, 0.2), tolerance = 0.03)
  degrees <- igraph::degree(sample_joint_sbm(1, 2000, matrix(0.05), degree_sd = 0.5)[[1]])
  expect_equal(stats::sd(degrees) / mean(degrees), sqrt(0.25 + 0.01), tolerance = 0.08)
  profiles <- list(age = cbind(mean = c(0, 10), sd = 1), side = cbind(l = c(1, 0), r = c(0, 1)))
  graph <- sample_joint_sbm(1, 400, matrix(0.3, 2, 2),
    alpha = 0, attributes = profiles, known = 0.25, unobserved = 0.2
  )[[1]]
  nodes <- igraph::vertex_attr(graph)
  expect_identical(nodes$side, c("l", "r")[nodes$block])
  expect_identical(nodes$age > 5, nodes$block == 2)
  expect_equal(mean(!is.na(nodes$known)), 0.25, tolerance = 0.25)
  expect_equal(nrow(graph$unobserved) / choose(400, 2), 0.2, tolerance = 0.03)
  expect_equal(c(estimate_theta(graph, rep(1, 400))), 0.3, tolerance = 0.03)
})

test_that("a graph of a million nodes is drawn, fitted and predicted without a dense step", {
  set.seed(4)
  graphs <- sample_joint_sbm(1, 1e6, matrix(2e-7))
  expect_equal(igraph::ecount(graphs[[1]]), 1e5, tolerance = 0.02)
  fit <- joint_sbm(graphs, 1)
  expect_equal(c(connectivity(fit)) * 5e6, 1, tolerance = 0.02)
  expect_length(predict(fit, simulate(fit)[[1]])$labels, 1e6)
})

test_that("bad designs are refused", {
  expect_error(sample_joint_sbm(3, 1:2), "`n_nodes`")
  expect_error(sample_joint_sbm(1, 10, matrix(2)), "not a probability")
  expect_error(sample_joint_sbm(1, 10, matrix(1:4 / 5, 2), directed = FALSE), "not symmetric")
  expect_error(sample_joint_sbm(1, 1e6), "a billion edges")
  expect_error(sample_joint_sbm(1, 10, attributes = list(x = diag(2))), "a row for each block")
})
