# Runs the likelihood search on loaded graphs, and makes a fit of its result.

core_model <- function(problem) {
  model <- problem$model
  family <- edge_family(model)
  per_graph <- model$density == "per_graph"
  list(
    family = family$core,
    directed = model$directed,
    degree_correct = model$degree_correct && !family$signed,
    per_graph_density = per_graph && !family$signed,
    n_named = length(problem$known$levels),
    n_levels = vapply(problem$attributes$coding, function(code) length(code$levels), integer(1L)),
    n_tracked = 0L,
    first_modes = as.integer(first_modes(problem$known, problem$collection$modes)),
    values = if (!is.null(problem$values)) {
      c(problem$values, logs = !family$signed, shifts = per_graph, effects = model$degree_correct)
    }
  )
}

user_parameters <- function(core, problem, blocks) {
  order <- blocks$order
  features <- core$features[, order, drop = FALSE]
  new_parameters(
    problem$model, core$theta[order, order, drop = FALSE], core$concentration[order],
    profiles_from_features(features, problem$attributes$coding, blocks$names), blocks$names,
    if (length(core$scatter)) core$scatter[order, order, drop = FALSE],
    if (problem$model$degree_correct) core$weight_shape,
    user_values(core, problem$values, order), if (length(core$modes)) core$modes[order],
    if (holds_traits(core)) core$kinds[order, , drop = FALSE], user_coefficients(core, problem)
  )
}

arrange_core <- function(core, problem) {
  signed <- edge_family(problem$model)$signed
  theta <- if (signed) core$value_mean else core$theta
  inside <- trait_columns[[if (signed) "mean" else "rate"]]
  if (holds_traits(core)) diag(theta) <- core$kinds[, inside]
  within <- if (length(core$modes)) rowSums(theta * modes_meet(core$modes)) else diag(theta)
  arrange_blocks(within, problem$known$levels, problem$start, core$modes)
}

fit_blockmodel <- function(hosts, problem, plan) {
  model <- core_model(problem)
  tracks <- problem$tracks
  plan$tracks <- core_tracks(tracks, problem$collection, problem$start$places)
  model$n_tracked <- length(plan$tracks$names)
  terms <- core_terms(
    problem$terms, problem$collection, edge_family(problem$model)$signed, hosts$call
  )
  model$terms <- terms$model
  prepare_hosts(hosts, model, list(
    attributes = problem$attributes$values, known = problem$known$codes,
    initial = problem$start$labels, modes = as.integer(problem$collection$modes)
  ), terms$designs)
  terms <- NULL
  remember <- function(core) {
    hosts$parameters <- user_parameters(core, problem, arrange_core(core, problem))
  }
  if (!is.null(plan$initial)) {
    remember(plan$initial)
  }
  outcome <- search_hosts(hosts, model, plan, remember)
  blocks <- arrange_core(outcome$parameters, problem)
  arcs <- if (problem$model$directed) sample_arcs(hosts, problem$collection)
  pairs <- if (!is.null(tracks)) list_named_pairs(hosts, problem$collection, tracks$id)
  graphs <- finish_hosts(hosts, pool_of(outcome))
  fit <- if (holds_traits(outcome$parameters)) {
    assemble_nested_fit(outcome, graphs, problem, blocks, plan)
  } else {
    assemble_fit(outcome, reorder_blocks(graphs, blocks$order), problem, blocks, plan)
  }
  fit <- allow_for_unseen_chains(fit, outcome$overlap)
  if (!is.null(tracks)) {
    fit$details$tracks <- track_details(fit, outcome$names, tracks, blocks$order)
  }
  fit$details$twins <- if (has_communities(fit)) twin_blocks(fit) else find_twins(fit)
  fit$details$returned_ties <- measure_returns(fit, arcs)
  if (is.null(tracks)) fit else with_recurring_pairs(fit, pairs)
}

