# compare_graphs(level = "node"): each name's blocks and ties, in each graph that holds it.

# As graph_measures(), with each term `part` of a name.
node_measures <- function(fit, call) {
  tracks <- check_tracked(fit, call)
  n_graphs <- length(fit$sizes)
  nodes <- which(tabulate(tracks$id)[tracks$id] >= 3L)
  if (length(nodes) == 0L) {
    cli::cli_abort(c(
      "No name is in three of the fit's graphs, so there is no node to compare.",
      i = "Check the names, or leave out {.arg level}."
    ), call = call)
  }
  ties <- node_edges(fit)
  values <- cbind(fit$soft, ties$total / ties$amount)[nodes, , drop = FALSE]
  noise <- cbind(0 * fit$soft, ties$variance / ties$amount)[nodes, , drop = FALSE]
  labels <- c(paste0("block[", fit$block_names, "]"), colnames(ties$total))
  names <- sort(unique(tracks$id[nodes]))
  column <- (match(tracks$id[nodes], names) - 1L) * length(labels) + c(col(values))
  spread_out <- function(cells) {
    replace(
      matrix(NA_real_, n_graphs, length(names) * length(labels)),
      cbind(graph_of_node(fit)[nodes], column), cells
    )
  }
  part <- rep(name_labels(tracks)[names], each = length(labels))
  measures <- list(values = spread_out(replace(values, !is.finite(values), NA)), part = part)
  measures$noise <- spread_out(noise)
  dimnames(measures$values) <- list(fit$graph_names, paste0(part, ": ", labels))
  # A block that a node is never in doubt about would only add noise to its test.
  least <- rep_len(ifelse(seq_along(labels) > fit$k, 0, 0.1), length(part))
  ranges <- apply(measures$values, 2L, function(own) {
    if (all(is.na(own))) 0 else diff(range(own, na.rm = TRUE))
  })
  kept <- ranges > least | endsWith(colnames(measures$values), "[all]")
  list(
    values = measures$values[, kept, drop = FALSE], noise = measures$noise[, kept, drop = FALSE],
    part = part[kept]
  )
}

name_labels <- function(tracks) {
  twice <- is_repeated(tracks$names)
  paste0(tracks$names, ifelse(twice, c(" (row)", " (column)")[tracks$modes], ""))
}

# Nodes x terms: the `total` of a node's edges or weights with the named nodes of each block and of
# all, the `amount` of its observed pairs with them, and the `variance` of one pair.
node_edges <- function(fit) {
  tracks <- tracks_of(fit)
  family <- edge_family(fit$model)
  graph <- graph_of_node(fit)
  n <- length(graph)
  weights <- tracks$pairs$weights %||% 1
  if (family$weighted && !family$signed) weights <- log1p(weights)
  members <- diag(fit$k)[fit$labels, , drop = FALSE] * !is.na(tracks$id)
  between <- function(keys, values) {
    ends <- edge_ends(fit, keys)
    values <- rep_len(values, length(keys))
    arcs <- Matrix::sparseMatrix(ends$from, ends$to, x = values, dims = c(n, n))
    if (fit$model$directed) list(arcs, Matrix::t(arcs)) else list(arcs + Matrix::t(arcs))
  }
  by_block <- \(sums) cbind(as.matrix(sums), Matrix::rowSums(sums))
  others <- (sums_by_graph(members, fit)[graph, , drop = FALSE] - members) *
    cells_exist(fit)[fit$labels, , drop = FALSE]
  total <- do.call(cbind, lapply(between(tracks$pairs$edges, weights), function(arcs) {
    by_block(arcs %*% members)
  }))
  amount <- do.call(cbind, lapply(between(tracks$pairs$unobserved, 1), function(hidden) {
    by_block(others - hidden %*% members)
  }))
  if (fit$model$density == "per_graph") {
    shifts <- if (family$signed) value_model(fit)$shifts[graph] else 0
    total <- (total - amount * shifts) / graph_densities(fit)[graph]
  }
  kinds <- if (fit$model$directed) c("to", "from") else "ties"
  colnames(total) <- paste0(rep(kinds, each = fit$k + 1L), "[", c(fit$block_names, "all"), "]")
  squares <- sum(rep_len(weights, length(tracks$pairs$edges))^2) / max(n_fitted_pairs(fit), 1)
  list(total = total, amount = amount, variance = squares / 2)
}

# A row for each node, with its strongest term.
test_nodes <- function(measures, design, shuffles, adjust) {
  node <- match(measures$part, measures$part)
  own <- split(seq_along(node), node)
  observed <- NULL
  scores <- permuted_scores(measures, design, shuffles, function(scores) {
    observed <<- observed %||% scores[1L, ]
    vapply(own, \(terms) do.call(pmax, lapply(terms, \(term) scores[, term])), scores[, 1L])
  })
  tests <- family_tests(scores, calibrate_scores(scores), shuffles$smallest * !shuffles$exact)
  strongest <- vapply(own, \(terms) terms[[which.max(observed[terms])]], 0L, USE.NAMES = FALSE)
  shown <- lapply(measures[c("values", "weights")], \(all) all[, strongest, drop = FALSE])
  shown <- c(shown, lapply(measures[c("part", "n_graphs", "memory")], `[`, strongest))
  effects <- measure_effects(shown, design)
  table <- with_p_values(effect_table(shown, effects, design), tests, adjust)
  list(table = cbind(node = shown$part, table), measures = shown, effects = effects)
}
