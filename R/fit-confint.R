#' Confidence intervals for Theta
#'
#' @description
#' Gives an interval for each cell of [connectivity()]. Those for a rate or a probability keep to
#' its range, and a cell without edges still gets a positive upper limit. For a fit from
#' [predict()][predict.jointsbm_fit] they rest on the new graphs alone, and so show whether those
#' agree with the Theta that was held fixed.
#'
#' @section From the draws:
#' This is the default for [joint_sbm()]. It is the Beta, Gamma or normal interval with the cell's
#' posterior mean and variance, and allows for unknown labels, degree weights and densities, for
#' chains that differ (Rubin 1987), and for graphs whose own connectivity scatters about Theta.
#' Where edges
#' vary more than the model allows, the variance is at least the formula's times the graphs' mean
#' `misfit` (see [graph_summary()]), or times the variance of counts over their mean. It takes `k`
#' as known.
#'
#' @section The formula:
#' A cell estimated from \eqn{m} pairs of nodes has variance \eqn{\theta (1 - \theta) / m}, as in
#' Gomes, Rao and Neville (2019), or \eqn{\theta / m} if it is a Poisson rate. The interval holds
#' every \eqn{\theta} that is within the normal quantile of the estimate under its own variance:
#' Wilson's (1927) score interval. Degree weights and per-graph densities weight the pairs. The mean
#' of \eqn{N} per-graph estimates has the same variance with \eqn{m = N^2 / \sum_n 1 / m_n}. A mean
#' weight has the usual normal interval.
#'
#' It takes the labels, `k`, and any degree weights and densities as known, and edges as
#' independent under one Theta. It is too narrow if the graphs really differ in their connectivity,
#' or if edges cluster beyond the blocks, as they do in most social networks.
#'
#' @section Resampling graphs:
#' Whole graphs are drawn with replacement and Theta is recomputed from their counts. The limits are
#' percentiles, moved outwards by Student's t for the number of graphs that have the cell. This
#' allows for differences between graphs and for dependence within one, and needs some tens of
#' graphs to be reliable. Where fewer than ten graphs have an edge in a cell (or, for a probability,
#' a pair without one), the interval is widened to contain the formula's.
#'
#' The model is not refitted, so this too leaves out the uncertainty in the labels, weights,
#' densities and `k`. Neither of these two corrects the bias that wrong labels cause.
#'
#' @section Inside communities:
#' `what = "within"` gives an interval for each block's `connectivity(fit, "within")`. In a nested
#' fit it takes the block's communities as a sample, with Student's t, and their members as known.
#'
#' @param object A fit.
#' @param parm The cells wanted, as row names or row numbers of the full result. All by default.
#' @param level The confidence level, between 0 and 1.
#' @param ... Not used.
#' @param method `"draws"`, `"formula"`, or `"bootstrap"` to resample graphs. `NULL` takes the draws
#'   if the fit has any and `pooling` is `"pooled"`, and otherwise the formula.
#' @param what `"theta"`, `"mean"` for the mean log weights of a lognormal fit, or `"within"`.
#' @param pooling `"pooled"` for summed edges over summed pairs. `"mean"`
#'   for the mean of the estimates from each graph that has at least one pair in the cell, as in
#'   [estimate_theta()].
#' @param n_resamples The number of bootstrap resamples.
#' @return A matrix with the lower and upper limits as columns, and a row for each cell, named like
#'   `"theta[1,2]"` and in the order of [tidy()][tidy.jointsbm_fit]. An undirected fit lists each
#'   pair of blocks once. A cell with no pair of nodes in any graph has `NA` limits.
#' @references
#' `r references("gomes2019", "rubin1987", "wilson1927")`
#' @examples
#' set.seed(1)
#' graphs <- sample_joint_sbm(30, 40, theta = rbind(c(0.6, 0.05), c(0.05, 0.25)), alpha = 0.1)
#' fit <- joint_sbm(graphs, 2)
#' confint(fit)
#' confint(fit, "theta[1,2]", level = 0.9, method = "bootstrap")
#' @importFrom stats confint
#' @export
confint.jointsbm_fit <- function(object, parm, level = 0.95, ...,
                                 method = NULL, what = c("theta", "mean", "within"),
                                 pooling = c("pooled", "mean"), n_resamples = 1000L) {
  rlang::check_dots_empty()
  fit <- check_fit(object)
  check_level(level)
  what <- rlang::arg_match(what)
  if (what == "within") {
    if (!all(missing(method), missing(pooling), missing(n_resamples))) {
      cli::cli_abort("{.code what = \"within\"} takes only {.arg parm} and {.arg level}.")
    }
    return(confint_within(fit, if (!missing(parm)) parm, level))
  }
  of_values <- what == "mean" || edge_family(fit$model)$signed
  if (of_values) fitted_values(fit)
  pooling <- rlang::arg_match(pooling)
  method <- check_interval_method(method, fit, pooling)
  n_resamples <- check_whole(n_resamples, min = 20L, max = 1000000L)
  if (method == "bootstrap" && length(fit$sizes) < 2L) {
    cli::cli_abort(c(
      "Resampling needs several graphs, and the fit has one.",
      i = "Use {.code method = \"formula\"}."
    ))
  }
  cells <- theta_cells(fit)
  if (!missing(parm)) {
    cells <- cells[select_cells(parm, cells$name), ]
  }
  terms <- cell_terms(fit, cells$index, pooling, of_values)
  limits <- switch(method,
    draws = drawn_limits(fit, cells$index, level, of_values),
    formula = score_limits(terms, level),
    bootstrap = bootstrap_limits(terms, level, n_resamples, fallback = score_limits(terms, level))
  )
  name_limits(limits, cells$name, level)
}

