# How likely a fit finds the weight of a pair within one graph.

# No pair is quite certain to have an edge, or to lack one, and no weight is impossible.
least_chance <- 1e-12
least_density <- 1e-300

# `from` and `to` are rows of the fit's nodes, and `weight` is 0 for no edge.
#   whole      whether log weights are scored as the probability of a whole number, as counts are
#   thinning   what the odds of an edge were multiplied by in the graphs that were fitted
pair_log_density <- function(fit, from, to, weight, whole = FALSE, thinning = 1) {
  family <- edge_family(fit$model)
  density <- function(pair) {
    own <- rep_len(weight[pair$rows], length(pair$rate))
    if (family$signed) {
      return(stats::dnorm(own, pair$mean, pair$sd))
    }
    if (family$weighted && is.null(family$to_value) && is.null(pair$weight_rate)) {
      return(stats::dpois(own, pmax(unthinned_count(pair$rate, thinning), least_chance)))
    }
    chance <- pmin(pmax(pair$chance, least_chance), 1 - least_chance)
    chance <- chance / (chance + thinning * (1 - chance))
    of_edge <- if (!is.null(pair$weight_rate)) {
      rate <- pmax(unthinned_count(pair$weight_rate, thinning), least_chance)
      stats::dpois(own, rate) / -expm1(-rate)
    } else if (family$weighted) {
      lognormal_density(own, pair$mean, pair$sd, whole)
    }
    ifelse(own > 0, chance * (of_edge %||% 1), 1 - chance)
  }
  density <- with_history(fit, from, to, density)
  log(pmax(average_over_blocks(fit, from, to, density), least_density))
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

lognormal_density <- function(weight, mean, sd, whole) {
  if (!whole) {
    return(stats::dlnorm(weight, mean, sd))
  }
  # An edge can't round to 0, so a weight of 1 stands for all below 1.5.
  lower <- (log(ifelse(weight > 1, weight - 0.5, 0)) - mean) / sd
  upper <- (log(weight + 0.5) - mean) / sd
  # Mirrored into the lower tail, where pnorm() keeps its digits.
  stats::pnorm(pmin(upper, -lower)) - stats::pnorm(pmin(lower, -upper))
}
