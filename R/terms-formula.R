# The formula of terms, checked once. Each term has its `kind`, its `label` as it was written, and
# either a vertex `attribute` or the `source` of its matrices.

# What a term of single nodes multiplies the value of a pair's first and second end by.
end_signs <- list(
  nodecov = c(1, 1), nodeocov = c(1, 0), nodeicov = c(0, 1), diff = c(1, -1),
  nodefactor = c(1, 1), nodeofactor = c(1, 0), nodeifactor = c(0, 1)
)
matrix_types <- c("edgecov", "offset")
level_types <- c("nodematch", "nodefactor", "nodeofactor", "nodeifactor")
term_types <- c("nodematch", "absdiff", names(end_signs), matrix_types)

# The terms of ergm whose value for a pair depends on the other edges.
dependent_pattern <- paste0(
  "^(mutual|asymmetric|(t|c)?tri(angle|ad|ple).*|(cyclic|transitive).*|intransitive|cycle|",
  "balance|(b[12])?(concurrent.*|isolates)|.*star|(gw|dgw|d)?(b[12])?[den]sp|",
  "(gw)?(b[12]|i|o)?(min)?deg(ree|range|cor).*|two.?path|three(path|trail)|simmelian.*)$"
)

# NULL if there are none.
check_terms <- function(formula, call) {
  if (is.null(formula) || inherits(formula, "jointsbm_terms")) {
    return(formula)
  }
  if (!rlang::is_formula(formula, lhs = FALSE)) {
    wanted <- "a one-sided formula such as ~ nodematch(\"grade\"), or NULL"
    abort_argument("terms", wanted, formula, call)
  }
  env <- rlang::f_env(formula) %||% globalenv()
  terms <- lapply(unique(summands(rlang::f_rhs(formula))), parse_term, env, call)
  terms <- Filter(length, terms)
  if (length(terms) > 0L) structure(terms, class = "jointsbm_terms")
}

summands <- function(code) {
  if (!rlang::is_call(code, c("+", "("))) {
    return(list(code))
  }
  do.call(c, lapply(as.list(code)[-1L], summands))
}

# For an error in one term, or in one term of one graph.
term_failure <- function(term, call, graph = NULL) {
  place <- if (is.null(graph)) "The" else paste0("In graph ", quoted(graph), ", the")
  failure(paste0(place, " term `", term$label, "`"), call)
}

parse_term <- function(code, env, call) {
  head <- if (is.call(code)) code[[1L]] else code
  term <- list(kind = if (is.symbol(head)) as.character(head) else "")
  term$label <- strtrim(deparse1(plain_code(code)), 80L)
  fail <- term_failure(term, call)
  if (term$kind == "edges" || identical(code, 1)) {
    return(NULL)
  }
  check_term_type(term$kind, code, fail)
  arguments <- term_arguments(term$kind, code, fail)
  value <- function(name) {
    tryCatch(eval(arguments[[name]], env), error = function(error) {
      fail(
        paste("can't be evaluated:", conditionMessage(error)),
        "Put an attribute's name in quotes, or make the object first"
      )
    })
  }
  if (term$kind %in% matrix_types) {
    source <- value("x")
    name <- if (rlang::is_string(source)) {
      source
    } else {
      strtrim(deparse1(plain_code(arguments$x)), 40L)
    }
    return(c(term, list(name = name, source = source)))
  }
  term$attribute <- value("attr")
  term$by_level <- if (term$kind == "nodematch") value("diff") %||% FALSE
  if (!rlang::is_string(term$attribute) || !rlang::is_bool(term$by_level %||% FALSE)) {
    fail("has an argument of the wrong type", term_usage(term$kind))
  }
  c(term, list(name = term$attribute))
}

check_term_type <- function(kind, code, fail) {
  if (grepl(dependent_pattern, kind)) {
    fail(
      "depends on other edges, but a block model takes pairs as independent given their blocks",
      "Leave it out, and see with goodness_of_fit() how far the blocks explain it"
    )
  }
  if (!kind %in% term_types) {
    fail(
      "is not one that jointsbm knows",
      paste0("Join these with +: ", toString(paste0(term_types, "()")), "; see help(term_effects)")
    )
  }
  if (kind == "offset" && length(code) > 1L && rlang::is_call(code[[2L]], term_types)) {
    inner <- if (rlang::is_call(code[[2L]], "edgecov", 1L)) deparse1(code[[2L]][[2L]]) else "x"
    fail(
      "has ergm's form, with a coefficient given apart",
      paste0("Write offset(", inner, "), which adds that matrix to the log rate as in glm()")
    )
  }
}

term_arguments <- function(kind, code, fail) {
  takes <- if (kind %in% matrix_types) {
    function(x) NULL
  } else if (kind == "nodematch") {
    function(attr, diff) NULL
  } else {
    function(attr) NULL
  }
  matched <- tryCatch(as.list(match.call(takes, code)), error = \(error) NULL)
  if (is.null(matched[[names(formals(takes))[[1L]]]])) {
    fail("has the wrong arguments", term_usage(kind))
  }
  matched
}

term_usage <- function(kind) {
  if (kind %in% matrix_types) {
    return("Give it a list of matrices, one matrix, or the name of a graph attribute")
  }
  paste0(
    "Give it the name of one vertex attribute, as in ", kind, "(\"grade\")",
    if (kind == "nodematch") ", and perhaps `diff = TRUE`"
  )
}

term_labels <- function(terms) {
  if (length(terms) > 0L) vapply(terms, `[[`, "", "label")
}

# Only the offsets, which are taken as known; or if there is nothing else, not even those.
without_effects <- function(terms) {
  is_offset <- vapply(terms, \(term) term$kind == "offset", NA)
  if (any(is_offset) && !all(is_offset)) structure(terms[is_offset], class = class(terms))
}

# For functions that fit parts of these graphs, or copies with some pairs hidden. Each graph's
# matrix then goes by its name, and a part may lack an attribute.
bind_terms <- function(terms, graphs, call) {
  if (is.null(terms)) {
    return(NULL)
  }
  terms[] <- lapply(terms, function(term) {
    if (term$kind %in% matrix_types) {
      fetch <- \(name) attribute_of_graphs(graphs, name, call)
      term$matrices <- rlang::set_names(
        given_matrices(term, names(graphs), fetch, call), names(graphs)
      )
    } else {
      has_it <- function(graph, name) {
        source <- as_source(graph, graph_failure(name, call))
        !is.null(source$node_attributes[[term$attribute]])
      }
      term$may_lack <- !is.na(Position(\(name) has_it(graphs[[name]], name), names(graphs)))
    }
    term
  })
  terms
}

attribute_of_graphs <- function(graphs, name, call = NULL) {
  lapply(names(graphs), function(graph) {
    as_source(graphs[[graph]], graph_failure(graph, call))$graph_attributes[[name]]
  })
}
