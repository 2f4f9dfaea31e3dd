# Graphs as nodes and lines.

# Beyond this a weighted graph is a solid mass, and only its strongest edges are drawn.
most_edges_per_node <- 8L

plot_network <- function(fit, drawn, layout, call) {
  n_columns <- panel_columns(drawn)
  size <- min(4, 38 / sqrt(max(lengths(lapply(drawn, `[[`, "labels")), 1L))) / n_columns^0.6
  edges <- lapply(drawn, \(graph) strongest_edges(graph$edges, length(graph$labels)))
  places <- network_places(fit, drawn, layout, call)
  square <- bounding_square(unlist(places))
  nodes <- stack_panels(Map(network_nodes, drawn, places, MoreArgs = list(fit = fit)), drawn)
  # An arrow stops short, or its node would hide the head.
  short <- fit$model$directed * size * n_columns * square$half / 200
  lines <- stack_panels(Map(network_lines, edges, places, short), drawn)
  n_edges <- sum(vapply(drawn, \(graph) nrow(graph$edges), 0L))
  ggplot2::ggplot(nodes, ggplot2::aes(.data$x, .data$y)) +
    edge_layers(fit, lines, length(drawn), size, !is.null(nodes$text)) +
    node_layers(fit, size) +
    list(if (!is.null(nodes$text)) node_label_layer(nodes, size, n_columns, square)) +
    ggplot2::scale_x_continuous(NULL, breaks = NULL) +
    ggplot2::scale_y_continuous(NULL, breaks = NULL) +
    ggplot2::coord_fixed(clip = "off") +
    graph_panels(drawn) +
    ggplot2::labs(caption = if (nrow(lines) < n_edges) {
      paste(
        format_count(nrow(lines)), "of", format_count(n_edges),
        "edges: the strongest, and each node's strongest."
      )
    }) +
    plot_theme(grid = FALSE) +
    ggplot2::theme(panel.spacing.x = ggplot2::unit(4 / n_columns, "lines"))
}

# Weakest first. Edges of equal weight stay or go together, so a binary graph keeps all of its own.
# Each node keeps its strongest, so that none seems isolated.
strongest_edges <- function(edges, n) {
  edges <- edges[order(abs(edges$weight)), ]
  sizes <- abs(edges$weight)
  least <- sizes[max(1L, nrow(edges) + 1L - most_edges_per_node * n)]
  is_best <- matrix(!duplicated(c(rbind(edges$from, edges$to)), fromLast = TRUE), 2L)
  edges[sizes >= least | colSums(is_best) > 0L, ]
}

network_nodes <- function(graph, at, fit) {
  nodes <- data.frame(x = Re(at), y = Im(at), block = block_factor(fit, graph$labels))
  nodes$mode <- modes_of(fit, graph$labels)
  nodes$text <- graph$text
  nodes
}

network_lines <- function(edges, at, short) {
  from <- at[edges$from]
  along <- at[edges$to] - from
  to <- from + along * pmax(1 - short / Mod(along), 0.5, na.rm = TRUE)
  data.frame(x = Re(from), y = Im(from), xend = Re(to), yend = Im(to), weight = edges$weight)
}

edge_layers <- function(fit, lines, n_panels, size, labelled) {
  signed <- any(lines$weight < 0)
  graded <- length(unique(abs(lines$weight))) > 1L
  width <- 0.3 / n_panels^0.25
  mapping <- ggplot2::aes(
    xend = .data$xend, yend = .data$yend, linewidth = abs(.data$weight),
    colour = unname(sign_colours[1L + (.data$weight < 0)])
  )
  grey <- if (labelled) "grey70" else "grey40"
  fixed <- list(linewidth = width, colour = grey)[c(!graded, !signed)]
  mapping[names(fixed)] <- NULL
  darkest <- if (signed && labelled) 0.3 else 0.6
  alpha <- min(darkest, max(0.05, 8 / sqrt(nrow(lines) / sqrt(n_panels))))
  head <- ggplot2::arrow(18, ggplot2::unit(0.6 + 0.6 * alpha * size, "mm"), type = "closed")
  list(
    rlang::exec(
      ggplot2::geom_segment, mapping, lines, !!!fixed, arrow = if (fit$model$directed) head,
      alpha = alpha, linejoin = "mitre"
    ),
    sign_scale(signed),
    if (graded) {
      ggplot2::scale_linewidth(
        if (signed) "Size of\nweight" else weight_title(fit), range = width * c(0.5, 5),
        breaks = \(span) Filter(\(x) span[[1L]] < 1 || x == round(x), pretty(span, 4L)),
        guide = ggplot2::guide_legend(override.aes = list(alpha = 0.6), order = 4L)
      )
    }
  )
}

node_layers <- function(fit, size) {
  shapes <- 20L + (modes_of(fit, seq_len(fit$k)) %||% rep(1L, fit$k))
  list(
    ggplot2::geom_point(
      ggplot2::aes(fill = .data$block, shape = .data$block),
      size = size, colour = "white", stroke = size / 10, show.legend = c(fill = TRUE, shape = TRUE)
    ),
    block_scale(fit, "fill"),
    ggplot2::scale_shape_manual(values = shapes, limits = fit$block_names, guide = "none"),
    ggplot2::guides(fill = ggplot2::guide_legend(
      ncol = ceiling(fit$k / 12), override.aes = list(size = 3.5, shape = shapes), order = 1L
    ))
  )
}

node_label_layer <- function(nodes, size, n_columns, square) {
  nodes$hjust <- 0.5 + 0.35 * (nodes$x - Re(square$middle)) / square$half
  ggplot2::geom_text(
    ggplot2::aes(label = .data$text, hjust = .data$hjust), nodes[!is.na(nodes$text), ],
    size = 2.6 / n_columns^0.4, vjust = 0, nudge_y = size * n_columns * square$half / 130,
    check_overlap = TRUE
  )
}
