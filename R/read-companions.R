# Tables that describe graphs or their nodes, and how they are told from graphs.

add_tables <- function(graphs, files, reader) {
  nodes <- load_node_table(files$nodes, graphs, reader)
  graphs <- add_nodes(graphs, nodes, files$whole && (length(files$jobs) <= 1L || length(graphs) == 1L), reader)
  if (files$whole) report_unused_nodes(nodes, graphs)
  if (is.null(files$graphs)) {
    return(graphs)
  }
  input <- table_input(files$graphs, "graphs", reader)
  add_graph_table(graphs, companion_grid(files$graphs, input), files$whole, input)
}

table_input <- function(table, argument, reader) {
  if (is.character(table)) new_input(reader, basename(table)) else new_input(reader, argument, "The table")
}

# For each graph, its row in the column that names most of them: as they are, or by their files.
graph_rows <- function(grid, graph_names) {
  header <- grid$texts[grid$cells[1L, ]]
  named <- find_column(graph_column_names, header)
  columns <- stats::na.omit(unique(c(named, which(nzchar(header)), seq_along(header))))
  rows <- lapply(columns, function(at) {
    keys <- grid$texts[grid$cells[-1L, at]]
    own <- match(graph_names, keys)
    loosely <- match(graph_key(tolower(graph_names)), graph_key(describe_files(keys)$key))
    ifelse(is.na(own) & !loosely %in% own, loosely, own)
  })
  best <- which.max(vapply(rows, \(own) sum(!is.na(own)), 0L))
  list(at = columns[[best]], rows = rows[[best]])
}

add_graph_table <- function(graphs, grid, whole, input) {
  key <- graph_rows(grid, names(graphs))
  keys <- grid$texts[grid$cells[-1L, key$at]]
  if (whole && all(is.na(key$rows))) {
    input$doubt(paste(
      "names none of the graphs, so it was not used; give it a column `graph` with",
      enumerate(quoted(names(graphs)), 3L)
    ))
    return(graphs)
  }
  if (anyDuplicated(keys)) {
    input$fail(
      paste("has more than one row for graph", quoted(keys[[anyDuplicated(keys)]])),
      "Keep one row for each graph"
    )
  }
  if (anyNA(key$rows)) {
    input$remark(paste("has no row for", enumerate(quoted(names(graphs)[is.na(key$rows)]))))
  }
  unused <- keys[!seq_along(keys) %in% key$rows]
  if (whole && length(unused) > 0L) {
    input$remark(paste("skipped the rows of", enumerate(quoted(unused)), "as no file has that graph"))
  }
  grid$header <- TRUE
  table <- split_header(grid, input)
  others <- setdiff(which(nzchar(table$names)), key$at)
  columns <- stats::setNames(lapply(others, column_values, table = table), make.unique(table$names[others]))
  if (length(others) > 0L) input$took(paste("graph attributes", enumerate(quoted(names(columns)))))
  with_graph_attributes(graphs, columns, key$rows)
}

with_graph_attributes <- function(graphs, columns, rows) {
  columns <- lapply(Filter(is.atomic, columns), as_attribute)
  Map(function(source, row) {
    source$graph_attributes[names(columns)] <- lapply(columns, `[`, row)
    source
  }, graphs, rows)
}

# A table with a row for each id may describe nodes or graphs. That shows once the rest is read.
# NULL if it is not such a table.
undecided_table <- function(grid, name, read, plausible, input) {
  header <- grid$texts[grid$cells[1L, ]]
  keyed <- c(find_column(id_names, header), find_column(graph_column_names, header))
  key <- if (is.na(keyed[[1L]])) c(stats::na.omit(keyed), which(nzchar(header)))[1L] else keyed
  key <- stats::na.omit(key)
  is_number <- \(at) !anyNA(grid$numbers[grid$cells[, at]])
  fits <- length(key) > 0L && nrow(grid$cells) > 2L && is.null(input$options$bipartite) &&
    !anyDuplicated(grid$cells[, key]) &&
    (!isFALSE(grid$header %||% guess_header(grid, input)) || is_number(1L) != is_number(2L))
  if (fits) {
    table <- list(
      grid = grid, read = read, plausible = plausible, keyed = !all(is.na(keyed)), input = input
    )
    stats::setNames(list(structure(table, class = "jointsbm_undecided")), name)
  }
}

