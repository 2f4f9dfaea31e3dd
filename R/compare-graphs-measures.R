# What compare_graphs() compares: graphs x terms matrices of `values` and their `weights`, and the
# overall test that each term is `part` of. None of it depends on the covariate.

graph_measures <- function(fit, kept) {
  shares <- block_proportions(fit)
  pooled <- colMeans(shares[kept, , drop = FALSE])
  own <- list(density = graph_densities(fit), shift = value_model(fit)$shifts)
  if (fit$model$density != "per_graph") own <- list()
  if (!models_presence(fit)) own$density <- NULL
  own <- Filter(length, own)
  pieces <- c(
    Map(function(values, term) {
      list(term = term, part = NA_character_, values = matrix(values), noise = matrix(0 * values))
    }, own, names(own)),
    list(list(
      term = paste0("block[", fit$block_names, "]"), part = "proportions", values = shares,
      noise = outer(1 / fit$sizes, pooled * (1 - pooled))
    )),
    lapply(own_cells(fit), function(cells) {
      list(
        term = cells$term, part = "connectivity", values = cells$total / cells$amount,
        noise = rep(cells$variance, each = nrow(shares)) / cells$amount
      )
    })
  )
  joined <- \(field) do.call(cbind, lapply(pieces, `[[`, field))[kept, , drop = FALSE]
  values <- joined("values")
  noise <- joined("noise")
  values[!is.finite(values) | !is.finite(noise)] <- NA
  terms <- lapply(pieces, `[[`, "term")
  dimnames(values) <- list(fit$graph_names[kept], unlist(terms, use.names = FALSE))
  list(
    values = values, part = rep(vapply(pieces, `[[`, "", "part"), lengths(terms)),
    weights = vapply(
      seq_len(ncol(values)), \(j) precision_weights(values[, j], noise[, j]), numeric(sum(kept))
    )
  )
}

# 1 / (noise + scatter), scaled to at most 1. The scatter is the least that brings the weighted sum
# of squares down to its degrees of freedom, as in Paule and Mandel's meta-analysis.
precision_weights <- function(values, noise) {
  seen <- !is.na(values)
  values <- values[seen]
  spread <- if (length(values) > 1L) stats::var(values) else 0
  if (spread <= 1e-20 * mean(c(values, 0)^2)) {
    return(as.double(seen))
  }
  noise <- pmax(noise[seen] / spread, 1e-9)
  excess <- function(scatter) {
    weights <- 1 / (noise + scatter)
    sum(weights * (values - stats::weighted.mean(values, weights))^2) / spread - length(values) + 1
  }
  scatter <- if (excess(0) > 0) stats::uniroot(excess, c(0, 2), tol = 1e-8)$root else 0
  replace(numeric(length(seen)), seen, (min(noise) + scatter) / (noise + scatter))
}
