# Small collections in public layouts, each with its right result.

case_path <- function(name) test_path("fixtures", "cases", name)
case_object <- function(name) readRDS(case_path(name))
read_case <- function(name, ...) observed(read_graphs(case_path(name), ...))

expect_read <- function(read, wanted, warning = NULL) {
  testthat::expect_identical(read$error, NULL)
  testthat::expect_identical(shapes(read$value), wanted)
  if (is.null(warning)) {
    testthat::expect_identical(read$warning, character())
  } else {
    testthat::expect_match(read$warning, warning)
  }
  invisible(read$value)
}

test_that("a diagonal of NaN, 0 or Inf loses no node", {
  plain <- as.matrix(utils::read.csv(case_path("diagonal_zero.csv"), header = FALSE))
  for (name in c("diagonal_nan.csv", "diagonal_zero.csv")) {
    graph <- expect_read(read_case(name), "5 nodes, 10 edges")[[1]]
    expect_equal(as.matrix(graph[]), plain, ignore_attr = TRUE)
  }
  fit <- seeded(joint_sbm, case_object("diagonal_inf.rds"), 2, edges = "gaussian")
  expect_equal(c(sum(fit$sizes), sum(fit$n_edges)), c(8, 12))
})

test_that("RSiena's structural zeros are no edges", {
  fit <- observed(joint_sbm(case_path("siena"), 2))
  expect_match(fit$warning, "RSiena's codes.*`layout`")
  expect_equal(unname(cbind(fit$value$sizes, fit$value$n_edges)), cbind(5, c(9, 7)))
  waves <- expect_read(read_case("siena", layout = "siena"), paste("5 nodes,", c(9, 7), "arcs"))
  expect_identical(dim(waves$wave2$unobserved), c(8L, 2L))
  expect_read(read_case("siena", layout = "matrix"), c("5 nodes, 9 arcs", "5 nodes, 15 arcs"))
})

test_that("a row for each subject gives a graph for each", {
  graphs <- expect_read(read_case("row_per_subject.csv"), rep("4 nodes, 6 edges", 6))
  expect_identical(igraph::graph_attr(graphs[[2]]), list(arm = "sham", hand = "right", age = 44L))
  expect_identical(graphs[[2]]["hip", "put"], 0.83)
})

test_that("BIDS folders are read, flat or nested, with their participants", {
  flat <- expect_read(read_case("bids_flat"), paste("6 nodes,", c(6, 5, 7), "edges"))
  expect_identical(
    igraph::graph_attr(flat[[2]]), list(sub = "a2", ses = "1", age = 35L, group = "control")
  )
  nested <- expect_read(read_case("bids_nested"), paste("4 nodes,", c(4, 3, 5), "edges"))
  expect_identical(graph_values(nested, "age"), c(23L, NA, 41L))
  expect_match(read_case("bids_nested/participants.tsv")$warning, "like a table of nodes")
})

test_that("`columns` names the edge attributes of objects", {
  read <- observed(read_graphs(case_object("igraph_layers.rds"), columns = c(graph = "layer")))
  expect_read(read, c("4 nodes, 3 edges", "4 nodes, 2 edges"))
  skip_if_not_installed("network")
  networks <- case_object("network_strength.rds")
  graphs <- observed(read_graphs(networks, columns = c(weight = "strength")))$value
  expect_equal(
    lapply(graphs, igraph::edge_attr, "weight"), list(east = c(5, 2, 7, 1), west = c(3, 9, 4))
  )
})

test_that("statnet's objects keep their edges and their modes", {
  skip_if_not_installed("network")
  read <- observed(read_graphs(case_object("dynamic.rds")))
  expect_read(read, "4 nodes, 3 edges")
  expect_match(read$message, "collapsed.*slice_graphs")
  a <- withr::with_seed(1, matrix(stats::rbinom(200, 1, 0.3), 10))
  fit <- seeded(joint_sbm, list(network::network(a, bipartite = 10, directed = FALSE)), 2)
  expect_identical(fit$details$block_modes, 1:2)
  expect_equal(connectivity(fit), connectivity(seeded(joint_sbm, list(a), 2)))
  skip_if_not_installed("networkLite")
  ring <- network::network(as.matrix(igraph::make_ring(30)[]), directed = FALSE)
  expect_equal(seeded(joint_sbm, list(networkLite::as.networkLite(ring)), 2)$n_edges, 30)
})

test_that("times are neither ends, weights nor graphs", {
  spells <- expect_read(read_case("spells.csv"), "8 nodes, 8 edges")[[1]]
  expect_identical(igraph::edge_attr_names(spells), c("onset", "terminus"))
  expect_identical(edge_lines(spells)[1:2], c("1 3 1", "1 5 1"))
  expect_match(read_case("stamps.txt", columns = c(graph = 3))$warning, "one edge.*slice_graphs")
  days <- observed(slice_graphs(case_path("stamps.txt"), width = "day"))
  expect_read(days, c("3 nodes, 3 edges", "4 nodes, 3 edges"))
  days <- expect_read(read_case("days"), rep("4 nodes, 6 edges", 2), "did not take column 1")
  expect_named(days, c("mon", "tue"))
})

