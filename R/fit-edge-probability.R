#' The probability of an edge between two nodes
#'
#' Gives the fitted probability of an edge for pairs of nodes, whether the pair was observed or not,
#' and also for nodes in different graphs. It averages over what is unknown of both nodes' blocks,
#' and takes no other account of whether the pair is an edge in the data. Within a graph, doubt
#' about a group's name does not blur who is grouped with whom, and if the graphs differ in their
#' connectivity, the graph's own counts too.
#'
#' For counts it is the probability of a count above 0. Where each graph has its own density, a pair
#' across two graphs gets the geometric mean of theirs. A node has probability 0 with itself. In a
#' spectral fit, a pair of blocks that no graph holds gives `NA`.
#'
#' @param fit A `jointsbm_fit`.
#' @param pairs A data frame with columns `graph`, `from` and `to`, and optionally `to_graph`, the
#'   graph of `to`. Text and factors are names of graphs and nodes. A column of numbers holds
#'   positions, except where all the names of the graphs, or of that graph's nodes, are themselves
#'   whole numbers: then it holds those names.
#' @return A numeric vector with one probability for each row of `pairs`.
#' @examples
#' set.seed(1)
#' fit <- joint_sbm(sample_joint_sbm(10, 60), 6)
#' edge_probability(fit, data.frame(graph = 1, from = 1, to = 2:4))
#' edge_probability(fit, data.frame(graph = 1, from = 1, to_graph = 2, to = 2:4))
#' @export
edge_probability <- function(fit, pairs) {
  fit <- check_fit(fit)
  call <- rlang::current_env()
  if (!is.data.frame(pairs) || !all(c("graph", "from", "to") %in% names(pairs))) {
    abort_argument("pairs", "a data frame with columns graph, from and to", pairs, call)
  }
  from_graph <- locate(pairs[["graph"]], fit$graph_names, "the fit", "graph", call)
  to_graph <- from_graph
  if ("to_graph" %in% names(pairs)) {
    to_graph <- locate(pairs[["to_graph"]], fit$graph_names, "the fit", "graph", call)
  }
  from <- locate_nodes(fit, from_graph, pairs[["from"]], call)
  to <- locate_nodes(fit, to_graph, pairs[["to"]], call)

  weights <- pair_weights(fit, from, to)
  densities <- graph_densities(fit)
  probability <- numeric(length(from))
  within <- from_graph == to_graph
  probability[within] <- mean_chance(
    fit, group_shares(fit), from[within], to[within], weights[within],
    function(b) group_means(fit, b, from_graph[within])
  )
  probability[!within] <- mean_chance(
    fit, fit$soft, from[!within], to[!within], weights[!within],
    function(b) block_means(fit, b, sqrt(densities[from_graph] * densities[to_graph])[!within])
  )
  replace(pmin(probability, 1), from == to, 0)
}

pair_weights <- function(fit, from, to) {
  out_weights <- fit$details$out_weights
  if (is.null(out_weights)) {
    return(rep(1, length(from)))
  }
  out_weights[from] * (fit$details$in_weights %||% out_weights)[to]
}

# Averages over both nodes' `shares`. means_from(b) has a row for each pair and a column for each
# block of `to`.
mean_chance <- function(fit, shares, from, to, weights, means_from) {
  shares_of <- function(nodes) {
    own <- if (is.null(shares)) diag(fit$k)[fit$labels[nodes], ] else shares[nodes, ]
    matrix(own, length(nodes), fit$k)
  }
  from_shares <- shares_of(from)
  to_shares <- shares_of(to)
  chance <- numeric(length(from))
  for (b in seq_len(fit$k)) {
    both <- from_shares[, b] * to_shares
    terms <- both * edge_family(fit$model)$edge_chance(weights * means_from(b))
    chance <- chance + rowSums(replace(terms, both == 0, 0))
  }
  chance
}

# The positions among `names` of ids that are names or positions.
locate <- function(ids, names, owner, what, call) {
  if (!is.numeric(ids)) {
    found <- match(as.character(ids), names)
  } else if (all(grepl("^(0|-?[1-9][0-9]{0,14})$", names))) {
    found <- match(ids, as.numeric(names))
  } else {
    found <- match(ids, seq_along(names))
  }
  if (anyNA(found)) {
    cli::cli_abort(c(
      "There is no {what} {.val {as.character(ids[is.na(found)][[1L]])}} in {owner}.",
      i = "Use the names that {.fn memberships} shows in {.arg pairs}."
    ), call = call)
  }
  found
}

locate_nodes <- function(fit, graphs, ids, call) {
  offsets <- cumsum(fit$sizes) - fit$sizes
  nodes <- integer(length(ids))
  for (rows in split(seq_along(ids), graphs)) {
    graph <- graphs[[rows[[1L]]]]
    owner <- paste("graph", encodeString(fit$graph_names[[graph]], quote = "\""))
    nodes[rows] <- offsets[[graph]] + locate(
      ids[rows], node_names_of(fit, graph), owner, "node", call
    )
  }
  nodes
}
