test_that("print is short and states the data and the model", {
  fit <- tiny_fit(model = list(degree_correct = TRUE))
  expect_lte(length(capture.output(returned <- print(fit))), 6)
  expect_identical(returned, fit)
  expect_match(printed(fit), "3 blocks from joint_sbm().*2 graphs, 7 nodes, 6 edges")
  expect_match(printed(fit), "degree corrected")
})

test_that("the block table counts nodes and graphs", {
  soft <- matrix(0.1, 7, 3)
  soft[cbind(1:7, c(1, 1, 2, 2, 1, 1, 1))] <- 0.8
  blocks <- summary(tiny_fit(soft = soft))$blocks
  expect_identical(blocks$nodes, c(5L, 2L, 0L))
  expect_identical(blocks$graphs, c(2L, 1L, 0L))
  expect_equal(blocks$certainty, c(0.8, 0.8, NA))
})

test_that("a sound fit has no notes", {
  details <- list(
    twins = data.frame(block1 = integer(), block2 = integer()),
    k_at_limit = FALSE, degree_dispersion = 1.9, posterior = list(match = c(0.9, 1))
  )
  fit <- fit_from_labels(tiny_matrices(), list(c(1, 1, 2, 2), c(1, 1, 1)), 2, details = details)
  expect_length(summary(fit)$notes, 0)
  expect_no_match(printed(summary(fit)), "Notes")
})

test_that("each trouble is told in words, with its remedy", {
  told <- function(...) printed(summary(tiny_fit(...)))
  stopped <- list(converged = FALSE, iterations = 5L, reason = "reached max_iter")
  expect_match(told(convergence = stopped), "did not converge \\(reached max_iter\\).*`init`")
  expect_match(
    told(
      details = list(twins = data.frame(block1 = 1, block2 = 2)), block_names = c("{a", "b", "c")
    ),
    "Blocks \\{a and b are twins.*`known`.*`attributes`"
  )
  expect_match(told(details = list(k_at_limit = TRUE)), "largest tried")
  expect_match(told(details = list(degree_dispersion = 4.2)), "4.2 times.*degree_correct = TRUE")
  expect_match(told(), "Block 3 is empty")
})

test_that("profiles and the choice of k are printed", {
  details <- list(
    profiles = list("{sex}" = cbind(f = c(0.25, 0.5, 1), m = c(0.75, 0.5, 0))),
    criterion = data.frame(k = 2:3, bound = c(-9, -5), criterion = c(-12, -11))
  )
  text <- printed(summary(tiny_fit(details = details)))
  expect_match(text, "Profile of {sex}: f m 1 0.25 0.75", fixed = TRUE)
  expect_match(text, "Choice of k.*2 -12 3 -11")
})
