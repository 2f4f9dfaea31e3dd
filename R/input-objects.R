# Opens the objects that are not yet one graph each: tables, arrays, paths and odd matrices.

# A named list with one entry for each graph.
read_objects <- function(graphs, reader) {
  graphs <- settle_tables(open_objects(graphs, reader), reader)
  if (length(graphs) == 0L) {
    cli::cli_abort(c(
      "There are no graphs: the list or table is empty.",
      i = "Give at least one graph; see help(\"jointsbm-input\")."
    ), call = reader$call)
  }
  names(graphs) <- complete_names(graphs)
  check_graph_names(names(graphs), reader$call)
  graphs
}

open_objects <- function(graphs, reader) {
  graphs <- if (is_plain_list(graphs)) unclass(graphs) else list(graphs)
  closed <- which(vapply(graphs, needs_opening, NA, isTRUE(reader$bipartite)))
  if (length(closed) == 0L) {
    return(graphs)
  }
  labels <- complete_names(graphs)
  pieces <- lapply(seq_along(graphs), \(at) graphs[at])
  pieces[closed] <- lapply(closed, function(at) {
    given <- rlang::names2(graphs[at])
    found <- open_object(graphs[[at]], given, new_input(reader, labels[[at]], "Graph"))
    if (length(found) == 1L && nzchar(given)) names(found) <- given
    found
  })
  do.call(c, pieces)
}

needs_opening <- function(x, two_mode) {
  if (is_sparse(x)) {
    dims <- attr(x, "Dim")
    oblong <- any(two_mode, isTRUE(dims[1L] != dims[2L]))
    return(length(attr(x, "Dimnames")) == 2L && (oblong || !has_plain_margins(attr(x, "Dimnames"))))
  }
  if (is.matrix(x)) {
    return(any(two_mode, nrow(x) != ncol(x), is.character(x), !has_plain_margins(dimnames(x))))
  }
  any(is.data.frame(x), is.character(x), is.array(x) && length(dim(x)) == 3L)
}

open_object <- function(x, name, input) {
  if (is.data.frame(x)) {
    return(open_frame(x, name, input))
  }
  if (is_paths(x)) {
    if (!all(file.exists(x))) {
      input$fail(
        paste("is", quoted(x[!file.exists(x)][[1L]]), "but that path does not exist"),
        adjacency_list_remedy
      )
    }
    return(read_files(plan_files(x, NULL, input$options$call), input$options))
  }
  if (is_sparse(x)) {
    return(list(source_of_labelled(as_compressed(x, input$fail), input)))
  }
  if (is.matrix(x)) open_matrix(x, name, input) else open_stack(x, input)
}

open_frame <- function(frame, name, input) {
  is_graph <- \(x) inherits(x, c("igraph", "network", "data.frame")) || length(dim(x)) == 2L
  at <- Position(\(column) is_plain_list(column) && all(vapply(column, is_graph, NA)), frame)
  if (is.na(at) || nrow(frame) == 0L) {
    return(sources_of_grid(grid_of_frame(frame, input), name, input))
  }
  columns <- as.list(frame)[-at]
  key <- find_column(c(graph_column_names, id_names), names(columns))
  graphs <- unclass(frame[[at]])
  if (!is.na(key) && !anyDuplicated(columns[[key]])) {
    names(graphs) <- as_ids(columns[[key]], input$fail)
    columns <- columns[-key]
  }
  graphs <- checked(read_objects(graphs, input$options), input$options$call)
  if (length(graphs) != nrow(frame)) {
    input$fail("has a row whose list column is not one graph", "Pass the list column by itself")
  }
  input$remark(paste("took the graphs from the list column", quoted(names(frame)[[at]])))
  with_graph_attributes(graphs, columns, seq_along(graphs))
}

lists_edges <- function(x) {
  if (is.character(x)) {
    return(nrow(x) != ncol(x) || length(unique(c(x))) > nrow(x))
  }
  has_ends <- !is.null(find_ends(colnames(x))) || (ncol(x) == 2L && !all(x %in% c(0, 1, NA)))
  all(is.numeric(x), is.null(rownames(x)), nrow(x) != ncol(x), has_ends)
}

open_matrix <- function(x, name, input) {
  # Two unnamed columns of numbers could be the ends of edges or the second mode itself.
  listed <- lists_edges(x)
  unsure <- all(listed, isTRUE(input$options$bipartite), is.numeric(x), is.null(colnames(x)))
  if (any(input$options$layout == "edges", listed & !unsure)) {
    frame <- as.data.frame(x)
    if (ncol(x) == 2L && is.null(colnames(x))) names(frame) <- c("from", "to")
    return(sources_of_grid(grid_of_frame(frame, input), name, input))
  }
  if (unsure) {
    input$remark("took two columns as two nodes; if they are ends of edges, name them from and to")
  }
  list(if (is.numeric(x) || is.logical(x)) source_of_labelled(x, input) else x)
}

open_stack <- function(x, input) {
  if (length(dim(x)) != 3L) {
    return(list(x))
  }
  if (has_graphs_first(x, input)) {
    input$remark("took the first dimension as the graphs, as in sna")
    x <- aperm(x, c(2L, 3L, 1L))
  }
  slices <- lapply(seq_len(dim(x)[[3L]]), \(g) array(x[, , g], dim(x)[1:2], dimnames(x)[1:2]))
  if (is.table(x)) slices <- lapply(slices, as.table)
  open_objects(stats::setNames(slices, dimnames(x)[[3L]]), input$options)
}

# In a cube, the nodes' dimensions are those with the same names, no loops, or symmetry.
has_graphs_first <- function(x, input) {
  dims <- dim(x)
  names <- dimnames(x) %||% vector("list", 3L)
  same_names <- \(at) !is.null(names[[at]]) && identical(names[[at]], names[[2L]])
  if (dims[[2L]] != dims[[3L]] || dims[[1L]] != dims[[2L]]) {
    return(dims[[2L]] == dims[[3L]] && identical(names[[2L]], names[[3L]]))
  }
  node <- rep(seq_len(dims[[1L]]), dims[[1L]])
  graph <- rep(seq_len(dims[[1L]]), each = dims[[1L]])
  signs <- function(at, loops, mirror) {
    symmetric <- identical(c(x), c(aperm(x, mirror)))
    4 * same_names(at) + 2 * all(x[loops] %in% c(0, NA)) + symmetric
  }
  first <- signs(3L, cbind(graph, node, node), c(1L, 3L, 2L))
  last <- signs(1L, cbind(node, node, graph), c(2L, 1L, 3L))
  if (first == last && !identical(c(x), c(aperm(x, c(2L, 3L, 1L))))) {
    input$doubt("took the last dimension as the graphs; give a list of matrices to be sure")
  }
  first > last
}
