# Sources from edge tables, in memory or from files.

end_names <- list(
  c("from", "to"), c("source", "target"), c("sender", "receiver"), c("ego", "alter"),
  c("src", "dst"), c("origin", "destination"), c("node1", "node2"), c("vertex1", "vertex2"),
  c("id1", "id2"), c("fromid", "toid"), c("sourceid", "targetid"), c("fromnode", "tonode"),
  c("fromnodeid", "tonodeid")
)
weight_names <- c("weight", "weights", "count", "counts", "value", "strength", "frequency")
graph_column_names <- c("graph", "graphid", "graphname", "network", "networkid", "networkname")

bare_names <- function(header) {
  chartr(
    paste(LETTERS, collapse = ""), paste(letters, collapse = ""),
    gsub("[[:space:]_.#-]", "", header)
  )
}

find_column <- function(wanted, header) {
  found <- match(wanted, bare_names(header))
  found[!is.na(found)][1L]
}

find_ends <- function(header) {
  bare <- bare_names(header)
  for (pair in end_names) {
    if (all(pair %in% bare)) {
      return(match(pair, bare))
    }
  }
  NULL
}

# The positions of from, to, weight and graph, the last two perhaps NA.
column_roles <- function(header, is_numeric, skip = integer()) {
  roles <- c(
    weight = find_column(weight_names, header), graph = find_column(graph_column_names, header)
  )
  ends <- find_ends(header)
  if (is.null(ends)) {
    free <- setdiff(seq_along(header), c(roles, skip))
    ends <- free[1:2]
    if (is.na(roles[["weight"]]) && length(free) > 2L && is_numeric(free[[3L]])) {
      roles[["weight"]] <- free[[3L]]
    }
  }
  c(from = ends[[1L]], to = ends[[2L]], roles)
}

sources_of_data_frame <- function(table, fail, alone) {
  if (is_matrix_frame(table, fail)) {
    return(list(as.matrix(table)))
  }
  roles <- column_roles(names(table), \(column) is.numeric(table[[column]]))
  if (anyNA(roles[c("from", "to")])) {
    fail("is a table without two columns of nodes", "Give it columns `from` and `to`")
  }
  column <- \(role) if (!is.na(roles[[role]])) table[[roles[[role]]]]
  unused <- names(table)[-roles[!is.na(roles)]]
  if (alone && is.null(column("graph")) && length(unused) > 0L) {
    cli::cli_inform(c(
      "The table is taken as one graph, without its {cli::qty(unused)}column{?s} {.val {unused}}.",
      i = "If a column names the graphs, call it {.field graph}."
    ))
  }
  ends <- code_ends(column("from"), column("to"), fail)
  graph <- column("graph")
  if (anyNA(graph)) {
    fail(
      paste("is a table with no graph in row", which(is.na(graph))[[1L]]), "Fill or drop that row"
    )
  }
  if (!is.null(graph)) {
    graph <- if (is.factor(graph)) {
      droplevels(graph)
    } else {
      in_order_of_appearance(as_ids(graph, fail))
    }
  }
  sources_of_edges(ends, as_weights(column("weight"), fail), graph)
}

in_order_of_appearance <- function(values) {
  structure(match(values, unique(values)), levels = unique(values), class = "factor")
}

is_matrix_frame <- function(table, fail) {
  all_numbers <- all(vapply(table, \(x) is.numeric(x) || is.logical(x), NA))
  if (!all_numbers || !is.null(find_ends(names(table))) || nrow(table) == 0L) {
    return(FALSE)
  }
  if (all(ncol(table) <= 4L, nrow(table) == ncol(table), .row_names_info(table) < 0L)) {
    fail(
      "is a small square table, which could be an adjacency matrix or a list of edges",
      "Convert it with as.matrix(), or call its columns `from` and `to`"
    )
  }
  ncol(table) > 4L || nrow(table) == ncol(table)
}

# Gives the ids in the nodes' order, and the two ends of each edge as positions among them.
code_ends <- function(from, to, fail) {
  blank <- which(is.na(from) | is.na(to))
  if (length(blank) > 0L) {
    fail(
      paste("has an edge with a missing end in row", blank[[1L]]),
      "Fill or drop that row. If a node is called NA, use read_graphs(), which keeps ids as text"
    )
  }
  coded <- lapply(list(from, to), function(ids) {
    distinct <- if (is.factor(ids)) levels(ids) else unique(ids)
    list(ids = as_ids(distinct, fail), codes = match(ids, distinct))
  })
  ids <- union(coded[[1L]]$ids, coded[[2L]]$ids)
  if (!is.factor(from) || !identical(levels(from), levels(to))) {
    ids <- ids[natural_order(ids)]
  }
  positions <- lapply(coded, \(end) match(end$ids, ids)[end$codes])
  list(ids = ids, from = positions[[1L]], to = positions[[2L]])
}

# By text, with a last run of digits as a number, and the same in every locale.
natural_order <- function(text) {
  text <- enc2utf8(text)
  if (!any(grepl("[^0-9]", text, useBytes = TRUE))) {
    return(order(nchar(text, "bytes"), text, method = "radix"))
  }
  Encoding(text) <- "bytes"
  stem <- sub("[0-9]+(?=[^0-9]*$).*", "", text, perl = TRUE, useBytes = TRUE)
  Encoding(stem) <- "bytes"
  order(stem, regexpr("[^0-9]*$", text, useBytes = TRUE), text, method = "radix")
}

# One source for each level of the factor `graph`, or a single one if it is NULL.
sources_of_edges <- function(ends, weights, graph, direction = "table", extras = list()) {
  rows <- if (is.null(graph)) list(seq_along(ends$from)) else split(seq_along(graph), graph)
  lapply(rows, function(own) {
    codes <- c(ends$from[own], ends$to[own])
    present <- sort.int(unique(codes), method = "quick")
    source <- new_source("edges", direction, length(present), match(codes, present),
      values = weights[own], node_names = ends$ids[present]
    )
    source$edge_attributes <- lapply(extras, `[`, own)
    source$from_long_table <- !is.null(graph)
    source
  })
}
