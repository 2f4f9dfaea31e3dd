#' The probability of an edge between two nodes
#'
#' Gives the fitted probability of an edge for pairs of nodes, whether the pair was observed or not,
#' and also for nodes in different graphs. It averages over what is unknown of both nodes' blocks,
#' and takes no other account of whether the pair is an edge in the data. Within a graph, doubt
#' about a community's block does not blur who is with whom, and if the graphs differ in their
#' connectivity, the graph's own counts too. In a nested fit it averages over the drawn communities,
#' each with its own density and its own edges to the others.
#'
#' A fit with `track` also weighs what the same pair of names did in the other graphs, against what
#' its blocks led one to expect there. With `time`, nearer graphs count for more.
#'
#' Given `graphs`, it also uses the edges around each pair within a graph, as [missing_edges()]
#' describes. That takes about as long as a short fit, so ask for all your pairs in one call.
#'
#' For counts it is the probability of a count above 0, and in a Gaussian fit that of a weight
#' above 0. Where each graph has its own density, a pair
#' across two graphs gets the geometric mean of theirs. A node has probability 0 with itself. In a
#' spectral fit, a pair of blocks that no graph holds gives `NA`.
#'
#' @param fit A `jointsbm_fit`.
#' @param pairs A data frame with columns `graph`, `from` and `to`, and optionally `to_graph`, the
#'   graph of `to`. Text and factors are names of graphs and nodes. A column of numbers holds
#'   positions, except where all the names of the graphs, or of that graph's nodes, are themselves
#'   whole numbers: then it holds those names.
#' @param graphs `NULL`, or the graphs that were fitted.
#' @return A numeric vector with one probability for each row of `pairs`.
#' @examples
#' set.seed(1)
#' graphs <- sample_joint_sbm(10, 60)
#' fit <- joint_sbm(graphs, 6)
#' edge_probability(fit, data.frame(graph = 1, from = 1, to = 2:4))
#' edge_probability(fit, data.frame(graph = 1, from = 1, to_graph = 2, to = 2:4))
#' edge_probability(fit, data.frame(graph = 1, from = 1, to = 2:4), graphs)
#' @export
edge_probability <- function(fit, pairs, graphs = NULL) {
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
  warn_of_one_side(fit, pairs, from, to)
  if (is.null(graphs)) {
    return(pair_chances(fit, from, to))
  }
  around <- open_around(fit, graphs, new_run(seeded = FALSE), call)
  on.exit(close_around(around))
  chances_around(fit, around, train_around(fit, around), list(from = from, to = to))
}

# `from` and `to` are rows of the fit.
pair_chances <- function(fit, from, to) {
  chance <- if (edge_family(fit$model)$signed) {
    \(pair) stats::pnorm(0, pair$mean, pair$sd, lower.tail = FALSE)
  } else {
    \(pair) pair$chance
  }
  average <- average_over_blocks(fit, from, to, with_history(fit, from, to, chance))
  with_strangers(fit, from, to, replace(pmin(average, 1), from == to, 0))
}

# Averages `measure(pair)` over the blocks of nodes `from` and `to`, which are rows of the fit.
# `pair` has matrices with a row for each pair and a column for each block of `to`: the `rate`, the
# `chance` of an edge, and the `mean` and `sd` of its value. `rows` says which pairs they are.
average_over_blocks <- function(fit, from, to, measure) {
  graph <- graph_of_node(fit)
  average <- numeric(length(from))
  for (rows in split(seq_along(from), graph[from] == graph[to])) {
    pairs <- list(from = from[rows], to = to[rows], rows = rows)
    pairs[c("graphs", "to_graphs")] <- list(graph[pairs$from], graph[pairs$to])
    average[rows] <- if (!identical(pairs$graphs, pairs$to_graphs)) {
      average_over_shares(fit, pairs, measure, within = FALSE)
    } else if (has_communities(fit)) {
      average_over_draws(fit, from, to, rows, measure)
    } else {
      average_over_views(fit, function(seen) {
        average_over_shares(for_pairs_within(seen, pairs$graphs), pairs, measure, within = TRUE)
      })
    }
  }
  average
}

average_over_shares <- function(fit, pairs, measure, within) {
  exists <- cells_exist(fit)
  shares <- lapply(pairs[1:2], shares_of, fit, if (within) group_shares(fit) else fit$soft)
  average <- numeric(length(pairs$rows))
  for (b in which(colSums(shares$from) > 0)) {
    at <- which(shares$from[, b] > 0)
    own <- take_pairs(pairs, at)
    both <- shares$from[at, b] * shares$to[at, , drop = FALSE] * rep(exists[b, ], each = length(at))
    cells <- describe_cells(fit, b, c(col(both)), own$graphs, own$to_graphs, within)
    terms <- both * measure(c(describe_pairs(fit, cells, own$from, own$to), own["rows"]))
    average[at] <- average[at] + rowSums(replace(terms, both == 0, 0))
  }
  average
}

# The positions among `names` of ids that are names or positions.
locate <- function(ids, names, owner, what, call) {
  if (!is.numeric(ids)) {
    found <- match(as_utf8(as.character(ids)), names)
  } else if (all(grepl("^(0|-?[1-9][0-9]{0,15})$", names))) {
    found <- match(ids, as.numeric(names))
  } else {
    found <- match(ids, seq_along(names))
  }
  if (anyNA(found)) {
    cli::cli_abort(c(
      "There is no {what} {.val {as.character(ids[is.na(found)][[1L]])}} in {owner}.",
      i = "Use the names that {.fn memberships} shows."
    ), call = call)
  }
  found
}

locate_nodes <- function(fit, graphs, ids, call) {
  offsets <- nodes_before(fit)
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
