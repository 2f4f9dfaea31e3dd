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
  ends <- which(replace(a, pairs, FALSE), arr.ind = TRUE)
  seen <- igraph::make_graph(t(ends), n, directed = FALSE)
  seen <- igraph::set_vertex_attr(seen, "name", value = names)
  if (is.logical(type)) seen <- igraph::set_vertex_attr(seen, "type", value = type)
  seen$unobserved <- matrix(names[pairs], ncol = 2L)
  list(seen = seen, pairs = pairs, edge = a[pairs])
}

hidden_chances <- function(fit, hidden) {
  pairs <- lapply(hidden, \(own) own$seen$unobserved)
  graph <- rep(names(hidden), vapply(pairs, nrow, 0L))
  pairs <- do.call(rbind, pairs)
  chance <- \(from, to) edge_probability(fit, data.frame(graph = graph, from = from, to = to))
  chances <- chance(pairs[, 1L], pairs[, 2L])
  if (fit$model$directed) chances <- 1 - (1 - chances) * (1 - chance(pairs[, 2L], pairs[, 1L]))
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
  graph <- igraph::delete_edges(hidden$seen, which(edge_table(hidden$seen)$weight <= 0))
  a <- igraph::as_adjacency_matrix(graph, sparse = TRUE)
  a <- 1 * (a + Matrix::t(a) > 0)
  paths <- a %*% (a / log(pmax(Matrix::rowSums(a), 2)))
  # Two sides have no common neighbours, so there it is paths of three steps.
  if (is.logical(igraph::vertex_attr(graph, "type"))) paths <- paths %*% a
  paths[hidden$pairs]
}

# A pair's share of edges in the other graphs that show it, with half a graph at the mean density.
# With signed weights it is their mean.
means_elsewhere <- function(hidden) {
  seen <- lapply(hidden, `[[`, "seen")
  everyone <- unique(unlist(attribute_list(seen, "name")))
  numbered <- \(ends) matrix(match(ends, everyone), ncol = 2L)
  key <- \(ends) pmin(ends[, 1L], ends[, 2L]) * length(everyone) + pmax(ends[, 1L], ends[, 2L])
  ends <- numbered(do.call(rbind, lapply(seen, igraph::graph_attr, "unobserved")))
  unseen <- key(ends)
  total <- function(keys, values) {
    sums <- rowsum(c(values, 0 * unseen), c(keys, unseen))
    sums[match(unseen, sort(unique(c(keys, unseen))))]
  }
  edges <- do.call(rbind, lapply(seen, function(graph) {
    own <- edge_table(graph)
    own$key <- key(numbered(as.matrix(own[1:2])))
    own[!duplicated(own$key), ]
  }))
  values <- if (any(edges$weight < 0)) edges$weight else edges$weight^0
  held <- Matrix::sparseMatrix(
    match(unlist(attribute_list(seen, "name")), everyone),
    rep(seq_along(seen), vapply(seen, igraph::vcount, 0))
  )
  shown <- Matrix::rowSums(held[ends[, 1L], ] & held[ends[, 2L], ]) - total(unseen, unseen^0)
  density <- mean(unlist(lapply(hidden, `[[`, "edge"))) * all(values == 1)
  graph <- rep(seq_along(hidden), lengths(lapply(hidden, `[[`, "edge")))
  split((total(edges$key, values) + density / 2) / (shown + 0.5), factor(graph, seq_along(hidden)))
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

louvain_on_each <- function(graphs) {
  lapply(graphs, \(graph) louvain(edge_table(graph), igraph::V(graph)$name))
}

louvain_on_union <- function(graphs) {
  names <- attribute_list(graphs, "name")
  labels <- louvain(do.call(rbind, lapply(graphs, edge_table)), unique(unlist(names)))
  lapply(names, \(own) labels[own])
}
