# The arithmetic behind confint().

# Either pooling is rowSums(top) / rowSums(bottom), for two cells x graphs matrices. `pairs` is the
# number of pairs in one graph that would give the same variance, and `n_varied` counts the graphs
# that keep a cell away from the ends of its range.
cell_terms <- function(fit, index, pooling, of_values) {
  by_graph <- function(counts) matrix(counts, nrow = fit$k^2)[index, , drop = FALSE]
  edges <- by_graph(fit$edge_counts)
  pairs <- by_graph(fit$pair_counts)
  bounded <- theta_is_probability(fit) && !of_values
  varied <- rowSums(edges > 0.5)
  if (bounded) {
    varied <- pmin(varied, rowSums(pairs - edges > 0.5))
  }
  shared <- list(bounded = bounded, n_varied = varied)
  if (of_values) {
    pairs <- edges
    edges <- by_graph(value_model(fit)$sums)
    shared$sd <- value_model(fit)$sd[index]
  }
  if (pooling == "pooled") {
    return(c(shared, list(top = edges, bottom = pairs, pairs = rowSums(pairs))))
  }
  # Soft labels leave slivers of a pair, whose ratios are noise.
  counted <- pairs >= 1 - 1e-6
  inverse <- ifelse(counted, 1 / pairs, 0)
  c(shared, list(
    top = edges * inverse, bottom = counted + 0, pairs = rowSums(counted)^2 / rowSums(inverse)
  ))
}

# The roots in theta of (estimate - theta)^2 = z^2 * variance(theta) / pairs.
score_limits <- function(terms, level) {
  estimate <- rowSums(terms$top) / rowSums(terms$bottom)
  spread <- stats::qnorm((1 + level) / 2)^2 / terms$pairs
  if (!is.null(terms$sd)) {
    return(ifelse(terms$pairs > 0, estimate, NA) + outer(terms$sd * sqrt(spread), c(-1, 1)))
  }
  curvature <- if (terms$bounded) 1 else 0
  variance <- pmax(estimate * (1 - curvature * estimate), 0)
  far_root <- estimate + spread / 2 + sqrt(spread * variance + spread^2 / 4)
  # The lower root comes from the product of the two, which is exact at 0.
  limits <- cbind(estimate^2 / far_root, far_root / (1 + curvature * spread))
  limits[terms$bounded & estimate %in% 1, 2L] <- 1
  limits[!is.finite(limits[, 1L] + limits[, 2L]), ] <- NA_real_
  if (terms$bounded) pmin(limits, 1) else limits
}

formula_errors <- function(fit, index, theta = fit$theta[index]) {
  pairs <- rowSums(fit$pair_counts, dims = 2L)[index]
  ifelse(pairs > 0, sqrt(edge_family(fit$model)$variance(theta) / pairs), NA_real_)
}

# How many times as much as the model allows the edges vary; 0 if not clearly more.
excess_variance <- function(fit) {
  misfit <- stats::weighted.mean(graph_scores(fit)$misfit, fit$sizes)
  excess <- max(misfit, dispersions(fit)$counts, na.rm = TRUE)
  if (excess < dispersion_limit) 0 else excess
}

value_errors <- function(fit, index) {
  values <- value_model(fit)
  n <- rowSums(fit$edge_counts, dims = 2L)[index]
  excess <- if (has_draws(fit)) excess_variance(fit) else 0
  ifelse(n > 0, pmax(values$mean_se[index], values$sd[index] * sqrt(excess / n)), NA_real_)
}

# A function that gives quantiles of the cells' posterior.
drawn_quantiles <- function(fit, index, of_values) {
  if (of_values) {
    return(\(p) stats::qnorm(p, value_model(fit)$shown[index], value_errors(fit, index)))
  }
  drawn <- drawn_cells(fit)
  mean <- drawn$mean[index]
  theta <- reported_theta(fit, mean)
  least <- formula_errors(fit, index, theta) * sqrt(excess_variance(fit)) * mean / theta
  sd <- pmax(drawn$se[index], least)
  \(p) reported_theta(fit, edge_family(fit$model)$quantile(p, mean, sd))
}

drawn_limits <- function(fit, index, level, of_values) {
  quantile <- drawn_quantiles(fit, index, of_values)
  cbind(quantile((1 - level) / 2), quantile((1 + level) / 2))
}

# From draws it is the error that the 95% interval implies, which holds near 0 and 1 as well.
standard_errors <- function(fit, index) {
  if (edge_family(fit$model)$signed) {
    return(value_errors(fit, index))
  }
  if (!has_draws(fit)) {
    return(formula_errors(fit, index))
  }
  drop(drawn_limits(fit, index, 0.95, FALSE) %*% c(-0.5, 0.5)) / stats::qnorm(0.975)
}

# With fewer graphs than this to vary among, resampling understates the spread.
enough_graphs <- 10L

bootstrap_limits <- function(terms, level, n_resamples, fallback) {
  n_graphs <- ncol(terms$top)
  n_cells <- nrow(terms$top)
  draws <- matrix(nrow = n_cells, vapply(seq_len(n_resamples), function(resample) {
    times <- tabulate(sample.int(n_graphs, replace = TRUE), n_graphs)
    drop(terms$top %*% times) / drop(terms$bottom %*% times)
  }, numeric(n_cells)))
  tail <- expanded_tail(level, pmax(rowSums(terms$bottom > 0.5), 2L))
  limits <- t(vapply(seq_len(n_cells), function(cell) {
    stats::quantile(draws[cell, ], c(tail[[cell]], 1 - tail[[cell]]), na.rm = TRUE, names = FALSE)
  }, numeric(2L)))
  thin <- terms$n_varied < enough_graphs
  limits[thin, 1L] <- pmin(limits[thin, 1L], fallback[thin, 1L])
  limits[thin, 2L] <- pmax(limits[thin, 2L], fallback[thin, 2L])
  if (terms$bounded) pmin(limits, 1) else limits
}

# The tail whose normal quantile is Student's, with the resampled variance unbiased.
expanded_tail <- function(level, n) {
  stats::pnorm(sqrt(n / (n - 1)) * stats::qt((1 - level) / 2, n - 1))
}
