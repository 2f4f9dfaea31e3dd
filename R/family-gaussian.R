# A normal weight for every pair. The core takes all pairs as edges, and Theta as their mean.

family_gaussian <- function(model) {
  list(
    core = "complete",
    core_draws = "complete",
    weighted = TRUE,
    signed = TRUE,
    to_value = identity,
    from_value = identity,
    label = "Gaussian weights",
    theta_name = "mean weight",
    bounded = FALSE,
    mean = function(rate) rate^0,
    reported = function(rate, shape, densities) rate,
    edge_chance = function(mean) mean^0,
    quantile = stats::qnorm,
    check_theta = function(theta, call) invisible(theta),
    draw_weights = function(rates) NULL
  )
}
