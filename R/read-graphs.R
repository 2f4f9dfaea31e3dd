#' Read graphs from files
#'
#' Reads a folder, several files, or one long table with a column for the graph. Any file may be
#' compressed with gzip, bzip2 or xz, and a zip archive is read as a folder. Each table's layout is
#' decided from its cells as well as its header. One message says what was read, and names whatever
#' was skipped. Where another reading is about as likely, a warning names the argument that settles
#' it. A warning also tells of results that are hardly ever meant, such as a hub called `NA`, and of
#' any argument that had no effect. For edges with times, see [slice_graphs()].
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
#' | **Row for each graph** | `subject,age,a_b,a_c,b_c` | Other columns become |
#' | | `s1,31,0.2,0.5,0.1` | graph attributes. |
#' | | `s2,28,0.3,0.4,0` | |
#' | **Layers** | `layer,from,to` | See the section |
#' | | `road,ann,bo` | on layers. |
#' | | `rail,ann,cy` | |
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
#' | **Infomap** | `*Intra` | Also `*Multilayer`, |
#' | | `1 1 2 0.5` | `*Links`, `*Bipartite` |
#' | | `2 1 3 1` | and `*States`. |
#' | **multinet** | `#EDGES` | In a `.mpx` file, with |
#' | | `ann,bo,road` | its attributes. |
#' | | `ann,cy,rail` | |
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
#' | **NumPy, MATLAB** | `x.npy`, `x.npz` | Arrays of 2 to 4 dimensions. |
#' | | `x.mat` | To version 7, with R.matlab. |
#'
#' A matrix may have names on its rows, its columns, both or neither, and its columns may be in
#' another order. It has two modes if no row's name is a column's. Totals at its edge are skipped,
#' and so is a diagonal of `NA`, `NaN`, `Inf` or blanks. If the matrices in the files hold only 0, 1
#' and RSiena's codes, then 9 and 10 are unobserved pairs and 11 is an edge, with a warning.
#'
#' R's files may hold any of the forms in [jointsbm-input]; as with [readRDS()], open only those
#' that you trust. Beside a saved array, a vector or table with a row for each node is a node table.
#' An affine transform among larger matrices is skipped. XML that declares entities is refused, so
#' nothing is fetched. So are JSON, SIF, GDF, TGF, LGL and DOT, each with a way to convert it.
#'
#' Node ids are text: `007` is not `7`, and `NA` is a name. The text of tables and ids is put in
#' Unicode's composed form, so that an accent matches however it was stored. Self-loops, repeated
#' edges and weights, negative ones too, are all kept; [jointsbm-input] says what a fit does with
#' them, and with unobserved pairs. Comments start with `%`, or with `#` and a space. The space may
#' be missing where the line could not be a row.
#'
#' @section Cells:
#' A column of edges, nodes or graphs is numbers, unless that would lose a leading zero or a digit;
#' or else dates, as in [slice_graphs()]; or else text. Thousands may be marked, as in `1,250.5` or
#' `1.250,5`, and where `1,250` could be either a warning asks for `decimal`. An empty cell, `NA`,
#' `n/a` and a spreadsheet's error are missing attributes. Labelled numbers become their labels.
#'
#' @section Columns:
#' The ends may be headed `from` and `to`, `source` and `target`, `sender` and `receiver`, `ego` and
#' `alter`, `tail` and `head`, `node1` and `node2`, or the like, in any case. `weight`, `count`,
#' `value`, `Freq` or `n` heads the weights, and `graph`, `network` or `layer` the graphs. Otherwise
#' the ends are the two columns that draw on one set of ids, or else the first two; a constant, a
#' date or a running number is seldom one. Numbers that follow such ends are the weight, unless they
#' are years or times. Other columns become edge attributes.
#'
#' @section Layers:
#' Each layer is a graph. Links between layers are skipped, and the message counts them.
#'
#' | The layers are | Read them with |
#' |---|---|
#' | a column `layer`, or two such as `layer_from` and `layer_to` | no argument |
#' | muxViz's `node layer node layer weight` | no argument, or `layout = "layers"` |
#' | `layer node node weight` | `x_layers.txt` beside it, or `layout = "layers"` |
#' | any column or edge attribute | `columns = c(graph = "relation")` |
#' | several of those together | `columns = c(graph = "site", graph = "round")` |
#' | a column or edge attribute each | `columns = c(weight = "advice", weight = "loans")` |
#'
#' In a muxViz folder, `x_layers.txt` names the layers, the layout file is a node table, and the
#' configuration is skipped. If several files have layers of one name, each goes by its file too.
#'
#' @section BIDS folders:
#' Files are also found in the folders `sub-*`, at any depth. Each part of a name such as
#' `sub-01_ses-2_relmat.tsv` is a graph attribute, here `sub` and `ses`. `participants.tsv` is the
#' graph table. BIDS's other tables are skipped; beside `relmat` or `conmat` files, all others are.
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
#' should have a column `graph`, or those that named the graphs. The nodes of matrices without names
#' are its rows, in order.
#'
#' A graph table has a column `graph` with the graphs' names, or those that named the graphs. For an
#' array without names, its rows are the graphs in order. Its other columns become graph attributes,
#' which a fit keeps. So does a column of an edge list that names the graphs, such as `year`.
#'
#' Among the files or sheets read, `nodes` and `graphs` are such tables for all graphs, and
#' `x-nodes.csv` or `x-attributes.csv` is one for `x.csv` or `x-edges.csv`. Any other table with one
#' row for each node or graph of the rest is joined to them too. In the layout of the simulated data
#' of Gomes, Rao and Neville, `n_nodes.csv` gives the sizes and `x.memb` the vertex attribute
#' `block` for `x.edge`.
#'
#' @section Limits:
#' A file past a limit is refused by name. `options(jointsbm.limits = 2)` doubles them all, up to
#' two billion.
#'
#' | What | At most |
#' |---|---|
#' | a file or an archive, once unpacked | 1 GB, or 100 MB of GML, DL, GraphML or GEXF |
#' | a table | 20 million lines and 100 million cells |
#' | a sheet, up to its last row and column | 20 million cells |
#' | nodes without edges, in all the files of one call | 10 million |
#' | levels of XML (not changed by the option) | 256 |
#'
#' @param path A character vector of files or folders. Its names, if any, name the files' graphs,
#'   which otherwise go by the files' names. Folders within a folder are read only in BIDS. It may
#'   also be any of the forms in [jointsbm-input], to be read with the options below.
#' @param ... Must be empty: name the options that follow.
#' @param nodes,graphs `NULL`, or a table of the nodes or of the graphs: a data frame, a matrix or
#'   the path of a file.
#' @param layout What the tables are: `"edges"`, `"matrix"`, `"nominations"` (which covers adjacency
#'   lists), `"layers"`, `"pairs"` (a row for each graph) or `"siena"` (a matrix with its codes).
#'   `"upper"` and `"lower"` are a row for each graph, which holds that triangle row by row, without
#'   the diagonal. R's `x[upper.tri(x)]` goes by columns, and so is `"lower"`.
#' @param header `TRUE` if a table's first row holds names, `FALSE` if it holds data, or `NULL`.
#' @param columns A named vector of the names or numbers of an edge list's columns, for any of
#'   `from`, `to`, `weight` and `graph`: for example `c(graph = "village")`. `NA` says that there is
#'   no weight, or no graph. `graph` and `weight` may recur, as under Layers. For graphs that are
#'   no tables, these two name edge attributes.
#' @param directed `TRUE`, `FALSE`, or `NULL` for the rule below.
#' @param bipartite `TRUE` if a matrix's rows and columns, or an edge list's two ends, are two types
#'   of nodes, `FALSE` if they are one, or `NULL`. Where their ids could clash, those of two types
#'   start with `left` and `right`.
#' @param separator One character, or `NULL` to choose among tab, `";"`, `"|"`, `","` and `" "`,
#'   which stands for any run of blanks.
#' @param decimal The decimal mark: `"."`, `","`, or `NULL` to judge each column by its cells.
#' @param encoding The name of an encoding, as in [iconvlist()]. `NULL` recognises UTF-8 and UTF-16,
#'   and takes other text as Windows-1252, with a message.
#' @param drop_isolates `TRUE` to leave out the nodes that have no edge, as when an array has a row
#'   for every species at every site.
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
                        layout = c(
                          "auto", "edges", "matrix", "nominations", "layers", "pairs", "siena",
                          "upper", "lower"
                        ),
                        header = NULL, columns = NULL, directed = NULL, bipartite = NULL,
                        separator = NULL, decimal = NULL, encoding = NULL, drop_isolates = FALSE) {
  rlang::check_dots_empty()
  rlang::check_required(path)
  call <- rlang::current_env()
  reader <- checked_reader(call,
    layout = check_choice(layout, eval(formals()$layout)), header = header, columns = columns,
    directed = directed, bipartite = bipartite, separator = separator, decimal = decimal,
    encoding = encoding, drop_isolates = check_flag(drop_isolates)
  )
  if (!is.list(path) && is.null(dim(path))) check_paths(path, call)
  sources <- checked(read_input(path, reader, nodes = nodes, graphs = graphs), call)
  settled <- settle_direction(sources, directed, call)
  doubt_complete(settled, reader)
  doubt_unheeded(sources, reader)
  if (drop_isolates) settled <- without_isolates(settled, reader)
  doubt_ids(sources, reader)
  summarise_graphs(settled, reader)
  report_reading(reader)
  lapply(settled, igraph_of_source)
}

# `settled` is from settle_direction().
without_isolates <- function(settled, reader) {
  linked <- lapply(settled, \(source) sort(unique(c(ends_of(source)[!is_loop(source), ]))))
  kept <- lengths(linked) > 0L
  if (!any(kept)) failure("The input", reader$call)("has no edges", "Leave out `drop_isolates`")
  if (!all(kept)) new_input(reader, names(settled)[!kept])$remark("skipped, as it has no edges")
  found <- attr(settled, "found")[kept, , drop = FALSE]
  structure(Map(select_nodes, settled[kept], linked[kept]), found = found)
}
