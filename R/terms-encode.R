# Terms on their way into a fit. To what R/terms-formula.R gives it, each term adds its coding,
# which a prediction keeps:
#   columns   the names of its coefficients
#   levels    those that have a column, if it has one for each
#   origin    the value, of a node or of a pair, that Theta is for
#   unit      a usual difference, by which the core's columns are divided
#   usual     the mean, which stands in for a missing number
# and its data: the `entries` of R/terms-matrices.R, or each node's `values`. Those are numbers, or
# places among the `levels` and then any others.

max_term_columns <- 100L

encode_terms <- function(terms, collection, hosts) {
  if (is.null(terms)) {
    return(NULL)
  }
  call <- hosts$call
  terms <- lapply(with_matrices(unclass(terms), collection, hosts), function(term) {
    if (term$kind %in% matrix_types) {
      code_matrices(term, collection)
    } else {
      code_attribute(term, collection, call)
    }
  })
  columns <- term_columns(terms)
  if (anyDuplicated(columns$name) || nrow(columns) > max_term_columns) {
    twice <- columns$name[duplicated(columns$name)]
    cli::cli_abort(c(
      if (length(twice) > 0L) {
        "{.arg terms} has two coefficients called {.val {twice[[1L]]}}."
      } else {
        "{.arg terms} has {nrow(columns)} coefficients, and the limit is {max_term_columns}."
      },
      i = "Leave out a term, or pool the rare values of its attribute."
    ), call = call)
  }
  report_missing_values(terms)
  terms
}

# A row for each coefficient, in the formula's order, with its `place` among the core's columns.
term_columns <- function(terms) {
  n <- vapply(terms, \(term) length(term$columns), 0L)
  of_nodes <- rep(vapply(terms, is_of_nodes, NA), n)
  data.frame(
    name = as.character(unlist(lapply(terms, `[[`, "columns"))), term = rep(seq_along(terms), n),
    unit = rep(vapply(terms, `[[`, 0, "unit"), n), of_nodes = of_nodes,
    place = order(order(!of_nodes))
  )
}

is_of_nodes <- function(term) {
  term$kind %in% names(end_signs)
}

# What each node's value is multiplied by at a pair's first and second end. With two modes, the
# first end is the row wherever it stands.
signs_of <- function(term, modes) {
  signs <- end_signs[[term$kind]]
  if (is.null(modes)) as.list(signs) else rep(list(signs[modes]), 2L)
}

code_attribute <- function(term, collection, call) {
  values <- attribute_values(term, collection, call)
  term$n_missing <- sum(is.na(values))
  if (is_of_nodes(term) && !is.null(collection$modes)) {
    unused <- signs_of(term, collection$modes)[[1L]] == 0
    values[unused] <- NA
    term$n_missing <- sum(is.na(values) & !unused)
  }
  is_new <- is.null(term$unit)
  if (!term$kind %in% level_types) {
    term$values <- values
    return(if (is_new) c(term, number_coding(term, collection)) else term)
  }
  present <- levels_present(values)
  if (is_new) term <- c(term, level_coding(term, present))
  unseen <- if (!is.null(term$levels)) setdiff(present, c(term$levels, term[["base"]]))
  if (length(unseen) > 0L) {
    cli::cli_inform(
      "The fit never saw {.val {unseen}} in {.val {term$attribute}},
       so {.code {term$label}} is 0 there.",
      class = "jointsbm_input_message"
    )
  }
  term$values <- match(as.character(values), union(term$levels, present))
  term
}

attribute_values <- function(term, collection, call) {
  pieces <- vertex_pieces(term$attribute, collection)
  if (all(lengths(pieces) == 0L) && !isTRUE(term$may_lack)) {
    known <- unique(unlist(lapply(collection$node_attributes, names)))
    term_failure(term, call, collection$graph_names[[1L]])(
      paste0("names the vertex attribute ", quoted(term$attribute), ", which no graph has"),
      if (length(known) > 0L) {
        paste("The graphs have", enumerate(quoted(known), 12L))
      } else {
        "Add it to the graphs"
      }
    )
  }
  check_symmetry(term, collection, call)
  if (all(vapply(pieces, \(own) all(is.na(own)), NA))) {
    return(rep(NA_real_, sum(collection$sizes)))
  }
  values <- node_variable(term$attribute, collection, "terms", call)
  if (term$kind %in% level_types) {
    return(values)
  }
  if (all(vapply(pieces, \(own) is.null(own) || is.logical(own), NA))) values <- as.logical(values)
  numbers <- if (is.factor(values)) ifelse(is.na(values), NA, Inf) else as.double(values)
  odd <- which(abs(numbers) > 1e150)
  if (length(odd) > 0L) {
    term_failure(term, call, graph_name_of(collection, odd[[1L]]))(
      paste("needs finite numbers, but a node has", quoted(values[[odd[[1L]]]])),
      "Make the attribute numeric, with NA where it is unknown, or use nodematch() or nodefactor()"
    )
  }
  numbers
}

check_symmetry <- function(term, collection, call) {
  signs <- end_signs[[term$kind]]
  if (length(unique(signs)) > 1L && !collection$directed && is.null(collection$modes)) {
    other <- if (term$kind == "diff") "absdiff" else sub("^node[io]", "node", term$kind)
    term_failure(term, call, collection$graph_names[[1L]])(
      "is not symmetric, though the graph is undirected", paste0("Use ", other, "()")
    )
  }
}

