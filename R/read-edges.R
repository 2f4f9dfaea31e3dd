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
  keyed <- !is.na(find_column(id_names, table$names[others])) && pair$is_text * pair$overlap == 0
  new_reading("edges", strength, read, firm = !keyed && pair$paired + pair$overlap > 0)
}

sources_of_edge_table <- function(table, chosen, input) {
  doubt_header(table, input)
  for (doubt in chosen$doubts) input$doubt(doubt)
  stated <- stated_format(table)
  check_stated_count(table, stated, input)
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
  plain <- is.null(chosen$pair) && table$names[roles[["weight"]]] %in% c(NA, "weight")
  input$took(describe_roles(list(names = table$names, roles = roles)), plain)
  direction <- stated_direction(if (two_mode) "bip" else stated$kind)
  lapply(
    sources_of_edges(edges, direction), \(source) without_non_edges(with_edge_types(source), input)
  )
}

check_stated_count <- function(table, stated, input) {
  if (isTRUE(nrow(table$cells) < stated$n_edges)) {
    input$fail(
      paste(
        "states", count_of(stated$n_edges, "edge"), "in a comment, but lists", nrow(table$cells)
      ),
      "If it is truncated, download it again; if you cut it yourself, delete that comment"
    )
  }
}

# Takes a table's `names` with their `roles`.
describe_roles <- remember_last(function(table) {
  roles <- table$roles
  held <- function(role) {
    if (!is.na(roles[[role]])) paste(role, "in", column_labels(table, roles[[role]]))
  }
  ends <- paste("ends in", column_labels(table, roles[c("from", "to")]))
  enumerate(c(ends, held("weight") %||% "no weight", held("graph")))
})

edge_extras <- function(table, roles, input) {
  header <- table$names
  others <- which(!seq_along(header) %in% roles & (!table$header | nzchar(header)))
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
    if (role != "weight") check_id_type(own, input$fail)
    if (role != "weight" && anyNA(own)) {
      input$fail(
        paste(
          "has a missing", if (role == "graph") role else "end", "in row", which.max(is.na(own))
        ),
        "Fill or drop that row. If a node is called NA, read the file with read_graphs()"
      )
    }
    cells <- table$cells[, roles[[role]]]
    blank <- which.min(cells)
    if (isTRUE(cells[blank] == 1L)) {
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

# In a table of all pairs, a lone column of 0 and 1 says which are edges.
indicator_column <- function(table, roles, edges) {
  if (length(table$names) == 2L) {
    return(NA_integer_)
  }
  binary <- Filter(function(at) {
    cells <- unique(table$cells[, at])
    all(is_value(table)[cells], cells != 1L) &&
      setequal(stats::na.omit(values_of(table)[cells]), 0:1)
  }, setdiff(seq_along(table$names), roles))
  if (length(binary) != 1L) {
    return(NA_integer_)
  }
  if (all(vapply(sources_of_edges(edges, "table"), lists_all_pairs, NA))) binary else NA_integer_
}

# But for a few, which may have been left out or misspelt.
lists_all_pairs <- function(source) {
  n <- source$n_nodes
  type <- source$node_attributes[["type"]]
  wanted <- 0.9 * if (is.logical(type)) prod(tabulate(type + 1L, 2L)) else choose(n, 2)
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
  if (source$direction == directions[["table"]] && length(values) >= 0.9 * n * (n - 1)) {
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
with_edge_types <- function(source) {
  if (length(source$edge_attributes) == 0L) {
    return(source)
  }
  at <- find_column("type", names(source$edge_attributes))
  type <- match(bare_names(unlist(source$edge_attributes[at])), c("undirected", "directed"))
  if (!isTRUE(mean(!is.na(type)) > 0.5)) {
    return(source)
  }
  source$direction <- directions[[if (2L %in% type) "directed" else "pairs"]]
  if (2L %in% type) mirror_edges(source, type %in% 1L) else source
}
