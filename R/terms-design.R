# Each graph's terms as the core takes them; see src/core/blockmodel/terms/design.h. Nodes that no
# term of pairs tells apart share a type, and the work grows with the square of the types.

# Beyond so many types numbers are rounded, though to no fewer than so many values.
usual_types <- 256L
fewest_bins <- 8L
max_types <- 4096L

# The `model` that core_model() passes on, and the graphs' `designs`.
core_terms <- function(terms, collection, signed, call) {
  if (is.null(terms)) {
    return(NULL)
  }
  nodes <- unname(split_by_graph(seq_len(sum(collection$sizes)), collection))
  designs <- Map(graph_design, nodes, seq_along(nodes), MoreArgs = list(terms, collection, call))
  report_rounding(designs)
  columns <- term_columns(terms)
  bounds <- function(extreme) {
    each <- vapply(designs, function(own) {
      most <- \(values) vapply(seq_len(ncol(values)), \(at) extreme(values[, at], 0), 0)
      c(most(own$from_end) + most(own$to_end), most(own$typed) + most(own$listed))
    }, numeric(nrow(columns) + 1L))
    apply(matrix(each, ncol = length(designs)), 1L, extreme)[seq_len(nrow(columns))]
  }
  offsets <- vapply(terms, \(term) if (term$kind == "offset") term$usual - term$origin else 0, 0)
  list(designs = designs, model = list(
    n_node_columns = sum(columns$of_nodes), lows = bounds(min), highs = bounds(max),
    usual_exposure = if (signed) 1 else exp(sum(offsets))
  ))
}

graph_design <- function(nodes, graph, terms, collection, call) {
  n <- length(nodes)
  one_way <- !collection$directed
  of_nodes <- vapply(terms, is_of_nodes, NA)
  ends <- lapply(1:2, function(end) {
    columns <- lapply(
      terms[of_nodes], \(term) end_columns(term, nodes, end, collection$modes) / term$unit
    )
    do.call(cbind, c(list(matrix(0, n, 0L)), columns))
  })
  own <- lapply(terms[!of_nodes], term_of_graph, nodes, graph)
  found <- find_types(own, n, graph_failure(collection$graph_names[[graph]], call))
  first <- match(seq_len(max(found$types, 1L)), found$types)
  listed <- unique(unlist(lapply(own, `[[`, "listed")))
  pairs <- lapply(list(listed, impossible_keys(terms, graph)), function(keys) {
    ends <- entry_ends(keys, n)
    lapply(ends, `[`, !one_way | ends$from < ends$to)
  })
  strata <- find_strata(terms, nodes, collection$modes[nodes])
  list(
    n_strata = max(strata, 1L), strata = strata,
    n_types = length(first), types = found$types, from_end = ends[[1L]], to_end = ends[[2L]],
    typed = design_rows(
      found$terms, rep(first, each = length(first)), rep(first, length(first)), n, FALSE
    ),
    listed = design_rows(own, pairs[[1L]]$from, pairs[[1L]]$to, n, TRUE),
    from = c(pairs[[1L]]$from, pairs[[2L]]$from), to = c(pairs[[1L]]$to, pairs[[2L]]$to),
    rounded = found$rounded
  )
}

# With this graph's data alone. If few of its pairs are not 0, it has their keys as `listed`.
term_of_graph <- function(term, nodes, graph) {
  if (term$kind %in% matrix_types) {
    term$entries <- term$entries[[graph]]
    term$listed <- term$entries$keys
    return(term)
  }
  term$values <- term$values[nodes]
  if (term$kind == "nodematch") {
    sets <- split(seq_along(nodes), term$values)
    # A listed pair costs about what four types do.
    if (length(sets) > 16 + 4 * sum(lengths(sets)^2) / max(length(nodes), 1)) {
      members <- unlist(sets, use.names = FALSE)
      sizes <- rep(lengths(sets), lengths(sets))
      from <- rep(members, sizes)
      to <- members[sequence(sizes, rep(cumsum(lengths(sets)) - lengths(sets) + 1L, lengths(sets)))]
      term$listed <- entry_keys(from, to, length(nodes))[from != to]
    }
  }
  term
}

