# Draws one graph's edges under its terms, without visiting its pairs. Counts are drawn at a rate
# that no pair exceeds, and thinned. The pairs that a term lists are drawn one by one.

# `draw(family, weights)` gives edges as if there were no terms, and `describe(from, to)` is
# describe_pairs() for places among `nodes`, the graph's rows in the fit, with these `weights`.
draw_with_terms <- function(fit, nodes, graph, weights, draw, describe) {
  family <- edge_family(fit$model)
  if (is.null(terms_of(fit))) {
    return(draw(family, weights))
  }
  n <- length(nodes)
  key <- \(ends) entry_keys(ends[1L, ], ends[2L, ], n)
  if (family$signed) {
    ends <- draw(family, weights)$ends
    possible <- !key(ends) %in% impossible_keys(terms_of(fit)$terms, graph)
    return(list(ends = ends[, possible, drop = FALSE]))
  }
  bound <- rate_bound(fit, nodes, graph)
  listed <- do.call(rbind, entry_ends(bound$listed, n))
  once <- listed[1L, ] < listed[2L, ] | fit$model$directed & listed[1L, ] > listed[2L, ]
  listed <- listed[, once, drop = FALSE]
  rates <- if (ncol(listed) > 0L) c(describe(listed[1L, ], listed[2L, ])$rate)
  counts <- stats::rpois(length(rates), pmin(as.double(rates), most_drawn_rate))
  if (has_two_modes(fit)) counts[diff(matrix(node_modes(fit)[nodes[listed]], 2L)) == 0L] <- 0L
  ends <- listed
  if (length(bound$listed) < n^2) {
    drawn <- draw(edge_family(new_model("count")), list(
      from = (weights[["from"]] %||% 1) * bound$from, to = (weights[["to"]] %||% 1) * bound$to
    ))
    from <- drawn$ends[1L, ]
    to <- drawn$ends[2L, ]
    kept <- term_factors(fit, nodes[from], nodes[to])$rate / (bound$from[from] * bound$to[to])
    kept[key(drawn$ends) %in% bound$listed] <- 0
    counts <- c(counts, stats::rbinom(length(kept), drawn$weights, pmin(kept, 1)))
    ends <- cbind(ends, drawn$ends)
  }
  list(
    ends = unname(ends[, counts > 0, drop = FALSE]),
    weights = if (!family$bounded) as.double(counts[counts > 0])
  )
}

# Only a term that separates gets near it.
most_drawn_rate <- 1e9

# The terms multiply a pair's rate by at most its nodes' `from` and `to`, unless it is `listed`.
rate_bound <- function(fit, nodes, graph) {
  fitted <- terms_of(fit)
  owners <- term_columns(fitted$terms)$term
  modes <- if (has_two_modes(fit)) node_modes(fit)
  logs <- matrix(0, length(nodes), 2L)
  listed <- numeric()
  for (at in seq_along(fitted$terms)) {
    term <- fitted$terms[[at]]
    effects <- if (at %in% owners) fitted$coefficients[owners == at, 1L] else 1
    if (is_of_nodes(term)) {
      logs <- logs + c(
        end_columns(term, nodes, 1L, modes) %*% effects,
        end_columns(term, nodes, 2L, modes) %*% effects
      )
      next
    }
    own <- term_of_graph(term, nodes, graph)
    if (term$kind %in% matrix_types) own$listed <- own$listed %||% seq_len(length(nodes)^2)
    listed <- union(listed, own$listed)
    most <- if (!is.null(own$listed)) {
      max(-term$origin * effects)
    } else if (term$kind == "nodematch") {
      max(effects, 0)
    } else {
      seen <- own$values[!is.na(own$values)]
      max(effects * max(term$usual, if (length(seen) > 0L) diff(range(seen))), 0)
    }
    logs <- logs + most / 2
  }
  list(from = exp(logs[, 1L]), to = exp(logs[, 2L]), listed = listed)
}

# The vertex attributes that the terms read, stacked.
term_attributes <- function(fit) {
  names <- unique(unlist(lapply(terms_of(fit)$terms, `[[`, "attribute")))
  held <- Filter(\(name) any(lengths(vertex_pieces(name, fit)) > 0L), as.character(names))
  lapply(rlang::set_names(held), function(name) {
    values <- node_values(name, fit)
    if (is.factor(values)) as.character(values) else values
  })
}
