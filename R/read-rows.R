# Makes a grid rectangular: drops what stands above the table, and explains rows of unequal length.

# A grid that should hold a graph.
graph_grid <- function(grid, input) {
  grid <- without_size_line(interpreted(grid, input), input)
  grid$header <- input$options$header
  if (input$options$layout != "auto") grid$layout <- input$options$layout
  if (is_ragged(grid)) {
    padded <- padded_triangle(grid, input) %||% padded_lists(grid, input)
    if (!is.null(padded)) {
      return(padded)
    }
  }
  rectangular(without_title(grid, input, \(cells) !is.null(find_ends(cells))), input)
}

# Any other grid. `is_header` recognises a row of names for certain.
plain_grid <- function(grid, input, is_header = \(cells) FALSE) {
  rectangular(without_title(interpreted(grid, input), input, is_header), input)
}

interpreted <- function(grid, input) {
  if (length(grid$widths) == 0L) {
    input$fail("is empty", "Fill it, or move it out of the folder")
  }
  # An accent may be stored with its letter or after it, and both spell the same name.
  grid <- respelt(grid, utf8::utf8_normalize(grid$texts))
  grid$numbers <- numbers_of(grid$texts, input$options$decimal)
  grid
}

respelt <- function(grid, texts) {
  grid$texts <- unique(texts)
  if (length(grid$texts) < length(texts)) grid$cells[] <- match(texts, grid$texts)[grid$cells]
  grid
}

row_cells <- function(grid, row) {
  grid$cells[sum(grid$widths[seq_len(row - 1L)]) + seq_len(grid$widths[[row]])]
}

without_rows <- function(grid, n_rows) {
  if (n_rows > 0L) {
    top <- seq_len(n_rows)
    grid$cells <- grid$cells[-seq_len(sum(grid$widths[top]))]
    grid$widths <- grid$widths[-top]
    grid$lines <- grid$lines[-top]
  }
  grid
}

# Many programs start an edge list with its numbers of nodes and of edges.
without_size_line <- function(grid, input) {
  top <- grid$numbers[row_cells(grid, 1L)]
  n_edges <- length(grid$widths) - 1L
  fits <- all(length(top) %in% 2:3, top[[length(top)]] == n_edges, top[-length(top)] == top[[1L]])
  if (!isTRUE(fits) || n_edges < 3L || isFALSE(input$options$header)) {
    return(grid)
  }
  rest <- without_rows(grid, 1L)
  ids <- unique(rest$cells[sequence(rest$widths) <= 2L])
  in_line <- rest$widths[[1L]] == length(top)
  could_count <- top[[1L]] >= length(ids) && !isTRUE(max(grid$numbers[ids]) > top[[1L]])
  if (!could_count || (in_line && isTRUE(input$options$header))) {
    return(grid)
  }
  is_edge <- in_line && all(top[1:2] %in% grid$numbers[ids]) && top[[1L]] != top[[2L]]
  if (!in_line) {
    input$remark("skipped the line that counts the nodes and edges")
  } else {
    input$doubt(paste0(
      "the first row may count the nodes and edges, and was ", if (is_edge) "kept" else "skipped",
      "; set `header` to TRUE to skip it, or FALSE if it is an edge"
    ))
  }
  if (is_edge) grid else rest
}

without_title <- function(grid, input, is_header) {
  n_rows <- length(grid$widths)
  text_of_row <- \(row) grid$texts[row_cells(grid, row)]
  top <- seq_len(min(n_rows, 10L))
  n_filled <- \(row) sum(row_cells(grid, row) != 1L)
  # A row of data may hold a header's words too.
  heads_table <- function(row) {
    is_header(text_of_row(row)) &&
      (row == 1L || n_filled(row - 1L) < n_filled(row) || !any(recurs(grid, row_cells(grid, row))))
  }
  first <- Position(heads_table, top)
  if (is.na(first) || isFALSE(grid$header)) {
    width <- usual_width(grid$widths)
    first <- if (lacks_corner(grid)) {
      1L
    } else {
      Position(\(row) !is_title(text_of_row(row), width, n_rows - row), top, nomatch = 1L)
    }
  }
  for (row in seq_len(first - 1L)) {
    words <- text_of_row(row)
    tell <- if (sum(recurs(grid, row_cells(grid, row))) > max(1, n_filled(row) / 2)) input$doubt else input$remark
    tell(paste("skipped the title", quoted(strtrim(paste(words[nzchar(words)], collapse = " "), 40L))))
  }
  without_rows(grid, first - 1L)
}

