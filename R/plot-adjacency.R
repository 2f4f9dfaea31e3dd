# Adjacency matrices, sorted by block, community and degree.

most_matrix_cells <- 300L

plot_adjacency <- function(fit, drawn, scale, call) {
  sizes <- vapply(drawn, \(graph) length(graph$labels), 0L)
  side <- max(1, ceiling(max(sizes) / most_matrix_cells))
  # Each panel has its own stretch of the axes, so that it can have its own nodes' names on them.
  offsets <- (seq_along(drawn) - 1L) * 3 * max(sizes, 1L)
  matrices <- Map(sorted_matrix, drawn, offsets, MoreArgs = list(fit = fit, side = side))
  parts <- lapply(stats::setNames(nm = names(matrices[[1L]])), function(part) {
    stack_panels(lapply(matrices, `[[`, part), drawn)
  })
  cells <- parts$cells
  graded <- length(unique(cells$weight)) > 1L
  shading <- new_shading(cells$weight, scale, "log", call)
  cells$shade <- shading$to_shade(cells$weight)
  title <- if (!edge_family(fit$model)$weighted) "Edges" else weight_title(fit)
  titles <- axis_titles(fit, "node")
  ggplot2::ggplot(cells, ggplot2::aes(.data$column, .data$row)) +
    shaded_cells(graded, side, shade_scale(shading, title, weight_colours)) +
    ggplot2::geom_tile(data = parts$unobserved, width = side, height = side, fill = "#F6E3CF") +
    ggplot2::geom_segment(
      ggplot2::aes(.data$x, .data$y, xend = .data$xend, yend = .data$yend), parts$borders,
      colour = "grey55", linewidth = 0.25
    ) +
    ggplot2::geom_segment(
      ggplot2::aes(.data$x, .data$y, xend = .data$xend, yend = .data$yend, colour = .data$block),
      parts$strips,
      linewidth = 3 / sqrt(panel_columns(drawn)), show.legend = c(colour = TRUE, fill = FALSE)
    ) +
    block_scale(fit, "colour") +
    node_axes(parts$ticks, titles) +
    graph_panels(drawn, scales = "free") +
    ggplot2::labs(caption = caption_of(
      if (side > 1L) paste("Each cell adds up", side, "by", side, "pairs of nodes."),
      if (nrow(parts$unobserved) > 0L) "Beige pairs were not observed."
    )) +
    plot_theme(grid = FALSE) +
    adjacency_theme(parts$ticks, panel_columns(drawn))
}

weight_colours <- c("#A5D68F", "#41B0B0", "#2278B5", "#25308C", "#080C28")

# An outline of its own colour closes the hairlines between cells.
shaded_cells <- function(graded, side, scale) {
  if (!graded) {
    return(ggplot2::geom_tile(width = side, height = side, fill = "grey15", colour = "grey15"))
  }
  mapping <- ggplot2::aes(fill = .data$shade, colour = ggplot2::after_scale(.data$fill))
  keys <- c(fill = TRUE, colour = FALSE)
  list(ggplot2::geom_tile(mapping, width = side, height = side, show.legend = keys), scale)
}

# The tables that draw one graph. A two-mode graph has one mode down and the other across.
sorted_matrix <- function(graph, offset, fit, side) {
  n <- length(graph$labels)
  ends <- c(graph$edges$from, graph$edges$to)
  strengths <- tapply(rep(graph$edges$weight, 2L), factor(ends, seq_len(n)), sum, default = 0)
  sorted <- order(graph$labels, graph$communities, -strengths)
  modes <- modes_of(fit, graph$labels[sorted])
  rows <- if (is.null(modes)) sorted else sorted[modes == 1L]
  columns <- if (is.null(modes)) sorted else sorted[modes == 2L]
  cells <- function(edges) {
    found <- adjacency_cells(edges, rows, columns, fit$model$directed, side)
    found[c("row", "column")] <- found[c("row", "column")] + offset
    found
  }
  down <- block_spans(fit, graph$labels[rows], offset)
  across <- block_spans(fit, graph$labels[columns], offset)
  near <- offset + 0.5
  sizes <- c(length(columns), length(rows))
  margin <- near - 0.025 * sizes
  list(
    cells = cells(graph$edges), unobserved = cells(graph$unobserved),
    borders = rbind(
      segments_of(c(near, across$end), near, c(near, across$end), near + sizes[[2L]]),
      segments_of(near, c(near, down$end), near + sizes[[1L]], c(near, down$end))
    ),
    strips = rbind(
      segments_of(across$start, margin[[2L]], across$end, margin[[2L]], block = across$block),
      segments_of(margin[[1L]], down$start, margin[[1L]], down$end, block = down$block)
    ),
    ticks = data.frame(
      down = rep(c(FALSE, TRUE), sizes), at = offset + sequence(sizes),
      text = graph$text[c(columns, rows)] %||% rep(NA_character_, sum(sizes))
    )
  )
}

segments_of <- function(x, y, xend, yend, ...) {
  columns <- list(x = x, y = y, xend = xend, yend = yend, ...)
  n <- if (all(lengths(columns) > 0L)) max(lengths(columns)) else 0L
  list2DF(lapply(columns, rep, length.out = n))
}

block_spans <- function(fit, labels, offset) {
  runs <- rle(labels)
  end <- offset + 0.5 + cumsum(runs$lengths)
  list(block = block_factor(fit, runs$values), start = end - runs$lengths, end = end)
}

# The occupied cells, each `side` nodes wide, of the matrix with these nodes as rows and columns.
adjacency_cells <- function(edges, rows, columns, directed, side) {
  from <- c(edges$from, if (!directed) edges$to)
  to <- c(edges$to, if (!directed) edges$from)
  key <- (match(from, rows) - 1L) %/% side * most_matrix_cells + (match(to, columns) - 1L) %/% side
  weights <- rep_len(as.double(edges$weight), length(key))[!is.na(key)]
  occupied <- sort(unique(key))
  data.frame(
    row = occupied %/% most_matrix_cells * side + (side + 1) / 2,
    column = occupied %% most_matrix_cells * side + (side + 1) / 2,
    weight = as.vector(rowsum(weights, key[!is.na(key)]))
  )
}

node_axes <- function(ticks, titles) {
  axis <- function(scale, title, down, ...) {
    named <- ticks[ticks$down == down & !is.na(ticks$text), ]
    scale(
      title, breaks = if (nrow(named) > 0L) named$at, labels = if (nrow(named) > 0L) named$text,
      expand = c(0.02, 0), guide = ggplot2::guide_axis(check.overlap = TRUE), ...
    )
  }
  list(
    axis(ggplot2::scale_x_continuous, titles$x, FALSE),
    axis(ggplot2::scale_y_reverse, titles$y, TRUE)
  )
}

adjacency_theme <- function(ticks, n_columns) {
  longest <- max(table(ticks$panel, ticks$down), 1L)
  shape <- (sum(ticks$down) + 1) / (sum(!ticks$down) + 1)
  ggplot2::theme(
    aspect.ratio = min(max(shape, 0.4), 2.5),
    axis.text = ggplot2::element_text(size = min(9, max(4, 220 / longest / n_columns))),
    axis.text.x = ggplot2::element_text(angle = 90, hjust = 1, vjust = 0.5)
  )
}
