# Node tables, which bring isolated nodes and vertex attributes.

id_names <- c("node", "nodeid", "id", "name", "vertex", "label")

# `nodes` is NULL, a data frame or a path.
load_node_table <- function(nodes, sources, reader) {
  if (!is.null(nodes)) {
    input <- table_input(nodes, "nodes", reader)
    node_table_of_grid(companion_grid(nodes, input), sources, input)
  }
}

# The ids are in the column that has most of those in `sources`.
node_table_of_grid <- function(grid, sources, input) {
  known <- grid$texts %in% unlist(lapply(sources, `[[`, "node_names"), use.names = FALSE)
  top <- grid$cells[1L, ]
  grid$header <- !is.null(grid$frame) || !known[[top[[1L]]]] ||
    !is.na(find_column(id_names, grid$texts[top]))
  table <- split_header(grid, input)
  if (!table$header) table$names <- paste0("column", seq_along(top))
  graph_at <- find_column(
    c(graph_column_names, setdiff(input$options$graph_columns, "")), table$names
  )
  id_at <- id_column(table, graph_at, known, input)
  text_in <- function(at) {
    texts <- replace(table$texts, 1L, NA)[table$cells[, at]]
    replace(texts, is.na(table$frame[[at]]), NA)
  }
  ids <- if (!is.na(id_at)) utf8::utf8_normalize(text_in(id_at))
  graph <- if (!is.na(graph_at)) text_in(graph_at)
  if (length(ids) == 0L || anyNA(ids) || anyNA(graph)) {
    input$fail(
      "has no rows, or a row without a node's id or graph",
      "Give every row its `node`, and its `graph`"
    )
  }
  others <- setdiff(which(nzchar(table$names)), c(id_at, graph_at))
  attributes <- lapply(others, node_attribute, table, input)
  # igraph keeps the ids under "name".
  names(attributes) <- make.unique(c("name", table$names[others]))[-1L]
  rows <- if (!is.null(graph)) split(seq_along(ids), in_order_of_appearance(graph))
  list(ids = ids, attributes = attributes, rows = rows, input = input)
}

id_column <- function(table, graph_at, known, input) {
  named <- stats::na.omit(match(id_names, bare_names(table$names)))
  columns <- setdiff(c(named, which(nzchar(table$names)), seq_along(table$names)), graph_at)
  found <- vapply(columns, \(at) sum(known[unique(table$cells[, at])]), 0L)
  at <- columns[which(found >= max(found, 0L) * 0.8)[1L]]
  if (!is.na(at) && !identical(at, named[1L])) {
    input$remark(paste("took", column_labels(table, at), "as the ids"))
  }
  at
}

node_attribute <- function(at, table, input) {
  values <- column_values(table, at)
  mostly_numbers <- mean(!is.na(table$numbers[table$cells[, at]])) > 0.5
  if (is.null(table$frame) && is.character(values) && mostly_numbers) {
    input$remark(paste("kept", quoted(table$names[[at]]), "as text, as not all are plain numbers"))
  }
  if (inherits(table$frame[[at]], "haven_labelled") && is.numeric(values)) {
    input$remark(paste("kept", quoted(table$names[[at]]), "as numbers, as most have no label"))
  }
  # igraph has no factors.
  if (is.factor(values)) as.character(values) else values
}

read_sizes <- function(path, reader) {
  if (is.null(path)) {
    return(numeric())
  }
  input <- new_input(reader, basename(path))
  grid <- file_grid(path, input)
  sizes <- grid$numbers[grid$cells[-1L, ncol(grid$cells)]]
  if (ncol(grid$cells) != 2L || !is_whole(sizes) || any(sizes < 1)) {
    input$fail(
      "is not a table of sizes", "Give it a header, then a graph's name and size on each line"
    )
  }
  check_size(max(sizes, 1), input$fail)
  stats::setNames(sizes, grid$texts[grid$cells[-1L, 1L]])
}

# Spelling a number costs more than looking it up.
numbered_ids <- local({
  small <- paste0(1:1000)
  \(size) if (size <= length(small)) small[seq_len(size)] else as.character(seq_len(size))
})

# The nodes 1 to `size`, with the blocks in the job's .memb file.
numbered_nodes <- function(job, size, reader) {
  attributes <- list()
  input <- new_input(reader, if (is.null(job$blocks)) "n_nodes.csv" else basename(job$blocks))
  if (!is.null(job$blocks)) {
    grid <- file_grid(job$blocks, input)
    cells <- grid$cells[, ncol(grid$cells)]
    attributes$block <- typed_cells(grid, if (is.na(grid$numbers[cells[1L]])) cells[-1L] else cells)
    if (is.na(size)) size <- length(attributes$block)
    check_count(length(attributes$block), size, "blocks", input)
  }
  if (!is.na(size)) list(ids = numbered_ids(size), attributes = attributes, input = input)
}

