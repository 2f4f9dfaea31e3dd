quietly <- function(...) suppressMessages(read_graphs(...))
dense <- function(graph) unname(as.matrix(graph[]))

random_weights <- function(n, symmetric = TRUE, draw = \(n) round(stats::runif(n, -1, 1), 3)) {
  a <- matrix(draw(n^2), n) * (1 - diag(n))
  if (symmetric) a * upper.tri(a) + t(a * upper.tri(a)) else a
}

test_that("a matrix without names keeps every node, whatever is on its diagonal", {
  set.seed(1)
  draws <- list(
    \(n) round(stats::runif(n, -1, 1), 3), \(n) sample(1000, n), \(n) stats::rpois(n, 1)
  )
  for (mark in c("NaN", "NA", "nan", "Inf", "-Inf", "", "0", "-")) {
    for (draw in draws) {
      a <- random_weights(sample(5:9, 1), stats::runif(1) < 0.5, draw)
      cells <- replace(format(a, trim = TRUE), diag(nrow(a)) == 1, mark)
      lines <- apply(cells, 1, paste, collapse = sample(c(",", "\t", ";"), 1))
      expect_equal(dense(observed(read_graphs(local_folder(g.csv = lines)))$value[[1]]), a)
    }
  }
  numbered <- c(",1,2,3", "1,,1,0", "2,1,,4", "3,0,4,")
  expect_identical(edge_lines(read_one(numbered)), c("1 2 1", "2 3 4"))
  expect_warning(read_one(c(",4,7,9", "4,,1,0", "7,1,,4", "9,0,4,")), "`header = FALSE`")
})

test_that("RSiena's codes are read in files, and named in matrices", {
  a <- rbind(c(0, 1, 9, 0, 0), c(1, 0, 11, 0, 1), c(0, 0, 0, 10, 0), 0, c(1, 0, 0, 0, 0))
  graph <- quietly(list(a), layout = "siena")[[1]]
  expect_identical(edge_lines(graph), c("1 2 1", "2 1 1", "2 3 1", "2 5 1", "5 1 1"))
  expect_identical(graph$unobserved, rbind(c("1", "3"), c("3", "4")))
  expect_warning(joint_sbm(list(a), 1), "taken as weights.*siena") |> suppressMessages()
  expect_length(observed(read_graphs(list(a, 2 * (a > 0))))$warning, 0)
})

test_that("a column for each pair is read however the pairs are named", {
  set.seed(1)
  nodes <- c("lh_amy", "rh_amy", "lh_hip", "rh_hip", "stem")
  pairs <- t(utils::combn(5, 2))
  values <- matrix(sample(99, 30) / 100, 3)
  for (form in c("%s_%s", "%s--%s", "%s to %s", "fc_%s.%s")) {
    colnames(values) <- sprintf(form, nodes[pairs[, 1]], nodes[pairs[, 2]])
    table <- data.frame(subject = c("x", "y", "z"), mean_fd = 1:3, values, check.names = FALSE)
    graphs <- quietly(table)
    expect_identical(unname(as.matrix(graphs$y[])[nodes, nodes][pairs]), unname(values[2, ]))
    expect_identical(graph_values(graphs, "mean_fd"), 1:3)
  }
  arcs <- read_one(c("id,1_2,2_1,1_3,3_1,2_3,3_2", "s,1,0,NA,0,2,2"))
  expect_identical(edge_lines(arcs), c("1 2 1", "2 3 2", "3 2 2"))
  rows <- c("arm,a_b,a_c,b_c", "x,1,,2", "y,3,1,0", "Mean,2,1,1")
  read <- observed(read_graphs(local_folder(g.csv = rows)))
  expect_identical(shapes(read$value), rep("3 nodes, 2 edges", 2))
  expect_identical(read$value[[1]]$unobserved, cbind("a", "c"))
  expect_match(read$warning, "skipped the row \"Mean\"")
  species <- c(",Apis_a,Apis_b,Bombus_a,Bombus_b", "rose,1,0,2,0", "iris,0,1,0,3")
  expect_identical(shapes(list(read_one(species))), "6 nodes, 4 edges")
  expect_error(read_one(species[-1], layout = "pairs"), "named after pairs")
})

