# Twins: two blocks that a graph could swap at almost no cost, so that their names are arbitrary.

# Exact twins cost about 1 to swap, because the fit sorts them by their noise.
twin_cost_limit <- 3

find_twins <- function(fit) {
  pairs <- which(upper.tri(fit$theta), arr.ind = TRUE)
  n_graphs <- length(fit$sizes)
  graph <- graph_of_node(fit)
  per_graph <- function(nodes) {
    matrix(tabulate(graph[nodes] + n_graphs * (fit$labels[nodes] - 1L), n_graphs * fit$k), n_graphs)
  }
  sizes <- per_graph(TRUE)
  anchored <- per_graph(if (is.null(fit$details$known)) FALSE else fit$details$known) > 0L
  edges <- rowSums(fit$edge_counts, dims = 2L)
  exposure <- rowSums(fit$pair_counts, dims = 2L)
  noise <- lack_of_fit(fit)
  observed <- lapply(names(fit$details$profiles), function(name) {
    tabulate(fit$labels[!is.na(node_values(name, fit))], fit$k)
  })
  are_twins <- function(a, b) {
    present <- sizes[, a] + sizes[, b] > 0L
    named <- anchored[present, a] | anchored[present, b]
    if (sum(present) < 2L || min(sum(sizes[, a]), sum(sizes[, b])) == 0L || mean(named) > 0.5) {
      return(FALSE)
    }
    cost <- edge_swap_cost(fit, edges, exposure, noise, a, b) +
      sum(unlist(Map(profile_swap_cost, fit$details$profiles, observed, a, b)))
    cost / sum(present) < twin_cost_limit
  }
  twins <- vapply(seq_len(nrow(pairs)), function(p) are_twins(pairs[p, 1L], pairs[p, 2L]), NA)
  data.frame(block1 = unname(pairs[twins, 1L]), block2 = unname(pairs[twins, 2L]))
}

# For each cell, how many times more its edges vary between graphs than the model allows.
lack_of_fit <- function(fit) {
  squares <- variances <- matrix(0, fit$k, fit$k)
  for (b in seq_len(fit$k)) {
    theta <- fit$theta[, b]
    expected <- matrix(fit$pair_counts[, b, ], fit$k) * theta
    squares[, b] <- rowSums((fit$edge_counts[, b, ] - expected)^2 / (expected + 1))
    variances[, b] <- rowSums(expected / (expected + 1)) *
      edge_family(fit$model)$variance(theta) / theta
  }
  pmax((squares + 1) / (variances + 1), 1)
}

edge_swap_cost <- function(fit, edges, pairs, noise, a, b) {
  swap <- replace(seq_len(fit$k), c(a, b), c(b, a))
  theta <- fit$theta
  swapped <- theta[swap, swap]
  gap_score <- edge_family(fit$model)$gap_score
  from_gaps <- gap_score(edges, pairs, theta) - gap_score(edges, pairs, swapped)
  cost <- (edges * log(theta / swapped) + from_gaps) / noise
  sum(if (fit$model$directed) cost else cost[upper.tri(cost, diag = TRUE)])
}

profile_swap_cost <- function(profile, n_observed, a, b) {
  divergence <- function(x, y) {
    if (!isTRUE(attr(profile, "numeric"))) {
      return(sum(x * log(x / y)))
    }
    log(y[[2L]] / x[[2L]]) + (x[[2L]]^2 + (x[[1L]] - y[[1L]])^2) / (2 * y[[2L]]^2) - 0.5
  }
  n_observed[[a]] * divergence(profile[a, ], profile[b, ]) +
    n_observed[[b]] * divergence(profile[b, ], profile[a, ])
}