recurs <- function(grid, cells) {
  tabulate(grid$cells, length(grid$texts))[cells] > 1L & cells != 1L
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

first_cells <- function(grid) {
  grid$cells[cumsum(grid$widths) - grid$widths + 1L]
}

# write.table() heads every column but the row names, which are numbers or else in quotes.
lacks_corner <- function(grid, surely = TRUE) {
  widths <- grid$widths
  if (length(widths) < 2L || any(widths[-1L] != widths[[1L]] + 1L)) {
    return(FALSE)
  }
  labels <- first_cells(grid)[-1L]
  numbered <- isFALSE(is.unsorted(grid$numbers[labels])) && is.na(grid$numbers[grid$cells[[1L]]])
  !anyDuplicated(labels) && any(grid$cells[cumsum(widths)[-1L]] != 1L) &&
    any(!surely, grid$starts_quoted, numbered && widths[[1L]] > 1L)
}

rectangular <- function(grid, input) {
  if (lacks_corner(grid, surely = FALSE)) {
    grid$cells <- c(1L, grid$cells)
    grid$header <- grid$header %||% TRUE
  } else if (is_ragged(grid)) {
    grid$cells <- without_padding(grid, input)
  }
  cells <- matrix(grid$cells, length(grid$widths), byrow = TRUE)
  # Spreadsheets leave empty columns at either side.
  filled <- \(column) any(cells[, column] != 1L)
  first <- Position(filled, seq_len(ncol(cells)))
  last <- Position(filled, seq_len(ncol(cells)), right = TRUE)
  square <- nrow(cells) == ncol(cells) && ncol(cells) > 4L && last - first > 3L
  whole <- square || last - first + 1L == ncol(cells)
  grid$cells <- if (whole) cells else cells[, first:last, drop = FALSE]
  grid
}

# Rows may differ only by empty cells at their ends.
without_padding <- function(grid, input) {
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
      if (row == length(widths) && widths[[row]] < usual) {
        "It is the last line, so the file may be truncated: save it again, or mend that line"
      } else {
        "Mend that line, or set `separator`; for an adjacency list set `layout = \"nominations\"`"
      }
    )
  }
  grid$cells[column <= needed]
}

# Each cell goes `shift` columns to the right, and the rest of the `width` is empty.
padded <- function(grid, width, shift = 0L) {
  cells <- matrix(1L, length(grid$widths), width)
  cells[cbind(rep(seq_along(grid$widths), grid$widths), sequence(grid$widths) + shift)] <-
    grid$cells
  grid$cells <- cells
  grid
}

