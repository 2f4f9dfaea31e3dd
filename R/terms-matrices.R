# The matrices of edgecov() and offset(), matched to the nodes and checked.
#
# One graph's `entries` hold its `values` for the pairs whose `keys` rise, and all others are 0. If
# many are not 0 there are no keys, and a value for every key. Both orders of an undirected pair
# are there, and the diagonal is 0.

# From this share of entries that are not 0, a table of all pairs is the cheaper.
dense_share <- 0.25

entry_keys <- function(from, to, n_nodes) {
  (from - 1) * n_nodes + to
}

entry_ends <- function(keys, n_nodes) {
  list(from = as.integer((keys - 1) %/% n_nodes + 1), to = as.integer((keys - 1) %% n_nodes + 1))
}

entries_at <- function(entries, keys) {
  if (is.null(entries$keys)) {
    return(entries$values[keys])
  }
  at <- findInterval(keys, entries$keys) + 1L
  ifelse(c(0, entries$keys)[at] == keys, c(0, entries$values)[at], 0)
}

keys_where <- function(entries, holds) {
  if (is.null(entries$keys)) which(holds) else entries$keys[holds]
}

# One for each graph, as they were given. `fetch(name)` gives a graph attribute of each.
given_matrices <- function(term, graph_names, fetch, call) {
  if (all(graph_names %in% names(term[["matrices"]]))) {
    return(term$matrices[graph_names])
  }
  source <- term$source
  if (rlang::is_string(source)) {
    return(fetch(source))
  }
  if (!is_plain_list(source)) {
    return(rep(list(source), length(graph_names)))
  }
  source[places_in_list(source, graph_names, \(graph) term_failure(term, call, graph))]
}

places_in_list <- function(source, graph_names, fail_in) {
  given <- complete_names(source)
  lacking <- c(setdiff(graph_names, given), given[duplicated(given)])
  if (length(lacking) == 0L && !is.null(names(source))) {
    return(match(graph_names, given))
  }
  by_position <- names_say_nothing(given, graph_names)
  remedy <- "Give one for each graph, named as the graphs are or in their order"
  if (by_position && length(source) > length(graph_names)) {
    fail_in(NULL)("has more matrices than there are graphs", remedy)
  }
  if (by_position) lacking <- graph_names[seq_along(graph_names) > length(source)]
  if (length(lacking) > 0L) fail_in(lacking[[1L]])("has no matrix, or several", remedy)
  seq_along(source)
}

as_term_matrix <- function(x, fail) {
  if (inherits(x, c("data.frame", "dist"))) x <- as.matrix(x)
  if (is.null(x)) fail("has no matrix", term_usage("edgecov"))
  is_numeric <- is.matrix(x) && typeof(x) %in% c("double", "integer", "logical")
  if (!is_numeric && !inherits(x, "Matrix")) {
    fail(paste("is", describe_value(x), "and not a numeric matrix"), term_usage("edgecov"))
  }
  x
}

graph_entries <- function(x, collection, graph, modes, fail) {
  n <- collection$sizes[[graph]]
  x <- as_term_matrix(x, fail)
  nodes <- if (is.null(modes)) {
    list(seq_len(n), seq_len(n))
  } else {
    split(seq_len(n), factor(modes, 1:2))
  }
  places <- matrix_places(x, nodes, collection$node_names[[graph]], n, fail)
  found <- nonzero_entries(x[places[[1L]], places[[2L]], drop = FALSE])
  from <- nodes[[1L]][found$rows]
  to <- nodes[[2L]][found$columns]
  keys <- c(entry_keys(from, to, n), if (!is.null(modes)) entry_keys(to, from, n))
  kept <- which(rep_len(from != to, length(keys)))
  kept <- kept[order(keys[kept])]
  entries <- list(keys = keys[kept], values = rep_len(found$values, length(keys))[kept])
  if (length(kept) < dense_share * n^2) {
    return(entries)
  }
  list(keys = NULL, values = replace(numeric(n^2), entries$keys, entries$values))
}

nonzero_entries <- function(x) {
  if (inherits(x, "sparseMatrix")) {
    found <- Matrix::mat2triplet(methods::as(x * 1, "generalMatrix"), uniqT = TRUE)
    kept <- is.na(found$x) | found$x != 0
    return(list(rows = found$i[kept], columns = found$j[kept], values = found$x[kept]))
  }
  x <- as.matrix(x)
  at <- which(is.na(x) | x != 0)
  ends <- entry_ends(at, nrow(x))
  list(rows = ends$to, columns = ends$from, values = as.double(x[at]))
}

