# The posterior of one small graph's labels, by listing every labelling.

# The density and the degree weights are integrated out over `n_scales` draws from their priors.
# `scatter` is the variance of the graph's own Theta, on the log scale or the logit.
enumerate_labels <- function(a, theta, concentration, model, shape = 3, scatter = 0,
                             node_scores = 0, known = NA, n_scales = 3000) {
  n <- nrow(a)
  k <- nrow(theta)
  if (!model$degree_correct && model$density == "shared") n_scales <- 1
  weights <- function() {
    matrix(if (model$degree_correct) stats::rgamma(n_scales * n, shape, shape) else 1, n_scales, n)
  }
  from <- weights()
  to <- if (model$directed) weights() else from
  density <- if (model$density == "shared") 1 else stats::qexp(stats::ppoints(n_scales))
  pairs <- which(!is.na(a) & if (model$directed) row(a) != col(a) else upper.tri(a), TRUE)
  exposure <- from[, pairs[, 1], drop = FALSE] * to[, pairs[, 2], drop = FALSE]
  from_weights <- drop(log(exposure) %*% a[pairs])

  labelings <- as.matrix(expand.grid(rep(list(seq_len(k)), n)))
  labelings <- labelings[colSums(t(labelings) != known, na.rm = TRUE) == 0, ]
  log_joint <- apply(labelings, 1, function(z) {
    ends <- cbind(z[pairs[, 1]], z[pairs[, 2]])
    if (!model$directed) ends <- cbind(pmin(ends[, 1], ends[, 2]), pmax(ends[, 1], ends[, 2]))
    cell <- ends[, 1] + k * (ends[, 2] - 1)
    given_scales <- from_weights
    for (one in unique(cell)) {
      given_scales <- given_scales + cell_log_likelihood(
        sum(a[pairs][cell == one]), drop(exposure %*% (cell == one)), density * theta[[one]],
        model, scatter
      )
    }
    log(mean(exp(given_scales))) + sum(lgamma(concentration + tabulate(z, k))) +
      sum(node_scores * outer(z, seq_len(k), "=="))
  })
  posterior <- exp(log_joint - max(log_joint))
  unname(sapply(seq_len(k), function(b) colSums(posterior * (labelings == b))) / sum(posterior))
}

cell_log_likelihood <- function(edges, pairs, rate, model, scatter) {
  if (model$edges == "count" || model$degree_correct) {
    if (scatter == 0) {
      return(edges * log(rate) - pairs * rate)
    }
    size <- 1 / scatter
    return(stats::dnbinom(edges, size, mu = pairs * rate, log = TRUE) + lfactorial(edges) -
      edges * log(pairs))
  }
  p <- pmin(saturate(rate), 1 - 1e-12)
  if (scatter == 0) {
    return(edges * log(p) + (pairs - edges) * log1p(-p))
  }
  size <- 1 / (scatter * p * (1 - p)) - 1
  lbeta(edges + size * p, pairs - edges + size * (1 - p)) - lbeta(size * p, size * (1 - p))
}

# A fit whose predictions hold exactly these parameters.
fit_with_parameters <- function(theta, concentration, model, shape = 3, scatter = 0,
                                profiles = NULL) {
  k <- nrow(theta)
  fit <- fit_from_labels(list(1 - diag(k)), list(seq_len(k)), k, model = model)
  fit$theta[] <- theta
  parameters <- new_parameters(
    fit$model, theta, concentration, profiles, fit$block_names,
    if (scatter > 0) matrix(scatter, k, k), shape
  )
  fit$details <- list(
    working_theta = theta, concentration = concentration, weight_shape = shape,
    profiles = profiles, posterior = list(ends = list(list(parameters = parameters, weight = 1)))
  )
  fit
}
