# Cuts the observed pairs into folds, at a cost in proportion to the edges.
#
# Every edge is in one fold. So is every non-edge, unless there are too many: then a random share
# of them is, and each stands for the rest. A fold then hides more of the edges than of the
# non-edges, which multiplies the odds of an edge among the pairs that remain by `thinning`.

non_edges_per_edge <- 10
least_non_edges <- 5e4
# Losses are kept as sums over random batches of a fold's pairs, whose spread gives their errors.
batches_per_fold <- 40L

# The graphs as `model` reads them: their description, and their `edges` and `unobserved` pairs.
list_pairs <- function(graphs, model, bipartite, threads, call) {
  hosts <- new_hosts(NULL, new_run(threads, seeded = FALSE), call)
  on.exit(close_hosts(hosts))
  no_start <- \(collection, model) list(start = list(k = 0L))
  listed <- pose_problem(hosts, graphs, model, bipartite, NULL, no_start)$collection
  for (field in c("edges", "unobserved")) {
    listed[[field]] <- lapply(
      seq_along(listed$sizes), collection_list_edges,
      handle = hosts$local$collection$handle, unobserved = field == "unobserved"
    )
  }
  listed
}

# For each graph, the nodes that a pair may come `from` and go `to`, and the number of pairs.
pair_ends <- function(listed) {
  two_mode <- !is.null(listed$modes)
  modes <- listed$modes %||% integer(sum(listed$sizes))
  lapply(unname(split_by_graph(modes, listed)), function(modes) {
    nodes <- seq_along(modes)
    if (!two_mode) {
      n_pairs <- choose(length(nodes), 2) * (1 + listed$directed)
      return(list(from = nodes, to = nodes, n_pairs = n_pairs, one_way = !listed$directed))
    }
    rows <- modes == 1L
    n_pairs <- as.double(sum(rows)) * sum(!rows)
    list(from = nodes[rows], to = nodes[!rows], n_pairs = n_pairs, one_way = FALSE)
  })
}

# Takes each pair that is not `listed` with probability `share`.
draw_non_edges <- function(ends, listed, n_nodes, directed, share) {
  n_from <- length(ends$from)
  n_cells <- as.double(n_from) * length(ends$to)
  size <- stats::rbinom(1L, n_cells, share)
  cells <- sample.int(n_cells, size, useHash = size > 0 && size <= n_cells / 2) - 1
  drawn <- cbind(ends$from[cells %% n_from + 1], ends$to[cells %/% n_from + 1])
  exists <- if (ends$one_way) drawn[, 1L] < drawn[, 2L] else drawn[, 1L] != drawn[, 2L]
  taken <- edge_keys(drawn, n_nodes, directed) %in% edge_keys(listed, n_nodes, directed)
  drawn[exists & !taken, , drop = FALSE]
}

# Each graph's `pairs` have `from`, `to`, `weight`, whether they are an `edge`, and a `fold`
# and `batch`.
new_folds <- function(listed, model, n_folds) {
  ends <- pair_ends(listed)
  n_edges <- sum(listed$n_edges)
  n_non_edges <- sum(vapply(ends, `[[`, 0, "n_pairs")) - n_edges - sum(listed$n_missing)
  share <- min(max(non_edges_per_edge * n_edges, least_non_edges) / max(n_non_edges, 1), 1)
  # A Gaussian weight of 0 is a weight like any other.
  if (edge_family(model)$signed) share <- 1
  pairs <- Map(function(ends, edges, unobserved, n_nodes) {
    taken <- cbind(c(edges$from, unobserved$from), c(edges$to, unobserved$to))
    drawn <- draw_non_edges(ends, taken, n_nodes, listed$directed, share)
    edge <- rep(c(TRUE, FALSE), c(length(edges$from), nrow(drawn)))
    both <- rbind(cbind(edges$from, edges$to), drawn)
    # Where ties are returned, one arc of a pair would give the other away.
    keys <- edge_keys(both, n_nodes, directed = FALSE)
    deal <- \(n) sample.int(n, length(keys), replace = TRUE)[match(keys, keys)]
    list(
      from = both[, 1L], to = both[, 2L], weight = c(edges$weight, numeric(nrow(drawn))),
      edge = edge, fold = deal(n_folds), batch = deal(batches_per_fold)
    )
  }, ends, listed$edges, listed$unobserved, listed$sizes)
  n_drawn <- sum(vapply(pairs, \(own) sum(!own$edge), 0))
  kept <- c(
    "graph_names", "sizes", "node_names", "node_attributes", "graph_attributes", "directed",
    "unobserved"
  )
  c(listed[kept], list(
    ends = ends, pairs = pairs, n_folds = n_folds, weighted = edge_family(model)$weighted,
    whole = all(vapply(listed$edges, \(edges) is_whole(edges$weight), NA)),
    non_edge_weight = n_non_edges / max(n_drawn, 1),
    thinning = (n_folds - 1) / (n_folds - share)
  ))
}

