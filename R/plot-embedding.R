most_points <- 20000L

plot_embedding <- function(fit, graphs, graph, dims, call) {
  wanted <- if (is.null(graph)) seq_along(fit$sizes) else graph_position(fit, graph, call)
  if (is.null(fit$embedding)) {
    found <- collect_fitted(fit, graphs, wanted, call)
    on.exit(release_collection(found$collection))
    coordinates <- spectral_embedding(found$collection, max(fit$k, 2L), new_run())
    nodes <- found$nodes
  } else {
    nodes <- which(graph_of_node(fit) %in% wanted)
    coordinates <- fit$embedding[nodes, , drop = FALSE]
  }
  dims <- check_dims(dims, ncol(coordinates), call)
  shown <- spaced_indices(length(nodes), most_points)
  # Scatter the drawing order, so that no block or graph covers the others.
  shown <- shown[order((seq_along(shown) * sqrt(2)) %% 1)]
  points <- data.frame(
    x = coordinates[shown, dims[[1L]]], y = coordinates[shown, dims[[2L]]],
    block = block_factor(fit, fit$labels[nodes[shown]])
  )
  ggplot2::ggplot(points, ggplot2::aes(.data$x, .data$y, colour = .data$block)) +
    ggplot2::geom_point(size = point_size(nrow(points)), alpha = 0.7, show.legend = TRUE) +
    block_scale(fit, "colour") +
    ggplot2::labs(
      x = paste("Coordinate", dims[[1L]]), y = paste("Coordinate", dims[[2L]]),
      title = if (!is.null(graph)) paste("Graph", fit$graph_names[[wanted]]),
      caption = if (length(shown) < length(nodes)) {
        paste(format_count(length(shown)), "of", count_of(length(nodes), "node"))
      }
    ) +
    plot_theme()
}

check_dims <- function(dims, n_dims, call) {
  if (is.null(dims)) {
    return(pmin(1:2, n_dims))
  }
  if (length(dims) != 2L || !is_whole(dims) || any(dims < 1L | dims > n_dims)) {
    abort_argument("dims", paste("two whole numbers from 1 to", n_dims), dims, call)
  }
  dims
}
