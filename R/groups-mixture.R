# A mixture of Student's t distributions with one covariance, so that a direction in which all the
# graphs vary, such as density, makes no groups. The tails let an odd graph count for less.

tail_df <- 4
least_found_group <- 3L

# Points x groups: the `scores`, which are logs of share times density, and each point's `weights`.
mixture_terms <- function(points, mixture) {
  whiten <- \(rows) backsolve(mixture$root, t(rows), transpose = TRUE)
  white <- whiten(points)
  squares <- apply(whiten(mixture$means), 2L, \(mean) colSums((white - mean)^2))
  squares <- matrix(squares, nrow(points))
  power <- tail_df + ncol(points)
  list(
    scores = rep(log(mixture$shares), each = nrow(points)) - sum(log(diag(mixture$root))) -
      power / 2 * log1p(squares / tail_df),
    weights = power / (tail_df + squares)
  )
}

# From a group for each point, by EM.
fit_mixture <- function(points, groups) {
  n <- nrow(points)
  chances <- say <- 1 * outer(groups, seq_len(max(groups)), "==")
  # This keeps a few close points from passing for a group without spread.
  prior <- diag(colMeans(points^2) * max(1 / 4, 5 / n) + 1e-12, ncol(points))
  reached <- -Inf
  for (step in seq_len(30L)) {
    means <- crossprod(say, points) / colSums(say + 1e-300)
    squares <- crossprod(points, rowSums(say) * points) - crossprod(means, colSums(say) * means)
    mixture <- list(
      shares = colMeans(chances), means = means,
      root = chol((squares + prior) / (n - ncol(say) + 1))
    )
    terms <- mixture_terms(points, mixture)
    totals <- row_log_sums(terms$scores)
    chances <- exp(terms$scores - totals)
    say <- chances * terms$weights
    if (abs(sum(totals) - reached) < 0.05) break
    reached <- sum(totals)
  }
  found <- max.col(terms$scores, "first")
  if (length(unique(found)) < ncol(say)) found <- groups
  # Scoring each point in its own group alone counts against groups that shade into each other.
  own <- sum(terms$scores[cbind(seq_len(n), found)])
  # The search picks the direction in which groups differ, so it pays for their means twice.
  c(mixture, list(
    groups = found, weights = pmin(rowSums(say), 1),
    criterion = own - ncol(say) * ncol(points) * log(n)
  ))
}

# From starts by k-means on more and more of the components, as they are and made alike.
mixtures_of_size <- function(points, n_groups) {
  if (n_groups == 1L || n_groups >= nrow(unique(points))) {
    return(list(fit_mixture(points, pmin(rank(points[, 1L], ties.method = "first"), n_groups))))
  }
  starts <- lapply(seq_len(2L * ncol(points)), function(start) {
    own <- points[, seq_len(ceiling(start / 2)), drop = FALSE]
    if (nrow(unique(own)) <= n_groups) own <- points
    if (start %% 2L == 0L) own <- scale(own)
    suppressWarnings(stats::kmeans(own, n_groups, 30L, 5L))$cluster
  })
  starts <- unique(lapply(starts, \(groups) match(groups, unique(groups))))
  lapply(starts, fit_mixture, points = points)
}

# The best mixture of each size. Unasked, it goes three past the best, and makes no tiny group.
search_mixtures <- function(points, n_groups) {
  criteria <- \(mixtures) vapply(mixtures, `[[`, 0, "criterion")
  is_allowed <- \(mixture) min(tabulate(mixture$groups)) >= min(least_found_group, nrow(points))
  tried <- list()
  best <- 1L
  for (size in n_groups %||% seq_len(min(max_searched_groups, ceiling(nrow(points) / 3)))) {
    if (is.null(n_groups) && size > best + 3L) break
    found <- mixtures_of_size(points, size)
    allowed <- Filter(is_allowed, found)
    if (length(allowed) > 0L || is.null(n_groups)) found <- allowed
    tried <- c(tried, found[which.max(criteria(found))])
    best <- length(tried[[which.max(criteria(tried))]]$shares)
  }
  tried
}
