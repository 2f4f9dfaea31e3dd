# A host holds some of the graphs for the length of one likelihood fit. It is an environment in
# this process or in a cluster worker; the steps below are all that is ever asked of one.

host_load <- function(host, graphs, model, bipartite, threads, call = NULL) {
  host$run <- new_run(threads, seeded = FALSE)
  host$graphs <- as_graph_list(graphs, call, bipartite)
  host_convert(host, model, model$directed, call)
}

host_convert <- function(host, model, directed, call = NULL) {
  if (!is.null(host$collection)) {
    release_collection(host$collection)
  }
  family <- edge_family(model)
  collection <- host$collection <- build_collection(
    host$graphs, family$weighted, directed, TRUE, host$run$threads, call, family
  )
  c(collection[names(collection) != "handle"], list(sides = describe_sides(collection)))
}

host_graph_attribute <- function(host, name) {
  attribute_of_graphs(host$graphs, name)
}

# For each graph, the entry_keys() of its `edges` and of its `unobserved` pairs.
host_pair_keys <- function(host) {
  collection <- host$collection
  lapply(seq_along(collection$sizes), function(graph) {
    lapply(c(edges = FALSE, unobserved = TRUE), function(unobserved) {
      own <- collection_list_edges(collection$handle, graph, unobserved)
      n <- collection$sizes[[graph]]
      c(entry_keys(own$from, own$to, n), if (!collection$directed) entry_keys(own$to, own$from, n))
    })
  })
}

host_prepare <- function(host, first_graph, model, nodes, vectorise) {
  host$graphs <- NULL
  host$shard <- shard_create(host$collection$handle, first_graph, model, nodes, vectorise)
  NULL
}

host_answer <- function(host, message) {
  shard_answer(host$shard, message, host$run)
}

host_arcs <- function(host, graphs, wanted, offsets) {
  Map(\(...) arcs_of_graph(host$collection, ...), graphs, wanted, offsets)
}

# All the `edges` and `unobserved` pairs, with each graph's nodes counted on from its offset.
host_pairs <- function(host, offsets) {
  lapply(c(edges = FALSE, unobserved = TRUE), function(unobserved) {
    listed <- lapply(seq_along(offsets), function(graph) {
      own <- collection_list_edges(host$collection$handle, graph, unobserved)
      list(from = own$from + offsets[[graph]], to = own$to + offsets[[graph]], weight = own$weight)
    })
    lapply(rlang::set_names(c("from", "to", "weight")), \(name) unlist(lapply(listed, `[[`, name)))
  })
}

# The last step, so the core's memory is freed before R makes its copies of the results.
host_finish <- function(host, pool) {
  on.exit(host_close(host))
  shard_finish(host$shard, pool, host$run)
}

host_close <- function(host) {
  if (!is.null(host$collection)) {
    release_collection(host$collection)
  }
  if (!is.null(host$shard)) {
    shard_release(host$shard)
  }
  rm(list = ls(host), envir = host)
}
