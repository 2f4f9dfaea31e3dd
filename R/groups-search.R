# The search for groups of graphs: split a group at a time, then dissolve a group at a time, and
# keep the best mixture of each size. A mixture is a list of group models, whose members partition
# the graphs.

max_searched_groups <- 20L

# The search refits its graphs dozens of times, and more than these would teach it little.
searched_graphs <- function(n_graphs, n_groups) {
  enough <- max(200L, 25L * n_groups)
  if (n_graphs > 1.5 * enough) sort(sample.int(n_graphs, enough)) else seq_len(n_graphs)
}

# The task for the `searched` graphs alone, with their one-group model.
start_search <- function(task, fit, searched) {
  sampled <- length(searched) < length(task$graphs)
  if (sampled) {
    fit <- fit_members(task, searched, NULL, init = fit)
    task[c("graphs", "sizes")] <- list(task$graphs[searched], task$sizes[searched])
  }
  everyone <- seq_along(searched)
  whole <- new_group_model(fit)
  if (sampled || any(unlist(whole$scatter) > 0)) {
    whole <- step_k(whole, task, everyone, -1L)
  }
  if (whole$fit$k == 1L) {
    whole <- step_k(whole, task, everyone, 1L)
  }
  task$whole <- with_evidence(whole, task, everyone)
  task
}

search_groups <- function(task, n_groups) {
  whole <- task$whole
  task$fitted <- new.env(parent = emptyenv())
  task$fitted$models <- list(whole)
  task$views <- graph_views(whole$fit)
  merge_groups(task, grow_groups(task, n_groups), n_groups)
}

mixture_criteria <- function(task, mixtures) {
  vapply(mixtures, mixture_criterion, numeric(1L), task = task)
}

grow_groups <- function(task, n_groups) {
  best <- list(list(task$whole))
  most <- if (is.null(n_groups)) max_searched_groups else max(n_groups) + (max(n_groups) > 1L)
  while (length(best) < most) {
    task$report(paste("Trying", length(best) + 1L, "groups"), length(best), length(best) + 3L)
    larger <- split_one_group(task, best[[length(best)]])
    if (is.null(larger)) break
    best[[length(larger)]] <- larger
    if (is.null(n_groups) && has_peaked(mixture_criteria(task, best))) break
  }
  best
}

merge_groups <- function(task, best, n_groups) {
  for (size in rev(seq_len(length(best) - 1L))) {
    task$report("Merging groups", 2L * length(best) - size, 2L * length(best))
    chosen <- n_groups %||% which.max(mixture_criteria(task, best))
    # One group needs no second start once it leads.
    if (size >= min(chosen) - is.null(n_groups) && max(size, chosen) > 1L) {
      smaller <- dissolve_one_group(task, best[[size + 1L]])
      best[[size]] <- best_mixture(task, list(best[[size]], smaller))
    }
  }
  best
}

# Two groups may suit three kinds no better than one does, so the first step gets a second chance,
# and more while one group leads by less than a poor cut can lose.
has_peaked <- function(criteria) {
  best <- which.max(criteria)
  last <- length(criteria)
  if (best > 1L) last > best else last > 2L && criteria[[last]] < criteria[[1L]] - 10
}

best_mixture <- function(task, mixtures) {
  mixtures[[which.max(mixture_criteria(task, mixtures))]]
}

group_shares_of <- function(mixture) {
  proportions(lengths(lapply(mixture, `[[`, "members")))
}

# Graphs x groups: the log of each group's share times the graph's evidence.
group_scores <- function(evidence, shares) {
  do.call(cbind, evidence) + rep(log(shares), each = length(evidence[[1L]]))
}

mixture_scores <- function(task, mixture) {
  group_scores(lapply(mixture, `[[`, "evidence"), group_shares_of(mixture))
}

row_log_sums <- function(scores) {
  top <- scores[cbind(seq_len(nrow(scores)), max.col(scores, "first"))]
  top + log(rowSums(exp(scores - top)))
}

mixture_criterion <- function(task, mixture) {
  sum(row_log_sums(mixture_scores(task, mixture))) - sum(vapply(mixture, `[[`, 0, "penalty")) -
    sorting_penalty(task, mixture)
}

