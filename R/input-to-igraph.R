# From sources back to igraph objects.

# `ends` has the two ends of each edge in turn.
new_igraph <- function(ends, n_nodes, directed, vertex = list(), edge = list(), graph = list()) {
  result <- igraph::make_graph(as.double(ends), n = n_nodes, directed = directed)
  given <- lapply(list(vertex = vertex, edge = edge, graph = graph), function(values) {
    values <- values[lengths(values) > 0L]
    if (length(values) > 1L) names(values) <- make.unique(complete_names(values))
    values
  })
  # One at a time is far quicker, but would drop a class.
  is_bare <- \(x) is.atomic(x) && is.null(attributes(x)) && length(x) == n_nodes
  if (all(vapply(given$vertex, is_bare, NA)) && all(nzchar(rlang::names2(given$vertex)))) {
    for (name in names(given$vertex)) {
      result <- igraph::set_vertex_attr(result, name, seq_len(n_nodes), given$vertex[[name]])
    }
  } else {
    igraph::vertex_attr(result) <- given$vertex
  }
  if (length(given$edge) > 0L) igraph::edge_attr(result) <- given$edge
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

# Makes each source a list of edges that is plainly directed or not, with what the core `found`.
# Loops, repeats and weights all stay. `directed` may be NULL, to follow the graphs.
settle_direction <- function(sources, directed, call) {
  pending <- pending_create()
  on.exit(pending_release(pending))
  found <- pending_add(pending, lapply(sources, with_unobserved), new_run(1L, seeded = FALSE))
  check_faults(found, names(sources), call)
  given <- vapply(sources, `[[`, 0L, "direction")
  declared <- given %in% directions[c("undirected", "directed", "pairs")]
  wanted <- directed %||% ifelse(declared, found[, "directed"] > 0, any(found[, "directed"] > 0))
  settled <- Map(function(source, wanted, row) {
    source <- as_edge_source(source)
    source <- if (wanted) as_arcs(source, found[row, ]) else as_pairs(source, found[row, ])
    source$direction <- directions[[if (wanted) "directed" else "undirected"]]
    source
  }, sources, wanted, seq_along(sources))
  structure(settled, found = cbind(found, given, wanted))
}

as_arcs <- function(source, found) {
  listed_once <- source$direction == directions[["undirected"]] ||
    (source$direction == directions[["pairs"]] && found[["symmetric"]] == 0)
  if (!listed_once) {
    return(source)
  }
  if (!is.null(source$unobserved)) {
    source$unobserved <- rbind(source$unobserved, source$unobserved[, 2:1])
  }
  mirror_edges(source)
}

# The same rule as the core's symmetrise().
as_pairs <- function(source, found) {
  if (source$direction == directions[["undirected"]]) {
    return(source)
  }
  if (found[["halves"]] > 0) source <- blanks_as_unobserved(source)
  ends <- ends_of(source)
  kept <- ends[, 1L] <= ends[, 2L]
  gaps <- source$unobserved
  if (!is.null(gaps)) {
    keys <- \(ends) edge_keys(ends, source$n_nodes, TRUE)
    kept <- kept | keys(ends[, 2:1, drop = FALSE]) %in% keys(gaps)
    both <- keys(gaps[, 2:1, drop = FALSE]) %in% keys(gaps)
    lost <- (both & gaps[, 1L] < gaps[, 2L]) | (!both & found[["agrees"]] == 0)
    source$unobserved <- gaps[lost, , drop = FALSE]
  }
  if (found[["agrees"]] > 0) select_edges(source, kept) else source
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
