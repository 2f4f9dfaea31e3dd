# Limits on files, so that a small one that claims or unpacks to much is refused before memory runs
# out. The option jointsbm.limits multiplies them.

file_limits <- c(
  bytes = 1e9, "bytes of GML, DL or XML" = 1e8, lines = 2e7, cells = 1e8,
  "cells in a sheet" = 2e7, "nodes without edges" = 1e7
)

limit_of <- function(what) {
  factor <- getOption("jointsbm.limits")
  if (!is.null(factor)) check_number(factor, 0, 1e6, "options(jointsbm.limits)", NULL)
  # R's text and the core's counts end near 2^31.
  min(file_limits[[what]] * if (is.null(factor)) 1 else factor, 2e9)
}

check_limit <- function(n, what, input, problem = "holds too much", remedy = "Cut it into parts") {
  limit <- limit_of(what)
  if (n > limit) {
    input$fail(
      paste0(problem, ": it is over the limit of ", format_count(limit), " ", what),
      paste0(remedy, ". If you have the memory, options(jointsbm.limits = 2) doubles the limits")
    )
  }
  n
}

# A few bytes can claim any number of nodes. Gives how many the files of this call would have with
# `n_nodes` more, beyond those that their `n_ends` could account for.
check_room <- function(n_nodes, n_ends, input) {
  check_limit(
    input$options$n_nodes + max(n_nodes - n_ends, 0), "nodes without edges", input,
    "states too many nodes, with those of any other files", "Check the sizes that it states"
  )
}
