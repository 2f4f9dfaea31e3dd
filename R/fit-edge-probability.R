#' The probability of an edge between two nodes
#'
#' Gives the fitted probability of an edge for pairs of nodes, whether the pair was observed or not,
#' and also for nodes in different graphs. It averages over both nodes' soft memberships, and takes
#' no other account of whether the pair is an edge in the data.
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

  details <- fit$details
  scale <- rep(1, length(from))
  if (!is.null(details$graph_density)) {
    scale <- sqrt(details$graph_density[from_graph] * details$graph_density[to_graph])
  }
  if (!is.null(details$out_weights)) {
    in_weights <- if (fit$model$directed) details$in_weights else details$out_weights
    scale <- scale * details$out_weights[from] * in_weights[to]
  }
  from_shares <- shares_of(fit, from)
  to_shares <- shares_of(fit, to)
  probability <- numeric(length(from))
  for (b in seq_len(fit$k)) {
    weights <- from_shares[, b] * to_shares
    terms <- weights * edge_family(fit$model)$edge_chance(outer(scale, fit$theta[b, ]))
    probability <- probability + rowSums(replace(terms, weights == 0, 0))
  }
  unname(replace(pmin(probability, 1), from == to, 0))
}

shares_of <- function(fit, nodes) {
  shares <- if (is.null(fit$soft)) diag(fit$k)[fit$labels[nodes], ] else fit$soft[nodes, ]
  matrix(shares, length(nodes), fit$k)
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
