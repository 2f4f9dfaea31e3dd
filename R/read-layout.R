# Decides what a table is. Each reading is weighed against the cells, and the best one is taken.
# A layout has a file read-layout-NAME.R, whose weigh_NAME(table, asked, input) gives a reading, or
# NULL. `asked` says that the layout was named.

# The evidence for a reading. Any table could be a list of edges, so that is the `usual` one, and
# a reading that is within `margin` of the best leaves a doubt.
evidence <- c(weak = 1, less = 1.8, usual = 2, more = 2.2, clear = 3, named = 4, certain = 5)
evidence_margin <- 0.5

# `read()` gives a list of sources. `firm` says that it can't be a table of nodes or of graphs.
new_reading <- function(layout, strength, read, firm = TRUE) {
  list(layout = layout, strength = evidence[[strength]], read = read, firm = firm)
}

layout_words <- c(
  edges = "a list of edges", matrix = "a matrix", nominations = "each row's nominations",
  layers = "links within and between layers", pairs = "a row for each graph"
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
  close <- length(readings) > 1L && best$strength - readings[[2L]]$strength < evidence_margin
  read <- function() {
    if (close) doubt_layout(grid, best$layout, readings[[2L]]$layout, input)
    sources <- best$read()
    if (is.null(names(sources))) names(sources) <- name
    sources
  }
  plausible <- best$strength >= evidence[["clear"]]
  undecided <- if (!best$firm) undecided_table(grid, name, read, plausible, input)
  if (!is.null(grid$whole)) {
    require_regular(best$layout == "edges" && !close && is.null(undecided), input)
  }
  undecided %||% read()
}

# The possible readings, best first.
weigh_readings <- function(grid, input) {
  asked <- asked_layout(grid, input)
  as_matrix <- if (asked %in% c("auto", "matrix")) weigh_matrix(grid, asked == "matrix", input)
  if (isTRUE(as_matrix$strength == evidence[["certain"]])) {
    return(list(as_matrix))
  }
  table <- split_header(grid, input)
  weighers <- list(
    edges = weigh_edges, nominations = weigh_nominations, layers = weigh_layers, pairs = weigh_pairs
  )
  if (asked != "auto") {
    return(list(weighers[[asked]](table, TRUE, input)))
  }
  if (ncol(grid$cells) == 2L && is.null(as_matrix)) {
    return(list(weigh_edges(table, FALSE, input)))
  }
  readings <- lapply(weighers[-1L], \(weigh) weigh(table, FALSE, input))
  readings <- c(list(weigh_edges(table, FALSE, input), as_matrix), readings)
  readings <- readings[lengths(readings) > 0L]
  if (length(readings) > 1L) readings[order(-vapply(readings, `[[`, 0, "strength"))] else readings
}

asked_layout <- function(grid, input) {
  options <- input$options
  if (options$layout != "auto") {
    heed(options, "layout")
    return(options$layout)
  }
  listed <- any(names(options$columns) %in% c("to", "weight"), !is.null(stated_format(grid)$kind))
  grid$layout %||% if (listed) "edges" else if (is.null(input$job$layers)) "auto" else "layers"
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
