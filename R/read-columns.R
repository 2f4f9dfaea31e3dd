# Which columns of an edge list are its ends, its weight and its graph.

end_names <- rbind(
  c("from", "to"), c("source", "target"), c("sender", "receiver"), c("ego", "alter"),
  c("src", "dst"), c("origin", "destination"), c("node1", "node2"), c("vertex1", "vertex2"),
  c("id1", "id2"), c("fromid", "toid"), c("sourceid", "targetid"), c("fromnode", "tonode"),
  c("fromnodeid", "tonodeid")
)
weight_names <- c("weight", "weights", "count", "counts", "value", "strength", "frequency")
# As table() and dplyr::count() write them. They could also be something else.
short_weight_names <- c("freq", "n", "w", "wt")
amount_words <- paste0(
  "weight|count(?!r|y)|^num|freq|total|^sum|amount|strength|score|value|rating|times|hours|minutes",
  "|duration|interaction|visits|contacts|calls|messages|flow|volume|capacity|dist(ance|$)|length",
  "|similar|^cor|^prob|synap"
)
graph_column_names <- c("graph", "graphid", "graphname", "network", "networkid", "networkname")
sending_words <- "from|source|src|sender|send|ego|origin"
receiving_words <- "target|dst|receiver|receive|recipient|alter|destination|dest|to"

bare_names <- function(header) {
  chartr(
    "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "abcdefghijklmnopqrstuvwxyz",
    gsub("[\\s_.#-]", "", header, perl = TRUE)
  )
}

find_column <- function(wanted, header) {
  found <- match(wanted, bare_names(header))
  found[!is.na(found)][1L]
}

find_ends <- function(header) {
  bare <- bare_names(header)
  at <- match(end_names, bare)
  dim(at) <- dim(end_names)
  for (pair in which(!is.na(at[, 1L] + at[, 2L]))) {
    # With id3 beside them, id1 and id2 are nodes.
    third <- chartr("2", "3", end_names[[pair, 2L]])
    if (third == end_names[[pair, 2L]] || !third %in% bare) {
      return(at[pair, ])
    }
  }
  NULL
}

# What is left of a name without the mark of its end: author1 and author2 have one stem, and so have
# send_id and receive_id. Names that a program made up (V1, V2) say nothing, and stay apart.
name_stems <- function(header) {
  bare <- bare_names(header)
  words <- paste(sending_words, receiving_words, sep = "|")
  stems <- sub(paste0("^(", words, ")|(", words, ")$|(?<=\\D)\\d+$"), "*", bare, perl = TRUE)
  lettered <- grepl("[_. ][abijuvxyABIJUV]$|[a-z][AB]$|^[ijuv]$", header)
  stems[lettered] <- sub(".$", "*", bare[lettered])
  made_up <- is_made_up(bare)
  replace(stems, made_up, paste0("?", seq_along(header))[made_up])
}

is_made_up <- function(bare) {
  grepl("^([vx]|var|col|column|unnamed:)?\\d*$", bare)
}

# The ids in a column, and what kind of thing they look like.
profile_column <- function(table, at) {
  cells <- table$cells[, at]
  ids <- unique(cells)
  ids <- ids[!table$texts[ids] %in% c("", missing_texts)]
  numbers <- table$numbers[ids]
  # write.table() puts row names first, in quotes.
  counts_rows <- length(ids) == length(cells) && length(ids) > 3L &&
    (is_running(numbers) || all(at == 1L, isTRUE(table$starts_quoted), !table$header))
  kind <- if (length(ids) <= 1L) {
    "constant"
  } else if (anyNA(numbers)) {
    if (all(grepl(date_pattern, utils::head(table$texts[ids], 100L)))) "time" else "text"
  } else if (!is_whole(numbers)) {
    "measure"
  } else if (counts_rows) {
    "running"
  } else {
    if (is_time(numbers, table$names[[at]])) "time" else "number"
  }
  list(ids = ids, kind = kind, is_text = anyNA(numbers))
}

date_pattern <- "^([0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{2,4}|[0-9]{1,2}:[0-9]{2})"

is_running <- function(numbers) {
  isTRUE(numbers[1L] %in% 0:1 && all(diff(numbers) == 1))
}

# Years, dates without marks, Unix times in seconds or milliseconds, or the ticks of a clock.
is_time <- function(numbers, name) {
  spans <- rbind(c(1800, 2100), c(19000101, 21001231), c(5e8, 2.2e9), c(5e11, 2.2e12))
  steps <- diff(numbers)
  ticks <- length(steps) > 20L && min(steps) > 1 && all(steps %% min(steps) == 0)
  any(
    min(numbers) >= spans[, 1L] & max(numbers) <= spans[, 2L], ticks,
    bare_names(name) %in% c("year", "date", "timestamp", "wave")
  )
}

