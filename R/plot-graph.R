# Plots of one graph's edges.

most_matrix_cells <- 300L

require_graphs <- function(graphs, call) {
  if (is.null(graphs)) {
    cli::cli_abort(c(
      "This plot needs the edges, which a fit does not keep.",
      i = "Pass the graphs that were fitted as {.arg graphs}."
    ), call = call)
  }
  as_graph_list(graphs, call)
}

graph_position <- function(fit, graph, call) {
  if (!rlang::is_string(graph)) {
    return(check_whole(graph, max = length(fit$sizes), call = call))
  }
  if (!graph %in% fit$graph_names) {
    cli::cli_abort(c(
      "The fit has no graph named {.val {graph}}.",
      i = "Its graphs are {.val {utils::head(fit$graph_names, 5L)}}, and so on."
    ), call = call)
  }
  match(graph, fit$graph_names)
}

# Converts the given graphs that are at `wanted` in the fit (by default the first one given), as
# the fit saw them. `nodes` is the fit's row for each of their nodes.
collect_fitted <- function(fit, graphs, wanted, call) {
  graphs <- require_graphs(graphs, call)
  in_fit <- match_graphs(names(graphs), fit, call)
  kept <- if (is.null(wanted)) 1L else which(in_fit %in% wanted)
  if (length(kept) == 0L) {
    cli::cli_abort(c(
      "Graph {.val {fit$graph_names[wanted]}} is not in {.arg graphs}.",
      i = "Pass all the graphs that were fitted."
    ), call = call)
  }
  collection <- build_collection(graphs[kept],
    weighted = edge_family(fit$model)$weighted, directed = fit$model$directed,
    allow_missing = TRUE, threads = 1L, call = call
  )
  offsets <- cumsum(fit$sizes) - fit$sizes
  nodes <- Map(function(node_names, size, index) {
    offsets[[index]] + match_nodes(node_names, size, fit, index, call)
  }, collection$node_names, collection$sizes, in_fit[kept])
  list(collection = collection, in_fit = in_fit[kept], nodes = unlist(nodes, use.names = FALSE))
}

fitted_graph <- function(fit, graphs, graph, call) {
  wanted <- if (!is.null(graph)) graph_position(fit, graph, call)
  found <- collect_fitted(fit, graphs, wanted, call)
  on.exit(release_collection(found$collection))
  list(
    title = paste("Graph", fit$graph_names[[found$in_fit]]),
    labels = fit$labels[found$nodes],
    edges = collection_edges(found$collection, 1L)
  )
}

plot_adjacency <- function(fit, graph) {
  n <- length(graph$labels)
  side <- ceiling(n / most_matrix_cells)
  ends <- cumsum(tabulate(graph$labels, fit$k)) + 0.5
  spans <- data.frame(block = block_factor(fit, seq_len(fit$k)), start = c(0.5, ends[-fit$k]), ends)
  far <- ceiling(n / side) * side + 0.5
  strip <- 0.5 - n * c(0.035, 0.01)
  borders <- unique(c(0.5, ends))
  cells <- adjacency_cells(graph, fit$model$directed, side)
  graded <- length(unique(cells$weight)) > 1L
  ggplot2::ggplot(cells) +
    ggplot2::annotate("segment",
      x = c(borders, borders * 0 + 0.5), xend = c(borders, borders * 0 + far),
      y = c(borders * 0 + 0.5, borders), yend = c(borders * 0 + far, borders),
      colour = "grey75", linewidth = 0.3
    ) +
    ggplot2::geom_tile(
      ggplot2::aes(.data$column, .data$row, alpha = .data$weight),
      width = side, height = side, fill = "grey10"
    ) +
    ggplot2::geom_rect(
      ggplot2::aes(xmin = .data$start, xmax = .data$ends, fill = .data$block), spans,
      ymin = -strip[[1L]], ymax = -strip[[2L]]
    ) +
    ggplot2::geom_rect(
      ggplot2::aes(ymin = .data$start, ymax = .data$ends, fill = .data$block), spans,
      xmin = strip[[1L]], xmax = strip[[2L]]
    ) +
    block_scale(fit, "fill") +
    ggplot2::scale_alpha_continuous(
      if (side > 1L) "Edges" else "Count",
      range = c(if (graded) 0.35 else 1, 1), guide = if (graded) "legend" else "none"
    ) +
    ggplot2::scale_x_continuous(breaks = NULL, limits = c(strip[[1L]], far)) +
    ggplot2::scale_y_reverse(breaks = NULL, limits = c(far, strip[[1L]])) +
    ggplot2::coord_fixed() +
    ggplot2::labs(
      title = graph$title, x = if (fit$model$directed) "To", y = if (fit$model$directed) "From",
      caption = if (side > 1L) paste("Each cell covers", side, "by", side, "nodes")
    ) +
    plot_theme(grid = FALSE)
}

# The occupied cells of the sorted matrix, each `side` nodes wide.
adjacency_cells <- function(graph, directed, side) {
  n <- length(graph$labels)
  edges <- graph$edges
  degrees <- tabulate(c(edges$from, edges$to), n)
  cell <- (order(order(graph$labels, -degrees)) - 1L) %/% side
  key <- cell[edges$from] * most_matrix_cells + cell[edges$to]
  if (!directed) {
    key <- c(key, cell[edges$to] * most_matrix_cells + cell[edges$from])
  }
  occupied <- sort(unique(key))
  data.frame(
    row = occupied %/% most_matrix_cells * side + (side + 1) / 2,
    column = occupied %% most_matrix_cells * side + (side + 1) / 2,
    weight = as.vector(rowsum(rep_len(as.double(edges$weight), length(key)), key))
  )
}

plot_network <- function(fit, graph) {
  n <- length(graph$labels)
  edges <- graph$edges
  skeleton <- igraph::make_graph(c(rbind(edges$from, edges$to)), n = n, directed = FALSE)
  at <- igraph::layout_with_fr(skeleton, grid = if (n > 2000L) "grid" else "nogrid")
  nodes <- data.frame(x = at[, 1L], y = at[, 2L], block = block_factor(fit, graph$labels))
  arrows <- fit$model$directed && nrow(edges) <= 1000L
  # An arrow stops short, or its node would hide the head.
  tips <- at[edges$to, , drop = FALSE] * (1 - 0.1 * arrows) + at[edges$from, ] * 0.1 * arrows
  lines <- data.frame(
    x = at[edges$from, 1L], y = at[edges$from, 2L], xend = tips[, 1L], yend = tips[, 2L]
  )
  ggplot2::ggplot(nodes, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$xend, yend = .data$yend), lines,
      colour = "grey40", linewidth = 0.25, alpha = min(0.6, max(0.05, 12 / sqrt(nrow(edges)))),
      arrow = if (arrows) ggplot2::arrow(length = ggplot2::unit(4, "pt"))
    ) +
    ggplot2::geom_point(
      ggplot2::aes(colour = .data$block), size = point_size(n), show.legend = TRUE
    ) +
    block_scale(fit, "colour") +
    ggplot2::scale_x_continuous(NULL, breaks = NULL) +
    ggplot2::scale_y_continuous(NULL, breaks = NULL) +
    ggplot2::labs(title = graph$title) +
    plot_theme(grid = FALSE) +
    ggplot2::theme(aspect.ratio = 1)
}
