# Sources that list their edges, and changes to them.

# By text, with a last run of digits as a number, and the same in every locale.
natural_order <- function(text) {
  if (all_digits(text)) {
    return(order_by_size(text))
  }
  text <- enc2utf8(text)
  Encoding(text) <- "bytes"
  stem <- sub("[0-9]+(?=[^0-9]*$).*", "", text, perl = TRUE, useBytes = TRUE)
  Encoding(stem) <- "bytes"
  order(stem, regexpr("[^0-9]*$", text, useBytes = TRUE), text, method = "radix")
}

# `edges` has `ids`, the positions `from` and `to` among them, and perhaps `weights`, `extras` and
# each id's `type`. Gives a source for each level of its factor `graph`, or else a single one.
sources_of_edges <- function(edges, direction) {
  graph <- edges$graph
  rows <- if (is.null(graph)) list(seq_along(edges$from)) else split(seq_along(graph), graph)
  lapply(rows, function(own) {
    codes <- c(edges$from[own], edges$to[own])
    present <- if (is.null(graph)) {
      seq_along(edges$ids)
    } else {
      sort.int(unique(codes), method = "quick")
    }
    if (!is.null(graph)) codes <- match(codes, present)
    source <- new_source("edges", direction, length(present), codes,
      values = edges$weights[own], node_names = edges$ids[present],
      node_attributes = if (!is.null(edges$type)) list(type = edges$type[present])
    )
    source$edge_attributes <- lapply(edges$extras, `[`, own)
    source$from_long_table <- !is.null(graph)
    source
  })
}

ends_of <- function(source) {
  matrix(source$first, ncol = 2L)
}

edge_keys <- function(ends, n_nodes, directed) {
  if (!directed) ends <- cbind(pmin(ends[, 1L], ends[, 2L]), pmax(ends[, 1L], ends[, 2L]))
  (ends[, 1L] - 1) * n_nodes + ends[, 2L]
}

select_edges <- function(source, rows) {
  source$first <- ends_of(source)[rows, , drop = FALSE]
  source["values"] <- list(source$values[rows])
  source$edge_attributes <- lapply(source$edge_attributes, `[`, rows)
  source
}

# Adds the reverse of each `chosen` edge that is no loop.
mirror_edges <- function(source, chosen = TRUE) {
  ends <- ends_of(source)
  again <- which(chosen & ends[, 1L] != ends[, 2L])
  source <- select_edges(source, c(seq_len(nrow(ends)), again))
  source$first <- rbind(ends, ends[again, 2:1, drop = FALSE])
  source
}

blanks_as_unobserved <- function(source) {
  blank <- is.na(source$values)
  if (!any(blank)) {
    return(source)
  }
  ends <- ends_of(source)
  source$unobserved <- rbind(source$unobserved, ends[blank & ends[, 1L] != ends[, 2L], ])
  select_edges(source, !blank)
}

as_edge_source <- function(source) {
  if (source$layout == layouts[["edges"]]) {
    return(source)
  }
  with_entries(source, if (source$layout == layouts[["dense"]]) {
    dense_entries(source$values, source$n_nodes)
  } else {
    sparse_entries(source$first, source$second, source$values)
  })
}

dense_entries <- function(values, n_rows) {
  cells <- which(is.na(values) | values != 0)
  list(ends = arrayInd(cells, c(n_rows, length(values) / n_rows)), values = values[cells])
}

sparse_entries <- function(rows, starts, values) {
  list(
    ends = cbind(rows + 1L, rep.int(seq_along(starts[-1L]), diff(starts))),
    values = values %||% rep(1, length(rows))
  )
}

with_entries <- function(source, entries) {
  source[c("layout", "first", "second", "values")] <- list(
    layouts[["edges"]], entries$ends, NULL, as.double(entries$values)
  )
  source <- blanks_as_unobserved(select_edges(source, !entries$values %in% 0))
  if (all(source$values == 1)) source["values"] <- list(NULL)
  source
}

# For the core, an unobserved pair is an edge of weight NA. It hides any edge that is listed there.
with_unobserved <- function(source) {
  if (NROW(source$unobserved) == 0L) {
    return(source)
  }
  directed <- !source$direction %in% directions[c("undirected", "pairs")]
  ends <- ends_of(source)
  shown <- !edge_keys(ends, source$n_nodes, directed) %in%
    edge_keys(source$unobserved, source$n_nodes, directed)
  weights <- source$values %||% rep(1, nrow(ends))
  source$first <- rbind(ends[shown, , drop = FALSE], source$unobserved)
  source$values <- c(weights[shown], rep(NA, nrow(source$unobserved)))
  source$n_hidden <- sum(!shown)
  source
}