test_that("each layer is a graph", {
  read <- read_case("layers_config")
  expect_read(read, rep("4 nodes, 4 edges", 3))
  expect_match(read$message, "town_config.txt\": skipped")
  read <- read_case("extended.edges")
  expect_read(read, c("4 nodes, 4 edges", "4 nodes, 3 edges"))
  expect_match(read$message, "skipped 2 links between layers")
  expect_identical(edge_lines(read$value[[2]]), c("1 3 4", "2 4 1", "3 4 2"))
  guild <- expect_read(read_case("guild.mpx"), c("4 nodes, 3 edges", "4 nodes, 2 edges"))
  expect_identical(edge_lines(guild$dine), c("Vox Zev 1", "Wim Ysa 1"))
  intra <- expect_read(read_case("intra.net"), c("4 nodes, 3 edges", "4 nodes, 2 edges"))
  expect_identical(edge_lines(intra[[2]]), c("ash fir 1", "elm oak 1"))
  expect_read(read_case("layer_column.csv"), c("4 nodes, 3 edges", "3 nodes, 2 edges"))
})

test_that("several columns may name the graphs", {
  columns <- c(graph = "site", graph = "round", from = "plant", to = "visitor")
  graphs <- expect_read(
    read_case("site_round.csv", columns = columns), paste(c(4, 3, 3, 3), "nodes, 2 edges")
  )
  expect_identical(igraph::graph_attr(graphs$moor_2), list(site = "moor", round = 2L))
})

test_that("stacks are cut into their graphs", {
  read <- observed(
    read_graphs(case_object("array_unnamed.rds"), nodes = case_path("array_people.csv"))
  )
  for (graph in expect_read(read, rep("5 nodes, 5 edges", 2))) {
    expect_identical(igraph::V(graph)$rank, c(1L, 1L, 2L, 2L, 2L))
    expect_identical(igraph::V(graph)$age, c(52L, 47L, 33L, 29L, 31L))
  }
  fit <- seeded(joint_sbm, case_object("array_4d.rds"), 2)
  expect_equal(c(length(fit$sizes), sum(fit$sizes), sum(fit$n_edges)), c(4, 20, 20))
  expect_equal(sum(vapply(read_case("stack.npy")$value, igraph::ecount, 0)), 7)
  expect_length(read_case("stack.npy")$value, 2)
  webs <- case_object("webs_stacked.rds")
  expect_match(observed(read_graphs(webs))$message, "7 of 16 nodes have no edge.*drop_isolates")
  expect_read(
    observed(read_graphs(webs, drop_isolates = TRUE)), c("4 nodes, 3 edges", "5 nodes, 4 edges")
  )
})

test_that("what is no graph among graphs is named", {
  expect_match(
    observed(joint_sbm(case_object("array_and_presence.rds"), 2))$warning, "\"present\": read as"
  )
  read <- read_case("list_with_gap.rds")
  expect_read(read, rep("5 nodes, 5 edges", 2))
  expect_match(read$message, "skipped \"tue\"")
  matrices <- c(rep(list(1 - diag(10)[c(2:10, 1), ]), 3), list(broken = matrix(1, 3, 4)))
  expect_match(observed(joint_sbm(matrices, 2))$warning, "\"broken\": read as a two-mode")
})

test_that("tables give their totals, rates, amounts and dates rightly", {
  expect_read(read_case("matrix_total_row.csv"), "4 nodes, 4 edges")
  rates <- expect_read(read_case("all_pairs_rates.csv"), "4 nodes, 4 arcs")[[1]]
  expect_identical(edge_lines(rates), c("1 2 0.25", "2 1 1.5", "2 4 0.75", "3 4 2.25"))
  pay <- read_case("pay_edges.csv", nodes = case_path("pay_people.csv"))$value[[1]]
  expect_identical(igraph::V(pay)$pay, c(1200.5, 980.25, 2300.75, 640.5))
  expect_identical(read_case("dated")$value$c$date, as.Date("2020-02-20"))
})

test_that("matrices, sparse or in Matrix Market's form, are read whole", {
  two_mode <- expect_read(read_case("symmetric.mtx", bipartite = TRUE), "6 nodes, 5 edges")[[1]]
  expect_identical(edge_lines(two_mode), c("1 4 1", "1 5 1", "2 4 1", "2 6 1", "3 5 1"))
  expect_read(observed(read_graphs(Matrix::sparseMatrix(1:2, 2:1, x = 1))), "2 nodes, 1 edges")
})

test_that("GEXF, DL and GML are read as their manuals say", {
  gexf <- read_case("dynamic_weight.gexf")$value[[1]]
  expect_identical(igraph::edge_attr(gexf), list(weight = 7))
  expect_identical(igraph::V(gexf)$age, c(31, 45))
  expect_read(read_case("arcs.dl"), "3 nodes, 2 arcs")
  expect_identical(edge_lines(read_case("label_case.dl")$value[[1]]), c("Ann Bo 1", "Bo Cy 1"))
  expect_identical(
    edge_lines(read_case("nodelist1b.dl")$value[[1]]), c("1 2 1", "1 3 1", "2 3 1", "3 1 1")
  )
  expect_identical(
    edge_lines(read_case("long_ids.gml")$value[[1]]), "1234567890123456788 1234567890123456789 1"
  )
  expect_length(igraph::graph_attr(read_case("comment.gml")$value[[1]]), 0)
})
