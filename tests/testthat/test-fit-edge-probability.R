test_that("probabilities are those of the memberships and Theta, within and across graphs", {
  set.seed(1)
  drawn <- dense_collection(rbind(c(0.4, 0.3), c(0.05, 0.25)), 3, 20, directed = TRUE)
  fit <- joint_sbm(drawn$matrices, 2, draws = 0)
  soft <- memberships(fit, soft = TRUE)
  pairs <- expand.grid(from = 1:20, to = 1:20, graph = "g2")
  within <- soft$g2 %*% connectivity(fit) %*% t(soft$g2)
  diag(within) <- 0
  expect_equal(edge_probability(fit, pairs), as.vector(within))
  across <- soft$g2 %*% connectivity(fit) %*% t(soft$g3)
  expect_equal(edge_probability(fit, cbind(pairs, to_graph = 3)), as.vector(across))
  expect_identical(edge_probability(fit, pairs[0, ]), numeric())
})

test_that("hidden pairs are predicted with the right frequency under every kind of scale", {
  set.seed(2)
  drawn <- dense_collection(distinct_theta(), 4, 100, TRUE, density = 1:4 / 2, weight_shape = 3)
  hidden <- which(upper.tri(diag(100)) & stats::runif(1e4) < 0.2, arr.ind = TRUE)
  masked <- lapply(drawn$matrices, replace, rbind(hidden, hidden[, 2:1]), NA)
  fit <- joint_sbm(masked, 3, edges = "count", degree_correct = TRUE, density = "per_graph")
  pairs <- data.frame(graph = rep(1:4, each = nrow(hidden)), from = hidden[, 1], to = hidden[, 2])
  predicted <- edge_probability(fit, pairs)
  is_edge <- unlist(lapply(drawn$matrices, `[`, hidden)) > 0
  bins <- cut(predicted, c(0, 0.1, 0.3, 0.6, 1))
  errors <- sqrt(tapply(predicted * (1 - predicted), bins, sum))
  expect_lt(max(abs(tapply(is_edge - predicted, bins, sum) / errors)), 3.5)
})

test_that("nodes are found by name, and strangers are named in the error", {
  set.seed(3)
  numbered <- lettered <- dense_collection(distinct_theta(), 1, 30)$matrices[[1]]
  dimnames(numbered) <- rep(list(130:101), 2)
  dimnames(lettered) <- rep(list(paste0("n", 1:30)), 2)
  fit <- joint_spec(list(x = numbered, y = lettered), 3)
  ask <- function(graph, from, to) edge_probability(fit, data.frame(graph, from, to))
  expect_identical(ask("x", 130, 129), connectivity(fit)[[fit$labels[1], fit$labels[2]]])
  expect_identical(ask("y", "n3", "n7"), ask(2, 3, 7))
  expect_error(ask("x", 1, 2), "no node \"1\" in graph \"x\"")
  expect_error(ask("z", 1, 2), "no graph \"z\"")
  expect_error(edge_probability(fit, data.frame(from = 1, to = 2)), "columns graph, from and to")
})
