# The values of edges, in the lognormal and Gaussian families, on their way into the likelihood fit
# and out of it. The core works on values that are standardised over the whole collection.
#
# A fit's value_model() has, in the units of the weights or of their logs:
#   mean, sd             k x k
#   shown, mean_se       the mean as these graphs show it, even in a prediction, and its error
#   sums, squares        k x k x graphs, over each cell's edges, without effects and shifts
#   group_means          k x k x graphs: between groups, with the shift; NULL without draws
#   shifts               for each graph
#   out_effects, in_effects   for each node, or NULL
#   effect_sd, scatter, coding

encode_values <- function(collection, model) {
  family <- edge_family(model)
  if (is.null(family$to_value)) {
    return(NULL)
  }
  found <- collection$weights
  n <- collection$n_edges
  zeros <- if (family$signed) max(sum(n_observed_pairs(collection)) - sum(n), 0) else 0
  centre <- sum(n * found[, 1L]) / max(sum(n) + zeros, 1)
  squares <- sum(found[, 2L] + n * (found[, 1L] - centre)^2) + zeros * centre^2
  scale <- sqrt(squares / max(sum(n) + zeros, 1))
  list(
    centre = centre, scale = if (scale > 1e-10 * abs(centre)) scale else 1,
    whole = all(found[, 3L] == 1)
  )
}

n_observed_pairs <- function(collection) {
  sizes <- as.double(collection$sizes)
  pairs <- sizes * (sizes - 1) / (2 - collection$directed)
  if (!is.null(collection$modes)) {
    columns <- tabulate(graph_of_node(collection)[collection$modes == 2L], length(sizes))
    pairs <- columns * (sizes - columns)
  }
  pairs - collection$n_missing
}

core_values <- function(values, coding, places) {
  none <- matrix(0, 0L, 0L)
  if (is.null(values)) {
    return(list(
      value_mean = none, value_variance = none, value_scatter = none, effect_variance = 1
    ))
  }
  cells <- function(table) unname(table[places, places, drop = FALSE])
  list(
    value_mean = (cells(values$mean) - coding$centre) / coding$scale,
    value_variance = (cells(values$sd) / coding$scale)^2,
    value_scatter = if (is.null(values$scatter)) none else cells(values$scatter) / coding$scale^2,
    effect_variance = (values$effect_sd / coding$scale)^2
  )
}

user_values <- function(core, coding, order) {
  if (is.null(coding)) {
    return(NULL)
  }
  cells <- function(table) table[order, order, drop = FALSE]
  list(
    mean = coding$centre + coding$scale * cells(core$value_mean),
    sd = coding$scale * sqrt(cells(core$value_variance)),
    scatter = if (length(core$value_scatter)) coding$scale^2 * cells(core$value_scatter),
    effect_sd = coding$scale * sqrt(core$effect_variance), coding = coding
  )
}

value_details <- function(outcome, graphs, coding, order) {
  values <- user_values(outcome$parameters, coding, order)
  if (is.null(values)) {
    return(NULL)
  }
  scaled <- function(name) if (!is.null(graphs[[name]])) coding$scale * graphs[[name]]
  drawn <- outcome$draws > 0L
  from_centre <- coding$centre * graphs$edge_counts
  c(values, list(
    shown = if (drawn) user_values(outcome$mean, coding, order)$mean else values$mean,
    mean_se = if (drawn) {
      coding$scale * sqrt(outcome$variance$value_mean[order, order, drop = FALSE])
    } else {
      values$sd / sqrt(rowSums(graphs$edge_counts, dims = 2L))
    },
    sums = from_centre + scaled("value_sums"),
    squares = coding$centre * (from_centre + 2 * scaled("value_sums")) +
      coding$scale * scaled("value_squares"),
    group_means = if (drawn) coding$centre + scaled("group_values"),
    shifts = scaled("shifts"), out_effects = scaled("out_effects"),
    in_effects = scaled("in_effects")
  ))
}
