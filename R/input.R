#' The forms that graphs can take
#'
#' Every function with a `graphs` argument takes all of these, and gives the same result from each.
#' * A list of igraph, tidygraph or network objects.
#' * A list of adjacency matrices: base matrices, or any class of the Matrix package.
#' * A nodes x nodes x graphs array.
#' * A list of edge tables: data frames with columns `from`, `to` and perhaps `weight`.
#'   [read_graphs()] lists the other names that these columns may have. With none of those names,
#'   the first two columns are the ends, and a numeric third is the weight.
#' * One long edge table, with a column `graph`.
#' * Paths of files or of a folder, which are read as [read_graphs()] does by default.
#' * A list that mixes these, or a single graph.
#'
#' Graphs and nodes keep their names, which must differ; those without names go by their numbers.
#' An edge table's nodes are its ids in natural order (`"v2"` before `"v10"`), or in the order of
#' their factor levels. It can't hold isolated nodes.
#'
#' @section What a model does not use:
#' One message counts these for the whole collection. Your own objects are never changed.
#' * Self-loops are dropped, and so are listed edges of weight 0.
#' * Repeated edges become one, whose weight is their sum.
#' * Weights, which are a matrix's entries or the edge attribute `weight`, matter only under
#'   `edges = "count"`. Otherwise any weight above 0 is an edge.
#' * An undirected model joins two nodes if there is an arc either way, and adds up the two weights.
#'   A graph whose every arc has an equal reverse lists each edge twice, so its weights stay.
#'
#' @section Direction:
#' An igraph or network object is directed if it says so, and a matrix if it is not symmetric. An
#' edge table is directed if some pairs are listed both ways and others are not, or have another
#' weight. If one graph is directed then all are, and an undirected edge stands for both arcs. The
#' `directed` argument of [joint_sbm()] overrides this; the other fits are always undirected.
#'
#' @section Unobserved pairs:
#' A pair is unobserved if it is `NA` in a matrix, has the weight `NA`, is a missing edge of a
#' network object, or is a row of an igraph object's graph attribute `unobserved`, a matrix with two
#' columns of node names. [joint_sbm()], its `predict()` and [estimate_theta()] leave such pairs
#' out. The spectral fits and node2vec can't, and refuse them.
#'
#' @section Limits:
#' A graph may have 1 to 50 million nodes and up to a billion edges, and a weight may be up to 1e12.
#' A fit may have 200 blocks, so long as its nodes x blocks and graphs x blocks x blocks tables hold
#' at most two billion numbers.
#'
#' @name jointsbm-input
#' @examples
#' ring <- igraph::make_ring(6)
#' matrix <- 1 - diag(4)
#' table <- data.frame(from = c("a", "a", "b"), to = c("b", "c", "d"))
#' memberships(joint_sbm(list(ring = ring, clique = matrix, tree = table), 2))
NULL

#' @importFrom rlang %||%
NULL

max_nodes <- 5e7

# A named list with one entry for each graph, not yet checked.
as_graph_list <- function(graphs, call = rlang::caller_env()) {
  reader <- new_reader(call)
  if (is_paths(graphs)) {
    graphs <- plan_files(graphs, NULL, call)
  }
  from_files <- inherits(graphs, "jointsbm_files")
  graphs <- if (from_files) read_files(graphs, reader) else read_objects(graphs, reader)
  read <- Filter(\(graph) inherits(graph, "jointsbm_source"), graphs)
  if (length(reader$taken) + reader$n_files > 0L) {
    worth_telling <- reader$n_files > 0L || reader$inferred
    report_graphs(read, if (worth_telling) settle_direction(checked(read, call), NULL, call), reader)
  }
  report_reading(reader)
  graphs
}

checked <- function(graphs, call) {
  Map(\(graph, name) as_source(graph, graph_failure(name, call)), graphs, names(graphs))
}

is_paths <- function(x) {
  is.character(x) && is.null(dim(x))
}

is_plain_list <- function(x) {
  is.list(x) && !inherits(
    x, c("igraph", "network", "data.frame", "jointsbm_source", "jointsbm_fit")
  )
}

complete_names <- function(x) {
  given <- if (is.null(names(x))) character(length(x)) else names(x)
  blank <- is.na(given) | !nzchar(given)
  replace(given, blank, as.character(which(blank)))
}

check_graph_names <- function(graph_names, call) {
  repeated <- unique(graph_names[duplicated(graph_names)])
  if (length(repeated) > 0L) {
    cli::cli_abort(c(
      "More than one graph is named {.val {repeated}}.",
      i = "Give each graph, or each file, its own name."
    ), call = call)
  }
}

# A function that stops with a problem and its remedy. Both are plain text, never markup.
failure <- function(subject, call) {
  function(problem, remedy) {
    cli::cli_abort(c("{subject} {problem}.", i = "{remedy}."),
      class = "jointsbm_input_error", problem = problem, remedy = remedy, call = call
    )
  }
}

graph_failure <- function(name, call) {
  failure(paste("Graph", quoted(name)), call)
}

quoted <- function(text) {
  encodeString(as.character(text), quote = "\"")
}
