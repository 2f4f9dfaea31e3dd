# Groups from one fit: the graphs' features, and any pairs of names that recur, are cut down to
# their leading components.

most_components <- 6L
most_compared_values <- 1e7

# Graphs x terms, with NA where a graph has no say. `pairs` are of names, as name_keys() gives them.
term_views <- function(fit, pairs) {
  list(
    features = graph_features(fit), attributes = attribute_means(fit),
    pairs = if (!is.null(pairs)) pair_values(fit, pairs)
  )
}

attribute_means <- function(fit) {
  profiles <- attribute_profiles(fit)
  means <- Map(function(profile, name) {
    values <- if (all(lacks_names(name, fit))) fit$labels * NA else node_values(name, fit)
    values <- if (isTRUE(attr(profile, "numeric"))) {
      cbind(as.double(values))
    } else {
      outer(as.character(values), colnames(profile), "==")
    }
    seen <- 1 - is.na(values)
    sums_by_graph(replace(values + 0, seen == 0, 0), fit) / sums_by_graph(seen, fit)
  }, profiles, names(profiles))
  do.call(cbind, unname(means))
}

# Those that have an edge in some graph.
compared_pairs <- function(fit) {
  tracks <- tracks_of(fit)
  if (length(tracks$pairs$edges) == 0L) {
    return(NULL)
  }
  ends <- lapply(edge_ends(fit), \(nodes) tracks$id[nodes])
  n <- length(tracks$names)
  first <- which(!duplicated(node_pair_keys(ends$from, ends$to, n, fit$model$directed)))
  first <- first[spaced_indices(length(first), most_compared_values / length(fit$sizes))]
  lapply(ends, \(names) name_keys(tracks$names, tracks$modes)[names[first]])
}

pair_values <- function(fit, pairs) {
  tracks <- tracks_of(fit)
  names <- lapply(pairs, match, name_keys(tracks$names, tracks$modes))
  seen <- sightings(fit, names$from, names$to)
  values <- matrix(NA_real_, length(fit$sizes), length(pairs$from))
  signed <- edge_family(fit$model)$signed
  values[cbind(seen$graph, seen$pair)] <- if (signed) seen$weight else log1p(seen$weight)
  if (fit$model$density == "per_graph") values - rowMeans(values, na.rm = TRUE) else values
}

# The `centre` and `scale` of each term.
new_scaling <- function(views, fit) {
  spread <- shrink_measures(graph_measures(fit, own_scales = TRUE))$spread
  Map(function(view, name) {
    centre <- colMeans(view, na.rm = TRUE)
    variance <- colMeans(sweep(view, 2L, centre)^2, na.rm = TRUE)
    scale <- switch(name,
      features = spread,
      attributes = sqrt(variance),
      pairs = rep(sqrt(mean(variance, na.rm = TRUE)), ncol(view))
    )
    list(centre = centre, scale = ifelse(scale > 1e-9, scale, Inf))
  }, views, names(views))
}

scaled_views <- function(views, scaling) {
  all <- do.call(cbind, Map(\(view, own) t((t(view) - own$centre) / own$scale), views, scaling))
  replace(all, !is.finite(all), 0)
}

# All that it takes to place a graph: the `fit`, its `pairs`, their `scaling`, and the `axes`.
new_space <- function(fit) {
  pairs <- compared_pairs(fit)
  views <- Filter(length, term_views(fit, pairs))
  scaling <- new_scaling(views, fit)
  all <- scaled_views(views, scaling)
  n <- min(most_components, ceiling(nrow(all) / 5), ncol(all))
  found <- svd(all, nu = 0L, nv = n)
  axes <- found$v[, seq_len(max(sum(found$d[seq_len(n)] > 1e-6 * found$d[[1L]]), 1L)), drop = FALSE]
  list(fit = fit, pairs = pairs, scaling = scaling, axes = axes, places = all %*% axes)
}

places_in <- function(space, predicted) {
  views <- term_views(predicted, space$pairs)[names(space$scaling)]
  scaled_views(views, space$scaling) %*% space$axes
}