test_that("a BIDS folder's sessions share their participant, and its other files are skipped", {
  folder <- local_folder(
    participants.tsv = c("participant_id\tage", "sub-01\t30", "sub-02\t40", "sub-03\t50"),
    dataset_description.json = "{\"Name\": \"x\"}", labels.txt = c("amy", "hip", "ins")
  )
  for (inner in c("sub-01/ses-1/dwi", "sub-01/ses-2/dwi", "sub-02/ses-1/dwi")) {
    dir.create(file.path(folder, inner), recursive = TRUE)
    writeLines(c("0 1 1", "1 0 0", "1 0 0"), file.path(folder, inner, "connectome.csv"))
    writeLines(c("onset\tduration", "1\t2"), file.path(folder, inner, "task-x_events.tsv"))
  }
  read <- observed(read_graphs(folder, nodes = file.path(folder, "labels.txt")))
  expect_length(read$warning, 0)
  expect_identical(unique(lapply(read$value, edge_lines)), list(c("amy hip 1", "amy ins 1")))
  expect_identical(graph_values(read$value, "sub"), c("01", "01", "02"))
  expect_identical(graph_values(read$value, "ses"), c("1", "2", "1"))
  expect_identical(graph_values(read$value, "age"), c(30L, 30L, 40L))
})

npy_bytes <- function(x, type, by_column = FALSE) {
  header <- sprintf(
    "{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n", type,
    if (by_column) "True" else "False", toString(dim(x))
  )
  values <- c(if (by_column) x else aperm(x))
  if (!grepl("f", type)) values <- as.integer(values)
  endian <- if (startsWith(type, ">")) "big" else "little"
  c(
    as.raw(0x93), charToRaw("NUMPY"), as.raw(c(1, 0, nchar(header), 0)), charToRaw(header),
    writeBin(values, raw(), as.integer(substring(type, 3)), endian)
  )
}

test_that("NumPy's stacks are read in any order, type and byte order", {
  set.seed(1)
  matrices <- replicate(3, random_weights(5, FALSE, \(n) sample(-99:99, n)), simplify = FALSE)
  stack <- aperm(simplify2array(matrices), c(3, 1, 2))
  for (type in c("<f8", ">f8", "<f4", "|i1", "<i2", "<i4", ">i4", "<i8", ">i8")) {
    for (by_column in c(FALSE, TRUE)) {
      graphs <- quietly(local_folder(x.npy = npy_bytes(stack, type, by_column)))
      expect_equal(unname(lapply(graphs, dense)), matrices, label = type)
    }
  }
  bytes <- npy_bytes(stack, "<f8")
  graphs <- quietly(local_folder(x.npy = bytes), graphs = data.frame(age = c(3, 9, 5)))
  expect_identical(graph_values(graphs, "age"), c(3, 9, 5))
  webs <- quietly(local_folder(x.npy = npy_bytes(array(2, 2:4), "<f8")), bipartite = TRUE)
  expect_identical(shapes(webs), rep("7 nodes, 12 edges", 2))
  expect_error(read_one(bytes[1:200], name = "x.npy"), "truncated")
  expect_error(read_one(bytes[1:20], name = "x.npy"), "truncated")
  expect_error(read_one(npy_bytes(stack, "<U4"), name = "x.npy"), "type \"<U4\"")
})

test_that("MATLAB's stacks are read without the variables beside them", {
  skip_if_not_installed("R.matlab")
  set.seed(1)
  matrices <- replicate(3, random_weights(6), simplify = FALSE)
  path <- withr::local_tempfile(fileext = ".mat")
  R.matlab::writeMat(path, all_fc = simplify2array(matrices), xyz = matrix(1:18, 6), n = 6)
  read <- observed(read_graphs(path))
  expect_equal(unname(lapply(read$value, dense)), matrices)
  expect_match(read$message, "skipped \"xyz\", \"n\"")
  R.matlab::writeMat(path, data = list(rest = matrices[[1]], task = matrices[[2]], note = "x"))
  expect_equal(
    lapply(quietly(path), dense), list(data_rest = matrices[[1]], data_task = matrices[[2]])
  )
})

test_that("four dimensions are read wherever the nodes' two lie", {
  set.seed(1)
  names <- list(NULL, NULL, subject = c("a", "b", "c"), wave = c("1", "2", "3"))
  stack <- array(replicate(9, random_weights(4)), c(4, 4, 3, 3), names)
  for (order in list(1:4, c(3, 4, 1, 2), c(3, 1, 2, 4))) {
    read <- observed(read_graphs(aperm(stack, order)))
    expect_length(read$warning, 0)
    expect_equal(dense(read$value$c_2), stack[, , "c", "2"], ignore_attr = TRUE)
    expect_identical(igraph::graph_attr(read$value$c_2), list(subject = "c", wave = 2L))
  }
})

two_layers <- list(road = c("a b 2", "b c 1"), rail = "a c 3")

