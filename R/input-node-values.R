# A value for each node of a fit or a collection, stacked graph after graph.

# `values` is a vertex attribute's name, a list like memberships(), a fit, or a stacked vector.
node_values <- function(values, x, arg = rlang::caller_arg(values), call = rlang::caller_env()) {
  force(arg)
  if (rlang::is_string(values)) {
    return(stack_values(attribute_pieces(values, x, arg, call)))
  }
  if (is_fit(values)) values <- memberships(values)
  if (all(is.atomic(values), is.null(dim(values)), length(values) == sum(x$sizes))) {
    values <- unstacked(values, x)
  }
  if (!is_plain_list(values) || length(values) != length(x$sizes)) {
    cli::cli_abort(c(
      "{.arg {arg}} is {describe_value(values)}, but there {cli::qty(length(x$sizes))}{?is/are}
       {length(x$sizes)} graph{?s} with {sum(x$sizes)} node{?s}.",
      i = "Give a list with one vector of labels for each graph, or a vertex attribute's name."
    ), call = call)
  }
  if (!is.null(names(values))) values <- values[named_places(complete_names(values), x, call, arg)]
  stack_values(lapply(seq_along(values), \(g) in_order_of_nodes(values[[g]], x, g, arg, call)))
}

# Over several graphs, names count if they are the nodes' own, or "graph.node" as from unlist().
unstacked <- function(values, x) {
  if (length(x$sizes) > 1L && !is.null(names(values))) {
    nodes <- unlist(lapply(seq_along(x$sizes), node_names_of, x = x))
    long <- paste0(rep(x$graph_names, x$sizes), ".", nodes)
    if (setequal(names(values), long) && !anyDuplicated(long)) values <- unname(values[long])
    if (!setequal(names(values), nodes)) names(values) <- NULL
    if (!is.null(names(values)) && !anyDuplicated(nodes)) values <- values[nodes]
  }
  unname(split_by_graph(values, x))
}

# A vertex attribute as something to model, and not as labels.
node_variable <- function(name, x, arg, call) {
  pieces <- attribute_pieces(name, x, arg, call)
  values <- stack_values(pieces, na_level = TRUE)
  first <- if (!is_measure(values)) Position(is_measure, pieces) else NA
  if (!is.na(first)) {
    odd <- Position(\(own) !is_measure(stack_values(list(pieces[[first]], own))), pieces)
    graph_failure(x$graph_names[[odd]], call)(
      paste("has another type of", quoted(name), "than graph", quoted(x$graph_names[[first]])),
      "Make that vertex attribute all numbers, all dates or all text, with NA where it is unknown"
    )
  }
  as_variable(values) %||% factor(as.character(values))
}

# A vector or NULL for each graph. statnet calls the nodes' names "vertex.names".
vertex_pieces <- function(name, x) {
  pieces <- lapply(x$node_attributes, `[[`, name)
  own <- which(lengths(pieces) == 0L & name %in% c("name", "vertex.names"))
  replace(pieces, own, x$node_names[own])
}

attribute_pieces <- function(name, x, arg, call) {
  pieces <- vertex_pieces(name, x)
  absent <- lengths(pieces) == 0L
  if (all(absent)) {
    known <- unique(unlist(lapply(x$node_attributes, names)))
    cli::cli_abort(c(
      "{.arg {arg}} names the vertex attribute {.val {name}}, which no graph has.",
      i = if (length(known) > 0L) "The graphs have {.val {known}}." else "Add it to the graphs."
    ), call = call)
  }
  replace(pieces, absent, lapply(x$sizes[absent], rep.int, x = NA))
}

in_order_of_nodes <- function(values, x, graph, arg, call) {
  if (!is.atomic(values) || length(values) != x$sizes[[graph]]) {
    cli::cli_abort(c(
      "Graph {.val {x$graph_names[[graph]]}} has {x$sizes[[graph]]} node{?s}, but its entry in
       {.arg {arg}} is {describe_value(values)}.",
      i = "Give a vector with one label for each node, and {.code NA} where it is unknown."
    ), call = call)
  }
  wanted <- if (!is.null(names(values))) node_names_of(x, graph)
  if (identical(names(values), wanted)) {
    return(values)
  }
  positions <- match(wanted, as_utf8(names(values)))
  if (anyNA(positions) && !is.null(x$node_names[[graph]]) && !are_default_names(names(values))) {
    cli::cli_abort(c(
      "{.arg {arg}} has no label for node {.val {wanted[is.na(positions)][[1L]]}} of graph
       {.val {x$graph_names[[graph]]}}.",
      i = "Name the labels as the nodes are named, or leave them all unnamed."
    ), call = call)
  }
  if (anyNA(positions)) values else values[positions]
}

# Whole numbers from 1 are block numbers. Any other labels are numbered in sorted order.
as_blocks <- function(values, arg, call) {
  present <- values[!is.na(values)]
  if (length(present) == 0L) {
    failure(paste0("`", arg, "`"), call)("has 0 different labels", "Give it at least 1")
  }
  numbered <- is_whole(present) && all(present >= 1 & present <= max_blocks)
  levels <- if (numbered) as.character(seq_len(max(present))) else levels(values)
  encode_labels(values, levels %||% levels_present(values), arg, call)
}
