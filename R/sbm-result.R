# Runs the likelihood search on loaded graphs, and makes a fit of its result.

core_model <- function(problem) {
  list(
    family = edge_family(problem$model)$core,
    directed = problem$model$directed,
    degree_correct = problem$model$degree_correct,
    per_graph_density = problem$model$density == "per_graph",
    n_named = length(problem$known$levels),
    n_levels = vapply(problem$attributes$coding, function(code) length(code$levels), integer(1L))
  )
}

user_parameters <- function(core, problem, blocks) {
  order <- blocks$order
  features <- core$features[, order, drop = FALSE]
  new_parameters(
    problem$model, core$theta[order, order, drop = FALSE], core$concentration[order],
    profiles_from_features(features, problem$attributes$coding, blocks$names), blocks$names,
    if (length(core$scatter)) core$scatter[order, order, drop = FALSE],
    if (problem$model$degree_correct) core$weight_shape
  )
}

fit_blockmodel <- function(hosts, collection, problem, start, plan) {
  model <- core_model(problem)
  nodes <- list(
    attributes = problem$attributes$values, known = problem$known$codes, initial = start$labels
  )
  prepare_hosts(hosts, model, nodes)
  arrange <- function(core) arrange_blocks(diag(core$theta), problem$known$levels, start)
  remember <- function(core) {
    if (!is.null(hosts$cluster)) hosts$parameters <- user_parameters(core, problem, arrange(core))
  }
  if (!is.null(plan$initial)) {
    remember(plan$initial)
  }
  outcome <- search_hosts(hosts, model, plan, remember)
  blocks <- arrange(outcome$parameters)
  parameters <- user_parameters(outcome$parameters, problem, blocks)
  graphs <- finish_hosts(hosts, outcome$parameters, outcome$draws > 0L)
  graphs <- reorder_blocks(graphs, blocks$order)

  fit <- new_fit(
    "joint_sbm", collection, graphs$labels, edge_family(problem$model)$mean(parameters$theta),
    graphs$edge_counts, graphs$pair_counts,
    soft = graphs$soft, model = problem$model, block_names = parameters$block_names,
    convergence = list(
      converged = outcome$converged, iterations = length(outcome$trace),
      reason = if (outcome$converged) "the bound stopped rising" else "it reached max_iter"
    ),
    details = c(
      likelihood_details(outcome, problem, plan, collection),
      lapply(graphs[c("graph_density", "out_weights", "in_weights")], function(x) if (length(x)) x),
      list(
        concentration = parameters$concentration, profiles = parameters$profiles,
        known = if (length(problem$known$codes)) !is.na(problem$known$codes),
        weight_shape = parameters$weight_shape,
        working_theta = parameters$theta, predicted = plan$hold_parameters,
        graph_log_lik = graphs$graph_log_lik - standardising_gain(problem$attributes, collection),
        graph_misfit = graphs$graph_misfit, trained_misfit = plan$trained_misfit,
        posterior = posterior_details(outcome, graphs, problem, blocks, plan)
      )
    )
  )
  fit <- allow_for_unseen_ends(fit, outcome$ends_count_alike || plan$ends_count_alike)
  fit$details$twins <- find_twins(fit)
  fit
}

reorder_blocks <- function(graphs, order) {
  if (is.unsorted(order)) {
    graphs$labels <- match(graphs$labels, order)
    for (field in c("soft", "groups")) {
      graphs[[field]] <- graphs[[field]][, order, drop = FALSE]
    }
    for (field in c("edge_counts", "pair_counts", "group_means")) {
      graphs[[field]] <- graphs[[field]][order, order, , drop = FALSE]
    }
  }
  graphs
}

n_theta_cells <- function(k, directed) {
  if (directed) k^2 else k * (k + 1) / 2
}

likelihood_details <- function(outcome, problem, plan, collection) {
  k <- length(outcome$parameters$concentration)
  coding <- problem$attributes$coding
  shift <- sum(standardising_gain(problem$attributes, collection))
  tried <- outcome$tried
  per_block <- 1 + nrow(outcome$parameters$features) - length(coding)
  list(
    bound = tried[tried[, 1L] == k, 2L] - shift,
    trace = outcome$trace - shift,
    log_lik = outcome$log_lik - shift,
    df = n_theta_cells(k, problem$model$directed) + k * per_block - (k == 1L) +
      problem$model$degree_correct,
    n_pairs = outcome$n_pairs,
    criterion = data.frame(
      k = as.integer(tried[, 1L]), bound = tried[, 2L] - shift, criterion = tried[, 3L] - shift
    ),
    k_at_limit = length(plan$candidates) > 1L && k == max(plan$candidates),
    degree_dispersion = if (problem$model$degree_correct) NA_real_ else outcome$degree_dispersion
  )
}
