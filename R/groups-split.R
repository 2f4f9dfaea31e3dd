# Proposes how to cut a group of graphs in two.

# Three matrices with a row for each of the fit's graphs.
graph_views <- function(fit) {
  list(
    sqrt(block_proportions(fit)),
    do.call(cbind, lapply(cell_residuals(fit, fit), relative_residuals)),
    graph_shapes(fit)
  )
}

# TRUE for one half of the graphs in `rows`, with the first. Neither half is empty.
halve_graphs <- function(views, rows = TRUE) {
  features <- do.call(cbind, lapply(views, \(view) standardise_view(view[rows, , drop = FALSE])))
  leading <- svd(features, nu = 1L, nv = 0L)$u[, 1L]
  half <- best_cut(leading)
  for (step in seq_len(10L)) {
    distances <- vapply(list(half, !half), function(side) {
      colSums((t(features) - colMeans(features[side, , drop = FALSE]))^2)
    }, leading)
    moved <- distances[, 1L] < distances[, 2L]
    if (identical(moved, half) || !any(moved) || all(moved)) break
    half <- moved
  }
  unname(half == half[[1L]])
}

# Large graphs would otherwise differ from small ones by their precision alone.
relative_residuals <- function(residuals) {
  typical <- rep(apply(residuals$information, 2L, stats::median), each = nrow(residuals$z))
  residuals$z / sqrt(1 + residuals$information / (typical + 1))
}

# Eigenvalues of each graph's own block matrix, which don't depend on what its blocks are called.
graph_shapes <- function(fit) {
  shares <- block_proportions(fit)
  totals <- if (models_presence(fit)) fit$edge_counts else value_model(fit)$sums
  t(vapply(seq_along(fit$sizes), function(g) {
    own <- matrix((totals[, , g] + fit$theta) / (fit$pair_counts[, , g] + 1), fit$k)
    own[is.na(own)] <- 0
    own <- (own + t(own)) / 2
    values <- eigen(own * tcrossprod(sqrt(shares[g, ])), TRUE, only.values = TRUE)$values
    mean <- drop(shares[g, ] %*% own %*% shares[g, ])
    c(mean, values[[1L]] - mean, max(c(values, 0)[[2L]], 0), min(values, 0))
  }, numeric(4L)))
}

# Each column has the same say in its view, and each view the same say in the whole.
standardise_view <- function(view) {
  view <- scale(view, scale = FALSE)
  spread <- sqrt(colMeans(view^2))
  sweep(view, 2L, ifelse(spread > 1e-9, spread, Inf) * sqrt(ncol(view)), "/")
}

# The cut of numbers that leaves the least variance within the two sides.
best_cut <- function(values) {
  n <- length(values)
  below <- seq_len(n - 1L)
  between <- cumsum(sort(values - mean(values)))[below]^2 / (as.double(below) * (n - below))
  rank(values, ties.method = "first") <= which.max(between)
}
