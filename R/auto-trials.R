# The trials of auto_sbm(): brief fits to a sample of the graphs, scored on pairs that they did not
# see. Each fold has its own graphs, hidden pairs and search, so its spread shows all three.

hidden_one_in <- 6L
trial_draws <- 24L
# A fold's edges, plus five times its nodes: a second or two for each trial.
trial_work <- 3e4
# What nesting gains lies in the communities, and shows with few blocks.
nested_trial_k <- 3L

graph_work <- function(whole) whole$n_edges + 5 * whole$sizes

# The graphs of each fold. A small collection is taken whole, and affords more folds.
fold_samples <- function(whole, spec) {
  n_graphs <- length(whole$sizes)
  # Names say most of their neighbours in time, so a tracked sample is a run of graphs.
  queue <- if (is.null(spec$track)) {
    sample.int(n_graphs)
  } else {
    order(encode_times(spec$time, whole, spec$call)$steps)
  }
  work <- graph_work(whole)
  n_folds <- min(max(round(4 * trial_work / sum(work)), 4L), hidden_one_in)
  firsts <- floor((stats::runif(1L) + seq_len(n_folds)) * n_graphs / n_folds)
  lapply(firsts, function(first) {
    own <- queue[(first + seq_len(n_graphs)) %% n_graphs + 1L]
    sort(utils::head(own, max(sum(cumsum(work[own]) < trial_work) + 1L, 2L)))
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

# A function that scores a model on the first so many folds, and fits none twice. Flat models all
# start from one pilot fit of the `richest`, so that none has had more care than another.
new_trials <- function(graphs, samples, whole, spec, richest) {
  used <- sort(unique(unlist(samples)))
  reading <- new_model(richest$edges, spec_for(used, spec, whole)$directed)
  listed <- quietly(list_pairs(graphs[used], reading, spec$bipartite, spec$threads, spec$call))
  folds <- new_folds(listed, reading, hidden_one_in)
  parts <- lapply(samples, match, used)
  kept <- new.env()
  once <- \(key, code) kept[[key]] %||% assign(key, code, kept)

  fit_fold <- function(model, fold, k, draws, init = NULL) {
    part <- parts[[fold]]
    if (is.numeric(k)) k <- unique(pmin(k, sum(folds$sizes[part])))
    own <- amend(spec_for(used[part], spec, whole), !!!model, k = k, init = init, draws = draws)
    quietly(fit_spec(once(paste("graphs", fold), graphs_without(folds, fold)[part]), own))
  }
  pilot <- function(fold) {
    k <- if (fold == 1L) spec$k else k_of(pilot(1L))
    once(paste("pilot", fold), fit_fold(replace(richest, "nested", FALSE), fold, k, 0L))
  }
  score <- function(model, fold) {
    fit <- if (model$nested) {
      fit_fold(model, fold, spec$k %||% nested_k(spec, whole), trial_draws)
    } else {
      # Without degree weights it may need more blocks, and the first fold shows how many.
      k <- if (fold > 1L) {
        trial(model, 1L)$k
      } else if (richest$degree_correct && !model$degree_correct) {
        k_from(pilot(1L), spec$k)
      }
      fit_fold(model, fold, k, trial_draws, pilot(fold))
    }
    list(
      losses = fold_loss(fit, folds, fold, parts[[fold]]), k = k_of(fit),
      criterion = fit_scores(fit)$criterion
    )
  }
  trial <- \(model, fold) once(toString(c(model, fold)), score(model, fold))

  function(model, n_folds) {
    trials <- lapply(seq_len(n_folds), trial, model = model)
    by_fold <- \(name) vapply(trials, \(own) own$losses[, name], numeric(batches_per_fold))
    list(
      sums = by_fold("loss"), pairs = by_fold("pairs"), k = sum(unlist(trials[[1L]]$k)),
      criteria = vapply(trials, `[[`, 0, "criterion"),
      is_density = edge_family(model)$signed || edge_family(model)$weighted && !folds$whole
    )
  }
}

nested_k <- function(spec, whole) {
  max(nested_trial_k, length(encode_known(spec$known, whole, spec$call)$levels) + 1L)
}

# Those of the numbers of blocks `allowed` that are at least the fit's.
k_from <- function(fit, allowed) {
  if (is.list(allowed)) {
    return(allowed)
  }
  union(fit$k, Filter(\(k) k > fit$k, allowed %||% seq_len(max_searched_k)))
}