# `whole` says that the table's graphs are all among `sources`, or have no edges.
add_nodes <- function(sources, table, whole, reader) {
  if (is.null(table)) {
    return(sources)
  }
  if (whole && is_long(sources)) {
    edgeless <- setdiff(names(table$rows), names(sources))
    sources[edgeless] <- list(new_source("edges", "table", 0L, integer(), node_names = character()))
  }
  takes_all <- whole && length(sources) == 1L && length(table$rows) <= 1L
  Map(function(source, name, place) {
    rows <- if (takes_all) {
      seq_along(table$ids)
    } else if (is.null(table$rows)) {
      which(table$ids %in% node_ids(source))
    } else {
      as.integer(table$rows[[place]])
    }
    join_nodes(source, table, rows, new_input(reader, name))
  }, sources, names(sources), match(names(sources), names(table$rows)))
}

node_ids <- function(source) {
  source$node_names %||% as.character(seq_len(source$n_nodes))
}

is_long <- function(sources) {
  length(sources) != 1L || isTRUE(sources[[1L]]$from_long_table)
}

distinct_rows <- function(table, rows, of_graph) {
  if (anyDuplicated(table$ids[rows])) {
    rows <- rows[!duplicated(list2DF(lapply(c(list(id = table$ids), table$attributes), `[`, rows)))]
    repeated <- table$ids[rows][anyDuplicated(table$ids[rows])]
    if (length(repeated) > 0L) {
      table$input$fail(
        paste("has different rows for node", quoted(repeated), "of graph", quoted(of_graph$label)),
        "Keep one row for each node, or add a column `graph`"
      )
    }
    table$input$remark("dropped repeated rows")
  }
  rows
}

join_nodes <- function(source, table, rows, of_graph) {
  rows <- distinct_rows(table, rows, of_graph)
  listed <- table$ids[rows]
  ids <- node_ids(source)
  if (identical(ids, listed) && is.null(source$node_attributes)) {
    source$node_attributes <- lapply(table$attributes, `[`, rows)
    source$node_names <- ids
    return(source)
  }
  if (is.null(source$node_names) && length(rows) == length(ids) && !all(ids %in% listed)) {
    of_graph$remark("has no names, so its nodes are the node table's rows, in order")
    ids <- listed
  }
  if (all(length(ids) > 0L, !ids %in% listed)) {
    tell <- if (length(rows) > 0L) of_graph$doubt else of_graph$remark
    tell("has no node in the node table, so it has none of its attributes; spell the ids alike")
    rows <- integer()
  }
  merge_nodes(source, ids, table, rows, of_graph)
}

# The table's nodes come first, and then those of the source's `ids` that it lacks.
merge_nodes <- function(source, ids, table, rows, of_graph) {
  listed <- table$ids[rows]
  node_names <- unique(c(listed, ids))
  type <- source$node_attributes[["type"]]
  if (all(is.logical(type), !is.logical(table$attributes[["type"]]), !anyNA(type))) {
    # The two modes stay apart, and keep their mark.
    node_names <- node_names[order(type[match(node_names, ids)])]
    names(table$attributes) <- make.unique(c("type", names(table$attributes)))[-1L]
  }
  if (length(node_names) > length(rows) && length(rows) > 0L) {
    of_graph$remark("has nodes that the node table lacks, whose attributes are NA")
  }
  position <- match(ids, node_names)
  source$first <- position[source$first]
  if (!is.null(source$unobserved)) source$unobserved[] <- position[source$unobserved]
  own <- lapply(source$node_attributes, `[`, match(node_names, ids))
  rows <- as.integer(rows)[match(node_names, listed)]
  own[names(table$attributes)] <- lapply(table$attributes, `[`, rows)
  source[c("n_nodes", "node_names", "node_attributes")] <- list(length(node_names), node_names, own)
  source
}

report_unused_nodes <- function(table, graphs) {
  if (is.null(table)) {
    return(invisible())
  }
  ids <- unlist(lapply(graphs, node_ids), use.names = FALSE)
  placed <- any(length(graphs) == 1L, is.null(table$rows), names(table$rows) %in% names(graphs))
  if (!placed || !any(table$ids %in% ids)) {
    return(table$input$doubt(paste(
      "no id matches a node of the graphs: it has", quoted(table$ids[[1L]]), "where they have",
      paste0(quoted(ids[1L]), "; spell the ids and the graphs' names alike")
    )))
  }
  strangers <- setdiff(names(table$rows), names(graphs))
  if (length(strangers) > 0L && length(graphs) + length(table$rows) > 2L) {
    table$input$remark(
      paste("skipped the rows of", enumerate(quoted(strangers)), "as no file has that graph")
    )
  }
  if (is.null(table$rows)) {
    unplaced <- sum(!table$ids %in% ids)
    if (unplaced > 0L) {
      table$input$remark(
        paste(
          "skipped", count_of(unplaced, "node"), "in no edge; add a column `graph` to place them"
        )
      )
    }
  }
}
