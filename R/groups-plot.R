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
  ggplot2::ggplot(cells, ggplot2::aes(.data$to, .data$from)) +
    ggplot2::geom_tile(ggplot2::aes(fill = .data$theta)) +
    group_theta_numbers(cells, most * ceiling(sqrt(length(titles) + 1L))) +
    ggplot2::facet_wrap(ggplot2::vars(.data$group), scales = "free") +
    ggplot2::scale_fill_gradient("Theta", low = "#F7F7F7", high = "#1A1A2E", na.value = "#F6E3CF") +
    ggplot2::labs(x = "Block", y = "Block", caption = "Each group has blocks of its own.") +
    plot_theme(grid = FALSE) +
    ggplot2::theme(aspect.ratio = 1, axis.text = ggplot2::element_text(size = min(9, 90 / most)))
}

# `across` is about how many cells span the plot.
group_theta_numbers <- function(cells, across) {
  if (across <= 14L) {
    dark <- !is.na(cells$theta) & cells$theta > mean(range(cells$theta, na.rm = TRUE))
    ggplot2::geom_text(
      ggplot2::aes(label = format_rate(.data$theta)),
      colour = ifelse(dark, "white", "black"), size = min(3.5, 30 / across)
    )
  }
}

plot_group_probabilities <- function(x) {
  sorted <- order(x$groups, -own_group_probability(x))
  probabilities <- x$probabilities[sorted, , drop = FALSE]
  bars <- data.frame(
    place = c(row(probabilities)), group = factor(c(col(probabilities))),
    probability = c(probabilities)
  )
  shown <- spaced_indices(length(sorted), 40L)
  labels <- rownames(probabilities)[shown]
  ggplot2::ggplot(bars, ggplot2::aes(.data$place, .data$probability, fill = .data$group)) +
    ggplot2::geom_col(width = if (length(sorted) > 100L) 1 else 0.9) +
    ggplot2::scale_fill_manual("Group", values = block_palette(length(x$fits))) +
    ggplot2::scale_x_continuous(breaks = shown, labels = labels, expand = c(0, 0)) +
    ggplot2::labs(x = "Graph", y = "Probability") +
    plot_theme(grid = FALSE) +
    slanted_labels(labels)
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
