#' Sort graphs into groups
#'
#' Sorts graphs into groups, each with its own blocks and its own Theta. The number of groups and
#' each group's `k` are chosen unless you give them. To test a grouping that you already have, use
#' [compare_graphs()].
#'
#' It first fits all the graphs together. What follows depends on how well that describes them, and
#' takes the time of a few such fits. A gradient among the graphs may be cut into groups too.
#'
#' @section By features:
#' Real graphs each have quirks, so that by likelihood every one is a group of its own. If the
#' `misfit` of [graph_summary()] averages over 1.2, or that fit has over 12 blocks, or with `track`
#' or `nested`, the groups come from it alone. Its [graph_features()], the means of any
#' `attributes`, and with `track` the weight of every pair of names, are cut down to a principal
#' component for every five graphs, and at most six. Those are fitted by a mixture of t
#' distributions with one covariance.
#'
#' The criterion is the likelihood with each graph in its own group, less the log of the number of
#' graphs for each mean. That is twice BIC's penalty, which in simulations split a third of the
#' collections that had one group. Unless you give `n_groups`, a group has at least three graphs.
#' With under about 16 graphs, treat a split with caution.
#'
#' @section By likelihood:
#' Where the model fits, a mixture of joint block models is sharper. A graph's evidence for a group
#' is its likelihood under that group's model, with the scatter of graphs about their Theta
#' integrated out. The criterion is the likelihood of the mixture, less each group's penalty in
#' [joint_sbm()] and 1.5 times the log of the number of graphs for each further group. With more
#' than one, a group of `n` graphs also pays the whole collection's penalty over `n^2`, and its own
#' times `2 * s^2`, where `s` is the share of cells that its graphs lack. These were set by
#' simulation, so that graphs aren't sorted merely by which blocks they happen to hold.
#'
#' The search splits one group at a time, moves graphs to their best groups, and then tries merging.
#' It stops when one more group has not raised the criterion, or at 20. Over 300 graphs are searched
#' on a random sample of 200 (or of 25 for each of `n_groups`, if that is more), so a group with
#' under about 2% of the graphs may be missed.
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
#' * `weights`: the weight of each graph in its group, which is below 1 for an odd one.
#' * `models`: what [predict()][predict.jointsbm_groups] needs.
#' @seealso [predict.jointsbm_groups()] for new graphs, tidiers and plots.
#' @examples
#' set.seed(1)
#' graphs <- unname(c(
#'   sample_joint_sbm(6, 40, rbind(c(0.5, 0.05), c(0.05, 0.4)), alpha = 0.1),
#'   sample_joint_sbm(6, 40, rbind(c(0.05, 0.4), c(0.4, 0.1)), alpha = 0.1)
#' ))
#' found <- cluster_graphs(graphs)
#' found
#' found$groups
#' connectivity(found$fits[[1]])
#' @export
cluster_graphs <- function(graphs, n_groups = NULL, k = NULL, ..., draws = NULL, cluster = NULL,
                           threads = getOption("jointsbm.threads", 2L), progress = interactive()) {
  call <- rlang::current_env()
  given <- list(k = k, draws = draws, cluster = cluster, threads = threads, progress = FALSE)
  spec <- new_spec(c(check_group_options(rlang::list2(...), call), given), call)
  report <- new_run(threads, progress, seeded = FALSE)$report %||% \(...) NULL
  n_groups <- check_n_groups(n_groups, call)
  task <- list(
    graphs = checked(as_graph_list(graphs, call, spec$bipartite), call),
    k = k, spec = spec, report = report, call = call,
    run = list(cluster = cluster, threads = threads, progress = FALSE)
  )
  check_enough_graphs(n_groups, length(task$graphs), call)
  task$spec$terms <- task$run$terms <- spec$terms <- bind_terms(spec$terms, task$graphs, call)
  # This fit reports on the input, on behalf of all the later ones.
  first <- fit_spec(task$graphs, amend(spec, draws = 0L, progress = progress))
  task <- settle_options(task, first, call)
  by_features <- fits_roughly(first) || !is.null(tracks_of(first)) || first$model$nested
  found <- (if (by_features) groups_by_features else groups_by_likelihood)(task, first, n_groups)
  new_groups(task, found, spec$draws)
}

# Whether the graphs have quirks of their own, which show as misfit or are paid for in blocks.
fits_roughly <- function(fit) {
  stats::weighted.mean(graph_scores(fit)$misfit, fit$sizes) > 1.2 || fit$k > 12L
}

