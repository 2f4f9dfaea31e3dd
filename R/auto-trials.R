# The trials of auto_sbm(): brief fits to a sample of the graphs, scored on pairs that they did not
# see. Each fold has its own graphs, hidden pairs and search, so its spread shows all three.

hidden_one_in <- 6L
trial_draws <- 24L
# A fold's edges, plus five times its nodes: a second or two for each trial.
trial_work <- 3e4

graph_work <- function(x) x$n_edges + 5 * x$sizes

# As many of the graphs in a `queue` as make `enough` work, and at least two.
graphs_for_work <- function(queue, x, enough) {
  sort(utils::head(queue, max(sum(cumsum(graph_work(x)[queue]) < enough) + 1L, 2L)))
}

# The graphs of each fold. A small collection is taken whole, and affords more folds.
fold_samples <- function(whole, spec) {
  n_graphs <- length(whole$sizes)
  # Names say most of their neighbours in time, so a tracked sample is a run of graphs.
  queue <- if (is.null(spec$track)) {
    sample.int(n_graphs)
  } else {
    order(encode_times(spec$time, whole, spec$call)$steps)
  }
  n_folds <- min(max(round(4 * trial_work / sum(graph_work(whole))), 4L), hidden_one_in)
  firsts <- floor((stats::runif(1L) + seq_len(n_folds)) * n_graphs / n_folds)
  lapply(firsts, function(first) {
    graphs_for_work(queue[(first + seq_len(n_graphs)) %% n_graphs + 1L], whole, trial_work)
  })
}

# The specification of brief trials on these graphs.
spec_for <- function(graphs, spec, whole) {
  # A few graphs need not show that the collection has a direction.
  directed <- spec$directed %||% if (whole$directed && !all(whole$sides[, 1L] == 1)) TRUE
  has <- \(name) !all(is.na(unlist(lapply(whole$node_attributes[graphs], `[[`, name))))
  known <- if (!is.null(spec$known)) {
    split_by_graph(node_values(spec$known, whole, "known", spec$call), whole)[graphs]
  }
  amend(spec,
    directed = directed, time = encode_times(spec$time, whole, spec$call)$times[graphs],
    attributes = Filter(has, spec$attributes), known = if (!all(is.na(unlist(known)))) known,
    cluster = NULL, progress = FALSE, chains = NULL, budget = 1, brief = TRUE
  )
}

# A function that scores a model on the first so many folds, and fits none twice. In each, the
# flat models choose k from one pilot fit of the `richest`, so that none has more care than another.
new_trials <- function(graphs, samples, whole, spec, richest) {
  used <- sort(unique(unlist(samples)))
  reading <- new_model(richest$edges, spec_for(used, spec, whole)$directed)
  listed <- quietly(list_pairs(graphs[used], reading, spec$bipartite, spec$threads, spec$call))
  folds <- new_folds(listed, reading, hidden_one_in)
  parts <- lapply(samples, match, used)
  seeds <- sample.int(.Machine$integer.max, length(samples))
  kept <- new.env()
  once <- \(key, code) kept[[key]] %||% assign(key, code, kept)

  fit_fold <- function(model, fold, k, draws, init = NULL) {
    part <- parts[[fold]]
    if (is.numeric(k)) k <- unique(pmin(k, sum(folds$sizes[part])))
    own <- amend(spec_for(used[part], spec, whole), !!!model, k = k, init = init, draws = draws)
    # So that no trial depends on which others were made.
    set.seed(seeds[[fold]])
    quietly(fit_spec(once(paste("graphs", fold), graphs_without(folds, fold, part)), own))
  }
  score <- function(model, fold) {
    # More blocks must not stand in for densities, or for a family's spread.
    peer <- replace(model, c("edges", "density"), richest[c("edges", "density")])
    fit <- if (identical(model, peer)) {
      pilot <- if (!model$nested) once(paste("pilot", fold), fit_fold(richest, fold, spec$k, 0L))
      fit_fold(model, fold, k_from(pilot, spec$k), trial_draws, pilot)
    } else {
      near <- trial(peer, fold)$fit
      # A start carries no communities, and would leave a nested fit worse than its peer.
      fit_fold(model, fold, k_of(near), trial_draws, if (!model$nested) near)
    }
    list(fit = fit, losses = fold_loss(fit, folds, fold, parts[[fold]]))
  }
  trial <- \(model, fold) once(toString(c(model, fold)), score(model, fold))

  function(model, n_folds) {
    trials <- lapply(seq_len(n_folds), trial, model = model)
    by_fold <- \(name) vapply(trials, \(own) own$losses[, name], numeric(batches_per_fold))
    list(
      sums = by_fold("loss"), pairs = by_fold("pairs"),
      k = mean(vapply(trials, \(own) own$fit$k, 0)),
      bounds = vapply(trials, \(own) fit_scores(own$fit)$bound, 0),
      n_graphs = lengths(parts)[seq_len(n_folds)],
      node_spreads = vapply(trials, \(own) node_spread(own$fit), 0),
      is_density = edge_family(model)$signed || edge_family(model)$weighted && !folds$whole,
      edge_share = sum(listed$n_edges) / sum(vapply(folds$ends, `[[`, 0, "n_pairs"))
    )
  }
}

# The standard deviation of the nodes' degree weights, or of their effects over that of the values.
node_spread <- function(fit) {
  values <- value_model(fit)
  spreads <- c(
    stats::sd(unlist(degree_weights(fit))),
    if (!is.null(values)) stats::sd(values$out_effects) / mean(values$sd, na.rm = TRUE)
  )
  max(spreads, 0, na.rm = TRUE)
}

# The numbers of blocks, of those that are `allowed`, from where the `pilot` stopped.
k_from <- function(pilot, allowed) {
  if (is.null(pilot) || is.list(allowed)) {
    return(allowed)
  }
  union(pilot$k, Filter(\(k) k > pilot$k, allowed %||% seq_len(max_searched_k)))
}
