# The nodes in two spectral coordinates.

most_points <- 20000L

plot_embedding <- function(fit, graphs, graph, dims, call) {
  wanted <- if (is.null(graph)) seq_along(fit$sizes) else graph_positions(fit, graph, call)
  if (is.null(fit$embedding)) {
    found <- fitted_graphs(fit, graphs, graph, Inf, call)
    coordinates <- lined_up_coordinates(fit, found, call)
    nodes <- unlist(lapply(found, `[[`, "nodes"))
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
  near <- is_near_bulk(points$x) & is_near_bulk(points$y)
  ggplot2::ggplot(points, ggplot2::aes(.data$x, .data$y, colour = .data$block)) +
    ggplot2::geom_point(
      size = 1.5 * point_size(nrow(points)), alpha = 0.7, stroke = 0.2, show.legend = TRUE
    ) +
    block_scale(fit, "colour") +
    ggplot2::coord_cartesian(range(points$x[near]), range(points$y[near])) +
    ggplot2::labs(
      x = paste("Coordinate", dims[[1L]]), y = paste("Coordinate", dims[[2L]]),
      title = if (!is.null(graph)) enumerate(graph_titles(fit)[wanted], 3L),
      caption = caption_of(
        if (is.null(fit$embedding) && length(found) > 1L) {
          "Each graph is rotated to line up its blocks with the others'."
        },
        if (length(shown) < length(nodes)) {
          paste0(format_count(length(shown)), " of ", count_of(length(nodes), "node"), ".")
        },
        if (!all(near)) paste0("The axes are set without ", count_of(sum(!near), "outlier"), ".")
      )
    ) +
    plot_theme()
}

is_near_bulk <- function(values) {
  bulk <- stats::quantile(values, c(0.02, 0.98), names = FALSE)
  diff(bulk) == 0 | abs(values - mean(bulk)) <= diff(bulk)
}

lined_up_coordinates <- function(fit, found, call) {
  found <- Filter(\(graph) length(graph$nodes) > 0L, found)
  own <- own_coordinates(found, fit, call)
  members <- lapply(found, \(graph) diag(fit$k)[graph$labels, , drop = FALSE])
  sums <- Map(crossprod, members, own)
  counts <- lapply(members, colSums)
  sizes <- pmax(Reduce(`+`, counts), 1)
  # Generalised Procrustes, starting from the graph that has most of every block.
  first <- which.max(vapply(counts, \(count) sum(log1p(count)), 0))
  centres <- sums[[first]] / pmax(counts[[first]], 1)
  for (pass in seq_len(5L)) {
    turns <- lapply(sums, function(by_block) {
      parts <- svd(crossprod(by_block, centres))
      tcrossprod(parts$u, parts$v)
    })
    centres <- Reduce(`+`, Map(`%*%`, sums, turns)) / sizes
  }
  stacked <- scale(do.call(rbind, Map(`%*%`, own, turns)), scale = FALSE)
  stacked %*% eigen(crossprod(stacked), symmetric = TRUE)$vectors
}

# A matrix for each graph, with a row for each node, and a mean square length of 1. In a directed
# graph each node stands twice, as a sender and as a receiver. That makes two modes, whose
# eigenvectors come in pairs: the one with the negative value only tells the modes apart.
own_coordinates <- function(found, fit, call) {
  model <- fit$model
  n_dims <- max(fit$k, 2L)
  sides <- 1L + model$directed
  paired <- model$directed || has_two_modes(fit)
  graphs <- lapply(found, regularised_graph, model$directed)
  names(graphs) <- make.unique(vapply(found, `[[`, "", "title"))
  collection <- build_collection(graphs, TRUE, FALSE, FALSE, 1L, call)
  on.exit(release_collection(collection))
  run <- new_run(seeded = FALSE)
  embedding <- embed_graphs(collection$handle, (1L + paired) * n_dims, FALSE, run)
  rows <- checked_rows(embedding, collection)
  values <- if (paired) pmax(embedding$values, 0) else abs(embedding$values)
  Map(function(nodes, g) {
    own <- rows[nodes, , drop = FALSE] * rep(values[, g], each = length(nodes))
    own <- matrix(own, length(nodes) / sides)
    if (model$degree_correct) own <- own / pmax(sqrt(rowSums(own^2)), 1e-12)
    own <- own %*% eigen(crossprod(own), symmetric = TRUE)$vectors[, seq_len(n_dims)]
    own / max(sqrt(sum(own^2) / nrow(own)), 1e-12)
  }, split_by_graph(seq_len(nrow(rows)), collection), seq_along(found))
}

# Otherwise the eigenvectors gather on a few hubs or heavy edges, and leave the rest at 0.
regularised_graph <- function(graph, directed) {
  edges <- graph$edges[graph$edges$weight > 0, ]
  n <- length(graph$nodes) * (1L + directed)
  ends <- rbind(edges$from, edges$to + directed * length(graph$nodes))
  weights <- sqrt(edges$weight)
  strengths <- tapply(rep(weights, each = 2L), factor(ends, seq_len(n)), sum, default = 0)
  damping <- as.vector(strengths + mean(strengths))
  weights <- weights / sqrt(damping[ends[1L, ]] * damping[ends[2L, ]])
  new_igraph(ends, n, FALSE, edge = list(weight = weights))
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
