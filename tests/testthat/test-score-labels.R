test_that("NMI and ARI agree with igraph, and MCR with a search of all matchings", {
  set.seed(1)
  for (trial in 1:30) {
    x <- sample(4, 60, TRUE)
    y <- ifelse(stats::runif(60) < 0.5, 5 - x, sample(sample(2:5, 1), 60, TRUE))
    expect_equal(nmi(x, y), igraph::compare(x, y, "nmi"))
    expect_equal(ari(x, y), igraph::compare(x, y, "adjusted.rand"))
    expect_equal(mcr(x, letters[y]), min(apply(permutations(5), 1, function(p) mean(p[x] != y))))
  }
})

test_that("each normaliser divides the same mutual information", {
  x <- c(1, 1, 2, 2)
  y <- 1:4
  wanted <- c(arithmetic = 2 / 3, geometric = sqrt(0.5), min = 1, max = 0.5, joint = 0.5)
  for (name in names(wanted)) expect_equal(nmi(x, y, normaliser = name), wanted[[name]])
})

test_that("constant, large and incomplete labelings have the right scores", {
  expect_identical(c(nmi(c(1, 1), c(2, 2)), nmi(c(1, 1), 1:2), nmi(1:2, c(1, 1))), c(1, 0, 0))
  expect_identical(c(ari(c(1, 1), c(2, 2)), ari(1:3, 3:1), ari(1, 1)), c(1, 1, 1))
  expect_equal(ari(rep(1:2, each = 5e4), rep(1:2, 5e4)), -1 / (1e5 - 2))
  expect_message(expect_identical(mcr(c(1, 2, 2), c(NA, 1, 1)), 0), "1 node")
  expect_identical(suppressMessages(nmi(1, NA)), NA_real_)
  expect_error(nmi(1:3, 1:2), "`x` has 3 labels")
})

test_that("agreement separates the overall score from those of the graphs", {
  labels <- list(c(1, 1, 2, 2), c(2, 2, 1))
  fit <- fit_from_labels(tiny_matrices(), labels, 2)
  scores <- agreement(fit, list(c("a", "a", "b", "b"), c("a", NA, "b")))
  expect_equal(scores$overall[["mcr"]], 2 / 6)
  expect_equal(scores$per_graph$nmi, c(1, 1))
  expect_identical(scores$per_graph$n_missing, 0:1)
  expect_match(printed(scores), "1 left out")
  expect_identical(agreement(fit, list(1:4, rep(NA, 3)))$per_graph$ari[[2]], NA_real_)
})

test_that("theta_sse is the paper's sum, after matching the blocks", {
  theta <- example_theta()
  expect_equal(theta_sse((theta + 0.001)[6:1, 6:1], theta), sum(1e-6 / (theta * (1 - theta))))
  set.seed(2)
  large <- matrix(stats::runif(144, 0.1, 0.8), 12)
  order <- sample(12)
  expect_equal(theta_sse(large[order, order] + 0.01, large, standardise = FALSE), 144e-4)
  expect_error(theta_sse(theta, large), "6 blocks")
})
