#' Plot a fit
#'
#' @description
#' | `type` | shows | needs |
#' |---|---|---|
#' | `"theta"` | the connectivity matrix as a heat map | |
#' | `"proportions"` | each graph's share of each block | |
#' | `"adjacency"` | one graph's adjacency matrix, sorted by block and degree | `graphs` |
#' | `"network"` | one graph, with nodes coloured by block | `graphs` |
#' | `"embedding"` | the nodes in two spectral coordinates | `graphs`, unless the fit kept them |
#' | `"criterion"` | the criterion for each `k` tried | a fit from [joint_sbm()] |
#' | `"attribute"` | the blocks against a vertex attribute | `attribute` |
#'
#' @details
#' Block number 1, 2, ... has the same colour in every plot and for every `k`. The first eight are
#' Okabe and Ito's. Each later one is as far as possible from those before it, for normal vision
#' and for both kinds of red-green colour blindness.
#'
#' Large data are condensed, and a caption then says how: over 200 graphs are averaged in groups,
#' an adjacency matrix of over 300 nodes is drawn in cells of several nodes, the embedding shows
#' 20,000 evenly spaced nodes, and an attribute's rarest levels beyond 25 are joined. The heat map
#' turns to a log scale when its largest cell is over 50 times the median.
#'
#' The network's layout is random, so call [set.seed()] first to repeat it.
#'
#' @param x A fit.
#' @param type The kind of plot.
#' @param ... Not used.
#' @param graphs The graphs that were fitted, matched to the fit as in [add_blocks()].
#' @param graph The name or number of the graph to draw; by default the first. The embedding shows
#'   all graphs unless this is given.
#' @param attribute The name of a vertex attribute, a list like [memberships()], or another fit.
#'   Numbers with over 12 distinct values give box plots, and anything else gives bars.
#' @param dims The two coordinates of the embedding to draw; by default the first two.
#' @return A ggplot object.
#' @examples
#' set.seed(1)
#' theta <- rbind(c(0.6, 0.05, 0.1), c(0.05, 0.35, 0.02), c(0.1, 0.02, 0.15))
#' graphs <- sample_joint_sbm(12, 60, theta, alpha = 0.2)
#' fit <- joint_sbm(graphs, 2:4)
#' plot(fit)
#' plot(fit, "proportions")
#' plot(fit, "adjacency", graphs = graphs, graph = 2)
#' plot(fit, "network", graphs = graphs, graph = 2)
#' plot(fit, "embedding", graphs = graphs)
#' plot(fit, "criterion")
#' plot(fit, "attribute", attribute = "block") + ggplot2::labs(y = "True block")
#' @importFrom rlang .data
#' @export
plot.jointsbm_fit <- function(x, type = c(
                                "theta", "proportions", "adjacency", "network", "embedding",
                                "criterion", "attribute"
                              ), ..., graphs = NULL, graph = NULL, attribute = NULL, dims = NULL) {
  rlang::check_dots_empty()
  fit <- check_fit(x)
  type <- rlang::arg_match(type)
  call <- rlang::current_env()
  check_plot_arguments(type, list(graph = graph, attribute = attribute, dims = dims), call)
  switch(type,
    theta = plot_theta(fit),
    proportions = plot_proportions(fit),
    adjacency = plot_adjacency(fit, fitted_graph(fit, graphs, graph, call)),
    network = plot_network(fit, fitted_graph(fit, graphs, graph, call)),
    embedding = plot_embedding(fit, graphs, graph, dims, call),
    criterion = plot_criterion(fit, call),
    attribute = plot_attribute(fit, attribute, call)
  )
}

check_plot_arguments <- function(type, given, call) {
  used_by <- list(
    graph = c("adjacency", "network", "embedding"), attribute = "attribute", dims = "embedding"
  )
  for (arg in names(used_by)) {
    if (!is.null(given[[arg]]) && !type %in% used_by[[arg]]) {
      cli::cli_abort(c(
        "The {.val {type}} plot does not use {.arg {arg}}.",
        i = "Set {.arg type} to a plot that does: {.val {used_by[[arg]]}}."
      ), call = call)
    }
  }
}

plot_criterion <- function(fit, call) {
  tried <- fit$details[["criterion"]]
  if (is.null(tried)) {
    cli::cli_abort(c(
      "A fit from {.fn {fit$method}} has no criterion for k.",
      i = "Use {.fn joint_sbm} with several values of {.arg k}, or none."
    ), call = call)
  }
  ggplot2::ggplot(tried, ggplot2::aes(.data$k, .data$criterion)) +
    list(if (nrow(tried) > 1L) ggplot2::geom_line(colour = "grey50")) +
    ggplot2::geom_point() +
    ggplot2::geom_point(data = tried[tried$k == fit$k, ], shape = 1L, size = 5) +
    ggplot2::scale_x_continuous(breaks = tried$k[spaced_indices(nrow(tried), 20L)]) +
    ggplot2::scale_y_continuous(labels = format_plain) +
    ggplot2::labs(
      x = "Number of blocks, k", y = "Criterion (higher is better)",
      caption = if (isTRUE(fit$details[["k_at_limit"]])) "The best k is the largest tried."
    ) +
    plot_theme()
}
