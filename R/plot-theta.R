# The connectivity matrix as a heat map.

theta_colours <- c("#F7F7F7", "#7C7F96", "#1A1A2E")

plot_theta <- function(fit, what, scale, call) {
  what <- check_choice(what %||% "theta", eval(formals(connectivity)$what), "what", call)
  rows <- row_blocks(fit)
  columns <- column_blocks(fit)
  cells <- data.frame(
    from = rows, to = rep(columns, each = length(rows)),
    theta = c(connectivity_matrix(fit, what, call)[rows, columns])
  )
  signed <- edge_family(fit$model)$signed && what != "sd"
  shading <- new_shading(cells$theta, scale, "sqrt", call, signed)
  cells$shade <- shading$to_shade(cells$theta)
  side <- max(length(rows), length(columns))
  ticks <- lapply(list(x = columns, y = rows), \(all) all[spaced_indices(length(all), 30L)])
  titles <- axis_titles(fit, "block")
  ggplot2::ggplot(cells, ggplot2::aes(.data$to, .data$from)) +
    ggplot2::geom_tile(
      ggplot2::aes(fill = .data$shade),
      width = 1, height = 1, colour = if (side <= 30L) "white" else NA, linewidth = 0.4
    ) +
    theta_numbers(cells, side, shading) +
    theta_swatches(fit, rows, columns, side) +
    shade_scale(shading, theta_title(fit, what), theta_colours) +
    ggplot2::scale_x_continuous(
      titles$x %||% "Block", breaks = ticks$x, labels = fit$block_names[ticks$x], position = "top"
    ) +
    ggplot2::scale_y_reverse(
      titles$y %||% "Block", breaks = ticks$y, labels = fit$block_names[ticks$y]
    ) +
    ggplot2::coord_fixed(expand = FALSE) +
    ggplot2::labs(caption = caption_of(
      if (what == "within") "The diagonal is inside communities, and the rest is Theta.",
      if (what == "theta" && divides_blocks(fit)) {
        "In a divided block, the pairs inside its communities are left out."
      },
      if (anyNA(cells$theta)) "Beige cells have no pair of nodes in any graph."
    )) +
    plot_theme(grid = FALSE) +
    theta_axis_text(fit$block_names[ticks$x])
}

# As connectivity() gives it, but always k x k.
connectivity_matrix <- function(fit, what, call) {
  if (what == "within" && has_two_modes(fit)) {
    cli::cli_abort(c(
      "A two-mode fit has no pair of nodes inside a community.", i = "Leave out {.arg what}."
    ), call = call)
  }
  switch(what,
    theta = fit$theta,
    within = `diag<-`(fit$theta, within_densities(fit)),
    fitted_values(fit, call)[[what]]
  )
}

theta_title <- function(fit, what = "theta") {
  weight <- if (fit$model$edges == "lognormal") "log weight" else "weight"
  switch(what,
    mean = paste("Mean", weight),
    sd = paste("SD of", weight),
    sub("^(.)", "\\U\\1", edge_family(fit$model)$theta_name, perl = TRUE)
  )
}

# For a matrix of blocks or of nodes; none where its two sides are the same.
axis_titles <- function(fit, noun) {
  if (has_two_modes(fit)) {
    list(x = paste("Column", noun), y = paste("Row", noun))
  } else if (fit$model$directed) {
    list(x = paste("To", noun), y = paste("From", noun))
  }
}

theta_swatches <- function(fit, rows, columns, side) {
  strip <- -0.5 - side * c(0.035, 0.008)
  by_row <- function(value) rep(value, length(rows))
  by_column <- function(value) rep(value, length(columns))
  ggplot2::annotate("rect",
    xmin = c(columns - 0.5, by_row(columns[[1L]] + strip[[1L]])),
    xmax = c(columns + 0.5, by_row(columns[[1L]] + strip[[2L]])),
    ymin = c(by_column(rows[[1L]] + strip[[1L]]), rows - 0.5),
    ymax = c(by_column(rows[[1L]] + strip[[2L]]), rows + 0.5),
    fill = block_palette(fit$k)[c(columns, rows)]
  )
}

# `across` is about how many cells span the plot.
theta_numbers <- function(cells, across, shading) {
  if (across <= 12L) {
    labels <- format_rate(cells$theta)
    is_dark <- !is.na(cells$shade) & abs(cells$shade) > if (shading$signed) 0.7 else 0.5
    ggplot2::geom_text(
      label = labels, colour = ifelse(is_dark, "white", "black"),
      size = min(4, 130 / (across * max(nchar(labels))))
    )
  }
}

theta_axis_text <- function(labels) {
  crowded <- max(nchar(labels, "width")) * length(labels) > 48L
  ggplot2::theme(
    axis.text = ggplot2::element_text(size = if (length(labels) > 20L) 7 else 9),
    axis.text.x.top = if (crowded) ggplot2::element_text(angle = 50, hjust = 0, vjust = 0)
  )
}
