rows <- list(
  c("from", "to", "weight"), c("Zo\u00eb", "007", "1.5"), c("7", "NA", "2"), c("007", "7", "3")
)
plain <- vapply(rows, paste, "", collapse = ",")
wanted <- edge_lines(igraph::graph_from_data_frame(
  data.frame(c("Zo\u00eb", "7", "007"), c("007", "NA", "7"), weight = c(1.5, 2, 3)), FALSE
))
encoded <- function(lines, to, mark = raw()) {
  c(as.raw(mark), iconv(paste0(lines, "\r\n", collapse = ""), "UTF-8", to, toRaw = TRUE)[[1]])
}
# These ids are odd on purpose, which draws a warning.
read_odd <- function(...) suppressWarnings(read_one(...), "jointsbm_read_warning")
joined <- function(separator) vapply(rows, paste, "", collapse = separator)

test_that("an edge list reads the same however it was saved", {
  variants <- list(
    plain, joined("\t"), joined("  "), joined(" , "), joined("|"),
    sub(".", ",", joined(";"), fixed = TRUE),
    sub(".", ",", joined(" "), fixed = TRUE), paste0("\"", joined("\",\""), "\""),
    paste0(plain, ",,"),
    c("sep=;", joined(";")), c("Friends, wave 1", "", plain[1:2], ",,", plain[3:4]), plain[-1],
    c("My friends", plain[-1]), c("# comment", "% another", plain),
    c("SOURCE,Target,Weight", plain[-1]),
    c("a,b,n", plain[-1]), paste0(c("\"\"", 1:3), ",", plain),
    charToRaw(paste(plain, collapse = "\r")),
    encoded(plain, "UTF-8", c(0xef, 0xbb, 0xbf)), encoded(plain, "UTF-16LE", c(0xff, 0xfe)),
    encoded(plain, "UTF-16BE"), encoded(plain, "windows-1252")
  )
  for (at in seq_along(variants)) {
    expect_identical(edge_lines(read_odd(variants[[at]])), wanted, label = paste("variant", at))
  }
  expect_identical(edge_lines(read_odd(sub("\u00eb", "e\u0308", plain))), wanted)
  expect_identical(edge_lines(read_odd(encoded(plain, "CP850"), encoding = "CP850")), wanted)
})

test_that("compressed files are read, and truncated ones are refused", {
  lines <- c("from,to", paste0(1:3000, ",", 2:3001))
  for (open in list(gzfile, bzfile, xzfile)) {
    path <- withr::local_tempfile(fileext = ".csv.gz")
    connection <- open(path, "wb")
    writeLines(lines, connection)
    close(connection)
    bytes <- readBin(path, "raw", 1e6)
    expect_equal(igraph::ecount(read_one(bytes, name = "g.csv.gz")), 3000)
    expect_error(
      read_one(bytes[seq_len(length(bytes) %/% 2)], name = "g.csv.gz"), "\"g.csv.gz\" is truncated"
    )
  }
})

test_that("ids are text, whatever they look like", {
  ids <- c("1234567890123456789", "1234567890123456788", "1000000000", "1e9", "#tag", "x")
  graph <- read_one(c("from,to", paste0(ids[c(1, 3, 5)], ",", ids[c(2, 4, 6)])))
  expect_setequal(igraph::V(graph)$name, ids)
})

test_that("a matrix is read with any margins, and NA marks unobserved pairs", {
  set.seed(1)
  a <- draw_dense(matrix(1, 6, 6), counts = TRUE, directed = TRUE)
  dimnames(a) <- rep(list(letters[1:6]), 2)
  path <- withr::local_tempfile(fileext = ".txt")
  for (margins in list(
    c(TRUE, NA), c(TRUE, TRUE), c(TRUE, FALSE), c(FALSE, TRUE), c(FALSE, FALSE)
  )) {
    utils::write.table(a, path, sep = "\t", row.names = margins[[1]], col.names = margins[[2]])
    graph <- observed(read_graphs(path))$value[[1]]
    expect_equal(as.matrix(graph[]), a, ignore_attr = TRUE)
    expect_identical(igraph::V(graph)$name, if (any(margins)) letters[1:6])
  }
  a[2, -2] <- NA
  utils::write.csv(a, path)
  expect_equal(igraph::ecount(observed(read_graphs(path))$value[[1]]), sum(a > 0, na.rm = TRUE))
  expect_identical(nobs(seeded(joint_sbm, read_graphs(path), 1)), 25)
})

test_that("a file that can be read two ways names the argument that settles it", {
  square <- c("0,1,2", "1,0,3", "2,3,0")
  expect_warning(read_one(square), "`layout`")
  expect_identical(edge_lines(read_one(square, layout = "matrix")), c("1 2 1", "1 3 2", "2 3 3"))
  as_edges <- read_one(square, layout = "edges", header = FALSE)
  expect_identical(edge_lines(as_edges), c("0 1 2", "1 0 3", "2 3 0"))
  pairs <- c("boss,worker", "ann,bo", "bo,cy")
  expect_warning(read_one(pairs), "`header`")
  expect_equal(igraph::ecount(read_one(pairs, header = TRUE)), 2)
  expect_equal(igraph::ecount(read_one(pairs, header = FALSE)), 3)
  expect_warning(read_one(c("from;to;weight", "a;b;1,000")), "`decimal")
})

