#' The likelihood of a fit
#'
#' For [joint_sbm()], `logLik()` is the variational lower bound on the log likelihood, with labels,
#' proportions and degree weights integrated out, at the blocks from which the draws begin. It
#' covers any attributes and known labels, so compare it only between fits to the same data. The
#' four binary models are on one scale. `vignette("method")` writes out the bound (Daudin et al.
#' 2008), and the criterion that chooses `k`, whose penalty is not that of `BIC()`.
#'
#' For the other methods it is the log likelihood of the edges given the fitted labels, which is
#' not comparable with the bound.
#'
#' @param object A `jointsbm_fit`.
#' @param ... Unused.
#' @return `logLik()` gives a `logLik` object, whose degrees of freedom count the parameters that
#'   the graphs share. `nobs()` gives the number of observed pairs of nodes.
#' @references
#' `r references("daudin2008")`
#' @examples
#' set.seed(1)
#' fit <- joint_sbm(sample_joint_sbm(10, 60), 6)
#' logLik(fit)
#' nobs(fit)
#' BIC(fit)
#' @importFrom stats logLik
#' @export
logLik.jointsbm_fit <- function(object, ...) {
  fit <- check_fit(object)
  value <- fit_scores(fit)$log_lik
  df <- fit_scores(fit)$df
  if (is.na(value) && !lost_likelihood(fit)) {
    cells <- upper.tri(fit$theta, diag = TRUE)
    edges <- rowSums(fit$edge_counts, dims = 2L)[cells]
    gaps <- rowSums(fit$pair_counts, dims = 2L)[cells] - edges
    theta <- fit$theta[cells]
    value <- sum((edges * log(theta))[edges > 0], (gaps * log1p(-theta))[gaps > 0])
    df <- sum(!is.na(theta))
  }
  structure(value, df = df, nobs = nobs(fit), class = "logLik")
}

#' @rdname logLik.jointsbm_fit
#' @importFrom stats nobs
#' @export
nobs.jointsbm_fit <- function(object, ...) {
  n_fitted_pairs(check_fit(object))
}
