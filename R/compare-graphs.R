#' Test whether graphs differ with a factor or a number
#'
#' Asks whether the graphs' block proportions or connectivity vary with `by`: overall, for each
#' block and for each cell of Theta. The graph is the unit, never the edge, so p-values come from
#' permuting the graphs. It can allow for other variables, and for graphs that share a subject.
#'
#' @section The terms:
#' * `"proportions"` tests all the blocks together, and `"connectivity"` all the cells.
#' * `"block[a]"` is a graph's expected share of nodes in block `a`, as in
#'   `block_proportions(fit, soft = TRUE)`.
#' * `"theta[a,b]"` is a graph's own Theta between blocks `a` and `b`: its edges over its pairs, or
#'   its mean weight in a Gaussian fit.
#' * `"mean[a,b]"` is its mean log weight between them, in a lognormal fit.
#' * `"within[a]"` is its density inside the communities of block `a`, in a nested fit where that
#'   block holds several. It counts towards `"connectivity"`, and Theta is between communities.
#' * `"density"` and `"shift"` are its multiplier and the shift of its weights, if the fit has
#'   `density = "per_graph"`. The cells are then free of these.
#'
#' Under degree correction the cells are also net of the nodes' own weights. Those absorb much of
#' any difference in how many edges a block has, so estimates can be far smaller than the raw ones.
#' To test the raw cells, fit again without the correction, giving this fit as `init`.
#'
#' @section The tests:
#' Each term is regressed on `by` and the covariates. A graph counts by the inverse of its variance,
#' which is that of chance at its size plus the scatter between graphs. A graph that lacks a block
#' has a share of 0 in it, and no say in its cells. The statistic is Welch's, so graphs need not
#' vary alike at all values of `by`. An overall test adds up the squared logs of its terms'
#' p-values, and so sees both one large difference and many small ones.
#'
#' With nothing to allow for, `by` is permuted. If it has at most `n_permutations` arrangements, all
#' are used and the p-values are exact. Otherwise what the covariates and subjects leave unexplained
#' is permuted (Freedman and Lane 1983). Few graphs can't give a small p-value, and a message says
#' so if the smallest is above 0.01.
#'
#' The intervals are from Student's t with the same variances, for each term by itself. Where a few
#' graphs decide a term, they are more cautious than its p-value. Where labels are unsure, a graph's
#' values lean towards the fit's, and estimates and intervals understate a difference.
#'
#' @section Subjects:
#' Graphs of one subject with one value of `by` are averaged into one observation. If `by` is then
#' constant within subjects, they are compared with each other. If it varies within any, as in a
#' paired design, only the differences within subjects count, and permutations keep to them.
#'
#' `subject` may be several factors, such as a team and a match. If `by` varies within each, all are
#' allowed for: each level has its own mean, and the factor with the fewest levels gives the
#' observations. If `by` is constant within one, its levels are compared with each other, and a
#' warning names any other factor that crosses it and is therefore ignored.
#'
#' @section Nodes:
#' With `level = "node"` and a fit that has `track`, each name that is in three graphs or more gets
#' one test. Its terms are its probability of each block, `"block[a]"`, and its mean weight to
#' the named nodes of each block and of all, `"ties[a]"` and `"ties[all]"`. Those are `"to"` and
#' `"from"` if edges have a direction. A positive weight counts as `log(1 + weight)`, and any
#' density for each graph is taken out. A node is tested by its strongest term, and `p.adjusted`
#' allows for all the nodes. The estimate and interval are of that term, and don't allow for its
#' having been picked.
#'
#' @section Graphs in time:
#' If the fit has `time`, each term is taken to remember its last value, by a factor that is
#' estimated. What is new at each time is then permuted, and the intervals are widened. Slow drift
#' in a short series is hard to tell from a trend, so such tests have little power.
#'
#' @section Warnings:
#' The tests otherwise suppose that graphs, or subjects, are independent, and that `by` had no part
#' in the fit. They allow for no variable that you don't give, and for numbers only linearly.
#' * `jointsbm_time_warning`: with `subject`, the order in time is not allowed for.
#' * `jointsbm_subject_warning`: one of several factors in `subject` is ignored.
#' * `jointsbm_shares_warning`: the blocks' shares get no p-value or interval. Where a graph is too
#'   small or sparse to show its blocks, its shares are only the fit's guess. If such graphs go with
#'   `by`, any error in that guess would pass for a difference.
#' * `jointsbm_confounding_warning`: `by` explains over half of the variation in the graphs' size or
#'   density, beyond the covariates. Add `"nodes"` or `"density"` to `covariates`, unless that is
#'   the very difference that you are asking about.
#' * `jointsbm_names_warning`: blocks can't be matched across graphs, or many graphs are too small
#'   or sparse to show theirs. A small p-value then still shows that the graphs differ, but not in
#'   which block or by how much.
#'
#' @param fit A `jointsbm_fit` of at least three graphs.
#' @param by The name of a graph attribute or of a column of [graph_summary()], or a vector with a
#'   value for each graph, matched by name if it has names. Numbers, times (by the day) and ordered
#'   factors (by the step) are tested for a linear trend. Other factors, text, labelled and logical
#'   values are tested for any difference between the levels. Graphs with `NA` are left out, with a
#'   message, unless [addNA()] has made that a level.
#' @param ... Must be empty: name the options that follow.
#' @param covariates What to allow for: such names, or a data frame with a row for each graph,
#'   matched by its column `graph` or its row names if it has either. Here and in `by`, `"density"`
#'   is a graph's edges over its pairs, unless the fit has a density for each graph.
#' @param subject Who or what each graph is of, if some share one: a name or a vector, like `by`.
#'   Give several as for `covariates`.
#' @param level `"block"` to test shares and cells, or `"node"` to test each tracked node.
#' @param n_permutations The number of permutations, a whole number of at least 19.
#' @param adjust How to adjust for multiple tests: `"permutation"` for Westfall and Young's (1993)
#'   step-down method, which bounds the chance of any false finding, or one of
#'   [stats::p.adjust.methods]. The terms without brackets are one family, and the blocks and cells
#'   another.
#' @param x A result of `compare_graphs()`.
#' @param terms The blocks, cells or other terms to plot, by name. `NULL` takes the nine with the
#'   smallest p-values.
#' @return A data frame of class `jointsbm_graph_tests`, with a row for each term:
#' * `term`. With `level = "node"` there is a row for each `node`, which is then the first column.
#' * `estimate`: the slope for a number; the second level's mean less the first's for two levels;
#'   the largest mean less the smallest for more. For `"proportions"` and `"connectivity"` it is
#'   their `r.squared`.
#' * `p.value` and `p.adjusted`. They are `NA` where nothing can be compared, as for a cell that
#'   only the graphs of one level have, or that holds no edge.
#' * `r.squared`: the share of the weighted variation between graphs that `by` explains, of what
#'   covariates and subjects leave, averaged over the terms of an overall test. By chance it is
#'   about `(levels - 1) / (n_graphs - 1)`, or `1 / (n_graphs - 1)` for a number.
#' * `n_graphs`: how many graphs have a say.
#' * For a factor, each level's weighted mean at the mean of the covariates, in columns named
#'   `mean.` and the level.
#' * `std.error`, `conf.low` and `conf.high`: the estimate's standard error and 95% interval. With
#'   over two levels the interval is widened for having picked the two furthest apart.
#'
#' `tidy()` gives it as a plain data frame. `plot()` gives a ggplot of each graph's values against
#' `by`, with the means or the trend.
#' @seealso [graph_features()] for models of your own, and [cluster_graphs()] to find groups of
#'   graphs that you don't know.
#' @references
#' `r references("freedman1983", "westfall1993")`
#' @examples
#' set.seed(1)
#' graphs <- unname(c(
#'   sample_joint_sbm(8, 60, rbind(c(0.6, 0.05), c(0.05, 0.25)), alpha = 0.1),
#'   sample_joint_sbm(8, 60, rbind(c(0.6, 0.10), c(0.10, 0.25)), alpha = 0.1)
#' ))
#' fit <- joint_sbm(graphs, 2)
#' arm <- rep(c("control", "treated"), each = 8)
#' tests <- compare_graphs(fit, arm, covariates = data.frame(age = runif(16, 20, 60)))
#' tests
#' plot(tests)
#'
#' # If the same eight people were seen under both conditions:
#' compare_graphs(fit, arm, subject = rep(1:8, 2))
#' @export
compare_graphs <- function(fit, by, ..., covariates = NULL, subject = NULL,
                           level = c("block", "node"), n_permutations = 4999L,
                           adjust = "permutation") {
  rlang::check_dots_empty()
  call <- rlang::current_env()
  rlang::check_required(by)
  label <- if (is.symbol(substitute(by))) rlang::as_label(substitute(by)) else "by"
  fit <- check_fit(fit)
  n_permutations <- check_whole(n_permutations, min = 19L, max = 1000000L)
  adjust <- rlang::arg_match0(adjust, c("permutation", stats::p.adjust.methods))
  of_nodes <- rlang::arg_match(level) == "node"
  variables <- graph_variables(fit, by, covariates, subject, call)
  design <- new_design(variables, call)
  design$time <- row_times(fit, variables$kept, subject)
  measures <- if (of_nodes) node_measures(fit, call) else graph_measures(fit)
  doubts <- comparison_doubts(fit, design, variables, of_nodes)
  measures <- measures_by_row(measures_of(measures, variables$kept), design)
  measures <- with_memories(measures, design, fit)
  shuffles <- plan_shuffles(design, n_permutations)
  n_tests <- if (of_nodes) length(unique(measures$part)) else ncol(measures$values)
  if (as.double(shuffles$n) * n_tests > max_permuted_scores) {
    cli::cli_abort(c(
      "{n_tests} tests with so many permutations would take too much memory.",
      i = "Lower {.arg n_permutations} to {max_permuted_scores %/% n_tests - 1L}."
    ))
  }

  for (class in names(doubts)) rlang::warn(doubts[[class]], class = class)
  if (shuffles$smallest > 0.01) {
    rlang::inform(c("!" = smallest_p_note(shuffles)))
  }
  found <- (if (of_nodes) test_nodes else test_measures)(measures, design, shuffles, adjust)
  measures <- found$measures
  if ("jointsbm_shares_warning" %in% names(doubts)) {
    shares <- c("proportions", colnames(measures$values)[measures$part %in% "proportions"])
    claims <- c("p.value", "p.adjusted", "std.error", "conf.low", "conf.high")
    found$table[found$table$term %in% shares, claims] <- NA_real_
  }
  if (length(c(design$covariates, design$subject)) > 0L) {
    measures$values[] <- unlist(lapply(found$effects, `[[`, "adjusted"))
  }
  structure(
    `rownames<-`(found$table, NULL),
    comparison = list(
      label = if (rlang::is_string(by)) by else label, by = design$by, unit = variables$unit,
      covariates = names(design$covariates), subjects = subjects_phrase(variables$subject, design),
      n_graphs = length(design$row), n_left_out = sum(!variables$kept), measures = measures,
      shuffles = shuffles, adjust = adjust, doubt = doubts,
      net_of_degrees = fit$model$degree_correct && !of_nodes, in_time = !is.null(design$time)
    ),
    class = c("jointsbm_graph_tests", "data.frame")
  )
}

subjects_phrase <- function(subject, design) {
  if (!is.null(subject)) {
    how <- if (is.null(design$subject)) "between" else "within"
    paste0(", ", how, " ", count_of(nlevels(subject), "subject"), ",")
  }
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
