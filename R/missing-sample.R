# The pairs on which a regression of R/missing-regression.R is trained.
#
# Most pairs say nothing, so they are drawn in several *ways* that favour those that may. A way has
# the rows of the fit that its pairs go `from` and `to`, and `chance(pairs)`, the probability that
# it draws each. `seen` lists the edges and unobserved pairs, as R/track-pairs.R describes.

# The observed pairs that some way drew in these `graphs`, each once, with their `weight` and
# whether they are an `edge`.
unite_ways <- function(fit, seen, ways, graphs = seq_along(fit$sizes)) {
  ends <- lapply(c(from = "from", to = "to"), \(end) unlist(lapply(unname(ways), `[[`, end)))
  keys <- node_pair_keys(ends$from, ends$to, length(fit$labels), fit$model$directed)
  pairs <- edge_ends(fit, sort(unique(keys), method = "radix"))
  pairs <- take_pairs(pairs, can_be_edge(fit, pairs) & graph_of_node(fit)[pairs$from] %in% graphs)
  pairs$weight <- observed_weights(fit, pairs$from, pairs$to, seen)
  pairs$edge <- pairs$weight != 0 | edge_family(fit$model)$signed
  take_pairs(pairs, !is.na(pairs$weight))
}

take_pairs <- function(pairs, rows) {
  rapply(pairs, \(column) column[rows], how = "list")
}

can_be_edge <- function(fit, pairs) {
  pairs$from != pairs$to & cells_exist(fit)[cbind(fit$labels[pairs$from], fit$labels[pairs$to])]
}

# How many pairs each of these stands for.
sampling_weights <- function(pairs, ways) {
  1 / (1 - Reduce(`*`, lapply(ways, \(way) 1 - way$chance(pairs))))
}

any_of <- function(sizes) {
  ceiling(stats::runif(length(sizes)) * sizes)
}

way_of_edges <- function(fit, seen, share = 1) {
  taken <- stats::runif(length(seen$edges)) < share
  c(edge_ends(fit, seen$edges[taken]), chance = \(pairs) min(share, 1) * pairs$edge)
}

# About `n` of all the pairs in these graphs, which is the way's `share` of them.
way_of_any <- function(fit, n, graphs = seq_along(fit$sizes)) {
  ends <- possible_ends(fit)[graphs]
  share <- min(n / sum(vapply(ends, `[[`, 0, "n_pairs")), 1)
  drawn <- do.call(rbind, Map(function(ends, size, before) {
    before + draw_non_edges(ends, matrix(0, 0L, 2L), size, fit$model$directed, share)
  }, ends, fit$sizes[graphs], nodes_before(fit)[graphs]))
  list(from = drawn[, 1L], to = drawn[, 2L], chance = \(pairs) share, share = share)
}

# The ends of `n` walks of two steps. Its chances need the pairs' `counts`.
way_of_walks <- function(fit, seen, n) {
  ends <- edge_ends(fit, seen$edges)
  middles <- c(ends$from, ends$to)
  others <- c(ends$to, ends$from)
  degrees <- tabulate(middles, length(fit$labels))
  first <- any_of(rep(length(middles), n))
  second <- order(middles)[cumsum(degrees)[middles[first]] - any_of(degrees[middles[first]]) + 1L]
  list(from = others[first], to = others[second], chance = function(pairs) {
    walks <- Reduce(`+`, pairs$counts[c("onward", "backward", "both_send", "both_receive")])
    -expm1(-n * (2 - fit$model$directed) * walks / length(middles))
  })
}

way_of_reverses <- function(fit, seen) {
  ends <- edge_ends(fit, seen$edges)
  list(from = ends$to, to = ends$from, chance = \(pairs) pairs$counts$reverse == 1)
}

# The names of `n` edges, each in any graph that holds the rarer of the two.
way_of_recurrence <- function(fit, n) {
  tracks <- tracks_of(fit)
  id <- tracks$id
  counts <- tabulate(id)
  n_edges <- length(tracks$pairs$edges)
  ends <- edge_ends(fit, tracks$pairs$edges[any_of(rep(n_edges, n))])
  names <- lapply(ends, \(nodes) id[nodes])
  rarer <- ifelse(counts[names$from] <= counts[names$to], names$from, names$to)
  elsewhere <- graph_of_node(fit)[order(id)[cumsum(counts)[rarer] - any_of(counts[rarer]) + 1L]]
  by_name <- \(ends) node_pair_keys(id[ends$from], id[ends$to], length(counts), fit$model$directed)
  c(lapply(names, \(names) node_named(fit, names, elsewhere)), chance = function(pairs) {
    all <- sort(by_name(edge_ends(fit)), method = "radix")
    times <- findInterval(by_name(pairs), all) - findInterval(by_name(pairs), all, left.open = TRUE)
    chance <- -expm1(-n * times / n_edges / pmin(counts[id[pairs$from]], counts[id[pairs$to]]))
    replace(chance, is.na(chance), 0)
  })
}

# As pair_ends(), for a fit.
possible_ends <- function(fit) {
  pair_ends(c(fit[c("sizes", "graph_names")], list(
    modes = if (has_two_modes(fit)) node_modes(fit), directed = fit$model$directed
  )))
}
