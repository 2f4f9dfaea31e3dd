# Sorts paths into graphs' files, their node tables, and what to skip, without opening any.

graph_extensions <- c(
  "csv", "tsv", "txt", "tab", "dat", "edge", "edges", "edgelist", "el", "adj", "xlsx", "xlsm",
  "xls",
  "mtx", "graphml", "gml", "net"
)

describe_files <- function(paths) {
  labels <- basename(paths)
  plain <- sub("\\.(gz|bz2|xz|zip)$", "", labels, ignore.case = TRUE, useBytes = TRUE)
  konect <- grepl("^out\\.", plain, useBytes = TRUE) &
    !tolower(tools::file_ext(plain)) %in% graph_extensions
  stems <- ifelse(konect, substring(plain, 5L), tools::file_path_sans_ext(plain))
  data.frame(
    path = paths, label = labels, stem = stems, key = tolower(stems),
    extension = ifelse(
      konect | (plain != labels & stems == plain), "txt", tolower(tools::file_ext(plain))
    )
  )
}

list_files <- function(path, call) {
  if (!is_paths(path) || length(path) == 0L || anyNA(path)) {
    abort_argument("path", "the paths of one or more files or folders", path, call)
  }
  if (!all(file.exists(path))) {
    failure(paste("The path", quoted(path[!file.exists(path)][[1L]])), call)(
      "does not exist", paste("Check its spelling; the working directory is", quoted(getwd()))
    )
  }
  is_folder <- dir.exists(path)
  paths <- as.list(unname(path))
  paths[is_folder] <- lapply(path[is_folder], function(folder) {
    inside <- list.files(folder, full.names = TRUE)
    inside[natural_order(basename(inside))]
  })
  files <- describe_files(as.character(unlist(paths)))
  if (!all(validUTF8(enc2utf8(files$label)))) {
    failure("A file's name", call)("is not valid text", "Rename the file")
  }
  files$listed <- rep(is_folder, lengths(paths))
  given <- rep(ifelse(is_folder, "", rlang::names2(path)), lengths(paths))
  files$name <- ifelse(given == "", files$stem, given)
  # A cluster's workers may have another working directory.
  files$path <- normalizePath(files$path, mustWork = FALSE)
  files
}

plan_files <- function(path, nodes, call) {
  if (!is.null(nodes) && !is.data.frame(nodes) &&
    !(rlang::is_string(nodes) && utils::file_test("-f", nodes))) {
    abort_argument("nodes", "a data frame, or the path of a file that exists", nodes, call)
  }
  files <- list_files(path, call)
  if (is.character(nodes)) {
    nodes <- normalizePath(nodes)
    files <- files[files$path != nodes, ]
  }
  files$role <- file_roles(files)
  first <- \(role) if (any(files$role == role)) files$path[files$role == role][[1L]]
  graphs <- files[files$role == "graph", ]
  if (nrow(graphs) == 0L) {
    cli::cli_abort(c(
      "There is no graph's file in {.file {path}}.",
      i = "A folder's files must end in one of {.val {graph_extensions}}.",
      i = "To read others, give their own paths."
    ), call = call)
  }
  companion <- function(role, suffix) {
    own <- files[files$role == role, ]
    own$path[match(
      graph_key(graphs$path, graphs$key), graph_key(own$path, sub(suffix, "", own$key))
    )]
  }
  tables <- companion("own_nodes", node_suffix)
  blocks <- companion("blocks", "$")
  if (is.null(nodes)) nodes <- first("nodes")
  used <- c(graphs$path, tables, blocks, first("sizes"), if (is.character(nodes)) nodes)
  given <- \(value) if (!is.na(value)) value
  jobs <- lapply(seq_len(nrow(graphs)), function(row) {
    own <- lapply(graphs[c("path", "label", "stem", "name", "extension")], `[[`, row)
    c(own, list(nodes = given(tables[[row]]), blocks = given(blocks[[row]])))
  })
  structure(
    list(
      jobs = jobs, nodes = nodes, sizes = first("sizes"), whole = TRUE,
      skipped = files$label[!files$path %in% used]
    ),
    class = "jointsbm_files"
  )
}

node_suffix <- "[-_. ](nodes|nodelist|vertices)$"

graph_key <- function(path, key) {
  file.path(dirname(path), sub("[-_. ](edges|edgelist|links)$", "", key))
}

file_roles <- function(files) {
  role <- rep("graph", nrow(files))
  if (nrow(files) > 1L) {
    role[grepl(node_suffix, files$key)] <- "own_nodes"
    role[files$key %in% c("nodes", "nodelist", "vertices")] <- "nodes"
    role[files$key == "n_nodes"] <- "sizes"
  }
  foreign <- !files$extension %in% graph_extensions | dir.exists(files$path) |
    grepl("^(readme|licen[sc]e|~\\$)", files$key)
  role[files$listed & foreign] <- "skipped"
  replace(role, files$extension == "memb", "blocks")
}

# The part of a plan that one worker reads.
share_of_files <- function(files, share) {
  files$whole <- length(share) == length(files$jobs)
  files$jobs <- files$jobs[share]
  files
}
