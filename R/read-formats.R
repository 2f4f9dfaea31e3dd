# Matrix Market, GraphML, GML and Pajek: other packages parse them, once their sizes are checked.

special_format <- function(bytes, extension) {
  start <- utils::head(bytes, 2000L)
  start <- rawToChar(start[start > 0L & start < 128L])
  signs <- c(
    mtx = "^\\s*%%?MatrixMarket", graphml = "<graphml[\\s>]",
    pajek = "(^|[\r\n])\\s*\\*vertices\\s+\\d", gml = "(^|[\r\n])\\s*graph\\s*\\["
  )
  for (format in names(signs)) {
    if (grepl(signs[[format]], start, perl = TRUE, ignore.case = TRUE)) {
      return(format)
    }
  }
  switch(extension,
    mtx = ,
    graphml = ,
    gml = extension,
    net = "pajek",
    "table"
  )
}

lines_of <- function(bytes) {
  text <- rawToChar(bytes)
  Encoding(text) <- "UTF-8"
  lines <- strsplit(gsub("\r\n?", "\n", text, perl = TRUE), "\n", fixed = TRUE)[[1L]]
  trimws(lines[grepl("\\S", lines, perl = TRUE)])
}

bytes_of <- function(lines) {
  charToRaw(paste0(lines, "\n", collapse = ""))
}

fields_of <- function(line) {
  strsplit(line, "\\s+", perl = TRUE)[[1L]]
}

# Another reader's warnings become remarks, and its errors name the file.
parse_as <- function(format, bytes, read, input) {
  withCallingHandlers(
    tryCatch(from_file(bytes, read), error = function(error) {
      input$fail(
        paste0("is not valid ", format, " (", trimws(conditionMessage(error)), ")"),
        "Check that it is not truncated, or save it again"
      )
    }),
    warning = function(warning) {
      input$remark(sub("[.\\s]*$", "", conditionMessage(warning), perl = TRUE))
      invokeRestart("muffleWarning")
    }
  )
}

read_matrix_market <- function(bytes, input) {
  lines <- lines_of(bytes)
  banner <- tolower(fields_of(c(lines, "")[[1L]]))
  forms <- "^matrix coordinate (pattern|integer|real) (general|symmetric)$"
  if (!grepl(forms, paste(banner[2:5], collapse = " "))) {
    input$fail(
      "does not start as a Matrix Market file of a general or symmetric matrix in coordinate form",
      "Save it with Matrix::writeMM()"
    )
  }
  lines <- lines[!startsWith(lines, "%")]
  size <- numbers_of(fields_of(c(lines, "")[[1L]]), ".")
  if (length(size) != 3L || !is_whole(size)) fail_truncated(input, ": it states no size")
  check_size(max(size[1:2]), input$fail)
  check_square(size, input$fail)
  if (length(lines) - 1L != size[[3L]]) {
    fail_truncated(
      input,
      paste0(": it states ", format_count(size[[3L]]), " entries and has ", length(lines) - 1L)
    )
  }
  if (any(lengths(strsplit(lines[-1L], "\\s+", perl = TRUE)) != 2L + (banner[[4L]] != "pattern"))) {
    fail_truncated(input, ": an entry has too few or too many numbers")
  }
  bytes <- bytes_of(c(paste(c("%%MatrixMarket", banner[2:5]), collapse = " "), lines))
  entries <- attributes(parse_as("Matrix Market", bytes, Matrix::readMM, input))
  values <- entries[["x"]]
  new_source(
    "edges", if (banner[[5L]] == "symmetric") "undirected" else "matrix", size[[1L]],
    c(entries[["i"]], entries[["j"]]) + 1L,
    values = if (!is.null(values)) as.double(values)
  )
}

read_graphml <- function(bytes, input) {
  if (length(grepRaw("<graph[ >]", bytes, all = TRUE)) > 1L) {
    input$fail("holds more than one graph", "Save each graph in a file of its own")
  }
  source_of_parsed(
    parse_as("GraphML", bytes, \(path) igraph::read_graph(path, "graphml"), input), c("name", "id"),
    input
  )
}