# BIC alone finds kinds among graphs of one kind, in three ways. A group of one block is cheap
# enough to buy by chance. One or two graphs can leave with a rare block, and save the others its
# cells. And graphs that lack some blocks can be sorted by those that they have.
sorting_penalty <- function(task, mixture) {
  if (length(mixture) == 1L) {
    return(0)
  }
  own <- vapply(mixture, function(model) {
    task$whole$penalty / length(model$members)^2 + model$penalty * 2 * model$cells_lacking^2
  }, numeric(1L))
  1.5 * (length(mixture) - 1L) * log(length(task$graphs)) + sum(own)
}

# The search often meets a group again.
group_of <- function(task, members, near) {
  known <- Find(\(model) identical(model$members, members), task$fitted$models)
  if (is.null(known)) {
    known <- fit_group(task, members, near)
    task$fitted$models <- c(task$fitted$models, list(known))
  }
  known
}

# Whether each group has a node for every block of the model that it starts from.
can_fit <- function(task, members, near) {
  nodes <- vapply(members, \(own) sum(task$sizes[own]), numeric(1L))
  all(nodes >= vapply(near, \(model) model$fit$k, integer(1L)))
}

members_by_score <- function(scores, among = seq_len(nrow(scores))) {
  chosen <- max.col(scores[among, , drop = FALSE], "first")
  unname(split(among, factor(chosen, seq_len(ncol(scores)))))
}

# Moves graphs to their best groups and refits those, for as long as the criterion rises.
settle_groups <- function(task, mixture, rounds = 8L) {
  n_graphs <- length(task$graphs)
  for (round in seq_len(rounds)) {
    members <- members_by_score(mixture_scores(task, mixture))
    if (!can_fit(task, members, mixture)) break
    moved <- Map(\(own, near) group_of(task, own, near), members, mixture)
    gain <- mixture_criterion(task, moved) - mixture_criterion(task, mixture)
    if (gain > 0) mixture <- moved
    if (gain < 0.02 * n_graphs) break
  }
  mixture
}

split_one_group <- function(task, mixture) {
  proposals <- do.call(c, lapply(seq_along(mixture), function(at) {
    lapply(halves_of(task, mixture[[at]]), \(halves) c(mixture[-at], halves))
  }))
  # A rough cut of two kinds can look worse at first than a needless cut of one, so the largest
  # groups' cuts are settled too before the search gives up.
  cut_sizes <- vapply(proposals, \(own) sum(utils::tail(group_shares_of(own), 2L)), numeric(1L))
  promise <- mixture_criteria(task, proposals)
  settled <- list()
  for (at in utils::head(unique(c(which.max(promise), order(-cut_sizes, -promise))), 3L)) {
    settled <- c(settled, list(settle_groups(task, proposals[[at]])))
    best <- best_mixture(task, settled)
    if (mixture_criterion(task, best) > mixture_criterion(task, mixture)) break
  }
  if (length(settled) > 0L) best
}

# Pairs of models that could replace `parent`. Its own blocks may have lost what tells its graphs
# apart, so it is also cut as the fit of all the graphs sees it.
halves_of <- function(task, parent) {
  if (length(parent$members) < 2L) {
    return(list())
  }
  cuts <- list(halve_graphs(task$views, parent$members), halve_graphs(graph_views(parent$fit)))
  starts <- list(task$whole, parent)
  differ <- mean(cuts[[1L]] != cuts[[2L]])
  wanted <- c(min(differ, 1 - differ) > 0.1 || parent$fit$k < task$whole$fit$k, TRUE)
  Filter(length, Map(function(cut, near) {
    halves <- unname(split(parent$members, cut))
    if (can_fit(task, halves, list(near))) lapply(halves, group_of, task = task, near = near)
  }, cuts[wanted], starts[wanted]))
}

# The group that would be missed least gives its graphs to the others.
dissolve_one_group <- function(task, mixture) {
  rest <- best_mixture(task, lapply(seq_along(mixture), \(at) mixture[-at]))
  kept <- lapply(rest, `[[`, "members")
  joining <- members_by_score(
    mixture_scores(task, rest), setdiff(seq_along(task$graphs), unlist(kept))
  )
  if (length(rest) == 1L) {
    # A second start for all the graphs, lest groups win only by mending the first.
    return(list(fit_group(task, seq_along(task$graphs), rest[[1L]])))
  }
  merged <- Map(\(own, new, near) group_of(task, sort(c(own, new)), near), kept, joining, rest)
  settle_groups(task, merged)
}
