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
  n_graphs <- rep(n_graphs, each = nrow(df))
  left <- pmax(n_graphs - 1.5 - df / 2, 0.5)
  ratio <- -left * log1p(-pmin(explained$share, 1) * 0.999) / df
  deviate <- (ratio^(1 / 3) - 1 + 2 / (9 * df)) / sqrt(2 / (9 * df))
  testable <- explained$df > 0 & n_graphs > df + 1
  -stats::pnorm(deviate, lower.tail = FALSE, log.p = TRUE) * testable
}

# For each arrangement, the share of all that reach its statistic, allowing for rounding.
shares_reaching <- function(statistic) {
  below <- findInterval(statistic * (1 - 1e-7) - 1e-9, sort(statistic), left.open = TRUE)
  1 - below / length(statistic)
}

# Scores as minus the log of their permutation p-values, so that a term with one outlying graph has
# no more say than another. The score itself breaks ties, and goes on where the permutations end.
calibrate_scores <- function(scores) {
  apply(scores, 2L, function(score) {
    p <- shares_reaching(score)
    ifelse(p == min(p) & p < 0.01, pmax(-log(p), score), -log(p)) + 1e-4 * log1p(score)
  })
}

# Arrangements x terms, with the observed arrangement first.
permuted_scores <- function(codes, shuffles, width, score) {
  if (shuffles$exact) {
    every <- all_arrangements(codes)
    every <- every[order(colSums(t(every) != codes) > 0L), , drop = FALSE]
  }
  rows <- seq_len(shuffles$n)
  do.call(rbind, lapply(split(rows, (rows - 1L) %/% ceiling(1e6 / width)), function(batch) {
    if (shuffles$exact) {
      return(score(every[batch, , drop = FALSE]))
    }
    score(t(vapply(batch, \(row) if (row == 1L) codes else sample(codes), codes)))
  }))
}

# Westfall and Young: each term is held against the strongest of itself and those observed weaker.
step_down <- function(calibrated) {
  rising <- order(calibrated[1L, ])
  strongest <- 0
  stepped <- numeric(length(rising))
  for (term in rising) {
    strongest <- pmax(strongest, calibrated[, term])
    stepped[[term]] <- mean(strongest >= calibrated[1L, term] * (1 - 1e-9))
  }
  replace(stepped, rev(rising), cummax(stepped[rev(rising)]))
}

family_tests <- function(statistics, calibrated) {
  p <- apply(statistics, 2L, \(own) shares_reaching(own)[[1L]])
  list(p = p, stepped = step_down(calibrated))
}

# Gives each term's `share`, the `members` of each overall test, and p-values for the `overall`
# tests and the `single` terms.
permutation_tests <- function(measures, by, shuffles) {
  centred <- centre_measures(measures)
  codes <- if (is.factor(by)) as.double(by) else c(scale(by / max(abs(by))))
  explain <- \(arranged) explained_shares(arranged, centred, nlevels(by))
  seen <- explain(t(codes))
  testable <- c(seen$df > 0) & centred$varies & centred$n > c(seen$df) + 1
  # Terms that are untestable only as observed stay in: to drop them would favour that arrangement.
  scores <- permuted_scores(codes, shuffles, max(dim(centred$weights)), function(arranged) {
    term_scores(explain(arranged), centred$n)
  })
  calibrated <- calibrate_scores(scores)
  single <- !is.na(measures$part)
  part <- ifelse(single, measures$part, colnames(measures$values))
  members <- outer(part, stats::setNames(nm = unique(part)), `==`)
  overall <- calibrated^2 %*% members
  list(
    share = replace(c(seen$share), !testable, NA), members = members,
    single = family_tests(scores[, single, drop = FALSE], calibrated[, single, drop = FALSE]),
    overall = family_tests(overall, -log(apply(overall, 2L, shares_reaching)))
  )
}