assemble_fit <- function(outcome, graphs, problem, blocks, plan) {
  collection <- problem$collection
  family <- edge_family(problem$model)
  parameters <- user_parameters(outcome$parameters, problem, blocks)
  details <- c(likelihood_details(outcome, problem, plan), list(
    graph_density = graphs[["graph_density"]], out_weights = graphs[["out_weights"]],
    in_weights = graphs[["in_weights"]], concentration = parameters$concentration,
    profiles = parameters$profiles,
    known = if (length(problem$known$codes)) !is.na(problem$known$codes),
    weight_shape = parameters$weight_shape,
    working_theta = parameters$theta, predicted = plan$hold_parameters,
    graph_log_lik = graphs$graph_log_lik - standardising_gain(problem$attributes, collection),
    graph_misfit = graphs$graph_misfit, trained_misfit = plan$trained_misfit,
    count_dispersion = if (problem$model$edges == "count") {
      stats::weighted.mean(graphs$count_dispersion, collection$n_edges + 1e-9)
    },
    posterior = posterior_details(outcome, graphs, problem, blocks, plan),
    chains = chain_details(outcome, problem, plan),
    values = value_details(outcome, graphs, problem$values, blocks$order),
    block_modes = parameters$block_modes, nested = NULL
  ))
  details$terms <- term_details(outcome, graphs, problem, details$count_dispersion)
  theta <- if (family$signed) {
    details$values$mean
  } else {
    family$reported(parameters$theta, details$weight_shape, details$graph_density %||% 1)
  }
  # So that edges over pairs is on the scale of Theta, and not of the rate behind it.
  to_pairs <- if (family$core == "first_event") c(parameters$theta / theta) else 1
  if (!is.null(details$block_modes)) theta[!modes_meet(details$block_modes)] <- NA
  new_fit(
    "joint_sbm", collection, graphs$labels, theta, graphs$edge_counts,
    graphs$pair_counts * to_pairs,
    soft = graphs$soft, model = problem$model, block_names = parameters$block_names,
    convergence = list(
      converged = outcome$converged, iterations = length(outcome$trace),
      reason = if (outcome$converged) "the bound stopped rising" else "it reached max_iter"
    ),
    details = details
  )
}

reorder_blocks <- function(graphs, order) {
  if (!is.unsorted(order)) {
    return(graphs)
  }
  graphs <- change_present(graphs, list(
    labels = \(labels) match(labels, order), by_chain = \(own) lapply(own, reorder_blocks, order)
  ))
  lapply(graphs, function(field) {
    switch(as.character(length(dim(field))),
      "2" = field[, order, drop = FALSE],
      "3" = field[order, order, , drop = FALSE],
      field
    )
  })
}

n_shared_parameters <- function(core, problem, tied) {
  k <- length(core$concentration)
  model <- problem$model
  cells <- if (model$directed) k^2 else k * (k + 1) / 2
  if (length(core$modes)) cells <- prod(tabulate(core$modes))
  # Of the edges' presence, and of their values.
  parts <- c(!edge_family(model)$signed, !is.null(problem$values))
  per_block <- 1 + nrow(core$features) - length(problem$attributes$coding)
  if (tied) {
    steps <- problem$tracks$steps
    per_block <- per_block + (k - 1) * ((anyDuplicated(steps) > 0L) + any(steps > 0) + 1 / k)
  }
  if (holds_traits(core)) {
    # Each cell also has its scatter, and each block a cell inside its communities and their sizes.
    insides <- if (length(core$modes)) 0 else k
    per_block <- per_block + 2 + (cells * sum(parts) + insides * sum(parts * 2:3)) / k
  }
  for_each_part <- model$degree_correct + ncol(core$coefficients)
  cells * sum(parts * 1:2) + k * per_block - (k == 1L) + for_each_part * sum(parts)
}

likelihood_details <- function(outcome, problem, plan) {
  k <- length(outcome$parameters$concentration)
  shift <- sum(standardising_gain(problem$attributes, problem$collection))
  tried <- as.data.frame(outcome$tried)
  criterion <- data.frame(k = as.integer(tried$k), tried[c("bound", "criterion")] - shift)
  if (length(outcome$parameters$modes)) {
    criterion$rows <- as.integer(tried$rows)
    criterion$columns <- criterion$k - criterion$rows
  }
  list(
    bound = criterion$bound[criterion$k == k],
    trace = outcome$trace - shift,
    log_lik = outcome$log_lik - shift,
    df = n_shared_parameters(outcome$parameters, problem, outcome$names$tied),
    n_pairs = outcome$n_pairs,
    criterion = criterion,
    k_at_limit = length(plan$candidates) > 1L && k == max(plan$candidates),
    degree_dispersion = if (problem$model$degree_correct) NA_real_ else outcome$degree_dispersion
  )
}
