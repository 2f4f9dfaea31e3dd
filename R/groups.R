#' Sort graphs into kinds
#'
#' Fits a mixture of joint block models. Each graph belongs to one group, and each group has its own
#' blocks and its own Theta. The number of groups and each group's `k` are chosen unless you give
#' them. To test a grouping that you already have, use [compare_graphs()].
#'
#' @section The criterion:
#' A graph's evidence for a group is its likelihood under that group's model, as from
#' [predict()][predict.jointsbm_fit]. The criterion is the likelihood of the mixture, less each
#' group's penalty in [joint_sbm()]. Three allowances keep it from finding kinds that aren't there.
#'
#' * Each further group costs 1.5 times the log of the number of graphs. With more than one, a group
#'   of `n` graphs also pays the whole collection's penalty over `n^2`, and its own penalty times
#'   `2 * s^2`, where `s` is the share of cells that its graphs lack. These were set by simulation,
#'   so that graphs aren't sorted merely by which blocks they happen to hold.
#' * Graphs of one kind may scatter about their Theta, cell by cell and as a whole. Each group's
#'   scatter is estimated, and integrated out of the evidence.
#' * Large real graphs each have quirks that no shared model catches. If the `misfit` of
#'   [graph_summary()] averages over 1.2, each graph's evidence is given a weight of at most 1, so
#'   that a model of its own would repay only a part of its cost. A single odd graph then joins the
#'   nearest group, where its `misfit` shows it. If the weights average under 0.9, the groups are
#'   compared at the `k` of the whole collection, and choose their own afterwards.
#'
#' @section The search:
#' It starts from one group and splits one at a time, moving graphs to their best groups after each
#' split. With `n_groups = NULL` it tries at least three groups, and stops when one more has not
#' raised the criterion, or at 20. It then tries merging. Over 300 graphs are searched on a
#' random sample of 200 (or of 25 for each of `n_groups`, if that is more), and the rest join their
#' best groups, so a kind with under about 2% of the graphs may be missed.
#'
#' If graphs with such quirks choose more than six blocks, the groups are compared at six, and
#' choose their own `k` afterwards.
#'
#' Time grows in proportion to the graphs, and is that of several fits of them all. The search
#' finds a local optimum, so on real networks compare two seeds. A gradient among the graphs
#' may be cut into groups too.
#'
#' @inheritParams joint_sbm
#' @param n_groups The number of groups: one whole number, several to choose among, or `NULL` to
#'   search.
#' @param k The number of blocks in each group, as in [joint_sbm()].
#' @param ... For `cluster_graphs()`, named options of [joint_sbm()], such as `edges`,
#'   `degree_correct` and `attributes`. Every graph needs some values of each of the `attributes`.
#'   `known` and `init` are refused, since the groups don't share their blocks.
#' @param draws As in [joint_sbm()], for the groups' final fits. It does not change the groups.
#' @param cluster `NULL`, or a cluster as in [joint_sbm()]. This process reads the graphs, and sends
#'   a group's to the workers for each fit, so a cluster pays only for large graphs.
#' @return A `jointsbm_groups`, a plain list with
#' * `groups`: each graph's group, as integers named by graph. The largest group is 1.
#' * `probabilities`: a graphs x groups matrix whose rows sum to 1. They take the groups' models as
#'   right, and those have seen these graphs, so they are too sure where groups are small.
#' * `fits`: a `jointsbm_fit` for each group, of its own graphs. Block 1 of one group has nothing to
#'   do with block 1 of another.
#' * `criterion`: a data frame with each `n_groups` that was tried and its `criterion`, for the
#'   graphs that were searched.
#' * `weights`: the weight of each graph's evidence.
#' * `models`: what [predict()][predict.jointsbm_groups] needs.
#' @seealso [predict.jointsbm_groups()] for new graphs, tidiers and plots.
#' @examples
#' set.seed(1)
#' graphs <- unname(c(
#'   sample_joint_sbm(6, 40, rbind(c(0.5, 0.05), c(0.05, 0.4)), alpha = 0.1),
#'   sample_joint_sbm(6, 40, rbind(c(0.05, 0.4), c(0.4, 0.1)), alpha = 0.1)
#' ))
#' kinds <- cluster_graphs(graphs)
#' kinds
#' kinds$groups
#' connectivity(kinds$fits[[1]])
#' @export
cluster_graphs <- function(graphs, n_groups = NULL, k = NULL, ..., draws = NULL, cluster = NULL,
                           threads = getOption("jointsbm.threads", 2L), progress = interactive()) {
  call <- rlang::current_env()
  options <- check_group_options(rlang::list2(...), call)
  draws <- check_draws(draws)
  report <- new_run(threads, progress, seeded = FALSE)$report %||% \(...) NULL
  n_groups <- check_n_groups(n_groups, call)
  task <- list(
    graphs = checked(as_graph_list(graphs, call, check_bipartite(options[["bipartite"]], k)), call),
    k = k, options = options, report = report,
    run = list(cluster = cluster, threads = threads, progress = FALSE)
  )
  check_enough_graphs(n_groups, length(task$graphs), call)
  first <- fit_all_graphs(task, progress, call)
  task <- settle_options(task, first, call)

  searched <- searched_graphs(length(task$graphs), n_groups)
  search <- start_search(task, first, searched)
  mixtures <- search_groups(search, n_groups)
  tried <- intersect(n_groups %||% seq_along(mixtures), seq_along(mixtures))
  if (length(tried) == 0L) {
    cli::cli_abort(c(
      "The graphs could be cut into only {length(mixtures)} group{?s} with nodes for {.arg k}.",
      i = "Lower {.arg n_groups} or {.arg k}."
    ))
  }
  criteria <- mixture_criteria(search, mixtures[tried])
  mixture <- mixtures[[tried[[which.max(criteria)]]]]
  task$weights <- rep(stats::median(search$weights), length(task$graphs))
  task$weights[searched] <- search$weights
  task$refit <- search$hold_k || length(searched) < length(task$graphs)
  task$first <- first
  new_groups(task, mixture, searched, data.frame(n_groups = tried, criterion = criteria), draws)
}

