test_that("new graphs are labelled about as well as by a fit on all, under the same Theta", {
  set.seed(1)
  graphs <- sample_joint_sbm(200, 50, alpha = 0.1)
  truth <- lapply(graphs[-(1:100)], igraph::vertex_attr, "block")
  fit <- joint_sbm(graphs[1:100], 6)
  predicted <- predict(fit, graphs[-(1:100)])
  on_all <- memberships(joint_sbm(graphs, 6))[-(1:100)]
  expect_identical(connectivity(predicted), connectivity(fit))
  expect_named(memberships(predicted), names(truth))
  expect_gt(overall_nmi(predicted, truth), nmi(unlist(on_all), unlist(truth)) - 0.03)
  expect_identical(predict(fit), fit)
})

test_that("a prediction keeps the block numbers, from any method", {
  set.seed(2)
  drawn <- dense_collection(distinct_theta(), 10, 80, concentration = 50)
  old <- drawn$matrices[1:5]
  reversed <- lapply(drawn$truth[1:5], function(x) 4 - x)
  for (fit in list(
    joint_sbm(old, 3, known = reversed), joint_spec(old, 3, init = drawn$truth[1:5], max_iter = 0)
  )) {
    expect_identical(
      matching_blocks(predict(fit, drawn$matrices[6:10]), drawn$truth[6:10]),
      matching_blocks(fit, drawn$truth[1:5])
    )
  }
})

test_that("a prediction uses the fit's model, attributes and block names", {
  set.seed(3)
  drawn <- dense_collection(0.2 + diag(1, 2), 16, 50, TRUE, TRUE, weight_shape = 4)
  truth <- unlist(drawn$truth)
  values <- list(x = stats::rnorm(800, 2 * truth), tag = sample(c("u", "v"), 800, TRUE))
  graphs <- with_node_values(drawn$matrices, values, directed = TRUE)
  fit <- joint_sbm(graphs[1:8], 2,
    edges = "count", degree_correct = TRUE, density = "per_graph", attributes = c("x", "tag")
  )
  predicted <- predict(fit, graphs[9:16])
  expect_identical(predicted$model, fit$model)
  expect_gt(overall_nmi(predicted, drawn$truth[9:16]), 0.9)

  blocks <- matching_blocks(fit, drawn$truth[1:8])
  known <- lapply(drawn$truth[9:16], function(x) ifelse(x == 1 & 1:50 < 15, blocks[[2]], NA))
  expect_message(swapped <- predict(fit, drawn$matrices[9:16], known = known), "does without")
  expect_identical(unname(matching_blocks(swapped, drawn$truth[9:16])), unname(rev(blocks)))
  expect_error(predict(fit, graphs[9], known = list(rep("z", 50))), "no block named")
  igraph::vertex_attr(graphs[[9]], "tag", 1) <- "w"
  expect_message(predict(fit, graphs[9]), "never saw")
})
