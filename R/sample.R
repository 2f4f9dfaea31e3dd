#' Draw graphs from the joint block model
#'
#' Each graph draws its own block proportions, then a block for each node, then its edges. Time and
#' memory grow with the edges drawn, not with the pairs of nodes.
#'
#' `example_theta()` is the connectivity matrix of the simulations of Gomes, Rao and Neville (2019),
#' recovered from their published data.
#'
#' @param n_graphs The number of graphs.
#' @param n_nodes The number of nodes: one whole number, or one for each graph. For two-mode graphs,
#'   a list of two of those for the rows and the columns, or just two numbers.
#' @param theta A matrix of edge probabilities between blocks, or of mean counts or mean Gaussian
#'   weights. For two-mode graphs it is row blocks x column blocks.
#' @param ... Must be empty: name the options that follow.
#' @param alpha How much the proportions differ between graphs. They are Dirichlet with every
#'   parameter `1 / (alpha * k)`, and equal if `alpha` is 0.
#' @param dispersion `NULL`, or a positive number `r` for negative binomial sizes with mean
#'   `n_nodes` and variance `n_nodes + n_nodes^2 / r`. A size of 0 becomes 1.
#' @param edges `"binary"`, `"count"`, `"lognormal"` or `"gaussian"`, as in [joint_sbm()]. Weights
#'   go in the edge attribute `weight`.
#' @param directed `TRUE`, `FALSE`, or `NULL` for directed graphs only if `theta` is not symmetric.
#' @param bipartite `TRUE` for two-mode graphs, or `NULL` for those only if `theta` is not square.
#' @param density What multiplies `theta`: one positive number, or one for each graph. Its log is
#'   added to lognormal log weights, and to Gaussian weights.
#' @param degree_sd The standard deviation of each node's weight, which is Gamma with mean 1 and
#'   multiplies its edge rates. `theta` stays the mean probability of an edge, as in
#'   [joint_sbm()]. It is also that of each node's normal effect on log weights or Gaussian weights.
#' @param weight_mean,weight_sd The mean and standard deviation of lognormal log weights: one
#'   number, or a matrix like `theta`; by default 0 and 1. Gaussian weights use only the second.
#' @param attributes A named list of vertex attributes to draw, as from [block_profiles()]: matrices
#'   with a row for each block. Columns `mean` and `sd` give a normal attribute, and any others the
#'   probabilities of the levels that they name.
#' @param known The share of nodes whose block is also in the vertex attribute `known`.
#' @param unobserved The share of pairs to hide, which the graph attribute `unobserved` lists.
#' @param within,community_size Give both for communities inside the blocks, each as one number or
#'   one for each block. `within` is what `theta` would be inside a community, and `theta` is then
#'   between them; `density` does not multiply it. A block's nodes fall at random into communities
#'   of about that mean size, or with `Inf` into one. The vertex attribute `community` numbers them.
#' @param transitions For nodes that recur, a matrix like that of [transitions()]. There are as many
#'   names as the largest graph has nodes, and a smaller graph holds some of them at random. Their
#'   usual or first blocks are drawn once, and the vertex attribute `name` tells them apart.
#' @param time With `transitions`: `NULL` for graphs in no order, a whole number for each graph, or
#'   `TRUE` for 1, 2, 3 and so on. It goes in the graph attribute `time`.
#' @return `sample_joint_sbm()`: a named list of igraph objects, with the true block in the vertex
#'   attribute `block` and `theta` in the graph attribute of that name. `example_theta()`: a 6 x 6
#'   matrix.
#' @examples
#' set.seed(1)
#' graphs <- sample_joint_sbm(5, 100, dispersion = 2)
#' sapply(graphs, igraph::vcount)
#' table(igraph::V(graphs[[1]])$block)
#' example_theta()
#' @export
sample_joint_sbm <- function(n_graphs, n_nodes, theta = example_theta(), ..., alpha = 1,
                             dispersion = NULL, edges = "binary", directed = NULL,
                             bipartite = NULL, density = 1, degree_sd = 0, weight_mean = NULL,
                             weight_sd = NULL, attributes = list(), known = 0, unobserved = 0,
                             within = NULL, community_size = NULL, transitions = NULL,
                             time = NULL) {
  rlang::check_dots_empty()
  call <- rlang::current_env()
  n_graphs <- check_whole(n_graphs, max = 10000000L)
  edges <- check_edges(edges)
  design <- c(check_cells(theta, weight_mean, weight_sd, edges, directed, bipartite, call), list(
    alpha = check_number(alpha, 0, 1e6), degree_sd = check_number(degree_sd, 0, 100),
    known = check_number(known, 0, 1), unobserved = check_number(unobserved, 0, 1)
  ))
  design$profiles <- check_profiles(attributes, length(design$modes), call)
  design$nesting <- check_nesting(within, community_size, design, call)
  density <- one_per_graph(density, n_graphs, \(x) x > 0, "a positive number", "density", call)
  sides <- if (max(design$modes) == 1L) list(n_nodes) else check_sides(n_nodes, call)
  sizes <- do.call(cbind, lapply(sides, \(own) draw_sizes(n_graphs, own, dispersion, call)))
  inside <- max(0, pmin(design$nesting$within, 1) * pmin(design$nesting$size / max(sizes), 1))
  check_sample_size(
    rowSums(sizes), mean(pmin(design$rates, 1)) * density + unobserved + inside, call
  )
  design <- with_degree_model(design, edges, density)
  courses <- draw_courses(transitions, time, sizes, design, call)
  graphs <- lapply(seq_len(n_graphs), function(g) {
    sample_graph(sizes[g, ], density[[g]], design, courses[[g]])
  })
  stats::setNames(graphs, paste0("graph", seq_len(n_graphs)))
}

