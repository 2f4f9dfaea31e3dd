#' Put a fit's blocks on its graphs
#'
#' Graphs are matched to the fit by name, so a named list may hold only some of them, in any order.
#' An unnamed list must hold them all, in the fit's order. Nodes are likewise matched by name where
#' both sides have names, and otherwise by position.
#'
#' @param graphs The graphs that were fitted, in any form that [joint_sbm()] takes.
#' @param fit A fit to those graphs.
#' @return A named list of igraph objects, each with two vertex attributes: `block`, the block's
#'   number as an integer, and `block_name`, its name as text, which plotting packages colour as a
#'   category. A nested fit adds `community`. They replace any attributes so named, such as the true
#'   blocks from [sample_joint_sbm()].
#' @seealso [relabel_blocks()] to name the blocks, and [block_colours()] for their colours.
#' @examples
#' set.seed(1)
#' graphs <- sample_joint_sbm(5, 30, theta = rbind(c(0.6, 0.05), c(0.05, 0.25)), alpha = 0.1)
#' fit <- relabel_blocks(joint_sbm(graphs, 2), c(tight = 1, loose = 2))
#' first <- add_blocks(graphs, fit)[[1]]
#' igraph::V(first)$block
#' plot(first, vertex.color = block_colours(fit)[igraph::V(first)$block_name])
#' @export
add_blocks <- function(graphs, fit) {
  fit <- check_fit(fit)
  call <- rlang::current_env()
  graphs <- as_igraph_list(graphs)
  in_fit <- match_graphs(names(graphs), fit, call)
  labels <- split_by_graph(as.integer(fit$labels), fit)
  communities <- if (fit$model$nested) split_by_graph(community_labels(fit), fit)
  Map(function(graph, index) {
    node_names <- igraph::vertex_attr(graph, "name")
    nodes <- match_nodes(node_names, igraph::vcount(graph), fit, index, call)
    blocks <- labels[[index]][nodes]
    graph <- igraph::set_vertex_attr(graph, "block", value = blocks)
    if (fit$model$nested) {
      graph <- igraph::set_vertex_attr(graph, "community", value = communities[[index]][nodes])
    }
    # Not a factor, whose levels igraph loses when it writes or combines graphs.
    igraph::set_vertex_attr(graph, "block_name", value = fit$block_names[blocks])
  }, graphs, in_fit)
}

are_default_names <- function(names) {
  identical(names, as.character(seq_along(names)))
}

# The position in the fit of each given graph.
match_graphs <- function(graph_names, fit, call) {
  n_fitted <- length(fit$graph_names)
  positions <- match(graph_names, fit$graph_names)
  unnamed <- are_default_names(graph_names)
  if (!anyNA(positions) && (!unnamed || length(positions) == n_fitted)) {
    return(positions)
  }
  if (length(graph_names) == n_fitted && names_say_nothing(graph_names, fit$graph_names)) {
    return(seq_len(n_fitted))
  }
  cli::cli_abort(c(
    if (unnamed) {
      "{.arg graphs} holds {length(graph_names)} unnamed graph{?s}, but the fit has {n_fitted}."
    } else {
      "The fit has no graph named {.val {graph_names[is.na(positions)][[1L]]}}."
    },
    i = "Give the graphs that were fitted, or label new ones with {.fn predict}."
  ), call = call)
}

# The position, within the fit's graph number `index`, of each given node.
match_nodes <- function(node_names, n_nodes, fit, index, call) {
  size <- fit$sizes[[index]]
  remedy <- c(i = "Give the graphs that were fitted, or label new ones with {.fn predict}.")
  if (n_nodes != size) {
    cli::cli_abort(c(
      "Graph {.val {fit$graph_names[[index]]}} has {n_nodes} node{?s} here,
       but {size} in the fit.", remedy
    ), call = call)
  }
  given <- as.character(node_names)
  fitted <- fit$node_names[[index]]
  if (length(given) == 0L || is.null(fitted) || identical(given, fitted)) {
    return(seq_len(size))
  }
  positions <- match(given, fitted)
  strangers <- given[is.na(positions) | duplicated(positions)]
  if (length(strangers) > 0L) {
    cli::cli_abort(c(
      "Node {.val {strangers[[1L]]}} of graph {.val {fit$graph_names[[index]]}} has no match
       in the fit.", remedy
    ), call = call)
  }
  positions
}
