# A smaller k to offer when the criterion is still rising at the largest k tried.

# On real collections, seeds agree well up to about this share of the gain, and much less beyond.
kept_gain <- 0.6

# The smallest k that keeps that share of the criterion's gain over the smallest k tried, or NULL
# if none below the fit's own does.
suggest_k <- function(fit) {
  tried <- k_tried(fit)
  if (NROW(tried) < 2L) {
    return(NULL)
  }
  gain <- tried$criterion - max(tried$criterion[tried$k == min(tried$k)])
  k <- min(tried$k[gain >= kept_gain * max(gain)])
  if (k < fit$k) k
}

smaller_k_note <- function(fit) {
  k <- suggest_k(fit)
  if (!is.null(k)) {
    paste0(
      "For a coarser view, `k = ", k, "` keeps most of the criterion's gain over k = ",
      min(k_tried(fit)$k), ", and is often steadier; compare_models() shows how steady."
    )
  }
}