# Each of the next two gives the groups' `members` and `models`, the graphs' `scores` for them and
# their `weights`, the `criterion` of each number of groups, and any fits to start from, `near`.

groups_by_features <- function(task, first, n_groups) {
  space <- new_space(first)
  tried <- search_mixtures(space$places, n_groups)
  criterion <- data.frame(
    n_groups = lengths(lapply(tried, `[[`, "shares")),
    criterion = vapply(tried, `[[`, 0, "criterion")
  )
  best <- tried[[which.max(criterion$criterion)]]
  space$looked_further <- is.null(n_groups) && length(best$shares) < max_searched_groups
  list(
    members = unname(split(seq_along(task$graphs), best$groups)), weights = best$weights,
    scores = mixture_terms(space$places, best)$scores, criterion = criterion,
    models = lapply(seq_along(best$shares), function(at) {
      list(shares = best$shares[[at]], means = best$means[at, , drop = FALSE], root = best$root)
    }),
    space = space, near = if (length(best$shares) == 1L) list(first)
  )
}

groups_by_likelihood <- function(task, first, n_groups) {
  searched <- searched_graphs(length(task$graphs), n_groups)
  search <- start_search(task, first, searched)
  mixtures <- search_groups(search, n_groups)
  tried <- intersect(n_groups %||% seq_along(mixtures), seq_along(mixtures))
  if (length(tried) == 0L) {
    cli::cli_abort(c(
      "The graphs could be cut into only {length(mixtures)} group{?s} with nodes for {.arg k}.",
      i = "Lower {.arg n_groups} or {.arg k}."
    ), call = task$call)
  }
  criteria <- mixture_criteria(search, mixtures[tried])
  mixture <- mixtures[[tried[[which.max(criteria)]]]]
  # The graphs that were not searched join their best groups here.
  evidence <- lapply(mixture, function(model) {
    own <- replace(numeric(length(task$graphs)), searched, model$evidence)
    if (length(searched) < length(own)) {
      own[-searched] <- graph_evidence(model, task$graphs[-searched], task$run)
    }
    own
  })
  shares <- group_shares_of(mixture)
  scores <- group_scores(evidence, shares)
  members <- members_by_score(scores)
  if (!can_fit(task, members, mixture)) {
    # A group that `n_groups` asks for keeps its graphs, even if they would all rather leave.
    others <- members_by_score(scores, setdiff(seq_along(task$graphs), searched))
    members <- Map(\(model, own) sort(c(searched[model$members], own)), mixture, others)
  }
  list(
    members = members, weights = rep(1, length(task$graphs)), scores = scores,
    criterion = data.frame(n_groups = tried, criterion = criteria),
    models = Map(\(model, share) c(model[c("fit", "scatter")], share = share), mixture, shares),
    # A k that was chosen on a sample is chosen afresh.
    near = if (length(searched) == length(task$graphs) || length(unlist(task$k)) == 1L) {
      lapply(mixture, `[[`, "fit")
    }
  )
}

new_groups <- function(task, found, draws) {
  members <- found$members
  graph_names <- names(task$graphs)
  by_size <- order(-lengths(members), vapply(members, min, integer(1L)))
  fits <- lapply(by_size, function(at) {
    task$report("Fitting the groups", match(at, by_size), length(members))
    near <- found$near[[at]]
    k <- if (is.null(near) && has_room(task, members[[at]])) task$k
    fit_members(task, members[[at]], k, init = near, draws = draws)
  })
  groups <- rep(order(by_size), lengths(members))[order(unlist(members))]
  structure(
    list(
      groups = stats::setNames(groups, graph_names),
      probabilities = group_probabilities(found$scores[, by_size, drop = FALSE], graph_names),
      fits = fits, criterion = found$criterion,
      weights = stats::setNames(found$weights, graph_names),
      models = structure(found$models[by_size], space = found$space)
    ),
    class = "jointsbm_groups"
  )
}

has_room <- function(task, members) {
  sides <- if (is.list(task$k)) task$k else list(task$k)
  sum(task$sizes[members]) >= sum(vapply(sides, max, numeric(1L), 1))
}

group_probabilities <- function(scores, graph_names) {
  structure(exp(scores - row_log_sums(scores)), dimnames = list(graph_names, seq_len(ncol(scores))))
}
