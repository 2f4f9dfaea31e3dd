# Decides what a table is. Each reading is weighed against the cells, and the best one is taken.

# The evidence for a reading. Any table could be a list of edges, so that is the `usual` one, and
# a reading that is within `margin` of the best leaves a doubt.
evidence <- c(weak = 1, less = 1.8, usual = 2, more = 2.2, clear = 3, named = 4, certain = 5)
evidence_margin <- 0.5

# `read()` gives a list of sources. `firm` says that it can't be a table of nodes or of graphs.
new_reading <- function(layout, strength, read, firm = TRUE) {
  list(layout = layout, strength = evidence[[strength]], read = read, firm = firm)
}

layout_words <- c(
  edges = "a list of edges", matrix = "a matrix", nominations = "each row's nominations"
)

# A list of sources, or of one undecided table, with `name` for a graph that has none.
sources_of_grid <- function(grid, name, input) {
  if (ncol(grid$cells) < 2L) {
    input$fail(
      "has only one column", "An edge needs two ends: set `separator`, or leave the table out"
    )
  }
  readings <- weigh_readings(grid, input)
  best <- readings[[1L]]
  read <- function() {
    if (length(readings) > 1L && best$strength - readings[[2L]]$strength < evidence_margin) {
      doubt_layout(grid, best$layout, readings[[2L]]$layout, input)
    }
    sources <- best$read()
    if (is.null(names(sources))) names(sources) <- name
    sources
  }
  plausible <- best$strength >= evidence[["clear"]]
  undecided <- if (!best$firm) undecided_table(grid, name, read, plausible, input)
  undecided %||% read()
}

# The possible readings, best first.
weigh_readings <- function(grid, input) {
  options <- input$options
  asked <- if (options$layout != "auto") options$layout else grid$layout
  if (is.null(asked) && (any(names(options$columns) %in% c("to", "weight")) || !is.null(stated_format(grid)$kind))) {
    asked <- "edges"
  }
  if (identical(asked, "matrix")) {
    return(list(weigh_matrix(grid, TRUE, input)))
  }
  as_matrix <- if (is.null(asked)) weigh_matrix(grid, FALSE, input)
  if (isTRUE(as_matrix$strength == evidence[["certain"]])) {
    return(list(as_matrix))
  }
  table <- split_header(grid, input)
  readings <- list(
    if (!identical(asked, "nominations")) weigh_edges(table, !is.null(asked), input),
    as_matrix,
    if (!identical(asked, "edges")) weigh_nominations(table, !is.null(asked), input)
  )
  readings <- readings[lengths(readings) > 0L]
  if (length(readings) > 1L) readings[order(-vapply(readings, `[[`, 0, "strength"))] else readings
}

doubt_layout <- function(grid, taken, other, input) {
  small_square <- ncol(grid$cells) <= 4L && nrow(grid$cells) == ncol(grid$cells) + 1L
  if (!is.null(grid$frame) && small_square && "matrix" %in% c(taken, other)) {
    input$fail(
      "is a small square table, which could be an adjacency matrix or a list of edges",
      "Convert it with as.matrix(), call its columns `from` and `to`, or set `layout`"
    )
  }
  input$doubt(paste0(
    "read as ", layout_words[[taken]], ", but it could be ", layout_words[[other]],
    "; set `layout` to \"", taken, "\" or \"", other, "\""
  ))
}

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

doubt_header <- function(table, input) {
  if (table$unsure) input$doubt("took the first row as data; set `header` to TRUE or FALSE")
}

# NA if the cells don't tell.
guess_header <- function(grid, input) {
  top <- grid$cells[1L, ]
  words <- grid$texts[top]
  columns <- unlist(input$options$columns)
  ends <- find_ends(words)
  if (length(ends) > 0L && endsWith(words[[ends[[2L]]]], "2") && any(recurs(grid, top[ends]))) {
    input$doubt("took the first row as a header, though it names nodes; set `header` to TRUE or FALSE")
  }
  if (length(ends) > 0L || any(words %in% columns[grepl("\\D", columns) & !is.na(columns)])) {
    return(TRUE)
  }
  if (!is.null(stated_format(grid)$kind)) {
    return(FALSE)
  }
  below <- grid$cells[-1L, , drop = FALSE]
  share_below <- \(is) colMeans(matrix(is[below], nrow(below), length(top)))
  over_numbers <- share_below(is_value(grid)) %in% 1 & share_below(!is.na(grid$numbers)) > 0 &
    !is_value(grid)[top]
  found_below <- tabulate(below, length(grid$texts))[top] > 0L & top != 1L
  over_numbers <- over_numbers & !found_below
  if (any(!is.na(grid$numbers[top]))) {
    over_words <- share_below(is.na(grid$numbers)) %in% 1
    return(sum(over_numbers) > 1L || is_numbered_header(grid, over_words, found_below, input))
  }
  over_alike <- apply(utils::head(below, 100L), 2L, function(cells) {
    length(cells) > 2L && (all(cells == cells[[1L]], cells != 1L) || all(grepl(date_pattern, grid$texts[cells])))
  })
  heads <- c(
    top[[1L]] == 1L, over_numbers, over_alike & !any(found_below) & !grepl(date_pattern, words),
    bare_names(words) %in% c(weight_names, graph_column_names, id_names) & !found_below
  )
  if (any(heads) || any(found_below)) {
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
  length(paired) > 0L && !any(name_stems(ids) %in% paired)
}