# The nodes' `types`, and the `terms` with their numbers as they were `rounded`.
find_types <- function(terms, n, fail) {
  by_type <- which(vapply(terms, \(term) is.null(term$listed), NA))
  if (any(vapply(terms[by_type], \(term) term$kind %in% matrix_types, NA))) {
    return(list(types = seq_len(n), terms = terms))
  }
  given <- terms
  n_bins <- Inf
  repeat {
    types <- Reduce(crossed_codes, lapply(terms[by_type], `[[`, "values"), rep(1L, n))
    if (max(types, 0L) <= usual_types || n_bins <= fewest_bins) break
    n_bins <- max(min(floor(0.8 * n_bins), usual_types), fewest_bins)
    terms <- lapply(given, function(term) {
      if (term$kind == "absdiff") term$values <- round_to_bins(term$values, n_bins)
      term
    })
  }
  if (max(types, 0L) > max_types) {
    fail(
      paste(
        "has over", format_count(max_types), "combinations of the attributes that `terms` compares"
      ),
      "Leave out a nodematch() or absdiff(), or pool the rare values of its attribute"
    )
  }
  rounded <- !mapply(identical, terms, given)
  list(types = types, terms = terms, rounded = term_labels(terms[which(as.logical(rounded))]))
}

# The attributes that the terms read as one coarse variable; see src/core/blockmodel/terms/strata.h.
# They join it while its strata stay large: first those with levels, and numbers in thirds.
find_strata <- function(terms, nodes, modes) {
  nodes_in_stratum <- 10L
  terms <- Filter(\(term) !is.null(term$attribute), terms)
  terms <- terms[order(!vapply(terms, \(term) term$kind %in% level_types, NA))]
  strata <- modes %||% rep(1L, length(nodes))
  for (term in terms) {
    values <- term$values[nodes]
    if (!term$kind %in% level_types) {
      values <- ceiling(3 * rank(values, "keep") / sum(!is.na(values)))
    }
    finer <- crossed_codes(strata, values)
    if (max(finer, 0L) * nodes_in_stratum <= length(nodes)) strata <- finer
  }
  strata
}

crossed_codes <- function(codes, values) {
  both <- codes + (length(codes) + 2) * match(values, values)
  match(both, unique(both))
}

# To the means of bins that are neither wide nor crowded.
round_to_bins <- function(values, n_bins) {
  seen <- which(!is.na(values))
  own <- values[seen]
  if (length(unique(own)) <= n_bins) {
    return(values)
  }
  place <- (rank(own) - 1) / length(own) + (own - min(own)) / diff(range(own))
  bins <- floor(place / 2 * n_bins)
  bins <- match(bins, unique(bins))
  replace(values, seen, (rowsum(own, bins) / tabulate(bins))[bins])
}

# The columns of pairs and then the offset: their part from the types, or that which is `listed`.
design_rows <- function(terms, from, to, n, listed) {
  offset <- numeric(length(from))
  columns <- list()
  for (term in terms) {
    is_here <- is.null(term$listed) != listed
    values <- if (!is_here) {
      matrix(if (listed) 0 else -term$origin, length(from), max(length(term$columns), 1L))
    } else if (term$kind %in% matrix_types) {
      entry_column(term, entries_at(term$entries, entry_keys(from, to, n))) + listed * term$origin
    } else {
      compared_columns(term, term$values[from], term$values[to])
    }
    # A node's pair with itself is added and taken away again, which must lose no digits.
    if (is_here && term$kind %in% matrix_types) values[from == to] <- term$usual - term$origin
    if (term$kind == "offset") {
      offset <- offset + c(values)
    } else {
      columns <- c(columns, list(values / term$unit))
    }
  }
  do.call(cbind, c(columns, list(offset)))
}

report_rounding <- function(designs) {
  rounded <- lapply(designs, `[[`, "rounded")
  if (any(lengths(rounded) > 0L)) {
    cli::cli_inform(
      "Rounded the numbers of {.code {unique(unlist(rounded))}} in {sum(lengths(rounded) > 0L)}
       graph{?s}, to keep the fit sparse; see help(term_effects).",
      class = "jointsbm_input_message"
    )
  }
}
