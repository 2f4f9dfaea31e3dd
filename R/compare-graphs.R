#' Test whether graphs differ with a factor or a number
#'
#' Asks whether the graphs' block proportions or connectivity vary with `by`: overall, for each
#' block and for each cell of Theta. The graph is the unit, never the edge, so p-values come from
#' permuting `by` over the graphs.
#'
#' @section The terms:
#' * `"proportions"` tests all the blocks together, and `"connectivity"` all the cells.
#' * `"block[a]"` is a graph's expected share of nodes in block `a`, as in [block_proportions()].
#' * `"theta[a,b]"` is a graph's own Theta between blocks `a` and `b`: its edges over its pairs, or
#'   its mean weight in a Gaussian fit.
#' * `"mean[a,b]"` is its mean log weight between them, in a lognormal fit.
#' * `"density"` and `"shift"` are its multiplier and the shift of its weights, if the fit has
#'   `density = "per_graph"`. The cells are then free of these.
#'
#' Under degree correction the cells are also net of the nodes' own weights. Those absorb much of
#' any difference in how many edges a block has, so estimates can be far smaller than the raw ones.
#' To test the raw cells, fit again without the correction, giving this fit as `init`.
#'
#' @section The tests:
#' A graph counts in a term by the inverse of its variance, which is that of chance at its size
#' plus the scatter between graphs. A graph that lacks a block has a share of 0 in it, and no say
#' in its cells. A term's statistic is its weighted `r.squared`. An overall test adds up the
#' squared logs of its terms' p-values, and so sees both one large difference and many small ones.
#'
#' If `by` has at most `n_permutations` arrangements, all are used and the p-values are exact. Few
#' graphs can't give a small p-value, and a message says so if the smallest is above 0.01.
#'
#' The tests suppose that the graphs are independent, and that `by` had no part in the fit. They
#' allow for nothing else: if `by` goes with the graphs' size, a difference may be one of size, or
#' of how well small graphs can be labelled. A difference in proportions can likewise leak into the
#' cells where labels are unsure.
#'
#' A warning of class `jointsbm_names_warning` says if blocks can't be matched across graphs. A
#' small p-value then still shows that the graphs differ, but not in which block or how.
#'
#' @param fit A `jointsbm_fit` of at least three graphs.
#' @param by The name of a graph attribute, or a vector with a value for each graph, matched by name
#'   if it has names. Numbers and dates are tested for a linear trend; a factor, text or logical
#'   values for any difference between the levels. Graphs with `NA` are left out, with a message.
#' @param ... Must be empty: name the options that follow.
#' @param n_permutations The number of permutations, a whole number of at least 19.
#' @param adjust How to adjust for multiple tests: `"permutation"` for Westfall and Young's
#'   step-down method, which bounds the chance of any false finding, or one of
#'   [stats::p.adjust.methods]. The terms without brackets are one family, and the blocks and cells
#'   another.
#' @param x A result of `compare_graphs()`.
#' @param terms The blocks, cells or other terms to plot, by name. `NULL` takes the nine with the
#'   smallest p-values.
#' @return A data frame of class `jointsbm_graph_tests`, with a row for each term:
#' * `term`.
#' * `estimate`: the slope for a number; the second level's mean less the first's for two levels;
#'   the largest mean less the smallest for more. For `"proportions"` and `"connectivity"` it is
#'   their `r.squared`.
#' * `p.value` and `p.adjusted`. They are `NA` where nothing can be compared, as for a cell that
#'   only the graphs of one level have, or that holds no edge.
#' * `r.squared`: the share of the weighted variation between graphs that `by` explains, averaged
#'   over the terms of an overall test. By chance it is about `(levels - 1) / (n_graphs - 1)`, or
#'   `1 / (n_graphs - 1)` for a number.
#' * `n_graphs`: how many graphs have a say.
#' * For a factor, each level's weighted mean, in columns named `mean.` and the level.
#'
#' `tidy()` gives it as a plain data frame. `plot()` gives a ggplot of each graph's values against
#' `by`, with the means or the trend.
#' @seealso [cluster_graphs()] to find groups of graphs that you don't know.
#' @examples
#' set.seed(1)
#' graphs <- unname(c(
#'   sample_joint_sbm(8, 60, rbind(c(0.6, 0.05), c(0.05, 0.25)), alpha = 0.1),
#'   sample_joint_sbm(8, 60, rbind(c(0.6, 0.10), c(0.10, 0.25)), alpha = 0.1)
#' ))
#' tests <- compare_graphs(joint_sbm(graphs, 2), rep(c("control", "treated"), each = 8))
#' tests
#' plot(tests)
#' @export
compare_graphs <- function(fit, by, ..., n_permutations = 4999L, adjust = "permutation") {
  rlang::check_dots_empty()
  call <- rlang::current_env()
  rlang::check_required(by)
  label <- if (is.symbol(substitute(by))) rlang::as_label(substitute(by)) else "by"
  fit <- check_fit(fit)
  n_permutations <- check_whole(n_permutations, min = 19L, max = 1000000L)
  adjust <- rlang::arg_match0(adjust, c("permutation", stats::p.adjust.methods))
  covariate <- graph_covariate(by, fit, call)
  measures <- weigh_measures(measures_of(graph_measures(fit), covariate$kept))
  shuffles <- plan_shuffles(covariate$values, n_permutations)
  if (as.double(shuffles$n) * ncol(measures$values) > max_permuted_scores) {
    cli::cli_abort(c(
      "{ncol(measures$values)} terms with so many permutations would take too much memory.",
      i = "Lower {.arg n_permutations} to {max_permuted_scores %/% ncol(measures$values) - 1L}."
    ))
  }

  doubt <- names_doubt(fit, covariate$kept)
  if (!is.null(doubt)) {
    rlang::warn(doubt, class = "jointsbm_names_warning")
  }
  if (shuffles$smallest > 0.01) {
    rlang::inform(c("!" = smallest_p_note(shuffles)))
  }
  structure(
    test_measures(measures, covariate$values, shuffles, adjust),
    comparison = list(
      label = if (rlang::is_string(by)) by else label, by = covariate$values,
      n_left_out = sum(!covariate$kept), measures = measures, shuffles = shuffles,
      adjust = adjust, doubt = doubt, net_of_degrees = fit$model$degree_correct
    ),
    class = c("jointsbm_graph_tests", "data.frame")
  )
}

max_permuted_scores <- 50000000L

smallest_p_note <- function(shuffles) {
  paste0(
    "With ", shuffles$limit, ", the smallest possible p-value is ", if (!shuffles$exact) "about ",
    format_p(shuffles$smallest), if (shuffles$smallest > 0.05) ", so no test can reach 0.05", "."
  )
}

format_p <- function(p) {
  vapply(signif(p, 2L), format, "", scientific = FALSE)
}

names_doubt <- function(fit, kept) {
  matched <- mean(name_matches(fit)[kept])
  reason <- if (isTRUE(matched < agreement_limit)) {
    paste("Only about", format_share(matched), "of nodes are in a group with the right block name")
  } else if (nrow(twin_blocks(fit)) > 0L) {
    "Some blocks are twins, whose names can't be matched across graphs (see summary())"
  } else if (!has_draws(fit) && fit$k > 1L) {
    "This fit has no draws, so it can't tell whether block names match across graphs"
  }
  if (!is.null(reason)) {
    paste0(
      reason, ". Differences may be missed, or put down to the wrong block or cell. ",
      if (!has_draws(fit)) {
        "Use joint_sbm() with its default `draws`."
      } else {
        "Fit again with `known` labels, informative `attributes` or a smaller `k`."
      }
    )
  }
}
