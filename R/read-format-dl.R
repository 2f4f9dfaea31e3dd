# UCINET's DL files: a header of keywords, lists of labels, and matrices or lists of ties.

dl_words <- function(text) {
  unquoted(matches_in(text, "\"[^\"]*\"|[^\\s,;]+"))
}

read_dl <- function(bytes, input) {
  dl <- dl_header(utf8_text(bytes), input)
  sources <- if (grepl("list", dl$format, fixed = TRUE)) {
    dl_lists(dl, input)
  } else {
    dl_matrices(dl, input)
  }
  if (length(dl$matrix_labels) == length(sources)) names(sources) <- dl$matrix_labels
  named_after(sources, input)
}

dl_header <- function(text, input) {
  data_at <- regexpr("(?i)\\bdata\\s*:", text, perl = TRUE)
  if (data_at < 0L) input$fail("has no DATA: section, as UCINET's DL files do", "Save it again")
  header <- substr(text, 1L, data_at - 1L)
  embedded <- "(?i)((row|col\\w*)\\s+)?labels\\s*=?\\s*embedded:?|\\bembedded\\b"
  marks <- tolower(matches_in(header, embedded))
  header <- gsub(embedded, " ", header, perl = TRUE)
  starts <- gregexpr("(?i)((row|col\\w*|matrix|level)\\s+)?labels\\s*:", header, perl = TRUE)
  lists <- regmatches(header, starts, invert = TRUE)[[1L]]
  kinds <- substr(tolower(regmatches(header, starts)[[1L]]), 1L, 3L)
  setting <- function(name, absent = NA) {
    tolower(first_match(header, paste0("(?i)\\b", name, "\\s*[=\\s]\\s*\\K\\w+"), absent))
  }
  sizes <- numbers_of(
    c(setting("nr", setting("n")), setting("nc", setting("n")), setting("nm", "1")), "."
  )
  if (!is_whole(sizes) || any(sizes < 1)) {
    input$fail("does not state its size", "Give it N, or NR and NC")
  }
  labels <- function(kind, n) {
    own <- lists[-1L][kinds %in% kind][1L]
    if (is.na(own)) {
      return(NULL)
    }
    words <- dl_words(own)
    # Labels with blanks in them may stand one to a line.
    if (length(words) != n) words <- unquoted(trimws(matches_in(own, "[^\\s,][^\n,]*")))
    check_count(length(words), n, "labels", input, at_end = FALSE)
    words
  }
  dl <- list(
    sizes = sizes[1:2], n_graphs = sizes[[3L]],
    format = dl_format(setting("format", "full"), input),
    rows = labels(c("lab", "row"), sizes[[1L]]),
    matrix_labels = labels(c("mat", "lev"), sizes[[3L]]),
    columns = labels(c("col", if (sizes[[1L]] == sizes[[2L]]) "lab"), sizes[[2L]]),
    embedded = c(any(!startsWith(marks, "col")), any(!startsWith(marks, "row"))),
    has_diagonal = !grepl("(?i)diagonal\\s*=?\\s*absent", header, perl = TRUE),
    data = substring(text, data_at + attr(data_at, "match.length"), nchar(text))
  )
  dl$two_mode <- endsWith(dl$format, "2") || sizes[[1L]] != sizes[[2L]]
  dl$states_sides <- !is.na(setting("nr"))
  check_room(sum(dl$sizes * c(1, dl$two_mode)) * dl$n_graphs, nchar(text, "bytes"), input)
  dl
}

dl_format <- function(given, input) {
  formats <- c(
    fullmatrix = "full|fm", upperhalf = "upper|uh", lowerhalf = "lower|lh",
    edgelist1 = "edgelist1?$|el1", edgelist2 = "edgelist2|el2", nodelist1 = "nodelist1?$|nl1$",
    nodelist1b = "nodelist1b|nl1b", nodelist2 = "nodelist2|nl2"
  )
  at <- Position(\(pattern) grepl(paste0("^(", pattern, ")"), given), formats)
  if (is.na(at)) {
    input$fail(
      paste("is in the DL format", quoted(given)),
      paste("Export it as one of", enumerate(names(formats), 8L))
    )
  }
  names(formats)[[at]]
}

dl_numbers <- function(words, input) {
  grid <- list(texts = words, numbers = numbers_of(words, "."))
  bad <- words[!is_value(grid) & words != "."]
  if (length(bad) > 0L) {
    input$fail(
      paste("has", quoted(bad[[1L]]), "where a number should be"), "Mend it, or the header"
    )
  }
  # UCINET writes a missing value as a huge one.
  replace(grid$numbers, which(grid$numbers >= 1e37), NA)
}