#' @rdname sample_joint_sbm
#' @export
example_theta <- function() {
  rbind(
    c(0.90, 0.80, 0.10, 0.10, 0.30, 0.01),
    c(0.80, 0.90, 0.60, 0.10, 0.30, 0.01),
    c(0.10, 0.60, 0.50, 0.30, 0.30, 0.01),
    c(0.10, 0.10, 0.30, 0.40, 0.01, 0.01),
    c(0.30, 0.30, 0.30, 0.01, 0.20, 0.01),
    c(0.01, 0.01, 0.01, 0.01, 0.01, 0.10)
  )
}

# Binary edges with degree weights come from the rates whose mean probability is theta.
with_degree_model <- function(design, edges, density) {
  shape <- 1 / design$degree_sd^2
  if (!is.finite(shape) || !design$family$bounded) {
    return(design)
  }
  design$family <- edge_family(new_model(edges, degree_correct = TRUE))
  rates <- exp(seq(-8, 14, 0.1))
  to_rates <- function(wanted, density) {
    chances <- design$family$reported(rates, shape, density)
    wanted * stats::approx(chances, rates / chances, wanted, rule = 2L, ties = min)$y
  }
  design$rates <- to_rates(design$rates, density)
  if (!is.null(design$nesting)) design$nesting$within <- to_rates(design$nesting$within, 1)
  design
}

draw_sizes <- function(n_graphs, n_nodes, dispersion, call) {
  valid <- \(x) x >= 1 & x <= max_nodes & x == round(x)
  sizes <- one_per_graph(
    n_nodes, n_graphs, valid, "a whole number from 1 to 50 million", "n_nodes", call
  )
  if (is.null(dispersion)) {
    return(sizes)
  }
  check_number(dispersion, min = 1e-3, call = call)
  pmax(stats::rnbinom(n_graphs, size = dispersion, mu = sizes), 1)
}

# In logs, since a Gamma draw with a tiny shape underflows to 0.
draw_proportions <- function(k, alpha) {
  shape <- 1 / (alpha * k)
  if (!is.finite(shape)) {
    return(rep(1, k))
  }
  logs <- log(stats::rgamma(k, shape + 1)) + log(stats::runif(k)) / shape
  exp(logs - max(logs))
}

