apart <- rbind(c(0.6, 0.05), c(0.05, 0.4))
across <- rbind(c(0.05, 0.45), c(0.45, 0.15))
draw_kinds <- function(sizes, ..., n_nodes = 30, thetas = list(apart, across)) {
  unname(do.call(c, Map(\(n, theta) sample_joint_sbm(n, n_nodes, theta, alpha = 0.02, ...),
    sizes, thetas
  )))
}
set.seed(1)
graphs <- stats::setNames(draw_kinds(c(4, 6)), letters[1:10])
truth <- stats::setNames(rep(2:1, c(4L, 6L)), letters[1:10])
sort_graphs <- \(...) withr::with_seed(2, cluster_graphs(...))
kinds <- sort_graphs(graphs, threads = 1)

test_that("it finds the kinds, their number and their Theta", {
  expect_identical(kinds$groups, truth)
  expect_equal(unname(rowSums(kinds$probabilities)), rep(1, 10L))
  expect_identical(kinds$fits[[2L]]$graph_names, letters[1:4])
  expect_equal(unname(connectivity(kinds$fits[[2L]])), apart, tolerance = 0.15)
  expect_identical(which.max(kinds$criterion$criterion), 2L)
  expect_false(is.null(kinds$fits[[1L]]$details$posterior))
})

test_that("threads and workers change nothing", {
  expect_identical(sort_graphs(graphs, threads = 2), kinds)
  cluster <- local_cluster()
  few <- graphs[c(1, 2, 9, 10)]
  expect_identical(
    sort_graphs(few, 2, 2, draws = 0, cluster = cluster, threads = 1),
    sort_graphs(few, 2, 2, draws = 0)
  )
})

test_that("`n_groups` and `k` are obeyed", {
  three <- sort_graphs(graphs, 3, 2, draws = 0)
  expect_identical(sort(unique(three$groups)), 1:3)
  expect_identical(tidy(three)$k, rep(2L, 3L))
  expect_identical(sort_graphs(graphs, c(1, 2), 2, draws = 0)$criterion$n_groups, 1:2)
  expect_identical(sort_graphs(graphs[1L], draws = 0)$groups, c(a = 1L))
})

test_that("graphs outside the searched sample join their kinds", {
  set.seed(8)
  many <- draw_kinds(c(110, 200), n_nodes = 12, thetas = list(matrix(0.1), matrix(0.7)))
  found <- sort_graphs(many, 2, 1:2, draws = 0)
  expect_identical(unname(found$groups), rep(2:1, c(110L, 200L)))
  expect_identical(found$fits[[2L]]$graph_names, as.character(1:110))
  expect_equal(length(found$models[[1L]]$fit$sizes), 200 * found$models[[1L]]$share)
})

test_that("one kind stays one group when its Theta scatters", {
  set.seed(3)
  thetas <- lapply(1:10, \(g) apart * exp(matrix(stats::rnorm(3L, 0, 0.1)[c(1, 2, 2, 3)], 2L)))
  found <- sort_graphs(draw_kinds(1, n_nodes = 120, thetas = thetas), draws = 0)
  expect_identical(unname(found$groups), rep(1L, 10L))
  expect_equal(found$models[[1L]]$scatter$rates[["apiece"]], 0.1, tolerance = 0.4)
})

test_that("the gain from scatter is that of a multivariate normal", {
  z <- c(1.5, -0.4, 2.2)
  information <- c(30, 5, 200)
  covariance <- diag(3L) + (0.1^2 * diag(3L) + 0.3^2) * tcrossprod(sqrt(information))
  expect_equal(
    c(scatter_gains(list(z = t(z), information = t(information)), 0.1, 0.3)),
    (sum(z^2) - drop(z %*% solve(covariance, z)) - log(det(covariance))) / 2
  )
})

test_that("graphs with quirks of their own don't each make a group", {
  set.seed(4)
  quirky <- lapply(1:6, function(g) {
    theta <- matrix(stats::rbeta(36L, 0.7, 2), 6L)
    sample_joint_sbm(1, 150, 0.7 * pmin(theta, t(theta)) + 0.3 * diag(6L), alpha = 0)[[1L]]
  })
  found <- sort_graphs(quirky, k = 3, draws = 0)
  expect_identical(unname(found$groups), rep(1L, 6L))
  expect_output(print(found), "by the features")
  expect_identical(tabulate(sort_graphs(quirky, 6, 2, draws = 0)$groups), rep(1L, 6L))
})

