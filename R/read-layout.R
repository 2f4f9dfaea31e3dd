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
  if (any(names(options$columns) %in% c("to", "weight"), length(stated_format(grid)$kind) > 0L)) {
    asked <- asked %||% "edges"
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
