#' @rdname predict.jointsbm_groups
#' @export
plot.jointsbm_groups <- function(x, type = c("theta", "graphs", "criterion"), ...) {
  rlang::check_dots_empty()
  switch(rlang::arg_match(type),
    theta = plot_group_thetas(x),
    graphs = plot_group_probabilities(x),
    criterion = plot_group_criterion(x)
  )
}

plot_group_thetas <- function(x) {
  counts <- vapply(tabulate(x$groups), count_of, "", "graph")
  titles <- paste0("Group ", seq_along(counts), ": ", counts)
  cells <- do.call(rbind, Map(function(fit, title) {
    theta <- connectivity(fit)
    data.frame(
      group = factor(title, titles), from = rownames(theta)[row(theta)],
      to = colnames(theta)[col(theta)], theta = c(theta)
    )
  }, x$fits, titles))
  most <- max(vapply(x$fits, `[[`, integer(1L), "k"))
  cells$from <- factor(cells$from, most:1)
  cells$to <- factor(cells$to, seq_len(most))
  fit <- x$fits[[1L]]
  shading <- new_shading(cells$theta, NULL, "sqrt", NULL, edge_family(fit$model)$signed)
  cells$shade <- shading$to_shade(cells$theta)
  axes <- axis_titles(fit, "block")
  ggplot2::ggplot(cells, ggplot2::aes(.data$to, .data$from)) +
    ggplot2::geom_tile(ggplot2::aes(fill = .data$shade), colour = "white", linewidth = 0.4) +
    theta_numbers(cells, 0.85 * most * ceiling(sqrt(length(titles) + 1L)), shading) +
    ggplot2::facet_wrap(ggplot2::vars(.data$group), scales = "free") +
    shade_scale(shading, theta_title(fit), theta_colours) +
    ggplot2::labs(
      x = axes$x %||% "Block", y = axes$y %||% "Block",
      caption = "Each group has blocks of its own."
    ) +
    plot_theme(grid = FALSE) +
    ggplot2::theme(aspect.ratio = 1, axis.text = ggplot2::element_text(size = min(9, 90 / most)))
}

plot_group_probabilities <- function(x) {
  sorted <- order(x$groups, -own_group_probability(x))
  probabilities <- x$probabilities[sorted, , drop = FALSE]
  bars <- data.frame(
    place = c(row(probabilities)), group = factor(c(col(probabilities))),
    probability = c(probabilities)
  )
  axis <- proportion_axis(rownames(probabilities), NULL)
  ggplot2::ggplot(bars, ggplot2::aes(.data$probability, .data$place, fill = .data$group)) +
    ggplot2::geom_col(
      width = if (is.null(axis$breaks)) 1 else 0.86, orientation = "y",
      position = ggplot2::position_stack(reverse = TRUE)
    ) +
    ggplot2::scale_fill_manual("Group", values = block_palette(length(x$fits))) +
    ggplot2::scale_x_continuous("Probability", expand = c(0, 0)) +
    ggplot2::scale_y_reverse(
      count_of(length(sorted), "graph"), axis$breaks, labels = axis$labels, expand = c(0, 0)
    ) +
    plot_theme(grid = FALSE) +
    row_labels(length(sorted))
}

plot_group_criterion <- function(x) {
  tried <- x$criterion
  ggplot2::ggplot(tried, ggplot2::aes(.data$n_groups, .data$criterion)) +
    (if (nrow(tried) > 1L) ggplot2::geom_line(colour = "grey50")) +
    ggplot2::geom_point() +
    ggplot2::geom_point(
      data = tried[tried$n_groups == length(x$fits), ], colour = okabe_ito[[6L]], size = 4
    ) +
    ggplot2::scale_x_continuous(breaks = tried$n_groups) +
    ggplot2::scale_y_continuous(labels = format_plain) +
    ggplot2::labs(x = "Number of groups", y = "Criterion (higher is better)") +
    plot_theme()
}
