# Each graph's share of each block.

most_bars <- 400L
most_named_bars <- 40L
most_named_categories <- 50L
most_panels <- 12L

plot_proportions <- function(fit, by, soft, call) {
  soft <- check_flag(soft %||% FALSE, "soft", call)
  shares <- block_sizes_by_graph(fit, soft) / pmax(fit$sizes, 1L)
  values <- if (!is.null(by)) by_for_each_graph(by, fit, graph_summary(fit), call)
  counts <- if (is.factor(values)) table(addNA(droplevels(values), ifany = TRUE))
  # A panel must be tall enough for its name.
  grouped <- length(counts) %in% seq_len(min(most_panels, nrow(shares) - 1L)) &&
    min(counts) * most_named_bars >= nrow(shares)
  rows <- if (is.factor(values) && !grouped && nrow(shares) > most_named_bars) {
    bars_by_category(fit, shares, values)
  } else {
    bars_by_graph(fit, shares, values, grouped)
  }
  bars <- rows$bars
  name <- if (is.null(by)) "likeness" else if (rlang::is_string(by)) by else "the values given"
  ggplot2::ggplot(bars, ggplot2::aes(
    xmin = .data$start, xmax = .data$end, ymin = .data$first, ymax = .data$last, fill = .data$block
  )) +
    # An outline of its own colour closes the hairlines between bars.
    ggplot2::geom_rect(
      ggplot2::aes(colour = ggplot2::after_scale(.data$fill)), bars[bars$share > 0, ],
      linewidth = 0.1, show.legend = TRUE
    ) +
    list(if (grouped) {
      ggplot2::facet_grid(ggplot2::vars(.data$group), scales = "free_y", space = "free_y")
    }) +
    block_scale(fit, "fill") +
    ggplot2::scale_x_continuous(labels = format_percent, expand = c(0, 0)) +
    ggplot2::scale_y_reverse(
      breaks = rows$breaks, labels = rows$labels, expand = c(0, 0),
      guide = ggplot2::guide_axis(check.overlap = TRUE)
    ) +
    ggplot2::labs(
      x = if (soft) "Expected share of nodes" else "Share of nodes",
      y = paste0(count_of(nrow(shares), "graph"), ", ordered by ", name), caption = rows$caption
    ) +
    plot_theme(grid = FALSE) +
    row_labels(max(length(rows$breaks), 1L)) +
    ggplot2::theme(
      strip.text.y = ggplot2::element_text(angle = 0), panel.spacing = ggplot2::unit(0.7, "lines"),
      strip.background = ggplot2::element_rect(fill = "grey90", colour = NA)
    )
}

# The `bars`, the axis's `breaks` and `labels`, and any `caption`.
bars_by_graph <- function(fit, shares, values, grouped) {
  n_graphs <- nrow(shares)
  ranks <- likeness_ranks(shares)
  rows <- if (is.null(values)) order(ranks) else order(values, ranks)
  groups <- addNA(factor(if (grouped) values[rows] else integer(n_graphs)), ifany = TRUE)
  batch <- ceiling(n_graphs / most_bars)
  c(proportion_axis(fit$graph_names[rows], if (!grouped) values[rows]), list(
    bars = proportion_bars(fit, shares[rows, , drop = FALSE], groups, batch),
    caption = if (batch > 1L) paste("Each bar is the mean of up to", batch, "graphs.")
  ))
}

bars_by_category <- function(fit, shares, values) {
  values <- addNA(droplevels(values), ifany = TRUE)
  counts <- tabulate(values)
  named <- spaced_indices(length(counts), most_named_categories)
  means <- rowsum(shares, as.integer(values)) / counts
  list(
    bars = proportion_bars(fit, means, integer(length(counts)), 1L), breaks = named,
    labels = paste0(short_labels(levels(values)), " (n = ", format_count(counts), ")")[named],
    caption = caption_of(
      "Each bar is the mean of its n graphs.",
      if (length(named) < length(counts)) {
        paste0("Named: ", length(named), " of ", count_of(length(counts), "bar"), ".")
      }
    )
  )
}

# Graphs that are alike get ranks that are close. A tree of many graphs costs too much, so those
# go by their largest block, and then by its share.
likeness_ranks <- function(shares) {
  n_graphs <- nrow(shares)
  if (n_graphs < 3L || n_graphs > most_bars) {
    largest <- max.col(shares, ties.method = "first")
    return(order(order(largest, -shares[cbind(seq_len(n_graphs), largest)])))
  }
  trend <- stats::prcomp(shares, rank. = 1L)
  along <- c(trend$x) * if (trend$rotation[[1L]] > 0) -1 else 1
  tree <- stats::as.dendrogram(stats::hclust(stats::dist(shares), "average"))
  order(stats::order.dendrogram(stats::reorder(tree, along, agglo.FUN = mean)))
}

# A bar holds the graphs from `first` to `last`, all of one group.
proportion_bars <- function(fit, shares, groups, batch) {
  n_graphs <- nrow(shares)
  bin <- ceiling(seq_len(n_graphs) / batch)
  bar <- cumsum(c(TRUE, diff(bin) > 0 | diff(as.integer(groups)) != 0L))
  widths <- tabulate(bar)
  bars <- stack_shares(fit, rowsum(shares, bar) / widths)
  gap <- if (n_graphs <= most_named_bars) 0.07 else 0
  bars$first <- (cumsum(widths) - widths)[bars$bar] + 0.5 + gap
  bars$last <- cumsum(widths)[bars$bar] + 0.5 - gap
  bars$group <- groups[cumsum(widths)][bars$bar]
  bars
}

proportion_axis <- function(graph_names, values) {
  text <- if (is.numeric(values)) vapply(values, format, "", digits = 3L) else as.character(values)
  if (length(graph_names) > most_named_bars) {
    shown <- if (length(text) > 0L) spaced_indices(length(text), 9L)
    return(list(breaks = shown, labels = if (length(shown) > 0L) short_labels(text[shown])))
  }
  told <- length(text) > 0L && !identical(text, graph_names)
  beside <- if (told) ifelse(is.na(values), "", paste0(" (", text, ")"))
  list(breaks = seq_along(graph_names), labels = paste0(short_labels(graph_names), beside))
}

# A row for each cell of a bars x blocks matrix, with where it starts and ends in its bar.
stack_shares <- function(fit, shares) {
  ends <- shares %*% upper.tri(diag(fit$k), diag = TRUE)
  data.frame(
    bar = c(row(shares)), block = block_factor(fit, c(col(shares))),
    share = c(shares), start = c(ends - shares), end = c(ends)
  )
}
