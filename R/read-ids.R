# From the cells of two end columns to nodes.

ends_of_table <- function(table, roles, two_mode, input) {
  from <- table$cells[, roles[["from"]]]
  to <- table$cells[, roles[["to"]]]
  if (two_mode) {
    rows <- coded_ends(table$texts, from, integer())
    columns <- coded_ends(table$texts, to, integer())
    ids <- two_mode_names(rows$ids, columns$ids, input)
    n_rows <- length(rows$ids)
    return(list(ids = ids, ends = c(rows$ends, columns$ends + n_rows), n_rows = n_rows))
  }
  ends <- in_one_number_format(table, from, to, input)
  levels <- if (!is.null(table$frame)) lapply(table$frame[roles[1:2]], levels)
  shared <- if (length(levels) > 0L && identical(levels[[1L]], levels[[2L]])) levels[[1L]]
  coded_ends(table$texts, ends$from, ends$to, shared)
}

# Gives the ids in the nodes' order, and the two ends of each edge as positions among them. `others`
# are further nodes.
coded_ends <- function(texts, from, to, levels = NULL, others = NULL) {
  used <- used_codes(from, to, texts, others)
  ids <- texts[used]
  used <- used[if (is.null(levels)) natural_order(ids) else order(match(ids, levels))]
  position <- integer(length(texts))
  position[used] <- seq_along(used)
  list(ids = texts[used], ends = positions_of(position, from, to))
}

used_codes <- function(from, to, texts, others = NULL) {
  counts <- tabulate(from, length(texts)) + tabulate(to, length(texts))
  counts[others] <- 1L
  which(counts > 0L)
}

# A column of reals beside one of integers: pandas writes 2.0, and R writes 1e+05.
in_one_number_format <- function(table, from, to, input) {
  numbers <- table$numbers
  ids <- if (!all_digits(table$texts[!is.na(numbers)])) used_codes(from, to, numbers)
  odd <- ids[!is.na(numbers[ids]) & grepl("[.]0+$|e[+]", table$texts[ids], perl = TRUE)]
  plain <- ids[match(sprintf("%.0f", numbers[odd]), table$texts[ids])]
  twins <- !is.na(plain)
  is_apart <- \(end) !anyDuplicated(numbers[unique(end)])
  if (!any(twins) || !is_apart(from) || !is_apart(to) || !is_whole(numbers[ids])) {
    return(list(from = from, to = to))
  }
  spelt <- quoted(table$texts[c(odd[twins][[1L]], plain[twins][[1L]])])
  input$remark(paste("took", spelt[[1L]], "and", spelt[[2L]], "as one node, and so for the like"))
  code <- replace(seq_along(numbers), odd[twins], plain[twins])
  list(from = code[from], to = code[to])
}

two_mode_names <- function(rows, columns, input) {
  if (!any(rows %in% columns) && anyNA(numbers_of(c(rows, columns), "."))) {
    return(c(rows, columns))
  }
  input$remark("bipartite, so its two types of nodes are named left1, right1 and so on")
  c(paste0("left", rows), paste0("right", columns))
}

# Users and items that are each numbered from 1 look like one set of nodes, with loops.
doubt_one_mode <- function(table, pair, input) {
  if (is.null(pair) || any(pair$paired > 0, pair$overlap == 0, !is.null(input$options$columns))) {
    return(invisible())
  }
  ids <- lapply(c(pair$from, pair$to), \(at) table$numbers[unique(table$cells[, at])])
  counted <- all(vapply(ids, \(own) !anyNA(own) && is_running(sort(own)), NA))
  names <- bare_names(table$names[c(pair$from, pair$to)])
  signs <- c(
    named = all(nchar(names) > 1L & !is_made_up(names)),
    loops = pair$loops > 0, counted = counted && pair$overlap < 0.8
  )
  if (!anyNA(unlist(ids)) && sum(signs) > 1L) {
    input$doubt(paste(
      "took", column_labels(table, c(pair$from, pair$to)), "to number the same nodes, but they",
      "may be two types; set `bipartite` to TRUE or FALSE"
    ))
  }
}
