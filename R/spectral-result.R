# What the methods that give hard labels share: their start, and the fit made of their labels.

# Gives a label in 1..k for each node, or none, and the block names if an earlier fit fixes them.
hard_start <- function(init, graphs, collection, k, run, call) {
  if (is.null(init)) {
    return(list(labels = integer()))
  }
  block_names <- NULL
  if (is_fit(init)) {
    init <- check_fit(init, call = call)
    block_names <- init$block_names
    blocks <- list(codes = carried_labels(init, collection), levels = block_names)
    unseen <- unique(graph_of_node(collection)[is.na(blocks$codes)])
    if (length(unseen) > 0L) {
      predicted <- quietly(predict(init, graphs[unseen], threads = run$threads))
      blocks$codes[graph_of_node(collection) %in% unseen] <- predicted$labels
    }
  } else {
    values <- node_values(init, collection, call = call)
    blocks <- as_blocks(values, "init", call)
    if (length(blocks$levels) > k) blocks <- as_blocks(factor(values), "init", call)
  }
  if (length(blocks$levels) > k) {
    cli::cli_abort(c(
      "{.arg init} has {length(blocks$levels)} blocks, but {.arg k} is {k}.",
      i = "Raise {.arg k}, or leave out {.arg init}."
    ), call = call)
  }
  blank <- is.na(blocks$codes)
  list(
    labels = replace(blocks$codes, blank, sample.int(k, sum(blank), replace = TRUE)),
    block_names = if (length(block_names) == k) block_names
  )
}

# Numbers the blocks by falling diagonal, unless they have names. `by_block` are details with a row
# for each block.
hard_fit <- function(method, collection, labels, k, run, ..., block_names = NULL,
                     details = list(), by_block = list()) {
  counts <- count_by_block(collection$handle, labels, k, run)
  theta <- pool_theta(counts$edges, counts$pairs, k, FALSE)
  order <- seq_len(k)
  if (is.null(block_names)) {
    block_names <- as.character(order)
    order <- order(-diag(theta), -tabulate(labels, k))
  }
  new_fit(
    method, collection, order(order)[labels], theta[order, order, drop = FALSE],
    counts$edges[order, order, , drop = FALSE], counts$pairs[order, order, , drop = FALSE], ...,
    block_names = block_names,
    details = c(details, lapply(by_block, \(rows) rows[order, , drop = FALSE]))
  )
}

# The paper's Q*, as nodes x k.
spectral_embedding <- function(collection, k, run) {
  checked_rows(embed_graphs(collection$handle, k, TRUE, run), collection)
}

checked_rows <- function(embedding, collection) {
  rough <- collection$graph_names[!embedding$converged]
  if (length(rough) > 0L) {
    cli::cli_warn(c(
      "The eigenvectors of {cli::qty(rough)}graph{?s} {.val {rough}} are only approximate.",
      i = "The leading eigenvalues lie very close together, as in a long path or a lattice."
    ))
  }
  embedding$rows
}
