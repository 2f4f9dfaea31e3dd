# The choice of k, and how well each graph fits.

plot_criterion <- function(fit, call) {
  fit <- before_merging(fit)$fit
  tried <- k_tried(fit)
  if (is.null(tried)) {
    cli::cli_abort(c(
      paste(
        if (lost_likelihood(fit)) "A fit with dropped blocks" else "A fit from {.fn {fit$method}}",
        "has no criterion for k."
      ),
      i = "Use {.fn joint_sbm} with several values of {.arg k}, or none."
    ), call = call)
  }
  shortfall <- max(tried$criterion) - tried$criterion
  axis <- criterion_axis(shortfall)
  tried$height <- axis$height(shortfall)
  ggplot2::ggplot(tried, ggplot2::aes(.data$k, .data$height)) +
    list(if (nrow(tried) > 1L) ggplot2::geom_line(colour = "grey50")) +
    ggplot2::geom_point() +
    ggplot2::geom_point(data = tried[tried$k == fit$k, ], shape = 1L, size = 5) +
    ggplot2::scale_x_continuous(breaks = tried$k[spaced_indices(nrow(tried), 20L)]) +
    ggplot2::scale_y_continuous(
      breaks = axis$height(axis$breaks), labels = format_plain(-axis$breaks)
    ) +
    ggplot2::labs(
      x = "Number of blocks, k", y = paste0("Criterion less the best", axis$note),
      caption = if (k_is_at_limit(fit)) "The best k is the largest tried."
    ) +
    plot_theme()
}

# The smallest k often fall so far short that a linear axis would flatten the peak. This one is
# then linear down to the runner-up, and logarithmic below. A rising curve has no peak to show.
criterion_axis <- function(shortfall) {
  worst <- max(shortfall)
  knee <- max(5, min(shortfall[shortfall > 0], worst))
  if (worst < 10 * knee || shortfall[[length(shortfall)]] == 0) {
    return(list(height = \(x) -x, breaks = pretty(c(0, worst))))
  }
  breaks <- c(outer(if (worst > 1000 * knee) 1 else c(1, 3), 10^seq(0, log10(worst))))
  list(
    height = \(x) -asinh(x / knee), breaks = c(0, breaks[breaks >= knee / 2]),
    note = " (compressed scale)"
  )
}

graph_fit_titles <- c(
  misfit = "Misfit (1 where the model holds)", match = "Match (expected share rightly named)"
)

plot_graph_fits <- function(fit, call) {
  graphs <- graph_summary(fit)[c("graph", "nodes", "misfit", "match")]
  if (all(is.na(graphs$misfit))) {
    cli::cli_abort(c(
      "This fit from {.fn {fit$method}} has no misfit or match for its graphs.",
      i = "Fit with {.fn joint_sbm}, or use the {.val check} plot."
    ), call = call)
  }
  graphs <- graphs[order(-graphs$misfit), ]
  graphs$graph <- make.unique(short_labels(graphs$graph))
  chart <- if (nrow(graphs) <= most_named_bars) graph_fit_rows else graph_fit_cloud
  chart(graphs) + ggplot2::labs(caption = if (anyNA(graphs$match)) "Match needs a fit with draws.")
}

graph_fit_rows <- function(graphs) {
  measures <- graph_fit_titles[c(TRUE, !anyNA(graphs$match))]
  points <- data.frame(
    graph = factor(graphs$graph, rev(graphs$graph)),
    measure = factor(rep(unname(measures), each = nrow(graphs)), measures),
    value = unlist(graphs[names(measures)], use.names = FALSE)
  )
  ggplot2::ggplot(points, ggplot2::aes(.data$value, .data$graph)) +
    ggplot2::geom_vline(xintercept = 1, colour = "grey40", linetype = "dashed") +
    ggplot2::geom_segment(ggplot2::aes(xend = 1, yend = .data$graph), colour = "grey65") +
    ggplot2::geom_point(size = 2, colour = okabe_ito[[1L]]) +
    ggplot2::expand_limits(x = 0) +
    ggplot2::facet_wrap(
      "measure",
      scales = "free_x", strip.position = "bottom", labeller = ggplot2::label_wrap_gen(24L)
    ) +
    ggplot2::labs(x = NULL, y = NULL) +
    plot_theme() +
    row_labels(nrow(graphs)) +
    ggplot2::theme(strip.placement = "outside", panel.spacing = ggplot2::unit(1.2, "lines"))
}

# Only the worst on each count are named.
graph_fit_cloud <- function(graphs) {
  matched <- !anyNA(graphs$match)
  graphs$value <- if (matched) graphs$match else graphs$nodes
  worst <- unique(c(1:2, if (matched) which.min(graphs$match)))
  ggplot2::ggplot(graphs, ggplot2::aes(.data$misfit, .data$value)) +
    ggplot2::geom_vline(xintercept = 1, colour = "grey40", linetype = "dashed") +
    ggplot2::geom_point(size = 0.7 * point_size(nrow(graphs)), colour = "grey55", alpha = 0.7) +
    ggplot2::geom_point(data = graphs[worst, ], size = 2, colour = okabe_ito[[6L]]) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$graph), graphs[worst, ],
      size = 3, vjust = 1.8, hjust = "inward", check_overlap = TRUE
    ) +
    ggplot2::expand_limits(y = c(0, 1)) +
    ggplot2::labs(
      x = graph_fit_titles[["misfit"]], y = if (matched) graph_fit_titles[["match"]] else "Nodes"
    ) +
    plot_theme()
}
