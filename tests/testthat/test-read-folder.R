test_that("a folder's graphs come in natural order, and skipped files are named", {
  folder <- local_folder(
    g10.csv = c("from,to", "a,b"), g2.tsv = c("from\tto", "c\td"), notes.docx = "?",
    README.txt = "Hi"
  )
  said <- capture_messages(graphs <- read_graphs(folder, directed = FALSE))
  expect_named(graphs, c("g2", "g10"))
  expect_match(said, "\"README.txt\", \"notes.docx\": skipped")
  expect_named(read_graphs(c(mine = file.path(folder, "g2.tsv")), directed = FALSE), "mine")
  expect_error(read_graphs(file.path(folder, "none")), "does not exist")
  expect_error(read_graphs(local_folder(a.docx = "?")), "no graph's file")
  expect_error(
    read_graphs(local_folder(a.csv = c("from,to", "1,2"), a.txt = c("from,to", "1,2"))),
    "named \"a\""
  )
})

test_that("a node table brings isolated nodes, attributes and graphs without edges", {
  nodes <- c("graph,node,age,zip", "x,lone,,01", "x,b,2,02", "x,a,1,03", "y,a,NA,04", "z,only,5,05")
  folder <- local_folder(edges.csv = c("graph,from,to", "x,a,b", "y,a,new"), nodes.csv = nodes)
  expect_message(
    graphs <- read_graphs(folder, directed = FALSE), "\"y\": has nodes that the node table lacks"
  )
  expect_identical(
    igraph::vertex_attr(graphs$x),
    list(name = c("lone", "b", "a"), age = c(NA, 2L, 1L), zip = c("01", "02", "03"))
  )
  expect_identical(edge_lines(graphs$y), "a new 1")
  expect_equal(igraph::vcount(graphs$z), 1)
  table <- utils::read.csv(text = nodes, colClasses = c(zip = "character"))
  again <- suppressMessages(read_graphs(file.path(folder, "edges.csv"), nodes = table))
  expect_identical(lapply(again, igraph::vertex_attr), lapply(graphs, igraph::vertex_attr))
  expect_error(
    read_graphs(folder, nodes = rbind(table, list("x", "a", 9, ""))),
    "different rows for node \"a\""
  )
})

test_that("a graph may have its own node table, and columns may be named", {
  folder <- local_folder(
    "a-edges.csv" = c("Source,Target", "1,2"), "a-nodes.csv" = c("Id,Label", "1,x", "2,y", "3,z")
  )
  expect_identical(igraph::V(suppressMessages(read_graphs(folder))[[1]])$Label, c("x", "y", "z"))
  folder <- local_folder(ties.csv = c("village,hours,her,him", "p,2,a,b", "q,3,a,c"))
  columns <- c(graph = "village", from = "her", to = "him", weight = "hours")
  expect_message(graphs <- read_graphs(folder, columns = columns, directed = TRUE), "in \"hours")
  expect_identical(lapply(graphs, edge_lines), list(p = "a b 2", q = "a c 3"))
  expect_error(read_graphs(folder, columns = c(graph = "town")), "no column \"town\"")
})

test_that("the layout of the authors' simulations keeps isolated nodes and true blocks", {
  folder <- local_folder(
    Graph1.edge = c("\"from\",\"to\"", "1,3", "3,1"), Graph2.edge = "\"from\",\"to\"",
    Graph1.memb = c("\"\",\"x\"", "\"1\",2", "\"2\",1", "\"3\",2"),
    n_nodes.csv = c("\"\",\"n_nodes\"", "\"Graph1\",3", "\"Graph2\",2")
  )
  expect_message(graphs <- read_graphs(folder), "2 graphs: 5 nodes, 1 undirected edge")
  expect_identical(igraph::V(graphs$Graph1)$block, c(2L, 1L, 2L))
  expect_identical(edge_lines(graphs$Graph1), "1 3 1")
  expect_equal(igraph::vcount(graphs$Graph2), 2)
})

