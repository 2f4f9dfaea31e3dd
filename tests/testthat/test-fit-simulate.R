test_that("graphs drawn from a fit give that fit again", {
  set.seed(1)
  theta <- rbind(c(1.5, 0.8), c(0.1, 0.6))
  drawn <- dense_collection(theta, 6, 60, TRUE, TRUE, density = 1:6 / 3.5, weight_shape = 3)
  graphs <- with_node_values(drawn$matrices, list(x = stats::rnorm(360, unlist(drawn$truth))), TRUE)
  refit <- function(graphs) {
    joint_sbm(graphs, 2,
      edges = "count", degree_correct = TRUE, density = "per_graph", attributes = "x"
    )
  }
  fit <- refit(graphs)
  draws <- simulate(fit, 2)
  expect_length(draws, 2)
  expect_named(draws[[2]], names(graphs))
  again <- refit(draws[[1]])
  expect_equal(connectivity(again), connectivity(fit), tolerance = 0.1)
  expect_equal(again$details$graph_density, fit$details$graph_density, tolerance = 0.1)
  expect_equal(block_profiles(again), block_profiles(fit), tolerance = 0.2)
  strength <- function(graphs) unlist(lapply(graphs, igraph::strength, mode = "in"))
  expect_gt(stats::cor(strength(graphs), strength(draws[[1]])), 0.9)
})

test_that("a seed repeats the draws and leaves the generator as it was", {
  set.seed(2)
  fit <- joint_spec(dense_collection(distinct_theta())$matrices, 3)
  before <- .Random.seed
  edges <- function(seed) lapply(simulate(fit, seed = seed)[[1]], igraph::as_edgelist)
  expect_identical(edges(5), edges(5))
  expect_false(identical(edges(5), edges(6)))
  expect_identical(.Random.seed, before)
})
