# The blocks against a vertex attribute.

most_levels <- 25L
most_numeric_levels <- 12L

plot_attribute <- function(fit, attribute, call) {
  if (is.null(attribute)) {
    cli::cli_abort(c(
      "This plot needs {.arg attribute}.",
      i = "Give the name of a vertex attribute, or a list like {.fn memberships}."
    ), call = call)
  }
  values_of <- if (rlang::is_string(attribute)) node_variable else node_values
  nodes <- data.frame(
    block = block_factor(fit), value = values_of(attribute, fit, "attribute", call)
  )
  n_missing <- sum(is.na(nodes$value))
  nodes <- nodes[!is.na(nodes$value), ]
  if (nrow(nodes) == 0L) {
    cli::cli_abort("{.arg attribute} is missing for every node, so there is nothing to plot.",
      call = call
    )
  }
  name <- if (rlang::is_string(attribute)) attribute else "Value"
  continuous <- !is.factor(as_variable(nodes$value)) &&
    length(unique(nodes$value)) > most_numeric_levels
  unknown <- if (n_missing > 0L) paste("Without", count_of(n_missing, "node"), "of unknown value.")
  if (continuous) {
    nodes$value <- as_numbers(nodes$value)
    return(attribute_boxes(fit, nodes, name, unknown))
  }
  attribute_bars(fit, nodes) + ggplot2::labs(y = name, caption = unknown)
}

attribute_boxes <- function(fit, nodes, name, unknown) {
  values <- nodes$value[is.finite(nodes$value)]
  logged <- min(values) > 0 && max(values) > 100 * min(values) &&
    mean(values) > 2 * stats::median(values)
  view <- if (!logged) box_view(nodes)
  n_beyond <- sum(nodes$value < view[1L] | nodes$value > view[2L])
  counts <- format_count(tabulate(nodes$block, fit$k))
  ggplot2::ggplot(nodes, ggplot2::aes(.data$block, .data$value, fill = .data$block)) +
    ggplot2::geom_boxplot(
      colour = "grey20", alpha = 0.7, width = 0.65, linewidth = 0.4, outlier.size = 0.6
    ) +
    block_scale(fit, "fill", legend = FALSE) +
    ggplot2::scale_x_discrete(
      "Block", drop = FALSE, labels = paste0(fit$block_names, "\nn = ", counts)
    ) +
    list(if (logged) ggplot2::scale_y_log10(labels = format_rate)) +
    ggplot2::coord_cartesian(ylim = view) +
    ggplot2::labs(
      y = paste0(name, if (logged) " (log scale)"),
      caption = caption_of(unknown, if (n_beyond > 0L) {
        paste0("The axis is set without ", count_of(n_beyond, "outlier"), ".")
      })
    ) +
    plot_theme() +
    ggplot2::theme(panel.grid.major.x = ggplot2::element_blank()) +
    slanted_labels(format(fit$block_names, width = 5L), room = 70L)
}

# All the whiskers, and the outliers that are near them.
box_view <- function(nodes) {
  nodes <- nodes[is.finite(nodes$value), ]
  boxes <- tapply(nodes$value, nodes$block, \(x) grDevices::boxplot.stats(x)$stats)
  whiskers <- range(unlist(boxes))
  near <- abs(nodes$value - mean(whiskers)) <= 0.75 * diff(whiskers)
  if (diff(whiskers) > 0 && !all(near)) range(nodes$value[near])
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
      labels = paste0(short_labels(rownames(counts)), " (n = ", format_count(rowSums(counts)), ")")
    ) +
    plot_theme(grid = FALSE)
}
