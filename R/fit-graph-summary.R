#' How well each graph fits
#'
#' Gives a row for each graph, to find those that the model describes badly or whose blocks can't be
#' matched to the others'.
#'
#' @param fit A `jointsbm_fit`.
#' @return A data frame with these columns, and then the graphs' own attributes:
#' * `graph`, `nodes` and `edges`.
#' * `density`: what multiplies Theta in this graph. It is 1 unless `density = "per_graph"`, and
#'   then averages 1 over the graphs that were fitted.
#' * `log_lik`: the graph's part of [logLik()][logLik.jointsbm_fit].
#' * `misfit`: the squared differences between each node's edges to each block and what Theta
#'   expects, over what chance would give. It is about 1 where the model holds, or less with degree
#'   correction and in small graphs, and larger where it doesn't. It is taken at one labelling that
#'   suits the graph, and is the least of the chains', so doubt about the labels does not raise it.
#'   With one chain, a poor labelling of a very small graph can. [goodness_of_fit()] says more.
#' * `match`: the expected share of the graph's nodes whose community is in the right block.
#'   It is `NA` for a fit with `draws = 0`.
#' * `shift`, in a lognormal or Gaussian fit with `density = "per_graph"`: what is added to the
#'   graph's log weights or weights.
#'
#' `log_lik`, `misfit` and `match` are `NA` for the spectral methods, and for fits saved before they
#' were recorded.
#' @examples
#' set.seed(1)
#' graphs <- sample_joint_sbm(8, 60, theta = rbind(c(0.6, 0.05), c(0.05, 0.25)), alpha = 0.1)
#' graph_summary(joint_sbm(graphs, 2))
#' @export
graph_summary <- function(fit) {
  fit <- check_fit(fit)
  columns <- c(
    list(graph = fit$graph_names, nodes = fit$sizes, edges = fit$n_edges),
    list(density = graph_densities(fit)), graph_scores(fit), list(match = name_matches(fit))
  )
  if (fit$model$density == "per_graph") columns$shift <- value_model(fit)$shifts
  columns <- c(columns, graph_attribute_columns(fit))
  # An attribute with the name of one of our columns gives way to it.
  list2DF(stats::setNames(lapply(columns, unname), make.unique(names(columns))))
}

graph_attribute_columns <- function(fit) {
  found <- unique(unlist(lapply(fit$graph_attributes, names), use.names = FALSE))
  lapply(stats::setNames(nm = as.character(found)), function(name) {
    values <- lapply(fit$graph_attributes, `[[`, name)
    stack_values(replace(values, lengths(values) != 1L, NA), na_level = TRUE)
  })
}
