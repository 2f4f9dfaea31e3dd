#' Label new graphs with a fit's blocks
#'
#' Finds the blocks of graphs that a fit has not seen, keeping its Theta, its model and its block
#' numbers. To let the new graphs change Theta too, give the fit to [joint_sbm()] as `init`.
#'
#' The probabilities allow for each of the fit's chains, and for new graphs that
#' scatter more about Theta than the fitted ones did. A message and a note name the new graphs whose
#' `misfit` (see [graph_summary()]) is at least 1.5 times the median of the fitted graphs, well
#' above nearly all of them, and beyond chance. Their probabilities are flattened in proportion,
#' since the blocks may not apply.
#'
#' A spectral fit predicts by likelihood as well, under its own Theta. A fit that used vertex
#' attributes uses those that the new graphs have.
#'
#' A tracked fit uses what it knows of each name and of each pair of names. With `time`, new graphs
#' go on from the last that was fitted: by their own times if those are all later, and otherwise as
#' the next steps.
#'
#' @section Nodes alone:
#' A graph without edges is one in which every pair was looked at and found empty, and it gets a
#' warning unless you give `observed`. With `observed = FALSE` no pair has been looked at. Nodes are
#' then placed by their tracked names, their attributes and `known` alone, and [missing_edges()] or
#' [edge_probability()] says what the graph may look like. Any edges in `newdata` are set aside.
#' Nothing shows how dense such a graph is, so trust the order of its pairs more than their sum.
#'
#' The model takes a block's attributes to be alike in every graph. If they differ among the fitted
#' graphs over twice as much as chance explains, blocks are a poor guide to a node that has nothing
#' else to place it. For its pairs, those two functions then lean on what the attributes of both
#' ends say of an edge in the fitted graphs, and the more so the more such nodes its graph has. The
#' labels stay as they are.
#'
#' `newdata` may then be a data frame with a row for each node, or a list of those. A column `graph`
#' divides it into graphs. The nodes' names are in a column `node`, `name` or `id`, or else in the
#' one that is tracked, and the other columns are vertex attributes, with `type` for two modes. A
#' character vector is one graph's names. There may be 20 million pairs in all.
#'
#' @param object A `jointsbm_fit`.
#' @param newdata The new graphs, in any form in [jointsbm-input].
#' @param observed `FALSE` if only the nodes are known; see below.
#' @param known Labels to hold fixed in the new graphs, as the fit's block names: a list like
#'   [memberships()] with `NA` for the unknown nodes, or the name of a vertex attribute.
#' @param track,time As in [joint_sbm()], for a fit that had them. By default they are the fit's.
#' @param terms The fit's formula again, if its `edgecov()` or `offset()` need the new graphs' own
#'   matrices. The effects stay those of the fit.
#' @inheritParams joint_sbm
#' @return A `jointsbm_fit` for the new graphs; `object` itself if `newdata` is missing.
#' @examples
#' set.seed(1)
#' theta <- rbind(c(0.6, 0.05, 0.2), c(0.05, 0.4, 0.05), c(0.2, 0.05, 0.1))
#' graphs <- sample_joint_sbm(10, 40, theta, alpha = 0.2)
#' fit <- joint_sbm(graphs[1:6], 3)
#' agreement(predict(fit, graphs[7:10]), "block")
#'
#' # A new graph, of which only the nodes are known.
#' fit <- joint_sbm(graphs[1:6], 3, attributes = "block")
#' nodes <- data.frame(node = c("a", "b", "c", "d"), block = c(1, 1, 2, 3))
#' missing_edges(predict(fit, nodes, observed = FALSE), nodes)
#' @importFrom stats predict
#' @export
predict.jointsbm_fit <- function(object, newdata, ..., observed = TRUE, known = NULL, track = NULL,
                                 time = NULL, terms = NULL, cluster = NULL, chains = NULL,
                                 budget = 1, draws = NULL,
                                 threads = getOption("jointsbm.threads", 2L),
                                 progress = interactive()) {
  rlang::check_dots_empty()
  call <- rlang::current_env()
  fit <- check_fit(object)
  check_flag(observed)
  if (missing(newdata)) {
    return(fit)
  }
  spec <- new_spec(list(chains = chains, budget = budget, draws = draws, cluster = cluster), call)
  spec$terms <- terms_for_new_graphs(fit, check_terms(terms, call), call)
  run <- new_run(threads, progress)
  is_presumed <- missing(observed)
  if (is_presumed) check_not_nodes(newdata, fit, call)
  if (!observed) newdata <- unobserved_graphs(newdata, fit, call)
  predicted <- label_graphs(fit, newdata, spec, run, known, function(problem, hosts) {
    if (is_presumed) warn_of_edgeless(problem$collection)
    problem$tracks <- encode_new_tracks(fit, track, time, problem$collection, call)
    problem
  })
  if (!observed) predicted <- with_nodes_only(predicted, fit)
  strange <- new_graphs_note(predicted)
  if (!is.null(strange)) {
    rlang::inform(c("!" = strange), class = "jointsbm_misfit_message")
    if (has_draws(predicted)) {
      kept <- misfit_limits(predicted) / graph_scores(predicted)$misfit
      predicted <- shrink_certainty(predicted, pmin(kept, 1))
    }
  }
  with_call(predicted, match.call(), "predict")
}

