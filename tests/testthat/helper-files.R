# A folder that lasts as long as the calling test. Each argument is a file's lines, or its bytes.
local_folder <- function(..., frame = parent.frame()) {
  folder <- withr::local_tempdir(.local_envir = frame)
  files <- list(...)
  for (name in names(files)) {
    content <- files[[name]]
    if (!is.raw(content)) content <- charToRaw(enc2utf8(paste0(content, "\n", collapse = "")))
    writeBin(content, file.path(folder, name))
  }
  folder
}

read_one <- function(content, ..., name = "g.csv") {
  folder <- do.call(local_folder, stats::setNames(list(content), name))
  suppressMessages(read_graphs(folder, ...))[[1]]
}

# Sorted "from to weight" lines, so that the order of nodes and edges does not matter.
edge_lines <- function(graph) {
  ends <- igraph::as_edgelist(graph)
  if (!igraph::is_directed(graph)) {
    ends <- cbind(pmin(ends[, 1], ends[, 2]), pmax(ends[, 1], ends[, 2]))
  }
  weights <- igraph::edge_attr(graph, "weight")
  sort(paste(ends[, 1], ends[, 2], if (is.null(weights)) 1 else weights))
}

seeded <- function(method, ...) {
  withr::with_seed(1, suppressWarnings(suppressMessages(method(...)), "jointsbm_input_warning"))
}

data_folder <- function(...) {
  path <- file.path(Sys.getenv("JOINTSBM_DATA"), ...)
  testthat::skip_if_not(file.exists(path), "JOINTSBM_DATA does not hold this data")
  path
}

# The value of `code`, or its error's text, and the texts of its messages and warnings.
observed <- function(code) {
  said <- list(message = character(), warning = character())
  hear <- function(kind, restart) {
    function(condition) {
      said[[kind]] <<- c(said[[kind]], gsub("\\s+", " ", conditionMessage(condition)))
      invokeRestart(restart)
    }
  }
  result <- tryCatch(
    list(value = withCallingHandlers(code,
      message = hear("message", "muffleMessage"), warning = hear("warning", "muffleWarning")
    )),
    jointsbm_input_error = \(error) list(error = gsub("\\s+", " ", conditionMessage(error)))
  )
  c(result, said)
}

# As in "6 nodes, 7 edges" or "4 nodes, 3 arcs", for each graph.
shapes <- function(graphs) {
  unname(vapply(graphs, function(graph) {
    kind <- if (igraph::is_directed(graph)) "arcs" else "edges"
    paste(igraph::vcount(graph), "nodes,", igraph::ecount(graph), kind)
  }, ""))
}

graph_values <- function(graphs, name) {
  do.call(c, unname(lapply(graphs, igraph::graph_attr, name)))
}