# How likely each kind of column is to be an end. None is ruled out: a star has a constant one.
end_fitness <- c(text = 1, number = 1, running = 0.5, constant = 0.3, time = 0.3, measure = 0.3)
most_end_candidates <- 30L

overlap_of <- function(ids, others) {
  shared <- sum(ids %in% others)
  shared / max(length(ids) + length(others) - shared, 1L)
}

# Two ends draw on one set of ids, make many different pairs, and seldom hold the same id.
weigh_pair <- function(table, at, profiles, stems) {
  own <- profiles[at]
  paired <- stems[[at[[1L]]]] == stems[[at[[2L]]]]
  overlap <- overlap_of(own[[1L]]$ids, own[[2L]]$ids)
  is_text <- own[[1L]]$is_text && own[[2L]]$is_text
  score <- loops <- 0
  if (overlap > 0 || paired) {
    from <- table$cells[, at[[1L]]]
    to <- table$cells[, at[[2L]]]
    loops <- sum(from == to) / max(length(from), 1L)
    n_pairs <- length(unique((from * as.double(length(table$texts)) + to)[from != to]))
    score <- sqrt(max(overlap, 0.1 * paired)) * log1p(n_pairs) * (1 - loops) * 0.6^(loops > 0) *
      prod(end_fitness[c(own[[1L]]$kind, own[[2L]]$kind)]) * 2^is_text * 3^paired
  }
  c(
    from = at[[1L]], to = at[[2L]], score = score, overlap = overlap, loops = loops,
    paired = paired, is_text = is_text
  )
}

# The best pair among the `free` columns, as from weigh_pair(), with `sure`.
choose_ends <- function(table, free, profiles) {
  stems <- name_stems(table$names)
  # A third of the kind makes them a series.
  in_series <- stems %in% stems[duplicated(stems)][duplicated(stems[duplicated(stems)])]
  stems[in_series] <- which(in_series)
  pairs <- utils::combn(free, 2L, \(at) weigh_pair(table, at, profiles, stems), simplify = FALSE)
  # The first two columns are the ends by convention.
  scores <- vapply(pairs, `[[`, 0, "score") * c(2, rep(1, length(pairs) - 1L))
  best <- as.list(pairs[[which.max(scores)]])
  ahead <- max(scores) >= 1.5 * max(scores[-which.max(scores)], 0)
  usual <- as.list(pairs[[1L]])
  if (max(scores) == 0) {
    return(unrelated_ends(usual, free, profiles))
  }
  ahead <- ahead && (best$loops < 0.3 || nrow(table$cells) < 5L)
  if (which.max(scores) == 1L || best$paired > 0) {
    return(c(best, sure = ahead))
  }
  displaced_ends(table, usual, c(best, sure = ahead), profiles)
}

# Columns of small numbers overlap by chance, so the `usual` ends give way only for a reason.
displaced_ends <- function(table, usual, best, profiles) {
  passed <- setdiff(c(usual$from, usual$to), c(best$from, best$to))
  no_ends <- all(vapply(passed, function(at) {
    is_sorted <- isFALSE(is.unsorted(table$numbers[table$cells[, at]]))
    end_fitness[[profiles[[at]]$kind]] < 1 || is_sorted
  }, NA))
  is_star <- profiles[[usual$from]]$kind == "constant" && best$from == usual$to &&
    !anyDuplicated(table$cells[, usual$to])
  unconvincing <- c(is_star, !no_ends & (usual$is_text > 0 | best$loops > 0))
  if (best$is_text == 0 && any(unconvincing)) {
    return(c(usual, sure = usual$is_text > 0 && best$loops > 0.1))
  }
  best$sure <- all(best$sure, any(best$is_text > 0, no_ends), best$overlap >= 0.3, best$loops == 0)
  best
}

# No two columns share an id, as in a two-mode graph, a star or a matching.
unrelated_ends <- function(usual, free, profiles) {
  kinds <- vapply(profiles[free], `[[`, "", "kind")
  sizes <- vapply(profiles[free], \(own) length(own$ids), 0L)
  texts <- which(kinds == "text")
  if (length(texts) > 1L && any(end_fitness[kinds[1:2]] < 1)) {
    usual[c("from", "to")] <- free[texts[1:2]]
    return(c(usual, sure = FALSE))
  }
  rivals <- sizes[setdiff(texts, 1:2)] > min(sizes[1:2])
  c(usual, sure = length(free) == 2L || !any(rivals, kinds[1:2] == "time"))
}

given_columns <- function(table, input) {
  vapply(input$options$columns, function(column) {
    at <- match(column, if (column %in% table$names) table$names else seq_along(table$names))
    if (is.na(at) && !is.na(column)) {
      input$fail(
        paste("has no column", quoted(column)),
        paste("In `columns`, use a number or one of", enumerate(quoted(table$names), most = 20L))
      )
    }
    at
  }, 0L)
}

