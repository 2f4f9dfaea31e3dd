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
  expect_error(read_one("dl n=2000000000 data: 0", name = "g.dl"), "over the limit")
  truncated <- list(
    g.mtx = c(banner, "3 3 2000000000", "1 2"), g.mtx = c(banner, "3 3 1", "1"),
    g.net = c("*Vertices 3", "1 \"a\""), g.net = c("*Vertices 3", "*Edges", "1"),
    g.gml = "graph [ node [ id 0 ] node [", g.dl = c("dl n=2", "data:", "0 1 1"),
    g.graphml = "<graphml><graph edgedefault=\"undirected\"><node id=\"a\"/>"
  )
  for (at in seq_along(truncated)) {
    expect_error(read_one(truncated[[at]], name = names(truncated)[[at]]), "truncated")
  }
})

test_that("a whole file that is wrong is not called truncated", {
  wrong <- list(
    g.mtx = c("%%MatrixMarket matrix coordinate pattern general", "3 3 1", "1 9"),
    g.net = c("*Vertices 3", "*Edges", "1 2000000000"), g.dl = c("dl n=2", "data:", "0 1 1 0 1"),
    g.gml = "graph [ node [ id 0 ] edge [ source 0 target 7 ] ]", g.gml = "graph [ node id ] ]",
    g.graphml = "<graphml><graph><node id=a/></graph></graphml>",
    g.xml = "<?xml version='1.0'?><a/>",
    g.csv = c("from,to", "a", "b,c", "c,d"), g.csv = c("from,to", "a,", "b,c")
  )
  for (at in seq_along(wrong)) {
    path <- file.path(do.call(local_folder, wrong[at]), names(wrong)[[at]])
    error <- observed(read_graphs(path))$error
    expect_match(error, names(wrong)[[at]], fixed = TRUE)
    expect_false(grepl("truncated", error), label = error)
  }
})

test_that("other formats are named, whatever the file is called", {
  others <- list(
    JSON = "[{\"from\": 1, \"to\": 2}]", GDF = c("nodedef>name", "a"), DOT = "digraph G { a -> b }",
    TGF = c("1 a", "2 b", "#", "1 2"), LGL = c("# a", "b 1", "# b", "c 2"),
    DIMACS = c("p edge 2 1", "e 1 2"), "MATLAB 7.3" = c(charToRaw("MATLAB 7.3"), raw(4))
  )
  for (format in names(others)) {
    expect_error(read_one(others[[format]], name = "g.txt"), paste(format, "format"))
  }
})

test_that("XML entities are refused, and the file that they name is not read", {
  secret <- file.path(local_folder(secret.txt = "marmalade"), "secret.txt")
  for (root in c("graphml", "gexf")) {
    error <- observed(read_one(name = paste0("g.", root), c(
      "<?xml version=\"1.0\"?>", paste0("<!DOCTYPE g [<!ENTITY x SYSTEM \"", secret, "\">]>"),
      paste0(
        "<", root, "><graph><node id=\"a\"><data key=\"k\">&x;</data></node></graph></", root, ">"
      )
    )))$error
    expect_match(error, "declares XML entities")
  }
})

test_that("GraphML and GEXF keep defaults, mixed directions, escapes and further graphs", {
  graphs <- suppressMessages(read_graphs(local_folder(g.graphml = c(
    "<graphml><key id='k' for='node' attr.name='kind' attr.type='string'>",
    "<default>x</default></key>",
    "<key id='s' for='graph' attr.name='site' attr.type='int'/>",
    "<graph\nid='one' edgedefault='directed'><data key='s'>4</data><node id='R&amp;D'/>",
    "<node id='b'><data key='k'>y</data></node><node id='c'/><edge source='R&amp;D' target='b'/>",
    "<edge source='b' target='c' directed='false'/></graph>",
    "<graph\nid='two' edgedefault='undirected'><node id='z'/></graph></graphml>"
  ))))
  expect_identical(shapes(graphs), c("3 nodes, 3 arcs", "1 nodes, 0 edges"))
  expect_setequal(edge_lines(graphs$one), c("R&D b 1", "b c 1", "c b 1"))
  expect_identical(igraph::V(graphs$one)$kind, c("x", "y", "x"))
  expect_identical(graphs$one$site, 4)
  graph <- read_one(name = "g.gexf", c(
    "<gexf xmlns='http://gexf.net/1.3'><graph defaultedgetype='directed'>",
    "<attributes class='node'><attribute id='0' title='age' type='integer'/></attributes><nodes>",
    "<node id='1' label='a'/><node id='2' label='b'><attvalues><attvalue for='0' value='7'/>",
    "</attvalues></node></nodes><edges><edge source='2' target='1' weight='2.5'/></edges>",
    "</graph></gexf>"
  ))
  expect_identical(edge_lines(graph), "b a 2.5")
  expect_identical(igraph::V(graph)$age, c(NA, 7))
})

