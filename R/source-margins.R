# What the names on a matrix's rows and columns make of it: one mode or two, and totals.

total_pattern <- "^[(]?((grand|row|col|column)? ?(totals?|sums?)|all|margins?)[)]?$"
# Field workers note beside a two-mode table how much they looked.
effort_pattern <- "^(n|no|num|number)[. ]+of\\b|^abundance|\\b(effort|sampled|sample size)\\b"

is_total_name <- function(names) {
  grepl(total_pattern, chartr("._", "  ", names), ignore.case = TRUE, perl = TRUE)
}

# read.csv() rewrites the names of columns and not of rows, and write.csv() puts V before numbers.
as_row_names <- function(columns, rows) {
  if (is.null(columns) || is.null(rows)) {
    return(columns)
  }
  at <- match(columns, rows)
  if (anyNA(at)) {
    at[is.na(at)] <- match(columns[is.na(at)], make.names(rows, unique = TRUE))
    if (!anyDuplicated(tolower(rows)) && setequal(tolower(rows), tolower(columns))) {
      at <- match(tolower(columns), tolower(rows))
    }
    if (all(grepl("^X[0-9]+$", columns), !all(is.na(at)))) columns <- sub("X", "", columns)
    if (identical(columns, paste0("V", rows)) && are_made_up(rows)) at <- seq_along(rows)
  }
  replace(columns, !is.na(at), rows[at[!is.na(at)]])
}

are_made_up <- function(names) {
  is.null(names) || is_running(numbers_of(sub("^[VX]", "", names), "."))
}

# `values` is a base matrix or a dgCMatrix.
source_of_labelled <- function(values, input) {
  for (names in dimnames(values)) check_node_names(names, length(names), input$fail)
  crossed <- is.table(values)
  if (crossed) values <- unclass(values)
  colnames(values) <- as_row_names(colnames(values), rownames(values))
  two_mode <- input$options$bipartite %||% is_two_mode(values, input)
  values <- without_totals(values, two_mode, input)
  if (two_mode) two_mode_source(values, input) else one_mode_source(values, crossed, input)
}

# A `crossed` matrix is a table() of an edge list, which lacks the nodes that only send or receive.
one_mode_source <- function(values, crossed, input) {
  rows <- rownames(values)
  columns <- colnames(values)
  if (!any(rows %in% columns)) {
    check_square(dim(values), input$fail)
    rows <- columns <- if (are_made_up(rows)) columns %||% rows else rows
  }
  input$took(layout_words[["matrix"]], plain = TRUE)
  if (identical(rows, columns)) {
    return(placed_source(values, seq_len(nrow(values)), seq_len(nrow(values)), rows, input))
  }
  node_names <- union(rows, columns)
  if (!crossed && !setequal(rows, columns) && is.null(input$options$bipartite)) {
    input$doubt(paste0(
      "the names of rows and columns disagree, with ", check_lone_names(dimnames(values), input),
      ", and were joined into one set of nodes; set `bipartite` to FALSE, or TRUE for two types"
    ))
  }
  placed_source(
    values, match(rows, node_names), match(columns, node_names), node_names, input,
    if (crossed && !setequal(rows, columns)) "table" else "matrix"
  )
}

is_two_mode <- function(values, input) {
  rows <- rownames(values)
  columns <- colnames(values)
  if (is.null(rows) || is.null(columns)) {
    return(nrow(values) != ncol(values) && input$options$n_files == 0L)
  }
  square <- nrow(values) == ncol(values)
  made_up <- c(are_made_up(rows), are_made_up(columns))
  if (any(rows[!is_total_name(rows)] %in% columns) && (square || !all(made_up))) {
    return(FALSE)
  }
  guess_two_mode(values, made_up, input)
}

# For a matrix whose rows and columns share no name, or only numbers that a program `made_up`.
guess_two_mode <- function(values, made_up, input) {
  square <- nrow(values) == ncol(values)
  if (square) {
    # A sparse matrix has an empty diagonal by chance.
    hollow <- all(Matrix::diag(values) %in% c(0, NA)) &&
      sum(values != 0, na.rm = TRUE) > 3 * nrow(values)
    mirrored <- are_alike(values, Matrix::t(values))
    two_mode <- !any(made_up, hollow && mirrored)
    unsure <- any(hollow, mirrored) != any(made_up)
  } else {
    two_mode <- TRUE
    unsure <- all(made_up) || (any(made_up) && abs(nrow(values) - ncol(values)) == 1L)
  }
  if (unsure) {
    input$doubt(paste(
      "took the rows and columns as", if (two_mode) "two types of nodes;" else "the same nodes;",
      "set `bipartite` to TRUE or FALSE"
    ))
  }
  two_mode
}