value_share <- function(table, at) {
  cells <- table$cells[, at]
  if (all(cells == 1L)) 0 else mean(is_value(table)[cells])
}

named_weight <- function(table, header) {
  bare <- bare_names(header)
  for (at in stats::na.omit(match(c(weight_names, short_weight_names), bare))) {
    fits <- if (bare[[at]] %in% short_weight_names) {
      length(header) > 2L && !anyNA(table$numbers[table$cells[, at]])
    } else {
      startsWith(bare[[at]], "weight") || value_share(table, at) >= 0.5
    }
    if (fits) {
      return(at)
    }
  }
  NA_integer_
}

# `roles` has the positions of from, to, weight and graph, the last two perhaps NA. `pair` is the
# evidence for ends that had to be inferred, and `doubts` is what to say if this reading is taken.
choose_columns <- function(table, input) {
  given <- given_columns(table, input)
  header <- replace(table$names, given[!is.na(given)], "")
  ends <- find_ends(header)
  roles <- c(
    from = ends[1L] %||% NA, to = ends[2L] %||% NA, weight = NA_integer_, graph = NA_integer_
  )
  if (length(header) > 2L) {
    roles[3:4] <- c(named_weight(table, header), find_column(graph_column_names, header))
  }
  roles[names(given)] <- given
  if (!anyNA(roles[1:2]) && (!is.null(ends) || length(header) == sum(!is.na(roles)))) {
    return(list(roles = roles))
  }
  infer_columns(table, roles, input)
}

infer_columns <- function(table, roles, input) {
  header <- table$names
  # write.csv() puts row names first, under no name.
  row_names <- if (all(table$header, header[[1L]] == "", length(header) > 2L)) 1L
  free <- utils::head(setdiff(seq_along(header), c(roles, row_names)), most_end_candidates)
  unset <- which(is.na(roles[1:2]))
  if (length(free) < length(unset)) {
    input$fail("has no two columns for the ends of an edge", "Name them in `columns`")
  }
  profiles <- vector("list", length(header))
  profiles[free] <- lapply(free, profile_column, table = table)
  pair <- if (length(unset) == 2L) choose_ends(table, free, profiles)
  roles[unset] <- if (is.null(pair)) free[seq_along(unset)] else c(pair$from, pair$to)
  if (isTRUE(pair$paired > 0) && grepl(sending_words, bare_names(header[[pair$to]])) &&
    grepl(receiving_words, bare_names(header[[pair$from]]))) {
    roles[1:2] <- roles[2:1]
  }
  chosen <- list(roles = roles, pair = pair, doubts = if (isFALSE(pair$sure)) {
    paste(
      "took", column_labels(table, roles[1:2]), "as the ends, but others could be;",
      "name them, as in `columns = c(from = 2, to = 3)`"
    )
  })
  others <- setdiff(free, roles)
  open <- setdiff(names(roles)[is.na(roles)], names(input$options$columns))
  if ("graph" %in% open && !is.null(pair)) {
    chosen <- infer_graph(chosen, table, others[others < min(roles[1:2])], profiles)
  }
  after <- others[others > max(roles[1:2])]
  if ("weight" %in% open) infer_weight(chosen, table, after, profiles) else chosen
}

# A column before the ends that cuts the table into a few runs.
infer_graph <- function(chosen, table, before, profiles) {
  n_rows <- nrow(table$cells)
  at <- Find(function(at) {
    own <- profiles[[at]]
    own$kind %in% c("text", "number") && length(own$ids) <= max(n_rows / 10, sqrt(n_rows) + 1) &&
      length(rle(table$cells[, at])$lengths) == length(own$ids)
  }, before)
  if (!is.null(at)) {
    chosen$roles[["graph"]] <- at
    chosen$doubts <- c(chosen$doubts, paste0(
      "took ", column_labels(table, at), " to name the graphs; in `columns`, set `graph` to that ",
      "column, or to NA for one graph"
    ))
  }
  chosen
}

# By convention the weight follows the ends. A time or a row number is none.
infer_weight <- function(chosen, table, after, profiles) {
  numeric <- Filter(function(at) {
    kind <- profiles[[at]]$kind
    value_share(table, at) > 0.5 && kind != "time" && (kind != "running" || nrow(table$cells) < 10L)
  }, after)
  if (isTRUE(numeric[1L] == after[1L])) {
    chosen$roles[["weight"]] <- after[[1L]]
    name <- bare_names(table$names[[after[[1L]]]])
    if (!grepl(amount_words, name, perl = TRUE) && !is_made_up(name)) {
      chosen$doubts <- c(chosen$doubts, paste(
        "took", column_labels(table, after[[1L]]), "as the weight; in `columns`, set `weight`",
        "to that column, to another, or to NA for none"
      ))
    }
  }
  chosen
}

column_labels <- function(table, at) {
  names <- table$names[at]
  paste(ifelse(nzchar(names), quoted(names), paste("column", at)), collapse = " and ")
}
