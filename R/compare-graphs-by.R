# The covariate of compare_graphs(): `values`, a factor or numbers, for the graphs that are `kept`.

graph_covariate <- function(by, fit, call) {
  values <- by_for_each_graph(by, fit, graph_attribute_columns(fit), call)
  kept <- !is.na(values)
  values <- values[kept]
  if (!is.factor(values)) values <- as_numbers(values)
  check_covariate(values, fit$graph_names[kept], call)
  if (!all(kept)) {
    left_out <- fit$graph_names[!kept]
    rlang::inform(paste0(
      "Left out ", count_of(length(left_out), "graph"), " whose `by` is NA (",
      enumerate(left_out, most = 4L), ")."
    ))
  }
  list(values = values, kept = kept)
}

# `by` is a value for each graph, or the name of one of the `columns`.
by_for_each_graph <- function(by, fit, columns, call) {
  if (rlang::is_string(by)) {
    if (!by %in% names(columns)) {
      cli::cli_abort(c(
        "{.arg by} names the graph attribute {.val {by}}, which no graph has.",
        i = if (length(columns) > 0L) "The graphs have {.val {names(columns)}}.",
        i = "You can also give a vector with a value for each graph."
      ), call = call)
    }
    by <- unname(columns[[by]])
  }
  values <- as_variable(by)
  if (!is.null(names(values))) {
    values <- values[named_places(names(values), fit, call)]
  }
  if (length(values) != length(fit$sizes)) {
    cli::cli_abort(c(
      "{.arg by} is {describe_value(by)}, but the fit has {length(fit$sizes)} graph{?s}.",
      i = "Give a vector with one value for each graph, or a graph attribute's name."
    ), call = call)
  }
  unname(values)
}

# Names that say nothing, on either side, leave the order as it is.
named_places <- function(given, fit, call) {
  places <- match(fit$graph_names, given)
  if (!anyNA(places) && !anyDuplicated(given)) {
    return(places)
  }
  if (!names_say_nothing(given, fit$graph_names)) {
    graph <- c(fit$graph_names[is.na(places)], given[duplicated(given)])[[1L]]
    failure("`by`", call)(
      paste("has no value, or more than one, named for graph", quoted(graph)),
      "Name its values as the graphs are named, or leave them all unnamed"
    )
  }
  seq_along(given)
}

check_covariate <- function(values, graph_names, call) {
  fail <- failure("`by`", call)
  if (length(values) < 3L) {
    fail(
      paste("has a value for only", count_of(length(values), "graph")),
      "Each graph is one observation, so a comparison needs at least three"
    )
  }
  if (any(is.infinite(values))) {
    fail(
      paste("is infinite for graph", quoted(graph_names[is.infinite(values)][[1L]])),
      "Make it finite, or NA to leave the graph out"
    )
  }
  if (length(unique(values)) == 1L) {
    fail("is the same for every graph", "Give a factor or a number that varies")
  }
  if (nlevels(values) == length(values)) {
    fail(
      "has a level for each graph, which leaves nothing to permute",
      "Pool some levels, or use as.numeric() if they are numbers"
    )
  }
}
