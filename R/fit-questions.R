# What other files ask of a fit, so that they need not know how its `details` are laid out.

# The first few take a fit or a collection.

graph_of_node <- function(x) {
  rep.int(seq_along(x$sizes), x$sizes)
}

nodes_before <- function(x) {
  cumsum(x$sizes) - x$sizes
}

# Nodes without names go by their numbers.
node_names_of <- function(x, graph) {
  given <- x$node_names[[graph]]
  if (is.null(given)) as.character(seq_len(x$sizes[[graph]])) else given
}

# Graphs x columns, of a matrix with a row for each node.
sums_by_graph <- function(rows, x) {
  sums <- matrix(0, length(x$sizes), ncol(rows))
  sums[x$sizes > 0L, ] <- rowsum(rows, graph_of_node(x))
  sums
}

split_by_graph <- function(values, x) {
  graph <- structure(graph_of_node(x), levels = x$graph_names, class = "factor")
  split(values, graph)
}

# The questions below take any fit, and answer for the methods and models that lack a part too.

# For each graph, a number that changes with its edges, weights or unobserved pairs. NULL for a fit
# that was saved without them.
fingerprints_of <- function(fit) {
  fit$details[["fingerprints"]]
}

# Sides ----

has_two_modes <- function(fit) {
  !is.null(fit$details[["block_modes"]])
}

# 1 for each row block and 2 for each column block. With one mode, all are 1.
block_sides <- function(fit) {
  fit$details[["block_modes"]] %||% rep(1L, fit$k)
}

row_blocks <- function(fit) {
  which(block_sides(fit) == 1L)
}

column_blocks <- function(fit) {
  which(block_sides(fit) == 1L + has_two_modes(fit))
}

# k x k: whether two blocks have pairs of nodes between them.
cells_exist <- function(fit) {
  modes_meet(block_sides(fit))
}

# The `k` that gives a fit's blocks again.
k_of <- function(fit) {
  if (has_two_modes(fit)) as.list(tabulate(block_sides(fit), 2L)) else fit$k
}

# Parameters ----

# Whether anything lets a graph be denser as a whole.
has_own_scales <- function(fit) {
  fit$model$degree_correct || fit$model$density == "per_graph"
}

is_prediction <- function(fit) {
  isTRUE(fit$details[["predicted"]])
}

# Whether auto_sbm() found that this option of the model is best as the fit has it.
was_weighed <- function(fit, option) {
  option %in% fit[["candidates"]]$option
}

# Theta as the core holds it: for binary edges with scales a rate, and not yet a probability.
core_theta <- function(fit) {
  fit$details[["working_theta"]] %||% fit$theta
}

# Values of core_theta() on the scale of connectivity().
reported_theta <- function(fit, rates) {
  edge_family(fit$model)$reported(rates, fit$details[["weight_shape"]], graph_densities(fit))
}

graph_densities <- function(fit) {
  fit$details[["graph_density"]] %||% rep(1, length(fit$sizes))
}

# Each node's weight as the end that an edge comes `from` and goes `to`. NULL without the weights.
degree_weights <- function(fit) {
  from <- fit$details[["out_weights"]]
  if (!is.null(from)) list(from = from, to = fit$details[["in_weights"]] %||% from)
}

has_values <- function(fit) {
  !is.null(fit$details[["values"]])
}

# The normal model of the edges' values, as R/sbm-values.R describes it, or NULL.
value_model <- function(fit) {
  fit$details[["values"]]
}

# A blocks x levels matrix for each attribute that informed the fit.
attribute_profiles <- function(fit) {
  fit$details[["profiles"]]
}

# Whether each node's label was given.
known_nodes <- function(fit) {
  fit$details[["known"]] %||% logical(length(fit$labels))
}

# A spectral fit's Theta may hold 0, 1 or NA, and is smoothed as the likelihood fit's would be.
parameters_of <- function(fit) {
  details <- fit$details
  if (has_communities(fit)) {
    return(replace(nested_model(fit)$parameters, "profiles", list(details$profiles)))
  }
  if (!is.null(details$concentration)) {
    return(new_parameters(
      fit$model, details$working_theta, details$concentration, details$profiles, fit$block_names,
      weight_shape = details$weight_shape, block_modes = details$block_modes,
      values = details$values[c("mean", "sd", "effect_sd", "coding")],
      coefficients = terms_of(fit)$coefficients
    ))
  }
  edges <- rowSums(fit$edge_counts, dims = 2L)
  pairs <- rowSums(fit$pair_counts, dims = 2L)
  theta <- (edges + (sum(edges) + 0.5) / (sum(pairs) + 1)) / (pairs + 1)
  shares <- (tabulate(fit$labels, fit$k) + 1) / (length(fit$labels) + fit$k)
  new_parameters(fit$model, theta, fit$k * shares, NULL, fit$block_names)
}

# `predicted` with the Theta and the profiles of `fit` in place of its own.
with_parameters_of <- function(predicted, fit) {
  held <- parameters_of(fit)
  predicted$theta <- fit$theta
  predicted$details$working_theta <- if (has_communities(fit)) core_theta(fit) else held$theta
  if (has_values(fit)) {
    predicted$details$values[c("mean", "sd")] <- value_model(fit)[c("mean", "sd")]
  }
  with_profiles(predicted, held$profiles)
}

with_profiles <- function(fit, profiles) {
  fit$details["profiles"] <- list(profiles)
  fit
}

