#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' Turn a fit into a data frame
#'
#' `as.data.frame()` and `augment()` have a row for each node, `tidy()` one for each cell of Theta,
#' and `glance()` one for the whole fit. Blocks are factors with all `k` levels, and
#' `as.integer()` gives their numbers.
#'
#' @param x A fit.
#' @param row.names `NULL`, or a name for each row.
#' @param optional Not used.
#' @param conf.int `TRUE` to add a confidence interval for each cell.
#' @param conf.level Its level, between 0 and 1.
#' @param ... For `tidy()` with `conf.int = TRUE`, `method` and `n_resamples` of
#'   [confint.jointsbm_fit()]. Otherwise not used.
#' @return A data frame.
#' * `as.data.frame()`: `graph`, `node` and `block`, and for a nested fit `community`.
#' * `augment()`: `graph`, `node`, the vertex attributes (`NA` in graphs that lack one), `.block`,
#'   and the `.probability` of that block. A nested fit adds `.community`.
#' * `tidy()`: the blocks `from` and `to`, the `estimate`, its `std.error` (from the draws if
#'   there are any, and otherwise as if the labels were right), and the `edges` and `pairs` behind
#'   it; with `conf.int`, also `conf.low` and `conf.high`.
#'   A lognormal fit adds the `mean`, its `mean.error` and the `sd` of the log weights, and a
#'   Gaussian one the `sd`. An undirected fit lists each pair of blocks once. A fit with terms
#'   names each row in `term`, and closes with the rows of [term_effects()].
#' * `glance()`: `method`, `k`, `n_graphs`, `n_nodes`, `n_edges`, `converged` and `iterations`; and
#'   `logLik`, `df`, `bound` and `criterion`, which are `NA` unless the fit is from [joint_sbm()].
#' @examples
#' set.seed(1)
#' graphs <- sample_joint_sbm(10, 40, theta = rbind(c(0.6, 0.05), c(0.05, 0.25)), alpha = 0.1)
#' fit <- joint_sbm(graphs, 2)
#' head(as.data.frame(fit))
#' head(augment(fit))
#' tidy(fit, conf.int = TRUE)
#' glance(fit)
#' @export
as.data.frame.jointsbm_fit <- function(x, row.names = NULL, # nolint: object_name_linter.
                                       optional = FALSE, ...) {
  fit <- check_fit(x)
  nodes <- data.frame(
    graph = rep.int(fit$graph_names, fit$sizes),
    node = unlist(lapply(seq_along(fit$sizes), node_names_of, x = fit), use.names = FALSE),
    block = block_factor(fit),
    row.names = row.names
  )
  if (fit$model$nested) nodes$community <- community_labels(fit)
  nodes
}

#' @rdname as.data.frame.jointsbm_fit
#' @export
augment.jointsbm_fit <- function(x, ...) {
  rlang::check_dots_empty()
  fit <- check_fit(x)
  nodes <- as.data.frame(fit)
  added <- list(.block = nodes$block, .probability = label_certainty(fit))
  added$.community <- nodes$community
  attributes <- stacked_attributes(fit)
  # An attribute called "graph" or "node" gives way to our column of that name.
  taken <- c("graph", "node", names(added))
  names(attributes) <- make.unique(c(taken, names(attributes)))[-seq_along(taken)]
  list2DF(c(nodes[c("graph", "node")], attributes, added))
}

stacked_attributes <- function(fit) {
  found <- setdiff(unlist(lapply(fit$node_attributes, names), use.names = FALSE), "name")
  lapply(stats::setNames(nm = as.character(found)), function(name) {
    pieces <- Map(function(attributes, size) {
      values <- attributes[[name]]
      if (is.null(values)) rep(NA, size) else as.vector(values)
    }, fit$node_attributes, fit$sizes)
    unlist(pieces, use.names = FALSE)
  })
}

#' @rdname as.data.frame.jointsbm_fit
#' @export
tidy.jointsbm_fit <- function(x, conf.int = FALSE, # nolint: object_name_linter.
                              conf.level = 0.95, ...) { # nolint: object_name_linter.
  fit <- check_fit(x)
  check_flag(conf.int)
  cells <- theta_cells(fit)
  result <- data.frame(
    from = block_factor(fit, cells$from),
    to = block_factor(fit, cells$to),
    estimate = fit$theta[cells$index],
    std.error = standard_errors(fit, cells$index),
    edges = rowSums(fit$edge_counts, dims = 2L)[cells$index],
    pairs = rowSums(fit$pair_counts, dims = 2L)[cells$index]
  )
  values <- value_model(fit)
  if (!is.null(values) && !edge_family(fit$model)$signed) {
    result$mean <- values$mean[cells$index]
    result$mean.error <- value_errors(fit, cells$index)
  }
  result$sd <- values$sd[cells$index]
  if (!conf.int) {
    rlang::check_dots_empty()
    return(with_effect_rows(result, fit, 0.95))
  }
  check_level(conf.level)
  limits <- unname(confint(fit, level = conf.level, pooling = "pooled", ...))
  with_effect_rows(
    cbind(result, conf.low = limits[, 1L], conf.high = limits[, 2L]), fit, conf.level
  )
}

#' @rdname as.data.frame.jointsbm_fit
#' @export
glance.jointsbm_fit <- function(x, ...) {
  rlang::check_dots_empty()
  fit <- check_fit(x)
  scores <- fit_scores(fit)
  data.frame(
    method = fit$method,
    k = fit$k,
    n_graphs = length(fit$sizes),
    n_nodes = length(fit$labels),
    n_edges = sum(fit$n_edges),
    converged = fit$convergence$converged,
    iterations = as.integer(fit$convergence$iterations),
    logLik = scores$log_lik,
    df = scores$df,
    bound = scores$bound,
    criterion = scores$criterion
  )
}
