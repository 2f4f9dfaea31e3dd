# Time and memory as collections grow.

# Reports each method's memory, and gives its seconds and bytes as a column.
measure <- function(name, graphs, k, methods = c("joint_spec", "joint_sbm")) {
  n_edges <- sum(vapply(graphs, igraph::ecount, numeric(1L)))
  n_nodes <- sum(vapply(graphs, igraph::vcount, numeric(1L)))
  allowed <- 24 * n_edges + 40 * k * n_nodes + 200e6
  heading(sprintf("%s: %.0f nodes, %.0f edges, k = %d", name, n_nodes, n_edges, k))
  vapply(methods, function(method) {
    result <- measure_in_child(graphs, method, k)
    report(paste0("  ", method, ", peak MB beyond the input"), result[[2L]] / 1e6,
      at_most = round(allowed / 1e6), note = sprintf("%.2f s, NMI %.2f", result[[1L]], result[[3L]])
    )
    c(time = result[[1L]], memory = result[[2L]])
  }, numeric(2L))
}

report_growth <- function(what, small, large) {
  for (method in colnames(small)) {
    for (cost in rownames(small)) {
      ratio <- large[cost, method] / small[cost, method]
      report(sprintf("Ten times the %s: %s of %s", what, cost, method), ratio, at_most = 12)
    }
  }
}

small_graphs <- function(n_graphs) sample_joint_sbm(n_graphs, 50, alpha = 0.1)

# The mean degree stays at about 40, so edges grow as nodes do.
sparse_graphs <- function(n_nodes) {
  sample_joint_sbm(20, n_nodes, example_theta() * 150 / n_nodes, alpha = 0.1)
}

growth <- function() {
  set.seed(1)
  few <- measure("2,000 graphs of 50 nodes", small_graphs(2000), 6L)
  report_growth("graphs", few, measure("20,000 graphs of 50 nodes", small_graphs(20000), 6L))
  short <- measure("20 sparse graphs of 500 nodes", sparse_graphs(500), 6L)
  report_growth("edges", short, measure("20 sparse graphs of 5,000 nodes", sparse_graphs(5000), 6L))
}

many <- function() {
  set.seed(1)
  costs <- measure("100,000 graphs of 50 nodes", small_graphs(1e5), 6L)
  report("  joint_sbm, GB", costs["memory", "joint_sbm"] / 1e9, at_most = 1.5)
}

large <- function() {
  set.seed(1)
  theta <- (1.5 + diag(seq(90, 40, length.out = 6L))) / 1e6
  measure("One graph of a million nodes", sample_joint_sbm(1, 1e6, theta, alpha = 0), 6L)
  theta <- matrix(0.6 * stats::runif(900)^2, 30L)
  theta[lower.tri(theta)] <- t(theta)[lower.tri(theta)]
  measure("100 graphs of 300 nodes", sample_joint_sbm(100, 300, theta, alpha = 0.03), 30L)
}

# Cost should follow the edges, which grow as `scale` does, whatever the graphs' shape.
odd_shapes <- function() {
  designs <- list(
    "two stars" = \(scale) replicate(2L, igraph::make_star(1000 * scale, "undirected"), FALSE),
    "two cliques" = \(scale) replicate(2L, igraph::make_full_graph(150 * sqrt(scale)), FALSE),
    "graphs of 5 nodes" = \(scale) sample_joint_sbm(500 * scale, 5, matrix(0.4))
  )
  for (name in names(designs)) {
    for (nested in c(FALSE, TRUE)) {
      seconds <- time_calls(lapply(c(1, 4), function(scale) {
        graphs <- withr::with_seed(1, designs[[name]](scale))
        \() suppressWarnings(joint_sbm(graphs, 2, nested = nested, chains = 2))
      }))
      what <- paste0("Four times the edges: ", name, if (nested) ", nested")
      report_ratio(what, seconds[[2L]], seconds[[1L]], at_most = 6)
    }
  }
}
