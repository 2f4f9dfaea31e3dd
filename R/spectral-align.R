# Matches blocks that were found in each graph alone. A map is k x graphs: the shared block of each
# graph's own block.

align_blocks <- function(labels, collection, k, align, embedding, run) {
  cells <- labels + k * (graph_of_node(collection) - 1L)
  sizes <- matrix(tabulate(cells, k * length(collection$sizes)), k)
  map <- map_by_rank(count_by_block(collection$handle, labels, k, run), sizes)
  if (align != "rank") {
    present <- which(sizes > 0L)
    centres <- rowsum(embedding, cells) / sizes[present]
    map[present] <- if (align == "cluster") {
      cluster_points(t(centres), k, 10L, run)
    } else {
      match_centres(centres, map[present], col(sizes)[present], k)
    }
  }
  map[cells]
}

# Blocks of one node, and then empty ones, come last.
map_by_rank <- function(counts, sizes) {
  k <- nrow(sizes)
  diagonal <- seq(1L, k^2, by = k + 1L)
  within <- matrix(counts$edges / counts$pairs, k^2)[diagonal, , drop = FALSE]
  map <- sizes
  map[order(col(sizes), -within, -sizes)] <- seq_len(k)
  map
}

# `centres` has a row for each block of each graph, which `blocks` maps so far.
match_centres <- function(centres, blocks, graph, k) {
  rows_of_graph <- split(seq_along(graph), graph)
  for (round in seq_len(30L)) {
    counts <- tabulate(blocks, k)
    shared <- matrix(0, k, ncol(centres))
    shared[counts > 0L, ] <- rowsum(centres, blocks) / counts[counts > 0L]
    costs <- outer(rowSums(centres^2), rowSums(shared^2), "+") - 2 * tcrossprod(centres, shared)
    before <- blocks
    for (rows in rows_of_graph) {
      blocks[rows] <- clue::solve_LSAP(pmax(costs[rows, , drop = FALSE], 0))
    }
    if (identical(blocks, before)) break
  }
  blocks
}
