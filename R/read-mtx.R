# Matrix Market files, which Matrix parses once their sizes are checked.

read_matrix_market <- function(bytes, input) {
  lines <- lines_of(bytes)
  fields_of <- \(line) strsplit(c(line, "")[[1L]], "\\s+", perl = TRUE)[[1L]]
  banner <- tolower(fields_of(lines))
  forms <- "^matrix coordinate (pattern|integer|real) (general|symmetric)$"
  if (!grepl(forms, paste(banner[2:5], collapse = " "))) {
    input$fail(
      "does not start as a Matrix Market file of a general or symmetric matrix in coordinate form",
      "Save it with Matrix::writeMM()"
    )
  }
  lines <- lines[!startsWith(lines, "%")]
  size <- numbers_of(fields_of(lines), ".")
  if (length(size) != 3L || !is_whole(size)) {
    input$fail("does not state its rows, columns and entries", "Save it with Matrix::writeMM()")
  }
  two_mode <- input$options$bipartite %||% (size[[1L]] != size[[2L]])
  check_size(size[[1L]] + two_mode * size[[2L]], input$fail)
  if (!two_mode) check_square(size, input$fail)
  check_count(length(lines) - 1L, size[[3L]], "entries", input)
  widths <- lengths(strsplit(lines[-1L], "\\s+", perl = TRUE))
  odd <- which(widths != 2L + (banner[[4L]] != "pattern"))[1L]
  if (!is.na(odd)) {
    fail_line(names(widths)[[odd]], "too few or too many numbers", odd == length(widths), input)
  }
  lines <- c(paste(c("%%MatrixMarket", banner[2:5]), collapse = " "), lines)
  text <- paste0(lines, "\n", collapse = "")
  entries <- attributes(parse_as("Matrix Market", charToRaw(text), Matrix::readMM, input))
  values <- if (!is.null(entries[["x"]])) as.double(entries[["x"]])
  source <- new_source(
    "edges", if (two_mode || banner[[5L]] == "symmetric") "undirected" else "matrix",
    size[[1L]] + two_mode * size[[2L]],
    c(entries[["i"]], entries[["j"]] + two_mode * size[[1L]]) + 1L,
    values = values
  )
  if (two_mode) {
    input$took("a two-mode matrix")
    source$node_attributes <- list(type = rep(c(FALSE, TRUE), size[1:2]))
  }
  list(source)
}
