plot_theta <- function(fit) {
  k <- fit$k
  cells <- data.frame(from = seq_len(k), to = rep(seq_len(k), each = k), theta = c(fit$theta))
  shading <- theta_shading(cells$theta)
  cells$shade <- shading$shade
  cells$label <- ifelse(is.na(cells$theta), "NA", format_rate(cells$theta))
  margin <- 0.5 - k / 40
  swatches <- data.frame(
    block = block_factor(fit, seq_len(k)),
    to = c(seq_len(k), rep(margin, k)), from = c(rep(margin, k), seq_len(k)),
    width = rep(c(1, k / 35), each = k), height = rep(c(k / 35, 1), each = k)
  )
  shown <- spaced_indices(k, 30L)
  ggplot2::ggplot(cells, ggplot2::aes(.data$to, .data$from)) +
    ggplot2::geom_tile(ggplot2::aes(fill = .data$shade), width = 1, height = 1) +
    theta_numbers(cells, k) +
    ggplot2::annotate("rect",
      xmin = swatches$to - swatches$width / 2, xmax = swatches$to + swatches$width / 2,
      ymin = swatches$from - swatches$height / 2, ymax = swatches$from + swatches$height / 2,
      fill = block_colours(k)[swatches$block]
    ) +
    ggplot2::scale_fill_gradient(
      name = if (theta_is_probability(fit)) "Edge\nprobability" else "Edge rate",
      low = "#F7F7F7", high = "#1A1A2E", na.value = "#F6E3CF",
      limits = c(0, 1), breaks = shading$breaks, labels = shading$labels
    ) +
    ggplot2::scale_x_continuous(breaks = shown, labels = fit$block_names[shown], position = "top") +
    ggplot2::scale_y_reverse(breaks = shown, labels = fit$block_names[shown]) +
    ggplot2::coord_fixed(expand = FALSE) +
    ggplot2::labs(
      x = if (fit$model$directed) "To block" else "Block",
      y = if (fit$model$directed) "From block" else "Block",
      caption = if (anyNA(cells$theta)) "Beige cells have no pair of nodes in any graph."
    ) +
    plot_theme(grid = FALSE) +
    theta_axis_text(fit$block_names[shown])
}

theta_numbers <- function(cells, k) {
  if (k <= 10L) {
    ggplot2::geom_text(
      ggplot2::aes(label = .data$label),
      colour = ifelse(!is.na(cells$shade) & cells$shade > 0.5, "white", "black"),
      size = min(4, 100 / (k * max(nchar(cells$label))))
    )
  }
}

theta_axis_text <- function(labels) {
  crowded <- max(nchar(labels, "width")) * length(labels) > 36L
  ggplot2::theme(
    axis.text = ggplot2::element_text(size = if (length(labels) > 20L) 7 else 9),
    axis.text.x.top = if (crowded) ggplot2::element_text(angle = 90, hjust = 0, vjust = 0.5)
  )
}

# Maps values to 0..1 by hand, since the argument that transforms a scale differs between
# versions of ggplot2. The log scale spans at most five powers of ten.
theta_shading <- function(values) {
  positive <- values[!is.na(values) & values > 0]
  top <- if (length(positive) > 0L) max(positive) else 1
  bottom <- max(min(positive, top), top * 1e-5)
  if (isTRUE(top > 50 * stats::median(positive))) {
    to_shade <- function(x) log(pmax(x, bottom) / bottom) / log(top / bottom)
    breaks <- 10^seq(ceiling(log10(bottom)), floor(log10(top)))
  } else {
    to_shade <- function(x) x / top
    breaks <- pretty(c(0, top), n = 4L)
    breaks <- breaks[breaks <= top]
  }
  list(shade = to_shade(values), breaks = to_shade(breaks), labels = format_rate(breaks))
}
