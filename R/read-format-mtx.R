# Matrix Market files. Matrix::readMM() trusts their sizes, and names no line in its errors.

read_matrix_market <- function(bytes, input) {
  grid <- indexed_grid(bytes, " ", input)
  banner <- tolower(strsplit(c(grid$comments, "")[[1L]], "\\s+", perl = TRUE)[[1L]])
  forms <- "^matrix coordinate (pattern|integer|real) (general|symmetric)$"
  if (!grepl(forms, paste(banner[2:5], collapse = " "))) {
    input$fail(
      "does not start as a Matrix Market file of a general or symmetric matrix in coordinate form",
      "Save it with Matrix::writeMM()"
    )
  }
  size <- grid$numbers[cell_in(grid, 1L, 1:3)]
  if (!is_whole(size) || grid$widths[[1L]] != 3L) {
    input$fail("does not state its rows, columns and entries", "Save it with Matrix::writeMM()")
  }
  symmetric <- banner[[5L]] == "symmetric"
  two_mode <- input$options$bipartite %||% (size[[1L]] != size[[2L]])
  n_nodes <- size[[1L]] + two_mode * size[[2L]]
  check_size(n_nodes, input$fail)
  if (symmetric || !two_mode) check_square(size, input$fail)
  rows <- seq_along(grid$widths)[-1L]
  check_count(length(rows), size[[3L]], "entries", input)
  width <- 2L + (banner[[4L]] != "pattern")
  check_widths(grid, rows, width, width, input)
  from <- nodes_in(grid, rows, 1L, size[[1L]], input)
  to <- nodes_in(grid, rows, 2L, size[[2L]], input)
  # With two modes, the half that a symmetric file leaves out holds other edges.
  again <- which(two_mode & symmetric & from != to)
  rows <- c(rows, rows[again])
  if (two_mode) input$took("a two-mode matrix")
  named_after(list(source_of_edges(
    c(from, to[again], c(to, from[again]) + two_mode * size[[1L]]), n_nodes,
    if (two_mode || symmetric) "undirected" else "matrix", input,
    weights = if (width == 3L) weights_of(grid, cell_in(grid, rows, 3L), grid$lines[rows], input),
    n_rows = if (two_mode) size[[1L]]
  )), input)
}