# Those that the graphs share, and those of each graph and node.
n_parameters <- function(fit) {
  fit_scores(fit)$df + (fit$model$density == "per_graph") * length(fit$sizes) +
    length(fit$details[["out_weights"]]) + length(fit$details[["in_weights"]]) +
    length(nested_model(fit)$communities$pairs) + length(unlist(tracks_of(fit)$pairs$slopes))
}

# Terms ----

# As R/terms-result.R describes it, or NULL.
terms_of <- function(fit) {
  fit$details[["terms"]]
}

# `predicted` with the coefficients of `fit`, and not those of whichever chain it held.
with_coefficients_of <- function(predicted, fit) {
  if (!is.null(terms_of(fit))) predicted$details$terms$coefficients <- terms_of(fit)$coefficients
  predicted
}

# Communities ----

# A fit that was asked to be nested lacks them if each block did best as one community.
has_communities <- function(fit) {
  !is.null(fit$details[["nested"]])
}

# As R/sbm-nested.R describes it, or NULL.
nested_model <- function(fit) {
  fit$details[["nested"]]
}

# Nodes that recur ----

# As R/track-names.R describes it, or NULL.
tracks_of <- function(fit) {
  fit$details[["tracks"]]
}

with_named_pairs <- function(fit, pairs) {
  fit$details$tracks$pairs <- pairs
  fit
}

# Draws ----

has_draws <- function(fit) {
  !is.null(fit$details[["posterior"]])
}

predates_draws <- function(fit) {
  isTRUE(fit$details[["saved_without_draws"]])
}

# What a pair within one graph depends on: its nodes' groups, whatever those are called.
group_shares <- function(fit) {
  fit$details[["posterior"]]$groups %||% fit$soft
}

# The posterior `mean` and `se` of core_theta(), and `by_graph`, the mean of a pair between each
# graph's groups at weights of 1. For a fit with draws.
drawn_cells <- function(fit) {
  drawn <- fit$details[["posterior"]]
  list(mean = drawn$theta_mean, se = drawn$theta_se, by_graph = drawn$group_means)
}

# For each graph, the share of nodes whose group has the right name. NA without draws.
name_matches <- function(fit) {
  fit$details[["posterior"]]$match %||% rep(NA_real_, length(fit$sizes))
}

with_name_matches <- function(fit, matches) {
  fit$details$posterior$match <- matches
  fit
}

# The `ends` of the chains that count, their `agreement`, whether they `count_alike`, and whether
# the search began `from_init` and left graphs `scattered` about Theta.
pooled_chains <- function(fit) {
  drawn <- fit$details[["posterior"]]
  list(
    ends = drawn[["ends"]], agreement = drawn$end_agreement,
    count_alike = isTRUE(drawn$ends_count_alike), from_init = isTRUE(drawn$from_init),
    scattered = !is.null(drawn$scatter) && !isTRUE(fit$details$predicted)
  )
}

# As R/sbm-chains.R describes it. NULL for a spectral fit, and for one saved before format 4.
chains_of <- function(fit) {
  before_merging(fit)$fit$details[["chains"]]
}

# How well it fits ----

# The `log_lik`, `df`, `bound` and `criterion` of the likelihood fit, each NA if there is none.
fit_scores <- function(fit) {
  tried <- k_tried(fit)
  found <- list(
    log_lik = fit$details[["log_lik"]], df = fit$details[["df"]], bound = fit$details[["bound"]],
    criterion = tried$criterion[tried$k == fit$k]
  )
  lapply(found, \(value) if (length(value) == 1L) as.double(value) else NA_real_)
}

n_fitted_pairs <- function(fit) {
  fit$details[["n_pairs"]] %||% sum(choose(fit$sizes, 2))
}

# A data frame with the criterion of each k that was tried, or NULL.
k_tried <- function(fit) {
  fit$details[["criterion"]]
}

k_is_at_limit <- function(fit) {
  isTRUE(fit$details[["k_at_limit"]])
}

# Each graph's `log_lik` and `misfit`, or NA.
graph_scores <- function(fit) {
  unknown <- rep(NA_real_, length(fit$sizes))
  list(
    log_lik = fit$details[["graph_log_lik"]] %||% unknown,
    misfit = fit$details[["graph_misfit"]] %||% unknown
  )
}

# For a prediction, the `median` and a `high` misfit of the graphs that were fitted. Else NULL.
trained_misfit <- function(fit) {
  fit$details[["trained_misfit"]]
}

# How many times as much as the model allows the `counts` and the `degrees` vary, or NA.
dispersions <- function(fit) {
  list(
    counts = fit$details[["count_dispersion"]] %||% NA_real_,
    degrees = fit$details[["degree_dispersion"]] %||% NA_real_
  )
}

# The share of a directed fit's ties that are `found` to be returned, the share `expected`, and the
# number of `ties` that were looked at. NULL if that was not measured.
returned_ties <- function(fit) {
  fit$details[["returned_ties"]]
}

# A row for each pair of blocks, `block1` and `block2`, that a graph could swap at almost no cost.
twin_blocks <- function(fit) {
  fit$details[["twins"]] %||% data.frame(block1 = integer(), block2 = integer())
}

# Merging ----

# Whether it had a likelihood, which merging or dropping blocks has made unknown.
lost_likelihood <- function(fit) {
  anyNA(fit$details[["log_lik"]])
}

# The `fit` as it was before any blocks were merged, and the block that each of its own went `into`.
before_merging <- function(fit) {
  fit$details[["merged"]] %||% list(fit = fit, into = seq_len(fit$k))
}
