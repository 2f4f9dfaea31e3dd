# Does reading grow in proportion to the input? Needs no outside data.
# Rscript bench/reading.R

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

seconds <- function(arguments) {
  read <- function() suppressMessages(do.call(read_graphs, c(arguments, directed = FALSE)))
  stats::median(replicate(3L, system.time(read())[["elapsed"]]))
}

set.seed(1)
small <- vapply(write_forms(2000), seconds, numeric(1L))
large <- vapply(write_forms(20000), seconds, numeric(1L))
for (form in names(small)) {
  report(paste("20,000 graphs against 2,000, as", form), large[[form]] / small[[form]],
    at_most = 12, note = sprintf("%.1f s against %.1f s", large[[form]], small[[form]])
  )
}
finish()
