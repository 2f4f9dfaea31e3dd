odd_matrix <- function(n, weighted, directed, gaps) {
  means <- switch(sample(5, 1),
    matrix(0, n, n),
    matrix(1, n, n),
    outer(seq_len(n) == 1, seq_len(n) == 1, `|`) + 0,
    matrix(stats::runif(1)^3, n, n),
    0.8 * outer(seq_len(n) %% 3, seq_len(n) %% 3, `==`)
  )
  a <- draw_dense(means, directed = directed)
  if (weighted) a <- a * 10^sample(0:9, 1)
  diag(a) <- stats::rbinom(n, 1, 0.1)
  if (gaps) a[stats::runif(n^2) < sample(c(0.1, 1), 1, prob = c(4, 1))] <- NA
  a
}

odd_collection <- function(k, gaps = FALSE) {
  sizes <- c(sample(c(1, 2, k, k + 1, 25, 90), sample(0:3, 1), TRUE), k + sample(0:12, 1))
  lapply(sizes, odd_matrix, stats::runif(1) < 0.3, stats::runif(1) < 0.3, gaps)
}

expect_sound <- function(fit, graphs, k) {
  sizes <- vapply(graphs, nrow, 1L)
  testthat::expect_identical(unname(lengths(memberships(fit))), sizes)
  testthat::expect_true(all(fit$labels %in% seq_len(k)))
  testthat::expect_equal(
    rowSums(do.call(rbind, memberships(fit, TRUE))), rep(1, sum(sizes)), ignore_attr = TRUE
  )
  testthat::expect_identical(dim(block_proportions(fit)), c(length(graphs), k))
  testthat::expect_length(levels(as.data.frame(fit)$block), k)
  testthat::expect_false(any(is.nan(connectivity(fit)) | is.infinite(connectivity(fit))))
  testthat::expect_false(is.unsorted(-diag(connectivity(fit)), na.rm = TRUE))
  testthat::expect_true(is.finite(logLik(fit)))
  testthat::expect_output(print(summary(fit)), "Blocks")
}

test_that("the hard methods label any collection, alike on 1 and 2 threads, and leave it alone", {
  methods <- list(
    joint_spec, iso_node2vec, iso_spec,
    function(...) iso_spec(..., align = "cluster"), function(...) iso_spec(..., align = "match")
  )
  for (seed in 1:15) {
    set.seed(seed)
    k <- sample(6, 1)
    graphs <- odd_collection(k)
    before <- serialize(graphs, NULL)
    for (method in methods) {
      fit <- seeded(method, graphs, k, threads = 2)
      expect_sound(fit, graphs, k)
      expect_identical(seeded(method, graphs, k, threads = 1), fit)
    }
    expect_length(seeded(predict, fit, graphs)$labels, length(fit$labels))
    expect_identical(serialize(graphs, NULL), before)
  }
})

test_that("the likelihood fit labels any collection under any model, and its bound never falls", {
  for (seed in 1:30) {
    set.seed(seed)
    k <- sample(5, 1)
    graphs <- odd_collection(k, gaps = seed %% 3 == 0)
    # Weights of 9 to 11 alone would be queried as RSiena's codes.
    graphs <- lapply(graphs, \(a) if (is.matrix(a)) pmin(a, 8) else a)
    fit <- seeded(joint_sbm, graphs, if (seed %% 5 == 0) seq_len(k) else k,
      edges = sample(c("binary", "count"), 1), degree_correct = stats::runif(1) < 0.5,
      density = sample(c("shared", "per_graph"), 1)
    )
    expect_sound(fit, graphs, fit$k)
    expect_gte(min(0, diff(fit$details$trace)), -1e-6 * (1 + abs(fit$details$bound)))
    expect_length(seeded(predict, fit, graphs)$labels, length(fit$labels))
    probability <- edge_probability(
      fit, data.frame(graph = 1, from = 1, to_graph = length(graphs), to = 1)
    )
    expect_true(probability >= 0 && probability <= 1)
  }
})

test_that("a threaded call, and then the same in a forked process, finishes with the same fit", {
  skip_on_os("windows")
  set.seed(1)
  graphs <- sample_joint_sbm(6, 30)
  fit_both <- function() list(seeded(joint_spec, graphs, 3), seeded(joint_sbm, graphs, 3))
  here <- fit_both()
  # One fork at a time, as each has two threads.
  expect_identical(parallel::mccollect(parallel::mcparallel(fit_both()))[[1L]], here)
})

test_that("an interrupt stops the threads, and the next call works", {
  set.seed(2)
  graphs <- sample_joint_sbm(4, 100)
  run <- new_run(2)
  run$report <- function(...) stop("stopped from R")
  walks <- list(p = 1, q = 1, n_dims = 8, n_walks = 1e6, walk_length = 50, window = 5)
  plan <- list(k = 2, n_starts = 1, initial = integer())
  expect_error(cluster_walks(as_collection(graphs, run)$handle, walks, plan, run), "stopped from R")
  expect_length(joint_spec(graphs, 2)$labels, 400)
})

test_that("an interrupt reaches k-means on few points", {
  set.seed(3)
  run <- new_run(1)
  run$report <- function(...) stop("stopped from R")
  expect_error(cluster_points(matrix(stats::rnorm(600), 3), 4, 2e5, run), "stopped from R")
})
