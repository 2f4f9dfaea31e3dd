# The graphs in two dimensions.

most_named_graphs <- 8L

plot_map <- function(fit, by, call) {
  if (length(fit$sizes) < 3L) {
    cli::cli_abort(c(
      "A map needs at least three graphs, and the fit has {length(fit$sizes)}.",
      i = "Use the {.val proportions} plot, or {.fn graph_features}."
    ), call = call)
  }
  measures <- graph_measures(fit, own_scales = TRUE)
  axes <- map_axes(scaled_features(measures))
  points <- data.frame(x = axes$at[, 1L], y = axes$at[, 2L], graph = short_labels(fit$graph_names))
  points$by <- if (!is.null(by)) by_for_each_graph(by, fit, graph_summary(fit), call)
  if (inherits(points$by, "difftime")) points$by <- as_numbers(points$by)
  odd <- union(odd_on_map(axes$at), odd_graphs(measures))
  named <- points[utils::head(odd, most_named_graphs), ]
  size <- point_size(2 * nrow(points))
  ggplot2::ggplot(points, ggplot2::aes(.data$x, .data$y)) +
    map_points(points$by, if (rlang::is_string(by)) by else "by", size) +
    ggplot2::geom_point(data = named, shape = 1L, size = size + 2) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$graph), named,
      size = 3, vjust = -1.2, hjust = "inward", check_overlap = TRUE
    ) +
    ggplot2::scale_y_continuous(expand = ggplot2::expansion(0.1)) +
    ggplot2::labs(x = axes$titles[[1L]], y = axes$titles[[2L]], caption = caption_of(
      "Principal components of graph_features().",
      if (length(odd) == 0L) "No graph stands apart.",
      if (length(odd) > 0L) "Ringed graphs stand apart, on the map or over all the features.",
      if (length(odd) > nrow(named)) paste0("So do ", length(odd) - nrow(named), " more."),
      if (!is.null(names_note(fit))) "Block names are in doubt, and so are these distances."
    )) +
    plot_theme()
}

# A feature counts by how much of its spread is more than chance.
scaled_features <- function(measures) {
  shrunk <- shrink_measures(measures)
  scale(shrunk$values, scale = pmax(shrunk$spread, 1e-9))
}

# Each axis is named for the feature that weighs most in it, and rises with that.
map_axes <- function(features) {
  found <- svd(features, nu = 0L, nv = 2L)
  leading <- apply(abs(found$v), 2L, which.max)
  shares <- found$d[1:2]^2 / max(sum(found$d^2), 1e-300)
  leaders <- short_labels(colnames(features)[leading], 40L)
  list(
    at = features %*% sweep(found$v, 2L, sign(found$v[cbind(leading, 1:2)]), "*"),
    titles = paste0(format_percent(shares), " of the variation,\nled by ", leaders)
  )
}

# Oddest first: the graphs that lie far out along either axis.
odd_on_map <- function(at) {
  # The scaled features' unit is a typical graph's spread, which no yardstick should fall far below.
  spreads <- pmax(apply(at, 2L, stats::mad), 0.5)
  far <- apply(abs(scale(at, apply(at, 2L, stats::median), spreads)), 1L, max)
  # A median deviation is as sure as a standard deviation from 37% as many graphs.
  limit <- stats::qt(0.0125 / nrow(at), 0.37 * nrow(at), lower.tail = FALSE)
  utils::head(order(-far), sum(far > limit))
}

# And those whose distance from the middle, over all the features, is an outlier.
odd_graphs <- function(measures) {
  squares <- vapply(seq_along(measures$part), function(term) {
    noise <- replace(measures$noise[, term], is.na(measures$values[, term]), NA)
    gaps <- measures$values[, term] - stats::median(measures$values[, term], na.rm = TRUE)
    # An odd graph must not widen its own yardstick. But most graphs may lack a block, and those
    # that have it are not odd for that.
    spread <- if (measures$part[[term]] %in% "proportions") stats::sd else stats::mad
    usual <- stats::median(noise, na.rm = TRUE)
    # Nor is a large graph odd for being precise.
    gaps^2 / (pmax(noise - usual, 0) + max(spread(gaps, na.rm = TRUE)^2, usual, 1e-12))
  }, numeric(nrow(measures$values)))
  # The cube root of a mean square is about normal.
  distances <- rowSums(squares, na.rm = TRUE) / pmax(rowSums(!is.na(squares)), 1)
  distances <- distances^(1 / 3)
  limit <- stats::qnorm(0.01 / length(distances), lower.tail = FALSE)
  # A few graphs can be alike by luck, so the yardstick is at least what chance gives.
  spread <- max(stats::mad(distances), sqrt(2 / (9 * ncol(squares))))
  odd <- which(distances > stats::median(distances) + limit * spread)
  unname(odd[order(-distances[odd])])
}

map_points <- function(by, title, size) {
  if (is.null(by)) {
    return(ggplot2::geom_point(size = size, colour = okabe_ito[[1L]], alpha = 0.8))
  }
  list(
    ggplot2::geom_point(ggplot2::aes(colour = .data$by), size = size, alpha = 0.9),
    if (is.ordered(by)) {
      ggplot2::scale_colour_viridis_d(title, end = 0.9, na.value = "grey70")
    } else if (is.factor(by)) {
      ggplot2::scale_colour_manual(
        title,
        values = rep_len(block_palette(min(nlevels(by), most_levels)), nlevels(by)),
        na.value = "grey70", guide = if (nlevels(by) > most_levels) "none" else "legend"
      )
    } else {
      scale <- if (inherits(by, "Date")) "date" else if (inherits(by, "POSIXct")) "time"
      ggplot2::scale_colour_viridis_c(
        title,
        end = 0.9, na.value = "grey70", trans = scale %||% "identity"
      )
    }
  )
}
