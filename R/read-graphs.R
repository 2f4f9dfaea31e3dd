#' Read graphs from files
#'
#' Reads a folder, several files, or one long table with a column for the graph. Any file may be
#' compressed with gzip, bzip2 or xz, or be alone in a zip archive. The defaults find out how each
#' file is laid out. Where a file can be read in two ways, a warning says which was taken and names
#' the argument that settles it. A message names whatever was skipped.
#'
#' @section Formats:
#' * **Edge lists**, in delimited text or in Excel workbooks (these need readxl; each sheet is a
#'   table). The ends may be headed `from` and `to`, `source` and `target`, `sender` and `receiver`,
#'   `ego` and `alter`, `node1` and `node2`, or the like, in any case. `weight`, `count` or `value`
#'   heads the weights, and `graph` or `network` the graphs. Otherwise the first two columns are the
#'   ends and a numeric third is the weight. Other columns become edge attributes. Comments start
#'   with `%`, or with `#` and a space, as in KONECT and SNAP.
#' * **Adjacency matrices**, in the same files, with names on the rows, the columns, both or
#'   neither. An empty cell is 0, and `NA` is an unobserved pair.
#' * **Matrix Market** (coordinate form), **GraphML**, **GML** and **Pajek**.
#'
#' Node ids are text: `007` is not `7`, and `NA` is a name. The text of tables is put in
#' Unicode's composed form, so that an accent matches however it was stored. Self-loops, repeated
#' edges and weights
#' are all kept; [jointsbm-input] says what a fit does with them, and with unobserved pairs.
#'
#' @section Direction:
#' A file that states its direction keeps it. The other files of a call are all directed if any is a
#' matrix that is not symmetric, or a list in which some pairs appear both ways and others don't.
#' Otherwise they are undirected, and an edge listed both ways is read once.
#'
#' @section Node tables:
#' A node table brings isolated nodes, vertex attributes and the nodes' order. Its ids are in the
#' column `node`, `id`, `name` or `label`, or else the first; with several graphs it should have a
#' column `graph`. An attribute of plain numbers is numeric, and an empty cell or `NA` is missing.
#'
#' Among the files read, `nodes.csv` (or a sheet `nodes`) is such a table for all graphs, and
#' `x-nodes.csv` is one for `x.csv` or `x-edges.csv`. In the layout of the simulated data of Gomes,
#' Rao and Neville, `n_nodes.csv` gives the sizes and `x.memb` the vertex attribute `block` for
#' `x.edge`.
#'
#' @param path A character vector of files or folders. Its names, if any, name the files' graphs,
#'   which otherwise go by the files' names. Folders within a folder are not read.
#' @param ... Must be empty: name the options that follow.
#' @param nodes `NULL`, or a node table: a data frame or the path of a file.
#' @param layout `"edges"` or `"matrix"`, to say what the tables are.
#' @param header `TRUE` if a table's first row holds names, `FALSE` if it holds data, or `NULL`.
#' @param columns A named vector of the names or numbers of an edge list's columns, for any of
#'   `from`, `to`, `weight` and `graph`: for example `c(graph = "village")`.
#' @param directed `TRUE`, `FALSE`, or `NULL` for the rule below.
#' @param separator One character, or `NULL` to choose among tab, `";"`, `"|"`, `","` and `" "`,
#'   which stands for any run of blanks.
#' @param decimal `"."` or `","`, or `NULL` to take either.
#' @param encoding The name of an encoding, as in [iconvlist()]. `NULL` recognises UTF-8 and UTF-16,
#'   and takes other text as Windows-1252, with a message.
#' @return A named list of igraph objects.
#' @examples
#' folder <- tempfile()
#' dir.create(folder)
#' writeLines(c("Source;Target;Weight", "Ann;Bo;1,5", "Bo;Cy;2"), file.path(folder, "north.csv"))
#' writeLines(c(",007,7", "007,0,1", "7,1,0"), file.path(folder, "south.csv"))
#' read_graphs(folder)
#' unlink(folder, recursive = TRUE)
#' @export
read_graphs <- function(path, ..., nodes = NULL, graphs = NULL,
                        layout = c("auto", "edges", "matrix", "nominations"), header = NULL,
                        columns = NULL, directed = NULL, bipartite = NULL, separator = NULL,
                        decimal = NULL, encoding = NULL) {
  rlang::check_dots_empty()
  rlang::check_required(path)
  call <- rlang::current_env()
  if (!is.null(header)) check_flag(header)
  if (!is.null(directed)) check_flag(directed)
  if (!is.null(bipartite)) check_flag(bipartite)
  if (!is.null(decimal)) rlang::arg_match0(decimal, c(".", ","))
  if (!is.null(encoding)) check_string(encoding)
  if (!is.null(separator) && !(rlang::is_string(separator) && nchar(separator, "bytes") == 1L)) {
    abort_argument("separator", "one plain character, or NULL", separator, call)
  }
  check_columns(columns, call)
  reader <- new_reader(call,
    layout = rlang::arg_match(layout), header = header, columns = columns, separator = separator,
    decimal = decimal, encoding = encoding, directed = directed, bipartite = bipartite
  )
  sources <- if (is.list(path) || is.array(path)) {
    tables <- list(nodes = check_table(nodes, "nodes", call), graphs = check_table(graphs, "graphs", call))
    add_tables(checked(read_objects(path, reader), call), c(tables, whole = TRUE), reader)
  } else {
    read_files(plan_files(path, nodes, call, graphs), reader)
  }
  settled <- settle_direction(checked(sources, call), directed, call)
  report_graphs(sources, settled, reader)
  doubt_complete(settled, reader)
  report_reading(reader)
  lapply(settled, igraph_of_source)
}

check_columns <- function(columns, call) {
  roles <- rlang::names2(columns)
  valid <- is.vector(columns) && all(lengths(columns) == 1L) && !anyDuplicated(roles) &&
    all(roles %in% c("from", "to", "weight", "graph"))
  if (!is.null(columns) && !valid) {
    abort_argument("columns", "a vector with names among from, to, weight and graph", columns, call)
  }
}
