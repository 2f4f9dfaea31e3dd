set.seed(1)
full <- draw_dense(matrix(0.2, 150, 150))
arcs <- draw_dense(matrix(0.2, 150, 150), directed = TRUE)
silent <- seq_len(150) %% 3 == 0

density_of <- function(graph, ...) {
  c(seeded(estimate_theta, graph, rep(1, 150), directed = FALSE, ...))
}

through_a_file <- function(a) {
  path <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(a, path)
  suppressMessages(read_graphs(path, directed = FALSE))
}

test_that("a triangle is the whole undirected graph, whatever fills the rest", {
  whole <- connectivity(seeded(joint_sbm, full, 2))
  for (filler in c(0, NA)) {
    half <- replace(full, upper.tri(full), filler)
    expect_identical(connectivity(seeded(joint_sbm, half, 2, directed = FALSE)), whole)
    expect_message(fit <- joint_sbm(half, 1), "triangular")
    expect_false(fit$model$directed)
    expect_equal(density_of(through_a_file(3 * half), edges = "count"), 3 * density_of(full))
  }
})

test_that("where the directions agree, one of them stands for the pair", {
  survey <- replace(2 * full, silent[row(full)], NA)
  seen <- upper.tri(full) & !outer(silent, silent, `&`)
  for (graph in list(survey, through_a_file(survey))) {
    expect_equal(density_of(graph), mean(full[seen]))
    expect_equal(density_of(graph, edges = "count"), 2 * mean(full[seen]))
  }
})

test_that("where they don't, a pair needs both", {
  survey <- replace(arcs, silent[row(arcs)], NA)
  seen <- upper.tri(arcs) & outer(!silent, !silent, `&`)
  for (graph in list(survey, through_a_file(survey), as.data.frame(as.table(survey)))) {
    expect_equal(density_of(graph), mean(pmax(arcs, t(arcs))[seen]))
  }
  expect_equal(density_of(survey), density_of(arcs), tolerance = 0.03)
})

test_that("a pair that is listed once with no weight stays unobserved", {
  table <- data.frame(from = c("a", "b"), to = c("b", "c"), weight = c(1, NA))
  expect_identical(nobs(seeded(joint_sbm, table, 1)), 2)
})

test_that("a file that says it is undirected gives two arcs beside a directed one", {
  folder <- local_folder(a.txt = c("% sym", "1 2", "2 3"), b.txt = c("% asym", "1 2", "2 3"))
  expect_identical(seeded(joint_sbm, folder, 1)$n_edges, c(4, 2))
})

test_that("readers keep negative weights, and a model refuses them", {
  graph <- read_one(c("from,to,weight", "a,b,-0.5", "b,a,-0.5", "b,c,2", "c,b,2"))
  expect_identical(edge_lines(graph), c("a b -0.5", "b c 2"))
  expect_error(joint_sbm(graph, 1), "negative weight")
})

test_that("a collection carries each graph's single values, and no generator's arguments", {
  ring <- igraph::set_graph_attr(igraph::make_ring(4), "type", "treated")
  ring$layout <- matrix(0, 4, 2)
  folder <- local_folder(x.csv = c("from,to", "a,b"), y.csv = c("from,to", "a,c"))
  table <- data.frame(graph = c("y", "x"), arm = factor(c("low", "high")), size = 2:1)
  graphs <- c(
    list(ring = ring, random = igraph::sample_gnp(4, 0.5), plain = 1 - diag(2)),
    suppressMessages(read_graphs(folder, graphs = table))
  )
  collection <- build_collection(as_graph_list(graphs), FALSE, NULL, TRUE, 1L, NULL)
  release_collection(collection)
  none <- stats::setNames(list(), character())
  expect_identical(collection$graph_attributes, list(
    list(type = "treated"), none, none, list(arm = table$arm[2], size = 1L),
    list(arm = table$arm[1], size = 2L)
  ))
})

test_that("results that are hardly ever meant draw a warning", {
  expect_warning(joint_sbm(1 - diag(5), 1), "complete")
  pairs <- apply(utils::combn(5, 2), 2, toString)
  expect_warning(read_one(c("from,to", pairs)), "complete")
  edges <- c("from,to", "a,b", "b,c")
  expect_warning(graph <- read_one(edges, nodes = data.frame(id = 1:3, x = 1)), "no id matches")
  expect_equal(igraph::vcount(graph), 3)
  expect_warning(read_one(c(edges, "a,Total", "b,Total")), "\"Total\"")
  expect_warning(read_one(c("from,to", "1,2", "3,4", "4,#REF!")), "others are numbers")
  expect_warning(read_one(c("graph,from,to", "North,a,b", "NORTH,b,c")), "two graphs")
})
