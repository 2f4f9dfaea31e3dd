# How often a directed fit's ties are returned, against what it expects. The model takes the two
# arcs of a pair as independent. A fit keeps no edges, so this is measured as it ends, on a sample.

most_sampled_arcs <- 4000L
most_sampled_graphs <- 200L

# A row for each sampled tie: its ends `from` and `to` as rows of the fit, and whether it is
# `returned`. The sample is evenly spaced, so it is the same on any hosts and needs no seed.
sample_arcs <- function(hosts, collection) {
  graphs <- which(collection$n_edges > 0)
  graphs <- graphs[spaced_indices(length(graphs), most_sampled_graphs)]
  wanted <- ceiling(most_sampled_arcs * proportions(collection$n_edges[graphs]))
  offsets <- nodes_before(collection)[graphs]
  ties <- on_hosts(hosts, "host_arcs", Map(function(before, n_graphs) {
    own <- graphs > before & graphs <= before + n_graphs
    list(graphs[own] - before, wanted[own], offsets[own])
  }, cumsum(hosts$n_graphs) - hosts$n_graphs, hosts$n_graphs))
  do.call(rbind, unlist(ties, recursive = FALSE))
}

# A tie is an arc of positive weight. One whose reverse was not observed says nothing.
arcs_of_graph <- function(collection, graph, wanted, offset) {
  arcs <- collection_list_edges(collection$handle, graph, FALSE)
  unobserved <- collection_list_edges(collection$handle, graph, TRUE)
  key <- \(from, to) (from - 1) * collection$sizes[[graph]] + to
  ties <- which(arcs$weight > 0)
  taken <- ties[spaced_indices(length(ties), wanted)]
  back <- key(arcs$to[taken], arcs$from[taken])
  # Matched this way round, only the sample is hashed.
  is_among <- \(keys) tabulate(match(keys, back), length(back)) > 0L
  cbind(
    from = arcs$from[taken] + offset, to = arcs$to[taken] + offset,
    returned = is_among(key(arcs$from, arcs$to)[ties])
  )[!is_among(key(unobserved$from, unobserved$to)), , drop = FALSE]
}

measure_returns <- function(fit, ties) {
  if (NROW(ties) > 0L) {
    list(
      found = mean(ties[, "returned"]), ties = nrow(ties),
      expected = mean(pair_chances(fit, ties[, "to"], ties[, "from"]))
    )
  }
}
