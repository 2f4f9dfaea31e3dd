# The permutation tests of compare_graphs().

# Whether every arrangement of `by` can be tried, and the smallest p-value that can come out.
plan_shuffles <- function(by, n_permutations) {
  counts <- tabulate(match(by, unique(by)))
  log_total <- lfactorial(length(by)) - sum(lfactorial(counts))
  # Levels of one size can swap, and evenly spread numbers reverse, without changing a statistic.
  log_ties <- if (is.factor(by)) {
    sum(lfactorial(tabulate(counts)))
  } else {
    log(2) * isTRUE(all.equal(sort(by) - min(by), sort(max(by) - by)))
  }
  exact <- log_total <= log(n_permutations + 1.5)
  n <- if (exact) round(exp(log_total)) else n_permutations + 1L
  by_graphs <- exp(log_ties - log_total)
  list(
    exact = exact, n = n, smallest = signif(max(by_graphs, 1 / n), 10L),
    limit = if (exact || by_graphs > 1 / n) {
      count_of(length(by), "graph")
    } else {
      count_of(n_permutations, "permutation")
    }
  )
}

# A row for each distinct order of `values`.
all_arrangements <- function(values) {
  rows <- matrix(NA_real_, 1L, length(values))
  for (value in unique(values)) {
    free <- sum(is.na(rows[1L, ]))
    places <- utils::combn(free, sum(values == value))
    rows <- do.call(rbind, lapply(seq_len(nrow(rows)), function(r) {
      grown <- matrix(rows[r, ], ncol(places), ncol(rows), byrow = TRUE)
      replace(grown, cbind(c(col(places)), which(is.na(rows[r, ]))[places]), value)
    }))
  }
  rows
}

# Each term's weighted deviations from its mean, scaled so that their squares add up to 1.
centre_measures <- function(measures) {
  weights <- measures$weights
  values <- replace(measures$values, weights == 0, 0)
  gaps <- sweep(values, 2L, colSums(weights * values) / colSums(weights))
  squares <- colSums(weights * gaps^2)
  varies <- !is.na(squares) & squares > 1e-20 * colSums(weights * values^2)
  pulls <- sweep(weights * gaps, 2L, sqrt(squares), "/")
  pulls[, !varies] <- 0
  list(weights = weights, pulls = pulls, varies = varies, n = colSums(weights > 0))
}

# Arrangements x terms: the weighted R squared, and the degrees of freedom that it has. Each
# arrangement has its own denominators, which keeps the test fair when `by` goes with the weights.
explained_shares <- function(arranged, centred, n_levels) {
  if (n_levels == 0L) {
    squares <- arranged^2 %*% centred$weights
    spread <- squares - sweep((arranged %*% centred$weights)^2, 2L, colSums(centred$weights), "/")
    varies <- !is.na(spread) & spread > 1e-9 * squares
    return(list(share = ifelse(varies, (arranged %*% centred$pulls)^2 / spread, 0), df = varies))
  }
  share <- df <- 0
  for (level in seq_len(n_levels)) {
    within <- arranged == level
    weight <- within %*% centred$weights
    share <- share + (within %*% centred$pulls)^2 / pmax(weight, 1e-300)
    df <- df + (weight > 0)
  }
  list(share = share, df = pmax(df - 1, 0))
}

# Puts terms with different numbers of graphs and levels on one scale, roughly minus the log of a
# p-value, by Wilson and Hilferty's cube root. Only the permutations give p-values.
term_scores <- function(explained, n_graphs) {
  df <- pmax(explained$df, 1)
  left <- pmax(rep(n_graphs, each = nrow(df)) - 1 - df / 2 - 0.5, 0.5)
  ratio <- -left * log1p(-pmin(explained$share, 1) * 0.999) / df
  deviate <- (ratio^(1 / 3) - 1 + 2 / (9 * df)) / sqrt(2 / (9 * df))
  -stats::pnorm(deviate, lower.tail = FALSE, log.p = TRUE) * (explained$df > 0)
}

# How many rows reach each observed value, allowing for rounding.
count_reaching <- function(scores, observed) {
  colSums(scores >= rep(observed * (1 - 1e-7) - 1e-9, each = nrow(scores)))
}

# For each term, the largest score among it and the terms that were observed to be weaker.
weaker_maxima <- function(scores, observed) {
  rising <- order(observed)
  for (at in seq_along(rising)[-1L]) {
    scores[, rising[[at]]] <- pmax(scores[, rising[[at]]], scores[, rising[[at - 1L]]])
  }
  scores
}

# Calls `use` on batches of arrangements, the observed one among them, and gives its results.
over_arrangements <- function(codes, shuffles, width, use) {
  every <- if (shuffles$exact) all_arrangements(codes)
  rows <- seq_len(shuffles$n)
  lapply(split(rows, (rows - 1L) %/% ceiling(1e6 / width)), function(batch) {
    if (shuffles$exact) {
      return(use(every[batch, , drop = FALSE]))
    }
    use(t(vapply(batch, \(row) if (row == 1L) codes else sample(codes), codes)))
  })
}

# Gives each term's `share`, and p-values for the `overall` tests and the `single` terms.
permutation_tests <- function(measures, by, shuffles) {
  centred <- centre_measures(measures)
  codes <- if (is.factor(by)) as.double(by) else c(scale(by / max(abs(by))))
  explain <- \(arranged) explained_shares(arranged, centred, nlevels(by))
  seen <- explain(t(codes))
  testable <- c(seen$df > 0) & centred$varies & centred$n > c(seen$df) + 1
  single <- !is.na(measures$part)
  overall <- unique(ifelse(single, measures$part, colnames(measures$values)))
  members <- outer(ifelse(single, measures$part, colnames(measures$values)), overall, `==`)
  # Terms that happen to be untestable as observed stay in the overall tests and the maxima: to
  # drop them would favour the observed arrangement.
  observed <- c(term_scores(seen, centred$n))
  batches <- over_arrangements(codes, shuffles, max(dim(centred$weights)), function(arranged) {
    scores <- term_scores(explain(arranged), centred$n)
    own <- scores[, single, drop = FALSE]
    list(
      overall = scores^2 %*% members, raw = count_reaching(own, observed[single]),
      stepped = count_reaching(weaker_maxima(own, observed[single]), observed[single])
    )
  })
  total <- \(field) Reduce(`+`, lapply(batches, `[[`, field)) / shuffles$n
  list(
    share = replace(c(seen$share), !testable, NA), members = `colnames<-`(members, overall),
    single = list(p = total("raw"), stepped = never_falling(total("stepped"), observed[single])),
    overall = overall_tests(do.call(rbind, lapply(batches, `[[`, "overall")), observed^2 %*% members)
  )
}

# A weaker term's adjusted p-value is never below a stronger one's.
never_falling <- function(p, observed) {
  falling <- order(-observed)
  replace(p, falling, cummax(p[falling]))
}

# The overall statistics have scales of their own, so they are compared by their p-values.
overall_tests <- function(statistics, observed) {
  n <- nrow(statistics)
  p <- count_reaching(statistics, observed) / n
  ranks <- apply(statistics, 2L, function(own) {
    findInterval(own * (1 - 1e-7) - 1e-9, sort(own), left.open = TRUE)
  })
  reached <- n - round(n * p)
  list(p = p, stepped = never_falling(count_reaching(weaker_maxima(ranks, reached), reached) / n, reached))
}
