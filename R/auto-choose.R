# Chooses the options of auto_sbm() one at a time. From the richest flat model, each is changed
# in turn, and the richer of the two is kept only if it clearly predicts better.

# Gives the `model`'s options that were not `given`, the `reasons` for them, and the `candidates`.
choose_model <- function(graphs, whole, spec, given) {
  run <- new_run(spec$threads, spec$progress, seeded = FALSE)
  # The simpler of each comes first. Nesting changes most, so the rest are weighed under it.
  options <- list(
    edges = names(whole$edges), nested = c(FALSE, TRUE), degree_correct = c(FALSE, TRUE),
    density = c("shared", "per_graph")
  )
  free <- setdiff(names(options), given)
  fixed <- intersect(names(options), given)
  options[fixed] <- spec[fixed]
  reasons <- c(edges = whole$edges[[1L]], nested = NA, degree_correct = NA, density = NA)
  if (length(graphs) == 1L && "density" %in% free) {
    options$density <- "shared"
    reasons[["density"]] <- "there is only one graph"
  }
  open <- names(options)[lengths(options) > 1L]
  samples <- fold_samples(whole, spec)
  if (length(open) == 0L || any(vapply(samples, \(own) sum(whole$n_edges[own]), 0) < 30)) {
    reasons[open] <- "there are too few edges to tell"
    return(list(model = lapply(options, `[[`, 1L)[free], reasons = reasons[free]))
  }
  model <- replace(lapply(options, utils::tail, 1L), "nested", options$nested[[1L]])
  score <- new_trials(graphs, samples, whole, spec, model)
  tick <- fit_counter(run, length(open) * length(samples))
  candidates <- NULL
  for (name in open) {
    rivals <- lapply(options[[name]], \(value) replace(model, name, value))
    verdict <- weigh_rivals(rivals, name, score, length(samples), tick)
    model <- rivals[[1L + verdict$is_clear]]
    reasons[[name]] <- verdict$reason
    candidates <- rbind(candidates, verdict$rows)
  }
  list(model = model[free], reasons = reasons[free], candidates = candidates)
}

# Whether the second, richer rival's gain `is_clear`, the `reason` for the choice, and their `rows`
# in the table of candidates. Folds are added until more would hardly change the choice.
weigh_rivals <- function(rivals, name, score, most_folds, tick) {
  breaker <- tie_breakers[[name]]
  for (n_folds in seq_len(most_folds)) {
    scores <- lapply(rivals, score, n_folds)
    gain <- gaps_to(scores[1L], scores[[2L]])[, 1L]
    margin <- max(noise_limit * gain[["se"]], least_gain(scores[[1L]]))
    is_tie <- abs(gain[["mean"]]) <= margin
    by_loss <- (gain[["mean"]] - margin) / max(gain[["se"]], 1e-12)
    lead <- max(by_loss, if (is_tie && !is.null(breaker)) {
      if (n_folds > 1L) breaker$lead(scores[[1L]], scores[[2L]]) else 0
    })
    tick()
    # The first folds show little of the search's noise, so they must be far from the margin.
    if (abs(lead) > 8 / n_folds) break
  }
  for (skipped in seq_len(most_folds - n_folds)) tick()
  is_clear <- lead > 0
  other <- deparse1(rivals[[2L - is_clear]][[name]])
  list(
    is_clear = is_clear,
    reason = if (is_tie && is_clear) {
      paste0("a tie with ", other, ", but ", breaker$reason)
    } else if (is_tie) {
      paste("a tie with", other, "goes to the simpler model")
    } else {
      paste("the loss is", gain_in_words(gain, scores[[2L - is_clear]]), "lower than with", other)
    },
    rows = data.frame(
      option = name, do.call(rbind, lapply(rivals, list2DF)), k = vapply(scores, `[[`, 0, "k"),
      folds = n_folds, loss = losses_of(scores)["mean", ], gap_se = gain[["se"]],
      chosen = c(!is_clear, is_clear)
    )
  )
}

# Degrees and densities can matter to the labels, and hardly to the loss. Each `lead` is the richer
# model's, in standard errors.
tie_breakers <- list(
  degree_correct = list(
    # Where the blocks explain the degrees, the spread is about half of this or less.
    lead = \(simple, rich) t_value(rich$node_spreads - 0.2),
    reason = "degrees vary within the blocks"
  ),
  density = list(
    # A few folds can agree by luck, so it takes five errors, and no lead ends the folds early.
    lead = \(simple, rich) min(t_value(rich$bounds - simple$bounds - rich$n_graphs) - 5, 1),
    reason = "the graphs' densities differ beyond chance"
  )
)

t_value <- function(x) {
  mean(x) / max(stats::sd(x) / sqrt(length(x)), 1e-12)
}

# A smaller gain is a tie however sure it is: 1% of the loss, or of each edge's density.
least_gain <- function(score) {
  0.01 * if (score$is_density) score$edge_share else losses_of(list(score))[["mean", 1L]]
}

# The log of a density has no natural zero, so its gain is no share of anything.
gain_in_words <- function(gain, loser) {
  unit <- if (loser$is_density) 1 else losses_of(list(loser))[["mean", 1L]] / 100
  paste0(format(abs(gain[["mean"]]) / unit, digits = 2L), if (!loser$is_density) "%")
}
