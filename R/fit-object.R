# The fit object. Saved fits must open in every later release, so a change to these fields
# needs a new format version and a migration in check_fit(). Only the files that build or regroup a
# fit know how `details` is laid out, and the others ask R/fit-questions.R.

fit_format_version <- 4L

# Nodes are stacked graph after graph.
#   method         the name of the fitting function
#   collection     from as_collection(); the fit keeps its description and not its edges
#   labels         an integer in 1..k for each node
#   theta          k x k; NA where no pair was seen
#   edge_counts    k x k x graphs: edges between blocks, each counted once; symmetric if undirected
#   pair_counts    the same for observed pairs, times any density and degree weights
#   soft           nodes x k, or NULL for a method that gives hard labels only
#   embedding      nodes x dimensions, or NULL
#   convergence    converged (a flag), iterations, and reason (a phrase)
#   details        whatever else the method reports
#   call           from with_call(), or NULL
# auto_sbm() adds its `candidates`.
new_fit <- function(method, collection, labels, theta, edge_counts, pair_counts, ...,
                    soft = NULL, embedding = NULL, model = new_model(),
                    block_names = as.character(seq_len(nrow(theta))),
                    convergence = list(converged = TRUE, iterations = NA_integer_, reason = ""),
                    details = list()) {
  rlang::check_dots_empty()
  dimnames(theta) <- list(block_names, block_names)
  details$fingerprints <- collection$fingerprints
  structure(
    list(
      format_version = fit_format_version,
      method = method,
      model = model,
      k = nrow(theta),
      block_names = block_names,
      graph_names = collection$graph_names,
      sizes = collection$sizes,
      n_edges = collection$n_edges,
      node_names = collection$node_names,
      node_attributes = collection$node_attributes,
      labels = labels,
      soft = soft,
      embedding = embedding,
      theta = theta,
      edge_counts = edge_counts,
      pair_counts = pair_counts,
      convergence = convergence,
      details = details,
      graph_attributes = collection$graph_attributes,
      call = NULL
    ),
    class = "jointsbm_fit"
  )
}

is_fit <- function(x) inherits(x, "jointsbm_fit")

# Every function that reads a fit starts with `fit <- check_fit(fit)`.
check_fit <- function(fit, arg = rlang::caller_arg(fit), call = rlang::caller_env()) {
  if (!is_fit(fit) || !is.list(fit) || !is_whole(fit$format_version)) {
    abort_argument(arg, "a fit from joint_sbm(), joint_spec() or a baseline", fit, call)
  }
  if (fit$format_version > fit_format_version) {
    cli::cli_abort(c(
      "{.arg {arg}} was saved in format {fit$format_version}, by a later version of jointsbm.",
      i = "Update jointsbm to read it."
    ), call = call)
  }
  if (fit$format_version == 1L) fit <- from_format_1(fit)
  if (fit$format_version == 2L) fit <- from_format_2(fit)
  if (fit$format_version == 3L) fit <- from_format_3(fit)
  fit
}

# Format 1 drew no labels, and only its predictions had a working Theta.
from_format_1 <- function(fit) {
  if (fit$method == "joint_sbm") {
    fit$details$predicted <- !is.null(fit$details$working_theta)
    fit$details$working_theta <- fit$details$working_theta %||% fit$theta
    fit$details$saved_without_draws <- TRUE
    if (fit$model$degree_correct && fit$model$edges == "binary") fit$model$poisson <- TRUE
  }
  fit["graph_attributes"] <- list(NULL)
  fit$format_version <- 2L
  fit
}

# Format 2 had no communities inside blocks, and tracked no nodes.
from_format_2 <- function(fit) {
  fit$model$nested <- FALSE
  fit$format_version <- 3L
  fit
}

# Format 3 ran one chain, and kept no record of it or of its call.
from_format_3 <- function(fit) {
  if (!is.null(fit$details[["merged"]])) fit$details$merged$fit <- check_fit(fit$details$merged$fit)
  fit["call"] <- list(NULL)
  if (!is.null(degree_weights(fit))) fit$details$predicts_at_mean_weights <- TRUE
  fit$format_version <- 4L
  fit
}
