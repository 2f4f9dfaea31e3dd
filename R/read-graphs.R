#' Read graphs from files
#'
#' Reads a folder, several files, or one long table with a column for the graph. Any file may be
#' compressed with gzip, bzip2 or xz, and a zip archive is read as a folder. Each table's layout is
#' decided from its cells as well as its header. One message says what was read, and names whatever
#' was skipped. Where another reading is about as likely, a warning names the argument that settles
#' it. A warning also tells of results that are hardly ever meant, such as a hub called `NA`.
#'
#' @section Layouts:
#' A table may be delimited text, a sheet of an Excel workbook (with readxl), a Stata or SPSS file
#' (with haven) or a data frame.
#'
#' | Layout | Example | Notes |
#' |---|---|---|
#' | **Edge list** | `from,to,weight` | See the section |
#' | | `ann,bo,2` | on columns. |
#' | | `bo,cy,1` | |
#' | **Long edge list** | `graph,from,to` | Several graphs. |
#' | | `north,ann,bo` | |
#' | | `south,di,ed` | |
#' | **All pairs** | `ego,alter,tie` | A 0 is no edge. |
#' | | `ann,bo,1` | |
#' | | `bo,ann,0` | |
#' | **Matrix** | `,ann,bo` | An empty cell is 0, and |
#' | | `ann,0,1` | `NA` is unobserved. |
#' | | `bo,NA,0` | |
#' | **Triangle** | `ann,0` | Undirected. |
#' | | `bo,1,0` | |
#' | | `cy,0,1,0` | |
#' | **Two-mode matrix** | `,bee,fly` | The rows come first, |
#' | | `rose,3,0` | with `type` `FALSE`. |
#' | | `iris,1,4` | |
#' | **Nominations** | `id,friend1,friend2` | Other columns become |
#' | | `1,2,3` | vertex attributes. |
#' | | `2,1,` | |
#' | **Adjacency list** | `ann bo cy di` | A node, and then |
#' | | `bo cy` | its neighbours. |
#' | | `di bo cy` | |
#' | **Node table** | `node,age` | Vertex attributes. |
#' | | `ann,31` | |
#' | | `bo,28` | |
#' | **Graph table** | `graph,region` | Graph attributes. |
#' | | `north,hills` | |
#' | | `south,coast` | |
#' | **networkx** | `0 1 {'weight': 4}` | Other keys become |
#' | | `1 2 {'weight': 2}` | edge attributes. |
#' | | `2 0 {'weight': 1}` | |
#' | **Matrix Market** | `%%MatrixMarket matrix ...` | In coordinate form. |
#' | | `3 3 1` | |
#' | | `2 1` | |
#' | **Pajek** | `*Vertices 2` | Also projects. Each |
#' | | `*Arcs :1 "likes"` | relation is a graph. |
#' | | `1 2` | |
#' | **UCINET DL** | `dl n=2 format=edgelist1` | Also full and half |
#' | | `data:` | matrices, and node lists. |
#' | | `1 2` | |
#' | **GML** | `graph [ node [ id 1 ]` | Perhaps several graphs. |
#' | | `node [ id 2 ]` | |
#' | | `edge [ source 1 target 2 ] ]` | |
#' | **GraphML, GEXF** | `<node id="a"/>` | Perhaps several graphs. |
#' | | `<node id="b"/>` | |
#' | | `<edge source="a" target="b"/>` | |
#' | **TU** | `X_A.txt` | Files in one folder. |
#' | | `X_graph_indicator.txt` | Labels become the |
#' | | `X_graph_labels.txt` | attribute `label`. |
#' | **R data** | `g <- igraph::make_ring(5)` | One graph or several. |
#' | | `saveRDS(g, "x.rds")` | |
#' | | `save(g, file = "x.RData")` | |
#'
#' A matrix may have names on its rows, its columns, both or neither, and its columns may be in
#' another order. It has two modes if no row's name is a column's. Totals at its edge are skipped.
#' R's files may hold any of the forms in [jointsbm-input]; as with [readRDS()], open only those
#' that you trust. XML that declares entities is refused, so nothing is fetched. So are JSON, SIF,
#' GDF, TGF, LGL and DOT, each with a way to convert it. A file may hold up to 2 GB once unpacked.
#'
#' Node ids are text: `007` is not `7`, and `NA` is a name. The text of tables is put in
#' Unicode's composed form, so that an accent matches however it was stored. Self-loops, repeated
#' edges and weights, negative ones too, are all kept; [jointsbm-input] says what a fit does with
#' them, and with unobserved pairs. Comments start with `%`, or with `#` and a space.
#'
#' @section Columns:
#' The ends may be headed `from` and `to`, `source` and `target`, `sender` and `receiver`, `ego` and
#' `alter`, `node1` and `node2`, or the like, in any case. `weight`, `count`, `value`, `Freq` or `n`
#' heads the weights, and `graph` or `network` the graphs. Otherwise the ends are the two columns
#' that draw on one set of ids, or else the first two; a constant, a date or a running number is
#' seldom one. Numbers that follow such ends are the weight, unless they are years or times. Other
#' columns become edge attributes.
#'
#' @section Direction:
#' A file that states its direction keeps it, and an edge among arcs becomes two arcs. The other
#' files of a call are all directed if any is a matrix that is neither symmetric nor triangular, or
#' a list in which some pairs appear both ways and others don't. Otherwise they are undirected, and
#' an edge listed both ways is read once.
#'
#' @section Tables of nodes and of graphs:
#' A node table brings isolated nodes, vertex attributes and the nodes' order. Its ids are in the
#' column that matches the graphs' ids, such as `node`, `id` or `name`; with several graphs it
#' should have a column `graph`. The nodes of a matrix without names are its rows, in order. An
#' attribute of plain numbers is numeric, labelled numbers become their labels, and an empty cell or
#' `NA` is missing. A graph table has a column `graph` with the graphs' names. Its other columns
#' become graph attributes, which a fit keeps.
#'
#' Among the files or sheets read, `nodes` and `graphs` are such tables for all graphs, and
#' `x-nodes.csv` or `x-attributes.csv` is one for `x.csv` or `x-edges.csv`. Any other table with one
#' row for each node or graph of the rest is joined to them too. In the layout of the simulated data
#' of Gomes, Rao and Neville, `n_nodes.csv` gives the sizes and `x.memb` the vertex attribute
#' `block` for `x.edge`.
#'
#' @param path A character vector of files or folders. Its names, if any, name the files' graphs,
#'   which otherwise go by the files' names. Folders within a folder are not read. It may also be a
#'   data frame, a matrix or a list of them, to be read with the options below.
#' @param ... Must be empty: name the options that follow.
#' @param nodes,graphs `NULL`, or a table of the nodes or of the graphs: a data frame or the path of
#'   a file.
#' @param layout `"edges"`, `"matrix"` or `"nominations"` (which covers adjacency lists), to say
#'   what the tables are.
#' @param header `TRUE` if a table's first row holds names, `FALSE` if it holds data, or `NULL`.
#' @param columns A named vector of the names or numbers of an edge list's columns, for any of
#'   `from`, `to`, `weight` and `graph`: for example `c(graph = "village")`. `NA` says that there is
#'   no weight, or no graph.
#' @param directed `TRUE`, `FALSE`, or `NULL` for the rule below.
#' @param bipartite `TRUE` if a matrix's rows and columns, or an edge list's two ends, are two kinds
#'   of nodes, `FALSE` if they are one, or `NULL`. Where their ids could clash, those of two kinds
#'   start with `left` and `right`.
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
    tables <- c(given_tables(nodes, graphs, call), whole = TRUE)
    add_tables(checked(read_objects(path, reader), call), tables, reader)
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