test_that("each form of UCINET's DL gives its graph", {
  forms <- list(
    c("dl n=3", "labels: a,b,c", "data:", "0 2 0", "2 0 1", "0 1 0"),
    c("DL N=3 LABELS EMBEDDED", "DATA:", "a b c", "a 0 2 0", "b 2 0 1", "c 0 1 0"),
    c("dl n=3 format=lowerhalf diagonal absent", "labels:", "a b c", "data:", "2", "0 1"),
    c("dl n=3, format = upperhalf", "labels:", "\"a\"", "b", "c", "data:", "0 2 0", "0 1", "0"),
    c("dl n=3 format=edgelist1", "labels embedded:", "data:", "a b 2", "b c"),
    c("dl n=3 format=nodelist1", "labels: a b c", "data:", "1 2 2", "2 3"),
    c("dl nr=1 nc=2", "row labels: b", "column labels: a c", "data:", "2 1"),
    c("dl nr=1 nc=2 format=edgelist2 labels embedded", "data:", "b a 2", "b c 1")
  )
  for (form in forms) {
    graph <- read_one(form, name = "g.dl")
    listed <- grepl("list1", form[[1]])
    expect_identical(igraph::is_directed(graph), listed)
    a <- as.matrix(graph[])
    expect_equal(c(a["a", "b"], a["b", "c"], a["b", "a"]), c(2, 1, 2 * !listed), label = form[[1]])
  }
  two <- c("dl n=2 nm=2", "matrix labels: like,hate", "data:", "0 1 1 0", "0 0 0 0")
  graphs <- suppressMessages(read_graphs(local_folder(g.dl = two)))
  expect_identical(vapply(graphs, igraph::ecount, 0), c(like = 1, hate = 0))
})

test_that("R's, Stata's and SPSS's files are read, and other data beside graphs is skipped", {
  folder <- local_folder(plain.csv = c("from,to", "a,b"), meta.json = "{\"a\": 1}")
  ring <- igraph::make_ring(5)
  clique <- 1 - diag(3)
  note <- "no graph"
  save(ring, clique, note, file = file.path(folder, "two.RData"))
  saveRDS(1:3, file.path(folder, "fit.rds"))
  read <- observed(read_graphs(folder))
  expect_identical(
    shapes(read$value), c("2 nodes, 1 edges", "5 nodes, 5 edges", "3 nodes, 3 edges")
  )
  for (skipped in c("\"note\"", "fit.rds", "JSON")) expect_match(read$message, skipped)
  skip_if_not_installed("haven")
  table <- data.frame(ego = c(1e5, 2), alter = c(2, 3), weight = c(4, 0.5))
  for (extension in c("dta", "sav")) {
    path <- withr::local_tempfile(fileext = paste0(".", extension))
    getExportedValue("haven", paste0("write_", extension))(table, path)
    expect_identical(
      edge_lines(suppressMessages(read_graphs(path))[[1]]), c("100000 2 4", "2 3 0.5")
    )
  }
})

test_that("files as people saved them give their known counts", {
  counts <- list(
    "got-edges.csv" = c(107, 352), "quakers-network.graphml" = c(96, 162),
    "class555_edgelist.csv" = c(24, 77),
    "sorority_matrix_wmissingdata.csv" = c(72, 157), "CA-GrQc.txt" = c(5242, 14484 + 12),
    "out.arenas-jazz" = c(198, 2742), "left_adjacency.csv" = c(209, 7425),
    "polbooks.gml" = c(105, 441),
    "dolphins.net" = c(62, 159), "soc-dolphins.mtx" = c(62, 159), "MUTAG" = c(3371, 3721),
    "two_mode/M_PL_006.csv" = c(17 + 61, 146), "two_mode/M_SD_002.csv" = c(31 + 9, 119),
    "two_mode/A_HP_002.csv" = c(18 + 24, 96)
  )
  sizes <- function(graphs) {
    rowSums(vapply(graphs, function(g) c(igraph::vcount(g), igraph::ecount(g)), numeric(2)))
  }
  for (file in names(counts)) {
    read <- observed(read_graphs(data_folder("formats", file)))
    expect_equal(sizes(read$value), counts[[file]], label = file)
    expect_length(read$warning, as.integer(file == "two_mode/A_HP_002.csv"))
  }
  tables <- list(
    addhealth = c(84, 75810, 320406), drosophila_mb = c(2, 422, 14961), ants = c(6, 822, 46333),
    foodwebs_thompson = c(8, 636, 2182), foodwebs_cheddar = c(18, 812, 6588),
    celegans = c(8, 1647, 11337), mice = c(32, 10624, 1135905), stocks = c(5, 452, 20205),
    pollinators = c(15, 2876, 6579), web_of_life = c(236, 18147, 49933)
  )
  for (name in names(tables)) {
    read <- observed(read_graphs(data_folder(name)))
    expect_equal(c(length(read$value), sizes(read$value)), tables[[name]], label = name)
    expect_length(read$warning, 0)
  }
})