# Half a matrix, each row one cell longer or shorter than the last. NULL if it is not.
padded_triangle <- function(grid, input) {
  step <- unique(diff(grid$widths[-1L]))
  if (length(grid$widths) < 3L || !identical(abs(step), 1L) || !is.null(grid$layout) && grid$layout != "matrix") {
    return(NULL)
  }
  has_header <- grid$widths[[2L]] - grid$widths[[1L]] != step
  body <- without_rows(grid, has_header)
  labels <- first_cells(body)
  labelled <- !any(is_value(grid)[labels]) || (has_header && all(labels %in% row_cells(grid, 1L)))
  column <- sequence(body$widths)
  inner <- body$cells[column > labelled]
  shortest <- min(body$widths) - labelled
  # A clique's adjacency list has this shape too.
  lists_ids <- !anyDuplicated(labels) && all(body$cells %in% labels)
  if (shortest > 1L || !all(is_entry(grid)[inner]) || lists_ids) {
    return(NULL)
  }
  n <- length(labels)
  rim <- if (step > 0L) body$cells[cumsum(body$widths)] else labels
  if (!any(labelled, has_header) && length(unique(rim)) > 1L) {
    input$remark("took the triangle to lack its diagonal")
    n <- n + 1L
  }
  shift <- if (step > 0L) 0L else (column > labelled) * rep(n + labelled - body$widths, body$widths)
  cells <- padded(body, n + labelled, shift)$cells
  if (n > length(labels)) cells <- if (step > 0L) rbind(1L, cells) else rbind(cells, 1L)
  if (has_header) {
    top <- c(1L, row_cells(grid, 1L))
    if (!(length(top) - ncol(cells)) %in% 0:1) {
      return(NULL)
    }
    cells <- rbind(utils::tail(top, ncol(cells)), cells)
  }
  grid[c("cells", "header", "layout")] <- list(unname(cells), has_header, "matrix")
  grid
}

# An adjacency list: each node heads one row, and the others there are its neighbours.
padded_lists <- function(grid, input) {
  labels <- grid$texts[first_cells(grid)]
  is_heading <- startsWith(labels, "#") | (grid$widths == 1L & grepl(" ", labels, fixed = TRUE))
  is_heading <- is_heading & tabulate(grid$cells, length(grid$texts))[first_cells(grid)] == 1L
  n_headings <- match(FALSE, is_heading, 1L) - 1L
  grid <- without_rows(grid, n_headings)
  labels <- first_cells(grid)
  if (all(endsWith(grid$texts[labels], ":"))) {
    grid <- respelt(grid, replace(grid$texts, labels, sub(":$", "", grid$texts[labels])))
    grid$numbers <- numbers_of(grid$texts, input$options$decimal)
  }
  asked <- grid$layout %||% "auto"
  if (asked != "nominations" && !(asked == "auto" && is_adjacency_list(grid))) {
    return(NULL)
  }
  if (as.double(length(labels)) * max(grid$widths) > max_file_bytes / 4) {
    input$fail("has too many rows beside so long a row", "Save it as a list of edges")
  }
  if (n_headings > 0L) input$remark("skipped the title above the table")
  if (asked == "auto" && all(grid$widths %in% 2:3) && !anyNA(grid$numbers[grid$cells])) {
    input$doubt(paste(
      "read as an adjacency list, not as edges of which some have a weight;",
      "set `layout = \"nominations\"`, or give every edge its weight"
    ))
  }
  grid$layout <- "nominations"
  padded(grid, max(grid$widths, 2L))
}

is_adjacency_list <- function(grid) {
  labels <- first_cells(grid)
  top <- row_cells(grid, 1L)
  odd <- which(grid$widths != usual_width(grid$widths))
  # One odd row at the top is a title or header, and at the bottom is what is left of a row.
  explained <- identical(odd, length(labels)) && grid$widths[[odd]] < grid$widths[[1L]] ||
    (identical(odd, 1L) && (length(top) == 1L || !all(top[-1L] %in% grid$cells[-seq_along(top)])))
  if (any(anyDuplicated(labels), explained, length(odd) == 0L, !is.null(find_ends(grid$texts[top])) && !recurs(grid, top[[2L]]))) {
    return(FALSE)
  }
  kept <- is_id(grid)[grid$cells]
  row <- rep(seq_along(labels), grid$widths)
  named <- grid$cells[kept & sequence(grid$widths) > 1L & row > 1L]
  is_number <- !is.na(grid$numbers)
  repeated <- duplicated((row * as.double(length(grid$texts)) + grid$cells)[kept])
  all(
    # In SIF, the second word of a row is a relation.
    any(grid$cells[sequence(grid$widths) == 2L] %in% labels), mean(repeated) < 0.2,
    any(mean(named %in% labels) > 0.8, length(unique(is_number[c(named, labels[-1L])])) == 1L)
  )
}
