# A long table is judged by a sample. It must give what it would if it were read whole.

long_table <- function(n = least_long_rows) {
  withr::with_seed(1, data.frame(
    time = 1600000000L + sort(sample(1e7, n)),
    from = sample(300, n, TRUE), to = sample(300, n, TRUE),
    weight = sample(c(NA, 1e-7, -2.5, 1e5, stats::runif(50)), n, TRUE),
    place = sample(c("hall", "yard, east"), n, TRUE)
  ))
}

contents <- function(x) {
  graph <- suppressMessages(read_graphs(x))[[1]]
  list(igraph::as_edgelist(graph), igraph::edge_attr(graph))
}

test_that("a long table comes back as it was, from a file or a data frame", {
  table <- long_table()
  wanted <- list(cbind(as.character(table$from), table$to), as.list(table[c(4, 1, 5)]))
  expect_identical(contents(table), wanted)
  path <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(table, path)
  wanted[[2]]$weight <- utils::read.csv(path)$weight
  expect_identical(contents(path), wanted)
})

test_that("a row that the sample missed is still checked", {
  lines <- c("from,to,weight", paste0(1:200, ",", 2:201, ",2")[rep_len(1:200, least_long_rows)])
  at <- 3000
  with_line <- \(line) observed(read_graphs(local_folder(g.csv = replace(lines, at, line))))
  expect_match(with_line("1,2")$error, "2 cells on line 3000")
  expect_match(with_line("1,2,many")$error, "\"many\" on line 3000")
  expect_match(with_line("1,,2")$error, "nothing for `to` on line 3000")
  expect_match(with_line("1,2,1e13")$error, "on line 3000, a weight that is infinite")
  expect_equal(igraph::ecount(with_line("# a note")$value[[1]]), least_long_rows - 1)
  expect_equal(igraph::ecount(with_line("")$value[[1]]), least_long_rows - 1)
  expect_true("007" %in% igraph::V(with_line("007,2,2")$value[[1]])$name)
})

test_that("lines are counted however they end", {
  for (end in c("\n", "\r\n", "\r")) {
    text <- paste(rep("abc", 200), collapse = end)
    expect_identical(count_lines(charToRaw(text)), 200)
    expect_identical(count_lines(charToRaw(paste0(text, end))), 200)
  }
})