test_that("layers are the same from each way to hold them", {
  forms <- list(
    list(g.csv = c("from,to,weight,Layer", "a,b,2,road", "b,c,1,road", "a,c,3,rail")),
    list(g.csv = c(
      "layer_from,node_from,layer_to,node_to,weight", "road,a,road,b,2", "road,b,road,c,1",
      "road,a,rail,a,1", "rail,a,rail,c,3"
    )),
    list(
      x_multiplex.edges = c("1 a b 2", "1 b c 1", "2 a c 3"),
      x_layers.txt = c("layerID layerLabel", "1 road", "2 rail")
    ),
    list(g.mpx = c(
      "-- towns", "#TYPE multilayer", "#EDGE ATTRIBUTES", "weight,NUMERIC", "#EDGES",
      "a,road,b,road,2", "b,road,c,road,1", "a,road,a,rail,1", "a,rail,c,rail,3"
    )),
    list(g.net = c("*Multilayer", "road a road b 2", "road b road c", "rail a rail c 3"))
  )
  for (form in forms) {
    read <- observed(read_graphs(do.call(local_folder, form)))
    expect_identical(lapply(read$value, edge_lines), two_layers, label = form[[1]][[1]])
    expect_length(read$warning, 0)
  }
  wide <- utils::read.csv(text = c("from,to,road,rail", "a,b,2,0", "b,c,1,0", "a,c,0,3"))
  for (form in list(wide, igraph::graph_from_data_frame(wide, FALSE))) {
    for (columns in list(c(weight = "road", weight = "rail"), list(weight = c("road", "rail")))) {
      expect_identical(lapply(quietly(form, columns = columns), edge_lines), two_layers)
    }
  }
  twice <- quietly(local_folder(x.csv = forms[[1]]$g.csv, y.csv = forms[[1]]$g.csv))
  expect_named(twice, c("x_road", "x_rail", "y_road", "y_rail"))
  expect_identical(twice$y_rail$Layer, "rail")
})

test_that("muxViz's and multinet's files keep their nodes' attributes", {
  read <- observed(read_graphs(local_folder(
    x_edges.txt = c("1 1 2 1 1", "2 1 3 1 1", "1 2 3 2 1", "1 1 1 2 1"),
    x_layers.txt = c("layerID layerLabel", "1 main road", "2 rail"),
    x_layout.txt = c("nodeID nodeLabel nodeX", "1 1 0.5", "2 2 0.6", "3 3 0.7"),
    x_config.txt = "data/x_edges.txt;data/x_layers.txt;data/x_layout.txt"
  )))
  expect_length(read$warning, 0)
  expect_identical(
    lapply(read$value, igraph::vertex_attr, "nodeX"),
    list("main road" = 5:7 / 10, rail = c(0.5, 0.7))
  )
  graphs <- quietly(local_folder(g.mpx = c(
    "#LAYERS", "ask,DIRECTED", "eat,UNDIRECTED", "#ACTOR ATTRIBUTES", "age,NUMERIC",
    "#VERTEX ATTRIBUTES", "eat,seat,STRING", "#EDGE ATTRIBUTES", "since,NUMERIC", "ask,why,STRING",
    "#ACTORS", "a,30", "b,40", "c,50", "#VERTICES", "c,eat,end", "#EDGES", "b,a,ask,tax,1999",
    "a,b,eat,2001", "b,a,eat,2001"
  )))
  expect_identical(shapes(graphs), c("2 nodes, 1 arcs", "3 nodes, 1 edges"))
  expect_identical(igraph::edge_attr(graphs$ask), list(why = "tax", since = 1999))
  expect_identical(
    igraph::vertex_attr(graphs$eat),
    list(name = c("a", "b", "c"), age = c(30, 40, 50), seat = c(NA, NA, "end"))
  )
})

test_that("side tables find graphs by some or all of the columns that named them", {
  edges <- data.frame(site = c("x", "x", "y"), round = c(1, 2, 1), from = "a", to = "b")
  graphs <- quietly(edges,
    columns = c(graph = c("site", "round")),
    nodes = data.frame(site = c("x", "x", "y", "y"), id = c("a", "b"), size = 1:4),
    graphs = data.frame(round = c(1, 1, 2), site = c("y", "x", "x"), rain = 7:9)
  )
  expect_identical(
    lapply(graphs, igraph::vertex_attr, "size"), list(x_1 = 1:2, x_2 = 1:2, y_1 = 3:4)
  )
  expect_identical(graph_values(graphs, "rain"), c(8L, 9L, 7L))
})

