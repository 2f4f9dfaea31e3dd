test_that("messages choose a or an by sound", {
  expect_error(memberships(1:3), "not an integer vector of length 3")
  expect_error(memberships(list()), "not a list of length 0")
  expect_identical(
    vapply(c("array", "lm", "R6", "unit", "function"), with_article, "", USE.NAMES = FALSE),
    c("an array", "an lm", "an R6", "a unit", "a function")
  )
})

test_that("verbs and nouns agree with their numbers", {
  one <- fit_from_labels(tiny_matrices()[1], list(c(1, 1, 2, 2)), 2)
  expect_error(agreement(tiny_fit(), 1:2), "there\\sare\\s2\\sgraphs")
  expect_error(agreement(one, 1:2), "there\\sis\\s1\\sgraph\\s")
  input <- list(fail = function(problem, remedy) stop(problem))
  expect_error(check_count(2, 1, "entries", input), "1 entry, but")
  expect_error(check_count(2, 1, "matrices", input), "1 matrix, but")
  expect_error(check_count(2, 1, "lines", input), "1 line, but")
})

test_that("absurd numbers are refused before room is made for them", {
  expect_error(joint_sbm(tiny_matrices(), 1:1e9), "at most 200")
  expect_error(compare_models(tiny_matrices(), 1:1e9), "at most 200")
  expect_error(cluster_graphs(tiny_matrices(), 1:1e9), "n_groups")
  expect_error(simulate(tiny_fit(), 1e9), "limit of 2 GB")
})
