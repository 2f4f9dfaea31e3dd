# Collections drawn pair by pair in plain R, apart from the package's own sampler.

dense_collection <- function(theta, n_graphs = 6, n_nodes = 60, counts = FALSE, directed = FALSE,
                             density = rep(1, n_graphs), weight_shape = Inf, unobserved = 0,
                             concentration = 5) {
  k <- nrow(theta)
  truth <- matrices <- list()
  for (g in seq_len(n_graphs)) {
    labels <- sample.int(k, n_nodes, TRUE, stats::rgamma(k, concentration))
    weights <- rep(1, n_nodes)
    if (is.finite(weight_shape)) weights <- stats::rgamma(n_nodes, weight_shape, weight_shape)
    means <- density[[g]] * outer(weights, weights) * theta[labels, labels]
    a <- if (counts) stats::rpois(n_nodes^2, means) else 1 * (stats::runif(n_nodes^2) < means)
    a <- matrix(a, n_nodes)
    a[stats::runif(n_nodes^2) < unobserved] <- NA
    if (!directed) a[lower.tri(a)] <- t(a)[lower.tri(a)]
    diag(a) <- 0
    matrices[[paste0("g", g)]] <- a
    truth[[paste0("g", g)]] <- labels
  }
  list(matrices = matrices, truth = truth)
}

# Gives a matrix's edges lognormal weights, or all its pairs Gaussian ones.
with_values <- function(a, means, edges, directed, sd = 0.7) {
  y <- matrix(stats::rnorm(length(a), means, sd), nrow(a))
  if (!directed) y[lower.tri(y)] <- t(y)[lower.tri(y)]
  switch(edges, lognormal = a * exp(y), gaussian = (0 * a + y) * (row(a) != col(a)), a)
}

distinct_theta <- function() {
  rbind(c(0.7, 0.1, 0.3), c(0.1, 0.5, 0.02), c(0.3, 0.02, 0.2))
}

overall_nmi <- function(fit, truth) {
  igraph::compare(unlist(memberships(fit)), unlist(truth), "nmi")
}

# The fit's block for each true block.
matching_blocks <- function(fit, truth) {
  apply(table(unlist(truth), factor(unlist(memberships(fit)), seq_len(fit$k))), 1, which.max)
}

matched_theta <- function(fit, truth) {
  blocks <- matching_blocks(fit, truth)
  unname(connectivity(fit)[blocks, blocks])
}

# `attributes` is a list of vectors over all nodes. An NA weight is an unobserved pair.
with_node_values <- function(matrices, attributes, directed = FALSE) {
  graph_of <- rep(seq_along(matrices), vapply(matrices, nrow, 1L))
  Map(function(a, g) {
    cells <- which((is.na(a) | a != 0) & (directed | upper.tri(a)), arr.ind = TRUE)
    graph <- igraph::make_graph(as.vector(t(cells)), n = nrow(a), directed = directed)
    igraph::edge_attr(graph, "weight") <- a[cells]
    for (name in names(attributes)) {
      graph <- igraph::set_vertex_attr(
        graph, name, value = unname(attributes[[name]])[graph_of == g]
      )
    }
    graph
  }, matrices, seq_along(matrices))
}

quiet_sbm <- function(...) suppressMessages(joint_sbm(...))
