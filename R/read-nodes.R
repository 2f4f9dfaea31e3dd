# Node tables, which bring isolated nodes and vertex attributes.

id_names <- c("node", "nodeid", "id", "name", "vertex", "label")

# `nodes` is NULL, a data frame or a path.
load_node_table <- function(nodes, reader) {
  if (is.null(nodes)) {
    return(NULL)
  }
  if (is.data.frame(nodes)) {
    input <- new_input(reader, "nodes", "The table")
    return(new_node_table(names(nodes), \(at, as_text) nodes[[at]], input))
  }
  input <- new_input(reader, basename(nodes))
  node_table_of_grid(file_grid(nodes, input), input)
}

file_grid <- function(path, input) {
  bytes <- read_bytes(path, input)
  if (is_workbook(bytes)) {
    sheet_grids(bytes, input)[[1L]]
  } else {
    text_grid(as_utf8_bytes(bytes, input), input)
  }
}

node_table_of_grid <- function(grid, input) {
  grid <- without_title(
    grid, input,
    \(cells) !is.na(find_column(id_names, cells)) && length(cells) == usual_width(grid$widths)
  )
  grid <- rectangular(grid, input)
  new_node_table(grid$texts[grid$cells[1L, ]], function(at, as_text) {
    cells <- grid$cells[-1L, at]
    if (as_text) {
      return(replace(grid$texts, 1L, NA)[cells])
    }
    values <- typed_cells(grid, cells)
    if (is.character(values) && mean(!is.na(grid$numbers[cells])) > 0.5) {
      input$remark(paste(
        "kept", quoted(grid$texts[[grid$cells[1L, at]]]), "as text, as not all are plain numbers"
      ))
    }
    values
  }, input)
}

# `column(at, as_text)` gives the column under `header[at]`.
new_node_table <- function(header, column, input) {
  graph_at <- find_column(c(graph_column_names, bare_names(input$options$columns["graph"])), header)
  id_at <- find_column(id_names, header)
  if (is.na(id_at)) {
    id_at <- setdiff(seq_along(header), graph_at)[1L]
    input$remark("took the first column as the ids, and the first row as a header")
  }
  ids <- if (!is.na(id_at)) as_ids(column(id_at, TRUE), input$fail)
  graph <- if (!is.na(graph_at)) as_ids(column(graph_at, TRUE), input$fail)
  if (length(ids) == 0L || anyNA(ids) || anyNA(graph)) {
    input$fail(
      "has no rows, or a row without a node's id or graph",
      "Give every row its `node`, and its `graph`"
    )
  }
  ids <- utf8::utf8_normalize(ids)
  others <- setdiff(which(nzchar(header)), c(id_at, graph_at))
  attributes <- lapply(others, column, FALSE)
  # igraph keeps the ids under "name", and has no factors.
  names(attributes) <- make.unique(c("name", header[others]))[-1L]
  attributes <- lapply(attributes, \(x) if (is.factor(x)) as.character(x) else x)
  rows <- if (!is.null(graph)) split(seq_along(ids), in_order_of_appearance(graph))
  list(ids = ids, attributes = attributes, rows = rows, input = input)
}

read_sizes <- function(path, reader) {
  if (is.null(path)) {
    return(numeric())
  }
  input <- new_input(reader, basename(path))
  grid <- rectangular(file_grid(path, input), input)
  sizes <- grid$numbers[grid$cells[-1L, ncol(grid$cells)]]
  if (ncol(grid$cells) != 2L || !is_whole(sizes) || any(sizes < 1)) {
    input$fail(
      "is not a table of sizes", "Give it a header, then a graph's name and size on each line"
    )
  }
  check_size(max(sizes, 1), input$fail)
  stats::setNames(sizes, grid$texts[grid$cells[-1L, 1L]])
}

# The nodes 1 to `size`, with the blocks in the job's .memb file.
numbered_nodes <- function(job, size, reader) {
  attributes <- list()
  input <- new_input(reader, if (is.null(job$blocks)) "n_nodes.csv" else basename(job$blocks))
  if (!is.null(job$blocks)) {
    grid <- rectangular(file_grid(job$blocks, input), input)
    cells <- grid$cells[, ncol(grid$cells)]
    attributes$block <- typed_cells(grid, if (is.na(grid$numbers[cells[1L]])) cells[-1L] else cells)
    if (is.na(size)) size <- length(attributes$block)
    if (length(attributes$block) != size) {
      fail_truncated(
        input, paste0(": it has ", length(attributes$block), " blocks for ", size, " nodes")
      )
    }
  }
  if (!is.na(size)) list(ids = as.character(seq_len(size)), attributes = attributes, input = input)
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
    ids <- source$node_names
    if (is.null(ids)) ids <- as.character(seq_len(source$n_nodes))
    rows <- if (takes_all) {
      seq_along(table$ids)
    } else if (is.null(table$rows)) {
      which(table$ids %in% ids)
    } else {
      as.integer(table$rows[[place]])
    }
    join_nodes(source, ids, table, rows, new_input(reader, name))
  }, sources, names(sources), match(names(sources), names(table$rows)))
}

is_long <- function(sources) {
  length(sources) != 1L || isTRUE(sources[[1L]]$from_long_table)
}

join_nodes <- function(source, ids, table, rows, of_graph) {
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
  node_names <- union(table$ids[rows], ids)
  if (length(node_names) > length(rows)) {
    of_graph$remark("has nodes that the node table lacks, whose attributes are NA")
  }
  position <- match(ids, node_names)
  source$first <- position[source$first]
  if (!is.null(source$unobserved)) source$unobserved[] <- position[source$unobserved]
  own <- lapply(source$node_attributes, `[`, match(node_names, ids))
  own[names(table$attributes)] <- lapply(table$attributes, `[`, rows[seq_along(node_names)])
  source[c("n_nodes", "node_names", "node_attributes")] <- list(length(node_names), node_names, own)
  source
}

report_unused_nodes <- function(table, graphs) {
  strangers <- setdiff(names(table$rows), names(graphs))
  if (length(strangers) > 0L && length(graphs) + length(table$rows) > 2L) {
    table$input$remark(
      paste("skipped the rows of", enumerate(quoted(strangers)), "as no file has that graph")
    )
  }
  if (!is.null(table) && is.null(table$rows)) {
    unplaced <- sum(!table$ids %in% unlist(lapply(graphs, `[[`, "node_names")))
    if (unplaced > 0L) {
      table$input$remark(
        paste(
          "skipped", count_of(unplaced, "node"), "in no edge; add a column `graph` to place them"
        )
      )
    }
  }
}
