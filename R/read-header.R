# Whether a grid's first row holds names.

# A table is a grid without its header, which is in `names`. `unsure` says that it may have one.
split_header <- function(grid, input) {
  has_header <- grid$header %||% guess_header(grid, input)
  grid$unsure <- is.na(has_header)
  grid$header <- isTRUE(has_header)
  grid$names <- if (grid$header) grid$texts[grid$cells[1L, ]] else character(ncol(grid$cells))
  if (grid$header) {
    grid$cells <- grid$cells[-1L, , drop = FALSE]
    grid$lines <- grid$lines[-1L]
  }
  grid
}

table_rows <- function(table, rows) {
  table$cells <- table$cells[rows, , drop = FALSE]
  table$lines <- table$lines[rows]
  if (!is.null(table$frame)) table$frame <- lapply(table$frame, `[`, rows)
  table
}

doubt_header <- function(table, input) {
  if (table$unsure) input$doubt("took the first row as data; set `header` to TRUE or FALSE")
}

# NA if the cells don't tell.
guess_header <- function(grid, input) {
  top <- grid$cells[1L, ]
  words <- grid$texts[top]
  ends <- find_ends(words)
  if (isTRUE(endsWith(words[ends[2L]], "2")) && any(recurs(grid, top[ends]))) {
    input$doubt("took the first row as a header, not as nodes; set `header` to TRUE or FALSE")
  }
  named <- \() grep("\\D", unlist(input$options$columns), value = TRUE)
  if (length(ends) > 0L || any(words %in% named())) {
    return(TRUE)
  }
  if (is.null(stated_format(grid)$kind)) header_by_cells(grid, input) else FALSE
}

# A header differs from what stands below it, and is not found there.
header_by_cells <- function(grid, input) {
  top <- grid$cells[1L, ]
  words <- grid$texts[top]
  below <- grid$cells[-1L, , drop = FALSE]
  share_below <- \(is) colMeans(matrix(is[below], nrow(below), length(top)))
  found_below <- tabulate(below, length(grid$texts))[top] > 0L & top != 1L
  is_number <- !is.na(grid$numbers)
  over_numbers <- share_below(is_value(grid)) %in% 1 & share_below(is_number) > 0 &
    !is_value(grid)[top] & !found_below
  if (any(is_number[top])) {
    over_words <- share_below(is_number) %in% 0
    return(sum(over_numbers) > 1L || is_numbered_header(grid, over_words, found_below, input))
  }
  over_alike <- vapply(seq_along(top), function(at) {
    texts <- grid$texts[utils::head(below[, at], 100L)]
    all(length(texts) > 2L, nzchar(texts), texts == texts[1L] | grepl(date_pattern, texts))
  }, NA)
  heads <- c(
    top[[1L]] == 1L, over_numbers, over_alike & !any(found_below) & !grepl(date_pattern, words),
    bare_names(words) %in% c(weight_names, graph_column_names, id_names) & !found_below
  )
  if (any(heads, found_below)) {
    return(any(heads))
  }
  if (has_paired_names(words, grid$texts[unique(c(below))])) TRUE else NA
}

# pandas heads unnamed columns 0, 1, 2, which could also be an edge.
is_numbered_header <- function(grid, over_words, found_below, input) {
  top <- grid$cells[1L, ]
  numbered <- grid$texts[top[top != 1L]]
  if (!identical(numbered, as.character(seq_along(numbered) - 1L))) {
    return(FALSE)
  }
  if (top[[1L]] == 1L || any(over_words[1:2])) {
    return(TRUE)
  }
  if (!identical(grid$separator %||% ",", ",") || nrow(grid$cells) < 3L) {
    return(FALSE)
  }
  again <- sum(grid$cells[, 1L] == top[[1L]] & grid$cells[, 2L] == top[[2L]]) > 1L
  # Only a sorted list is likely to start with this edge.
  unsorted <- all(apply(grid$cells[, 1:2], 2L, \(cells) is.unsorted(grid$numbers[cells])))
  if (any(again, unsorted, length(top) > 2L, !found_below[[1L]], na.rm = TRUE)) {
    return(NA)
  }
  input$remark("took the first row, 0 and 1, as an edge; set `header = TRUE` if pandas wrote it")
  FALSE
}

# Names such as author1 and author2, unless the ids look like that too.
has_paired_names <- function(words, ids) {
  stems <- name_stems(words)
  paired <- stems[duplicated(stems)]
  length(paired) > 0L &&
    !any(name_stems(ids) %in% paired, "*" %in% paired & nchar(ids) == 1L & !grepl("\\d", ids))
}
