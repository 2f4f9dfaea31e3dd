# No blocks, and a tie is returned with probability `returned`.
draw_returning <- function(n, returned, density = 0.1) {
  kind <- sample(4L, n^2, TRUE, c(density * c(returned, 1 - returned, 1 - returned),
    1 - density * (2 - returned)
  ))
  upper <- upper.tri(diag(n))
  matrix(kind %in% c(1, 2), n) * upper + t(matrix(kind %in% c(1, 3), n) * upper)
}

test_that("a note says when ties are returned far more often than the model expects", {
  set.seed(1)
  mutual <- replicate(4, draw_returning(50, 0.8), simplify = FALSE)
  fit <- joint_sbm(mutual, 1, draws = 0)
  arcs <- sum(unlist(mutual))
  expect_equal(returned_ties(fit)$found, sum(vapply(mutual, \(a) sum(a * t(a)), 0)) / arcs)
  expect_equal(returned_ties(fit)$expected, arcs / (4 * 50 * 49), tolerance = 0.01)
  expect_match(summary(fit)$notes[["returned_ties"]], "% of arcs are returned")
  expect_true("returned_ties" %in% names(summary(joint_sbm(mutual, 3, draws = 20))$notes))
})

test_that("ties that are returned by chance, or by their blocks, get no note", {
  set.seed(2)
  dense <- sample_joint_sbm(4, 40, rbind(c(0.9, 0.02), c(0.02, 0.7)), directed = TRUE, alpha = 0.1)
  fit <- joint_sbm(dense, 2, draws = 0)
  expect_gt(returned_ties(fit)$found, 0.7)
  expect_false("returned_ties" %in% names(summary(fit)$notes))
  expect_null(returned_ties(joint_sbm(list(matrix(0, 5, 5)), 1, directed = TRUE, draws = 0)))
})

test_that("a tie whose reverse was not observed does not count", {
  arcs <- rbind(c(0, 1, 1, 1), c(1, 0, 0, 0), c(NA, 0, 0, 0), c(0, 0, 0, 0))
  found <- returned_ties(joint_sbm(list(arcs), 1, draws = 0))
  expect_equal(found[c("found", "ties")], list(found = 2 / 3, ties = 3L))
})

test_that("a pair's two arcs are hidden together, so returned ties earn no blocks", {
  set.seed(3)
  mutual <- replicate(6, draw_returning(50, 0.8), simplify = FALSE)
  listed <- list_pairs(mutual, new_model("binary", NULL), NULL, 1L, NULL)
  pairs <- new_folds(listed, new_model(directed = TRUE), 5L)$pairs[[1]]
  folds <- replace(matrix(0, 50, 50), cbind(pairs$from, pairs$to), pairs$fold)
  expect_identical(folds, t(folds))
  models <- compare_models(mutual, c(1, 3), degree_correct = FALSE, density = "shared", draws = 0)
  expect_equal(attr(models, "choice")$k, 1)
})