test_that("what igraph saves comes back whole", {
  graph <- igraph::make_bipartite_graph(c(0, 0, 1, 1), c(1, 3, 2, 3, 2, 4))
  igraph::E(graph)$weight <- c(1.5, NA, 2)
  igraph::V(graph)$name <- letters[1:4]
  igraph::V(graph)$age <- c(1, NA, 3, 4)
  igraph::V(graph)$kind <- c("x", NA, "y", "z")
  for (format in c("gml", "graphml", "pajek")) {
    path <- withr::local_tempfile(fileext = ".txt")
    # igraph 2.3 writes no GML without ids.
    ids <- if (format == "gml") list(id = 0:3)
    suppressWarnings(do.call(igraph::write_graph, c(list(graph, path, format), ids)))
    again <- quietly(path)[[1]]
    expect_identical(igraph::E(again)$weight, igraph::E(graph)$weight, label = format)
    kept <- if (format == "pajek") "type" else igraph::vertex_attr_names(graph)
    expect_identical(igraph::vertex_attr(again)[kept], igraph::vertex_attr(graph)[kept])
  }
})

test_that("an argument that has no effect draws a warning", {
  ring <- igraph::make_ring(4)
  for (option in list(
    list(header = TRUE), list(separator = ";"), list(decimal = ","), list(encoding = "latin1"),
    list(layout = "edges"), list(bipartite = TRUE), list(columns = c(from = 2)),
    list(columns = c(weight = "cost"))
  )) {
    warning <- observed(do.call(read_graphs, c(list(ring), option)))$warning
    expect_match(warning, paste0("`", names(option), "` had no effect"))
  }
  expect_warning(quietly(dense(ring), columns = c(graph = 1)), "had no effect")
  expect_warning(quietly(data.frame(from = 1, to = 2), header = FALSE), "had no effect")
  expect_error(read_graphs(ring, columns = c(from = 1, from = 2)), "each end once")
})

test_that("dates and labels name graphs", {
  skip_if_not_installed("readxl")
  skip_if_not_installed("openxlsx")
  skip_if_not_installed("haven")
  days <- as.Date(c("2020-01-01", "2020-02-20"))
  path <- withr::local_tempfile(fileext = ".xlsx")
  openxlsx::write.xlsx(file = path, list(
    edges = data.frame(graph = days, from = "a", to = "b", met = days + 1),
    graphs = data.frame(graph = days, next_visit = days + 7)
  ))
  graphs <- quietly(path)
  expect_named(graphs, format(days))
  expect_identical(graph_values(graphs, "next_visit"), days + 7)
  expect_identical(igraph::edge_attr(graphs[[2]])$met, days[[2]] + 1)
  path <- withr::local_tempfile(fileext = ".dta")
  wave <- haven::labelled(1:2, c(spring = 1L, autumn = 2L))
  haven::write_dta(data.frame(graph = wave, from = 1, to = 2), path)
  expect_named(quietly(path), c("spring", "autumn"))
})

test_that("an accent matches a node table however a format stored it, and NA is hardly a graph", {
  gml <- "graph [ node [ id 1 label \"Zoe\u0308\" ] node [ id 2 label \"b\" ] ]"
  graph <- read_one(gml, name = "g.gml", nodes = data.frame(id = c("Zo\u00eb", "b"), age = 1:2))
  expect_identical(igraph::V(graph)$age, 1:2)
  expect_warning(read_one(c("graph,from,to", "x,a,b", "NA,a,c")), "name of a graph")
})

test_that("a table beside matrices is joined to them, or draws a warning", {
  a <- c("0,1,1,0,0", "1,0,0,1,0", "1,0,0,0,1", "0,1,0,0,1", "0,0,1,1,0")
  beside <- \(x) observed(read_graphs(local_folder(s1_fc.csv = a, s2_fc.csv = a, x.csv = x)))
  read <- beside(c("ID,age,sex", "s1,30,1", "s2,41,2"))
  expect_identical(graph_values(read$value, "age"), c(30L, 41L))
  read <- beside(c("region,x,y", paste0(letters[1:5], ",", 1:5 / 2, ",3")))
  expect_identical(igraph::V(read$value$s2_fc)$x, 1:5 / 2)
  expect_match(beside(c("3 1", "2 2", "2 3", "2 3", "3 3"))$warning, "list of edges among matrices")
})

test_that("a table of numbered nodes is not taken for one of numbered layers", {
  graphs <- quietly(local_folder(
    ties.csv = c("layer,from,to", "1,1,2", "2,2,3", "3,3,4"),
    people.csv = c("id,age", paste0(1:4, ",", 31:34))
  ))
  expect_identical(igraph::V(graphs[["3"]])$age, 33:34)
})
