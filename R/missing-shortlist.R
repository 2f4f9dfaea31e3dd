# The pairs of one graph that may be among its likeliest, found without visiting them all.

# For the `n` likeliest pairs, so many are taken by each of several measures.
shortlist_size <- function(n) {
  as.integer(2e4 + 10 * n)
}

# Pairs without an edge, each once, as rows of the fit. `ends` are the graph's possible_ends().
shortlist <- function(fit, around, graph, ends, n) {
  size <- fit$sizes[[graph]]
  most <- shortlist_size(min(n, ends$n_pairs))
  listed <- function(unobserved) {
    do.call(cbind, collection_list_edges(around$handle, graph, unobserved)[c("from", "to")])
  }
  found <- if (edge_family(fit$model)$signed) {
    listed(unobserved = TRUE)
  } else if (ends$n_pairs <= 5 * most || !is.null(fit$details[["strangers"]])) {
    all <- cbind(rep(ends$from, each = length(ends$to)), rep(ends$to, length(ends$from)))
    if (ends$one_way) all[all[, 1L] < all[, 2L], , drop = FALSE] else all
  } else {
    rbind(
      best_by_blocks(fit, around, graph, most), best_by_history(fit, graph, most),
      around_best_by_counts(around$handle, graph, most, around$run)
    )
  }
  key <- \(ends) edge_keys(ends, as.double(size), fit$model$directed)
  keys <- sort(setdiff(key(found), key(listed(unobserved = FALSE)))) - 1
  before <- nodes_before(fit)[[graph]]
  pairs <- list(from = before + keys %/% size + 1, to = before + keys %% size + 1)
  take_pairs(pairs, can_be_edge(fit, pairs))
}

# Within a pair of blocks, or a community, the likeliest pairs join the heaviest and surest nodes.
best_by_blocks <- function(fit, around, graph, most) {
  nodes <- nodes_before(fit)[[graph]] + seq_len(fit$sizes[[graph]])
  shares <- shares_of(nodes, fit, group_shares(fit))
  blocks <- max.col(shares, "first")
  sets <- unname(split(seq_along(nodes), factor(blocks, seq_len(fit$k))))
  cells <- which(cells_exist(fit) & (fit$model$directed | upper.tri(fit$theta, TRUE)), TRUE)
  rates <- describe_cells(fit, cells[, 1L], cells[, 2L], graph)$rate
  if (has_communities(fit)) {
    inside <- community_table(fit)
    inside <- inside[inside$graph == fit$graph_names[[graph]], ]
    cells <- rbind(cells, fit$k + cbind(inside$community, inside$community))
    rates <- c(rates, inside$density)
    sets <- c(sets, unname(split(seq_along(nodes), factor(
      nested_model(fit)$labels[nodes], inside$community
    ))))
  }
  sure <- shares[cbind(seq_along(nodes), blocks)]
  rankings <- lapply(node_strengths(fit, nodes), function(strengths) {
    strengths <- sure * strengths
    lapply(sets, function(set) {
      set <- set[order(-strengths[set])]
      list(nodes = set, strengths = strengths[set])
    })
  })
  cells <- list(senders = cells[, 1L], receivers = length(sets) + cells[, 2L], rate = rates)
  around_best_by_products(
    around$handle, graph, c(rankings[[1L]], rankings[[2L]]), take_pairs(cells, which(rates > 0)),
    2L * most, around$run
  )
}

# What each node multiplies a cell's rate by, as sender and as receiver, beside a few partners.
node_strengths <- function(fit, nodes) {
  own <- rep(nodes, length.out = length(nodes) * min(length(nodes), 8L))
  partners <- rep(nodes[spaced_indices(length(nodes), 8L)], each = length(nodes))
  lapply(list(list(own, partners), list(partners, own)), function(ends) {
    rates <- describe_pairs(fit, list(rate = 1, mean = 0, sd = 1), ends[[1L]], ends[[2L]])$rate
    rowMeans(matrix(rates, length(nodes)))
  })
}

# The pairs whose names are most often an edge elsewhere, and not here.
best_by_history <- function(fit, graph, most) {
  tracks <- tracks_of(fit)
  if (is.null(tracks$pairs$slopes)) {
    return(NULL)
  }
  names <- name_keys(tracks$names, tracks$modes)[tracks$id[graph_of_node(fit) == graph]]
  size <- as.double(length(names))
  keys_in <- function(fit) {
    own <- tracks_of(fit)
    node <- match(name_keys(own$names, own$modes), names)[own$id]
    ends <- edge_ends(fit)
    keys <- edge_keys(cbind(node[ends$from], node[ends$to]), size, fit$model$directed)
    c(keys, if (!is.null(own$earlier)) keys_in(own$earlier))
  }
  runs <- rle(sort(keys_in(fit)))
  keys <- utils::head(runs$values[order(-runs$lengths)], most + fit$n_edges[[graph]]) - 1
  cbind(keys %/% size + 1, keys %% size + 1)
}