without_totals <- function(values, two_mode, input) {
  rows <- margin_of(values, two_mode)
  columns <- margin_of(Matrix::t(values), two_mode)
  found <- rbind(rows, columns)
  # One mode has its totals on both sides, or else on one side under a name that the other lacks.
  one_sided <- all(is_total_name(found$name), !rows$name %in% colnames(values)) &&
    !any(columns$name %in% rownames(values))
  if (is.null(found) || !any(two_mode, identical(rows$name, columns$name), one_sided)) {
    return(values)
  }
  names <- enumerate(quoted(unique(found$name)))
  if (all(found$adds_up & is_total_name(found$name))) {
    input$remark(paste("skipped the totals in", names))
  } else if (any(two_mode, one_sided, all(found$adds_up))) {
    input$doubt(paste("skipped", names, "as a total or a sample size; rename it if it is a node"))
  } else {
    return(values)
  }
  values[!rownames(values) %in% rows$name, !colnames(values) %in% columns$name, drop = FALSE]
}

# The first or last rows that are no nodes, by their names or because they add up the others.
margin_of <- function(values, two_mode) {
  n <- nrow(values)
  if (is.null(rownames(values)) || n < 3L) {
    return(NULL)
  }
  names <- rownames(values)[c(1L, n)]
  sums <- Matrix::colSums(values, na.rm = TRUE)
  adds_up <- vapply(c(1L, n), \(at) isTRUE(all(abs(2 * values[at, ] - sums) <= 1e-9 * sums)), NA)
  is_margin <- is_total_name(names) | (adds_up & n > 4L & all(sums > 0)) |
    (two_mode & grepl(effort_pattern, gsub("[._]+", " ", names), ignore.case = TRUE))
  if (any(is_margin)) data.frame(name = names, adds_up)[is_margin, ]
}

# Rows or columns too many on one side are totals, attributes or what is left of a larger matrix.
# Gives words for those that are.
check_lone_names <- function(dimnames, input) {
  columns <- as_row_names(dimnames[[2L]], dimnames[[1L]])
  lone <- list(setdiff(dimnames[[1L]], columns), setdiff(columns, dimnames[[1L]]))
  listed <- vapply(lone, \(names) enumerate(quoted(names), 3L), "")
  lone <- paste(c("no column for the row", "no row for the column"), listed)[lengths(lone) > 0L]
  made_up <- all(vapply(dimnames, are_made_up, NA))
  if (length(lone) == 1L && is.null(input$options$bipartite) && !made_up) {
    input$fail(paste("is not a square matrix: it has", lone), paste(
      "Delete totals, and move attributes to `nodes`. If the matrix is not square because some",
      "nodes are on one side only, set `bipartite = FALSE`"
    ))
  }
  paste(lone, collapse = " and ")
}

two_mode_source <- function(values, input) {
  sizes <- dim(values)
  node_names <- two_mode_names(
    rownames(values) %||% as.character(seq_len(sizes[[1L]])),
    colnames(values) %||% as.character(seq_len(sizes[[2L]])), input
  )
  input$took("a two-mode matrix")
  rows <- seq_len(sizes[[1L]])
  columns <- sizes[[1L]] + seq_len(sizes[[2L]])
  placed_source(values, rows, columns, node_names, input, "undirected", sizes[[1L]])
}

# `rows` and `columns` are the nodes that the matrix's rows and columns stand for.
placed_source <- function(values, rows, columns, node_names, input, direction = "matrix",
                          n_rows = NULL) {
  entries <- matrix_entries(values, nrow(values))
  entries$ends <- cbind(rows[entries$ends[, 1L]], columns[entries$ends[, 2L]])
  nodes <- node_names %||% max(rows, columns)
  source <- with_entries(source_of_edges(NULL, nodes, direction, input, n_rows = n_rows), entries)
  source$matrix_modes <- 1L + !is.null(n_rows)
  source
}
