# The likelihood fit's bound, from its definition, with dense matrices and every pair visited.

saturate <- function(x) {
  ifelse(x <= 0.95, x, 1 - 0.05 * exp(-(x - 0.95) / 0.05))
}

# A node of block b has the weight distribution Gamma(a + degree, 1 / scale[b]), against the prior
# Gamma(a, a). Gives the expected weights and log weights, and their part of the bound.
dense_weights <- function(degrees, tau, log_scale, a) {
  if (is.null(log_scale)) {
    return(list(mean = 0 * tau + 1, log = 0 * tau, bound = 0))
  }
  shape <- a + degrees
  mean <- outer(shape, exp(log_scale))
  entropy <- outer(shape + lgamma(shape) + (1 - shape) * digamma(shape), log_scale, "+")
  log <- outer(digamma(shape), log_scale, "+")
  prior <- a * log(a) - lgamma(a) + (a - 1) * log - a * mean
  list(mean = mean, log = log, bound = sum(tau * (entropy + prior)))
}

# `log_scales` has a column for each side, and is NULL without degree correction.
dense_edge_bound <- function(a, tau, theta, model, log_scales = NULL) {
  seen <- !is.na(a) & (if (model$directed) row(a) != col(a) else upper.tri(a))
  a[is.na(a)] <- 0
  from <- dense_weights(rowSums(a), tau, log_scales[, 1], model$shape)
  to <- dense_weights(colSums(a), tau, log_scales[, 1 + model$directed], model$shape)
  total <- from$bound + model$directed * to$bound
  probability <- if (model$density == "shared") theta else saturate(theta)
  poisson <- model$edges == "count" || model$degree_correct
  for (b in seq_len(ncol(tau))) {
    for (l in seq_len(ncol(tau))) {
      terms <- if (poisson) {
        a * (log(theta[b, l]) + outer(from$log[, b], to$log[, l], "+")) - lfactorial(a) -
          theta[b, l] * outer(from$mean[, b], to$mean[, l])
      } else {
        stats::dbinom(a, 1, probability[b, l], log = TRUE)
      }
      total <- total + sum((outer(tau[, b], tau[, l]) * terms)[seen])
    }
  }
  total
}

dense_graph_bound <- function(a, tau, theta, concentration, model) {
  edges <- if (model$degree_correct) {
    k <- ncol(tau)
    start <- rep(-log(model$shape + mean(rowSums(a, na.rm = TRUE))), k * (1 + model$directed))
    loss <- function(x) -dense_edge_bound(a, tau, theta, model, matrix(x, k))
    -stats::nlminb(start, loss)$objective
  } else {
    dense_edge_bound(a, tau, theta, model)
  }
  log_beta <- function(x) sum(lgamma(x)) - lgamma(sum(x))
  edges + log_beta(concentration + colSums(tau)) - log_beta(concentration) -
    sum(tau[tau > 0] * log(tau[tau > 0]))
}

dense_bound <- function(fit, matrices, attributes = list()) {
  soft <- memberships(fit, soft = TRUE)
  model <- c(fit$model, shape = fit$details$weight_shape)
  density <- fit$details$graph_density
  total <- if (is.null(density)) 0 else sum(log(density) - density + 1)
  for (g in seq_along(matrices)) {
    theta <- fit$details$working_theta * if (is.null(density)) 1 else density[[g]]
    total <- total +
      dense_graph_bound(matrices[[g]], soft[[g]], theta, fit$details$concentration, model)
  }
  tau <- do.call(rbind, soft)
  for (name in names(attributes)) {
    x <- attributes[[name]]
    profile <- block_profiles(fit)[[name]]
    for (b in seq_len(fit$k)) {
      terms <- if (is.numeric(x)) {
        stats::dnorm(x, profile[b, "mean"], profile[b, "sd"], log = TRUE)
      } else {
        log(profile[b, ][x])
      }
      total <- total + sum(tau[, b] * terms, na.rm = TRUE)
    }
  }
  total
}
