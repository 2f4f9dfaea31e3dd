# Decides whether a grid is an adjacency matrix, and reads it if so.

# Whether the first row and the first column hold names; NULL for an edge list.
matrix_shape <- function(grid, input) {
  options <- input$options
  forced <- options$layout == "matrix"
  if (!forced && is_plainly_edges(grid, options)) {
    return(NULL)
  }
  shape <- fitting_shape(grid, options$header)
  if (is.null(shape)) {
    return(refuse_if_matrix(grid, forced, input))
  }
  if (forced || ncol(grid$cells) > 4L || small_table_is_matrix(grid, shape, input)) shape
}

refuse_if_matrix <- function(grid, forced, input) {
  if (forced || looks_like_matrix(grid)) {
    input$fail(
      paste(
        "is not a square matrix: it has", count_of(nrow(grid$cells), "row"), "and",
        count_of(ncol(grid$cells), "column")
      ),
      "Check that it is not truncated; if it lists edges, set `layout = \"edges\"`"
    )
  }
}

is_plainly_edges <- function(grid, options) {
  cells <- grid$cells
  mirrored <- nrow(cells) == ncol(cells) && ncol(cells) > 2L && identical(
    cells[1L, -1L], cells[-1L, 1L]
  )
  options$layout == "edges" || !is.null(options$columns) || !is.null(
    stated_format(grid$comments)$kind
  ) ||
    (!mirrored && !is.null(find_ends(grid$texts[cells[1L, ]])))
}

could_be_names <- function(cells) {
  !anyDuplicated(cells) && all(cells != 1L)
}

has_numbered_margins <- function(cells) {
  nrow(cells) > 3L && could_be_names(cells[1L, -1L]) && identical(cells[1L, -1L], cells[-1L, 1L])
}

is_value <- function(grid) {
  !is.na(grid$numbers) | grid$texts %in% c("", missing_texts, "TRUE", "FALSE", "True", "False")
}

fitting_shape <- function(grid, header) {
  cells <- grid$cells
  shape <- switch(as.character(nrow(cells) - ncol(cells)),
    "0" = rep(if (is.null(header)) has_both_margins(grid) else header, 2L),
    "1" = if (could_be_names(cells[1L, ])) c(TRUE, FALSE),
    "-1" = if (has_row_names_alone(cells)) c(FALSE, TRUE)
  )
  if (!is.null(shape) && all(header == shape[[1L]]) && nrow(cells) > shape[[1L]]) shape
}

# A matrix with both margins that has lost its last row has this shape too.
has_row_names_alone <- function(cells) {
  truncated <- nrow(cells) > 2L && identical(cells[1L, -c(1L, ncol(cells))], cells[-1L, 1L])
  could_be_names(cells[, 1L]) && !truncated
}

has_both_margins <- function(grid) {
  cells <- grid$cells
  margins <- c(cells[1L, -1L], cells[-1L, 1L])
  is.na(grid$numbers[[cells[[1L]]]]) && nrow(cells) > 1L &&
    (!all(
      is_value(grid)[margins]
    ) || (could_be_names(cells[1L, -1L]) && could_be_names(cells[-1L, 1L])))
}

# Wide and numeric, or of nothing but 0 and 1.
looks_like_matrix <- function(grid) {
  cells <- grid$cells
  inner <- cells[seq_len(min(nrow(cells), 50L))[-1L], -1L]
  binary <- length(inner) > 0L && all(grid$numbers[inner] %in% 0:1)
  (ncol(cells) > 4L && all(is_value(grid)[inner])) || (ncol(cells) > 2L && binary)
}

matrix_body <- function(cells, shape) {
  cells[seq_len(nrow(cells)) > shape[[1L]], seq_len(ncol(cells)) > shape[[2L]], drop = FALSE]
}

small_table_is_matrix <- function(grid, shape, input) {
  cells <- grid$cells
  body <- matrix_body(cells, shape)
  numeric <- all(is_value(grid)[body]) && nrow(body) > 1L
  if (all(shape)) {
    signs <- c(cells[[1L]] == 1L, setequal(cells[1L, -1L], cells[-1L, 1L]))
    return(sum(numeric, signs) >= 2L)
  }
  values <- matrix(replace(grid$numbers, 1L, 0)[body], nrow(body))
  is_matrix <- all(diag(values) %in% c(0, NA)) || all(values %in% c(0, 1, NA))
  if (!numeric || (any(shape) && !is_matrix)) {
    return(FALSE)
  }
  input$doubt(paste(
    "a small square table, read as",
    if (is_matrix) "an adjacency matrix;" else "a list of edges;",
    "set `layout` to \"edges\" or \"matrix\""
  ))
  is_matrix
}

source_of_matrix_grid <- function(grid, shape, input) {
  cells <- grid$cells
  if (!any(shape) && is.null(input$options$header) && has_numbered_margins(cells)) {
    input$doubt("took the first row and column as weights; set `header = TRUE` if they are names")
  }
  body <- matrix_body(cells, shape)
  rows <- seq_len(nrow(body)) + shape[[1L]]
  node_names <- matrix_names(list(
    if (shape[[2L]]) grid$texts[cells[rows, 1L]],
    if (shape[[1L]]) grid$texts[cells[1L, seq_len(ncol(body)) + shape[[2L]]]]
  ), input$fail)
  check_node_names(node_names, nrow(body), input$fail)
  if (sum(body == 1L) > sum(diag(body) == 1L)) {
    input$remark("took empty cells as 0; write NA for a pair that was not observed")
  }
  values <- weights_of(grid, body, grid$lines[rows], input, blank = 0)
  as_edge_source(
    new_source("dense", "matrix", nrow(body), values = values, node_names = node_names)
  )
}