dl_matrices <- function(dl, input) {
  words <- dl_words(dl$data)
  words <- words[words != "!"]
  n <- dl$sizes
  half <- dl$format != "fullmatrix"
  n_cells <- (if (half) choose(n[[1L]] + 1, 2) else prod(n)) - (!dl$has_diagonal) * min(n)
  each <- n_cells + sum(n * dl$embedded)
  check_count(length(words), each * dl$n_graphs, "entries", input)
  # Transposed, so that R's order of cells is the file's.
  given <- matrix(TRUE, n[[2L]], n[[1L]])
  if (half) given <- (if (dl$format == "lowerhalf") upper.tri else lower.tri)(given, diag = TRUE)
  if (!dl$has_diagonal) diag(given) <- FALSE
  lapply(unname(split(words, rep(seq_len(dl$n_graphs), each = each))), function(words) {
    column_at <- seq_len(n[[2L]] * dl$embedded[[2L]])
    row_at <- if (dl$embedded[[1L]]) length(column_at) + cumsum(colSums(given) + 1) - colSums(given)
    values <- array(0, dim(given), list(
      if (dl$embedded[[2L]]) words[column_at] else dl$columns,
      if (dl$embedded[[1L]]) words[row_at] else dl$rows
    ))
    values[given] <- dl_numbers(words[!seq_along(words) %in% c(column_at, row_at)], input)
    if (any(dl$two_mode, dl$states_sides & !any(rownames(values) %in% colnames(values)))) {
      return(two_mode_source(t(values), input))
    }
    if (!half) {
      return(source_of_labelled(t(values), input))
    }
    nodes <- seq_len(n[[1L]])
    placed_source(t(values), nodes, nodes, matrix_names(rev(dimnames(values))), input, "undirected")
  })
}

dl_lists <- function(dl, input) {
  lines <- lapply(matches_in(dl$data, "[^\n]*\\S[^\n]*"), dl_words)
  lines <- lines[lengths(lines) > 0L]
  is_mark <- vapply(lines, \(words) words[[1L]] %in% c("!", "|"), NA)
  graph <- cumsum(is_mark)[!is_mark] + 1L
  lines <- lines[!is_mark]
  check_count(max(graph, sum(is_mark), 1L), dl$n_graphs, "matrices", input)
  if (dl$format == "nodelist1b") lines <- dl_counted_lines(lines, graph, input)
  by_node <- startsWith(dl$format, "node")
  counts <- if (by_node) lengths(lines) - 1L else as.integer(lengths(lines) > 1L)
  own <- rep(seq_along(lines), counts)
  word_at <- function(rows, at) {
    as.character(unlist(lines))[(cumsum(lengths(lines)) - lengths(lines))[rows] + at]
  }
  firsts <- word_at(seq_along(lines), 1L)
  seconds <- word_at(own, 1L + sequence(counts))
  rows <- dl_nodes(if (dl$two_mode) firsts else c(firsts, seconds), 1L, dl, input)
  columns <- if (dl$two_mode) dl_nodes(seconds, 2L, dl, input)
  to <- if (dl$two_mode) dl$sizes[[1L]] + columns$at else rows$at[-seq_along(firsts)]
  weighted <- !by_node & lengths(lines)[own] > 2L
  weights <- if (any(weighted)) dl_numbers(ifelse(weighted, word_at(own, 3L), "1"), input)
  node_names <- if (dl$two_mode) two_mode_names(rows$names, columns$names, input) else rows$names
  lapply(seq_len(dl$n_graphs), function(g) {
    kept <- graph[own] == g
    source_of_edges(
      c(rows$at[own][kept], to[kept]), node_names %||% dl$sizes[[1L]],
      if (dl$two_mode) "pairs" else "arcs", input, weights[kept],
      n_rows = if (dl$two_mode) dl$sizes[[1L]]
    )
  })
}

# Each node has a line in turn, which starts with the number of those that it names.
dl_counted_lines <- function(lines, graph, input) {
  Map(function(words, node) {
    stated <- dl_numbers(words[[1L]], input)
    check_count(length(words) - 1L, stated, paste("edges from node", node), input, at_end = FALSE)
    c(node, words[-1L])
  }, lines, sequence(tabulate(graph)))
}

# The names of one `side`'s nodes, and the position of each of `words` among them.
dl_nodes <- function(words, side, dl, input) {
  n <- dl$sizes[[side]]
  names <- list(dl$rows, dl$columns)[[side]]
  at <- numbers_of(words, ".")
  if (dl$embedded[[side]] || anyNA(at)) {
    # UCINET ignores case, but a file that lists both "a" and "A" means two nodes.
    names <- c(names, words[!duplicated(tolower(words)) & !tolower(words) %in% tolower(names)])
    at <- ifelse(words %in% names, match(words, names), match(tolower(words), tolower(names)))
  }
  bad <- which(at < 1 | at > n | at %% 1 != 0)
  if (length(bad) > 0L) {
    input$fail(
      paste("has", quoted(words[[bad[[1L]]]]), "which is not among its", count_of(n, "node")),
      "Mend the size in its header"
    )
  }
  if (length(names) > 0L || dl$two_mode) {
    names <- make.unique(c(names, as.character(length(names) + seq_len(n - length(names)))))
  }
  list(at = at, names = names)
}
