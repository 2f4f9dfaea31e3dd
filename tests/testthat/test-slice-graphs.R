sliced <- function(...) suppressMessages(slice_graphs(...))

random_contacts <- function(n = 300) {
  data.frame(
    from = sample(letters[1:15], n, TRUE), to = sample(letters[1:15], n, TRUE),
    time = sample(c(0:30, 60:80), n, TRUE) / 2
  )
}

# The "from to weight" lines of each window that has any, in plain R.
lines_by_window <- function(table, starts, width, directed, inside) {
  if (!directed) table[1:2] <- list(pmin(table$from, table$to), pmax(table$from, table$to))
  found <- lapply(stats::setNames(nm = starts), function(start) {
    own <- table[inside(start, start + width), ]
    sums <- tapply(own[["weight"]] %||% rep(1, nrow(own)), paste(own$from, own$to), sum)
    sort(paste(names(sums), sums))
  })
  found[lengths(found) > 0]
}

test_that("windows count contacts or add up weights, as plain R does", {
  for (seed in 1:12) {
    set.seed(seed)
    table <- random_contacts()
    if (seed %% 2 == 0) table <- table[order(table$time), ]
    if (seed %% 3 == 0) table$weight <- sample(9, nrow(table), TRUE)
    width <- sample(c(2, 5, 7.5), 1)
    step <- sample(c(width, 1.5, 9), 1)
    directed <- seed %% 4 < 2
    graphs <- sliced(table, "time", width, step = step, directed = directed)
    wanted <- lines_by_window(
      table, seq(0, 40, step), width, directed, \(from, to) table$time >= from & table$time < to
    )
    expect_identical(lapply(graphs, edge_lines), wanted)
    expect_identical(graph_values(graphs, "time"), as.double(names(wanted)))
  }
})

test_that("a spell counts in each window that it overlaps", {
  for (seed in 1:6) {
    set.seed(seed)
    table <- random_contacts(40)
    names(table)[[3]] <- "onset"
    table$terminus <- table$onset + sample(c(0, 0.5, 2, 9), 40, TRUE)
    wanted <- lines_by_window(table, seq(0, 50, 2), 4, TRUE, function(from, to) {
      table$onset < to & (table$terminus > from | table$onset >= from)
    })
    graphs <- sliced(table, width = 4, step = 2, start = 0, directed = TRUE)
    expect_identical(lapply(graphs, edge_lines), wanted)
  }
  open <- data.frame(from = 1:2, to = 2:3, start = c(0, 4), end = c(NA, 6))
  expect_equal(unname(vapply(sliced(open, width = 2), igraph::ecount, 0)), c(1, 1, 2))
})

test_that("every form of the same contacts gives the same windows", {
  set.seed(1)
  table <- random_contacts()
  wanted <- lapply(sliced(table, "time", 5), edge_lines)
  folder <- withr::local_tempdir()
  utils::write.csv(table, file.path(folder, "named.csv"))
  bare <- file.path(withr::local_tempdir(), "bare.txt")
  utils::write.table(table, bare, col.names = FALSE, row.names = FALSE)
  read <- suppressMessages(read_graphs(folder))
  for (form in list(folder, igraph::graph_from_data_frame(table), read)) {
    expect_identical(lapply(sliced(form, width = 5), edge_lines), wanted)
  }
  expect_identical(lapply(sliced(bare, 3, 5), edge_lines), wanted)
  numbered <- cbind(match(table$from, letters), match(table$to, letters), table$time)
  expect_identical(shapes(sliced(numbered, 3, 5)), shapes(sliced(table, 3, 5)))
  two <- sliced(list(x = table, y = table[table$time >= 35, ]), width = 5)
  for (name in c("x_35", "y_35")) expect_identical(edge_lines(two[[name]]), wanted[["35"]])
  expect_identical(two$y_35$series, "y")
})

test_that("a contact that is listed both ways counts once, and a reply counts too", {
  twice <- data.frame(from = c("a", "b"), to = c("b", "a"), time = c(1, 1, 2, 2))
  replies <- transform(twice, time = 1:4)
  total <- \(x) sum(igraph::E(suppressWarnings(sliced(x, width = 10))[[1]])$weight)
  expect_identical(c(total(twice), total(replies)), c(2, 4))
  expect_identical(total(suppressMessages(read_graphs(replies))), 4)
})

test_that("nodes keep their attributes, and empty windows are counted", {
  table <- data.frame(from = c("a", "b"), to = c("b", "c"), t = c(0.3, 0.7))
  nodes <- data.frame(id = c("a", "b", "c", "d"), age = 4:1)
  read <- observed(slice_graphs(table, width = 0.1, nodes = nodes))
  expect_match(read$message, "Left out 3 windows without contacts")
  expect_identical(graph_values(read$value, "time"), c(0.3, 0.7))
  expect_identical(igraph::vertex_attr(read$value[[2]]), list(name = c("b", "c"), age = 3:2))
  expect_identical(
    shapes(sliced(table, width = 0.1, nodes = nodes, all_nodes = TRUE)), rep("4 nodes, 1 edges", 2)
  )
})

