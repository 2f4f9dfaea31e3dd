# A grid is a table of uninterpreted cells, each a position in `texts`, whose first is "". It is
# ragged (`cells` row after row, with `widths`) until rectangular() makes `cells` a matrix.

text_grid <- function(bytes, input) {
  separator <- input$options$separator
  # Excel's way to name the separator.
  if (length(grepRaw("^sep=.[\r\n]", utils::head(bytes, 6L))) > 0L) {
    separator <- c(separator, rawToChar(bytes[[5L]]))[[1L]]
    bytes <- bytes[-(1:5)]
  }
  if (is.null(separator)) {
    separator <- guess_separator(bytes)
  }
  grid <- split_text(bytes, separator, .Machine$integer.max)
  if (grid$open_quote_line > 0L) {
    input$fail(
      paste("has a quote that opens on line", grid$open_quote_line, "and never closes"),
      "Close it, or save the file again if it is truncated"
    )
  }
  # Tabs and spaces are often mixed by hand.
  if (is.null(input$options$separator) && separator == "\t" &&
    any(grid$widths != grid$widths[1L])) {
    by_blanks <- split_text(bytes, " ", .Machine$integer.max)
    if (all(by_blanks$widths == usual_width(grid$widths))) grid <- by_blanks
  }
  grid
}

usual_width <- function(widths) {
  counts <- tabulate(widths)
  max(which(counts == max(counts)))
}

guess_separator <- function(bytes) {
  start <- if (length(bytes) > 2e5) bytes[seq_len(2e5)] else bytes
  present <- function(candidate) length(grepRaw(candidate, start, fixed = TRUE)) > 0L
  for (candidate in Filter(present, c("\t", ";", "|", ","))) {
    sample <- split_text(bytes, candidate, 30)
    splits <- length(sample$widths) > 0L && usual_width(sample$widths) > 1L &&
      mean(sample$widths > 1L) >= 0.5
    if (splits && !is_false_separator(candidate, sample)) {
      return(candidate)
    }
  }
  " "
}

# Tabs may only pad other separators, and commas may be the decimal marks of blank-separated rows.
is_false_separator <- function(candidate, sample) {
  starts <- sample$texts[sample$cells[cumsum(sample$widths) - sample$widths + 1L]]
  ends <- sample$texts[sample$cells[cumsum(sample$widths)]]
  if (candidate == "\t") {
    return(mean(grepl("[,;]$|^[0-9]+ +[0-9][0-9. ]*$", starts)) > 0.5)
  }
  cut <- sample$widths > 1L
  candidate == "," && all(grepl("^[0-9][0-9 ]*$", ends[cut])) &&
    all(
      grepl("^\\S+ +\\S+ +.*[0-9]$|^[0-9]+ +[0-9]+$", starts[cut]) | grepl("^[0-9]+$", starts[cut])
    ) &&
    any(grepl(" ", starts[cut], fixed = TRUE))
}

row_of <- function(grid, row) {
  grid$texts[grid$cells[sum(grid$widths[seq_len(row - 1L)]) + seq_len(grid$widths[[row]])]]
}

# `is_header` recognises a row of names for certain.
without_title <- function(grid, input, is_header = \(cells) !is.null(find_ends(cells))) {
  n_rows <- length(grid$widths)
  if (n_rows == 0L) {
    input$fail("is empty", "Fill it, or move it out of the folder")
  }
  top <- lapply(seq_len(min(n_rows, 10L)), row_of, grid = grid)
  first <- Position(is_header, top)
  if (is.na(first) || isFALSE(input$options$header)) {
    width <- usual_width(grid$widths)
    first <- Position(
      \(row) !is_title(top[[row]], width, n_rows - row), seq_along(top), nomatch = 1L
    )
  }
  if (first > 1L) {
    input$remark("skipped the title above the table")
    title <- seq_len(first - 1L)
    grid$cells <- grid$cells[-seq_len(sum(grid$widths[title]))]
    grid$widths <- grid$widths[-title]
    grid$lines <- grid$lines[-title]
  }
  grid
}

is_title <- function(cells, width, rows_below) {
  filled <- sum(nzchar(cells))
  heads_matrix <- rows_below == width - 1L && filled == rows_below
  if (width == 1L || heads_matrix) {
    return(FALSE)
  }
  words <- any(nzchar(cells) & is.na(numbers_of(cells, NULL)))
  if (filled == 1L) {
    return(nzchar(cells[[1L]]) && (words || length(cells) == 1L))
  }
  words && !length(cells) %in% c(width, if (width > 3L) width - 1L)
}

rectangular <- function(grid, input) {
  grid <- composed(grid)
  widths <- grid$widths
  width <- max(widths)
  cells <- grid$cells
  if (any(widths != width)) {
    # write.table() leaves out the corner.
    if (widths[[1L]] == width - 1L && all(widths[-1L] == width) && !ends_blank(grid)) {
      cells <- c(1L, cells)
    } else {
      cells <- padded_cells(grid, input)
    }
  }
  cells <- matrix(cells, length(widths), byrow = TRUE)
  # Spreadsheets leave empty columns at either side.
  blank <- \(column) all(cells[, column] == 1L)
  first <- Position(Negate(blank), seq_len(ncol(cells)))
  last <- Position(Negate(blank), seq_len(ncol(cells)), right = TRUE)
  square <- nrow(cells) == ncol(cells) && ncol(cells) > 4L && last - first > 3L
  grid$cells <- if (square || last - first + 1L == ncol(cells)) {
    cells
  } else {
    cells[, first:last, drop = FALSE]
  }
  grid$numbers <- numbers_of(grid$texts, input$options$decimal)
  grid
}

# An accent may be stored with its letter or after it, and both spell the same name.
composed <- function(grid) {
  texts <- utf8::utf8_normalize(grid$texts)
  if (anyDuplicated(texts)) {
    grid$cells <- match(texts, unique(texts))[grid$cells]
  }
  grid$texts <- unique(texts)
  grid
}

ends_blank <- function(grid) {
  all(grid$cells[cumsum(grid$widths)[-1L]] == 1L)
}

# Rows may differ only by empty cells at their ends.
padded_cells <- function(grid, input) {
  widths <- grid$widths
  column <- sequence(widths)
  needed <- max(column[grid$cells != 1L])
  if (any(widths < needed)) {
    usual <- if (length(widths) == 2L) widths[[1L]] else usual_width(widths)
    row <- which(widths != usual)[[1L]]
    input$fail(
      paste0(
        "has ", count_of(widths[[row]], "cell"), " on line ", grid$lines[[row]],
        ", where other lines have ", usual
      ),
      "Mend that line or set `separator`; if the file is truncated, save it again"
    )
  }
  grid$cells[column <= needed]
}
