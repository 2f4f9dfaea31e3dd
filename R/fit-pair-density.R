# How likely a fit finds the weight of a pair within one graph.

# Two groups that are less likely than this for a pair are left out of its average.
negligible_share <- 1e-12
# No pair is quite certain to have an edge, or to lack one.
least_chance <- 1e-12

# `from` and `to` are rows of the fit's nodes, and `weight` is 0 for no edge.
#   whole      whether log weights are scored as the probability of a whole number, as counts are
#   thinning   what the odds of an edge were multiplied by in the graphs that were fitted
pair_log_density <- function(fit, from, to, weight, whole = FALSE, thinning = 1) {
  shares <- group_shares(fit) %||% diag(fit$k)[fit$labels, , drop = FALSE]
  graph <- graph_of_node(fit)[from]
  scales <- pair_weights(fit, from, to)
  total <- rep(-Inf, length(from))
  for (a in seq_len(fit$k)) {
    means <- group_means(fit, a, seq_along(fit$sizes))
    in_a <- which(shares[from, a] > negligible_share)
    for (b in seq_len(fit$k)) {
      both <- shares[from[in_a], a] * shares[to[in_a], b]
      # A two-mode fit has no mean between blocks of one mode.
      counted <- both > negligible_share & !is.na(means[graph[in_a], b])
      at <- in_a[counted]
      pairs <- list(from = from[at], to = to[at], graph = graph[at], weight = weight[at])
      own <- cell_log_density(fit, a, b, pairs, scales[at] * means[graph[at], b], whole, thinning)
      total[at] <- log_add(total[at], log(both[counted]) + own)
    }
  }
  total
}

log_add <- function(x, y) {
  pmax(x, y) + log1p(exp(-abs(x - y)))
}

# For pairs from group a to group b, whose `means` are on the scale of Theta.
cell_log_density <- function(fit, a, b, pairs, means, whole, thinning) {
  family <- edge_family(fit$model)
  weight <- pairs$weight
  if (isTRUE(family$signed)) {
    return(value_log_density(fit, a, b, pairs, whole))
  }
  if (family$weighted && is.null(family$to_value)) {
    means <- pmax(unthinned_count(means, thinning), least_chance)
    return(weight * log(means) - means - lgamma(weight + 1))
  }
  chance <- pmin(pmax(family$edge_chance(means), least_chance), 1 - least_chance)
  chance <- chance / (chance + thinning * (1 - chance))
  edges <- which(weight > 0)
  result <- replace(log1p(-chance), edges, log(chance[edges]))
  if (family$weighted) {
    result[edges] <- result[edges] + value_log_density(fit, a, b, lapply(pairs, `[`, edges), whole)
  }
  result
}

# The Poisson mean that comes to `seen` once the odds of a count above 0 are thinned. Each step
# cuts the error to a third or less, since `thinning` is at least a half.
unthinned_count <- function(seen, thinning) {
  mean <- seen
  for (step in seq_len(if (thinning < 1) 8L else 0L)) {
    mean <- seen * (1 + exp(-mean) * (1 / thinning - 1))
  }
  mean
}

# Of the weights of edges, where these or their logs are normal.
value_log_density <- function(fit, a, b, pairs, whole) {
  values <- fit$details$values
  by_graph <- values$group_means[a, b, ] %||% (values$mean[a, b] + values$shifts)
  mean <- by_graph[pairs$graph]
  if (!is.null(values$out_effects)) {
    mean <- mean + values$out_effects[pairs$from] +
      (values$in_effects %||% values$out_effects)[pairs$to]
  }
  sd <- values$sd[a, b]
  weight <- pairs$weight
  if (isTRUE(edge_family(fit$model)$signed)) {
    return(stats::dnorm(weight, mean, sd, log = TRUE))
  }
  if (!whole) {
    return(stats::dlnorm(weight, mean, sd, log = TRUE))
  }
  # An edge can't round to 0, so a weight of 1 stands for all below 1.5.
  lower <- ifelse(weight > 1, log(weight - 0.5), -Inf)
  log_normal_mass((lower - mean) / sd, (log(weight + 0.5) - mean) / sd)
}

# Mirrored into the lower tail, where pnorm() keeps its digits.
log_normal_mass <- function(lower, upper) {
  top <- stats::pnorm(pmin(upper, -lower), log.p = TRUE)
  bottom <- stats::pnorm(pmin(lower, -upper), log.p = TRUE)
  top + log(pmax(-expm1(bottom - top), .Machine$double.eps))
}
