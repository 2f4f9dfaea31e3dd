# Does reading grow in proportion to the input, and how do ten million contacts compare with
# data.table::fread()? Needs no outside data.
# Rscript bench/reading.R [growth] [contacts]

source("bench/common.R")

write_forms <- function(n_graphs) {
  graphs <- sample_joint_sbm(n_graphs, 50, alpha = 0.1)
  tables <- lapply(graphs, igraph::as_edgelist)
  folder <- tempfile()
  dir.create(folder)
  rows <- lapply(tables, function(ends) paste(ends[, 1L], ends[, 2L], sep = ","))
  for (name in names(rows)) {
    writeLines(c("from,to", rows[[name]]), file.path(folder, paste0(name, ".csv")))
  }
  long <- tempfile(fileext = ".csv")
  writeLines(c("graph,from,to", paste0(rep(names(rows), lengths(rows)), ",", unlist(rows))), long)
  nodes <- data.frame(graph = rep(names(rows), each = 50L), node = 1:50)
  list(
    "a folder of files" = list(folder), "one long table and its nodes" = list(long, nodes = nodes)
  )
}

cpu_seconds <- function(call) {
  sum(system.time(suppressMessages(call()))[c("user.self", "sys.self")])
}

# The calls take turns, so that all meet the same load.
median_seconds <- function(calls, repeats = 5L) {
  apply(replicate(repeats, vapply(calls, cpu_seconds, 0)), 1L, stats::median)
}

growth <- function() {
  reading <- \(arguments) \() do.call(read_graphs, c(arguments, directed = FALSE))
  set.seed(1)
  small <- median_seconds(lapply(write_forms(2000), reading), 3L)
  large <- median_seconds(lapply(write_forms(20000), reading), 3L)
  for (form in names(small)) {
    report(paste("20,000 graphs against 2,000, as", form), large[[form]] / small[[form]],
      at_most = 12, note = sprintf("%.1f s against %.1f s", large[[form]], small[[form]])
    )
  }
}

contact_designs <- list(
  # As sensors record them: a month in order of time, among 1,000 people whose pairs recur.
  recurring = function(n) {
    pairs <- t(replicate(1e4, sort(sample(1000L, 2L))))
    rows <- sample(nrow(pairs), n, TRUE, stats::rexp(nrow(pairs))^3)
    time <- 1600000000L + 20L * sort(sample(30L * 4320L, n, TRUE))
    list(time = time, from = pairs[rows, 1L], to = pairs[rows, 2L])
  },
  # The worst case: a year in no order, among 10,000 people, so that each contact is an edge.
  scattered = function(n) {
    ends <- replicate(2L, sample(10000L, n, TRUE))
    list(time = 1600000000L + sample(365L * 86400L, n, TRUE), from = ends[, 1L], to = ends[, 2L])
  }
)

# In a process of its own, above that of one that only loads the packages. Needs Linux.
peak_megabytes <- function(code) {
  peak <- function(code) {
    script <- c(
      "library(jointsbm); invisible(igraph::make_ring(1))", code,
      "cat(grep('VmHWM', readLines('/proc/self/status'), value = TRUE))"
    )
    said <- system2(file.path(R.home("bin"), "Rscript"), "-", input = script, stdout = TRUE)
    as.numeric(gsub("[^0-9]", "", said[length(said)])) / 1024
  }
  peak(code) - peak(NULL)
}

contacts <- function() {
  rlang::check_installed("data.table")
  path <- tempfile(fileext = ".csv")
  on.exit(unlink(path))
  for (design in names(contact_designs)) {
    set.seed(1)
    peaks <- vapply(c(2.5e6, 1e7), function(n) {
      data.table::fwrite(contact_designs[[design]](n), path)
      peak_megabytes(sprintf("x <- suppressMessages(slice_graphs('%s', width = 'day'))", path))
    }, 0)
    seconds <- median_seconds(list(
      ours = \() slice_graphs(path, width = "day"),
      fread = \() data.table::fread(path, nThread = 1L)
    ))
    cat("Ten million", design, "contacts, read and cut into days\n")
    report("  CPU time against fread()", seconds[["ours"]] / seconds[["fread"]],
      at_most = 3, note = sprintf("%.2f s against %.2f s", seconds[["ours"]], seconds[["fread"]])
    )
    report("  peak memory against a quarter of the rows", peaks[[2L]] / peaks[[1L]],
      at_most = 4.4, note = sprintf("%.0f MB against %.0f MB", peaks[[2L]], peaks[[1L]])
    )
  }
}

run_parts(list(growth = growth, contacts = contacts))
