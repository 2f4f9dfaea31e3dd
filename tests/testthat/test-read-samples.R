# Small inputs that are easy to misread, each with its right result.

sample_path <- function(name) test_path("fixtures", "inputs", name)
read_sample <- function(name, ...) observed(read_graphs(sample_path(name), ...))
graph_in <- function(name) read_sample(name)$value[[1]]

trees <- c("ash", "birch", "cedar", "elm", "fir", "oak")
ends <- rbind(c(1, 2), c(1, 3), c(2, 3), c(3, 4), c(4, 5), c(4, 6), c(5, 6))
ties <- data.frame(from = trees[ends[, 1]], to = trees[ends[, 2]])
grove <- igraph::graph_from_data_frame(ties, FALSE, data.frame(trees))
grove_matrix <- as.matrix(grove[])

test_that("one graph is read the same from each way to save it", {
  for (name in c(
    "edges_plain.csv", "lower_triangle_blank.csv", "lower_triangle_ragged.csv", "matrix_totals.csv",
    "write_table_edges.txt", "matrix_diagonal_dash.csv", "matrix_columns_reordered.csv",
    "ucinet.dl", "folder_attributes", "folder_matrix_and_nodes", "two_files.zip", "graphs.rds"
  )) {
    read <- read_sample(name)
    expect_length(read$value, if (name %in% c("two_files.zip", "graphs.rds")) 2 else 1)
    expect_length(read$warning, 0)
    for (graph in read$value) {
      expect_identical(shapes(list(graph)), "6 nodes, 7 edges", label = name)
      expect_identical(edge_lines(graph), edge_lines(grove), label = name)
    }
  }
  for (
    name in c("matrix_id_header.csv", "matrix_write_csv_unnamed.csv", "adjacency_list.adjlist")
  ) {
    expect_identical(shapes(read_sample(name)$value), "6 nodes, 7 edges", label = name)
    expect_equal(as.matrix(graph_in(name)[]), grove_matrix, ignore_attr = TRUE, label = name)
  }
  expect_match(read_sample("lower_triangle_blank.csv")$message, "triangular.*`directed`")
})

test_that("files give their graphs, and no warning", {
  wanted <- list(
    incidence_narrow.csv = "8 nodes, 8 edges", incidence.csv = "11 nodes, 14 edges",
    incidence_square.csv = "10 nodes, 12 edges", contacts_t_i_j.dat = "4 nodes, 6 edges",
    nominations.csv = "6 nodes, 12 arcs", nominations_wide.csv = "7 nodes, 13 arcs",
    float_ids.csv = "4 nodes, 5 edges", pandas_header_0_1.csv = "4 nodes, 3 edges",
    networkx_two_attributes.edgelist = "4 nodes, 5 edges", ends_not_first.csv = "4 nodes, 5 edges",
    pajek_relations.net = rep("3 nodes, 2 arcs", 2),
    all_pairs_with_indicator.csv = "4 nodes, 3 arcs",
    graphml_edge_directed.graphml = "3 nodes, 2 arcs", folder_id_and_name = "3 nodes, 2 edges",
    semicolon_in_quoted_cell.csv = "4 nodes, 3 edges", edges_five_numeric.csv = "4 nodes, 6 edges",
    value_is_text.csv = "4 nodes, 3 edges", pajek_arcslist_edgeslist.net = "4 nodes, 4 arcs",
    gephi.gexf = "3 nodes, 2 edges", pajek_project.paj = "3 nodes, 2 edges",
    pajek_times.net = "3 nodes, 2 edges", tu_layout = c("3 nodes, 2 edges", "2 nodes, 1 edges"),
    gml_two_graphs.gml = c("2 nodes, 1 edges", "3 nodes, 1 edges")
  )
  for (name in names(wanted)) {
    read <- read_sample(name)
    expect_identical(shapes(read$value), wanted[[name]], label = name)
    expect_length(read$warning, 0)
  }
})

