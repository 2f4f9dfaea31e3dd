# Each chain's own view of the pairs within graphs, and its draws of the shared parameters.
#
# A `view` has a chain's `groups` (as bytes: 255 times the root of a probability), `group_means`,
# `group_values`, and its nodes' weights and effects. `draws` are k x k x draws: the `ratios` of
# Theta to the chain's mean, and the `offsets` of the values' means.

user_view <- function(view, coding) {
  scaled <- \(values) coding$scale * values
  change_present(view, list(
    group_values = \(means) coding$centre + scaled(means), out_effects = scaled, in_effects = scaled
  ))
}

kept_deviations <- function(chain, coding) {
  stacked <- function(name, compare) {
    mean <- chain$parameters[[name]]
    drawn <- unlist(lapply(chain$kept, `[[`, name))
    array(compare(drawn, c(mean)), c(dim(mean), length(chain$kept)))
  }
  list(
    ratios = stacked("theta", \(drawn, mean) ifelse(drawn == mean, 1, drawn / mean)),
    offsets = if (!is.null(coding)) coding$scale * stacked("value_mean", `-`)
  )
}

as_seen_by <- function(fit, view) {
  take <- function(own, from, to = from) {
    seen <- from %in% names(view)
    replace(own, to[seen], view[from[seen]])
  }
  fit$details <- take(fit$details, c("out_weights", "in_weights"))
  fit$details$posterior <- take(fit$details$posterior, c("groups", "group_means"))
  if (has_values(fit)) {
    effects <- c("out_effects", "in_effects")
    fit$details$values <- take(
      value_model(fit), c("group_values", effects), c("group_means", effects)
    )
  }
  fit
}

# The weighted mean of `measure(fit)` over the chains' views, or its value for the pool.
average_over_views <- function(fit, measure) {
  ends <- pooled_chains(fit)$ends
  if (is.null(ends[[1L]]$view)) {
    return(measure(fit))
  }
  Reduce(\(sum, chain) sum + chain$weight * measure(as_seen_by(fit, chain$view)), ends, 0)
}

# The fit as one chain sees it, under one of its draws of the parameters.
draw_view <- function(fit) {
  ends <- pooled_chains(fit)$ends
  if (is.null(ends[[1L]]$draws) || has_communities(fit)) {
    return(fit)
  }
  chain <- ends[[sample.int(length(ends), 1L, prob = vapply(ends, `[[`, 0, "weight"))]]
  draw <- sample.int(dim(chain$draws$ratios)[[3L]], 1L)
  fit <- usual <- as_seen_by(fit, chain$view)
  means <- drawn_cells(fit)$by_graph * c(chain$draws$ratios[, , draw])
  is_chance <- models_chances(fit$model)
  fit$details$posterior$group_means <- if (is_chance) pmin(means, 1) else means
  if (has_values(fit)) {
    offsets <- c(chain$draws$offsets[, , draw])
    fit$details$values$group_means <- value_model(fit)$group_means + offsets
  }
  with_drawn_level(fit, usual)
}

# The probabilities of these nodes, from `shares` in either form. Without any, their labels.
shares_of <- function(nodes, fit, shares) {
  own <- if (is.null(shares)) diag(fit$k)[fit$labels[nodes], ] else shares[nodes, ]
  own <- matrix(as.double(own), length(nodes), fit$k)
  if (is.raw(shares)) own^2 / rowSums(own^2) else own
}
