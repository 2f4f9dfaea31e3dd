# What every part times with.

# The median time of each call. The calls take turns, so that all meet the same load.
time_calls <- function(calls, repeats = 3L) {
  times <- vapply(seq_len(repeats), function(seed) {
    vapply(calls, function(call) {
      set.seed(seed)
      system.time(suppressMessages(call()))[["elapsed"]]
    }, numeric(1L))
  }, numeric(length(calls)))
  stats::setNames(apply(matrix(times, length(calls)), 1L, stats::median), names(calls))
}

as_matrices <- function(graphs) {
  lapply(graphs, function(graph) igraph::as_adjacency_matrix(graph, sparse = TRUE))
}

# The call whose time is B. RSpectra refuses graphs with too few nodes; leaving them out only
# shortens B.
baseline <- function(matrices) {
  solvable <- Filter(function(a) nrow(a) > 6L, matrices)
  function() suppressWarnings(lapply(solvable, RSpectra::eigs_sym, 6))
}

report_ratio <- function(what, seconds, against, ...) {
  report(what, seconds / against, ..., note = sprintf("%.2f s against %.2f s", seconds, against))
}