draw_labels <- function(sizes, design) {
  unlist(lapply(seq_along(sizes), function(mode) {
    blocks <- which(design$modes == mode)
    k <- length(blocks)
    blocks[sample.int(k, sizes[[mode]], replace = TRUE, prob = draw_proportions(k, design$alpha))]
  }))
}

sample_graph <- function(sizes, density, design, course) {
  n <- sum(sizes)
  labels <- course$labels %||% draw_labels(sizes, design)
  both_sides <- function(draw) {
    first <- if (design$degree_sd > 0) draw()
    list(first, if (design$directed && design$degree_sd > 0) draw() else first)
  }
  shape <- 1 / design$degree_sd^2
  weighted <- is.finite(shape) && !design$family$signed
  weights <- both_sides(\() if (weighted) stats::rgamma(n, shape, shape))
  nested <- if (!is.null(design$nesting)) sample_nested(labels, density, design, weights)
  edges <- nested$edges %||% draw_edges(
    labels, density * design$rates, design$family, design$directed, weights[[1L]], weights[[2L]]
  )
  if (!is.null(design$mean)) {
    effects <- both_sides(\() stats::rnorm(n, sd = design$degree_sd))
    edges$weights <- draw_values(
      edges$ends, labels, design$family, design$mean + log(density), design$sd, effects[[1L]],
      effects[[2L]], nested$raised
    )
  }

  vertex <- c(list(block = labels), lapply(design$profiles, draw_attribute, labels))
  vertex$community <- nested$communities
  if (length(sizes) == 2L) vertex$type <- design$modes[labels] == 2L
  vertex$name <- course$names
  of_graph <- list(theta = design$theta)
  of_graph$time <- course$time
  if (design$known > 0) {
    vertex$known <- replace(labels, stats::runif(n) >= design$known, NA)
  }
  if (design$unobserved > 0) {
    hidden <- draw_edges(
      design$modes[labels], design$unobserved * if (length(sizes) == 1L) diag(1L) else 1 - diag(2L),
      edge_family(new_model()), design$directed
    )$ends
    seen <- !pair_keys(edges$ends, n, design$directed) %in% pair_keys(hidden, n, design$directed)
    edges <- list(ends = edges$ends[, seen], weights = edges$weights[seen])
    vertex$name <- course$names %||% as.character(seq_len(n))
    of_graph$unobserved <- matrix(vertex$name[t(hidden)], ncol = 2L)
  }
  new_igraph(edges$ends, n, design$directed, vertex, list(weight = edges$weights), of_graph)
}

pair_keys <- function(ends, n, directed) {
  if (directed) {
    ends[1L, ] * n + ends[2L, ]
  } else {
    pmin(ends[1L, ], ends[2L, ]) * n + pmax(ends[1L, ], ends[2L, ])
  }
}

# Gives `ends`, with a column for each edge, and any `weights`.
draw_edges <- function(labels, rates, family, directed, out_weights = NULL, in_weights = NULL) {
  or_ones <- \(weights) if (is.null(weights)) rep(1, length(labels)) else weights
  drawn <- sample_edges(
    labels, rates, or_ones(out_weights), or_ones(in_weights), family$core_draws, directed,
    new_run(1L)
  )
  dim(drawn$ends) <- c(2L, length(drawn$ends) / 2L)
  drawn$weights <- family$draw_weights(drawn$rates)
  drawn
}

draw_values <- function(ends, labels, family, mean, sd, out_effects, in_effects, raised = NULL) {
  cells <- cbind(labels[ends[1L, ]], labels[ends[2L, ]])
  effects <- if (is.null(out_effects)) 0 else out_effects[ends[1L, ]] + in_effects[ends[2L, ]]
  family$from_value(stats::rnorm(nrow(cells), mean[cells] + effects + (raised %||% 0), sd[cells]))
}
