# The plots of a check of fit.

most_checked_graphs <- 100L
most_labelled_graphs <- 12L

plot_check <- function(fit, graphs, graph, nsim, call) {
  nsim <- nsim %||% 39L
  plot(check_graphs(fit, graphs, graph, most_checked_graphs, NULL, nsim, interactive(), call))
}

#' @rdname goodness_of_fit
#' @export
plot.jointsbm_goodness <- function(x, ..., by = NULL) {
  rlang::check_dots_empty()
  call <- rlang::current_env()
  about <- about_check(x)
  if (is.null(about) || nrow(x) == 0L) {
    cli::cli_abort(c(
      "{.arg x} is empty, or is no longer a whole result of {.fn goodness_of_fit}.",
      i = "Choose what to plot with its {.arg statistics} and {.arg graphs}."
    ))
  }
  rows <- cbind(tidy(x), about$limits[c("low", "high")])
  rows$label <- about$parts$label[match(rows$statistic, about$parts$statistic)]
  chart <- if (is.null(by)) {
    plot_envelopes(rows, about)
  } else {
    label <- if (is.symbol(substitute(by))) rlang::as_label(substitute(by)) else "by"
    plot_check_residuals(rows, about, by, if (rlang::is_string(by)) by else label, call)
  }
  chart +
    ggplot2::scale_colour_manual(NULL, values = okabe_ito[c(1L, 6L)], limits = envelope_sides) +
    ggplot2::theme(legend.position = "bottom")
}

envelope_sides <- c("Within the envelope", "Outside it")

with_sides <- function(rows, panels) {
  slack <- 1e-9 * abs(rows$observed)
  outside <- rows$observed < rows$low - slack | rows$observed > rows$high + slack
  rows$verdict <- factor(envelope_sides[1L + outside], envelope_sides)
  rows$panel <- factor(rows$panel, panels)
  rows
}

envelope_caption <- function(about, ...) {
  held <- 1 - 2 * max((about$nsim + 1) %/% 40, 1) / (about$nsim + 1)
  caption_of(
    paste0(
      checked_graphs_phrase(about), ". An envelope holds ", format_percent(held), " of ",
      count_of(about$nsim, "simulation"), "."
    ),
    ..., if (about$signed) signed_edges_note
  )
}

# A number has a place for each graph, and a vector one for each part, added up over the graphs.
plot_envelopes <- function(rows, about) {
  parts <- about$parts
  singles <- rows[!nzchar(rows$label), ]
  singles <- singles[order(singles$expected), ]
  is_named <- nrow(about$graphs) <= most_labelled_graphs
  singles$label <- if (is_named) short_labels(singles$graph, 18L) else character(nrow(singles))
  singles$panel <- singles$statistic
  totals <- cbind(
    graph = NA_character_, parts[c("statistic", "label")], about$totals, panel = parts$family
  )
  rows <- with_sides(rbind(singles, totals[nzchar(parts$label), ]), unique(parts$family))
  # All panels share one numbering of their places, and each shows its own stretch of it.
  rows <- rows[order(rows$panel), ]
  rows$place <- seq_len(nrow(rows)) + as.integer(rows$panel)
  named <- rows[nzchar(rows$label), ]
  ggplot2::ggplot(rows, ggplot2::aes(.data$place, .data$observed)) +
    ggplot2::geom_rect(
      ggplot2::aes(
        xmin = .data$place - 0.5, xmax = .data$place + 0.5, ymin = .data$low, ymax = .data$high
      ),
      fill = "grey82"
    ) +
    ggplot2::geom_segment(
      ggplot2::aes(
        x = .data$place - 0.5, xend = .data$place + 0.5, y = .data$expected, yend = .data$expected
      ),
      colour = "grey45", linewidth = 0.3
    ) +
    ggplot2::geom_point(
      ggplot2::aes(colour = .data$verdict),
      size = min(point_size(nrow(rows)), 1.5), show.legend = TRUE
    ) +
    ggplot2::facet_wrap("panel", scales = "free") +
    ggplot2::coord_cartesian(clip = "off") +
    ggplot2::scale_x_continuous(NULL, named$place, labels = named$label, expand = c(0, 0.2)) +
    ggplot2::scale_y_continuous("Real graphs, in their simulations' envelope", n.breaks = 4L) +
    ggplot2::labs(caption = envelope_caption(
      about, "Graphs stand in order of their expected values. Distributions are of all together."
    )) +
    plot_theme() +
    ggplot2::theme(
      axis.text.x = ggplot2::element_text(angle = 90, hjust = 1, vjust = 0.5, size = 6),
      panel.grid.major.x = ggplot2::element_blank()
    )
}

plot_check_residuals <- function(rows, about, by, label, call) {
  graphs <- about$graphs
  checked <- list(graph_names = graphs$graph, sizes = graphs$nodes)
  rows$by <- by_for_each_graph(by, checked, graphs, call)[match(rows$graph, graphs$graph)]
  n_unknown <- length(unique(rows$graph[is.na(rows$by)]))
  # A distribution has too many parts to show, unless it is all that was asked for.
  binned <- about$parts$statistic[nzchar(about$parts$label) & about$parts$kind != "own"]
  if (!all(rows$statistic %in% binned)) rows <- rows[!rows$statistic %in% binned, ]
  rows <- rows[!is.na(rows$by), ]
  if (nrow(rows) == 0L) abort_argument("by", "known for some graph", by, call)
  rows$panel <- rows$statistic
  ggplot2::ggplot(with_sides(rows, about$parts$statistic), ggplot2::aes(.data$by, .data$residual)) +
    ggplot2::geom_hline(yintercept = c(-2, 2), colour = "grey60", linetype = "dashed") +
    ggplot2::geom_hline(yintercept = 0, colour = "grey40") +
    ggplot2::geom_point(
      ggplot2::aes(colour = .data$verdict),
      size = min(point_size(nrow(graphs)), 2), alpha = 0.8, show.legend = TRUE
    ) +
    ggplot2::facet_wrap("panel", scales = "free_y") +
    ggplot2::coord_cartesian(clip = "off") +
    ggplot2::labs(
      x = label, y = "Residual, in standard deviations",
      caption = envelope_caption(
        about, if (n_unknown > 0L) paste("Left out:", count_of(n_unknown, "graph"), "with NA.")
      )
    ) +
    plot_theme() +
    if (is.factor(rows$by)) slanted_labels(levels(rows$by), 20L)
}