level_coding <- function(term, present) {
  name <- paste(term$kind, term$name, sep = ".")
  coding <- list(columns = name, origin = 0, unit = 1)
  if (isFALSE(term$by_level)) {
    return(coding)
  }
  # A term without a level to show keeps one column, which is found to be constant.
  coding$base <- if (is_of_nodes(term)) utils::head(present, 1L)
  coding$levels <- setdiff(present, coding$base)
  if (length(coding$levels) > 0L) coding$columns <- paste(name, coding$levels, sep = ".")
  coding
}

number_coding <- function(term, collection) {
  name <- paste(if (term$kind == "diff") "diff.t-h" else term$kind, term$name, sep = ".")
  if (term$kind == "absdiff") {
    usual <- mean_distance(term$values, collection)
    return(list(columns = name, origin = 0, unit = if (usual > 0) usual else 1, usual = usual))
  }
  coding <- scale_coding(term$values[!is.na(term$values)])
  # It cancels.
  if (term$kind == "diff") coding$origin <- coding$usual
  c(list(columns = name), coding)
}

# Theta is for a value of 0, unless that lies so far from the data that it would mean nothing.
scale_coding <- function(values, n_zeros = 0) {
  n <- max(length(values) + n_zeros, 1)
  usual <- sum(values) / n
  spread <- sqrt((sum((values - usual)^2) + n_zeros * usual^2) / n)
  gaps <- abs(values - if (n_zeros >= length(values)) 0 else stats::median(values))
  gaps <- gaps[gaps > 1e-12 * abs(usual)]
  list(
    origin = if (abs(usual) > 3 * spread) usual else 0, usual = usual,
    unit = if (length(gaps) > 0L) mean(gaps) else max(abs(usual), 1)
  )
}

# The mean absolute difference over the pairs of a graph that have both values, by sorting.
mean_distance <- function(values, collection) {
  seen <- !is.na(values)
  totals <- function(sets) {
    in_order <- order(sets[seen], values[seen])
    sizes <- as.double(rle(sets[seen][in_order])$lengths)
    ranks <- 2 * sequence(sizes) - rep(sizes, sizes) - 1
    c(sum(ranks * (values[seen][in_order] - mean(values[seen]))), sum(choose(sizes, 2)))
  }
  graphs <- graph_of_node(collection)
  all <- totals(graphs)
  if (!is.null(collection$modes)) all <- all - totals(2L * graphs + collection$modes)
  all[[1L]] / max(all[[2L]], 1)
}

code_matrices <- function(term, collection) {
  term$matrices <- NULL
  # A list is of these graphs alone, and its entries are kept anyway.
  if (is_plain_list(term$source)) term$source <- NULL
  if (!is.null(term$unit)) {
    return(term)
  }
  values <- unlist(lapply(term$entries, \(own) own$values[is.na(own$values) | own$values != 0]))
  n_pairs <- sum(n_observed_pairs(collection) + collection$n_missing) * (2 - collection$directed)
  n_zeros <- max(n_pairs - length(values), 0)
  values <- values[is.finite(values)]
  coding <- scale_coding(values, n_zeros)
  if (term$kind == "edgecov") {
    return(c(term, list(columns = paste0("edgecov.", term$name)), coding))
  }
  # As in glm(), Theta is for an offset of 0, unless the priors can't reach that far.
  origin <- if (coding$usual < -3 || coding$usual > 15) coding$usual else 0
  c(term, list(origin = origin, unit = 1, usual = coding$usual))
}

report_missing_values <- function(terms) {
  lacking <- Filter(\(term) isTRUE(term$n_missing > 0L), terms)
  lines <- vapply(lacking, function(term) {
    rule <- if (term$kind == "nodematch") {
      "they match nothing"
    } else if (term$kind %in% level_types) {
      "they count as the base level"
    } else if (term$kind == "absdiff") {
      paste("their pairs get the mean difference,", format(term$usual, digits = 3L))
    } else {
      paste("they get the mean,", format(term$usual, digits = 3L))
    }
    paste0(term$label, " lacks the value of ", count_of(term$n_missing, "node"), ": ", rule, ".")
  }, "")
  if (length(lines) > 0L) {
    rlang::inform(
      c(
        "Kept the nodes with missing attributes (see help(term_effects)):",
        rlang::set_names(lines, "*")
      ),
      class = "jointsbm_input_message"
    )
  }
}

# The fit's terms for some of its own `graphs`, whose entries need no matching or checking.
terms_for_own_graphs <- function(fit, graphs) {
  if (!is.null(terms_of(fit))) {
    lapply(terms_of(fit)$terms, function(term) {
      term$entries <- term$entries[graphs]
      replace(term, "may_lack", TRUE)
    })
  }
}

# The fit's terms for new graphs, with the matrices of any that are `given` in their place.
terms_for_new_graphs <- function(fit, given, call) {
  kept <- terms_of(fit)$terms
  shape <- \(terms) lapply(terms, `[`, c("kind", "attribute", "by_level"))
  if (!is.null(given) && !identical(shape(kept), shape(unclass(given)))) {
    cli::cli_abort(c(
      "{.arg terms} must be those of the fit, in their order. Only their matrices may differ.",
      i = if (is.null(kept)) "The fit has none." else "The fit has {.code {term_labels(kept)}}."
    ), call = call)
  }
  for (at in seq_along(kept)) {
    own <- given[[at]]
    kept[[at]]$may_lack <- NULL
    taken <- intersect(c("source", "matrices", "may_lack"), names(own))
    kept[[at]][taken] <- own[taken]
    kept[[at]]$entries <- NULL
    if (kept[[at]]$kind %in% matrix_types && is.null(kept[[at]][["source"]])) {
      term_failure(kept[[at]], call)(
        "had a list of matrices, which were those of the fitted graphs",
        "Give predict() the formula again as `terms`, with the new graphs' matrices"
      )
    }
  }
  kept
}
