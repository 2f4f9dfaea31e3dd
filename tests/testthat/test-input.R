set.seed(1)
matrices <- dense_collection(distinct_theta(), 3, 40)$matrices
igraphs <- lapply(matrices, igraph::graph_from_adjacency_matrix, mode = "undirected")
tables <- lapply(igraphs, igraph::as_data_frame)

essentials <- function(graphs, method, ...) {
  fit <- seeded(method, graphs, 3, ...)
  list(memberships(fit), connectivity(fit))
}

expect_same_fits <- function(graphs) {
  testthat::expect_identical(essentials(graphs, joint_spec), essentials(matrices, joint_spec))
  # A start keeps the search short.
  start <- lapply(matrices, function(a) rep_len(1:3, nrow(a)))
  testthat::expect_identical(
    essentials(graphs, joint_sbm, init = start), essentials(matrices, joint_sbm, init = start)
  )
}

test_that("every kind of matrix gives the same fit", {
  sparse <- lapply(matrices, Matrix::Matrix, sparse = TRUE)
  general <- lapply(sparse, methods::as, "generalMatrix")
  for (class in c("nMatrix", "lMatrix", "TsparseMatrix", "RsparseMatrix", "denseMatrix")) {
    expect_same_fits(lapply(sparse, methods::as, class))
    expect_same_fits(lapply(general, methods::as, class))
  }
  expect_same_fits(lapply(sparse, Matrix::t))
  expect_same_fits(lapply(matrices, `>`, 0))
  expect_same_fits(lapply(matrices, `storage.mode<-`, "integer"))
  expect_same_fits(lapply(matrices, `colnames<-`, 1:40))
  expect_same_fits(simplify2array(matrices))
})

test_that("graphs, tables and mixtures give the same fit", {
  expect_same_fits(igraphs)
  expect_same_fits(lapply(tables, function(table) table[sample(nrow(table)), ]))
  expect_same_fits(
    lapply(tables, function(table) data.frame(Target = table$from, SOURCE = table$to))
  )
  expect_same_fits(do.call(rbind, Map(cbind, graph = names(tables), tables)))
  expect_same_fits(list(g1 = igraphs$g1, g2 = tables$g2, g3 = matrices$g3))
  for (one in list(igraphs$g1, tables$g1)) {
    expect_identical(essentials(one, iso_spec), essentials(matrices$g1, iso_spec))
  }
})

test_that("tidygraph and network objects give the same fit", {
  skip_if_not_installed("tidygraph")
  skip_if_not_installed("network")
  expect_same_fits(lapply(igraphs, tidygraph::as_tbl_graph))
  expect_same_fits(lapply(matrices, network::network, directed = FALSE))
  gappy <- replace(matrices$g1, cbind(1:2, 2:1), NA)
  expect_identical(nobs(joint_sbm(network::network(gappy, directed = FALSE), 1)), choose(40, 2) - 1)
})

test_that("what the model does not use is counted in one message", {
  untidy <- igraph::make_graph(c(1, 1, 1, 2, 1, 2, 2, 3, 3, 4))
  igraph::E(untidy)$weight <- c(1, 1, 1, 5, 0)
  said <- capture_messages(fit <- joint_spec(list(untidy, untidy), 1))
  expect_length(said, 1)
  for (part in c(
    "2 self-loops", "2 repeated", "2 edges of weight 0", "weights of 2", "in 2 graphs"
  )) {
    expect_match(said, part)
  }
  expect_identical(fit$n_edges, c(2, 2))
})

test_that("weights and direction are used as the arguments say", {
  arcs <- data.frame(from = c("a", "b", "b"), to = c("b", "a", "c"), weight = c(2, 3, 7))
  mean_of <- function(graph, ...) c(suppressMessages(estimate_theta(graph, rep(1, 3), ...)))
  for (graph in list(arcs, igraph::graph_from_data_frame(arcs))) {
    expect_identical(mean_of(graph), 3 / 6)
    expect_identical(mean_of(graph, edges = "count"), 12 / 6)
    expect_identical(mean_of(graph, directed = FALSE), 2 / 3)
    expect_identical(mean_of(graph, directed = FALSE, edges = "count"), 12 / 3)
  }
  expect_identical(mean_of(arcs[-1, ]), 2 / 3)
  expect_identical(mean_of(2 - 2 * diag(3), edges = "count"), 2)
})

