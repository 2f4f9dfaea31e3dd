theta <- rbind(c(0.6, 0.1, 0.05), c(0.1, 0.35, 0.05), c(0.05, 0.05, 0.15))
scaled <- list(degree_correct = TRUE, density = "per_graph")
# How to `draw` each collection and how to `fit` it.
models <- list(
  plain = list(),
  densities = list(draw = list(density = 3:8 / 5.5), fit = list(density = "per_graph")),
  corrected = list(draw = list(degree_sd = 0.7, directed = TRUE), fit = scaled),
  counts = list(draw = list(degree_sd = 0.7, edges = "count"), fit = c(scaled, edges = "count")),
  lognormal = list(
    draw = list(degree_sd = 0.7, edges = "lognormal"), fit = c(scaled, edges = "lognormal")
  ),
  "two modes" = list(
    draw = list(degree_sd = 0.7, theta = theta[1:2, ], n_nodes = c(25, 35)),
    fit = list(degree_correct = TRUE, k = list(2, 3))
  ),
  nested = list(
    draw = list(degree_sd = 0.5, theta = matrix(0.03), within = 0.6, community_size = 10),
    fit = c(scaled, nested = TRUE, k = 1)
  ),
  tracked = list(
    draw = list(transitions = 0.85 * diag(3) + 0.05), fit = list(track = "name")
  )
)

for (name in names(models)) {
  test_that(paste("fitted cells, probabilities and simulations add up to the edges:", name), {
    set.seed(1)
    design <- list(n_graphs = 6, n_nodes = 45, theta = theta, alpha = 0.2)
    graphs <- do.call(sample_joint_sbm, utils::modifyList(design, as.list(models[[name]]$draw)))
    options <- list(k = 3, chains = 1, draws = 60)
    options[names(models[[name]]$fit)] <- models[[name]]$fit
    fit <- rlang::exec(seeded, joint_sbm, graphs, !!!options)
    edges <- sum(vapply(graphs, igraph::ecount, 0))
    n <- igraph::vcount(graphs[[1]])
    pairs <- expand.grid(from = 1:n, to = 1:n, graph = 1:6)
    total <- sum(suppressWarnings(edge_probability(fit, pairs))) / (2 - fit$model$directed)
    expect_equal(total, edges, tolerance = 0.025)
    simulated <- vapply(unlist(simulate(fit, 20), recursive = FALSE), igraph::ecount, 0)
    expect_equal(sum(simulated) / 20, edges, tolerance = 0.025)
    gaps <- residuals(fit, "response")
    expect_lt(max(abs(rowSums(gaps, na.rm = TRUE, dims = 2))), 1)
  })
}

test_that("each graph's fitted cells add up to its edges, though it has a Theta of its own", {
  set.seed(2)
  graphs <- lapply(c(0.2, 0.3, 0.5, 1, 1.5, 2.5), function(mixing) {
    own <- theta / 2 * ifelse(diag(3) == 1, 1, mixing)
    sample_joint_sbm(1, 80, own, alpha = 0.02, degree_sd = 0.4, directed = TRUE)[[1]]
  })
  fit <- rlang::exec(joint_sbm, graphs, 3, known = "block", chains = 1, draws = 30, !!!scaled)
  edges <- vapply(graphs, igraph::ecount, 0)
  expect_equal(unname(apply(fitted(fit), 3, sum)), edges, tolerance = 1e-4)
  expect_gt(residuals(fit)[1, 2, 6], 3)
})

test_that("the pairs of a tracked fit recur in its simulations, with their weights", {
  set.seed(3)
  usual <- matrix(rbinom(900, 1, 0.2) * rlnorm(900), 30, dimnames = rep(list(paste0("p", 1:30)), 2))
  diag(usual) <- 0
  days <- replicate(6, usual * rbinom(900, 1, 0.8) * rlnorm(900, 0, 0.2), simplify = FALSE)
  fit <- seeded(joint_sbm, days, 1, edges = "lognormal", track = "name", chains = 1, draws = 30)
  again <- lapply(simulate(fit)[[1]], \(graph) as.matrix(graph[]))
  both <- again[[1]] > 0 & again[[2]] > 0
  expect_equal(sum(both) / sum(again[[1]] > 0), 0.8, tolerance = 0.15)
  expect_gt(cor(log(again[[1]][both]), log(again[[2]][both])), 0.8)
  expect_equal(sum(unlist(again) > 0), sum(unlist(days) > 0), tolerance = 0.05)
})

test_that("misfit does not blame a graph for doubt about its labels", {
  set.seed(4)
  graphs <- sample_joint_sbm(60, 8, matrix(0.35, 3, 3),
    edges = "lognormal", weight_mean = rbind(c(3, 0, 1), c(0, 3, 1), c(1, 1, 0)), weight_sd = 0.2,
    alpha = 0.1
  )
  for (run in 1:3) {
    fit <- joint_sbm(graphs, 3, edges = "lognormal", chains = 2, init = "block", draws = 60)
    expect_lt(max(graph_summary(fit)$misfit), 3)
  }
})
