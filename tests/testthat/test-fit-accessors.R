test_that("memberships carry graph and node names", {
  expect_identical(memberships(tiny_fit()), list(
    "{path}" = c(a = 1L, b = 1L, c = 2L, d = 2L), triangle = c("1" = 1L, "2" = 1L, "3" = 1L)
  ))
})

test_that("hard labels give 0/1 soft memberships with k columns", {
  soft <- memberships(tiny_fit(), soft = TRUE)
  expect_identical(dimnames(soft[[1]]), list(letters[1:4], c("1", "2", "3")))
  expect_equal(unname(soft[[1]]), diag(3)[c(1, 1, 2, 2), ])
})

test_that("soft memberships are split by graph, one-node graphs included", {
  soft <- rbind(c(0.9, 0.1), c(0.2, 0.8), c(0.6, 0.4))
  fit <- fit_from_labels(list(matrix(0), 1 - diag(2)), list(1, 2:1), 2, soft = soft)
  expect_equal(
    lapply(memberships(fit, soft = TRUE), unname),
    list("1" = soft[1, , drop = FALSE], "2" = soft[2:3, ])
  )
})

test_that("proportions and connectivity keep an empty block", {
  fit <- tiny_fit(block_names = c("x", "y", "z"))
  expected <- rbind("{path}" = c(x = 0.5, y = 0.5, z = 0), triangle = c(1, 0, 0))
  expect_identical(block_proportions(fit), expected)
  expect_identical(connectivity(fit)["x", ], c(x = 1, y = 0.25, z = NA))
  expect_identical(coef(fit), connectivity(fit))
})

test_that("profiles are plain matrices named by block", {
  age <- structure(cbind(mean = 1:3, sd = 4:6), numeric = TRUE)
  fit <- tiny_fit(details = list(profiles = list(age = age)), block_names = c("x", "y", "z"))
  expect_identical(block_profiles(fit)$age, cbind(mean = c(x = 1L, y = 2L, z = 3L), sd = 4:6))
  expect_identical(block_profiles(tiny_fit()), list())
})

test_that("accessors refuse what is not a fit", {
  for (accessor in list(memberships, connectivity, block_proportions, block_profiles)) {
    expect_error(accessor(list()), "must be a fit")
  }
  expect_error(memberships(tiny_fit(), soft = NA), "TRUE or FALSE")
})