# A fit of `graphs` under the parameters of `fit`. `complete(problem, hosts)` adds their tracks.
label_graphs <- function(fit, graphs, spec, run, known, complete, labels = integer()) {
  call <- spec$call
  hosts <- new_hosts(spec$cluster, run, call)
  on.exit(close_hosts(hosts), add = TRUE)
  parameters <- parameters_of(fit)
  two_mode <- has_two_modes(fit)
  problem <- pose_problem(hosts, graphs, fit$model, two_mode, NULL, function(collection, model) {
    problem <- list(
      model = fit$model, values = parameters$values$coding,
      attributes = encode_new_attributes(parameters$profiles, collection, call),
      known = encode_new_known(known, fit, collection, call)
    )
    c(problem, list(start = start_from_parameters(parameters, labels, collection, problem, call)))
  })
  problem$terms <- encode_terms(spec$terms, problem$collection, hosts)
  problem$held_effects <- terms_of(fit)$effects
  problem <- complete(problem, hosts)
  places <- problem$start$places
  plan <- new_plan(fit$k, problem, spec, check_size = FALSE)
  plan[c("keep_numbers", "hold_parameters", "nested")] <- list(FALSE, TRUE, has_communities(fit))
  plan$held <- lapply(chains_to_hold(fit, plan$chains), function(end) {
    list(weight = end$weight, parameters = c(
      core_parameters(end$parameters, problem$attributes$coding, places, call),
      core_levels(end$parameters, problem)
    ))
  })
  plan$trained_misfit <- trained_misfit(fit) %||% usual_misfit(graph_scores(fit)$misfit)
  predicted <- fit_blockmodel(hosts, problem, plan)
  predicted <- with_coefficients_of(with_profiles(predicted, parameters$profiles), fit)
  predicted$theta <- fit$theta
  if (has_communities(fit)) with_parameters_of(predicted, fit) else predicted
}

# Each of the fit's chains labels the new graphs under its own parameters.
chains_to_hold <- function(fit, n_chains) {
  ends <- pooled_chains(fit)$ends
  ends[rep_len(seq_along(ends), if (is.null(ends)) 0L else n_chains %||% length(ends))]
}

usual_misfit <- function(misfits) {
  if (!anyNA(misfits)) {
    c(median = stats::median(misfits), high = stats::quantile(misfits, 0.95, names = FALSE))
  }
}

# Above these the new graphs fit far worse than those that were fitted. A small graph's misfit is
# noisy, and must be four standard errors out.
misfit_limits <- function(fit) {
  usual <- trained_misfit(fit)
  by_chance <- 1 + 4 * sqrt(2 / pmax(fit$sizes, 1L))
  pmax(max(usual[["median"]], 1) * pmax(by_chance, 1.5), 1.25 * usual[["high"]])
}

encode_new_known <- function(known, fit, collection, call) {
  known <- encode_known(known, collection, call)
  strange <- setdiff(known$levels, fit$block_names)
  if (length(strange)) {
    cli::cli_abort(c(
      "The fit has no block named {.val {strange}}, which {.arg known} uses.",
      i = "Its blocks are {.val {fit$block_names}}; use {.code NA} for any other label."
    ), call = call)
  }
  known
}

encode_new_attributes <- function(profiles, collection, call) {
  is_given <- function(name) {
    any(vapply(collection$node_attributes, function(own) !all(is.na(own[[name]])), NA))
  }
  given <- Filter(is_given, as.character(names(profiles)))
  absent <- setdiff(names(profiles), given)
  if (length(absent)) {
    cli::cli_inform("The new graphs have no {.val {absent}}, so the prediction does without.")
  }
  attributes <- encode_attributes(given, collection, call)
  for (name in given) {
    unseen <- setdiff(attributes$coding[[name]]$levels, colnames(profiles[[name]]))
    if (length(unseen)) {
      cli::cli_inform("The fit never saw {.val {unseen}} in {.val {name}}; that favours no block.")
    }
  }
  attributes
}