read_gml <- function(bytes, input) {
  graph <- parse_as("GML", bytes, \(path) igraph::read_graph(path, "gml"), input)
  source_of_parsed(graph, c("name", "label", "id"), input)
}

read_pajek <- function(bytes, input) {
  lines <- lines_of(bytes)
  lines <- lines[!grepl("^(%|\\*network)", lines, ignore.case = TRUE)]
  n_nodes <- numbers_of(fields_of(c(lines, "")[[1L]])[2L], ".")
  if (!grepl("^\\*vertices", lines[1L], ignore.case = TRUE) || !is_whole(n_nodes)) {
    input$fail(
      "does not start with *Vertices and their number, as Pajek files do",
      "Save it again, or rename it"
    )
  }
  check_size(n_nodes, input$fail)
  starts <- startsWith(lines, "*")
  section <- tolower(sub("^\\*(\\w*).*", "\\1", lines[starts]))[cumsum(starts)]
  if (all(section == "vertices")) fail_truncated(input, ": it has no section of edges")
  lines <- c(
    lines[section == "vertices"], pajek_edges(lines[!starts], section[!starts], n_nodes, input)
  )
  graph <- parse_as("Pajek", bytes_of(lines), \(path) igraph::read_graph(path, "pajek"), input)
  source_of_parsed(graph, c("name", "id"), input)
}

# igraph takes one kind of section, so edges beside arcs become two arcs each.
pajek_edges <- function(lines, section, n_nodes, input) {
  kinds <- setdiff(section, "vertices")
  pairs <- lines[section %in% c("arcs", "edges")]
  ends <- numbers_of(c(sub("\\s.*", "", pairs), sub("^\\S+\\s*(\\S*).*", "\\1", pairs)), ".")
  if (!is_whole(ends) || any(ends < 1 | ends > n_nodes)) {
    fail_truncated(input, ": an edge lacks an end, or has one that is not among the vertices")
  }
  if (length(kinds) <= 1L &&
    all(kinds %in% c("arcs", "edges", "arcslist", "edgeslist", "matrix"))) {
    return(c(paste0("*", c(kinds, "edges")[[1L]]), lines[section != "vertices"]))
  }
  if (!setequal(kinds, c("arcs", "edges"))) {
    input$fail(
      paste("has the sections", enumerate(kinds)), "Save one network, with *Arcs or *Edges"
    )
  }
  input$remark("has both arcs and edges, so each edge became two arcs")
  c("*arcs", pairs, sub("^(\\S+)\\s+(\\S+)", "\\2 \\1", lines[section == "edges"]))
}

# The nodes are named by the first attribute in `naming` that tells them all apart.
source_of_parsed <- function(graph, naming, input) {
  tidy_text <- function(values) {
    if (is.character(values)) Encoding(values) <- "UTF-8"
    replace(values, values %in% c("", NaN), NA)
  }
  check_size(igraph::vcount(graph), input$fail)
  vertex <- lapply(igraph::vertex_attr(graph), tidy_text)
  edge <- lapply(igraph::edge_attr(graph), tidy_text)
  ids <- Find(
    \(name) length(vertex[[name]]) > 0L && !anyNA(vertex[[name]]) && !anyDuplicated(vertex[[name]]),
    naming
  )
  weight_at <- find_column(weight_names, names(edge))
  weights <- if (!is.na(weight_at) && is.numeric(edge[[weight_at]])) edge[[weight_at]]
  source <- new_source(
    "edges", if (igraph::is_directed(graph)) "directed" else "undirected", igraph::vcount(graph),
    igraph::as_edgelist(graph, names = FALSE),
    values = if (!is.null(weights)) replace(weights, is.na(weights), 1),
    node_names = if (!is.null(ids)) as_ids(vertex[[ids]], input$fail)
  )
  vertex <- vertex[setdiff(names(vertex), ids)]
  source$node_attributes <- stats::setNames(vertex, make.unique(c("name", names(vertex)))[-1L])
  source$edge_attributes <- if (is.null(weights)) edge else edge[-weight_at]
  source$graph_attributes <- igraph::graph_attr(graph)
  source
}
