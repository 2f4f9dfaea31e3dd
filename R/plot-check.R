# The real graphs against graphs simulated from the fit.

most_checked_graphs <- 100L
most_path_starts <- 100L

plot_check <- function(fit, graphs, graph, nsim, call) {
  nsim <- check_whole(nsim %||% 19L, max = 10000L, arg = "nsim", call = call)
  real <- fitted_graphs(fit, graphs, graph, most_checked_graphs, call)
  points <- simulated_statistics(fit, real, nsim)
  if (nrow(points) == 0L) {
    cli::cli_abort("These graphs have no nodes, so there is nothing to check.", call = call)
  }
  verdicts <- c("Within the simulations' range", "Outside it")
  wrapped <- ggplot2::label_wrap_gen(20L)
  slack <- 1e-9
  outside <- points$real < points$low - slack | points$real > points$high + slack
  points$verdict <- factor(verdicts[1L + outside], verdicts)
  ggplot2::ggplot(points, ggplot2::aes(.data$real, .data$simulated)) +
    ggplot2::geom_abline(colour = "grey40", linetype = "dashed") +
    ggplot2::geom_pointrange(
      ggplot2::aes(ymin = .data$low, ymax = .data$high, colour = .data$verdict),
      size = point_size(length(real)) / 12, linewidth = 0.35, alpha = 0.8, show.legend = TRUE
    ) +
    # Both axes of a panel span the same values, so that the diagonal runs from corner to corner.
    ggplot2::geom_blank(ggplot2::aes(.data$low, .data$real)) +
    ggplot2::geom_blank(ggplot2::aes(.data$high, .data$real)) +
    ggplot2::facet_wrap("statistic", scales = "free", nrow = 2L, labeller = wrapped) +
    ggplot2::scale_x_continuous("Real graph", n.breaks = 4L) +
    ggplot2::scale_y_continuous("Simulated graphs", n.breaks = 4L) +
    ggplot2::scale_colour_manual(NULL, values = okabe_ito[c(1L, 6L)], limits = verdicts) +
    ggplot2::labs(caption = caption_of(
      paste0("A point for each graph: the mean and range of ", count_of(nsim, "simulation"), "."),
      if (length(real) < length(fit$sizes)) {
        paste(length(real), "of the", format_count(length(fit$sizes)), "graphs.")
      },
      if (edge_family(fit$model)$signed) {
        "An edge is a pair whose weight is above the real graph's upper quartile."
      }
    )) +
    plot_theme() +
    ggplot2::theme(aspect.ratio = 1, legend.position = "bottom")
}

# A row for each graph and each statistic that it has.
simulated_statistics <- function(fit, real, nsim) {
  starts <- cumsum(fit$sizes) - fit$sizes
  measure <- function(graph, edges) {
    graph_statistics(edges, modes_of(fit, graph$labels), length(graph$labels), fit$model$directed)
  }
  observed <- do.call(cbind, lapply(real, \(graph) measure(graph, checked_edges(graph, fit))))
  drawn <- matrix(nrow = length(observed), vapply(seq_len(nsim), function(draw) {
    again <- stats::simulate(fit)[[1L]]
    unlist(lapply(real, function(graph) {
      simulated <- again[[graph$index]]
      ends <- match(igraph::as_edgelist(simulated, FALSE), graph$nodes - starts[[graph$index]])
      ends <- matrix(ends, ncol = 2L)
      edges <- list2DF(list(from = ends[, 1L], to = ends[, 2L]))
      edges$weight <- igraph::edge_attr(simulated)$weight
      measure(graph, checked_edges(graph, fit, edges))
    }), use.names = FALSE)
  }, numeric(length(observed))))
  ranges <- apply(drawn, 1L, stats::quantile, 0:1, na.rm = TRUE, names = FALSE)
  table <- data.frame(
    graph = fit$graph_names[vapply(real, `[[`, 0L, "index")][col(observed)],
    statistic = factor(rownames(observed), rownames(observed)), real = c(observed),
    simulated = rowMeans(drawn, na.rm = TRUE), low = ranges[1L, ], high = ranges[2L, ]
  )
  table[is.finite(table$real + table$simulated), ]
}

# Those of `edges` that would count in the real graph.
checked_edges <- function(graph, fit, edges = graph$edges) {
  keys <- \(pairs) edge_keys(cbind(pairs$from, pairs$to), length(graph$labels), fit$model$directed)
  if (nrow(graph$unobserved) > 0L) {
    edges <- edges[!keys(edges) %in% keys(graph$unobserved), ]
  }
  if (edge_family(fit$model)$signed) {
    edges <- edges[which(edges$weight > stats::quantile(graph$edges$weight, 0.75)), ]
  }
  edges
}

graph_statistics <- function(edges, modes, n, directed) {
  ends <- cbind(edges$from, edges$to)
  graph <- new_igraph(t(ends[!duplicated(edge_keys(ends, n, FALSE)), , drop = FALSE]), n, FALSE)
  degrees <- tabulate(ends, n)
  spreads <- if (!is.null(modes)) {
    list("SD of row degree" = degrees[modes == 1L], "SD of column degree" = degrees[modes == 2L])
  } else if (directed) {
    list("SD of out-degree" = tabulate(edges$from, n), "SD of in-degree" = tabulate(edges$to, n))
  } else {
    list("SD of degree" = degrees)
  }
  paths <- if (n > 0L) igraph::distances(graph, spaced_indices(n, most_path_starts)) else 0
  c(
    "Mean degree" = mean(degrees) / (1 + directed), vapply(spreads, stats::sd, 0),
    if (is.null(modes)) {
      c(Transitivity = igraph::transitivity(graph, "global"))
    } else {
      c("Closed three-step paths" = closed_share(edges, degrees))
    },
    "Mean path length" = mean(paths[is.finite(paths) & paths > 0])
  )
}

# Two nodes with s neighbours in common close s (s - 1) paths, and each path is met from both modes.
closed_share <- function(edges, degrees) {
  n <- length(degrees)
  ties <- Matrix::sparseMatrix(
    c(edges$from, edges$to), c(edges$to, edges$from), x = 1, dims = c(n, n)
  )
  shared <- ties %*% ties
  closed <- sum(shared * shared) - sum(shared) - sum(degrees * (degrees - 1))
  closed / 2 / sum((degrees[edges$from] - 1) * (degrees[edges$to] - 1))
}
