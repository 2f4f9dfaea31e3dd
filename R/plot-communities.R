# Every community by its size and its density.

plot_communities <- function(fit, call) {
  most_points <- 20000L
  all <- community_table(fit)
  points <- all[!is.na(all$density), ]
  if (nrow(points) == 0L) {
    cli::cli_abort(c(
      "No community of this fit has a pair of nodes inside it, so none has a density.",
      i = "That is so for any two-mode fit. {.fn community_summary} has their sizes."
    ), call = call)
  }
  n_left_out <- nrow(all) - nrow(points)
  n_points <- nrow(points)
  points <- points[spaced_indices(n_points, most_points), ]
  # Sizes are whole, and small communities have few densities to choose from.
  points$size <- points$size + 0.8 * ((seq_len(nrow(points)) * 0.618034) %% 1 - 0.5)
  sure <- has_draws(fit)
  ggplot2::ggplot(points, ggplot2::aes(.data$size, .data$density, colour = .data$block)) +
    ggplot2::geom_point(
      if (sure) ggplot2::aes(alpha = .data$stability), size = max(point_size(nrow(points)), 0.7)
    ) +
    ggplot2::scale_x_log10(labels = format_plain) +
    ggplot2::scale_alpha("Stability", limits = c(0, 1), range = c(0.05, 0.9)) +
    block_scale(fit, "colour") +
    ggplot2::labs(
      x = "Nodes in the community", y = paste(theta_title(fit), "inside it"),
      caption = caption_of(
        if (n_left_out > 0L) {
          paste0("Left out: ", format_count(n_left_out), " without a pair of nodes inside.")
        },
        if (n_points > most_points) {
          paste0("Shown: ", format_count(most_points), " of ", format_count(n_points), ".")
        }
      )
    ) +
    plot_theme()
}
