# Fits the regression of R/track-history.R, on a sample of pairs.

with_recurring_pairs <- function(fit, pairs) {
  tracks <- tracks_of(fit)
  if (!is.null(tracks$earlier)) {
    held <- tracks_of(tracks$earlier)$pairs
    return(with_named_pairs(fit, c(pairs, list(usual_gap = held$usual_gap, slopes = held$slopes))))
  }
  gaps <- diff(sort(unique(tracks$steps)))
  pairs$usual_gap <- if (length(gaps) > 0L) stats::median(gaps) else 1
  fit <- with_named_pairs(fit, pairs)
  if (length(pairs$edges) > 0L && any(is_repeated(tracks$id))) {
    fit <- with_named_pairs(fit, c(pairs, list(slopes = history_slopes(fit))))
  }
  fit
}

# Equal parts of edges, of pairs that have an edge in some graph, and of any pairs, since most of
# those say nothing. Each `stands_for` as many as its chance of being drawn in any of those ways.
sample_named_pairs <- function(fit) {
  tracks <- tracks_of(fit)
  id <- tracks$id
  graph <- graph_of_node(fit)
  counts <- tabulate(id)
  named <- which(!is.na(id))
  n_edges <- length(tracks$pairs$edges)
  n <- round(min(max(lookups_at_once / 6 / mean(counts[id[named]]), 1000), 5000))
  any_of <- \(sizes) ceiling(stats::runif(length(sizes)) * sizes)
  ends <- edge_ends(fit, tracks$pairs$edges[any_of(rep(n_edges, 2 * n))])
  # The rarer name stands for the pair, whichever way round a graph lists it.
  moved <- seq_len(n)
  names <- lapply(ends, \(nodes) id[nodes[moved]])
  rarer <- ifelse(counts[names$from] <= counts[names$to], names$from, names$to)
  elsewhere <- graph[order(id)[cumsum(counts)[rarer] - any_of(counts[rarer]) + 1L]]
  others <- named[any_of(rep(length(named), n))]
  partners <- cumsum(fit$sizes)[graph[others]] - any_of(fit$sizes[graph[others]]) + 1L
  pairs <- Map(function(nodes, names, any) {
    c(node_named(fit, names, elsewhere), nodes[-moved], any)
  }, ends, names, list(others, partners))
  exists <- cells_exist(fit)[cbind(fit$labels[pairs$from], fit$labels[pairs$to])]
  pairs <- lapply(pairs, `[`, which(exists & pairs$from != pairs$to & !is.na(id[pairs$to])))
  pairs$weight <- observed_weights(fit, pairs$from, pairs$to)
  pairs <- lapply(pairs, `[`, !is.na(pairs$weight))
  pairs$edge <- pairs$weight != 0 | edge_family(fit$model)$signed
  pairs$history <- pair_history(fit, pairs$from, pairs$to)
  anywhere <- (pairs$edge + pairs$history[[1L]][, "edges"]) /
    pmin(counts[id[pairs$from]], counts[id[pairs$to]])
  by_chance <- (2 - fit$model$directed) / length(named) / fit$sizes[graph[pairs$from]]
  # A sample can know no more than its own size allows.
  pairs$stands_for <- min(n / n_edges, 1) / n / ((pairs$edge + anywhere) / n_edges + by_chance)
  pairs
}

history_slopes <- function(fit) {
  pairs <- sample_named_pairs(fit)
  terms <- history_terms(pairs$history)
  family <- edge_family(fit$model)
  due <- \(name) average_over_blocks(fit, pairs$from, pairs$to, \(pair) pair[[name]])
  slopes <- list()
  if (!family$signed) {
    slopes$odds <- ridge_slopes(
      terms$odds, pairs$edge, as_log_odds(due("chance")), pairs$stands_for, stats::binomial()
    )
  }
  if (has_values(fit)) {
    gaps <- ifelse(pairs$edge, family$to_value(pairs$weight) - due("mean"), 0)
    say <- pairs$stands_for * pairs$edge / due("sd")^2
    slopes$mean <- ridge_slopes(terms$mean, gaps, 0, say, stats::gaussian())
    explained <- sum(say * (gaps^2 - (gaps - c(terms$mean %*% slopes$mean))^2))
    slopes$known <- min(max(explained / sum(say * terms$known * gaps^2, 1), 0), 0.95)
  } else if (family$weighted) {
    slopes$rate <- ridge_slopes(
      terms$rate, pairs$weight, log(pmax(due("rate"), least_chance)), pairs$stands_for,
      stats::poisson()
    )
  }
  slopes
}

# A generalised linear model without a constant, whose slopes have a normal prior about 0.
ridge_slopes <- function(x, y, offset, weights, family) {
  precision <- 10
  cost <- function(slopes) {
    sum(family$dev.resids(y + 0, family$linkinv(offset + c(x %*% slopes)), weights)) +
      precision * sum(slopes^2)
  }
  slopes <- numeric(ncol(x))
  reached <- cost(slopes)
  for (step in seq_len(25L)) {
    linear <- offset + c(x %*% slopes)
    move <- solve(
      crossprod(x, weights * family$mu.eta(linear) * x) + diag(precision, ncol(x)),
      c(crossprod(x, weights * (y - family$linkinv(linear)))) - precision * slopes, tol = 0
    )
    before <- reached
    for (halving in seq_len(20L)) {
      reached <- cost(slopes + move)
      if (isTRUE(reached <= before)) break
      move <- move / 2
    }
    if (!isTRUE(reached < before - 0.01)) break
    slopes <- slopes + move
  }
  slopes
}
