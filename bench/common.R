# Shared by the benchmarks, which are run from the repository's root on the installed package.

library(jointsbm)
options(width = 140)

data_path <- function(...) {
  root <- Sys.getenv("JOINTSBM_DATA")
  if (!dir.exists(root)) {
    stop("Set JOINTSBM_DATA to the data folder that CONTRIBUTING.md describes.", call. = FALSE)
  }
  file.path(root, ...)
}

read_data <- function(name) {
  suppressMessages(switch(name,
    "100 x 200" = read_graphs(data_path("synthetic", "N_100_fixed_200_alpha_20")),
    "2000 x 50" = read_graphs(data_path("synthetic", "N_2000_fixed_50_alpha_1")),
    karnataka = read_karnataka(data_path("karnataka")),
    read_graphs(data_path(name))
  ))
}

attribute_list <- function(graphs, name) {
  lapply(graphs, igraph::vertex_attr, name)
}

overall_nmi <- function(labels, truth) {
  suppressMessages(nmi(unlist(labels, use.names = FALSE), unlist(truth, use.names = FALSE)))
}

graph_nmis <- function(labels, truth) {
  scored <- !vapply(truth, function(x) all(is.na(x)), NA)
  unlist(Map(overall_nmi, labels[scored], truth[scored]))
}

median_nmi <- function(labels, truth) {
  stats::median(graph_nmis(labels, truth))
}

labels_of <- function(graphs, k, ..., method = joint_sbm) {
  memberships(suppressMessages(method(graphs, k, ...)))
}

over_seeds <- function(measure, seeds = 1:5) {
  vapply(seeds, function(seed) {
    set.seed(seed)
    measure()
  }, numeric(1L))
}

# Prints one result. A script that has missed a target ends with status 1 at finish().
results <- new.env()
results$missed <- 0L

report <- function(what, value, at_least = -Inf, at_most = Inf, note = "") {
  holds <- value >= at_least && value <= at_most
  results$missed <- results$missed + !holds
  target <- c(paste(">=", at_least)[at_least > -Inf], paste("<=", at_most)[at_most < Inf])
  verdict <- if (length(target) == 0L) "" else if (holds) "holds" else "MISSED"
  cat(
    sprintf(
      "%-62s %8.3f %-8s %-6s %s\n", what, value,
      if (length(target) == 2L) paste0(at_least, "-", at_most) else toString(target), verdict, note
    )
  )
}

finish <- function() {
  quit(status = min(results$missed, 1L))
}

# Runs the parts named on the command line, or all.
run_parts <- function(parts) {
  chosen <- commandArgs(trailingOnly = TRUE)
  if (length(chosen) == 0L) {
    chosen <- names(parts)
  }
  for (name in match.arg(chosen, names(parts), several.ok = TRUE)) parts[[name]]()
  finish()
}
