design_of <- function(by, covariates = list(), subject = NULL) {
  new_design(list(by = by, covariates = covariates, subject = subject), NULL)
}
effect_of <- \(design, y, w = rep(1, length(y))) term_effect(design, y, w)
interval_of <- \(effect) unname(effect$numbers[c("conf.low", "conf.high")])

test_that("intervals are those of Welch's and of the paired t-test", {
  set.seed(1)
  by <- factor(rep(1:2, c(5, 9)))
  y <- stats::rnorm(14, sd = c(3, 1)[by])
  expect_equal(interval_of(effect_of(design_of(by), y)), c(t.test(y[6:14], y[1:5])$conf.int))
  paired <- design_of(factor(rep(1:2, each = 7)), subject = factor(rep(1:7, 2)))
  expect_equal(interval_of(effect_of(paired, y)), c(t.test(y[8:14] - y[1:7])$conf.int))
})

test_that("estimates, means and partial r.squared are lm()'s, whichever factor is largest", {
  set.seed(2)
  y <- stats::rnorm(40)
  w <- replace(stats::runif(40), 1:3, 0)
  others <- list(age = stats::rnorm(40), site = factor(sample(4, 40, TRUE)), constant = rep(2, 40))
  for (by in list(stats::rnorm(40), gl(2, 1, 40), gl(3, 1, 40), gl(8, 1, 40))) {
    effect <- effect_of(design_of(by, others), y, w)
    full <- stats::lm(y ~ by + age + site, others, weights = w)
    slopes <- unname(stats::coef(full)[startsWith(names(stats::coef(full)), "by")])
    estimate <- if (nlevels(by) > 2) diff(range(0, slopes)) else slopes
    expect_equal(effect$numbers[["estimate"]], estimate)
    null <- stats::lm(y ~ age + site, others, weights = w)
    expect_equal(effect$numbers[["r.squared"]], 1 - stats::deviance(full) / stats::deviance(null))
    if (is.factor(by)) expect_equal(effect$means[-1] - effect$means[[1]], slopes)
  }
})

test_that("false alarms keep near 5% under unequal spread, a confounder and repeated measures", {
  set.seed(3)
  # Each of many independent terms is a run.
  false_alarms <- function(values, design) {
    measures <- list(values = values, noise = 0 * values + 1e-6, part = rep("a", ncol(values)))
    scores <- permuted_scores(measures_by_row(measures, design), design, plan_shuffles(design, 99L))
    mean(apply(scores, 2, \(score) shares_reaching(score)[[1]]) <= 0.05)
  }
  noise <- \(n) matrix(stats::rnorm(n * 400), n)
  few <- factor(rep(1:2, c(5, 25)))
  age <- stats::rnorm(30)
  subject <- gl(10, 3)
  visit <- rep(1:3, 10)
  rates <- c(
    false_alarms(noise(30) * c(4, 1)[few], design_of(few)),
    false_alarms(noise(30) + 3 * age, design_of(age + stats::rnorm(30) / 2, list(age))),
    false_alarms(noise(30) + 3 * noise(10)[subject, ], design_of(gl(2, 15), subject = subject)),
    false_alarms(noise(30) + visit * noise(10)[subject, ], design_of(visit, subject = subject))
  )
  expect_true(all(rates > 0.015 & rates < 0.1), label = toString(rates))
})

test_that("a level of one graph, a constant term and a term that no graph has are all tested", {
  set.seed(4)
  values <- cbind(stats::rnorm(9), 1, NA, c(1, 2, rep(NA, 7)))
  measures <- list(values = values, noise = 0 * values + 0.1, part = rep("a", 4))
  for (covariates in list(list(), list(stats::rnorm(9)))) {
    design <- design_of(factor(rep(1:3, c(1, 4, 4))), covariates)
    weighed <- measures_by_row(measures, design)
    scores <- permuted_scores(weighed, design, plan_shuffles(design, 50L))
    expect_true(all(scores[, 1] > 0, scores[, -1] == 0))
    tested <- \(term) term_effect(design, values[, term], weighed$weights[, term])$numbers
    expect_identical(is.na(vapply(1:4, tested, numeric(5))["r.squared", ]), 1:4 > 1)
  }
})
