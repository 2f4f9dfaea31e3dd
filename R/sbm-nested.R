# Communities inside blocks, on their way out of the core.
#
# A fit's `details$nested` is NULL unless some block holds several communities. It has
#   labels        each node's community, from 1 in each graph
#   communities   for each, graph after graph: its `stability`, its observed `pairs`, their `edges`
#                 and the `sums` of those edges' values
#   parameters    of the best chain, with the core's rates
#   draws         for each graph, some draws kept whole; their communities are numbered in one run
#     labels             nodes x draws
#     block, nearest     for each drawn community, its block in the core and its like in `labels`
#     from, to, rate, mean   the cells inside a community, and those between two that have an edge
#   cells         k x k x chains, in the core's order: the `rate` of any other cell at a density of
#                 1, the `mean` and `sd` of values there, and the `inside_sd` on the diagonal
#   blocks        for each block of the core, that of the fit
#   whole         whether each block is one community in every graph

holds_traits <- function(parameters) {
  length(parameters[["kinds"]]) > 0L
}

# The columns of the core's `kinds` that R reads; see src/core/blockmodel/nested/kinds.h.
trait_columns <- c(rate = 1L, mean = 3L, variance = 4L, odds = 6L)
whole_odds <- 1e-12

# Such a fit has all the parts of a flat one, for the pairs between communities.
assemble_nested_fit <- function(outcome, graphs, problem, blocks, plan) {
  nested <- nested_details(outcome, graphs$communities, problem, blocks)
  graphs$communities <- NULL
  # The nested core has rates for all binary edges, where the flat one may have chances.
  if (models_chances(problem$model)) {
    rate <- outcome$parameters$theta
    graphs$pair_counts <- graphs$pair_counts * c(rate / -expm1(-rate))
    outcome$parameters$theta <- -expm1(-rate)
    outcome$variance$theta <- outcome$variance$theta * exp(-2 * outcome$mean$theta)
    outcome$mean$theta <- -expm1(-outcome$mean$theta)
  }
  outcome$parameters[c("scatter", "value_scatter")] <- list(matrix(0, 0L, 0L))
  outcome$degree_dispersion <- stats::weighted.mean(graphs$graph_misfit, problem$collection$sizes)
  sizes <- problem$collection$sizes
  named <- graphs$soft[cbind(seq_along(graphs$labels), graphs$labels)]
  graphs$match <- c(sums_by_graph(cbind(named), problem$collection)) / sizes
  graphs$groups <- graphs$soft
  ones <- rep(1, length(sizes))
  graphs$group_means <- outer(outcome$parameters$theta, graphs$graph_density %||% ones)
  if (!is.null(problem$values)) {
    graphs$group_values <- outer(outcome$parameters$value_mean, graphs$shifts, "+")
  }
  fit <- assemble_fit(outcome, reorder_blocks(graphs, blocks$order), problem, blocks, plan)
  fit$details$nested <- nested
  fit
}

nested_details <- function(outcome, found, problem, blocks) {
  stacked <- \(name) unlist(lapply(found, `[[`, name))
  chains <- lapply(counted_chains(outcome), `[[`, "parameters")
  by_chain <- function(cells) {
    array(unlist(lapply(chains, cells)), c(dim(chains[[1L]]$theta), length(chains)))
  }
  cells <- list(rate = by_chain(\(chain) chain$theta / (1 + chain$scatter)))
  modes <- chains[[1L]]$modes
  if (length(modes) > 0L) cells$rate <- cells$rate * c(modes_meet(modes))
  coding <- problem$values
  if (!is.null(coding)) {
    cells$mean <- coding$centre + coding$scale * by_chain(\(chain) chain$value_mean)
    cells$sd <- coding$scale * sqrt(by_chain(\(chain) chain$value_variance))
    inside <- \(chain) diag(chain$kinds[, trait_columns[["variance"]]], nrow(chain$kinds))
    cells$inside_sd <- coding$scale * sqrt(by_chain(inside))
  }
  list(
    labels = stacked("labels"),
    communities = lapply(rlang::set_names(c("stability", "pairs", "edges", "sums")), stacked),
    parameters = user_parameters(chains[[1L]], problem, blocks),
    draws = lapply(found, `[[`, "draws"), cells = cells, blocks = order(blocks$order),
    whole = chains[[1L]]$kinds[blocks$order, trait_columns[["odds"]]] < 2 * whole_odds
  )
}
