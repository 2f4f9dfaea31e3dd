#' How tracked nodes change their blocks
#'
#' For a fit made with `track`, `transitions()` gives the chances of moving between blocks, and
#' `node_summary()` says who moved. `plot(fit, "flow")` draws the moves.
#'
#' With `time`, a row of `transitions()` is a node's block at one step, and a column its block at
#' the next. A step is the shortest gap between the graphs' times, but at least a tenth of the
#' median gap. Without `time`, a row is a name's usual block, and a column its block in one graph.
#' Rows that are all alike mean that the names say nothing.
#'
#' The intervals come from the posterior draws. They take the nodes as moving independently, by the
#' same chances at every step. If a whole class moves at once, they are too narrow.
#'
#' @param fit A fit from [joint_sbm()] with `track`.
#' @param x A result of `transitions()`.
#' @param conf.level The level of the intervals, between 0 and 1.
#' @param ... Not used.
#' @return
#' * `transitions()`: a `k` x `k` matrix whose rows sum to 1, of class `jointsbm_transitions`.
#' * `tidy()` of that: a data frame with `from`, `to`, `estimate`, `std.error`, `conf.low` and
#'   `conf.high`.
#' * `node_summary()`: a data frame with a row for each name.
#'   * `node`, and the number of `graphs` that it is in.
#'   * `block`: its commonest, and `share`: the share of those graphs in which it has that block.
#'   * `changes`: how often its label differs from the one before, in order of time. Without
#'     `time`, it is the number of graphs in which it is outside its commonest block.
#'   * `changed`: how surely it is not always in one block. The probability of that is at least
#'     this.
#' @references
#' `r references("matias2017")`
#' @examples
#' set.seed(1)
#' twins <- rbind(c(0.4, 0.05), c(0.05, 0.4))
#' moves <- rbind(c(0.95, 0.05), c(0.1, 0.9))
#' graphs <- sample_joint_sbm(8, 50, twins, alpha = 0, transitions = moves, time = TRUE)
#' fit <- joint_sbm(graphs, 2, track = "name", time = "time")
#' transitions(fit)
#' tidy(transitions(fit))
#' head(node_summary(fit))
#' plot(fit, "flow")
#' @export
transitions <- function(fit) {
  fit <- check_fit(fit)
  tracks <- check_tracked(fit)
  kind <- if (is.null(tracks$times)) "strays" else "steps"
  if (is.null(tracks$earlier) && !any(is_repeated(tracks$id)) || is.null(tracks$habits[[kind]])) {
    cli::cli_abort(c(
      "No name is in two of the fit's graphs, so there are no transitions.",
      i = "Check that a node has the same name in each graph."
    ))
  }
  structure(
    tracks$habits[[kind]],
    dimnames = list(fit$block_names, fit$block_names), std.error = tracks$errors[[kind]],
    class = c("jointsbm_transitions", "matrix", "array")
  )
}

check_tracked <- function(fit, call = rlang::caller_env()) {
  tracks_of(fit) %||% cli::cli_abort(c(
    "This fit did not track its nodes from graph to graph.",
    i = "Fit with {.code track = \"name\"}, or whichever vertex attribute names them."
  ), call = call)
}

#' @rdname transitions
#' @method print jointsbm_transitions
#' @export
print.jointsbm_transitions <- function(x, ...) {
  shown <- round(x[, , drop = FALSE], 3L)
  names(dimnames(shown)) <- c("from", "to")[seq_along(dimnames(shown))]
  print(shown, ...)
  invisible(x)
}

#' @rdname transitions
#' @export
tidy.jointsbm_transitions <- function(x, conf.level = 0.95, ...) { # nolint: object_name_linter.
  check_level(conf.level)
  estimate <- c(t(x))
  error <- c(t(attr(x, "std.error")))
  # The Beta distribution with that mean and variance.
  weight <- pmax(estimate * (1 - estimate) / error^2 - 1, 1e-3, na.rm = TRUE)
  limit <- function(p) {
    own <- suppressWarnings(stats::qbeta(p, estimate * weight, (1 - estimate) * weight))
    ifelse(error > 0, own, estimate)
  }
  blocks <- factor(rownames(x), rownames(x))
  data.frame(
    from = rep(blocks, each = nrow(x)), to = rep(blocks, nrow(x)), estimate = estimate,
    std.error = error, conf.low = pmin(limit((1 - conf.level) / 2), estimate),
    conf.high = pmax(limit((1 + conf.level) / 2), estimate)
  )
}

#' @rdname transitions
#' @export
node_summary <- function(fit) {
  fit <- check_fit(fit)
  tracks <- check_tracked(fit)
  n <- length(tracks$names)
  nodes <- order(tracks$id, tracks$steps[graph_of_node(fit)], na.last = NA)
  id <- tracks$id[nodes]
  labels <- fit$labels[nodes]
  counts <- matrix(tabulate(id + n * (labels - 1L), n * fit$k), n, fit$k)
  graphs <- tabulate(id, n)
  # The probabilities break ties.
  usual <- max.col(counts + rowsum(fit$soft[nodes, , drop = FALSE], id) / (graphs + 1), "first")
  kept <- counts[cbind(seq_len(n), usual)]
  moved <- diff(labels) != 0L & diff(id) == 0L
  # It can't be always in a block more surely than it is there in any one graph.
  at_most <- vapply(seq_len(fit$k), function(b) {
    fit$soft[nodes[order(id, fit$soft[nodes, b])][!duplicated(id)], b]
  }, numeric(n))
  data.frame(
    node = tracks$names, graphs = graphs, block = block_factor(fit, usual), share = kept / graphs,
    changes = if (is.null(tracks$times)) graphs - kept else tabulate(id[-1L][moved], n),
    changed = pmax(1 - rowSums(matrix(at_most, n)), 0) * (graphs > 1L)
  )
}

tracks_line <- function(fit) {
  tracks <- tracks_of(fit)
  nodes <- node_summary(fit)
  paste0(
    "Tracked: ", count_of(nrow(nodes), "name"),
    if (!is.null(tracks$times)) paste(" over", count_of(length(unique(tracks$steps)), "time")),
    "; ", format_count(sum(nodes$graphs > 1L)), " recur, and ",
    format_count(sum(nodes$changed > 0.9)), " surely change block"
  )
}
