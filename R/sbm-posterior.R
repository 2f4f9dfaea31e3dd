# What the draws of a likelihood fit leave in `details$posterior`:
#   groups            like `soft`, but as if each group of a graph were sure of its name
#   group_means       k x k x graphs: the mean of a pair between those groups, at weights of 1
#   match             for each graph, the share of nodes whose group has the right name
#   theta_mean, theta_se   on the core's scale; for a prediction, from the new graphs alone
#   scatter           k x k: the variance of graphs' own Theta on the log or logit scale, or NULL
#   ends              for each chain that counts, best first: its mean `parameters`, its `weight`,
#                     some `draws`, and if the chains differ its own `view`; see R/fit-views.R
#   end_agreement     the share of nodes that one of them labels as the others do
#   from_init         whether the search had only the start that it was given
# Up to format 3, the ends were those of one search, and told of a rerun only if `ends_count_alike`.

# Below this agreement, each chain predicts for itself. A mean of unlike chains would blur them all.
alike_limit <- 0.95

counted_chains <- function(outcome) {
  outcome$chains[outcome$pool + 1L]
}

mean_agreement <- function(outcome) {
  mean(vapply(counted_chains(outcome), `[[`, 0, "agreement"))
}

# What the graphs are to report, as shard_finish() takes it.
pool_of <- function(outcome) {
  nested <- holds_traits(outcome$parameters)
  differ <- length(outcome$pool) > 1L && isTRUE(mean_agreement(outcome) < alike_limit)
  list(
    chains = outcome$pool, weights = vapply(counted_chains(outcome), `[[`, 0, "weight"),
    k = nrow(outcome$parameters$theta), groups = !nested && outcome$draws > 0L,
    by_chain = !nested && differ, most_kept = if (nested) outcome$most_kept else 0L
  )
}

posterior_details <- function(outcome, graphs, problem, blocks, plan) {
  if (outcome$draws == 0L) {
    return(NULL)
  }
  in_order <- function(cells) cells[blocks$order, blocks$order, drop = FALSE]
  ends <- Map(function(chain, view) {
    list(
      parameters = user_parameters(chain$parameters, problem, blocks), weight = chain$weight,
      draws = reorder_blocks(kept_deviations(chain, problem$values), blocks$order),
      view = user_view(view, problem$values)
    )
  }, counted_chains(outcome), graphs$by_chain[seq_along(outcome$pool)])
  c(graphs[c("groups", "group_means", "match")], list(
    draws = outcome$draws, theta_mean = in_order(outcome$mean$theta),
    theta_se = sqrt(in_order(outcome$variance$theta)),
    scatter = user_parameters(outcome$parameters, problem, blocks)$scatter,
    ends = ends, end_agreement = mean_agreement(outcome),
    from_init = plan$initial_k > 0L && !plan$hold_parameters
  ))
}

# A few chains agree with their own mean better than a further one would. This shrinks the
# probabilities towards the blocks' shares by the factor that best predicts that further chain.
allow_for_unseen_chains <- function(fit, overlap) {
  if (length(pooled_chains(fit)$ends) < 2L) {
    return(fit)
  }
  by_chance <- sum(colMeans(fit$soft) * shares_in_mode(fit))
  with_itself <- norm(fit$soft, "F")^2 / nrow(fit$soft)
  kept <- (sum(diag(overlap)) - by_chance) / max(with_itself - by_chance, 1e-9)
  shrink_certainty(fit, rep(min(max(kept, 0), 1), length(fit$sizes)))
}

# Keeps so much of each graph's probabilities, and gives the rest to the blocks by their shares.
shrink_certainty <- function(fit, kept) {
  shares <- shares_in_mode(fit)
  sides <- block_sides(fit)
  modes <- if (has_two_modes(fit)) node_modes(fit) else 1L
  by_node <- replace(rep.int(kept, fit$sizes), known_nodes(fit), 1)
  for (b in seq_len(fit$k)) {
    fit$soft[, b] <- by_node * fit$soft[, b] + (1 - by_node) * shares[[b]] * (modes == sides[[b]])
  }
  by_chance <- sum(shares * colMeans(fit$soft))
  with_name_matches(fit, kept * name_matches(fit) + (1 - kept) * by_chance)
}

shares_in_mode <- function(fit) {
  shares <- colMeans(fit$soft)
  shares / pmax(stats::ave(shares, block_sides(fit), FUN = sum), 1e-300)
}
