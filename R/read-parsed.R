# What the readers of graph formats share: text as lines and words, and their result as a source.

utf8_text <- function(bytes) {
  text <- gsub("\r\n?", "\n", rawToChar(bytes), perl = TRUE, useBytes = TRUE)
  Encoding(text) <- "UTF-8"
  text
}

# Those that are not empty, named by their numbers.
lines_of <- function(bytes) {
  lines <- trimws(strsplit(utf8_text(bytes), "\n", fixed = TRUE)[[1L]])
  stats::setNames(lines, seq_along(lines))[nzchar(lines)]
}

# By bytes, since positions in a long text are slow to count by characters.
matches_in <- function(text, pattern) {
  Encoding(text) <- "bytes"
  found <- regmatches(text, gregexpr(pattern, text, perl = TRUE, useBytes = TRUE))[[1L]]
  Encoding(found) <- "UTF-8"
  found
}

unquoted <- function(words) {
  sub("(?s)^\"(.*)\"$", "\\1", words, perl = TRUE)
}

# HTML's names for the characters 160 to 255, which GML uses.
latin1_entities <- strsplit(paste(
  "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn",
  "sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave",
  "Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml",
  "ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN",
  "szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute",
  "icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml",
  "yacute thorn yuml"
), " ")[[1L]]
entity_codes <- c(
  quot = 34L, amp = 38L, apos = 39L, lt = 60L, gt = 62L, stats::setNames(160:255, latin1_entities)
)

decode_entities <- function(texts) {
  coded <- grep("&#?\\w+;", texts, perl = TRUE)
  found <- gregexpr("&#?\\w+;", texts[coded], perl = TRUE)
  regmatches(texts[coded], found) <- lapply(regmatches(texts[coded], found), function(entities) {
    name <- gsub("[&;]", "", entities)
    hex <- strtoi(sub("^#[xX]", "0x", name), 16L)
    codes <- ifelse(grepl("^#[xX]", name), hex, strtoi(sub("^#", "", name), 10L))
    codes <- ifelse(startsWith(name, "#"), codes, entity_codes[name])
    characters <- intToUtf8(replace(codes, !codes %in% seq_len(0x10ffff), NA), multiple = TRUE)
    ifelse(is.na(characters), entities, characters)
  })
  texts
}

# One vector for each key, with a value or NA for each of `n` owners. `type(values, at)` converts.
spread_values <- function(owners, keys, values, n, type = \(values, at) values) {
  lapply(split(seq_along(keys), in_order_of_appearance(keys)), function(at) {
    type(values[at], at)[match(seq_len(n), owners[at])]
  })
}

numbers_if_all <- function(texts) {
  numbers <- suppressWarnings(as.numeric(texts))
  if (all(!is.na(numbers) | is.na(texts) | texts %in% c("", "NAN", missing_texts))) {
    numbers
  } else {
    texts
  }
}

# `parsed` has `n_nodes`, the positions `from` and `to`, `is_arc` for each edge, `directed` for a
# graph without edges, and the attributes `vertex`, `edge` and `graph`. The nodes are named by the
# first attribute in `naming` that tells them all apart.
source_of_parsed <- function(parsed, naming, input) {
  check_size(parsed$n_nodes, input$fail)
  tidy <- \(values) replace(values, values %in% c("", NaN), NA)
  vertex <- lapply(parsed$vertex, tidy)
  edge <- lapply(parsed$edge, tidy)
  naming <- intersect(naming, names(vertex))
  ids <- Find(\(name) !anyNA(vertex[[name]]) && !anyDuplicated(vertex[[name]]), naming)
  if (!identical(ids, naming[1L]) && !all(is.na(vertex[naming[1L]][[1L]]))) {
    input$remark(paste(
      "did not name the nodes by", quoted(naming[[1L]]), "as some lack it or share one"
    ))
  }
  weight_at <- find_column(weight_names, names(edge))
  weights <- if (!is.na(weight_at)) parsed_weights(edge[weight_at], input)
  directed <- if (length(parsed$from) > 0L) any(parsed$is_arc) else parsed$directed
  source <- new_source(
    "edges", if (directed) "directed" else "undirected", parsed$n_nodes, c(parsed$from, parsed$to),
    values = weights, node_names = if (!is.null(ids)) as_ids(vertex[[ids]], input$fail)
  )
  vertex <- vertex[setdiff(names(vertex), ids)]
  source$node_attributes <- stats::setNames(vertex, make.unique(c("name", names(vertex)))[-1L])
  source$edge_attributes <- if (is.null(weights)) edge else edge[-weight_at]
  source$graph_attributes <- parsed$graph
  if (directed && !all(parsed$is_arc)) {
    input$remark("has both arcs and edges, so each edge became two arcs")
    source <- mirror_edges(source, !parsed$is_arc)
  }
  source
}

# NULL if the one attribute in `named` is not numeric.
parsed_weights <- function(named, input) {
  weights <- if (is.character(named[[1L]])) numbers_if_all(named[[1L]]) else named[[1L]]
  if (!is.numeric(weights)) {
    return(NULL)
  }
  if (!all(is.na(weights))) {
    input$took(paste("weight in", quoted(names(named))))
    if (anyNA(weights)) input$remark("took the weight of edges that have none as 1")
  }
  replace(weights, is.na(weights), 1)
}
