# Where a network's nodes go, as a complex number for each.

network_places <- function(fit, drawn, layout, call) {
  if (is.null(layout)) {
    return(lapply(drawn, \(graph) fill_square(disc_layout(graph, fit))))
  }
  is_shared <- is.matrix(layout) || is.data.frame(layout)
  coordinates <- if (is_shared) {
    list(layout)
  } else if (is.function(layout)) {
    lapply(drawn, call_layout, layout, fit, call)
  } else if (is_plain_list(layout)) {
    layouts_by_graph(layout, fit, vapply(drawn, `[[`, 0L, "index"), call)
  } else {
    abort_argument("layout", "a function, a matrix or a list of matrices", layout, call)
  }
  places <- Map(\(own, graph) match_coordinates(own, graph, fit, call), coordinates, drawn)
  # Panels share their axes, and separate layouts need not share their units.
  if (is_shared || length(drawn) == 1L) places else lapply(places, fill_square)
}

call_layout <- function(graph, layout, fit, call) {
  labelled <- add_blocks(graph$given, fit)[[1L]]
  rlang::try_fetch(layout(labelled), error = function(error) {
    cli::cli_abort(
      "{.arg layout} failed on graph {.val {names(graph$given)}}.", parent = error, call = call
    )
  })
}

layouts_by_graph <- function(layouts, fit, wanted, call) {
  n_graphs <- length(fit$sizes)
  at <- if (!is.null(names(layouts))) {
    match(fit$graph_names[wanted], names(layouts))
  } else if (length(layouts) == n_graphs) {
    wanted
  } else if (length(layouts) == length(wanted)) {
    seq_along(wanted)
  }
  if (is.null(at) || anyNA(at)) {
    cli::cli_abort(c(
      if (is.null(at)) "{.arg layout} is a list of {length(layouts)}, without names.",
      if (anyNA(at)) "{.arg layout} lacks graph {.val {fit$graph_names[wanted[is.na(at)]]}}.",
      i = "Name its matrices by graph, or give one for each graph that is fitted ({n_graphs}) or
           drawn ({length(wanted)})."
    ), call = call)
  }
  layouts[at]
}

match_coordinates <- function(coordinates, graph, fit, call) {
  refuse <- function(fault, remedy) {
    cli::cli_abort(c(
      "For graph {.val {names(graph$given)}}, {.arg layout} {fault}.", i = remedy
    ), call = call)
  }
  if (is.data.frame(coordinates)) coordinates <- as.matrix(coordinates)
  if (!is.matrix(coordinates) || !is.numeric(coordinates) || ncol(coordinates) != 2L) {
    refuse("gives no numeric matrix of two columns", "Give x and y, with a row for each node.")
  }
  nodes <- fit$node_names[[graph$index]][graph$nodes - nodes_before(fit)[[graph$index]]]
  if (length(nodes) > 0L && !is.null(rownames(coordinates))) {
    rows <- match(nodes, rownames(coordinates))
    if (anyNA(rows)) {
      refuse(
        cli::format_inline("has no row named {.val {nodes[is.na(rows)][[1L]]}}"),
        "Name a row for every node, or drop the row names to go by position."
      )
    }
    coordinates <- coordinates[rows, , drop = FALSE]
  }
  if (nrow(coordinates) != length(graph$nodes)) {
    refuse(
      cli::format_inline("has {nrow(coordinates)} row{?s} for {length(graph$nodes)} node{?s}"),
      "Give a row for each node, in the graph's order or named by node."
    )
  }
  if (!all(is.finite(coordinates))) {
    refuse("has missing or infinite coordinates", "Give every node a place.")
  }
  complex(real = coordinates[, 1L], imaginary = coordinates[, 2L])
}

# The `middle` of the smallest square around these places, and `half` its side.
bounding_square <- function(at) {
  x <- range(Re(at), if (length(at) == 0L) 0)
  y <- range(Im(at), if (length(at) == 0L) 0)
  side <- max(diff(x), diff(y))
  list(middle = complex(real = mean(x), imaginary = mean(y)), half = if (side > 0) side / 2 else 1)
}

fill_square <- function(at) {
  square <- bounding_square(at)
  (at - square$middle) / square$half
}
