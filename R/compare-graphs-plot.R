#' @rdname compare_graphs
#' @export
plot.jointsbm_graph_tests <- function(x, terms = NULL, ...) {
  rlang::check_dots_empty()
  about <- attr(x, "comparison")
  table <- tidy(x)
  terms <- plotted_terms(terms, table, colnames(about$measures$values), rlang::current_env())
  at <- match(terms, colnames(about$measures$values))
  titles <- paste0(terms, "\nadjusted p = ", format_p(table$p.adjusted[match(terms, table$term)]))
  points <- data.frame(
    term = factor(rep(titles, each = length(about$by)), titles), by = about$by,
    value = c(about$measures$values[, at]), weight = c(about$measures$weights[, at])
  )
  points <- points[points$weight > 0, ]
  ggplot2::ggplot(points, ggplot2::aes(.data$by, .data$value)) +
    ggplot2::geom_point(
      ggplot2::aes(size = .data$weight),
      alpha = 0.6, colour = okabe_ito[[1L]],
      position = ggplot2::position_jitter(0.15 * is.factor(about$by), 0, seed = 1L)
    ) +
    effect_layer(points) +
    ggplot2::scale_size_area(max_size = point_size(4 * length(about$by)), guide = "none") +
    ggplot2::facet_wrap(ggplot2::vars(.data$term), scales = "free_y") +
    ggplot2::coord_cartesian(clip = "off") +
    ggplot2::labs(
      x = about$label, caption = comparison_caption(about),
      y = paste0("Each ", if (is.null(about$subjects)) "graph" else "subject", "'s own value")
    ) +
    plot_theme() +
    if (is.factor(about$by)) slanted_labels(levels(about$by), room = 24L)
}

comparison_caption <- function(about) {
  doubts <- c(
    jointsbm_names_warning = "Block names are in doubt.",
    jointsbm_shares_warning = "Shares are not tested.",
    jointsbm_subject_warning = "A subject factor is ignored.",
    jointsbm_time_warning = "Time is not allowed for.",
    jointsbm_confounding_warning = paste(about$label, "goes with the graphs' size or density.")
  )
  within <- any(grepl("within", about$subjects, fixed = TRUE))
  allowed <- c(about$covariates, if (within) "the subjects")
  caption_of(
    paste(c("Larger points count for more.", doubts[names(about$doubt)]), collapse = " "),
    if (length(allowed) > 0L) paste0("Values are adjusted for ", enumerate(allowed), "."),
    if (isTRUE(about$net_of_degrees)) net_of_degrees_note
  )
}

plotted_terms <- function(terms, table, measured, call) {
  if (is.null(terms)) {
    rows <- strongest_first(table, which(table$term %in% measured & table$n_graphs > 0L))
    return(table$term[utils::head(rows, 9L)])
  }
  if (!is.character(terms) || length(terms) == 0L || !all(terms %in% measured)) {
    cli::cli_abort(c(
      "{.arg terms} must name single terms of the table, such as {.val {measured[[1L]]}}.",
      i = "{.val proportions} and {.val connectivity} have no one value to plot."
    ), call = call)
  }
  unique(terms)
}

# The weighted means or the weighted trend, as tested.
effect_layer <- function(points) {
  fitted <- lapply(split(points, points$term, drop = TRUE), function(own) {
    root <- sqrt(own$weight)
    by <- if (is.factor(own$by)) own$by else as.double(own$by)
    left <- residuals_of(new_projection(list(by), root), root * own$value)
    own$value <- own$value - c(left) / root
    own[!duplicated(own$by), ]
  })
  fitted <- do.call(rbind, fitted)
  if (!is.factor(points$by)) {
    return(ggplot2::geom_line(data = fitted, colour = okabe_ito[[6L]]))
  }
  ggplot2::geom_errorbar(
    ggplot2::aes(ymin = .data$value, ymax = .data$value), fitted,
    width = 0.6, colour = okabe_ito[[6L]]
  )
}
