# Hidden pairs, and the simple things that a user could do in place of a fit.

# A tenth of the pairs of a graph, taken as binary and undirected: the `pairs`, whether each is an
# `edge`, and the graph as it is `seen` without them.
hide_pairs <- function(graph) {
  n <- igraph::vcount(graph)
  names <- igraph::vertex_attr(graph, "name")
  if (is.null(names)) names <- as.character(seq_len(n))
  type <- igraph::vertex_attr(graph, "type")
  a <- igraph::as_adjacency_matrix(graph, sparse = FALSE)
  a <- unname(upper.tri(a) & a + t(a) > 0)
  exists <- upper.tri(a) & if (is.logical(type)) outer(type, type, "!=") else TRUE
  pairs <- which(exists & stats::runif(length(a)) < 0.1, arr.ind = TRUE)
  seen <- igraph::make_graph(t(which(replace(a, pairs, FALSE), arr.ind = TRUE)), n, directed = FALSE)
  seen <- igraph::set_vertex_attr(seen, "name", value = names)
  if (is.logical(type)) seen <- igraph::set_vertex_attr(seen, "type", value = type)
  seen$unobserved <- matrix(names[pairs], ncol = 2L)
  list(seen = seen, pairs = pairs, edge = a[pairs])
}

hidden_chances <- function(fit, hidden) {
  pairs <- lapply(hidden, \(own) own$seen$unobserved)
  graph <- rep(names(hidden), vapply(pairs, nrow, 0L))
  pairs <- do.call(rbind, pairs)
  chances <- edge_probability(fit, data.frame(graph = graph, from = pairs[, 1L], to = pairs[, 2L]))
  split(chances, factor(graph, names(hidden)))
}

# The AUC is the mean over the graphs that hide both kinds of pair, and the loss over all pairs.
score_hidden <- function(hidden, scores) {
  edges <- lapply(hidden, `[[`, "edge")
  chances <- pmin(pmax(unlist(scores), 1e-12), 1 - 1e-12)
  c(
    auc = mean(mapply(auc, scores, edges), na.rm = TRUE),
    loss = -mean(log(ifelse(unlist(edges), chances, 1 - chances)))
  )
}

adamic_adar <- function(hidden) {
  a <- igraph::as_adjacency_matrix(hidden$seen, sparse = TRUE)
  (a %*% (a / log(pmax(Matrix::rowSums(a), 2))))[hidden$pairs]
}

# A pair's share of edges in the other graphs that show it, with half a graph at the mean density.
means_elsewhere <- function(hidden) {
  everyone <- unique(unlist(lapply(hidden, \(own) igraph::V(own$seen)$name)))
  key <- function(ends) {
    ends <- matrix(match(ends, everyone), ncol = 2L)
    pmin(ends[, 1L], ends[, 2L]) * (length(everyone) + 1) + pmax(ends[, 1L], ends[, 2L])
  }
  count <- \(keys, among) tabulate(match(among, keys), length(keys))[match(keys, keys)]
  edges <- unlist(lapply(hidden, \(own) key(igraph::as_edgelist(own$seen))))
  unseen <- unlist(lapply(hidden, \(own) key(own$seen$unobserved)))
  held <- vapply(hidden, \(own) everyone %in% igraph::V(own$seen)$name, logical(length(everyone)))
  ends <- matrix(match(do.call(rbind, lapply(hidden, \(own) own$seen$unobserved)), everyone), ncol = 2L)
  shown <- rowSums(held[ends[, 1L], , drop = FALSE] & held[ends[, 2L], , drop = FALSE]) -
    count(unseen, unseen)
  density <- length(edges) / (9 * length(unseen))
  means <- (count(unseen, edges) + density / 2) / (shown + 0.5)
  split(means, factor(rep(seq_along(hidden), lengths(lapply(hidden, `[[`, "edge"))), seq_along(hidden)))
}

louvain <- function(edges, names) {
  kept <- edges[edges$weight > 0, ]
  graph <- igraph::graph_from_data_frame(kept, directed = FALSE, vertices = data.frame(names))
  graph <- igraph::simplify(graph, edge.attr.comb = "sum")
  stats::setNames(igraph::cluster_louvain(graph)$membership, names)
}

# With their weights, if they have any.
edge_table <- function(graph) {
  ends <- igraph::as_edgelist(graph)
  weight <- igraph::edge_attr(graph, "weight")
  data.frame(ends, weight = if (is.null(weight)) rep(1, nrow(ends)) else weight)
}

louvain_on_union <- function(graphs) {
  names <- attribute_list(graphs, "name")
  labels <- louvain(do.call(rbind, lapply(graphs, edge_table)), unique(unlist(names)))
  lapply(names, \(own) labels[own])
}
