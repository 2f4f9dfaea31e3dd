# What a check measures of each graph.

# A statistic has the `kind` that the user may ask for it by, and takes its `value` from a graph as
# describe_graph() gives it. One that is `binned` gives how often each whole number from 0 occurs.
built_in_statistics <- function(fit) {
  two_modes <- has_two_modes(fit)
  family <- edge_family(fit$model)
  sides <- if (two_modes) c("row_", "column_") else if (fit$model$directed) c("out_", "in_") else ""
  one <- function(kind, value, binned = FALSE, side = "") {
    stats::setNames(list(list(kind = kind, value = value, binned = binned)), paste0(side, kind))
  }
  by_side <- function(kind, value, binned = FALSE) {
    do.call(c, lapply(seq_along(sides), function(at) {
      one(kind, \(graph) value(graph$degrees[[at]]), binned, sides[[at]])
    }))
  }
  c(
    one("edges", \(graph) graph$n_edges),
    by_side("degree_sd", spread_of),
    one("isolates", \(graph) graph$isolates),
    one(if (two_modes) "closure" else "transitivity", function(graph) {
      # Two rows with s partners close 2 s (s - 1) paths, and a tie with s partners closes s.
      shared <- seq_along(graph$partners) - 1
      sum(graph$partners * shared * if (two_modes) 2 * (shared - 1) else 1) / graph$short_paths
    }),
    if (fit$model$directed) one("reciprocity", \(graph) 2 - 2 * graph$joined_pairs / graph$n_edges),
    one("path_length", \(graph) graph$distance),
    if (family$weighted) one("weight_sd", \(graph) spread_of(graph$values)),
    by_side("degrees", \(degrees) tabulate(degrees + 1L), TRUE),
    one("shared_partners", \(graph) graph$partners, TRUE)
  )
}

# Far quicker than sd(), which counts where graphs are small and many.
spread_of <- function(x) {
  if (length(x) > 1L) sqrt(sum((x - sum(x) / length(x))^2) / (length(x) - 1L)) else NA_real_
}

# The user's own have the kind "own".
choose_statistics <- function(statistics, fit, call) {
  built_in <- built_in_statistics(fit)
  if (is.null(statistics)) {
    return(built_in)
  }
  if (!(is.character(statistics) || rlang::is_bare_list(statistics)) || length(statistics) == 0L) {
    abort_argument("statistics", wanted_statistics, statistics, call)
  }
  chosen <- Map(find_statistics, statistics, rlang::names2(statistics), list(built_in), list(call))
  chosen <- do.call(c, unname(chosen))
  check_statistic_names(names(chosen), call)
  chosen
}

wanted_statistics <- "names of built-in statistics, or a list of such names and of named functions"

find_statistics <- function(asked, name, built_in, call) {
  if (is.function(asked)) {
    if (!nzchar(name)) {
      cli::cli_abort(c(
        "A function in {.arg statistics} has no name.",
        i = "Name it, as in {.code list(diameter = igraph::diameter)}."
      ), call = call)
    }
    return(stats::setNames(list(list(kind = "own", value = asked, binned = FALSE)), name))
  }
  if (!is.character(asked) || length(asked) == 0L) {
    abort_argument("statistics", wanted_statistics, asked, call)
  }
  kinds <- vapply(built_in, `[[`, "", "kind")
  strange <- setdiff(asked, c(kinds, names(kinds)))
  if (length(strange) > 0L) {
    cli::cli_abort(c(
      "{.val {strange[[1L]]}} is no built-in statistic for this model and these graphs.",
      i = "Choose from {.val {unique(kinds)}}, or give a named function."
    ), call = call)
  }
  built_in[unlist(lapply(asked, \(one) which(kinds == one | names(kinds) == one)))]
}

check_statistic_names <- function(names, call) {
  if (anyDuplicated(names)) {
    cli::cli_abort(c(
      "{.arg statistics} has {.val {names[duplicated(names)][[1L]]}} twice.",
      i = "Give each once, and your own functions names of their own."
    ), call = call)
  }
}

# A function from edges to all that the built-in statistics ask about, for this real graph's nodes.
describe_graph <- function(fit, real, modes, kinds) {
  family <- edge_family(fit$model)
  n <- fit$sizes[[real$index]]
  rows <- which(modes == 1L)
  partners <- any(c("transitivity", "closure", "shared_partners") %in% kinds)
  distances <- "path_length" %in% kinds
  run <- new_run(1L, seeded = FALSE)
  # A Gaussian graph lists no weight of 0, where its simulations list every pair.
  n_pairs <- n_observed_pairs(list(
    sizes = n, directed = fit$model$directed, modes = modes, n_missing = length(real$unobserved)
  ))
  values_of <- function(edges) {
    values <- (family$to_value %||% identity)(edges$weights)
    c(values, if (family$signed) numeric(max(n_pairs - length(values), 0)))
  }
  least <- if (family$signed) signed_threshold(values_of(real$edges))
  function(edges) {
    ends <- if (family$signed) edges$ends[, edges$weights > least, drop = FALSE] else edges$ends
    from <- ends[1L, ]
    to <- ends[2L, ]
    sent <- tabulate(from, n)
    received <- tabulate(to, n)
    all <- sent + received
    c(measure_structure(from, to, n, rows, partners, distances, run), list(
      n_edges = length(from), isolates = sum(all == 0L), values = values_of(edges),
      degrees = if (!is.null(modes)) {
        list(all[modes == 1L], all[modes == 2L])
      } else if (fit$model$directed) {
        list(sent, received)
      } else {
        list(all)
      }
    ))
  }
}

# A Gaussian weight above this is an edge. Those of 0 are not listed, and so can't be.
signed_threshold <- function(weights) {
  quartile <- stats::quantile(weights, 0.75, names = FALSE)
  if (isTRUE(quartile == max(weights, -Inf))) quartile <- mean(range(weights))
  if (any(weights == 0)) max(quartile, 0) else quartile
}
