test_that("every class of covariate is a factor or a number, as in lm()", {
  expect_identical(as_variable(c("b", NA, "a")), factor(c("b", NA, "a")))
  expect_identical(levels(as_variable(c(TRUE, FALSE))), c("FALSE", "TRUE"))
  expect_identical(as_variable(addNA(factor(c("b", NA)))), factor(c("b", "NA"), c("b", "NA")))
  expect_true(is.ordered(as_variable(ordered(c("low", "high"), c("low", "high")))))
  expect_equal(as_numbers(as_variable(scale(1:3))), c(-1, 0, 1))
  expect_named(as_variable(scale(c(a = 1, b = 2))), c("a", "b"))
  noon <- as.POSIXct("2020-01-01 12:00", tz = "UTC") + 86400 * 0:1
  expect_equal(diff(as_numbers(as_variable(as.POSIXlt(noon)))), 1)
  expect_null(as_variable(list(1, 2)))
  expect_null(as_variable(diag(2)))
  skip_if_not_installed("haven")
  arms <- haven::labelled(c(2, 1, 3), c(placebo = 1, low = 2, high = 3))
  expect_identical(levels(as_variable(arms)), c("placebo", "low", "high"))
  expect_equal(as_variable(haven::labelled(c(20, 30, 41), c(refused = 99))), c(20, 30, 41))
})

test_that("a plain NA takes the class of the values beside it", {
  for (values in list(
    factor(c("z", "a"), c("z", "a")), ordered(c("z", "a"), c("z", "a")), Sys.Date() + 0:1,
    as.POSIXct("2020-01-01", tz = "UTC") + 0:1, as.difftime(1:2, units = "weeks"),
    addNA(factor(c("a", NA)))
  )) {
    pieces <- list(NA, values[1], NA_character_, values[2])
    expect_equal(stack_values(pieces, na_level = TRUE), values[c(NA, 1, NA, 2)])
  }
  expect_identical(stack_values(list(as.Date("2020-01-01"), "soon")), c("2020-01-01", "soon"))
  expect_identical(stack_values(list(addNA(factor(c("a", NA))))), factor(c("a", NA)))
})

test_that("attributes of graphs and of nodes keep their class in a fit", {
  set.seed(1)
  arms <- factor(c("z", "a", "a"), c("z", "a"))
  graphs <- Map(function(graph, arm) {
    graph <- igraph::set_graph_attr(graph, "arm", arm)
    igraph::vertex_attr(graph)$role <- addNA(factor(c("x", NA)[igraph::V(graph)$block]))
    graph
  }, sample_joint_sbm(3, 20, diag(2) / 2, alpha = 0), list(NA, arms[1], arms[2]))
  fit <- joint_sbm(graphs, 2, attributes = "role", draws = 0)
  expect_identical(graph_summary(fit)$arm, arms[c(NA, 1, 2)])
  expect_identical(colnames(block_profiles(fit)$role), c("x", "NA"))
})

test_that("names that are some of the graphs' numbers are never taken by position", {
  set.seed(1)
  graphs <- unname(sample_joint_sbm(6, 10, matrix(0.4)))
  fit <- joint_sbm(graphs, 1, draws = 0)
  wrong <- c(6:2, 7)
  expect_error(compare_graphs(fit, stats::setNames(1:6, wrong)), "graph \"1\"")
  expect_error(agreement(fit, stats::setNames(memberships(fit), wrong)), "graph \"1\"")
  expect_error(add_blocks(stats::setNames(graphs, wrong), fit), "no graph named \"7\"")
  expect_length(add_blocks(stats::setNames(graphs, letters[1:6]), fit), 6)
})
