# Objects that R, Stata, SPSS, MATLAB or NumPy saved.

saved_object <- function(bytes, format, input) {
  if (format == "r") {
    return(parse_as("R data", bytes, function(path) {
      if (bytes[[1L]] == charToRaw("X")) {
        return(unserialize(bytes))
      }
      saved <- new.env(parent = emptyenv())
      objects <- mget(load(path, saved), saved)
      if (length(objects) == 1L) objects[[1L]] else structure(objects, class = "jointsbm_workspace")
    }, input))
  }
  if (format %in% c("matlab", "numpy")) {
    return(if (format == "matlab") matlab_variables(bytes, input) else numpy_array(bytes, input))
  }
  if (!requireNamespace("haven", quietly = TRUE)) {
    input$fail("is from Stata or SPSS", "Install the haven package to read it")
  }
  if (format == "stata") {
    parse_as("Stata data", bytes, haven::read_dta, input)
  } else {
    parse_as("SPSS data", bytes, haven::read_sav, input)
  }
}

could_be_graphs <- function(x) {
  if (is_plain_list(x)) {
    return(length(x) > 0L && all(vapply(x, \(own) !is_plain_list(own) && could_be_graphs(own), NA)))
  }
  inherits(x, c("igraph", "network", "data.frame")) || is_sparse(x) ||
    (is.array(x) && length(dim(x)) %in% 2:4)
}

sources_of_saved <- function(saved, input) {
  if (inherits(saved, "jointsbm_workspace")) {
    wanted <- vapply(saved, could_be_graphs, NA)
    if (!all(wanted)) {
      input$remark(paste("skipped", enumerate(quoted(names(saved)[!wanted])), "as no graphs"))
    }
    saved <- do.call(c, lapply(saved[wanted], \(x) if (is_plain_list(x)) unclass(x) else list(x)))
  }
  if (is_plain_list(saved)) saved <- without_gaps(saved, input)
  if (!could_be_graphs(saved)) {
    input$fail(
      "holds no graph, nor a list of graphs", "Save one of the forms in help(\"jointsbm-input\")"
    )
  }
  if (is.data.frame(saved)) {
    return(open_frame(saved, input$job$name, input))
  }
  is_stack <- is.array(saved) && length(dim(saved)) > 2L
  graphs <- if (is_stack) open_stack(saved, input) else open_objects(saved, input$options)
  graphs <- settle_tables(graphs, input$options)
  if (length(graphs) > 1L || !nzchar(rlang::names2(graphs))) graphs <- named_after(graphs, input)
  checked(graphs, input$options$call)
}

# NULL or NA may keep the place of a graph that is missing.
without_gaps <- function(saved, input) {
  gaps <- vapply(saved, \(x) is.null(x) || (rlang::is_scalar_atomic(x) && is.na(x)), NA)
  graphs <- vapply(saved, \(x) !is_plain_list(x) && could_be_graphs(x), NA)
  labels <- complete_names(saved)
  if (any(graphs) && !all(graphs | gaps)) {
    input$fail(
      paste("holds a list in which", quoted(labels[!graphs & !gaps][[1L]]), "is no graph"),
      "Save the graphs by themselves"
    )
  }
  if (!any(graphs) || !any(gaps)) {
    return(saved)
  }
  input$remark(paste("skipped", enumerate(quoted(labels[gaps])), "as NULL or NA"))
  stats::setNames(saved, labels)[!gaps]
}
