# Reads a table as a list of edges.

# What the comments of a SNAP or KONECT file state.
stated_format <- function(grid) {
  comments <- grid$comments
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

weigh_edges <- function(table, asked, input) {
  chosen <- choose_columns(table, input)
  pair <- chosen$pair
  read <- \() sources_of_edge_table(table, chosen, input)
  if (is.null(pair) || asked) {
    return(new_reading("edges", "named", read))
  }
  related <- pair$overlap >= 0.2 && pair$loops < 0.3
  headed <- pair$paired > 0 || any(bare_names(table$names) %in% weight_names)
  wide <- ncol(table$cells) > 4L && all(is_value(table)[table$cells[, -1L]])
  # Counts share their values as ends do, but many are 0.
  zeros <- mean(table$numbers[table$cells[, c(pair$from, pair$to)]] %in% 0)
  strength <- if (all(related, headed, zeros < 0.25)) {
    "clear"
  } else if (wide && !all(related, pair$loops == 0)) {
    "weak"
  } else {
    "usual"
  }
  others <- setdiff(seq_along(table$names), if (pair$overlap >= 0.5) c(pair$from, pair$to))
  keyed <- !is.na(find_column(id_names, table$names[others]))
  new_reading("edges", strength, read, firm = !keyed && pair$paired + pair$overlap > 0)
}

sources_of_edge_table <- function(table, chosen, input) {
  doubt_header(table, input)
  for (doubt in chosen$doubts) input$doubt(doubt)
  stated <- stated_format(table)
  if (isTRUE(nrow(table$cells) < stated$n_edges)) {
    input$fail(
      paste(
        "states", count_of(stated$n_edges, "edge"), "in a comment, but lists", nrow(table$cells)
      ),
      "If it is truncated, download it again; if you cut it yourself, delete that comment"
    )
  }
  roles <- chosen$roles
  check_filled(table, roles, input)
  two_mode <- input$options$bipartite %||% identical(stated$kind, "bip")
  edges <- ends_of_table(table, roles, two_mode, input)
  if (is.null(input$options$bipartite) && !two_mode) doubt_one_mode(table, chosen$pair, input)
  if (!is.na(roles[["graph"]])) edges$graph <- graph_factor(table, roles[["graph"]], input)
  if (is.na(roles[["weight"]]) && !"weight" %in% names(input$options$columns)) {
    roles[["weight"]] <- indicator_column(table, roles, edges)
  }
  if (!is.na(roles[["weight"]])) {
    edges$weights <- weights_of(table, table$cells[, roles[["weight"]]], table$lines, input)
  }
  edges$extras <- edge_extras(table, roles, input)
  input$took(paste(c(
    paste("ends in", column_labels(table, roles[1:2])),
    if (is.na(roles[[3L]])) "no weight" else paste("weight in", column_labels(table, roles[[3L]])),
    if (!is.na(roles[[4L]])) paste("graph in", column_labels(table, roles[[4L]]))
  ), collapse = ", "), plain = is.null(chosen$pair) && table$names[roles[[3L]]] %in% c(NA, "weight"))
  direction <- stated_direction(if (two_mode) "bip" else stated$kind)
  lapply(sources_of_edges(edges, direction), \(source) without_non_edges(typed(source), input))
}

edge_extras <- function(table, roles, input) {
  header <- table$names
  others <- setdiff(seq_along(header), c(roles, if (table$header) which(header == "")))
  if (length(others) == 0L) {
    return(list())
  }
  extras <- lapply(others, column_values, table = table)
  numbered <- paste0("column", seq_along(header))
  names(extras) <- make.unique(c("weight", ifelse(header == "", numbered, header)))[others + 1L]
  input$remark(paste(
    "kept", enumerate(quoted(names(extras))),
    "as edge attributes; use `columns` if one holds the graph or the weight"
  ))
  extras
}

check_filled <- function(table, roles, input) {
  for (role in names(roles)[!is.na(roles)]) {
    own <- table$frame[[roles[[role]]]]
    if (is.list(own)) as_ids(own, input$fail)
    if (role != "weight" && anyNA(own)) {
      input$fail(
        paste("has a missing", if (role == "graph") role else "end", "in row", which.max(is.na(own))),
        "Fill or drop that row. If a node is called NA, read the file with read_graphs()"
      )
    }
    blank <- match(1L, table$cells[, roles[[role]]])
    if (!is.na(blank)) {
      input$fail(
        paste0("has nothing for `", role, "` ", place_of(table, table$lines[[blank]])),
        "Fill the cell or drop the row; isolated nodes go in `nodes`"
      )
    }
  }
}

graph_factor <- function(table, at, input) {
  input$options$graph_columns <- union(input$options$graph_columns, bare_names(table$names[[at]]))
  own <- table$frame[[at]]
  if (is.factor(own)) droplevels(own) else in_order_of_appearance(table$texts[table$cells[, at]])
}

in_order_of_appearance <- function(values) {
  structure(match(values, unique(values)), levels = unique(values), class = "factor")
}

ends_of_table <- function(table, roles, two_mode, input) {
  from <- table$cells[, roles[["from"]]]
  to <- table$cells[, roles[["to"]]]
  if (two_mode) {
    return(two_mode_ends(table$texts, from, to, input))
  }
  ends <- in_one_number_format(table, from, to, input)
  levels <- lapply(table$frame[roles[1:2]], levels)
  shared <- if (length(levels) > 0L && identical(levels[[1L]], levels[[2L]])) levels[[1L]]
  coded_ends(table$texts, ends$from, ends$to, shared)
}

# Gives the ids in the nodes' order, and the two ends of each edge as positions among them.
coded_ends <- function(texts, from, to, levels = NULL) {
  used <- which(tabulate(c(from, to), length(texts)) > 0L)
  used <- used[if (is.null(levels)) natural_order(texts[used]) else order(match(texts[used], levels))]
  position <- integer(length(texts))
  position[used] <- seq_along(used)
  list(ids = texts[used], from = position[from], to = position[to])
}

# A column of reals beside one of integers: pandas writes 2.0, and R writes 1e+05.
in_one_number_format <- function(table, from, to, input) {
  numbers <- table$numbers
  odd <- which(!is.na(numbers) & grepl("[.]0+$|e[+]", table$texts, perl = TRUE))
  if (length(odd) > 0L) {
    ids <- unique(c(from, to))
    plain <- match(sprintf("%.0f", numbers[odd]), table$texts)
    twins <- odd %in% ids & plain %in% ids
    apart <- !anyDuplicated(numbers[unique(from)]) && !anyDuplicated(numbers[unique(to)])
    if (any(twins) && apart && is_whole(numbers[ids])) {
      input$remark(paste(
        "took", quoted(table$texts[odd[twins][[1L]]]), "and",
        quoted(table$texts[plain[twins][[1L]]]), "as one node, and so for the like"
      ))
      code <- replace(seq_along(numbers), odd[twins], plain[twins])
      return(list(from = code[from], to = code[to]))
    }
  }
  list(from = from, to = to)
}

two_mode_ends <- function(texts, from, to, input) {
  sides <- list(coded_ends(texts, from, NULL), coded_ends(texts, to, NULL))
  list(
    ids = two_mode_names(sides[[1L]]$ids, sides[[2L]]$ids, input), from = sides[[1L]]$from,
    to = sides[[2L]]$from + length(sides[[1L]]$ids),
    type = rep(c(FALSE, TRUE), c(length(sides[[1L]]$ids), length(sides[[2L]]$ids)))
  )
}

two_mode_names <- function(rows, columns, input) {
  if (!any(rows %in% columns) && anyNA(numbers_of(c(rows, columns), "."))) {
    return(c(rows, columns))
  }
  input$remark("bipartite, so its two kinds of nodes are named left1, right1 and so on")
  c(paste0("left", rows), paste0("right", columns))
}

# Users and items that are each numbered from 1 look like one set of nodes, with loops.
doubt_one_mode <- function(table, pair, input) {
  if (is.null(pair) || any(pair$paired > 0, pair$overlap == 0, !is.null(input$options$columns))) {
    return(invisible())
  }
  ids <- lapply(c(pair$from, pair$to), \(at) table$numbers[unique(table$cells[, at])])
  counted <- all(vapply(ids, \(own) !anyNA(own) && is_running(sort(own)), NA))
  signs <- c(
    named = any(!startsWith(name_stems(table$names[c(pair$from, pair$to)]), "?")),
    loops = pair$loops > 0, counted = counted && pair$overlap < 0.8
  )
  if (!anyNA(unlist(ids)) && sum(signs) > 1L) {
    input$doubt(paste(
      "took", column_labels(table, c(pair$from, pair$to)), "to number the same nodes, but they",
      "may be two kinds; set `bipartite` to TRUE or FALSE"
    ))
  }
}

# In a table of all pairs, a lone column of 0 and 1 says which are edges.
indicator_column <- function(table, roles, edges) {
  binary <- Filter(function(at) {
    cells <- unique(table$cells[, at])
    all(is_value(table)[cells], cells != 1L) && setequal(stats::na.omit(values_of(table)[cells]), 0:1)
  }, setdiff(seq_along(table$names), roles))
  if (length(binary) != 1L) {
    return(NA_integer_)
  }
  if (all(vapply(sources_of_edges(edges, "table"), lists_all_pairs, NA))) binary else NA_integer_
}

lists_all_pairs <- function(source) {
  n <- source$n_nodes
  type <- source$node_attributes[["type"]]
  wanted <- if (is.logical(type)) prod(tabulate(type + 1L, 2L)) else choose(n, 2)
  if (length(source$first) < 2 * wanted) {
    return(FALSE)
  }
  ends <- matrix(source$first, ncol = 2L)
  length(unique(edge_keys(ends, n, FALSE)[ends[, 1L] != ends[, 2L]])) >= wanted
}

# A table of all pairs is a matrix in long form, whose zeros are no edges.
without_non_edges <- function(source, input) {
  values <- source$values
  if (is.null(values) || !isTRUE(mean(values %in% 0) >= 0.1) || !lists_all_pairs(source)) {
    return(source)
  }
  input$remark("lists all pairs, so those of weight 0 are no edges")
  n <- source$n_nodes
  if (source$direction == directions[["table"]] && length(values) >= n * (n - 1)) {
    source$direction <- directions[["arcs"]]
  }
  select_edges(blanks_as_unobserved(source), values[!is.na(values)] != 0)
}

# SNAP calls a graph directed even when it lists every edge both ways.
stated_direction <- function(kind) {
  switch(kind %||% "none",
    none = "table",
    asym = "directed",
    Directed = "arcs",
    "pairs"
  )
}

# Gephi has a column Type.
typed <- function(source) {
  if (length(source$edge_attributes) == 0L) {
    return(source)
  }
  at <- find_column("type", names(source$edge_attributes))
  type <- if (!is.na(at)) match(bare_names(source$edge_attributes[[at]]), c("undirected", "directed"))
  if (length(type) == 0L || anyNA(type)) {
    return(source)
  }
  source$direction <- directions[[if (any(type == 2L)) "directed" else "pairs"]]
  if (any(type == 2L)) mirror_edges(source, type == 1L) else source
}
