set.seed(1)
drawn <- dense_collection(distinct_theta(), 12, 100)
# Numbers that the fit would not choose by itself.
reversed <- joint_sbm(drawn$matrices[1:6], 3, known = lapply(drawn$truth[1:6], function(x) 4 - x))

test_that("labels of any type give a start, with gaps allowed", {
  labels <- lapply(drawn$truth, function(x) replace(letters[4 - x], 1:20, NA))
  labels[[2]][] <- NA
  fit <- joint_sbm(drawn$matrices, init = labels)
  expect_identical(unname(matching_blocks(fit, drawn$truth)), 1:3)
  expect_gt(overall_nmi(fit, drawn$truth), 0.95)
})

test_that("an earlier fit keeps its block numbers, with more graphs or with other ones", {
  for (chosen in list(1:12, 7:12)) {
    fit <- joint_sbm(drawn$matrices[chosen], init = reversed)
    expect_identical(unname(matching_blocks(fit, drawn$truth[chosen])), 3:1)
    expect_gt(overall_nmi(fit, drawn$truth[chosen]), 0.95)
  }
})

test_that("resuming does not lower the bound", {
  early <- joint_sbm(drawn$matrices, 4, max_iter = 1)
  expect_gte(joint_sbm(drawn$matrices, init = early)$details$bound, early$details$bound - 0.01)
})

test_that("a start may have another k, method or model", {
  for (start in list(joint_spec(drawn$matrices, 2), joint_spec(drawn$matrices, 5))) {
    expect_gt(overall_nmi(joint_sbm(drawn$matrices, 3, init = start), drawn$truth), 0.95)
  }
  fit <- joint_sbm(drawn$matrices, init = reversed, density = "per_graph")
  expect_identical(unname(matching_blocks(fit, drawn$truth)), 3:1)
  expect_error(
    joint_sbm(drawn$matrices[7:12], init = reversed, degree_correct = TRUE), "another model"
  )
})

test_that("known labels outrank the numbers of a start", {
  known <- lapply(drawn$truth, function(x) replace(c("b", "c", "a")[x], -(1:5), NA))
  fit <- joint_sbm(drawn$matrices, init = reversed, known = known)
  expect_identical(fit$block_names[matching_blocks(fit, drawn$truth)], c("b", "c", "a"))
})