test_that("a fit from paths is the fit from the graphs that they hold", {
  set.seed(1)
  matrices <- dense_collection(distinct_theta(), 2, 30)$matrices
  folder <- local_folder(
    g1.csv = apply(matrices$g1, 1, toString), g2.csv = apply(matrices$g2, 1, toString)
  )
  expect_identical(seeded(joint_spec, folder, 2), seeded(joint_spec, matrices, 2))
  expect_identical(seeded(joint_spec, read_graphs(folder), 2), seeded(joint_spec, matrices, 2))
})

test_that("Karnataka's layout is read for people and households, from CSV or Stata", {
  skip_if_not_installed("foreign")
  folder <- local_folder(
    adj_visitgo_vilno_3.csv = c("0,1,0", "1,1,0", "0,0,0"),
    adj_visitcome_vilno_3.csv = c("0,1,0", "0,0,0", "0,1,0"),
    key_vilno_3.csv = c("300101", "300102", "300201"),
    adj_visitgo_HH_vilno_3.csv = c("0,1", "1,0"), key_HH_vilno_3.csv = c("1", "2")
  )
  people <- data.frame(
    village = 3, pid = 300102, religion = factor("A"), caste = factor("B"), mothertongue = "C"
  )
  homes <- data.frame(
    village = 3, HHnum_in_village = 2, hohreligion = factor("A"), castesubcaste = "B"
  )
  expect_error(read_karnataka(folder), "no file individual_characteristics")
  foreign::write.dta(homes, file.path(folder, "household_characteristics.dta"))
  foreign::write.dta(people, file.path(folder, "individual_characteristics.dta"))
  expect_message(graph <- read_karnataka(folder)$village3, "1 self-loop")
  expect_identical(edge_lines(graph), c("300101 300102 1", "300102 300201 1"))
  expect_identical(igraph::V(graph)$caste, c(NA, "B", NA))
  expect_identical(igraph::V(graph)$household, c(3001L, 3001L, 3002L))
  utils::write.csv(people, file.path(folder, "individual_characteristics.csv"), row.names = FALSE)
  expect_identical(
    igraph::vertex_attr(suppressMessages(read_karnataka(folder))[[1]]), igraph::vertex_attr(graph)
  )
  households <- read_karnataka(folder, relations = "visitgo", level = "households")[[1]]
  expect_identical(igraph::V(households)$religion, c(NA, "A"))
  expect_error(read_karnataka(folder, relations = "lend"), "Choose among visitcome, visitgo")
})

test_that("tables of nodes and of graphs are known by their cells", {
  folder <- local_folder(
    c1_ties.csv = c("from,to", "1,2", "2,3"), c1_people.csv = c("id,age", "1,11", "2,12", "3,12"),
    c2_ties.csv = c("from,to", "1,2"), c2_people.csv = c("id,age", "1,8", "2,9", "3,7"),
    about.csv = c("file,school", "c1_ties.csv,hill", "c2_ties.csv,vale")
  )
  graphs <- suppressMessages(read_graphs(folder))
  expect_identical(
    lapply(graphs, igraph::vertex_attr, "age"),
    list(c1_ties = c(11L, 12L, 12L), c2_ties = c(8L, 9L, 7L))
  )
  expect_identical(graphs$c2_ties$school, "vale")
  long <- local_folder(graphs.csv = c("graph,from,to", "x,a,b", "y,b,c"), notes.docx = "?")
  expect_named(suppressMessages(read_graphs(long)), c("x", "y"))
})

test_that("workers that share a folder read each file once, with the table of graphs", {
  folder <- local_folder(
    a.csv = c("from,to", "1,2"), b.csv = c("from,to", "1,3"),
    graphs.csv = c("graph,arm", "a,x", "b,y")
  )
  saveRDS(igraph::make_ring(3), file.path(folder, "c.rds"))
  plan <- plan_files(folder, NULL, NULL)
  shares <- lapply(1:2, \(share) suppressMessages(as_graph_list(share_of_files(plan, share))))
  expect_identical(do.call(c, shares), suppressMessages(as_graph_list(folder)))
  expect_identical(shares[[2]]$b$graph_attributes, list(arm = "y"))
})
