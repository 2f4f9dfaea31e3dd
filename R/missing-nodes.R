# New graphs of which only the nodes are known, so that every pair is unobserved.

# The core lists each unobserved pair.
most_unobserved_pairs <- 2e7

unobserved_graphs <- function(newdata, fit, call) {
  parts <- if (is_plain_list(newdata)) newdata else list(newdata)
  graphs <- if (length(parts) > 0L && all(vapply(parts, lists_nodes, NA))) {
    tables <- Map(graphs_of_nodes, parts, rlang::names2(parts), list(fit), list(call))
    as_graph_list(join_pieces(unname(tables), complete_names(parts)), call)
  } else {
    as_graph_list(newdata, call, has_two_modes(fit))
  }
  graphs <- checked(graphs, call)
  n_pairs <- sum(vapply(graphs, \(graph) choose(graph$n_nodes, 2), 0)) * (1 + fit$model$directed)
  if (n_pairs > most_unobserved_pairs) {
    cli::cli_abort(c(
      "These nodes make {format_count(n_pairs)} pairs, and {.code observed = FALSE} takes at most
       {format_count(most_unobserved_pairs)}.",
      i = "Predict fewer graphs, or fewer nodes, at a time."
    ), call = call)
  }
  has_edges <- \(graph) any((graph$values %||% graph$first) != 0, na.rm = TRUE)
  n_with_edges <- sum(vapply(graphs, has_edges, NA))
  if (n_with_edges > 0L) {
    cli::cli_inform(
      "Set aside the edges of {n_with_edges} graph{?s}, since {.code observed = FALSE}.",
      class = "jointsbm_input_message"
    )
  }
  lapply(graphs, without_observations, fit)
}

lists_nodes <- function(x) {
  if (is.data.frame(x)) {
    return(is.null(find_ends(names(x))) && !any(vapply(x, is.list, NA)))
  }
  is.factor(x) || is_paths(x) && !all(file.exists(x))
}

graphs_of_nodes <- function(table, name, fit, call) {
  fail <- failure(trimws(paste("The table of nodes", if (nzchar(name)) quoted(name))), call)
  track <- tracks_of(fit)$track
  if (!is.data.frame(table)) table <- stats::setNames(data.frame(table), track %||% "name")
  if (nrow(table) == 0L) fail("has no rows", "Give it a row for each node")
  columns <- as.list(table)
  graph_at <- find_column(graph_column_names, names(columns))
  id_at <- find_column(c(intersect(track, id_names), id_names), names(columns))
  graph <- if (is.na(graph_at)) rep(name, nrow(table)) else as_ids(columns[[graph_at]], fail)
  if (anyNA(graph)) fail("has a row without a graph", "Name the graph of each node")
  ids <- if (!is.na(id_at)) {
    columns[[id_at]]
  } else if (isTRUE(track %in% names(columns)) && !anyNA(columns[[track]])) {
    columns[[track]]
  } else if (is.character(attr(table, "row.names"))) {
    rownames(table)
  }
  ids <- as_ids(ids, fail)
  rows <- split(seq_along(graph), factor(graph, unique(graph)))
  lapply(rows, function(own) {
    vertex <- lapply(columns[setdiff(seq_along(columns), graph_at)], `[`, own)
    if (!is.na(id_at) && !identical(names(columns)[[id_at]], track)) {
      vertex[[names(columns)[[id_at]]]] <- NULL
    }
    source_of_edges(integer(), ids[own] %||% length(own), "undirected", vertex = vertex)
  })
}

without_observations <- function(graph, fit) {
  n <- as.integer(graph$n_nodes)
  type <- graph$node_attributes[["type"]]
  ends <- if (has_two_modes(fit) && is.logical(type)) {
    unname(as.matrix(expand.grid(which(!type), which(type))))
  } else {
    cbind(sequence(seq_len(n) - 1L), rep(seq_len(n), seq_len(n) - 1L))
  }
  if (fit$model$directed) ends <- rbind(ends, ends[, 2:1, drop = FALSE])
  empty <- source_of_edges(ends[0L, ], n, if (fit$model$directed) "directed" else "undirected")
  graph[names(empty)[1:6]] <- empty[1:6]
  graph$edge_attributes <- NULL
  graph$unobserved <- ends
  graph
}

# A table of nodes might otherwise be read as one of edges between its first two columns.
check_not_nodes <- function(newdata, fit, call) {
  used <- c(tracks_of(fit)$track, names(attribute_profiles(fit)), names(term_attributes(fit)))
  is_nodes <- \(x) is.data.frame(x) && lists_nodes(x) && (ncol(x) == 1L || any(used %in% names(x)))
  if (any(vapply(if (is_plain_list(newdata)) newdata else list(newdata), is_nodes, NA))) {
    cli::cli_abort(c(
      "{.arg newdata} looks like a table of nodes, and not of edges.",
      i = "If only the nodes are known, give {.code observed = FALSE}.",
      i = "If it lists edges, name their ends {.field from} and {.field to}."
    ), call = call)
  }
}

warn_of_edgeless <- function(collection) {
  empty <- collection$graph_names[collection$n_edges == 0 & n_observed_pairs(collection) > 0]
  if (length(empty) > 0L) {
    cli::cli_warn(c(
      "Graph{?s} {.val {empty}} ha{?s/ve} no edges, so every pair is taken as seen to have none.",
      i = "If only the nodes are known, give {.code observed = FALSE}.",
      i = "If they were looked for, {.code observed = TRUE} silences this warning."
    ), class = "jointsbm_input_warning")
  }
}

# Its `details` gain `nodes_only`, and perhaps the `strangers` of R/missing-strangers.R.
with_nodes_only <- function(predicted, fit) {
  predicted$details$nodes_only <- TRUE
  predicted$details$strangers <- learn_strangers(fit, predicted)
  predicted
}

has_nodes_only <- function(fit) {
  isTRUE(fit$details[["nodes_only"]])
}
