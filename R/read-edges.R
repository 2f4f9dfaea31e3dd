# Reads a grid as a list of edges.

# What the comments of a SNAP or KONECT file state.
stated_format <- function(comments) {
  if (length(comments) == 0L) {
    return(list())
  }
  captured <- function(pattern) {
    hits <- grep(pattern, comments, value = TRUE, perl = TRUE)
    if (length(hits) > 0L) sub(paste0(pattern, ".*"), "\\1", hits[[1L]], perl = TRUE)
  }
  konect <- captured("^%\\s*(sym|asym|bip)\\b")
  count <- captured(
    if (is.null(konect)) {
      "^#\\s*Nodes:\\s*\\d+\\s+Edges:\\s*(\\d+)"
    } else {
      "^%\\s*(\\d+) \\d+ \\d+\\s*$"
    }
  )
  list(
    kind = c(konect, captured("^#\\s*(Directed|Undirected) graph"))[1L], n_edges = as.numeric(count)
  )
}

sources_of_edge_grid <- function(grid, input) {
  if (ncol(grid$cells) < 2L) {
    input$fail(
      "has only one column", "An edge needs two ends: set `separator`, or move the file away"
    )
  }
  has_header <- input$options$header
  if (is.null(has_header)) has_header <- guess_header(grid, input)
  header <- if (has_header) grid$texts[grid$cells[1L, ]] else character(ncol(grid$cells))
  if (has_header) {
    grid$cells <- grid$cells[-1L, , drop = FALSE]
    grid$lines <- grid$lines[-1L]
  }
  stated <- stated_format(grid$comments)
  if (isTRUE(nrow(grid$cells) < stated$n_edges)) {
    input$fail(
      paste(
        "states", count_of(stated$n_edges, "edge"), "in a comment, but lists", nrow(grid$cells)
      ),
      "If it is truncated, download it again; if you cut it yourself, delete that comment"
    )
  }
  roles <- chosen_roles(grid, header, has_header, input)
  column <- \(role) if (!is.na(roles[[role]])) grid$cells[, roles[[role]]]
  check_filled(grid, roles, input)
  extras <- edge_extras(grid, header, roles, has_header, input)
  sources_of_edges(
    ends_of_cells(grid$texts, column("from"), column("to"), identical(stated$kind, "bip"), input),
    if (!is.null(column("weight"))) weights_of(grid, column("weight"), grid$lines, input),
    if (!is.null(column("graph"))) in_order_of_appearance(grid$texts[column("graph")]),
    stated_direction(stated$kind, extras), extras
  )
}

edge_extras <- function(grid, header, roles, has_header, input) {
  others <- setdiff(seq_along(header), c(roles, if (has_header) which(header == "")))
  extras <- lapply(others, \(at) typed_cells(grid, grid$cells[, at]))
  numbered <- paste0("column", seq_along(header))
  names(extras) <- make.unique(ifelse(header == "", numbered, header))[others]
  if (is.na(roles[["graph"]]) && has_header && length(others) > 0L) {
    input$remark(paste(
      "kept", enumerate(quoted(names(extras))),
      "as edge attributes; use `columns` if one holds the graph or the weight"
    ))
  }
  extras
}

guess_header <- function(grid, input) {
  top <- grid$cells[1L, ]
  words <- grid$texts[top]
  columns <- unlist(input$options$columns)
  if (!is.null(find_ends(words)) || any(words %in% grep("\\D", columns, value = TRUE))) {
    return(TRUE)
  }
  below <- grid$cells[-1L, , drop = FALSE]
  ends_recur <- tabulate(below, length(grid$texts))[top[1:2]] > 0L & top[1:2] != 1L
  if (any(!is.na(grid$numbers[top]), ends_recur, length(stated_format(grid$comments)$kind) > 0L)) {
    return(FALSE)
  }
  words_below <- colSums(matrix(is.na(grid$numbers)[below], nrow(below), length(top)))
  over_numbers <- nrow(below) > 0L & words_below == 0L & !is_value(grid)[top]
  is_header <- any(
    top[[1L]] == 1L, bare_names(words) %in% c(weight_names, graph_column_names),
    all(over_numbers[1:2]), over_numbers[-(1:2)]
  )
  if (!is_header) input$doubt("took the first row as an edge; set `header` to TRUE or FALSE")
  is_header
}

chosen_roles <- function(grid, header, has_header, input) {
  given <- vapply(input$options$columns, function(column) {
    at <- if (is.character(column) && column %in% header) {
      match(column, header)
    } else {
      match(column, seq_along(header))
    }
    if (is.na(at)) {
      input$fail(
        paste("has no column", quoted(column)),
        paste("In `columns`, use a number or one of", enumerate(quoted(header), most = 20L))
      )
    }
    at
  }, 0L)
  is_numeric <- \(at) mean(is_value(grid)[grid$cells[, at]]) > 0.5 & any(grid$cells[, at] != 1L)
  # write.csv() puts row numbers first, under no name.
  numbering <- if (has_header && header[[1L]] == "" && length(header) > 2L) 1L
  roles <- column_roles(replace(header, given, ""), is_numeric, skip = c(numbering, given))
  unset <- setdiff(c("from", "to"), names(given))
  if (length(unset) == 1L && roles[["from"]] %in% seq_along(header)) {
    roles[[unset]] <- roles[["from"]]
  }
  roles[names(given)] <- given
  if (anyNA(roles[c("from", "to")])) {
    input$fail("has no two columns for the ends of an edge", "Name them in `columns`")
  }
  roles
}

check_filled <- function(grid, roles, input) {
  for (role in names(roles)[!is.na(roles)]) {
    blank <- match(1L, grid$cells[, roles[[role]]])
    if (!is.na(blank)) {
      input$fail(
        paste0("has nothing for `", role, "` on line ", grid$lines[[blank]]),
        "Fill the cell, or save the file again if it is truncated; isolated nodes go in `nodes`"
      )
    }
  }
}

ends_of_cells <- function(texts, from, to, bipartite, input) {
  if (bipartite) {
    input$remark("bipartite, so its two kinds of nodes are named left1, ... and right1, ...")
    to <- to + length(texts)
    texts <- c(paste0("left", texts), paste0("right", texts))
  }
  used <- which(tabulate(c(from, to), length(texts)) > 0L)
  used <- used[natural_order(texts[used])]
  position <- integer(length(texts))
  position[used] <- seq_along(used)
  list(ids = texts[used], from = position[from], to = position[to])
}

# SNAP calls a graph directed even when it lists every edge both ways. Gephi has a column Type.
stated_direction <- function(kind, extras) {
  type <- unique(bare_names(unique(unlist(extras[bare_names(names(extras)) == "type"]))))
  if (identical(kind, "asym") || identical(type, "directed")) {
    return("directed")
  }
  if (identical(kind, "Directed")) {
    return("matrix")
  }
  if (is.null(kind) && !identical(type, "undirected")) "table" else "pairs"
}
