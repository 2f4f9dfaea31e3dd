set.seed(1)
graphs <- sample_joint_sbm(12, 80, distinct_theta(), alpha = 0.05)
odd <- list(odd = igraph::sample_grg(80, 0.35, torus = TRUE))

test_that("each graph has a row, and the one from another model stands out", {
  fit <- joint_sbm(c(graphs, odd), 3)
  rows <- graph_summary(fit)
  expect_named(rows[1:7], c("graph", "nodes", "edges", "density", "log_lik", "misfit", "match"))
  expect_equal(rows$edges, unname(vapply(c(graphs, odd), igraph::ecount, 0)))
  expect_equal(sum(rows$log_lik), as.numeric(logLik(fit)))
  expect_equal(mean(rows$misfit[1:12]), 1, tolerance = 0.15)
  expect_gt(rows$misfit[[13]], 2)
})

test_that("the graphs' attributes keep their types, and give way to our columns", {
  graphs[[1]]$ph <- 5.5
  graphs[[3]]$ph <- 7
  graphs[[2]]$site <- factor("upland", c("lowland", "upland"))
  graphs[[2]]$density <- "high"
  rows <- graph_summary(joint_spec(graphs[1:3], 3))
  expect_identical(rows$ph, c(5.5, NA, 7))
  expect_identical(rows$site, factor(c(NA, "upland", NA), c("lowland", "upland")))
  expect_identical(rows$density, c(1, 1, 1))
  expect_identical(rows$density.1, c(NA, "high", NA))
  expect_identical(rows$match, rep(NA_real_, 3))
})

test_that("a prediction names the graphs that fit far worse, and doubts their labels", {
  fit <- joint_sbm(graphs[1:8], 3)
  expect_silent(predict(fit, graphs[9:12]))
  expect_message(predicted <- predict(fit, c(graphs[9], odd)), "1 of 2 new graphs.*odd")
  expect_match(printed(predicted), "far worse.*Data:")
  certainty <- with(augment(predicted), tapply(.probability, graph, mean))
  expect_gt(certainty[["graph9"]], 0.95)
  expect_lt(certainty[["odd"]], 0.8)
})
