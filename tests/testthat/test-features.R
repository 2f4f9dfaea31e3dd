set.seed(1)
within <- c(stats::runif(19, 0.55, 0.65), 0.95)
graphs <- lapply(within, function(rate) {
  sample_joint_sbm(1, 60, rbind(c(rate, 0.03), c(0.03, 0.2)), alpha = 0.005)[[1]]
})
fit <- joint_sbm(graphs, 2, draws = 30)

test_that("features are each graph's own values, drawn towards the fit's", {
  features <- graph_features(fit)
  expect_identical(dimnames(features), list(fit$graph_names, c(
    "density", "block[1]", "block[2]", "theta[1,1]", "theta[1,2]", "theta[2,2]"
  )))
  expect_equal(features[, 2:3], block_proportions(fit, soft = TRUE), ignore_attr = TRUE)
  own <- vapply(graphs, \(graph) sort(diag(estimate_theta(list(graph), "block"))), numeric(2))
  expect_gt(stats::cor(features[, "theta[1,1]"], own[2, ]), 0.99)
  # The second block's Theta does not vary, so its own values are all noise.
  expect_lt(mean((features[, "theta[2,2]"] - 0.2)^2), mean((own[1, ] - 0.2)^2) / 2)
  expect_true(all(apply(features, 2, stats::sd) > 0))
  expect_identical(colnames(graph_features(predict(fit, graphs[1]))), colnames(features))
})

test_that("no feature is NA, whatever the graphs lack and whatever the model", {
  set.seed(2)
  lacking <- c(graphs[1:3], list(igraph::make_empty_graph(4, FALSE), igraph::make_ring(3)))
  weighted <- lapply(lacking, function(graph) {
    igraph::set_edge_attr(graph, "weight", value = stats::rexp(igraph::ecount(graph)))
  })
  fits <- suppressMessages(list(
    tiny_fit(), joint_spec(graphs[1:3], 2), joint_sbm(lacking[4], 1),
    joint_sbm(lacking, 3, degree_correct = TRUE, draws = 0),
    joint_sbm(weighted, 2, edges = "lognormal", density = "per_graph", draws = 0),
    joint_sbm(weighted, 2, edges = "gaussian", draws = 0),
    joint_sbm(sample_joint_sbm(3, list(8, 9), rbind(c(0.9, 0.1))), list(1, 2), draws = 0)
  ))
  for (one in fits) {
    expect_true(all(is.finite(graph_features(one))))
    if (length(one$sizes) > 2) expect_draws(plot(one, "map"))
  }
})

test_that("the map names the odd graph, and takes any kind of `by`", {
  expect_identical(ggplot2::layer_data(plot(fit, "map"), 3)$label[[1]], "20")
  day <- as.Date("2020-01-01") + c(NA, 1:19)
  for (by in list("edges", within > 0.6, day, as.POSIXct(day), day - day[[2]], ordered(1:20))) {
    expect_draws(plot(fit, "map", by = by))
  }
  expect_error(plot(tiny_fit(), "map"), "at least three graphs")
})

test_that("a graph is odd on the map only if it lies far beyond the others", {
  at <- cbind(stats::qnorm(stats::ppoints(40)), rep(c(-1, 1), 20))
  expect_length(odd_on_map(at), 0)
  expect_identical(odd_on_map(rbind(at, c(0, 12), c(20, 0))), 42:41)
})

test_that("expected shares are the means of the probabilities, in the table and its plot", {
  means <- t(vapply(memberships(fit, soft = TRUE), colMeans, numeric(2)))
  expect_equal(block_proportions(fit, soft = TRUE), means)
  bars <- plot(fit, "proportions", soft = TRUE)$data
  expect_equal(sort(bars$share), sort(c(means)))
  expect_error(plot(fit, soft = TRUE), "does not use `soft`")
})
