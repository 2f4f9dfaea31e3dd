# The likelihood fit's bound, from its definition, with dense matrices and every pair visited.

saturate <- function(x) {
  ifelse(x <= 0.95, x, 1 - 0.05 * exp(-(x - 0.95) / 0.05))
}

# Averages `terms(b, l)`, a matrix over the pairs, over both nodes' blocks.
over_blocks <- function(tau, terms) {
  blocks <- expand.grid(seq_len(ncol(tau)), seq_len(ncol(tau)))
  Reduce(`+`, Map(\(b, l) outer(tau[, b], tau[, l]) * terms(b, l), blocks[[1]], blocks[[2]]))
}

# The fit gives each node's mean weight or effect, but not how that differs by block.
best_over_blocks <- function(bound, tau, directed) {
  -stats::nlminb(numeric(ncol(tau) * (1 + directed)), \(x) -bound(matrix(x, ncol(tau))))$objective
}

# Given its block, a node's weight is Gamma with the shape a + degree, against the prior
# Gamma(a, a). Gives the expected weights and log weights, and their part of the bound.
dense_weights <- function(weights, degrees, tau, by_block, a) {
  shape <- a + degrees
  mean <- outer(weights / drop(tau %*% exp(by_block)), exp(by_block))
  log <- digamma(shape) + log(mean / shape)
  entropy <- shape + lgamma(shape) + (1 - shape) * digamma(shape) + log(mean / shape)
  prior <- a * log(a) - lgamma(a) + (a - 1) * log - a * mean
  list(mean = mean, log = log, bound = sum(tau * (entropy + prior)))
}

# `a` holds counts or 0 and 1, and `seen` marks each observed pair once.
dense_edge_bound <- function(a, seen, tau, theta, model, weights) {
  if (!model$degree_correct) {
    knee <- if (model$density == "shared") 1 else 0.95
    return(sum(over_blocks(tau, function(b, l) {
      x <- theta[b, l]
      log_absence <- if (x <= knee) log1p(-x) else log(0.05) - (x - knee) / 0.05
      binary <- a * log(-expm1(log_absence)) + (1 - a) * log_absence
      if (model$edges == "count") stats::dpois(a, x, TRUE) else binary
    })[seen]))
  }
  best_over_blocks(function(x) {
    from <- dense_weights(weights[[1]], rowSums(a), tau, x[, 1], model$shape)
    to <- dense_weights(weights[[2]], colSums(a), tau, x[, ncol(x)], model$shape)
    rate <- over_blocks(tau, \(b, l) theta[b, l] * outer(from$mean[, b], to$mean[, l]))
    log_rate <- over_blocks(tau, \(b, l) log(theta[b, l]) + outer(from$log[, b], to$log[, l], "+"))
    # An edge has the probability rate * exp(-rate) times a factor whose log is convex in the rate.
    factor <- if (model$edges == "count") -lfactorial(a) else a * log(expm1(rate) / rate)
    sum((a * log_rate - rate + factor)[seen]) + from$bound + model$directed * to$bound
  }, tau, model$directed)
}

# `y` holds the values of the edges, and `seen` marks each edge once.
dense_value_bound <- function(y, seen, tau, mean, values, model, effects) {
  bound <- function(from, to, variance) {
    sum(over_blocks(tau, function(b, l) {
      stats::dnorm(y, mean[b, l] + outer(from[, b], to[, l], "+"), values$sd[b, l], TRUE) -
        variance / (2 * values$sd[b, l]^2)
    })[seen])
  }
  if (!model$degree_correct) {
    return(bound(0 * tau, 0 * tau, 0))
  }
  either_way <- seen | (!model$directed & t(seen))
  precision <- over_blocks(tau, \(b, l) 1 / values$sd[b, l]^2) * either_way
  variances <- 1 / (cbind(rowSums(precision), colSums(precision)) + 1 / values$effect_sd^2)
  best_over_blocks(function(x) {
    sides <- lapply(1:2, function(s) {
      by_block <- x[, min(s, ncol(x))]
      means <- outer(effects[[s]] - drop(tau %*% by_block), by_block, "+")
      list(means = means, bound = sum(tau * stats::dnorm(means, 0, values$effect_sd, TRUE)) +
        sum(log(2 * pi * exp(1) * variances[, s]) - variances[, s] / values$effect_sd^2) / 2)
    })
    bound(sides[[1]]$means, sides[[2]]$means, outer(variances[, 1], variances[, 2], "+")) +
      sides[[1]]$bound + model$directed * sides[[2]]$bound
  }, tau, model$directed)
}

dense_graph_bound <- function(fit, g, a, tau) {
  details <- fit$details
  model <- c(fit$model, shape = details$weight_shape)
  own <- function(from, to) lapply(list(from, to %||% from), `[`, graph_of_node(fit) == g)
  block_modes <- details$block_modes %||% rep(1, fit$k)
  modes <- block_modes[max.col(tau)]
  seen <- !is.na(a) & (if (model$directed) row(a) != col(a) else upper.tri(a)) &
    (max(block_modes) == 1 | outer(modes, modes, "!="))
  a[is.na(a)] <- 0
  log_beta <- function(x) sum(lgamma(x)) - sum(lgamma(tapply(x, block_modes, sum)))
  total <- log_beta(details$concentration + colSums(tau)) - log_beta(details$concentration) -
    sum(tau[tau > 0] * log(tau[tau > 0]))
  if (model$edges != "gaussian") {
    density <- details$graph_density[g] %||% 1
    total <- total + log(density) - density + 1 + dense_edge_bound(
      if (model$edges == "count") a else 1 * (a > 0), seen, tau, density * details$working_theta,
      model, own(details$out_weights, details$in_weights)
    )
  }
  values <- details$values
  if (is.null(values)) {
    return(total)
  }
  if (model$edges == "lognormal") {
    seen <- seen & a > 0
    a <- log(a)
    total <- total - sum(a[seen])
  }
  total - (values$shifts[[g]] / values$coding$scale)^2 / 2 + dense_value_bound(
    a, seen, tau, values$mean + values$shifts[[g]], values, model,
    own(values$out_effects, values$in_effects)
  )
}

dense_bound <- function(fit, matrices, attributes = list()) {
  soft <- memberships(fit, soft = TRUE)
  total <- sum(unlist(Map(dense_graph_bound, list(fit), seq_along(soft), matrices, soft)))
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