test_that("ids in tables stay text, in natural order", {
  nodes <- function(from, to) names(memberships(joint_sbm(data.frame(from, to), 1))[[1]])
  expect_warning(ids <- nodes(c("v10", "007"), c("v2", "7")), "number format")
  expect_identical(ids, c("7", "007", "v2", "v10"))
  expect_identical(nodes(1e9, 2), c("2", "1000000000"))
})

test_that("bad graphs are refused by name, with a remedy", {
  refuses <- function(graph, cause) {
    for (method in list(joint_sbm, joint_spec, iso_spec, iso_node2vec)) {
      error <- testthat::expect_error(method(list(fine = 1 - diag(3), "{<b>" = graph), 1), cause)
      testthat::expect_match(conditionMessage(error), "\"{<b>\"", fixed = TRUE)
      testthat::expect_named(error$body, "i")
    }
  }
  refuses(matrix(0, 2, 3, dimnames = list(c("a", "b"), c("a", "b", "c"))), "column \"c\"")
  refuses(matrix(0, 2, 2, dimnames = list(c(1, 1), NULL)), "more than one node")
  refuses(diag(2) - 1, "negative")
  refuses(matrix(Inf, 2, 2), "infinite")
  refuses(matrix("1", 2, 2), "type character")
  refuses(igraph::make_empty_graph(0), "no nodes")
  refuses(data.frame(from = NA, to = 1), "missing end")
  refuses(data.frame(a = 1:2, b = 2:1), "small square")
  refuses(data.frame(from = 2^60, to = 1), "too long")
  refuses(sum, "not a graph")
  sound <- Matrix::sparseMatrix(1:2, 2:1, x = 1)
  corrupt <- list(
    i = c(1L, 900L), i = c(-1L, 0L), p = c(0L, 5L, 2L), p = 0L, x = 1, Dim = c(9L, 9L)
  )
  for (at in seq_along(corrupt)) refuses(
    `attr<-`(sound, names(corrupt)[[at]], corrupt[[at]]), "corrupt"
  )
  refuses(`attr<-`(methods::as(sound, "TsparseMatrix"), "j", c(0L, 900L)), "corrupt")
  refuses(methods::new("ngTMatrix", Dim = c(2e9L, 2e9L)), "over the limit")
})

test_that("bad collections and arguments are refused", {
  for (method in list(joint_sbm, joint_spec, iso_spec, iso_node2vec)) {
    expect_error(method(list(), 2), "no graphs")
    expect_error(method(matrices[c(1, 1)], 2), "named \"g1\"")
    expect_error(method(matrices, 2.5), "whole number")
    expect_error(method(matrices, 1e6), "1 to 200")
    expect_error(method(matrices, 121), "only 120 nodes")
    expect_error(method(matrices, 2, thread = 1), "thread")
    expect_error(method(matrices, 2, init = list(1, 2, 3)), "\"g1\" has 40 nodes")
  }
  expect_error(joint_spec(list(gappy = matrix(NA, 2, 2)), 1), "\"gappy\" has unobserved")
})

test_that("add_blocks makes igraph objects of any form", {
  fit <- joint_spec(matrices, 3)
  for (graphs in list(matrices, tables, lapply(matrices, Matrix::Matrix, sparse = TRUE))) {
    labelled <- add_blocks(graphs, fit)$g2
    expect_equal(as.matrix(labelled[]), matrices$g2, ignore_attr = TRUE)
    expect_identical(igraph::V(labelled)$block, unname(memberships(fit)$g2))
  }
})

test_that("a data frame's weights arrive to the last digit", {
  weights <- c(stats::runif(3), 0.1, 1e-9, 1 / 3, NA, 7)
  for (ends in list(c("from", "to"), c("p1", "p2"))) {
    table <- stats::setNames(data.frame(1:8, c(2:8, 1), weights), c(ends, "weight"))
    expect_identical(igraph::E(suppressMessages(read_graphs(table))[[1]])$weight, weights)
  }
})
