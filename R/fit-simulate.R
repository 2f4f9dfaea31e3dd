#' Draw new graphs from a fit
#'
#' Draws the fitted graphs again, from the posterior: the same nodes, with new edges. Each
#' simulation takes one of the chains and one of its draws of Theta, and draws each node's block,
#' degree weight and effect. Over many, a pair has an edge about as often as [edge_probability()]
#' says without the graphs. Attributes that informed the fit are drawn from their block's profile.
#' Every pair is drawn, observed or not. [goodness_of_fit()] sets such graphs beside the real.
#'
#' A nested fit takes each graph's communities from one of its draws, and gives them in the vertex
#' attribute `community`. A tracked fit keeps its names and times, and moves each pair by what it
#' did in the other real graphs, so that pairs recur. If that would take over 100 million look-ups,
#' a message says that edges come from the blocks alone.
#'
#' @param object A `jointsbm_fit`.
#' @param nsim The number of collections to draw, which together may take up to 2 GB.
#' @param seed `NULL`, or a seed for these draws alone, as in [stats::simulate()].
#' @param ... Must be empty.
#' @return A list of `nsim` collections. Each is a named list of igraph objects, with the drawn
#'   block in the vertex attribute `block` and any weights in the edge attribute `weight`.
#' @examples
#' set.seed(1)
#' graphs <- sample_joint_sbm(5, 60)
#' again <- simulate(joint_sbm(graphs, 6))[[1]]
#' rbind(sapply(graphs, igraph::ecount), sapply(again, igraph::ecount))
#' @importFrom stats simulate
#' @export
simulate.jointsbm_fit <- function(object, nsim = 1, seed = NULL, ...) {
  rlang::check_dots_empty()
  fit <- check_fit(object)
  nsim <- check_whole(nsim)
  # About the bytes that igraph takes for each graph, node and edge.
  bytes <- sum(3000 + 100 * as.double(fit$sizes) + 32 * fit$n_edges)
  if (nsim > 1L && nsim * bytes > most_simulated_bytes) {
    cli::cli_abort(c(
      "{format_count(nsim)} simulations would take more than the limit of 2 GB.",
      i = "Draw at most {format_count(max(most_simulated_bytes %/% bytes, 1))} at a time."
    ))
  }
  draw_all <- function(state) {
    force(state)
    draw <- new_simulator(fit)
    draws <- lapply(seq_len(nsim), \(at) as_simulated_graphs(draw(), fit))
    structure(draws, names = paste0("sim_", seq_len(nsim)), seed = state)
  }
  if (is.null(seed)) {
    return(draw_all(random_state()))
  }
  check_whole(seed, min = -.Machine$integer.max)
  keeping_seed({
    set.seed(seed)
    draw_all(structure(seed, kind = as.list(RNGkind())))
  })
}

most_simulated_bytes <- 2e9

# One column for each entry of `rows`, with the probabilities in that row.
draw_columns <- function(probabilities, rows, left = stats::runif(length(rows))) {
  force(left)
  columns <- rep(1L, length(rows))
  for (column in seq_len(ncol(probabilities) - 1L)) {
    left <- left - probabilities[rows, column]
    columns <- columns + (left > 0)
  }
  columns
}

draw_attribute <- function(profile, labels) {
  if (isTRUE(attr(profile, "numeric"))) {
    return(stats::rnorm(length(labels), profile[labels, "mean"], profile[labels, "sd"]))
  }
  colnames(profile)[draw_columns(unname(profile), labels)]
}

# A function that draws these `graphs` anew. It gives their `edges`, and their nodes' `labels` and
# any `communities`, each as a list by graph.
new_simulator <- function(fit, graphs = seq_along(fit$sizes)) {
  nodes <- split_by_graph(seq_along(fit$labels), fit)[graphs]
  recurring <- recurring_pairs(fit, graphs)
  # A nested fit has one view, so this need be done only once.
  pooled <- if (has_communities(fit)) with_weight_shapes(fit) else fit
  function() {
    seen <- with_drawn_nodes(draw_view(pooled))
    drawn <- if (has_communities(fit)) {
      Map(redraw_nested, list(seen), nodes, graphs)
    } else {
      labels <- draw_groups(seen)
      Map(function(nodes, graph) {
        list(labels = labels[nodes], edges = redraw_flat(seen, nodes, graph, labels[nodes]))
      }, nodes, graphs)
    }
    if (!is.null(recurring)) drawn <- with_recurrence(drawn, recurring, seen, fit, graphs)
    lapply(rlang::set_names(c("edges", "labels", "communities")), \(part) lapply(drawn, `[[`, part))
  }
}

