# Graphs in time are not independent. Each term is taken to remember its last value by a factor, its
# `memory`, over the usual gap. Shuffles then move what is new at each time, and not the values.

# For each row of the design, its time in usual gaps. NULL if the rows are independent.
row_times <- function(fit, kept, subject) {
  tracks <- tracks_of(fit)
  if (is.null(tracks$times) || !is.null(subject)) {
    return(NULL)
  }
  steps <- tracks$steps[kept]
  gaps <- pmax(diff(sort(steps)), 1)
  c(0, cumsum(gaps / stats::median(gaps)))[rank(steps, ties.method = "first")]
}

# For each block, the correlation of a node's being there with its namesake's a graph earlier. The
# nodes show that far better than a short series of shares does.
block_memories <- function(fit) {
  tracks <- tracks_of(fit)
  in_turn <- order(tracks$steps)
  graph <- graph_of_node(fit)
  earlier <- node_named(fit, tracks$id, c(NA, in_turn)[order(in_turn)][graph])
  followed <- which(!is.na(earlier))
  centred <- scale(fit$soft, scale = FALSE)
  alike <- colSums(centred[followed, , drop = FALSE] * centred[earlier[followed], , drop = FALSE])
  alike / (colSums(centred[graph != in_turn[[1L]], , drop = FALSE]^2) + 1e-9)
}

with_memories <- function(measures, design, fit) {
  if (is.null(design$time)) {
    return(measures)
  }
  terms <- colnames(measures$values)
  blocks <- match(sub("^.*block\\[(.*)\\]$", "\\1", terms), fit$block_names)
  least <- ifelse(grepl("block[", terms, fixed = TRUE), block_memories(fit)[blocks], 0)
  measures$memory <- vapply(seq_along(terms), function(term) {
    if (sum(measures$weights[, term] > 0) < 3L) {
      return(0)
    }
    model <- term_model(design, measures$weights[, term])
    # Where the nodes set no floor, what looks like an effect of `by` may be memory too.
    about <- if (isTRUE(least[[term]] > 0)) model$full else model$null
    left <- c(residuals_of(about, model$root * measures$values[model$seen, term]))
    left <- left[order(design$time[model$seen])]
    n <- length(left)
    seen <- sum(left[-1L] * left[-n]) / (sum(left^2) + 1e-300)
    # A short series shows too little of it.
    min(max(seen + 2 * (1 + 2 * seen) / n, least[[term]], 0, na.rm = TRUE), 0.97)
  }, 0)
  measures
}

# The factor by which each of these rows remembers the one before, in the `order` of time.
new_series <- function(times, memory) {
  if (isTRUE(memory > 0)) {
    list(order = order(times), kept = c(0, memory^diff(sort(times))), memory = memory)
  }
}

# What is new in each row, scaled to the variance of the values.
news_of <- function(series, values) {
  if (is.null(series)) {
    return(values)
  }
  own <- values[series$order]
  news <- (own - series$kept * c(0, own[-length(own)])) / sqrt(1 - series$kept^2)
  replace(values, series$order, news)
}

# Its inverse, for each column.
series_from <- function(series, news) {
  last <- 0
  for (at in seq_along(series$order)) {
    kept <- series$kept[[at]]
    row <- series$order[[at]]
    last <- news[row, ] <- kept * last + sqrt(1 - kept^2) * news[row, ]
  }
  news
}

# How many times the variance of a weighted sum of the rows is that for independent ones.
series_inflation <- function(series, weights) {
  own <- weights[series$order]
  carried <- Reduce(\(sum, at) series$kept[[at]] * (sum + c(0, own)[[at]]), seq_along(own), 0,
    accumulate = TRUE
  )
  1 + 2 * sum(own * carried[-1L]) / sum(own^2)
}

# The `variance` and `df2` of a slope's test, if the rows are a series.
allow_for_series <- function(test, model, series) {
  if (is.null(series)) {
    return(test)
  }
  n <- length(model$seen)
  inflation <- series_inflation(series, model$own)
  left <- max(n - series_inflation(series, model$root) - inflation, 0.1) / max(n - 2, 1)
  test$variance <- test$variance * inflation / left
  test$df2 <- pmax(test$df2 * (1 - series$memory^2) / (1 + series$memory^2), 2)
  test
}
