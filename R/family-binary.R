# Edges that are there or not.

family_binary <- function(model) {
  scaled <- model$degree_correct || model$density == "per_graph"
  family <- list(
    core = if (scaled) "scaled_bernoulli" else "bernoulli",
    core_draws = "bernoulli",
    weighted = FALSE,
    label = "binary edges",
    bounded = TRUE,
    variance = function(theta) pmax(theta * (1 - theta), 0),
    gap_score = function(edges, pairs, theta) pmax(pairs - edges, 0) * log1p(-theta),
    mean = if (scaled) saturate else identity,
    edge_chance = identity,
    quantile = if (scaled) gamma_quantile else beta_quantile,
    check_theta = check_probabilities,
    draw_weights = function(rates) NULL
  )
  if (model$degree_correct) {
    as_counts <- c("core", "bounded", "variance", "gap_score", "mean")
    family[as_counts] <- family_count(model)[as_counts]
    family$edge_chance <- saturate
  }
  family
}

# A scaled probability bends towards 1 as it does in the core's likelihood.
saturate <- function(rate) {
  knee <- 0.95
  pmin(rate, knee) - (1 - knee) * expm1(-pmax(rate - knee, 0) / (1 - knee))
}

beta_quantile <- function(p, mean, sd) {
  pairs <- pmax(mean * (1 - mean) / sd^2 - 1, 0.01)
  stats::qbeta(p, mean * pairs, (1 - mean) * pairs)
}

check_probabilities <- function(theta, call) {
  if (any(theta > 1)) {
    cli::cli_abort(c(
      "{.arg theta} has a cell above 1, which is not a probability.",
      i = "Lower it, or use {.code edges = \"count\"}."
    ), call = call)
  }
}
