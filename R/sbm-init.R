# The start of a likelihood fit, from labels, an earlier fit or bare parameters.

# All that the graphs share, in the user's block order and units. `theta` is the core's own, which
# for binary edges with scales is a rate, and not yet a probability. Only blocks that hold
# communities have `kinds`, and their `scatter` is that of the cells between communities.
new_parameters <- function(model, theta, concentration, profiles, block_names, scatter = NULL,
                           weight_shape = NULL, values = NULL, block_modes = NULL, kinds = NULL,
                           coefficients = NULL) {
  structure(
    list(
      model = model, theta = theta, concentration = concentration, profiles = profiles,
      block_names = block_names, scatter = scatter, weight_shape = weight_shape, values = values,
      block_modes = block_modes, kinds = kinds, coefficients = coefficients
    ),
    class = "jointsbm_parameters"
  )
}

# The core's block b gets the user's block places[b].
core_parameters <- function(parameters, coding, places, call) {
  features <- features_from_profiles(parameters$profiles, coding, length(places), call)
  list(
    theta = unname(parameters$theta[places, places, drop = FALSE]),
    concentration = unname(parameters$concentration[places]),
    features = features[, places, drop = FALSE],
    scatter = parameters$scatter[places, places, drop = FALSE] %||% matrix(0, 0L, 0L),
    # Format 1 held it at 1.
    weight_shape = parameters$weight_shape %||% 1,
    modes = as.integer(parameters$block_modes[places]),
    kinds = parameters[["kinds"]][places, , drop = FALSE] %||% matrix(0, 0L, 0L)
  )
}

# A start has k blocks (0 if there is none), and labels or parameters or both in the core's order.
# If its numbers are to be kept, it also has their names and their places in the user's order.
encode_init <- function(init, collection, problem, call) {
  if (inherits(init, "jointsbm_cluster_error")) {
    init <- init$parameters
  }
  if (is.null(init)) {
    return(list(k = 0L, labels = integer()))
  }
  if (inherits(init, "jointsbm_parameters")) {
    return(start_from_parameters(init, integer(), collection, problem, call))
  }
  if (is_fit(init)) {
    init <- check_fit(init, call = call)
    labels <- carried_labels(init, collection)
    return(start_from_parameters(parameters_of(init), labels, collection, problem, call))
  }
  values <- node_values(init, collection, arg = "init", call = call)
  levels <- levels_present(values)
  if (length(levels) == 0L || length(levels) > max_blocks) {
    cli::cli_abort(c(
      "{.arg init} has {length(levels)} different label{?s}.",
      i = "Give it from 1 to {max_blocks}, or leave it out."
    ), call = call)
  }
  k <- max(length(levels), length(problem$known$levels))
  labels <- match(as.character(values), levels)
  named <- is.factor(values) && k == length(levels)
  places <- named_blocks_first(labels, k, if (named) levels, problem$known)
  list(
    k = k, labels = match(labels, places), places = if (named) places,
    block_names = if (named) levels[places]
  )
}

start_from_parameters <- function(parameters, labels, collection, problem, call) {
  k <- length(parameters$block_names)
  if (length(problem$known$levels) > k) {
    cli::cli_abort(c(
      "{.arg known} has more different labels than the {k} block{?s} of {.arg init}.",
      i = "Leave out {.arg init}, or give its {.fn memberships} instead."
    ), call = call)
  }
  options <- c(setdiff(names(new_model()), "nested"), "terms")
  has_model <- function(model) {
    identical(parameters$model[options], model[options]) &&
      (isTRUE(model$nested) || !holds_traits(parameters))
  }
  same_model <- has_model(problem$model)
  # Directed graphs with sides fall back on one mode, and their direction, to suit such a start.
  suits_one_mode <- has_model(replace(problem$model, "directed", collection$directed))
  if (!same_model && !suits_one_mode && all(is.na(labels))) {
    cli::cli_abort(c(
      "{.arg init} has another model, and has seen none of these graphs.",
      i = "Give {.arg edges}, {.arg directed}, {.arg degree_correct}, {.arg density},
           {.arg nested} and {.arg terms} as it did."
    ), call = call)
  }
  places <- named_blocks_first(labels, k, parameters$block_names, problem$known)
  list(
    k = k, labels = match(labels, places), places = places,
    block_names = parameters$block_names[places], values = parameters$values,
    coefficients = parameters$coefficients,
    parameters = if (same_model) core_parameters(
      parameters, problem$attributes$coding, places, call
    )
  )
}

# The fit's labels for the graphs that it has seen, known by name, size and number of edges.
carried_labels <- function(fit, collection) {
  earlier <- match(collection$graph_names, fit$graph_names)
  same_edges <- fit$n_edges[earlier] == collection$n_edges |
    fit$model$directed != collection$directed
  seen <- which(fit$sizes[earlier] == collection$sizes & same_edges)
  labels <- lapply(collection$sizes, rep.int, x = NA_integer_)
  by_graph <- split_by_graph(fit$labels, fit)
  labels[seen] <- lapply(seen, function(g) {
    old <- by_graph[[earlier[[g]]]]
    if (identical(collection$node_names[[g]], fit$node_names[[earlier[[g]]]])) {
      return(old)
    }
    old[match(node_names_of(collection, g), node_names_of(fit, earlier[[g]]))]
  })
  unlist(labels, use.names = FALSE)
}

# The start's blocks in the core's order: first those that go with the known labels.
named_blocks_first <- function(labels, k, block_names, known) {
  n_named <- length(known$levels)
  first <- match(known$levels, block_names)
  if (anyNA(first)) {
    votes <- matrix(0, n_named, k)
    if (length(labels)) {
      votes[] <- tabulate(known$codes + n_named * (labels - 1L), n_named * k)
    }
    first <- as.integer(clue::solve_LSAP(votes, maximum = TRUE))
  }
  c(first, setdiff(seq_len(k), first))
}
