theta <- rbind(c(0.6, 0.1), c(0.1, 0.35))
arm <- rep(c("a", "b"), 8L)

# In the second arm, node 1 is in the other block and node 20 has more ties.
draw_subject <- function(arm, blocks = rep(1:2, each = 10L)) {
  if (arm == "b") blocks[[1L]] <- 2L
  chances <- theta[blocks, blocks]
  if (arm == "b") chances[20L, -1L] <- chances[-1L, 20L] <- chances[20L, -1L] + 0.35
  structure(draw_dense(chances), dimnames = rep(list(paste0("n", 1:20)), 2L))
}

set.seed(1)
graphs <- lapply(arm, draw_subject)
fit <- joint_sbm(graphs, 2, track = "name", draws = 60)

test_that("the nodes that differ are found", {
  for (covariates in list(NULL, data.frame(age = 1:16))) {
    tests <- suppressWarnings(
      compare_graphs(fit, arm, covariates = covariates, level = "node", n_permutations = 499)
    )
    expect_identical(tests$node, paste0("n", 1:20))
    expect_lt(max(tests$p.adjusted[c(1L, 20L)]), 0.05)
    # The others differ only in their ties with those two.
    expect_lte(sum(tests$p.adjusted <= 0.05), 3L)
  }
  expect_match(tests$term[[20L]], "n20: ties")
  expect_match(printed(tests), "8 weaker nodes")
  expect_draws(plot(tests))
})

test_that("a node's ties are its share of edges among the pairs that were observed", {
  graphs[[2L]][3, 4:6] <- graphs[[2L]][4:6, 3] <- NA
  fit <- joint_sbm(graphs, 2, track = "name", draws = 0)
  expect_equal(
    unname(node_measures(fit, NULL)$values[, "n3: ties[all]"]),
    vapply(graphs, \(a) mean(a[3L, -3L], na.rm = TRUE), 0)
  )
  untracked <- joint_sbm(graphs, 2, draws = 0)
  expect_error(compare_graphs(untracked, arm, level = "node"), "did not track")
})

test_that("a series has the covariance of an autoregression, with uneven gaps", {
  times <- c(3, 0, 1, 7.5, 4)
  series <- new_series(times, 0.6)
  covariance <- 0.6^abs(outer(times, times, "-"))
  expect_equal(tcrossprod(series_from(series, diag(5L))), covariance)
  values <- c(1, -2, 0.5, 3, 1)
  expect_equal(c(series_from(series, cbind(news_of(series, values)))), values)
  expect_equal(
    series_inflation(series, values) * sum(values^2), sum(values %*% covariance * values)
  )
})

test_that("shares that drift with no trend are called one far less often than by a t-test", {
  moves <- 0.03 + diag(0.94, 2L)
  p <- vapply(1:12, function(seed) {
    set.seed(seed)
    graphs <- sample_joint_sbm(20, 30, theta, alpha = 0, transitions = moves, time = TRUE)
    fit <- joint_sbm(graphs, 2, track = "name", time = TRUE, init = "block", draws = 10)
    tests <- suppressWarnings(compare_graphs(fit, 1:20, n_permutations = 199))
    shares <- block_proportions(fit)[, 1L]
    c(tests$p.value[[1L]], stats::cor.test(shares, 1:20)$p.value)
  }, numeric(2L))
  expect_lt(sum(p[1L, ] <= 0.05), sum(p[2L, ] <= 0.05) / 2)
})

test_that("with subjects, a warning says that time is not allowed for", {
  fit <- joint_sbm(graphs, 2, track = "name", time = TRUE, draws = 10)
  ask <- \(...) suppressMessages(compare_graphs(fit, 1:16 %% 3, ..., n_permutations = 19))
  expect_match(printed(ask()), "as a series in time")
  expect_warning(ask(subject = rep(1:4, 4L)), class = "jointsbm_time_warning")
})
