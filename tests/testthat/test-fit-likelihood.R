test_that("a spectral fit has the likelihood of its edges given its labels", {
  set.seed(1)
  drawn <- dense_collection(distinct_theta(), 3, 40)
  fit <- joint_spec(drawn$matrices, 3)
  terms <- Map(function(a, labels) {
    stats::dbinom(a, 1, connectivity(fit)[labels, labels], log = TRUE)[upper.tri(a)]
  }, drawn$matrices, memberships(fit))
  expect_equal(as.numeric(logLik(fit)), sum(unlist(terms)))
  expect_equal(nobs(fit), length(unlist(terms)))
})

test_that("one block has the likelihood of a random graph, with one parameter", {
  set.seed(2)
  matrices <- dense_collection(matrix(0.2), 3, 40, directed = TRUE)$matrices
  edges <- unlist(lapply(matrices, function(a) a[row(a) != col(a)]))
  reference <- stats::glm(edges ~ 1, stats::binomial())
  expect_equal(stats::BIC(joint_sbm(matrices, 1)), stats::BIC(reference), tolerance = 1e-7)
})