test_that("weights, names and attributes are kept", {
  weights <- list(
    networkx_weight.edgelist = c(4, 2, 7, 1, 3), graphml_text_weight.graphml = c(5, 2),
    graphml_two_keys_weight.graphml = c(5, 2.5), pajek_some_weights.net = c(1, 1, 4),
    gml_some_weights.gml = c(1, 1, 4)
  )
  for (name in names(weights)) expect_identical(igraph::E(graph_in(name))$weight, weights[[name]])
  path <- sample_path("graphml_text_weight.graphml")
  expect_equal(c(seeded(estimate_theta, path, rep(1, 3), edges = "count")), 7 / 3)
  expect_identical(igraph::V(graph_in("graphml_two_keys_node.graphml"))$age, c(3, 4.5, 6))
  expect_identical(igraph::V(graph_in("gml_entities.gml"))$name, c("Andr\u00e9", "R&D"))
  expect_identical(igraph::V(graph_in("incidence_narrow.csv"))$type, rep(c(FALSE, TRUE), c(5, 3)))
  for (name in c("folder_attributes", "folder_matrix_and_nodes")) {
    expect_identical(igraph::V(graph_in(name))$age, 11:16)
  }
  expect_identical(
    edge_lines(graph_in("gephi_mixed_type.csv")), c("a b 1", "b c 2", "c b 2", "c d 1")
  )
  expect_named(read_sample("pajek_relations.net")$value, c("likes", "dislikes"))
  expect_identical(
    lapply(read_sample("tu_layout")$value, igraph::graph_attr, "label"), list(T_1 = 1L, T_2 = 2L)
  )
  expect_identical(
    lapply(read_sample("folder_with_graph_table")$value, igraph::graph_attr),
    list(n = list(region = "x", size = 3L), s = list(region = "y", size = 4L))
  )
})

test_that("the message says what was taken and what was left", {
  expect_match(
    read_sample("edges_five_numeric.csv")$message,
    "1 graph: 4 nodes, 6 undirected edges (ends in \"i\" and \"j\", weight in \"weight\")",
    fixed = TRUE
  )
  expect_match(read_sample("year_third.csv")$message, "no weight.*kept \"year\"")
  expect_match(read_sample("village_and_network.csv")$message, "kept \"village\"")
  expect_match(read_sample("pajek_project.paj")$message, "skipped.*partition")
})

test_that("a doubt is a warning, which the argument that it names settles", {
  doubts <- list(
    group_column_first.csv = list(rep("3 nodes, 3 edges", 2), columns = c(graph = "school")),
    multiplex.edges = list(rep("4 nodes, 3 edges", 2), columns = c(graph = 1)),
    count_line.txt = list("4 nodes, 5 edges", header = TRUE),
    two_mode_numeric.csv = list("6 nodes, 6 edges", bipartite = TRUE)
  )
  for (name in names(doubts)) {
    expect_match(read_sample(name)$warning, paste0("`", names(doubts[[name]])[[2]], "`"))
    settled <- do.call(read_sample, c(list(name), doubts[[name]][-1]))
    expect_identical(shapes(settled$value), doubts[[name]][[1]], label = name)
    expect_length(settled$warning, 0)
  }
  expect_length(read_sample("multiplex.edges", columns = c(graph = NA))$value, 1)
  expect_match(read_sample("alter_NA.csv")$warning, "node called \"NA\" with 3 edges")
  expect_match(read_sample("case_differs.csv")$warning, "\"Ash\" and \"ash\"")
})

test_that("what is refused is named", {
  refused <- c(
    cytoscape.sif = "SIF", weighted.lgl = "LGL", trivial.tgf = "TGF", guess.gdf = "GDF",
    node_link.json = "JSON", graphml_empty_id.graphml = "empty id",
    incidence_placeholder.csv = "\"#\" on line 2",
    matrix_attribute_column.csv = "not a square matrix.*\"group\"",
    pajek_matrix_short.net = "9 cells in 3 rows of its matrix, but has 6"
  )
  for (name in names(refused)) {
    expect_match(read_sample(name)$error, paste0(name, ".*", refused[[name]]))
  }
})