is_undecided <- function(x) {
  inherits(x, "jointsbm_undecided")
}

# Joins each undecided table to the graphs that it describes, or else reads it as a graph.
settle_tables <- function(entries, reader) {
  waiting <- vapply(entries, is_undecided, NA)
  if (!any(waiting)) {
    return(entries)
  }
  labels <- complete_names(entries)
  graphs <- checked(stats::setNames(entries, labels)[!waiting], reader$call)
  pieces <- vector("list", length(entries))
  for (at in which(waiting)) {
    table <- entries[[at]]
    joined <- if (length(graphs) > 0L) joined_table(table, labels[[at]], graphs)
    if (is.null(joined)) pieces[at] <- list(as_own_graph(table, length(graphs) > 0L))
    graphs <- joined %||% graphs
  }
  names(graphs) <- rlang::names2(entries)[!waiting]
  pieces[!waiting] <- lapply(seq_along(graphs), \(g) graphs[g])
  as.list(do.call(c, pieces))
}

as_own_graph <- function(table, among_graphs) {
  if (isTRUE(table$optional)) {
    table$input$remark("skipped, as it has a row for each id and matches no graph")
    return(list())
  }
  if (!table$plausible && (table$keyed || among_graphs)) {
    table$input$doubt(paste(
      "read as a graph, though it has a row for each id, like a table of nodes;",
      "give it as `nodes`, or set `layout`"
    ))
  }
  table$read()
}

# NULL if the table describes none of the graphs.
joined_table <- function(table, name, graphs) {
  input <- table$input
  if (table$plausible && !table$keyed) {
    return(NULL)
  }
  key <- graph_rows(table$grid, names(graphs))
  once <- !anyDuplicated(table$grid$cells[, key$at])
  if (once && mean(!is.na(key$rows)) > 0.5 && mean(seq_len(nrow(table$grid$cells) - 1L) %in% key$rows) >= 0.5) {
    input$remark("taken as a table of the graphs")
    return(add_graph_table(graphs, table$grid, TRUE, input))
  }
  nodes <- tryCatch(node_table_of_grid(table$grid, graphs, input), jointsbm_input_error = \(e) NULL)
  own <- described_graphs(nodes, table$keyed, name, graphs)
  if (!any(own)) {
    return(NULL)
  }
  tell <- if (table$keyed && !table$plausible) input$remark else input$doubt
  tell(paste0(
    "taken as the nodes of ", enumerate(quoted(names(graphs)[own])), "; set `layout` if it is a graph"
  ))
  joined <- add_nodes(graphs[own], nodes, sum(own) == 1L && is.null(nodes$rows), input$options)
  report_unused_nodes(nodes, joined)
  replace(graphs, own, joined)
}

# Those whose ids are mostly in the table. If ids recur between graphs, their names decide.
described_graphs <- function(nodes, keyed, name, graphs) {
  own <- !is.null(nodes) & vapply(graphs, function(source) {
    if (is.null(source$node_names)) {
      keyed && source$n_nodes == length(nodes$ids)
    } else {
      mean(source$node_names %in% nodes$ids) > 0.5
    }
  }, NA)
  words <- strsplit(tolower(c(name, names(graphs))), "[^[:alnum:]]+")
  shared <- vapply(words[-1L], \(own) sum(own %in% words[[1L]]), 0L)
  own & (!is.null(nodes$rows) | shared == max(shared[own], 0L))
}
