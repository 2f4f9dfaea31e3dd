set.seed(1)
apart <- dense_collection(0.02 + diag(c(0.8, 0.5, 0.25)), 6, 90, concentration = 50)

test_that("each alignment matches clear blocks across graphs", {
  for (align in c("rank", "cluster", "match")) {
    expect_gt(overall_nmi(iso_spec(apart$matrices, 3, align = align), apart$truth), 0.9)
  }
})

test_that("rank orders each graph's blocks, and only clustering may join them", {
  set.seed(2)
  graphs <- sample_joint_sbm(15, 60)
  fits <- lapply(
    c("rank", "match", "cluster"), function(align) seeded(iso_spec, graphs, 4, align = align)
  )
  expect_equal(agreement(fits[[2]], fits[[1]])$per_graph$nmi, rep(1, 15))
  expect_lt(min(agreement(fits[[3]], fits[[1]])$per_graph$nmi), 1)
  within <- apply(fits[[1]]$edge_counts / fits[[1]]$pair_counts, 3, diag)
  expect_true(all(diff(within) <= 0, na.rm = TRUE))
})

test_that("matching undoes a shuffle of each graph's centres", {
  set.seed(3)
  truth <- c(replicate(20, sample(4)))
  centres <- diag(4)[truth, ] + stats::rnorm(320, sd = 0.1)
  expect_identical(mcr(match_centres(centres, rep(1:4, 20), rep(1:20, each = 4), 4), truth), 0)
})

test_that("blockmodels fits each graph, tiny ones too", {
  skip_if_not_installed("blockmodels")
  graphs <- c(apart$matrices[1:2], list(lone = matrix(0), bare = matrix(0, 5, 5)))
  fit <- iso_spec(graphs, 3, engine = "blockmodels")
  expect_gt(nmi(memberships(fit)[1:2], apart$truth[1:2]), 0.9)
})

test_that("node2vec finds communities", {
  expect_gt(overall_nmi(iso_node2vec(apart$matrices, 3), apart$truth), 0.85)
})

test_that("a walk steps back, aside and away as p and q say", {
  set.seed(4)
  # Having come from 1 to 2, node 3 is beside 1 and node 4 is further away.
  run <- new_run()
  collection <- as_collection(list(g = igraph::make_graph(~ 1 - 2:3, 2 - 3:4)), run)
  walks <- list(p = 0.5, q = 4, n_dims = 1, n_walks = 1, walk_length = 1e5, window = 1)
  path <- draw_walk(collection$handle, walks, run)
  steps <- stats::embed(path, 3)
  onward <- steps[steps[, 3] == 1 & steps[, 2] == 2, 1]
  expect_lt(max(abs(tabulate(onward, 4) / length(onward) - c(2, 0, 1, 0.25) / 3.25)), 0.02)
})

test_that("compare_methods scores each method as agreement() and theta_sse() do", {
  set.seed(5)
  graphs <- sample_joint_sbm(5, 40, distinct_theta())
  results <- compare_methods(graphs, 3, "block")
  fit <- attr(results, "fits")$joint_spec
  expect_identical(results$method, c("joint_sbm", "joint_spec", "iso_spec", "iso_node2vec"))
  expect_equal(unlist(results[2, c("nmi", "ari", "mcr")]), agreement(fit, "block")$overall)
  expect_equal(results$graph_ari[[2]], stats::median(agreement(fit, "block")$per_graph$ari))
  expect_equal(results$theta_sse[[2]], theta_sse(fit, distinct_theta()))
  expect_draws(plot(results, "mcr"))
  own <- compare_methods(apart$matrices, 3, apart$truth, methods = list(mine = iso_spec))
  expect_identical(own$theta_sse, NA_real_)
  expect_error(compare_methods(graphs, 3, "block", methods = "louvain"), "`methods`")
})
