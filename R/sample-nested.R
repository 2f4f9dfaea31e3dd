# Draws communities inside blocks, and their edges.

# The `within` and `community_size` of sample_joint_sbm(), for each block. NULL without them.
check_nesting <- function(within, community_size, design, call) {
  n_given <- sum(!is.null(within), !is.null(community_size))
  if (n_given == 0L) {
    return(NULL)
  }
  if (n_given == 1L || max(design$modes) == 2L) {
    cli::cli_abort(c(
      "Communities need both {.arg within} and {.arg community_size}, and graphs of one mode.",
      i = "Give both with a square {.arg theta}, or neither."
    ), call = call)
  }
  k <- length(design$modes)
  by_block <- function(x, valid, wanted, arg) {
    if (!is.numeric(x) || !length(x) %in% c(1L, k) || !isTRUE(all(valid(x)))) {
      abort_argument(arg, paste0(wanted, ", or one for each block"), x, call)
    }
    rep_len(as.vector(x), k)
  }
  family <- design$family
  range <- c(if (family$signed) -Inf else 0, if (family$bounded) 1 else Inf)
  list(
    within = by_block(
      within, \(x) is.finite(x) & x >= range[[1L]] & x <= range[[2L]],
      "a value that `theta` could hold", "within"
    ),
    size = by_block(community_size, \(x) x >= 1, "a number of at least 1", "community_size")
  )
}

# A block's nodes fall at random into as many communities as gives them about this mean size.
draw_communities <- function(labels, mean_sizes) {
  counts <- pmax(round(tabulate(labels, length(mean_sizes)) / mean_sizes), 1)
  own <- ceiling(stats::runif(length(labels)) * counts[labels])
  by_falling_size((cumsum(counts) - counts)[labels] + own)
}

by_falling_size <- function(labels) {
  labels <- match(labels, unique(labels))
  match(labels, order(-tabulate(labels)))
}

# As draw_edges(). The `cells` from one community to another have their own rate, and all others
# that of their blocks. Each pair's count is Poisson, and a binary edge is a count above 0.
draw_nested_edges <- function(communities, labels, rates, cells, family, directed, weights) {
  if (family$signed) {
    return(draw_edges(labels, (rates > 0) + 0, family, directed))
  }
  n <- length(labels)
  weights <- list(weights$from %||% rep(1, n), weights$to %||% rep(1, n))
  counts <- edge_family(new_model("count"))
  others <- draw_edges(labels, rates, counts, directed, weights[[1L]], weights[[2L]])
  key <- \(ends) pair_keys(ends, as.double(max(communities, 0L)), directed)
  unlisted <- !key(matrix(communities[others$ends], 2L)) %in% key(rbind(cells$from, cells$to))
  own <- draw_cell_counts(communities, cells, weights, directed)
  list(
    ends = cbind(others$ends[, unlisted, drop = FALSE], own$ends),
    weights = if (!family$bounded) c(others$weights[unlisted], own$counts)
  )
}

# Goes over the pairs of a cell that is nearly full, and over the edges of any other.
draw_cell_counts <- function(communities, cells, weights, directed) {
  sizes <- tabulate(communities, max(communities, cells$from, cells$to, 0L))
  members <- order(communities)
  before <- cumsum(sizes) - sizes
  sums <- lapply(weights, \(own) c(0, cumsum(own[members])))
  total <- \(side, own) sums[[side]][before[own] + sizes[own] + 1L] - sums[[side]][before[own] + 1L]
  expected <- cells$rate * total(1L, cells$from) * total(2L, cells$to)
  n_pairs <- as.double(sizes[cells$from]) * sizes[cells$to]
  full <- expected > n_pairs / 2

  cell <- rep(which(full), n_pairs[full])
  place <- sequence(n_pairs[full]) - 1L
  width <- sizes[cells$from[cell]]
  pairs <- rbind(
    members[before[cells$from[cell]] + place %% width + 1L],
    members[before[cells$to[cell]] + place %/% width + 1L]
  )
  means <- cells$rate[cell] * weights[[1L]][pairs[1L, ]] * weights[[2L]][pairs[2L, ]]

  event <- rep(which(!full), stats::rpois(sum(!full), expected[!full]))
  end <- function(side, own) {
    point <- sums[[side]][before[own] + 1L] + stats::runif(length(own)) * total(side, own)
    members[pmin(findInterval(point, sums[[side]]), before[own] + sizes[own])]
  }
  ends <- cbind(pairs, rbind(end(1L, cells$from[event]), end(2L, cells$to[event])))
  counts <- c(stats::rpois(length(means), means), rep(1, length(event)))
  # Without direction, a community's own pairs came both ways round.
  twice <- !directed & communities[ends[1L, ]] == communities[ends[2L, ]] & ends[1L, ] > ends[2L, ]
  kept <- counts > 0 & ends[1L, ] != ends[2L, ] & !twice
  ends <- ends[, kept, drop = FALSE]
  keys <- pair_keys(ends, as.double(length(communities)), TRUE)
  list(
    ends = ends[, !duplicated(keys), drop = FALSE],
    counts = c(rowsum(counts[kept], match(keys, keys), reorder = FALSE))
  )
}

# For sample_graph(): the `edges` and `communities` of nodes with these blocks, and by how much
# each Gaussian weight is `raised`.
sample_nested <- function(labels, density, design, weights) {
  communities <- draw_communities(labels, design$nesting$size)
  blocks <- labels[match(seq_len(max(communities)), communities)]
  # Without degree weights, binary edges came as probabilities.
  to_rate <- if (design$family$bounded && is.null(weights[[1L]])) {
    \(chance) -log1p(-pmin(chance, 1 - 1e-12))
  } else {
    identity
  }
  inside <- seq_along(blocks)
  edges <- draw_nested_edges(
    communities, labels, to_rate(density * design$rates),
    list(from = inside, to = inside, rate = to_rate(design$nesting$within)[blocks]), design$family,
    design$directed, list(from = weights[[1L]], to = weights[[2L]])
  )
  raised <- if (design$family$signed) {
    from <- edges$ends[1L, ]
    (communities[from] == communities[edges$ends[2L, ]]) *
      (design$nesting$within - diag(design$mean))[labels[from]]
  }
  list(edges = edges, communities = communities, raised = raised)
}
