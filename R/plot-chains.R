# The draws of each chain, in summaries that ignore how the blocks are numbered.

plot_chains <- function(fit, call) {
  chains <- chains_of(fit)
  if (is.null(chains) || !has_draws(fit)) {
    cli::cli_abort(c(
      "This fit kept no draws of its chains.",
      i = "Fit with {.fn joint_sbm} and its default {.arg draws}."
    ), call = call)
  }
  table <- chains$table
  k <- ncol(chains$summaries[[1L]]) - 1L
  columns <- c(`Log likelihood` = 1L, c(`Largest share` = 2L, `Smallest share` = k + 1L)[k > 1L])
  titles <- paste0(
    table$chain, if (nrow(table) > 1L) paste0(" (", format_share(table$agreement), ")"),
    ifelse(table$weight > 0, "", ", left out")
  )
  points <- do.call(rbind, Map(function(draws, name) {
    shown <- spaced_indices(nrow(draws), 1000L)
    data.frame(
      draw = shown, value = c(draws[shown, columns]), chain = factor(name, titles),
      measure = factor(rep(names(columns), each = length(shown)), names(columns))
    )
  }, chains$summaries, titles))
  lines <- if (max(points$draw) > 1L) ggplot2::geom_line else ggplot2::geom_point
  ggplot2::ggplot(points, ggplot2::aes(.data$draw, .data$value, colour = .data$chain)) +
    lines(alpha = 0.8, show.legend = nrow(table) <= 12L) +
    ggplot2::facet_wrap("measure", ncol = 1L, scales = "free_y") +
    ggplot2::scale_colour_manual(values = rep_len(unname(okabe_ito), nrow(table))) +
    ggplot2::scale_y_continuous(labels = format_plain) +
    ggplot2::labs(x = "Draw", y = NULL, colour = "Chain (agreement)") +
    plot_theme() +
    ggplot2::theme(legend.position = "bottom")
}
