# From sources back to igraph objects.

# `ends` has the two ends of each edge in turn.
new_igraph <- function(ends, n_nodes, directed, vertex = list(), edge = list(), graph = list()) {
  result <- igraph::make_graph(as.double(ends), n = n_nodes, directed = directed)
  given <- lapply(list(vertex = vertex, edge = edge, graph = graph), function(values) {
    values <- values[lengths(values) > 0L]
    odd <- anyDuplicated(c("", NA, names(values))) > 0L || is.null(names(values))
    if (odd && length(values) > 0L) names(values) <- make.unique(complete_names(values))
    values
  })
  # Before the names, or igraph would spell out the ends of every edge.
  if (length(given$edge) > 0L) igraph::edge_attr(result) <- given$edge
  # One at a time is far quicker, but would drop a class.
  is_bare <- \(x) is.atomic(x) && is.null(attributes(x)) && length(x) == n_nodes
  if (all(vapply(given$vertex, is_bare, NA))) {
    for (name in names(given$vertex)) {
      result <- igraph::set_vertex_attr(result, name, seq_len(n_nodes), given$vertex[[name]])
    }
  } else {
    igraph::vertex_attr(result) <- given$vertex
  }
  if (length(given$graph) > 0L) igraph::graph_attr(result) <- given$graph
  result
}

as_igraph_list <- function(graphs, call = rlang::caller_env()) {
  graphs <- as_graph_list(graphs, call)
  others <- !vapply(graphs, inherits, NA, "igraph")
  sources <- checked(graphs[others], call)
  if (any(others)) graphs[others] <- lapply(settle_direction(sources, NULL, call), igraph_of_source)
  graphs
}

igraph_of_source <- function(source) {
  node_names <- source$node_names
  of_graph <- source$graph_attributes
  if (NROW(source$unobserved) > 0L) {
    if (is.null(node_names)) node_names <- as.character(seq_len(source$n_nodes))
    of_graph$unobserved <- matrix(node_names[source$unobserved], ncol = 2L)
  }
  new_igraph(
    t(ends_of(source)), source$n_nodes, source$direction == directions[["directed"]],
    vertex = c(list(name = node_names), source$node_attributes),
    edge = c(list(weight = source$values), source$edge_attributes), graph = of_graph
  )
}
