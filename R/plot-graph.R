# The fitted graphs' edges, for the plots that need them.

most_drawn_graphs <- 36L

require_graphs <- function(graphs, call, bipartite = NULL) {
  if (is.null(graphs)) {
    cli::cli_abort(c(
      "This needs the edges, which a fit does not keep.",
      i = "Pass the graphs that were fitted as {.arg graphs}."
    ), call = call)
  }
  as_graph_list(graphs, call, bipartite)
}

graph_positions <- function(fit, graph, call) {
  if (is.factor(graph)) {
    graph <- as.character(graph)
  }
  if (length(graph) == 0L || !(is.character(graph) || is.numeric(graph))) {
    abort_argument("graph", "the names or numbers of one or more graphs", graph, call)
  }
  if (is.numeric(graph)) {
    return(unique(vapply(graph, check_whole, 0L, 1L, length(fit$sizes), "graph", call)))
  }
  if (!all(graph %in% fit$graph_names)) {
    cli::cli_abort(c(
      "The fit has no graph named {.val {setdiff(graph, fit$graph_names)[[1L]]}}.",
      i = "Give names from {.fn graph_summary}, such as {.val {fit$graph_names[[1L]]}}."
    ), call = call)
  }
  unique(match(graph, fit$graph_names))
}

# Converts the graphs that `graph` chooses, or else up to `most` of those given, as the fit saw
# them. `nodes` is the fit's row for each of their nodes.
collect_fitted <- function(fit, graphs, graph, most, call) {
  wanted <- if (!is.null(graph)) graph_positions(fit, graph, call)
  graphs <- require_graphs(graphs, call, has_two_modes(fit) && length(node_modes(fit)) > 0L)
  in_fit <- match_graphs(names(graphs), fit, call)
  kept <- if (is.null(wanted)) spaced_indices(length(graphs), most) else match(wanted, in_fit)
  if (anyNA(kept)) {
    cli::cli_abort(c(
      "Graph {.val {fit$graph_names[wanted[is.na(kept)][[1L]]]}} is not in {.arg graphs}.",
      i = "Pass all the graphs that were fitted."
    ), call = call)
  }
  collection <- build_collection(graphs[kept],
    weighted = edge_family(fit$model)$weighted, directed = fit$model$directed,
    allow_missing = TRUE, threads = 1L, call = call, family = edge_family(fit$model)
  )
  offsets <- nodes_before(fit)
  nodes <- Map(function(node_names, size, index) {
    offsets[[index]] + match_nodes(node_names, size, fit, index, call)
  }, collection$node_names, collection$sizes, in_fit[kept])
  list(
    collection = collection, given = graphs[kept], in_fit = in_fit[kept],
    nodes = unlist(nodes, use.names = FALSE)
  )
}

# For each graph: its place in the fit, its title, itself as `given` in a list of one, its edges
# and unobserved pairs, and each of its nodes' row in the fit and block.
fitted_graphs <- function(fit, graphs, graph, most, call) {
  found <- collect_fitted(fit, graphs, graph, most, call)
  on.exit(release_collection(found$collection))
  titles <- graph_titles(fit)
  Map(function(at, index, nodes) {
    list(
      index = index, title = titles[[index]], nodes = nodes, labels = fit$labels[nodes],
      given = stats::setNames(found$given[at], fit$graph_names[[index]]),
      edges = collection_edges(found$collection, at),
      unobserved = list2DF(collection_list_edges(found$collection$handle, at, TRUE))
    )
  }, seq_along(found$in_fit), found$in_fit, split_by_graph(found$nodes, found$collection))
}

graph_titles <- function(fit) {
  sub("^([0-9]+)$", "Graph \\1", fit$graph_names)
}

# The graphs that get a panel each, with their nodes' `communities` and any `text`.
drawn_graphs <- function(fit, graphs, graph, labels, call) {
  if (length(graph) > most_drawn_graphs) {
    cli::cli_abort(c(
      "{.arg graph} asks for {length(graph)} panels, and the limit is {most_drawn_graphs}.",
      i = "Draw the graphs in several plots."
    ), call = call)
  }
  text <- node_text(fit, labels, call)
  communities <- community_labels(fit)
  lapply(fitted_graphs(fit, graphs, graph, 1L, call), function(one) {
    c(one, list(communities = communities[one$nodes], text = text[one$nodes]))
  })
}

node_text <- function(fit, labels, call) {
  if (is.null(labels) || isFALSE(labels)) {
    return(NULL)
  }
  text <- if (isTRUE(labels)) as.data.frame(fit)$node else node_values(labels, fit, "labels", call)
  short_labels(if (is.numeric(text)) as.character(signif(text, 6L)) else as.character(text))
}

# Stacks a table from each graph, with the graph's title in `panel`.
stack_panels <- function(tables, drawn) {
  titles <- make.unique(vapply(drawn, `[[`, "", "title"))
  stacked <- do.call(rbind, tables)
  stacked$panel <- factor(rep(titles, vapply(tables, nrow, 0L)), titles)
  stacked
}

panel_columns <- function(drawn) {
  if (length(drawn) <= 3L) length(drawn) else ceiling(sqrt(length(drawn)))
}

graph_panels <- function(drawn, scales = "fixed") {
  if (length(drawn) == 1L) {
    return(ggplot2::labs(title = drawn[[1L]]$title))
  }
  ggplot2::facet_wrap("panel", ncol = panel_columns(drawn), scales = scales)
}

# 1 for a node among the rows of a two-mode graph, and 2 among its columns. NULL for one mode.
modes_of <- function(fit, labels) {
  if (has_two_modes(fit)) block_sides(fit)[labels]
}

weight_title <- function(fit) {
  if (fit$model$edges == "count") "Count" else "Weight"
}
