# Poisson counts.

family_count <- function(model) {
  list(
    core = "poisson",
    core_draws = "poisson",
    weighted = TRUE,
    signed = FALSE,
    label = "edge counts",
    theta_name = "edge rate",
    bounded = FALSE,
    variance = function(theta) theta,
    gap_score = function(edges, pairs, theta) -pairs * theta,
    mean = identity,
    reported = function(rate, shape, densities) rate,
    edge_chance = function(mean) -expm1(-mean),
    quantile = gamma_quantile,
    check_theta = function(theta, call) invisible(theta),
    draw_weights = draw_positive_counts
  )
}

gamma_quantile <- function(p, mean, sd) {
  stats::qgamma(p, (mean / sd)^2, mean / sd^2)
}

# Given that a pair has an event, draw the time of the first, and then those that follow it.
draw_positive_counts <- function(rates) {
  first <- -log1p(stats::runif(length(rates)) * expm1(-rates))
  1 + stats::rpois(length(first), pmax(rates - first, 0))
}