test_that("days and months are those of the time zone", {
  texts <- c("2024-03-30 23:30:00", "2024-03-31 21:30:00", "2024-03-31 22:30:00")
  table <- data.frame(from = 1:3, to = 2:4, time = as.POSIXct(texts, "UTC"))
  counts <- \(...) vapply(sliced(...), igraph::ecount, 0)
  expect_identical(counts(table, width = "day"), c("2024-03-30" = 1, "2024-03-31" = 2))
  # The clocks went forward there on 31 March.
  berlin <- c("2024-03-31" = 2, "2024-04-01" = 1)
  expect_identical(counts(table, width = "day", tz = "Europe/Berlin"), berlin)
  attr(table$time, "tzone") <- "Europe/Berlin"
  expect_identical(counts(table, width = "day"), berlin)
  expect_identical(counts(table, width = "month"), c("2024-03-01" = 2, "2024-04-01" = 1))
  expect_identical(counts(table, width = "week"), c("2024-03-25" = 2, "2024-04-01" = 1))
  expect_identical(
    sliced(table, width = "day")[[2]]$time, as.POSIXct("2024-04-01", "Europe/Berlin")
  )
  expect_warning(counts(table, width = as.difftime(1, units = "days")), "one window")
  for (time in list(
    as.double(table$time), 1000 * as.double(table$time), format(table$time),
    format(table$time, "%d.%m.%Y %H:%M"), format(table$time, "%m/%d/%Y %H:%M"),
    paste0(sub(" ", "T", texts), "Z"), sub("(..)$", ":\\1", format(table$time, "%FT%T%z"))
  )) {
    table$time <- time
    expect_identical(counts(table, width = "day", tz = "Europe/Berlin"), berlin)
  }
})

test_that("dates give dates", {
  dates <- as.Date(c("2023-11-30", "2024-02-29", "2024-03-31"))
  table <- data.frame(from = 1:3, to = 2:4, date = dates)
  starts <- \(...) format(graph_values(sliced(table, ...), "time"))
  expect_s3_class(sliced(table, width = "year")[[1]]$time, "Date")
  expect_identical(starts(width = "quarter"), c("2023-10-01", "2024-01-01"))
  expect_identical(starts(width = 100, start = "2023-11-01"), c("2023-11-01", "2024-02-09"))
  expect_identical(starts(width = "month", start = as.Date("2023-10-31")), format(dates))
  expect_identical(
    starts(width = "2 months", step = "month"), c("2023-11-01", sprintf("2024-0%d-01", 1:3))
  )
})

test_that("a networkDynamic object is cut as its own package cuts it", {
  skip_if_not_installed("networkDynamic")
  set.seed(1)
  onsets <- sample(0:9, 40, TRUE)
  spells <- data.frame(onsets, onsets + sample(3, 40, TRUE), t(replicate(40, sample(8, 2))))
  presence <- data.frame(c(0, 0, 0, 0, 0, 3, 5, 0), c(12, 12, 12, 12, 6, 12, 9, 12), 1:8)
  dynamic <- networkDynamic::networkDynamic(
    edge.spells = spells, vertex.spells = presence, verbose = FALSE
  )
  graphs <- sliced(dynamic, width = 3)
  expect_length(graphs, 4)
  for (graph in graphs) {
    own <- networkDynamic::network.extract(dynamic, graph$time, graph$time + 3)
    a <- as.matrix(own)
    expect_setequal(igraph::V(graph)$name, rownames(a))
    expect_equal(as.matrix(graph[])[rownames(a), rownames(a)] > 0, a > 0)
  }
})

test_that("bad times and windows are refused, with a remedy", {
  table <- data.frame(from = 1:2, to = 2:3, time = c(1, 5), size = 3:2)
  refuses <- \(cause, ...) expect_error(sliced(...), cause)
  refuses("no edge attribute \"when\"", table, "when", 1)
  refuses("no times", table[1:2], width = 1)
  refuses("which edge attribute", cbind(table[-3], rank = 1:2), width = 1)
  refuses("no clear time", transform(table, time = "01/02/2024"), width = "day")
  refuses("no time for edge 2", transform(table, time = c(1, NA)), width = 1)
  refuses("ends before it starts", table, c("time", "size"), 1)
  refuses("over the limit", table, width = 1e-9)
  refuses("ends before `start`", table, width = 1, start = 9)
  refuses("same type", table, width = 1, start = Sys.Date())
  for (width in list(0, -1, NA, Inf, 1:2, "fortnight", "0 days", TRUE)) {
    refuses("`width` must be", table, width = width)
  }
  refuses("`step` must be", table, width = 1, step = "day")
  refuses("OlsonNames", table, width = "day", tz = "Mars")
  refuses("stride", table, width = 1, stride = 2)
  expect_warning(sliced(table, width = 1, tz = "UTC"), "`tz` had no effect")
})

test_that("a school's contacts give its published hours", {
  hours <- suppressMessages(read_graphs(data_folder("school_hours")))
  graphs <- sliced(data_folder("formats", "primaryschool.csv.gz"), width = 3600)
  own <- graphs[match(3600 * graph_values(hours, "time"), graph_values(graphs, "time"))]
  expect_identical(unname(lapply(own, edge_lines)), unname(lapply(hours, edge_lines)))
})
