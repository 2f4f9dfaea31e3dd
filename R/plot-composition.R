# Plots of what the blocks hold: by graph, and by vertex attribute.

most_bars <- 200L
most_named_bars <- 40L
most_levels <- 25L
most_numeric_levels <- 12L

plot_proportions <- function(fit) {
  shares <- block_proportions(fit)
  n_graphs <- nrow(shares)
  named <- n_graphs <= most_named_bars
  if (!named) {
    largest <- max.col(shares, ties.method = "first")
    shares <- shares[order(largest, -shares[cbind(seq_len(n_graphs), largest)]), , drop = FALSE]
  }
  bar <- ceiling(seq_len(n_graphs) / n_graphs * min(n_graphs, most_bars) - 1e-9)
  widths <- tabulate(bar)
  bars <- stack_shares(fit, rowsum(shares, bar) / widths)
  gap <- if (named) 0.05 else 0
  bars$left <- (cumsum(widths) - widths)[bars$bar] + 0.5 + gap
  bars$right <- cumsum(widths)[bars$bar] + 0.5 - gap
  ggplot2::ggplot(bars, ggplot2::aes(
    xmin = .data$left, xmax = .data$right, ymin = .data$start, ymax = .data$end, fill = .data$block
  )) +
    ggplot2::geom_rect() +
    block_scale(fit, "fill") +
    ggplot2::scale_x_continuous(
      breaks = if (named) seq_len(n_graphs) else ggplot2::waiver(),
      labels = if (named) fit$graph_names else format_plain, expand = c(0, 0)
    ) +
    ggplot2::scale_y_continuous(labels = format_percent, expand = c(0, 0)) +
    ggplot2::labs(
      x = if (named) "Graph" else "Graphs, ordered by their largest block", y = "Share of nodes",
      caption = if (n_graphs > most_bars) {
        paste("Each bar is the mean of about", count_of(round(mean(widths)), "graph"))
      }
    ) +
    plot_theme(grid = FALSE) +
    list(if (named) slanted_labels(fit$graph_names))
}

# A row for each cell of a bars x blocks matrix, with where it starts and ends in its bar.
stack_shares <- function(fit, shares) {
  ends <- shares %*% upper.tri(diag(fit$k), diag = TRUE)
  data.frame(
    bar = c(row(shares)), block = block_factor(fit, c(col(shares))),
    share = c(shares), start = c(ends - shares), end = c(ends)
  )
}

plot_attribute <- function(fit, attribute, call) {
  if (is.null(attribute)) {
    cli::cli_abort(c(
      "This plot needs {.arg attribute}.",
      i = "Give the name of a vertex attribute, or a list like {.fn memberships}."
    ), call = call)
  }
  nodes <- data.frame(
    block = block_factor(fit), value = node_values(attribute, fit, "attribute", call)
  )
  n_missing <- sum(is.na(nodes$value))
  nodes <- nodes[!is.na(nodes$value), ]
  if (nrow(nodes) == 0L) {
    cli::cli_abort("{.arg attribute} is missing for every node, so there is nothing to plot.",
      call = call
    )
  }
  name <- if (rlang::is_string(attribute)) attribute else "Value"
  continuous <- is.numeric(nodes$value) && length(unique(nodes$value)) > most_numeric_levels
  chart <- if (continuous) attribute_boxes(fit, nodes) else attribute_bars(fit, nodes)
  chart + ggplot2::labs(
    y = name,
    caption = if (n_missing > 0L) paste("Without", count_of(n_missing, "node"), "of unknown value")
  )
}

attribute_boxes <- function(fit, nodes) {
  ggplot2::ggplot(nodes, ggplot2::aes(.data$block, .data$value, fill = .data$block)) +
    ggplot2::geom_boxplot(colour = "grey40", outlier.size = 0.5) +
    block_scale(fit, "fill", legend = FALSE) +
    ggplot2::scale_x_discrete("Block", drop = FALSE) +
    plot_theme() +
    slanted_labels(fit$block_names)
}

attribute_bars <- function(fit, nodes) {
  counts <- unclass(table(factor(nodes$value), nodes$block))
  if (nrow(counts) > most_levels) {
    common <- sort(order(-rowSums(counts))[seq_len(most_levels - 1L)])
    counts <- rbind(counts[common, , drop = FALSE], colSums(counts[-common, , drop = FALSE]))
    rownames(counts)[[most_levels]] <- paste(length(unique(nodes$value)) - length(common), "others")
  }
  bars <- stack_shares(fit, counts / rowSums(counts))
  bars$value <- rownames(counts)[bars$bar]
  ggplot2::ggplot(bars, ggplot2::aes(
    xmin = .data$start, xmax = .data$end, ymin = .data$bar - 0.42, ymax = .data$bar + 0.42,
    fill = .data$block
  )) +
    ggplot2::geom_rect() +
    block_scale(fit, "fill") +
    ggplot2::scale_x_continuous("Share of nodes", labels = format_percent, expand = c(0, 0)) +
    ggplot2::scale_y_reverse(
      breaks = seq_len(nrow(counts)), expand = c(0.01, 0),
      labels = paste0(rownames(counts), " (n = ", format_count(rowSums(counts)), ")")
    ) +
    plot_theme(grid = FALSE)
}
