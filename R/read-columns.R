# Which columns of an edge list are its ends, its weight and its graph.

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
  two_mode <- isTRUE(input$options$bipartite)
  pair <- if (length(unset) == 2L) choose_ends(table, free, profiles, two_mode)
  roles[unset] <- if (is.null(pair)) free[seq_along(unset)] else sender_first(pair, header)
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

sender_first <- function(pair, header) {
  ends <- c(pair$from, pair$to)
  bare <- bare_names(header[ends])
  reversed <- all(
    pair$paired > 0, grepl(receiving_words, bare[[1L]]), grepl(sending_words, bare[[2L]])
  )
  if (reversed) rev(ends) else ends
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
