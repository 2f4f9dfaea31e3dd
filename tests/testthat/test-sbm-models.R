# In each collection only one option can tell the blocks apart.

test_that("direction tells senders from receivers", {
  set.seed(1)
  theta <- rbind(c(0.2, 0.36), c(0, 0.2))
  drawn <- dense_collection(theta, directed = TRUE)
  fit <- joint_sbm(drawn$matrices, 2)
  expect_true(fit$model$directed)
  expect_gt(overall_nmi(fit, drawn$truth), 0.95)
  expect_lt(max(abs(matched_theta(fit, drawn$truth) - theta)), 0.03)
  expect_lt(overall_nmi(quiet_sbm(drawn$matrices, 2, directed = FALSE), drawn$truth), 0.1)
})

test_that("counts tell blocks apart in graphs that are all but complete", {
  set.seed(2)
  theta <- rbind(c(14, 8), c(8, 10))
  drawn <- dense_collection(theta, counts = TRUE)
  fit <- joint_sbm(drawn$matrices, 2, edges = "count")
  expect_gt(overall_nmi(fit, drawn$truth), 0.95)
  expect_lt(max(abs(connectivity(fit) - theta)), 0.3)
  expect_lt(overall_nmi(quiet_sbm(drawn$matrices, 2), drawn$truth), 0.1)
})

test_that("a density for each graph keeps blocks from sorting the graphs", {
  set.seed(3)
  theta <- rbind(c(0.4, 0.25), c(0.25, 0.12))
  density <- rep(c(0.15, 1.85), 4)
  for (edges in c("binary", "count")) {
    drawn <- dense_collection(theta, 8, 300, counts = edges == "count", density = density)
    fit <- joint_sbm(drawn$matrices, 2, edges = edges, density = "per_graph")
    expect_gt(overall_nmi(fit, drawn$truth), 0.55)
    expect_lt(max(abs(connectivity(fit) - theta)), 0.03)
    expect_equal(fit$details$graph_density, density, tolerance = 0.05)
    shared <- joint_sbm(drawn$matrices, 2, edges = edges, draws = 0)
    expect_lt(overall_nmi(shared, drawn$truth), 0.4)
  }
})

test_that("degree correction keeps blocks from sorting hubs and loners", {
  set.seed(4)
  theta <- rbind(c(1.2, 0.3), c(0.3, 0.6))
  drawn <- dense_collection(theta, 10, 150, counts = TRUE, weight_shape = 1, concentration = 2)
  fit <- joint_sbm(drawn$matrices, 2, edges = "count", degree_correct = TRUE)
  expect_gt(overall_nmi(fit, drawn$truth), 0.75)
  expect_equal(unname(connectivity(fit)), theta, tolerance = 0.15)
  plain <- joint_sbm(drawn$matrices, 2, edges = "count")
  expect_lt(overall_nmi(plain, drawn$truth), 0.25)
  expect_output(print(summary(plain)), "degree_correct")
  even <- joint_sbm(dense_collection(distinct_theta())$matrices, 3)
  expect_equal(even$details$degree_dispersion, 1, tolerance = 0.25)
})

test_that("attributes name twin blocks, and their profiles are recovered", {
  set.seed(5)
  drawn <- dense_collection(rbind(c(0.4, 0.05), c(0.05, 0.4)), 20, 50)
  truth <- unlist(drawn$truth)
  values <- list(
    age = replace(stats::rnorm(1000, c(30, 40)[truth], 8), sample(1000, 300), NA),
    trade = replace(ifelse(stats::runif(1000) < c(0.8, 0.3)[truth], "farm", "shop"), 1:20, NA)
  )
  graphs <- with_node_values(drawn$matrices, values)
  expect_lt(overall_nmi(joint_sbm(graphs, 2), truth), 0.3)

  by_age <- joint_sbm(graphs, 2, attributes = "age")
  profile <- block_profiles(by_age)$age[matching_blocks(by_age, truth), ]
  expect_gt(overall_nmi(by_age, truth), 0.9)
  expect_equal(unname(profile), cbind(c(30, 40), 8), tolerance = 0.04)

  by_trade <- joint_sbm(graphs, 2, attributes = "trade")
  profile <- block_profiles(by_trade)$trade[matching_blocks(by_trade, truth), ]
  expect_gt(overall_nmi(by_trade, truth), 0.9)
  expect_equal(unname(profile[, "farm"]), c(0.8, 0.3), tolerance = 0.08)
  expect_identical(nrow(by_trade$details$twins), 0L)
})

test_that("attributes find blocks where the edges have none", {
  set.seed(6)
  drawn <- dense_collection(matrix(0.1, 3, 3))
  truth <- unlist(drawn$truth)
  graphs <- with_node_values(drawn$matrices, list(x = stats::rnorm(360, 8 * truth)))
  fit <- joint_sbm(graphs, attributes = "x")
  expect_identical(fit$k, 3L)
  expect_gt(overall_nmi(fit, truth), 0.95)
})

test_that("known labels are held, and name twin blocks in every graph", {
  set.seed(7)
  theta <- 0.05 + diag(0.35, 3)
  drawn <- dense_collection(theta, 15, 75)
  known <- lapply(drawn$truth, function(x) replace(c("red", "green", "blue")[x], -(1:9), NA))
  fit <- joint_sbm(drawn$matrices, 3, known = known)
  given <- !is.na(unlist(known))
  expect_identical(fit$block_names, c("blue", "green", "red"))
  expect_identical(fit$block_names[fit$labels[given]], unname(unlist(known)[given]))
  expect_gt(overall_nmi(fit, drawn$truth), 0.9)
  expect_lt(max(abs(connectivity(fit) - theta)), 0.03)
  expect_lt(overall_nmi(joint_sbm(drawn$matrices, 3), drawn$truth), 0.4)
})

test_that("known labels from 1 to k are block numbers, even when some are not given", {
  set.seed(8)
  drawn <- dense_collection(distinct_theta())
  known <- lapply(drawn$truth, function(x) ifelse(x == 1 & seq_along(x) < 20, 3, NA))
  for (k in list(3, NULL)) {
    fit <- joint_sbm(drawn$matrices, k, known = known)
    expect_identical(unname(matching_blocks(fit, drawn$truth)), c(3L, 1L, 2L))
    expect_identical(fit$block_names, c("1", "2", "3"))
  }
})

test_that("unobserved pairs are not taken for absent edges", {
  set.seed(9)
  theta <- rbind(c(0.6, 0.3), c(0.3, 0.4))
  drawn <- dense_collection(theta, 6, 160)
  across <- outer(1:160 %% 2, 1:160 %% 2, "!=")
  fit <- joint_sbm(lapply(drawn$matrices, replace, across, NA), 2)
  expect_gt(overall_nmi(fit, drawn$truth), 0.75)
  expect_lt(max(abs(connectivity(fit) - theta)), 0.02)
  expect_identical(nobs(fit), 6 * 2 * choose(80, 2))
  as_absent <- joint_sbm(lapply(drawn$matrices, replace, across, 0), 2)
  expect_lt(overall_nmi(as_absent, drawn$truth), 0.1)
})
