# How well a model ranks the hidden edges above the other hidden pairs, and whether its
# probabilities come true.

predictor_names <- c(
  blocks = "the blocks alone", around = "with the edges around", shared = "shared neighbours",
  paths = "paths of three steps"
)

# The hidden pairs of a fold, with the `chance` of an edge. NULL where every pair has a weight.
fold_chances <- function(fit, folds, fold, graphs = seq_along(folds$sizes),
                         chances = \(pairs) pair_chances(fit, pairs$from, pairs$to)) {
  if (edge_family(fit$model)$signed) {
    return(NULL)
  }
  pairs <- fold_pairs(fit, folds, fold, graphs)
  seen <- chances(pairs[c("from", "to")])
  c(pairs, list(chance = seen / (seen + folds$thinning * (1 - seen))))
}

# The scores of `model` as missing_edges() uses it, and of the counts that a user might take.
rank_with_surroundings <- function(model, folds, spec) {
  scored <- lapply(seq_len(folds$n_folds), function(fold) {
    graphs <- graphs_without(folds, fold)
    fit <- fit_model(graphs, model, spec)
    around <- open_around(fit, graphs, new_run(spec$threads, seeded = FALSE), spec$call)
    on.exit(close_around(around))
    learnt <- train_around(fit, around)
    chances <- \(pairs) chances_around(fit, around, learnt, pairs)
    pairs <- fold_chances(fit, folds, fold, chances = chances)
    counts <- counts_of(fit, around, pairs)
    spec$tick()
    c(pairs, counts$sender["paths"], if (!has_two_modes(fit)) counts["shared"])
  })
  pairs <- join_pairs(scored)
  count <- intersect(names(predictor_names), names(pairs))
  c(list(around = score_ranking(pairs)), lapply(pairs[count], rank_scores, pairs = pairs))
}

score_ranking <- function(pairs) {
  if (length(pairs) > 0L) {
    c(rank_scores(pairs, pairs$chance), list(
      expected = sum(pairs$stands_for * pairs$chance), calibration = calibration_bins(pairs)
    ))
  }
}

# Means over the graphs that have both kinds of pair. Pairs of equal score share their rank.
rank_scores <- function(pairs, scores) {
  by_graph <- vapply(split(seq_along(scores), pairs$graph), function(own) {
    edge <- pairs$edge[own]
    levels <- rowsum(pairs$stands_for[own] * cbind(edge, !edge), -scores[own])
    edges <- levels[, 1L]
    others <- levels[, 2L]
    if (all(edge) || !any(edge)) {
      return(c(NA_real_, NA_real_))
    }
    c(
      1 - sum(edges * (cumsum(others) - others / 2)) / sum(edges) / sum(others),
      sum(edges * cumsum(edges) / cumsum(edges + others)) / sum(edges)
    )
  }, numeric(2L))
  means <- rowMeans(by_graph, na.rm = TRUE)
  list(auc = means[[1L]], average_precision = means[[2L]], found = sum(pairs$edge))
}

# Bins that each expect as many edges, since most pairs have next to no chance.
calibration_bins <- function(pairs, n_bins = 10L) {
  sorted <- take_pairs(pairs, order(pairs$chance))
  expected <- sorted$stands_for * sorted$chance
  bin <- ceiling(n_bins * cumsum(expected) / sum(expected, least_chance))
  sums <- rowsum(cbind(sorted$stands_for, expected, sorted$edge), pmax(bin, 1))
  data.frame(
    pairs = sums[, 1L], probability = sums[, 2L] / sums[, 1L], share = sums[, 3L] / sums[, 1L]
  )
}

ranking_table <- function(ranking) {
  ranking <- Filter(length, ranking)
  if (length(ranking) > 0L) {
    columns <- rlang::set_names(c("auc", "average_precision", "expected", "found"))
    data.frame(
      predictor = unname(predictor_names[names(ranking)]),
      lapply(columns, \(name) unname(vapply(ranking, \(own) own[[name]] %||% NA_real_, 0)))
    )
  }
}

calibration_table <- function(ranking) {
  bins <- Filter(length, lapply(ranking, `[[`, "calibration"))
  do.call(rbind, unname(Map(function(own, name) {
    data.frame(predictor = predictor_names[[name]], own, row.names = NULL)
  }, bins, names(bins))))
}

print_ranking <- function(ranking) {
  if (is.null(ranking)) {
    return(invisible())
  }
  decimals <- \(values) format(round(values, 3L), nsmall = 3L)
  shown <- cbind(
    AUC = decimals(ranking$auc), "average precision" = decimals(ranking$average_precision),
    "edges expected" = ifelse(is.na(ranking$expected), "", format_count(ranking$expected))
  )
  rownames(shown) <- paste(" ", ranking$predictor)
  writeLines(c("", paste0("How it ranks the ", count_of(ranking$found[[1L]], "hidden edge"), ":")))
  print(shown, quote = FALSE, right = TRUE)
}

plot_calibration <- function(bins, call = rlang::caller_env()) {
  if (is.null(bins)) {
    cli::cli_abort(c(
      "This comparison has no probabilities of edges to check.",
      i = "Gaussian weights have none. If it was saved earlier, call {.fn compare_models} again."
    ), call = call)
  }
  bins$predictor <- factor(bins$predictor, unique(bins$predictor))
  bins$noise <- noise_limit * sqrt(bins$probability * (1 - bins$probability) / bins$pairs)
  ggplot2::ggplot(bins, ggplot2::aes(.data$probability, .data$share, colour = .data$predictor)) +
    ggplot2::geom_abline(colour = "grey60") +
    ggplot2::geom_line() +
    ggplot2::geom_pointrange(ggplot2::aes(
      ymin = pmax(.data$share - .data$noise, 0), ymax = pmin(.data$share + .data$noise, 1),
      shape = .data$predictor
    )) +
    ggplot2::scale_colour_manual(NULL, values = unname(okabe_ito[c(1L, 6L)])) +
    ggplot2::scale_shape(NULL) +
    ggplot2::expand_limits(x = 0, y = 0) +
    ggplot2::labs(
      x = "Probability of an edge", y = "Share of hidden pairs that are edges",
      caption = "Each point expects a tenth of the edges. Bars are two standard errors."
    ) +
    plot_theme()
}
