# Trains the regression on the edges around pairs. Some pairs are hidden and their graphs labelled
# again, since the blocks would otherwise seem to know each edge that shaped them.

# A tenth of the pairs is hidden, or less if that has more edges than this. With fewer, further
# tenths take their turns.
most_trained_edges <- 6000
least_trained_edges <- 2000
most_turns <- 5L
trained_draws <- 40L

# The `plain` regression, with direction another for where the reverse arc was seen (`returned`),
# and how well `covered` nearly all the pairs were. NULL if there is nothing to learn from.
train_around <- function(fit, around) {
  if (edge_family(fit$model)$signed || sum(fit$n_edges) == 0) {
    return(NULL)
  }
  # So that a pair's probability depends on the fit and the graphs alone.
  pairs <- keeping_seed({
    set.seed(1L, "Mersenne-Twister", "Inversion", "Rejection")
    hidden_pairs(fit, around)
  })
  if (!any(pairs$edge) || all(pairs$edge)) {
    return(NULL)
  }
  columns <- regression_columns(fit, pairs, pairs$odds)
  # Each graph gets its own list, so a few large ones must not have all the say.
  say <- 1 / sqrt(fit$n_edges[graph_of_node(fit)[pairs$from]])
  weights <- pairs$stands_for * say / mean(say[pairs$edge])
  regress <- function(columns, rows) {
    trusted_slopes(columns[rows, , drop = FALSE], pairs$edge[rows], pairs$odds[rows], weights[rows])
  }
  told <- pairs$counts$reverse >= 0
  list(
    plain = regress(columns, TRUE),
    returned = if (fit$model$directed && any(told)) {
      regress(cbind(columns, reverse_columns(pairs$counts, pairs$odds)), told)
    },
    covered = max(stats::quantile(pairs$counts$covered, 0.1, names = FALSE), least_chance)
  )
}

# A sample of pairs with their `counts`, how many each `stands_for`, and the log `odds` that the
# blocks gave each while it was hidden.
hidden_pairs <- function(fit, around) {
  usable <- which(fit$n_edges > 0)
  graphs <- graphs_for_work(usable[sample.int(length(usable))], fit, 2e5)
  n_edges <- sum(fit$n_edges[graphs])
  n_folds <- max(ceiling(n_edges / most_trained_edges), 10)
  n_turns <- min(ceiling(least_trained_edges * n_folds / n_edges), most_turns)
  seen <- list_named_pairs(around$hosts, around, replace(
    seq_along(fit$labels), !graph_of_node(fit) %in% graphs, NA
  ))
  ways <- Filter(length, list(
    any = way_of_any(fit, max(5 * n_edges, 3e4 * n_folds / n_turns), graphs),
    way_of_edges(fit, seen),
    if (!has_two_modes(fit)) way_of_walks(fit, seen, 2 * n_edges),
    if (fit$model$directed) way_of_reverses(fit, seen),
    if (!is.null(tracks_of(fit)$pairs$slopes)) way_of_recurrence(fit, 2 * n_edges)
  ))
  drawn <- unite_ways(fit, seen, ways, graphs)
  drawn$fold <- sample.int(n_folds, length(drawn$from), replace = TRUE)
  is_hidden <- drawn$fold <= n_turns
  folds <- folds_of_sample(fit, around, take_pairs(drawn, drawn$edge | is_hidden), graphs)
  pairs <- take_pairs(drawn, is_hidden)
  shift <- (nodes_before(fit)[graphs] - nodes_before(folds))[match(graph_of_node(fit), graphs)]
  chances <- numeric(length(pairs$from))
  for (fold in unique(pairs$fold)) {
    again <- label_again(fit, graphs, graphs_without(folds, fold), around)
    rows <- which(pairs$fold == fold)
    ends <- lapply(pairs[c("from", "to")], \(nodes) nodes[rows] - shift[nodes[rows]])
    chances[rows] <- average_over_blocks(again, ends$from, ends$to, \(pair) pair$chance)
  }
  # See R/models-folds.R on thinning.
  pairs$odds <- as_log_odds(chances) - log((n_folds - 1) / (n_folds - ways$any$share))
  pairs <- take_pairs(pairs, chances > 0)
  pairs$odds <- pairs$odds + history_moves(fit, pairs$from, pairs$to, "odds")[, 1L]
  pairs$counts <- counts_of(fit, around, pairs)
  c(pairs, list(stands_for = sampling_weights(pairs, ways)))
}

# As much of new_folds() as graphs_without() needs.
folds_of_sample <- function(fit, around, pairs, graphs) {
  graph <- graph_of_node(fit)[pairs$from]
  pairs[c("from", "to")] <- lapply(pairs[c("from", "to")], `-`, nodes_before(fit)[graph])
  rows <- unname(split(seq_along(graph), match(graph, graphs)))
  described <- c("graph_names", "sizes", "node_names", "node_attributes", "graph_attributes")
  c(lapply(around[described], `[`, graphs), list(
    directed = around$directed, weighted = around$weighted,
    pairs = lapply(rows, take_pairs, pairs = pairs),
    unobserved = lapply(graphs, collection_list_edges, handle = around$handle, unobserved = TRUE)
  ))
}

# The fit's `graphs`, as they are `shown`, under its shared parameters.
label_again <- function(fit, graphs, shown, around) {
  merged <- before_merging(fit)
  if (merged$fit$k != fit$k) {
    again <- label_again(merged$fit, graphs, shown, around)
    return(regroup_fit(again, merged$into, fit$block_names))
  }
  spec <- new_spec(list(chains = 1L, draws = trained_draws * has_draws(fit)), around$call)
  spec$terms <- terms_for_own_graphs(fit, graphs)
  nodes <- graph_of_node(fit) %in% graphs
  known <- if (any(known_nodes(fit)[nodes])) {
    split_by_graph(replace(fit$block_names[fit$labels], !known_nodes(fit), NA), fit)[graphs]
  }
  complete <- function(problem, hosts) {
    problem$tracks <- own_tracks_again(fit, graphs, problem$collection, around$call)
    problem
  }
  run <- replace(around$run, "seed", draw_seed())
  quietly(label_graphs(fit, shown, spec, run, known, complete, fit$labels[nodes]))
}