# These `graphs` with one fold's pairs unobserved.
graphs_without <- function(folds, fold, graphs = seq_along(folds$sizes)) {
  lapply(stats::setNames(graphs, folds$graph_names[graphs]), function(g) {
    pairs <- folds$pairs[[g]]
    ends <- cbind(pairs$from, pairs$to)
    shown <- pairs$edge & pairs$fold != fold
    source <- new_source(
      "edges", if (folds$directed) "directed" else "undirected", folds$sizes[[g]],
      first = ends[shown, , drop = FALSE], values = if (folds$weighted) pairs$weight[shown],
      node_names = folds$node_names[[g]], node_attributes = folds$node_attributes[[g]]
    )
    source$may_lack_names <- TRUE
    source$graph_attributes <- folds$graph_attributes[[g]]
    unobserved <- folds$unobserved[[g]]
    source$unobserved <- rbind(
      cbind(unobserved$from, unobserved$to), ends[pairs$fold == fold, , drop = FALSE]
    )
    source
  })
}

# The pairs of a fold in these `graphs`, with their ends as rows of a fit to those.
fold_pairs <- function(fit, folds, fold, graphs = seq_along(folds$sizes)) {
  join_pairs(Map(function(pairs, offset, graph) {
    pairs <- take_pairs(pairs, pairs$fold == fold)
    pairs[c("from", "to")] <- list(pairs$from + offset, pairs$to + offset)
    c(pairs, list(
      graph = rep(graph, length(pairs$edge)),
      stands_for = ifelse(pairs$edge, 1, folds$non_edge_weight)
    ))
  }, folds$pairs[graphs], nodes_before(fit), graphs))
}

# For each batch of a fold, the `loss` of a fit to `graphs` and how many `pairs` that stands for.
fold_loss <- function(fit, folds, fold, graphs = seq_along(folds$sizes)) {
  hidden <- fold_pairs(fit, folds, fold, graphs)
  loss <- -pair_log_density(fit, hidden$from, hidden$to, hidden$weight, folds$whole, folds$thinning)
  batch <- factor(hidden$batch, seq_len(batches_per_fold))
  by_batch <- \(values) unname(vapply(split(values, batch), sum, 0))
  cbind(loss = by_batch(hidden$stands_for * loss), pairs = by_batch(hidden$stands_for))
}

# The mean for each pair of `sums`, which like `pairs` is batches x folds, and its standard error.
# Batches show the noise in the pairs. Folds also show that in the search, but there are few.
mean_with_error <- function(sums, pairs) {
  mean <- sum(sums) / sum(pairs)
  gaps <- sums - mean * pairs
  error <- \(parts) sqrt(length(parts) * stats::var(parts)) / sum(pairs)
  c(mean = mean, se = max(error(c(gaps)), error(colSums(gaps)), na.rm = TRUE))
}
