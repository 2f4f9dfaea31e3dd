# Tiny and lopsided collections, under every family and one mode or two.
random_case <- function() {
  edges <- sample(c("binary", "count", "lognormal", "gaussian"), 1)
  two_mode <- stats::runif(1) < 0.5
  density <- sample(c(0, 0.2, 0.7, 1), 1, prob = c(1, 4, 4, 1))
  unit <- if (edges == "count") 1 else sample(c(1e-8, 1, 1e6), 1)
  draw <- function() {
    dims <- sample.int(7, 2, TRUE)[c(1, 1 + two_mode)]
    n <- prod(dims)
    weights <- if (stats::runif(1) < 0.3) 2 else 1 + stats::rpois(n, 3)
    if (edges == "gaussian") weights <- weights - 2.5
    a <- matrix((stats::runif(n) < density) * weights * unit, dims[[1]])
    replace(a, stats::runif(n) < 0.1, NA)
  }
  graphs <- c(replicate(sample.int(3, 1), draw(), FALSE), list(matrix(unit, 4, 4)))
  list(
    graphs = graphs, edges = edges, bipartite = two_mode, degree_correct = stats::runif(1) < 0.5,
    density = sample(c("shared", "per_graph"), 1), draws = sample(c(0, 10), 1),
    k = sample(list(NULL, 4, 2:3, if (two_mode) list(3, 1:2) else 1), 1)[[1]]
  )
}

test_that("any small collection gives a finite fit, the same on any number of threads", {
  for (seed in 1:40) {
    set.seed(seed)
    case <- random_case()
    fit_on <- function(threads) {
      withr::with_seed(seed, suppressWarnings(do.call(quiet_sbm, c(case, threads = threads))))
    }
    fit <- fit_on(1)
    again <- suppressWarnings(suppressMessages(predict(fit, case$graphs, draws = 5)))
    numbers <- c(connectivity(fit), logLik(fit), fit$soft, again$soft, graph_summary(fit)$misfit)
    expect_true(all(is.finite(numbers)), label = paste("case", seed))
    expect_equal(rowSums(fit$soft), rep(1, length(fit$labels)), tolerance = 1e-6)
    expect_identical(fit_on(2), fit)
    expect_output(print(summary(fit)), "Connectivity")
    cells <- tidy(fit, conf.int = TRUE)
    expect_true(all(cells$conf.low <= cells$conf.high, na.rm = TRUE))
    expect_length(simulate(fit)[[1]], length(case$graphs))
  }
})