# The matrix's rows for the `nodes` that a pair may come from, and its columns for the others.
matrix_places <- function(x, nodes, node_names, n, fail) {
  given <- list(rownames(x), colnames(x))
  if (nrow(x) == ncol(x) && sum(lengths(nodes)) > n) {
    given <- list(given[[1L]] %||% given[[2L]], given[[2L]] %||% given[[1L]])
  }
  by_position <- if (all(dim(x) == n)) {
    nodes
  } else if (all(dim(x) == lengths(nodes))) {
    lapply(nodes, seq_along)
  }
  refuse_size <- function() {
    needed <- paste(lengths(nodes), collapse = " x ")
    fail(
      paste("has a", nrow(x), "x", ncol(x), "matrix, but needs", needed),
      "Give a row and a column for each node, or name those and the nodes alike"
    )
  }
  if (is.null(node_names) && is.null(by_position)) refuse_size()
  lapply(1:2, function(side) {
    wanted <- (node_names %||% as.character(seq_len(n)))[nodes[[side]]]
    names <- as_utf8(as.character(given[[side]]))
    unclear <- c(
      setdiff(wanted, names), wanted[duplicated(wanted)],
      intersect(names[duplicated(names)], wanted)
    )
    if (length(unclear) == 0L) {
      return(match(wanted, names))
    }
    says_nothing <- any(length(names) == 0L, is.null(node_names), are_default_names(names))
    if (!says_nothing && !identical(names[by_position[[side]]], wanted)) {
      fail(
        paste0(
          "has no ", c("row", "column")[[side]], ", or several, for node ", quoted(unclear[[1L]])
        ),
        "Name the matrix as the nodes are named, or leave it unnamed"
      )
    }
    by_position[[side]] %||% refuse_size()
  })
}

# `listed(what)` gives the keys of the graph's "edges" or "unobserved" pairs, in both orders if they
# have no direction, and `impossible` are those of its pairs that can't occur.
check_entries <- function(entries, is_offset, impossible, listed, collection, graph, fail) {
  n <- collection$sizes[[graph]]
  refuse <- function(keys, problem, remedy) {
    if (length(keys) > 0L) {
      pair <- quoted(node_names_of(collection, graph)[unlist(entry_ends(keys[[1L]], n))])
      fail(paste(problem, "at the pair", pair[[1L]], "and", pair[[2L]]), remedy)
    }
  }
  values <- entries$values
  unknown <- setdiff(keys_where(entries, is.na(values) | is.infinite(values)), impossible)
  if (length(unknown) > 0L) unknown <- setdiff(unknown, listed("unobserved"))
  refuse(
    unknown[is.na(entries_at(entries, unknown))], "is NA",
    "Give a value there, or make the pair unobserved"
  )
  refuse(unknown, "is infinite", "Give a finite value; only offset() may be -Inf")
  if (is_offset && any(values == -Inf, na.rm = TRUE)) {
    refuse(
      intersect(keys_where(entries, values %in% -Inf), listed("edges")),
      "is -Inf, though there is an edge,", "Delete the edge, or let the pair occur"
    )
  }
  if (!collection$directed && is.null(collection$modes)) {
    keys <- keys_where(entries, !is.na(values) & values != 0)
    ends <- entry_ends(keys, n)
    own <- entries_at(entries, keys)
    back <- entries_at(entries, entry_keys(ends$to, ends$from, n))
    refuse(
      keys[which(own != back & (is.infinite(own) | abs(own - back) > 1e-8 * abs(own)))],
      "is not symmetric, though the graph is undirected,",
      "Make the matrix symmetric, as with (x + t(x)) / 2"
    )
  }
}

# Gives each term that has matrices its `entries` for every graph, if it lacks them.
with_matrices <- function(terms, collection, hosts) {
  call <- hosts$call
  has_matrix <- which(
    vapply(terms, \(term) term$kind %in% matrix_types && is.null(term$entries), NA)
  )
  is_offset <- vapply(terms, \(term) term$kind == "offset", NA)
  graphs <- seq_along(collection$sizes)
  modes <- if (!is.null(collection$modes)) split_by_graph(collection$modes, collection)
  fail <- \(term, graph) term_failure(term, call, collection$graph_names[[graph]])
  fetch <- \(name) do.call(c, on_all_hosts(hosts, "host_graph_attribute", name))
  for (at in has_matrix) {
    given <- given_matrices(terms[[at]], collection$graph_names, fetch, call)
    terms[[at]]$entries <- lapply(graphs, function(graph) {
      graph_entries(given[[graph]], collection, graph, modes[[graph]], fail(terms[[at]], graph))
    })
  }
  # Few matrices need these, and a large collection's are dear.
  delayedAssign("keys", do.call(c, on_all_hosts(hosts, "host_pair_keys")))
  for (graph in if (length(has_matrix) > 0L) graphs) {
    impossible <- impossible_keys(terms, graph)
    for (at in has_matrix) {
      check_entries(
        terms[[at]]$entries[[graph]], is_offset[[at]], impossible, \(what) keys[[graph]][[what]],
        collection, graph, fail(terms[[at]], graph)
      )
    }
  }
  terms
}

impossible_keys <- function(terms, graph) {
  unique(unlist(lapply(terms, function(term) {
    entries <- if (term$kind == "offset") term$entries[[graph]]
    keys_where(entries, entries$values %in% -Inf)
  })))
}
