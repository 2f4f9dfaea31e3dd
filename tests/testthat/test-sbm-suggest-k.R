test_that("the suggested k is the smallest that keeps most of the gain", {
  with_curve <- function(k, criterion) {
    list(k = k[which.max(criterion)], details = list(criterion = data.frame(k, criterion)))
  }
  fit <- with_curve(2:7, -1000 + c(0, 40, 70, 85, 95, 100))
  expect_identical(suggest_k(fit), 4L)
  expect_match(smaller_k_note(fit), "`k = 4` keeps most of the criterion's gain over k = 2")
  expect_null(suggest_k(with_curve(1:3, c(0, 10, 100))))
  expect_null(smaller_k_note(with_curve(3L, 0)))
})
