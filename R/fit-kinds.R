# Each block of a nested fit as a kind of community, for summary() and confint().

# For each block: its `communities`, the `size` of the one that its median node is in, the density
# `within` them, and their `stability` for the mean node.
nested_block_table <- function(fit) {
  found <- community_table(fit)
  by_block <- \(describe) vapply(split(found, found$block), describe, 0, USE.NAMES = FALSE)
  data.frame(
    communities = as.integer(by_block(nrow)),
    size = by_block(\(own) stats::median(as.double(rep(own$size, own$size)))),
    within = unname(within_densities(fit)),
    stability = by_block(function(own) {
      if (nrow(own) > 0L) stats::weighted.mean(own$stability, own$size) else NA_real_
    })
  )
}

# A sentence for each block that has nodes.
describe_nested_blocks <- function(fit, blocks) {
  number <- \(x) format(signif(x, 2L), scientific = FALSE)
  edges <- edges_outside(fit)
  vapply(which(blocks$nodes > 0L), function(b) {
    own <- blocks[b, ]
    paste0(
      "Block ", fit$block_names[[b]], ": ", format_count(own$communities),
      if (own$communities == 1L) " community" else " communities", " in ",
      count_of(own$graphs, "graph"), ", typically of ", count_of(own$size, "node"),
      if (!is.na(own$within)) {
        paste0(", with ", edge_family(fit$model)$theta_name, " ", number(own$within), " inside")
      },
      ".", describe_edges_outside(fit, b, edges[b, ], own$nodes, number)
    )
  }, "")
}

# k x k: the edges that the nodes of each block have or send outside their communities.
edges_outside <- function(fit) {
  edges <- rowSums(fit$edge_counts, dims = 2L)
  diag(edges) <- diag(edges) * (2 - fit$model$directed) * !are_whole(fit)
  edges
}

# Whether each block is one community in every graph.
are_whole <- function(fit) {
  if (has_communities(fit)) nested_model(fit)$whole else rep(TRUE, fit$k)
}

describe_edges_outside <- function(fit, block, edges, n_nodes, number) {
  if (edge_family(fit$model)$signed) {
    means <- replace(fit$theta[block, ], edges < 0.5, NA)
    return(if (!all(is.na(means))) {
      paste0(
        " Outside, its weights are highest with block ", names(which.max(means)), " (",
        number(max(means, na.rm = TRUE)), ")."
      )
    })
  }
  if (sum(edges) < 0.5) {
    return(" It has no edges outside them.")
  }
  shares <- sort(stats::setNames(edges / sum(edges), fit$block_names), decreasing = TRUE)
  shares <- shares[seq_len(min(which(cumsum(shares) >= 0.75), 3L))]
  paste0(
    " A node ", if (fit$model$directed) "sends " else "has ", number(sum(edges) / n_nodes),
    " edges outside its own, ",
    toString(paste(format_share(shares), "to block", names(shares))), "."
  )
}

# Communities are taken as the sample, and their edges over their pairs as a ratio. The limits hold
# the formula's, which is all that there is where they are few or all full.
within_limits <- function(fit, level) {
  found <- list_communities(fit)
  inside <- community_insides(fit, found)
  by_block <- \(x) c(tapply(x, block_factor(fit, found$block), sum, default = 0))
  pairs <- by_block(inside$pairs)
  estimate <- by_block(inside$total) / pairs
  n <- pmax(by_block(inside$pairs > 0), 2)
  squares <- by_block((inside$total - estimate[found$block] * inside$pairs)^2)
  half <- stats::qt((1 + level) / 2, n - 1) * sqrt(squares * n / (n - 1)) / pairs
  signed <- edge_family(fit$model)$signed
  least <- score_limits(list(
    top = cbind(by_block(inside$total)), bottom = cbind(pairs), pairs = pairs,
    bounded = theta_is_probability(fit), sd = if (signed) diag(value_model(fit)$sd)
  ), level)
  limits <- cbind(pmin(estimate - half, least[, 1L]), pmax(estimate + half, least[, 2L]))
  limits[pairs == 0, ] <- NA
  if (signed) limits else pmin(pmax(limits, 0), if (theta_is_probability(fit)) 1 else Inf)
}

# As a part of own_cells(): each graph's density inside the communities of each block that has
# several. NULL if there is none.
within_cells <- function(fit) {
  blocks <- which(!are_whole(fit) & !has_two_modes(fit))
  if (length(blocks) == 0L) {
    return(NULL)
  }
  found <- list_communities(fit)
  places <- list(factor(found$graph, seq_along(fit$sizes)), factor(found$block, blocks))
  sums <- lapply(community_insides(fit, found), \(x) unname(tapply(x, places, sum, default = 0)))
  centre <- unname(within_densities(fit)[blocks])
  family <- edge_family(fit$model)
  list(
    term = paste0("within[", fit$block_names[blocks], "]"), total = sums$total,
    amount = sums$pairs, centre = centre,
    variance = if (family$signed) diag(value_model(fit)$sd)[blocks]^2 else family$variance(centre)
  )
}
