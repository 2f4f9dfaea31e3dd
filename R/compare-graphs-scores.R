# Scores each term under each shuffle: minus the log of Welch's p-value, which is on one scale for
# all terms and does not take the graphs to vary alike. The reported p-values come from shuffles.

# The squares `explained` of a `total`, against the variance that chance would give them. Each group
# of rows has its own `variance`, a groups x tests matrix, known with `df` degrees of freedom, and
# has a `share` of the degrees of freedom of `by`. The test's own are Satterthwaite's and Box's.
welch_test <- function(explained, total, df_left, variance, share, df) {
  df[!is.finite(df) | df < 1e-9] <- 0
  variance[!is.finite(variance) | variance < 0] <- 0
  share <- array(share, dim(variance))
  if (any(df < 1)) {
    # A group of one has no variance to show, so the others lend it theirs.
    lent <- pmax(1 - df, 0)
    pooled <- rep(pmax(total - explained, 0) / pmax(df_left, 1), each = nrow(variance))
    variance <- ((1 - lent) * variance + lent * pooled) * (share > 1e-9)
    df <- df + lent
  }
  parts <- share * variance
  chance <- colSums(parts)
  apart <- colSums(variance * (2 * parts - variance)) + (colSums(variance) - chance)^2
  list(
    explained = pmax(explained, 0), total = total, variance = chance,
    df1 = pmax(pmin(chance^2 / apart, colSums(share), na.rm = TRUE), 1),
    df2 = pmax(chance^2 / colSums(parts^2 / df), 1, na.rm = TRUE),
    testable = df_left > 0 & colSums(share) > 0.5 & total > 0
  )
}

# Against shuffles, Welch's own degrees of freedom make a few widely spread graphs too slow to show
# a difference, and his bare statistic too quick. Twice as many keep nearest the level.
score_test <- function(test) {
  ratio <- test$explained / (test$variance + 1e-10 * test$total)
  ratio[!test$testable] <- 0
  -stats::pf(ratio, test$df1, 2 * test$df2, lower.tail = FALSE, log.p = TRUE)
}

# A function from shuffles, as rows x shuffles, to their scores, as shuffles x terms.
new_scorer <- function(measures, design) {
  if (!is_plain(design)) {
    return(residual_scorer(measures, design))
  }
  weights <- measures$weights
  values <- replace(measures$values, weights == 0, 0)
  gaps <- sweep(values, 2L, colSums(weights * values) / pmax(colSums(weights), 1e-300))
  gaps[, colSums(weights * gaps^2) <= 1e-16 * colSums(weights * values^2)] <- 0
  x <- design$x
  if (!is.factor(x)) x <- c(scale(x / max(abs(x))))
  test <- if (is.factor(x)) test_levels else test_slopes
  function(shuffles) {
    each <- \(values) rep(colSums(values), each = ncol(shuffles))
    arranged <- matrix(as.double(x)[shuffles], nrow(shuffles))
    found <- test(arranged, gaps, weights, each(weights * gaps^2), each(weights > 0))
    matrix(score_test(found), ncol(shuffles))
  }
}

# Freedman and Lane: what is shuffled is what the covariates and subjects leave of each term.
residual_scorer <- function(measures, design) {
  terms <- lapply(seq_along(measures$part), function(term) {
    if (any(measures$weights[, term] > 0)) {
      model <- term_model(design, measures$weights[, term])
      whitened <- model$root * measures$values[model$seen, term]
      left <- c(residuals_of(model$null, whitened))
      series <- new_series(design$time[model$seen], measures$memory[term])
      if (sum(left^2) > 1e-16 * sum(whitened^2)) {
        c(model, list(left = news_of(series, left), series = series))
      }
    }
  })
  # In this order a shuffle of all rows is also one of any part of them, within their subjects.
  sorted <- order(design$subject %||% integer(length(design$x)), design$x)
  function(shuffles) {
    shuffles <- shuffles[sorted, , drop = FALSE]
    vapply(terms, function(model) {
      if (is.null(model)) {
        return(numeric(ncol(shuffles)))
      }
      place <- match(seq_along(sorted), model$seen)
      drawn <- place[shuffles]
      responses <- matrix(model$left[drawn[!is.na(drawn)]], length(model$seen))
      back <- order(stats::na.omit(place[sorted]))
      score_test(test_responses(model, series_from(model$series, responses[back, , drop = FALSE])))
    }, numeric(ncol(shuffles)))
  }
}

# With nothing to allow for, `by` itself is shuffled, which is exact. The next two functions give
# the test of test_responses() for every arrangement and term at once, from sums alone.

test_levels <- function(arranged, gaps, weights, total, n_rows) {
  n_levels <- max(arranged)
  members <- Matrix::sparseMatrix(
    c(row(arranged)), c(arranged + n_levels * (col(arranged) - 1L)),
    x = 1, dims = c(nrow(arranged), n_levels * ncol(arranged))
  )
  sums <- \(values) matrix(as.vector(Matrix::crossprod(members, values)), n_levels)
  weight <- sums(weights)
  held <- weight > 0
  means <- sums(weights * gaps) / (weight + !held)
  squared <- sums(weights^2)
  squares <- sums((weights * gaps)^2) - means * (2 * sums(weights^2 * gaps) - means * squared)
  welch_test(
    colSums(weight * means^2), total, n_rows - colSums(held),
    squares / (weight - squared / weight),
    held * (1 - weight / rep(colSums(weight) + 1e-300, each = n_levels)), weight^2 / squared - 1
  )
}

test_slopes <- function(arranged, gaps, weights, total, n_rows) {
  powers <- lapply(0:4, \(power) arranged^power)
  weight <- rep(colSums(weights), each = ncol(arranged))
  mean <- c(crossprod(arranged, weights)) / weight
  # The sums of `values` times a power of `by`, about its mean in each term.
  moment <- function(power, values) {
    Reduce(`+`, lapply(0:power, function(own) {
      choose(power, own) * (-mean)^(power - own) * c(crossprod(powers[[own + 1L]], values))
    }))
  }
  spread <- moment(2L, weights)
  varies <- !is.na(spread) & spread > 1e-9 * weight
  slope <- ifelse(varies, moment(1L, weights * gaps) / spread, 0)
  fourth <- moment(4L, weights^2)
  squares <- moment(2L, (weights * gaps)^2) - 2 * slope * moment(3L, weights^2 * gaps) +
    slope^2 * fourth
  free <- 1 - moment(2L, weights^2) / (spread * weight) - fourth / spread^2
  welch_test(
    ifelse(varies, slope^2 * spread, 0), total, n_rows - 2, t(squares / (spread * free)),
    1 * varies, free * spread^2 / fourth
  )
}
