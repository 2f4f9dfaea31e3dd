# A collection is all the graphs in the core's sparse form, behind `handle`, with their description.

# Edge lists are copied out of igraph, so only about this many numbers are held at a time.
numbers_per_batch <- 4e6

as_collection <- function(graphs, run, weighted = FALSE, directed = FALSE, allow_missing = FALSE,
                          call = rlang::caller_env()) {
  graphs <- as_graph_list(graphs, call)
  collection <- build_collection(graphs, weighted, directed, allow_missing, run$threads, call)
  report_input(collection$notes)
  collection
}

# `directed` may be NULL, to follow the graphs.
build_collection <- function(graphs, weighted, directed, allow_missing, threads, call) {
  run <- new_run(threads, seeded = FALSE)
  pending <- pending_create()
  on.exit(pending_release(pending))
  gathered <- gather_graphs(graphs, pending, run, call)
  found <- gathered$found
  if (is.null(directed)) {
    directed <- any(found[, "directed"] > 0)
  }
  built <- pending_finish(pending, directed, weighted, run)
  if (!allow_missing && any(built$n_missing > 0)) {
    graph_failure(names(graphs)[built$n_missing > 0][[1L]], call)(
      "has unobserved pairs (NA), which this method can't leave out",
      "Use joint_sbm(), or set them to 0 if they are not edges"
    )
  }
  c(built, gathered[c("sizes", "node_names", "node_attributes")], list(
    graph_names = names(graphs), directed = directed, weighted = weighted,
    notes = input_notes(found, gathered, directed, weighted)
  ))
}

gather_graphs <- function(graphs, pending, run, call) {
  n_graphs <- length(graphs)
  graph_names <- names(graphs)
  sizes <- declared <- integer(n_graphs)
  node_names <- node_attributes <- found <- vector("list", n_graphs)
  batch <- list()
  held <- blank_weights <- 0
  for (g in seq_len(n_graphs)) {
    source <- unclass(as_source(graphs[[g]], graph_failure(graph_names[[g]], call)))
    sizes[[g]] <- as.integer(source$n_nodes)
    declared[[g]] <- source$direction
    node_names[g] <- list(source$node_names)
    node_attributes[g] <- list(source$node_attributes)
    if (source$layout == layouts[["edges"]]) {
      blank_weights <- blank_weights + sum(is.na(source$values))
      held <- held + length(source$first)
    }
    batch[[length(batch) + 1L]] <- with_unobserved(source)
    if (held > numbers_per_batch || g == n_graphs) {
      found[[g]] <- pending_add(pending, batch, run)
      check_faults(found[[g]], graph_names[g - length(batch) + seq_along(batch)], call)
      batch <- source <- list()
      if (held > numbers_per_batch) gc(full = FALSE)
      held <- 0
    }
  }
  list(
    found = do.call(rbind, found), sizes = sizes, declared = declared, node_names = node_names,
    node_attributes = node_attributes, blank_weights = blank_weights
  )
}

corrupt_remedy <- "Make it again from its entries, as with Matrix::sparseMatrix()"

# In the order of the core's Fault.
faults <- list(
  c("has corrupt slots", corrupt_remedy),
  c("has a negative weight", "Drop the negative edges, or take absolute values"),
  c(
    "has an infinite weight, or one above 1e12", "Make the weights finite counts, or leave them out"
  ),
  c("has over a billion edges, which is the limit", "Thin its edges, or cut it into parts")
)

check_faults <- function(found, graph_names, call) {
  at <- which(found[, "fault"] > 0)[1L]
  if (!is.na(at)) {
    fault <- faults[[found[at, "fault"]]]
    graph_failure(graph_names[[at]], call)(fault[[1L]], fault[[2L]])
  }
}

input_notes <- function(found, gathered, directed, weighted) {
  totals <- colSums(found)
  c(
    totals[c("loops", "repeats", "zeros")],
    blank_weights = gathered$blank_weights,
    weights = if (weighted) 0 else totals[["weights"]],
    fractions = if (weighted) totals[["fractions"]] else 0,
    undirected = if (directed) 0 else totals[["directed"]],
    doubled = if (directed) sum(gathered$declared == directions[["undirected"]]) else 0
  )
}

report_input <- function(notes) {
  say <- function(note, before, noun, after = "") {
    if (notes[[note]] > 0) paste0(before, " ", count_of(notes[[note]], noun), after, ".")
  }
  lines <- c(
    say("loops", "Dropped", "self-loop"),
    say("repeats", "Merged", "repeated edge"),
    say("zeros", "Dropped", "edge", " of weight 0"),
    say("blank_weights", "Took", "edge", " of weight NA as unobserved"),
    say("weights", "Ignored the weights of", "edge"),
    say("fractions", "Took", "fractional weight", " as counts"),
    say("undirected", "Ignored the direction of the edges in", "graph"),
    say("doubled", "Took each edge as two arcs in", "undirected graph")
  )
  if (length(lines) > 0L) {
    cli::cli_inform(c(
      "To suit the model (see help(\"jointsbm-input\")):", rlang::set_names(lines, "*")
    ), class = "jointsbm_input_message")
  }
}

release_collection <- function(collection) {
  collection_release(collection$handle)
}

collection_edges <- function(collection, graph) {
  list2DF(collection_list_edges(collection$handle, graph, FALSE))
}