# `mixture` is of the `searched` graphs. The others join their best groups here.
new_groups <- function(task, mixture, searched, criterion, draws) {
  evidence <- lapply(mixture, function(model) {
    own <- replace(numeric(length(task$graphs)), searched, model$evidence)
    if (length(searched) < length(own)) {
      own[-searched] <- graph_evidence(model, task$graphs[-searched], task$run)
    }
    own
  })
  shares <- group_shares_of(mixture)
  scores <- group_scores(evidence, task$weights, shares)
  members <- members_by_score(scores)
  if (!can_fit(task, members, mixture)) {
    # A group that `n_groups` asks for keeps its graphs, even if they would all rather leave.
    others <- members_by_score(scores, setdiff(seq_along(task$graphs), searched))
    members <- Map(\(model, own) sort(c(searched[model$members], own)), mixture, others)
  }
  by_size <- order(-lengths(members), vapply(members, min, integer(1L)))
  fits <- lapply(by_size, function(at) {
    task$report("Fitting the groups", match(at, by_size), length(mixture))
    final_fit(task, members[[at]], mixture[[at]], draws)
  })
  groups <- rep(order(by_size), lengths(members))[order(unlist(members))]
  structure(
    list(
      groups = stats::setNames(groups, names(task$graphs)),
      probabilities = group_probabilities(scores[, by_size, drop = FALSE], names(task$graphs)),
      fits = fits, criterion = criterion,
      weights = stats::setNames(task$weights, names(task$graphs)),
      models = lapply(by_size, \(at) c(mixture[[at]][c("fit", "scatter")], share = shares[[at]]))
    ),
    class = "jointsbm_groups"
  )
}

# A group whose k was held, or chosen on a sample, chooses it afresh. The first fit did so for all.
final_fit <- function(task, members, model, draws) {
  if (task$refit && length(members) == length(task$graphs)) {
    return(fit_members(task, members, NULL, init = task$first, draws = draws))
  }
  if (task$refit && length(unlist(task$k)) != 1L && has_room(task, members)) {
    return(fit_members(task, members, draws = draws))
  }
  fit_members(task, members, NULL, init = model$fit, draws = draws)
}

has_room <- function(task, members) {
  sides <- if (is.list(task$k)) task$k else list(task$k)
  sum(task$sizes[members]) >= sum(vapply(sides, max, numeric(1L), 1))
}

group_probabilities <- function(scores, graph_names) {
  structure(exp(scores - row_log_sums(scores)), dimnames = list(graph_names, seq_len(ncol(scores))))
}
