# The edges around a pair, as columns for the regression of R/missing-regression.R.

# The fitted graphs in the core, with their description. To be closed by close_around().
open_around <- function(fit, graphs, run, call) {
  if (fit$method != "joint_sbm") {
    cli::cli_abort(c(
      "The edges around a pair can inform only a fit by likelihood, not one by {.fn {fit$method}}.",
      i = "Use {.fn joint_sbm}, or {.code predict(fit, graphs)} to keep these blocks."
    ), call = call)
  }
  graphs <- quietly(if (has_nodes_only(fit)) {
    unobserved_graphs(graphs, fit, call)
  } else {
    as_graph_list(graphs, call, has_two_modes(fit))
  })
  if (setequal(names(graphs), fit$graph_names)) graphs <- graphs[fit$graph_names]
  hosts <- new_hosts(NULL, run, call)
  is_open <- FALSE
  on.exit(if (!is_open) close_hosts(hosts))
  collection <- quietly(load_graphs(hosts, graphs, fit$model, has_two_modes(fit)))
  if (has_two_modes(fit)) collection$modes <- node_modes(fit)
  check_fitted_graphs(fit, collection, call)
  is_open <- TRUE
  c(collection, list(hosts = hosts, handle = hosts$local$collection$handle, run = run, call = call))
}

close_around <- function(around) {
  close_hosts(around$hosts)
}

check_fitted_graphs <- function(fit, collection, call) {
  remedy <- "Give the graphs that were fitted. For others, give predict(fit, graphs) as the fit"
  fail <- failure("`graphs`", call)
  if (length(collection$sizes) != length(fit$sizes)) {
    fail(paste(
      "has", count_of(length(collection$sizes), "graph"), "where the fit has", length(fit$sizes)
    ), remedy)
  }
  for (g in seq_along(fit$sizes)) {
    differ <- function(given, fitted, says) {
      at <- which(given != fitted)[1L]
      if (!is.na(at)) {
        graph_failure(collection$graph_names[[g]], call)(
          paste(says(given[[at]], at), "where the fit has", describe_value(fitted[[at]])), remedy
        )
      }
    }
    differ(collection$graph_names[[g]], fit$graph_names[[g]], \(name, at) paste("is in place", g))
    differ(collection$sizes[[g]], fit$sizes[[g]], \(n, at) paste("has", count_of(n, "node")))
    differ(node_names_of(collection, g), node_names_of(fit, g), function(name, at) {
      paste("calls its node", at, quoted(name))
    })
  }
  refuse_other_graphs(fit, collection, seq_along(fit$sizes), call)
}

# For `pairs` of rows of the fit, each within a graph: the counts of src/core/around/around.h, the
# share of their ends' other pairs that is `covered` by observations, and their graph's `size`.
counts_of <- function(fit, around, pairs) {
  graph <- graph_of_node(fit)[pairs$from]
  before <- nodes_before(fit)[graph]
  counts <- around_counts(around$handle, graph, pairs$from - before, pairs$to - before, around$run)
  partners <- partner_counts(fit)
  seen <- \(end, nodes) 1 - end$unobserved / pmax(partners[nodes] - 1, 1)
  c(counts, list(
    covered = seen(counts$sender, pairs$from) * seen(counts$receiver, pairs$to),
    size = sqrt(as.double(partners[pairs$from]) * partners[pairs$to])
  ))
}

# For each node, how many others it could have an edge to.
partner_counts <- function(fit) {
  graph <- graph_of_node(fit)
  if (!has_two_modes(fit)) {
    return(fit$sizes[graph] - 1L)
  }
  side <- 2L * graph - node_modes(fit) + 1L
  fit$sizes[graph] - tabulate(side)[side]
}

# `odds` are the log odds that the blocks give.
around_columns <- function(counts, odds, directed) {
  of_end <- function(end) {
    # The share of its look-alikes that have the edge, each kind beside a faint one that does not.
    shares <- Map(\(with, without, faint) with / (with + without + faint),
      end$with, end$without, c(1e-2, 1e-5, 1e-2, 1e-3)
    )
    cbind(
      log(end$degree + 0.5), if (directed) log(end$opposite + 0.5), log1p(10 * end$paths),
      log(end$with[[1L]] + 0.01), log(end$without[[1L]] + 0.1),
      do.call(cbind, if (directed) shares else shares[-3L])
    )
  }
  ends <- lapply(counts[c("sender", "receiver")], of_end)
  walks <- counts[c("onward", if (directed) c("backward", "both_send", "both_receive"))]
  cbind(
    1, odds, log1p(exp(odds)), log(counts$size), log1p(counts$shared),
    log1p(10 * do.call(cbind, walks)),
    if (directed) do.call(cbind, ends) else cbind(do.call(pmin, ends), do.call(pmax, ends))
  )
}

reverse_columns <- function(counts, odds) {
  (counts$reverse == 1) * cbind(1, odds, log1p(counts$shared))
}

# All the columns for these `pairs`, which have their `counts`.
regression_columns <- function(fit, pairs, odds) {
  cbind(
    around_columns(pairs$counts, odds, fit$model$directed),
    if (!is.null(tracks_of(fit)$pairs$slopes)) {
      history_terms(pair_history(fit, pairs$from, pairs$to))$odds
    }
  )
}

# As pair_chances(), moved by the regression that train_around() has `learnt`.
chances_around <- function(fit, around, learnt, pairs) {
  graph <- graph_of_node(fit)
  chances <- numeric(length(pairs$from))
  for (rows in in_batches(seq_along(chances))) {
    chances[rows] <- pair_chances(fit, pairs$from[rows], pairs$to[rows])
    # What can't be an edge stays so.
    rows <- rows[chances[rows] > 0 & graph[pairs$from[rows]] == graph[pairs$to[rows]]]
    if (is.null(learnt) || length(rows) == 0L) next
    own <- take_pairs(pairs, rows)
    own$counts <- counts_of(fit, around, own)
    odds <- as_log_odds(chances[rows])
    columns <- regression_columns(fit, own, odds)
    moved <- function(by, columns) {
      # With less seen around it than the pairs that were trained on, a low count means less.
      trust <- by$trust * pmin(own$counts$covered / learnt$covered, 1)
      chances[rows] + trust * (stats::plogis(odds + c(columns %*% by$slopes)) - chances[rows])
    }
    found <- moved(learnt$plain, columns)
    if (!is.null(learnt$returned)) {
      returned <- moved(learnt$returned, cbind(columns, reverse_columns(own$counts, odds)))
      found <- ifelse(own$counts$reverse < 0, found, returned)
    }
    chances[rows] <- found
  }
  chances
}
