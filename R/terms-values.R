# What encoded terms are for given nodes and pairs, less their origins. The core's designs and all
# predictions take them from here.

# `codes` x levels, or one column that says whether they are `any` level.
level_columns <- function(term, codes) {
  if (is.null(term$levels)) {
    return(cbind(as.double(!is.na(codes))))
  }
  columns <- matrix(0, length(codes), length(term$columns))
  shown <- which(codes <= length(term$levels))
  replace(columns, cbind(shown, codes[shown]), 1)
}

# For a term of single nodes, what these nodes add at a pair's first or second `end`.
end_columns <- function(term, nodes, end, modes) {
  values <- term$values[nodes]
  columns <- if (term$kind %in% level_types) {
    level_columns(term, values)
  } else {
    cbind(replace(values, is.na(values), term$usual) - term$origin)
  }
  columns * signs_of(term, modes[nodes])[[end]]
}

# For a term that compares the values of two nodes.
compared_columns <- function(term, first, second) {
  if (term$kind == "nodematch") {
    return(level_columns(term, replace(first, is.na(second) | first != second, NA)))
  }
  distances <- abs(first - second)
  cbind(replace(distances, is.na(distances), term$usual))
}

# A pair that has no value, or is `ruled_out` by this one, gets the mean.
entry_column <- function(term, values, ruled_out = FALSE) {
  cbind(replace(values, !is.finite(values) & !ruled_out, term$usual) - term$origin)
}

# `from` and `to` are rows of the fit.
pair_columns <- function(term, fit, from, to) {
  if (is_of_nodes(term)) {
    modes <- if (has_two_modes(fit)) node_modes(fit)
    return(end_columns(term, from, 1L, modes) + end_columns(term, to, 2L, modes))
  }
  if (!term$kind %in% matrix_types) {
    return(compared_columns(term, term$values[from], term$values[to]))
  }
  before <- nodes_before(fit)
  graphs <- findInterval(from - 1L, before)
  within <- which(graphs == findInterval(to - 1L, before))
  values <- rep(NA_real_, length(from))
  for (rows in split(within, graphs[within])) {
    graph <- graphs[[rows[[1L]]]]
    keys <- entry_keys(from[rows] - before[[graph]], to[rows] - before[[graph]], fit$sizes[[graph]])
    values[rows] <- entries_at(term$entries[[graph]], keys)
  }
  entry_column(term, values, term$kind == "offset" & values %in% -Inf)
}

# What the terms multiply these pairs' `rate` by, which is 0 if they can't occur, and what they add
# to their `mean` value.
term_factors <- function(fit, from, to) {
  fitted <- terms_of(fit)
  owners <- rep(seq_along(fitted$terms), lengths(lapply(fitted$terms, `[[`, "columns")))
  sums <- matrix(0, length(from), 2L)
  offset <- 0
  for (at in seq_along(fitted$terms)) {
    columns <- pair_columns(fitted$terms[[at]], fit, from, to)
    if (at %in% owners) {
      sums <- sums + columns %*% fitted$coefficients[owners == at, , drop = FALSE]
    } else {
      offset <- offset + c(columns)
    }
  }
  if (edge_family(fit$model)$signed) {
    return(list(rate = as.double(offset > -Inf), mean = sums[, 2L] + offset))
  }
  list(rate = exp(pmin(sums[, 1L] + offset, 300)), mean = sums[, 2L])
}