test_that("graphs with the same blocks are told apart by which pairs recur", {
  set.seed(9)
  wirings <- replicate(3L, stats::runif(900L) < 0.3, FALSE)
  draw <- function(kind) {
    a <- matrix(xor(wirings[[kind]], stats::runif(900L) < 0.1), 30L) & upper.tri(diag(30L))
    structure(a + t(a), dimnames = rep(list(paste0("n", 1:30)), 2L))
  }
  kind <- rep(1:3, 7:5)
  found <- sort_graphs(lapply(kind, draw), k = 1, track = "name", draws = 0)
  expect_identical(unname(found$groups), kind)
  expect_identical(unname(predict(found, lapply(3:1, draw))), 3:1)
  expect_equal(unname(rowSums(found$probabilities)), rep(1, 18L))
  one <- sort_graphs(lapply(rep(1L, 18L), draw), k = 1, track = "name", time = TRUE, draws = 0)
  expect_length(one$fits, 1L)
})

test_that("every group has the model of the whole collection, and the input is reported once", {
  set.seed(5)
  mixed <- draw_kinds(c(3, 3), edges = "count", thetas = list(3 * apart, 3 * across))
  mixed[[1L]] <- sample_joint_sbm(1, 30, 3 * apart, edges = "count", directed = TRUE)[[1L]]
  said <- capture_messages(found <- sort_graphs(mixed, 2, 2, edges = "count", draws = 0))
  expect_length(said, 1L)
  for (fit in found$fits) expect_identical(fit$model, new_model("count", directed = TRUE))
})

test_that("an attribute's level counts against a group that never has it", {
  set.seed(6)
  alike <- draw_kinds(c(3, 3), thetas = list(apart, apart))
  tongues <- rep(c("x", "y"), each = 3L)
  alike <- Map(\(graph, own) igraph::set_vertex_attr(graph, "tongue", value = own), alike, tongues)
  found <- sort_graphs(alike, 2, 2, attributes = "tongue", draws = 0)
  expect_equal(ari(found$groups, tongues), 1)
  expect_identical(unname(predict(found, alike[4L])), found$groups[[4L]])
  expect_gt(max(predict(found, alike[4L], "probabilities")), 0.999)
  alike[[2L]] <- igraph::delete_vertex_attr(alike[[2L]], "tongue")
  expect_error(cluster_graphs(alike, k = 2, attributes = "tongue"), "Graph \"2\" has no values")
})

test_that("new graphs go to their kinds", {
  set.seed(7)
  new <- draw_kinds(c(2, 2))
  expect_identical(expect_silent(predict(kinds, new)), c(`1` = 2L, `2` = 2L, `3` = 1L, `4` = 1L))
  expect_identical(predict(kinds), truth)
  expect_equal(predict(kinds, graphs, "probabilities"), kinds$probabilities, tolerance = 1e-3)
})

test_that("the tidiers, print and plots describe the groups", {
  expect_identical(tidy(kinds)$n_graphs, c(6L, 4L))
  rows <- augment(kinds)
  expect_identical(rows$graph, letters[1:10])
  expect_equal(rows$edges, unname(vapply(graphs, igraph::ecount, 0)))
  expect_identical(as.integer(rows$.group), unname(truth))
  expect_identical(glance(kinds)$n_groups, 2L)
  expect_output(print(kinds), "Group 2: 2 blocks, 4 graphs \\(a, b, c, d\\)")
  sizes <- vapply(c("theta", "graphs", "criterion"), function(type) {
    nrow(ggplot2::layer_data(plot(kinds, type)))
  }, integer(1L))
  expect_identical(unname(sizes), c(8L, 20L, nrow(kinds$criterion)))
})

test_that("each two-mode group prints its own numbers of blocks", {
  set.seed(1)
  graphs <- unname(c(
    sample_joint_sbm(4, list(20, 30), rbind(c(0.9, 0.1)), alpha = 0),
    sample_joint_sbm(3, list(20, 30), rbind(0.9, 0.1), alpha = 0)
  ))
  printed <- capture.output(cluster_graphs(graphs, 2, list(1:2, 1:2), draws = 0, threads = 1))
  expect_identical(printed[[2L]], "Model: two-mode, binary edges")
  expect_match(printed[[3L]], "Group 1: 1 x 2 blocks")
  expect_match(printed[[4L]], "Group 2: 2 x 1 blocks")
})

test_that("bad input is refused", {
  expect_error(cluster_graphs(graphs, 11), "only 10 graphs")
  expect_error(cluster_graphs(graphs, 0), "whole numbers from 1")
  expect_error(cluster_graphs(graphs, known = "block"), "blocks of its own")
  expect_error(cluster_graphs(graphs, degree_corect = TRUE), "degree_corect")
  expect_error(cluster_graphs(graphs, 2, 2, "count"), "must be named")
  expect_error(cluster_graphs(graphs, edges = "counts"), "must be one of")
  expect_error(cluster_graphs(list(graphs$a, 3)), "Graph \"2\"")
})

test_that("the search settles for one group only once that leads clearly", {
  expect_false(has_peaked(c(0, -50)))
  expect_false(has_peaked(c(0, -4, -5)))
  expect_true(has_peaked(c(0, -4, -30)))
  expect_true(has_peaked(c(0, 20, 19)))
})