test_that("direction follows the file, or the argument", {
  directed <- function(...) igraph::is_directed(read_one(...))
  expect_false(directed(c("from,to", "a,b", "b,c")))
  expect_true(directed(c("from,to", "a,b", "b,c"), directed = TRUE))
  expect_true(directed(c("from,to", "a,b", "b,a", "b,c")))
  expect_true(directed(c("% asym", "1 2", "2 3")))
  expect_true(directed(c("Source,Target,Type", "a,b,Directed")))
  expect_identical(edge_lines(read_one(c("from,to", "a,b", "b,a", "c,c"))), c("a b 1", "c c 1"))
})

test_that("bad tables are refused with their name and line", {
  refused <- list(
    "1 cell on line 3" = c("from,to", "a,b", "c"),
    "nothing for `to` on line 2" = c("from,to", "a,"),
    "infinite" = c("from,to,weight", "a,b,Inf"),
    "\"many\" on line 2" = c("from,to,weight", "a,b,many"), "never closes" = c("from,to", "\"a,b"),
    "not a square matrix" = rep("0,1,0,1,0,1", 5),
    "not a square matrix" = c(",a,b,c,d,e", paste0(letters[1:4], ",0,1,0,1,0")),
    "one decimal mark" = c("from;to;weight", "a;b;1,5", "b;c;1.200"),
    "is empty" = "", "one column" = c("a", "b"), "binary" = as.raw(c(1, 0, 0, 7, 0, 0, 9, 9)),
    "states 5 edges" = c("# Nodes: 3 Edges: 5", "1\t2"), "no nodes" = "from,to"
  )
  for (at in seq_along(refused)) {
    error <- expect_error(
      read_one(refused[[at]], name = "{g}.csv"), names(refused)[[at]], fixed = TRUE
    )
    expect_match(conditionMessage(error), "{g}", fixed = TRUE)
  }
})

test_that("each sheet of a workbook is a table", {
  skip_if_not_installed("readxl")
  skip_if_not_installed("openxlsx")
  path <- withr::local_tempfile(fileext = ".xlsx")
  openxlsx::write.xlsx(file = path, startRow = 3, startCol = 2, list(
    north = data.frame(From = c("007", "7"), To = 1e9, Weight = c(1.5, 2)),
    south = data.frame(id = c("a", "b"), a = 0:1, b = 1:0),
    nodes = data.frame(graph = "south", id = c("c", "b", "a"), age = 3:1),
    graphs = data.frame(graph = c("south", "north"), height = 1:2),
    Variables = data.frame(name = c("from", "to"), meaning = paste("the person at end", 1:2))
  ))
  graphs <- observed(read_graphs(path))$value
  expect_identical(lapply(graphs, igraph::graph_attr, "height"), list(north = 2L, south = 1L))
  expect_identical(edge_lines(graphs$north), c("007 1000000000 1.5", "1000000000 7 2"))
  expect_identical(igraph::vertex_attr(graphs$south), list(name = c("c", "b", "a"), age = 3:1))
})

test_that("random graphs come back as they were written", {
  alphabet <- c(
    "a", "B", "0", "7", " ", ",", ";", "\"", "'", "\u00e9", "\u4e2d", "{", "#", "%", "\t"
  )
  for (seed in 1:40) {
    set.seed(seed)
    ids <- unique(
      c(
        "x", "y", "z", "NA", "07",
        replicate(8, paste0(c(sample(alphabet[1:4], 1), sample(alphabet, 3), "z"), collapse = ""))
      )
    )
    a <- draw_dense(
      matrix(1, length(ids), length(ids)), counts = TRUE, directed = seed %% 2 == 0
    ) / 4
    graph <- igraph::graph_from_adjacency_matrix(
      `colnames<-`(a, ids), if (seed %% 2 == 0) "directed" else "max",
      weighted = TRUE
    )
    cells <- if (seed %% 3 == 0) {
      rbind(c("", ids), cbind(ids, a))
    } else {
      rbind(c("from", "to", "weight"), cbind(igraph::as_edgelist(graph), igraph::E(graph)$weight))
    }
    cells[] <- paste0("\"", gsub("\"", "\"\"", cells), "\"")
    lines <- apply(cells, 1, paste, collapse = sample(c(",", ";", "\t", " "), 1))
    again <- read_odd(encoded(lines, sample(c("UTF-8", "UTF-16LE"), 1)))
    expect_identical(edge_lines(again), edge_lines(graph), label = paste("seed", seed))
  }
})

test_that("a matrix's names match in any case, and a trailing separator adds no node", {
  expect_identical(edge_lines(read_one(c(",A,B,C", "a,0,1,0", "b,1,0,0", "c,0,0,0"))), "a b 1")
  rows <- c(",v,w,x,y,", paste0(letters[1:5], ",1,0,2,0,"))
  expect_identical(shapes(list(read_one(rows))), "9 nodes, 10 edges")
})

test_that("a contact list's ends are found between its times and its roles", {
  set.seed(1)
  ids <- sample(1000:1800, 40)
  roles <- sample(c("NUR", "PAT", "MED"), 40, TRUE)
  ends <- replicate(600, sort(sample(40, 2)))
  times <- sort(sample(1e4, 600, TRUE))
  lines <- paste(times, ids[ends[1, ]], ids[ends[2, ]], roles[ends[1, ]], roles[ends[2, ]])
  read <- observed(read_graphs(local_folder(g.dat = lines)))
  expect_identical(shapes(read$value), "40 nodes, 600 edges")
  expect_length(read$warning, 0)
})
