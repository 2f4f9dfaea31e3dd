# Tables that describe graphs or their nodes.

add_tables <- function(graphs, files, reader) {
  nodes <- load_node_table(files$nodes, graphs, reader)
  alone <- files$whole && min(length(files$jobs), length(graphs)) <= 1L
  graphs <- add_nodes(graphs, nodes, alone, reader)
  if (files$whole) report_unused_nodes(nodes, graphs)
  if (is.null(files$graphs)) {
    return(graphs)
  }
  input <- table_input(files$graphs, "graphs", reader)
  add_graph_table(graphs, companion_grid(files$graphs, input), files$whole, input)
}

table_input <- function(table, argument, reader) {
  if (is.character(table)) {
    new_input(reader, basename(table))
  } else {
    new_input(reader, argument, "The table")
  }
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
    input$remark(
      paste("skipped the rows of", enumerate(quoted(unused)), "as no file has that graph")
    )
  }
  grid$header <- TRUE
  table <- split_header(grid, input)
  others <- setdiff(which(nzchar(table$names)), key$at)
  columns <- lapply(others, column_values, table = table)
  names(columns) <- make.unique(table$names[others])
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
