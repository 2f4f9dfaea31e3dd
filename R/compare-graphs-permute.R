# The permutation tests of compare_graphs().

# Whether every arrangement of `by` is tried, and the smallest p-value that can come out.
plan_shuffles <- function(design, n_permutations) {
  by <- design$x
  counts <- tabulate(match(by, unique(by)))
  log_total <- if (is.null(design$subject)) {
    lfactorial(length(by)) - sum(lfactorial(counts))
  } else {
    sum(lfactorial(tabulate(design$subject)))
  }
  # Levels of one size can swap, and evenly spread numbers reverse, without changing a statistic.
  log_ties <- if (is.factor(by)) {
    complete <- is.null(design$subject) || all(counts == nlevels(design$subject))
    complete * sum(lfactorial(tabulate(counts)))
  } else {
    log(2) * isTRUE(all.equal(sort(by) - min(by), sort(max(by) - by)))
  }
  exact <- is_plain(design) && log_total <= log(n_permutations + 1.5)
  n <- if (exact) round(exp(log_total)) else n_permutations + 1L
  by_rows <- exp(log_ties - log_total)
  rows <- count_of(length(by), if (anyDuplicated(design$row)) "subject" else "graph")
  if (!is.null(design$subject)) rows <- count_of(nlevels(design$subject), "subject")
  list(
    exact = exact, n = n, smallest = signif(max(by_rows, 1 / n), 10L),
    limit = if (exact || by_rows > 1 / n) rows else count_of(n_permutations, "permutation")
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

# Shuffles x terms, with the rows as they were observed first. Each batch of them is kept as
# `reduce` leaves it.
permuted_scores <- function(measures, design, shuffles, reduce = identity) {
  scorer <- new_scorer(measures, design)
  score <- \(drawn) matrix(reduce(matrix(scorer(drawn), ncol(drawn))), ncol(drawn))
  rows <- seq_along(design$x)
  if (shuffles$exact) {
    codes <- match(design$x, design$x)
    every <- t(all_arrangements(codes))
    every <- every[, order(colSums(every != codes) > 0L), drop = FALSE]
  }
  subject <- as.integer(design$subject %||% rep(1L, length(rows)))
  back <- order(order(subject))
  # Without a plain design, terms are scored one at a time.
  per_term <- if (is_plain(design)) max(nlevels(design$x), 1L) else 0.05
  width <- max(length(rows), ncol(measures$values) * per_term)
  all <- seq_len(shuffles$n)
  do.call(rbind, lapply(split(all, (all - 1L) %/% ceiling(2e5 / width)), function(batch) {
    if (shuffles$exact) {
      return(score(every[, batch, drop = FALSE]))
    }
    drawn <- vapply(batch, \(at) if (at == 1L) rows else sample.int(length(rows)), rows)
    if (!is.null(design$subject)) {
      drawn <- matrix(drawn[order(col(drawn), subject[drawn])], length(rows))[back, , drop = FALSE]
    }
    score(drawn)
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

family_tests <- function(statistics, calibrated, smallest) {
  p <- apply(statistics, 2L, \(own) shares_reaching(own)[[1L]])
  list(p = pmax(p, smallest), stepped = step_down(calibrated))
}

# Gives the `members` of each overall test, and p-values for the `overall` tests and the `single`
# terms. Terms that are untestable only as observed stay in: to drop them would favour that order.
permutation_tests <- function(measures, design, shuffles) {
  scores <- permuted_scores(measures, design, shuffles)
  calibrated <- calibrate_scores(scores)
  single <- !is.na(measures$part)
  part <- ifelse(single, measures$part, colnames(measures$values))
  members <- outer(part, stats::setNames(nm = unique(part)), `==`)
  overall <- calibrated^2 %*% members
  smallest <- shuffles$smallest * !shuffles$exact
  list(
    members = members,
    single = family_tests(
      scores[, single, drop = FALSE], calibrated[, single, drop = FALSE], smallest
    ),
    overall = family_tests(overall, -log(apply(overall, 2L, shares_reaching)), smallest)
  )
}