test_that("a workbook's other sheets are attributes or notes", {
  skip_if_not_installed("readxl")
  read <- read_sample("sheet_attributes.xlsx")
  expect_identical(shapes(read$value), "6 nodes, 7 edges")
  expect_identical(igraph::V(read$value[[1]])$age, 11:16)
  read <- read_sample("sheet_readme.xlsx")
  expect_identical(shapes(read$value), "6 nodes, 7 edges")
  expect_match(read$message, "sheet Read me\": skipped")
})

# The nodes and the edges of each graph, as a fit has them.
fitted_sizes <- function(graphs) {
  fit <- seeded(joint_sbm, graphs, 1)
  unname(cbind(fit$sizes, fit$n_edges))
}

test_that("objects are judged as files are", {
  named <- utils::read.csv(sample_path("matrix_named.csv"))
  numbered <- data.frame(i = ends[, 1], j = ends[, 2], weight = 1, day = 2, hour = 3)
  with_nodes <- list(
    nodes = data.frame(id = trees, group = rep(c("x", "y"), each = 3)), edges = ties
  )
  for (graphs in list(
    named, utils::read.csv(sample_path("matrix_id_header.csv")), table(ties$from, ties$to),
    igraph::as_edgelist(grove), ends, numbered, with_nodes, stats::addmargins(grove_matrix)
  )) {
    expect_equal(fitted_sizes(graphs), cbind(6, 7))
  }
  expect_equal(fitted_sizes(list(a = named, b = named)), cbind(c(6, 6), 7))
  crossed <- as.data.frame(table(from = factor(ties$from, trees), to = factor(ties$to, trees)))
  expect_equal(fitted_sizes(list(x = crossed, y = ties)), cbind(c(6, 6), 7))
  village <- rep(c("n", "s"), 3:4)
  expect_equal(
    fitted_sizes(split(data.frame(village, p1 = ties$from, p2 = ties$to), village)), cbind(3:4, 3:4)
  )
  expect_equal(fitted_sizes(utils::read.csv(text = "from,to\na, b\nb, c\nc, a")), cbind(3, 3))
  expect_equal(fitted_sizes(list2DF(list(id = 1:2, net = list(grove, grove)))), cbind(c(6, 6), 7))
  expect_error(joint_sbm(data.frame(from = c("a", "b"), to = c("b", "")), 2), "nothing for `to`")
  expect_error(joint_sbm(list(ash = c("birch", "cedar"), birch = "ash"), 2), "adjacency\\s+list")
})

test_that("sna's stacks are cut along their first dimension", {
  for (n_graphs in c(3, 6)) {
    stack <- aperm(array(grove_matrix, c(6, 6, n_graphs)), c(3, 1, 2))
    expect_equal(fitted_sizes(stack), cbind(rep(6, n_graphs), 7))
  }
})

test_that("counts are found, or a warning says that they were not", {
  mean_count <- \(graphs) c(estimate_theta(graphs, rep(1, 6), edges = "count"))
  expect_equal(suppressMessages(mean_count(cbind(ties, n = 5L))), 35 / 15)
  expect_warning(mean_count(igraph::set_edge_attr(grove, "Weight", value = 5)), "no weights")
  skip_if_not_installed("network")
  counted <- network::network(
    grove_matrix * 5,
    directed = FALSE, ignore.eval = FALSE, names.eval = "count"
  )
  expect_warning(mean_count(counted), "no weights")
})

test_that("labelled numbers are ids as numbers, and attributes as labels", {
  skip_if_not_installed("haven")
  labelled <- data.frame(from = haven::labelled(ends[, 1] * 1e5, c(one = 1)), to = ends[, 2] * 1e5)
  expect_equal(fitted_sizes(labelled), cbind(6, 7))
  z <- haven::labelled(c(1, 2, 9, 1, 2, 9), c(red = 1, green = 2, blue = 9))
  graphs <- read_sample("edges_plain.csv", nodes = data.frame(id = trees, z))$value
  profiles <- block_profiles(seeded(joint_sbm, graphs, 2, attributes = "z"))
  expect_setequal(colnames(profiles$z), c("red", "green", "blue"))
})
