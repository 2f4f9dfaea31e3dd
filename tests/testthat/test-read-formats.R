test_that("GraphML, GML, Pajek and Matrix Market files come back as they were written", {
  for (seed in 1:4) {
    set.seed(seed)
    directed <- seed %% 2 == 0
    a <- draw_dense(matrix(0.7, 9, 9), counts = TRUE, directed = directed)
    graph <- igraph::graph_from_adjacency_matrix(
      a, if (directed) "directed" else "undirected", weighted = TRUE
    )
    folder <- withr::local_tempdir()
    Matrix::writeMM(Matrix::Matrix(a, sparse = TRUE), file.path(folder, "d.mtx"))
    igraph::write_graph(graph, file.path(folder, "a.graphml"), "graphml")
    igraph::write_graph(graph, file.path(folder, "b.gml"), "gml", id = 1:9)
    igraph::write_graph(graph, file.path(folder, "c.net"), "pajek")
    for (again in suppressMessages(read_graphs(folder))) {
      expect_equal(as.matrix(again[]), a, ignore_attr = TRUE)
      expect_identical(igraph::is_directed(again), directed)
    }
  }
})

test_that("Pajek's comments, labels and mixed sections are read", {
  lines <- c(
    "% note", "*Vertices 3", "1 \"Zo\u00eb\"", "2 \"b\"", "3 \"c\"", "*Arcs", "1 2 2", "*Edges",
    "2 3 1"
  )
  expect_setequal(edge_lines(read_one(lines, name = "g.net")), c("Zo\u00eb b 2", "b c 1", "c b 1"))
  expect_false(igraph::is_directed(read_one(lines[-7], name = "g.net")))
})

test_that("huge declared sizes and truncated files are refused", {
  banner <- "%%MatrixMarket matrix coordinate pattern general"
  expect_error(read_one(c(banner, "2000000000 2000000000 0"), name = "g.mtx"), "over the limit")
  expect_error(
    read_one(c("*Vertices 2000000000", "*Edges", "1 2"), name = "g.net"), "over the limit"
  )
  broken <- list(
    g.mtx = c(banner, "3 3 2000000000", "1 2"), g.mtx = c(banner, "3 3 1", "1"),
    g.mtx = c(banner, "3 3 1", "1 9"),
    g.net = c("*Vertices 3", "1 \"a\""), g.net = c("*Vertices 3", "*Edges", "1 2000000000"),
    g.gml = "graph [ node [ id 0 ] node [",
    g.graphml = "<graphml><graph edgedefault=\"undirected\"><node id=\"a\"/>"
  )
  for (at in seq_along(broken)) {
    expect_error(read_one(broken[[at]], name = names(broken)[[at]]), "truncated")
  }
})

test_that("files as people saved them give their known counts", {
  counts <- list(
    "got-edges.csv" = c(107, 352), "quakers-network.graphml" = c(96, 162),
    "class555_edgelist.csv" = c(24, 77),
    "sorority_matrix_wmissingdata.csv" = c(72, 157), "CA-GrQc.txt" = c(5242, 14484 + 12),
    "out.arenas-jazz" = c(198, 2742), "left_adjacency.csv" = c(209, 7425),
    "polbooks.gml" = c(105, 441),
    "dolphins.net" = c(62, 159), "soc-dolphins.mtx" = c(62, 159)
  )
  sizes <- function(graphs) {
    rowSums(vapply(graphs, function(g) c(igraph::vcount(g), igraph::ecount(g)), numeric(2)))
  }
  for (file in names(counts)) {
    expect_equal(
      sizes(suppressMessages(read_graphs(data_folder("formats", file)))), counts[[file]],
      label = file
    )
  }
  tables <- list(
    addhealth = c(75810, 320406), drosophila_mb = c(422, 14961), foodwebs_thompson = c(636, 2182)
  )
  for (name in names(tables)) {
    expect_equal(
      sizes(read_graphs(data_folder(name), directed = TRUE)), tables[[name]], label = name
    )
  }
})
