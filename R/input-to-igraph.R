# From sources back to igraph objects.

# `ends` has the two ends of each edge in turn.
new_igraph <- function(ends, n_nodes, directed, vertex = list(), edge = list(), graph = list()) {
  result <- igraph::make_graph(as.double(ends), n = n_nodes, directed = directed)
  given <- \(values) values[lengths(values) > 0L]
  if (length(given(vertex)) > 0L) igraph::vertex_attr(result) <- given(vertex)
  if (length(given(edge)) > 0L) igraph::edge_attr(result) <- given(edge)
  if (length(given(graph)) > 0L) igraph::graph_attr(result) <- given(graph)
  result
}

as_igraph_list <- function(graphs, call = rlang::caller_env()) {
  graphs <- as_graph_list(graphs, call)
  others <- !vapply(graphs, inherits, NA, "igraph")
  graphs[others] <- igraphs_of_sources(graphs[others], NULL, call)
  graphs
}

# Loops, repeats and weights all stay. `directed` may be NULL, to follow the graphs.
igraphs_of_sources <- function(graphs, directed, call, advise = FALSE) {
  run <- new_run(1L, seeded = FALSE)
  judged <- Map(function(graph, name) {
    fail <- graph_failure(name, call)
    source <- as_source(graph, fail)
    pending <- pending_create()
    on.exit(pending_release(pending))
    found <- pending_add(pending, list(with_unobserved(source)), run)
    check_faults(found, name, call)
    c(list(source = as_edge_source(source)), found[1L, c("directed", "symmetric")] > 0)
  }, graphs, names(graphs))
  any_directed <- any(vapply(judged, `[[`, NA, "directed"))
  one_way <- vapply(
    judged, \(own) own$source$direction == directions[["table"]] && !own$symmetric, NA
  )
  if (is.null(directed) && !any_directed && any(one_way) && advise) {
    cli::cli_inform(c(
      "No pair of nodes is listed both ways, so the edges are read as undirected.",
      i = "Set {.arg directed} to settle it."
    ), class = "jointsbm_read_message")
  }
  lapply(judged, function(own) {
    declared <- own$source$direction %in% directions[c("undirected", "directed", "pairs")]
    wanted <- if (!is.null(directed)) directed else if (declared) own$directed else any_directed
    igraph_of_source(own$source, wanted, own$symmetric)
  })
}

as_edge_source <- function(source) {
  if (source$layout == layouts[["edges"]]) {
    return(source)
  }
  n <- source$n_nodes
  if (source$layout == layouts[["dense"]]) {
    cells <- which(is.na(source$values) | source$values != 0)
    ends <- arrayInd(cells, c(n, n))
    values <- as.double(source$values[cells])
  } else {
    ends <- cbind(source$first + 1L, rep.int(seq_len(n), diff(source$second)))
    values <- if (is.null(source$values)) rep(1, nrow(ends)) else as.double(source$values)
  }
  is_edge <- !is.na(values) & values != 0
  blank <- is.na(values) & ends[, 1L] != ends[, 2L]
  source$layout <- layouts[["edges"]]
  source$first <- ends[is_edge, , drop = FALSE]
  source[c("second", "values")] <- list(NULL, if (any(values[is_edge] != 1)) values[is_edge])
  source$unobserved <- if (any(blank)) ends[blank, , drop = FALSE]
  source
}

igraph_of_source <- function(source, directed, symmetric) {
  mirrored <- source$direction == directions[["undirected"]]
  # Gives the rows to keep, and their ends.
  arrange <- function(ends) {
    rows <- seq_len(nrow(ends))
    if (directed && mirrored) {
      again <- which(ends[, 1L] != ends[, 2L])
      return(list(rows = c(rows, again), ends = rbind(ends, ends[again, 2:1, drop = FALSE])))
    }
    if (!directed && !mirrored && symmetric) rows <- which(ends[, 1L] <= ends[, 2L])
    list(rows = rows, ends = ends[rows, , drop = FALSE])
  }
  edges <- arrange(matrix(source$first, ncol = 2L))
  node_names <- source$node_names
  of_graph <- source$graph_attributes
  if (NROW(source$unobserved) > 0L) {
    if (is.null(node_names)) node_names <- as.character(seq_len(source$n_nodes))
    of_graph$unobserved <- matrix(node_names[arrange(source$unobserved)$ends], ncol = 2L)
  }
  new_igraph(
    t(edges$ends), source$n_nodes, directed,
    vertex = c(list(name = node_names), source$node_attributes),
    edge = lapply(c(list(weight = source$values), source$edge_attributes), `[`, edges$rows),
    graph = of_graph
  )
}
