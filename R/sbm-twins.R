# Twins: two blocks that a graph could swap at almost no cost, so that their names are arbitrary.

# Exact twins cost about 1 to swap, because the fit sorts them by their noise.
twin_cost_limit <- 3

find_twins <- function(fit) {
  sides <- block_sides(fit)
  profiles <- attribute_profiles(fit)
  pairs <- which(upper.tri(fit$theta) & outer(sides, sides, "=="), TRUE)
  if (names_join_graphs(fit)) pairs <- pairs[0L, , drop = FALSE]
  n_graphs <- length(fit$sizes)
  graph <- graph_of_node(fit)
  per_graph <- function(nodes) {
    matrix(tabulate(graph[nodes] + n_graphs * (fit$labels[nodes] - 1L), n_graphs * fit$k), n_graphs)
  }
  sizes <- per_graph(TRUE)
  anchored <- per_graph(known_nodes(fit)) > 0L
  edges <- rowSums(fit$edge_counts, dims = 2L)
  signed <- edge_family(fit$model)$signed
  cells <- if (!signed) pooled_cells(fit)
  observed <- lapply(names(profiles), function(name) {
    tabulate(fit$labels[!is.na(node_values(name, fit))], fit$k)
  })
  free <- theta_cells(fit)$index

  are_twins <- function(a, b) {
    present <- sizes[, a] + sizes[, b] > 0L
    named <- anchored[present, a] | anchored[present, b]
    if (sum(present) < 2L || min(sum(sizes[, a]), sum(sizes[, b])) == 0L || mean(named) > 0.5) {
      return(FALSE)
    }
    swap <- replace(seq_len(fit$k), c(a, b), c(b, a))
    by_cell <- value_swap_cost(fit, edges, swap) +
      if (signed) 0 else edge_swap_cost(fit, cells, swap)
    cost <- sum(by_cell[free]) +
      sum(unlist(Map(profile_swap_cost, profiles, observed, a, b)))
    cost / sum(present) < twin_cost_limit
  }
  twins <- vapply(seq_len(nrow(pairs)), function(p) are_twins(pairs[p, 1L], pairs[p, 2L]), NA)
  data.frame(block1 = unname(pairs[twins, 1L]), block2 = unname(pairs[twins, 2L]))
}

# For each cell: its `pairs`, their graphs' mean `density`, a pair's `mean` at that density, and
# `noise`, how many times more its edges vary between graphs than the model allows.
pooled_cells <- function(fit) {
  index <- matrix(seq_len(fit$k^2), fit$k)
  densities <- if (fit$model$degree_correct) 1 else rep(graph_densities(fit), each = fit$k)
  pairs <- squares <- variances <- matrix(0, fit$k, fit$k)
  for (b in seq_len(fit$k)) {
    exposure <- matrix(fit$pair_counts[, b, ], fit$k)
    expected <- expected_edges(fit, index[, b], exposure, densities)
    pairs[, b] <- rowSums(exposure / densities)
    squares[, b] <- rowSums((fit$edge_counts[, b, ] - expected)^2 / (expected + 1))
    variances[, b] <- rowSums(expected / (expected + 1))
  }
  density <- ifelse(pairs > 0, rowSums(fit$pair_counts, dims = 2L) / pairs, 1)
  mean <- expected_edges(fit, c(index), density, density)
  variances <- variances * edge_family(fit$model)$variance(mean) / mean
  list(
    index = index, pairs = pairs, density = density, mean = mean,
    noise = pmax((squares + 1) / (variances + 1), 1)
  )
}

edge_swap_cost <- function(fit, cells, swap) {
  swapped <- expected_edges(fit, c(cells$index[swap, swap]), cells$density, cells$density)
  edges <- cells$pairs * cells$mean
  gap_score <- edge_family(fit$model)$gap_score
  from_gaps <- gap_score(edges, cells$pairs, cells$mean) - gap_score(edges, cells$pairs, swapped)
  (edges * log(cells$mean / swapped) + from_gaps) / cells$noise
}

value_swap_cost <- function(fit, edges, swap) {
  values <- value_model(fit)
  if (is.null(values)) {
    return(0)
  }
  cost <- normal_divergence(values$mean, values$sd, values$mean[swap, swap], values$sd[swap, swap])
  edges * cost / (1 + edges / length(fit$sizes) * (values$scatter %||% 0) / values$sd^2)
}

normal_divergence <- function(mean, sd, other_mean, other_sd) {
  log(other_sd / sd) + (sd^2 + (mean - other_mean)^2) / (2 * other_sd^2) - 0.5
}

profile_swap_cost <- function(profile, n_observed, a, b) {
  divergence <- function(x, y) {
    if (!isTRUE(attr(profile, "numeric"))) {
      return(sum(x * log(x / y)))
    }
    normal_divergence(x[[1L]], x[[2L]], y[[1L]], y[[2L]])
  }
  n_observed[[a]] * divergence(profile[a, ], profile[b, ]) +
    n_observed[[b]] * divergence(profile[b, ], profile[a, ])
}