name_limits <- function(limits, rows, level) {
  tails <- format(50 * c(1 - level, 1 + level), trim = TRUE, scientific = FALSE, digits = 3L)
  `dimnames<-`(limits, list(rows, paste(tails, "%")))
}

confint_within <- function(fit, parm, level, call = rlang::caller_env()) {
  limits <- if (has_communities(fit) || has_two_modes(fit)) {
    within_limits(fit, level)
  } else {
    cells <- theta_cells(fit)
    confint(fit, cells$name[cells$from == cells$to], level)
  }
  limits <- name_limits(limits, paste0("within[", fit$block_names, "]"), level)
  if (is.null(parm)) limits else limits[select_cells(parm, rownames(limits), call), , drop = FALSE]
}

check_interval_method <- function(method, fit, pooling, call = rlang::caller_env()) {
  drawn <- has_draws(fit) && pooling == "pooled"
  method <- method %||% if (drawn) "draws" else "formula"
  method <- check_choice(method, c("formula", "bootstrap", "draws"), call = call)
  if (method == "draws" && !drawn) {
    cli::cli_abort(c(
      "Intervals from draws need a fit that has draws, and {.code pooling = \"pooled\"}.",
      i = "Fit with {.fn joint_sbm} and its default {.arg draws}, or leave out {.arg method}."
    ), call = call)
  }
  method
}

check_level <- function(x, arg = rlang::caller_arg(x), call = rlang::caller_env()) {
  if (!is.numeric(x) || length(x) != 1L || !isTRUE(x > 0 && x < 1)) {
    abort_argument(arg, "a number between 0 and 1, such as 0.95", x, call)
  }
  invisible(x)
}

# The free cells of Theta, row by row, with their positions in the matrix.
theta_cells <- function(fit) {
  cells <- data.frame(from = rep(seq_len(fit$k), each = fit$k), to = seq_len(fit$k))
  exists <- cells_exist(fit)[cbind(cells$from, cells$to)]
  cells <- cells[exists & (fit$model$directed | cells$from <= cells$to), ]
  cells$index <- cells$from + fit$k * (cells$to - 1L)
  cells$name <- paste0("theta[", fit$block_names[cells$from], ",", fit$block_names[cells$to], "]")
  cells
}

select_cells <- function(parm, cell_names, call = rlang::caller_env()) {
  known <- if (is.character(parm)) cell_names else seq_along(cell_names)
  if (length(parm) == 0L || !(is.character(parm) || is_whole(parm)) || !all(parm %in% known)) {
    cli::cli_abort(c(
      "{.arg parm} must name cells of Theta, such as {.val {cell_names[[1L]]}}, or number them
       from 1 to {length(cell_names)}.",
      i = "An undirected fit lists each pair of blocks once, the earlier block first."
    ), call = call)
  }
  match(parm, known)
}