# In a chain, labels and scales make up for each draw of Theta, so that the number of edges hardly
# moves. Here they are drawn apart from it. So its level is drawn afresh, about that of the `usual`
# cells: for each graph if that has its own scale, and otherwise for all together.
with_drawn_level <- function(fit, usual) {
  family <- edge_family(fit$model)
  if (family$signed) {
    return(fit)
  }
  usual <- with_weight_shapes(usual)
  weights <- degree_weights(usual)
  if (!is.null(weights)) fit <- with_weights(fit, weights, weight_doubt(usual))
  shares <- shares_of(seq_along(fit$labels), fit, group_shares(fit))
  # Cells x graphs: the product of the two groups' sums.
  by_cell <- function(from, to) {
    sums <- lapply(list(from, to), \(own) t(sums_by_graph(shares * (own %||% 1), fit)))
    sums[[1L]][c(row(fit$theta)), , drop = FALSE] * sums[[2L]][c(col(fit$theta)), , drop = FALSE]
  }
  pairs <- by_cell(1, 1)
  scales <- by_cell(weights$from, weights$to) / (pairs + 1e-300) *
    weight_scales(fit, c(row(fit$theta)), c(col(fit$theta)), c(col(pairs)))
  pairs <- pairs * c(cells_exist(fit)) / (2 - fit$model$directed)
  if (!is.null(terms_of(fit))) {
    # What the terms multiply a rate by, on average, is what brings it to the graph's edges.
    plain <- colSums(pairs * scales * c(drawn_cells(usual)$by_graph))
    scales <- scales * rep((total_counts(fit) + 0.5) / (plain + 1e-300), each = fit$k^2)
  }
  level <- if (has_own_scales(fit)) seq_along(fit$sizes) else rep(1L, length(fit$sizes))
  total <- \(cells) c(rowsum(colSums(pairs * cells), level))
  mean_of <- \(cells) (if (family$bounded) family$edge_chance else identity)(c(scales) * c(cells))
  wanted <- total(mean_of(drawn_cells(usual)$by_graph))
  # Degree weights are drawn too, and bring their own noise.
  if (!fit$model$degree_correct) {
    noise <- sqrt(total(family$variance(mean_of(drawn_cells(usual)$by_graph))))
    wanted <- pmax(stats::rnorm(length(wanted), wanted, noise), wanted / 10)
  }
  most <- if (family$core_draws == "bernoulli") 1 else Inf
  means <- drawn_cells(fit)$by_graph
  for (step in seq_len(10L)) {
    factors <- (wanted + 1e-12) / (total(mean_of(means)) + 1e-12)
    means <- pmin(means * rep(factors[level], each = fit$k^2), most)
  }
  fit$details$posterior$group_means <- means
  fit
}

draw_groups <- function(fit) {
  shares <- group_shares(fit)
  if (is.null(shares)) {
    return(fit$labels)
  }
  tracks <- tracks_of(fit)
  nodes <- seq_along(fit$labels)
  points <- stats::runif(length(nodes))
  # With one draw for each name, doubt about its block does not look like change.
  named <- if (isTRUE(tracks$tied)) which(!is.na(tracks$id))
  points[named] <- points[match(tracks$id[named], tracks$id)]
  draw_columns(shares_of(nodes, fit, shares), nodes, points)
}

as_simulated_graphs <- function(drawn, fit) {
  tracks <- tracks_of(fit)
  labels <- unlist(drawn$labels, use.names = FALSE)
  attributes <- lapply(attribute_profiles(fit), draw_attribute, labels)
  # The edges were drawn under these, as they are.
  held <- term_attributes(fit)
  attributes[names(held)] <- held
  attributes$block <- labels
  attributes$community <- unlist(drawn$communities, use.names = FALSE)
  if (has_two_modes(fit)) attributes$type <- node_modes(fit) == 2L
  if (!is.null(tracks)) attributes[[tracks$track]] <- tracks$names[tracks$id]
  Map(function(nodes, edges, g) {
    own <- lapply(attributes, `[`, nodes)
    own$name <- fit$node_names[[g]]
    of_graph <- list()
    of_graph[[tracks$time %||% "time"]] <- tracks$times[g]
    new_igraph(
      edges$ends, length(nodes), fit$model$directed, own, list(weight = edges$weights), of_graph
    )
  }, split_by_graph(seq_along(labels), fit), drawn$edges, seq_along(fit$sizes))
}

# One graph's edges anew, for nodes in these blocks.
redraw_flat <- function(fit, nodes, graph, labels) {
  family <- edge_family(fit$model)
  weights <- degree_weights(fit)
  rates <- matrix(describe_cells(fit, c(row(fit$theta)), c(col(fit$theta)), graph)$rate, fit$k)
  # A cell is NA only if no graph has such a pair.
  rates[is.na(rates)] <- 0
  draw <- function(family, weights) {
    draw_edges(labels, rates, family, fit$model$directed, weights$from, weights$to)
  }
  describe <- function(from, to) {
    describe_pairs(
      fit, describe_cells(fit, labels[from], labels[to], graph), nodes[from], nodes[to]
    )
  }
  edges <- draw_with_terms(fit, nodes, graph, lapply(weights, `[`, nodes), draw, describe)
  if (has_values(fit)) {
    pair <- describe(edges$ends[1L, ], edges$ends[2L, ])
    edges$weights <- family$from_value(stats::rnorm(ncol(edges$ends), pair$mean, pair$sd))
  }
  edges
}

# As describe_pairs(), for the pairs with these `ends` in a graph, under its `drawn` labels.
pairs_as_drawn <- function(fit, drawn, graph, ends) {
  nodes <- ends + sum(fit$sizes[seq_len(graph - 1L)])
  if (has_communities(fit)) {
    return(drawn_pairs(fit, graph, nodes[1L, ], nodes[2L, ], drawn$draw))
  }
  cells <- describe_cells(fit, drawn$labels[ends[1L, ]], drawn$labels[ends[2L, ]], graph)
  describe_pairs(fit, cells, nodes[1L, ], nodes[2L, ])
}

# The `kept` of those pairs as edges, with weights drawn for them.
edges_among <- function(ends, pair, kept, family) {
  list(ends = ends[, kept, drop = FALSE], weights = if (is.null(family$from_value)) {
    family$draw_weights(pair$rate[kept])
  } else {
    family$from_value(stats::rnorm(length(kept), pair$mean[kept], pair$sd[kept]))
  })
}
