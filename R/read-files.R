# A reader holds one call's options, and gathers what it has to say about the files.

new_reader <- function(call, layout = "auto", ...) {
  rlang::new_environment(list(call = call, layout = layout, ..., remarks = list(), doubts = list()))
}

# One file, or one sheet: `fail` stops, `remark` tells, and `doubt` warns of another reading.
new_input <- function(reader, label, noun = "File") {
  note <- function(kind) {
    function(text) reader[[kind]][[text]] <- c(reader[[kind]][[text]], label)
  }
  list(
    options = reader, fail = failure(paste(noun, quoted(label)), reader$call),
    remark = note("remarks"), doubt = note("doubts"), label = label
  )
}

report_reading <- function(reader) {
  bullets <- function(notes) {
    where <- vapply(notes, \(labels) enumerate(quoted(unique(labels)), most = 20L), "")
    lines <- paste0(where, ": ", names(notes), ".")
    rlang::set_names(lines, "*")
  }
  if (length(reader$remarks) > 0L) {
    rlang::inform(c("While reading:", bullets(reader$remarks)), class = "jointsbm_read_message")
  }
  if (length(reader$doubts) > 0L) {
    rlang::warn(
      c(
        "Some input can be read in two ways. With read_graphs() you can settle it:",
        bullets(reader$doubts)
      ),
      class = "jointsbm_read_warning"
    )
  }
}

# Gives a named list of sources. `files` is from plan_files().
read_files <- function(files, reader) {
  for (label in files$skipped) new_input(reader, label)$remark("skipped, as not a graph's file")
  shared_nodes <- load_node_table(files$nodes, reader)
  sizes <- read_sizes(files$sizes, reader)
  alone <- files$whole && length(files$jobs) == 1L
  stems <- vapply(files$jobs, `[[`, "", "stem")
  graphs <- do.call(c, Map(function(job, size) {
    input <- new_input(reader, job$label)
    sources <- read_job(job, input)
    own_nodes <- if (!is.null(job$nodes)) {
      load_node_table(job$nodes, reader)
    } else {
      numbered_nodes(job, size, reader)
    }
    add_nodes(sources, own_nodes, TRUE, reader)
  }, files$jobs, sizes[stems]))
  check_graph_names(names(graphs), reader$call)
  graphs <- add_nodes(graphs, shared_nodes, alone, reader)
  if (files$whole) {
    report_unused_nodes(shared_nodes, graphs)
  }
  if (length(graphs) == 0L) {
    new_input(reader, files$jobs[[1L]]$label)$fail("has a header but no edges", "Fill it")
  }
  report_reading(reader)
  graphs
}

read_job <- function(job, input) {
  bytes <- read_bytes(job$path, input)
  if (is_workbook(bytes)) {
    return(read_workbook(bytes, job$name, input))
  }
  format <- special_format(bytes, job$extension)
  if (format == "graphml") {
    return(stats::setNames(list(read_graphml(bytes, input)), job$name))
  }
  bytes <- as_utf8_bytes(bytes, input)
  format <- special_format(bytes, job$extension)
  if (format == "table") {
    return(sources_of_grid(text_grid(bytes, input), job$name, input))
  }
  read <- switch(format,
    gml = read_gml,
    graphml = read_graphml,
    mtx = read_matrix_market,
    pajek = read_pajek
  )
  stats::setNames(list(read(bytes, input)), job$name)
}

sources_of_grid <- function(grid, name, input) {
  grid <- rectangular(without_title(grid, input), input)
  shape <- matrix_shape(grid, input)
  sources <- if (is.null(shape)) {
    sources_of_edge_grid(grid, input)
  } else {
    list(source_of_matrix_grid(grid, shape, input))
  }
  if (is.null(names(sources))) names(sources) <- name
  sources
}
