# A problem is all that a likelihood fit needs besides the edges: the `collection`'s description,
# the `model`, the codings of `attributes`, `known` labels and `values`, and the nodes' `modes`.

# `encode(collection, model)` gives the attributes, the known labels and the start.
pose_problem <- function(hosts, graphs, model, bipartite, k, encode) {
  collection <- load_graphs(hosts, graphs, model, bipartite)
  sides <- collection$sides
  expected <- any(sides[, 1L] == 1) || all(sides[, 2L] == 1)
  two_mode <- !isFALSE(bipartite) &&
    accept_modes(obstacle_to_modes(collection, model$directed), bipartite, expected, hosts$call)
  problem <- encode(collection, replace(model, "directed", collection$directed && !two_mode))
  if (two_mode) {
    modes <- node_modes(collection)
    obstacle <- obstacle_in_blocks(modes, k, problem$known, problem$start)
    if (accept_modes(obstacle, bipartite, TRUE, hosts$call)) {
      if (collection$directed) collection <- drop_direction(hosts, model)
      collection$modes <- modes
    } else if (collection$directed) {
      problem <- encode(collection, replace(model, "directed", TRUE))
    }
  }
  report_input(collection$notes)
  if (!is.null(problem$start$parameters)) {
    initial <- if (!is.null(collection$modes)) start_modes(problem$start, modes)
    problem$start$parameters$modes <- as.integer(initial)
  }
  if (edge_family(model)$signed) check_all_pairs(collection, hosts$call)
  problem$values <- problem$values %||% encode_values(collection, model)
  c(problem, list(collection = collection))
}

# A Gaussian fit holds every pair, listed or not.
most_gaussian_pairs <- 2e8

check_all_pairs <- function(collection, call) {
  pairs <- n_observed_pairs(collection)
  if (sum(pairs) > most_gaussian_pairs) {
    cli::cli_abort(c(
      "A Gaussian fit holds every pair of nodes, and these graphs have {format_count(sum(pairs))}.",
      i = "The limit is {format_count(most_gaussian_pairs)}. For sparse graphs with positive
           weights, use {.code edges = \"lognormal\"}."
    ), call = call)
  }
  zeros <- sum(pairs - collection$n_edges)
  if (zeros > 0.01 * sum(pairs)) {
    cli::cli_inform(c(
      "Took {count_of(zeros, 'pair')} without an edge as having the weight 0.",
      i = "If those were not measured, make them {.code NA}; see help(\"jointsbm-input\")."
    ), class = "jointsbm_input_message")
  }
}
