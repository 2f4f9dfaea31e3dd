#' Estimate the connectivity between given blocks
#'
#' Counts the edges and the pairs of nodes between each two blocks in each graph, and combines the
#' counts over the graphs. If the labels are right, either pooling is unbiased.
#' [confint.jointsbm_fit()] gives the intervals for a fit's own labels.
#'
#' @param labels A list like [memberships()], the name of a vertex attribute, or a fit. Whole
#'   numbers from 1 to 200 are block numbers. Other labels are taken in sorted order, or in that of
#'   a factor's levels. Nodes labelled `NA` are left out, and a message counts them.
#' @param graphs A list of igraph objects, or any other form in [jointsbm-input].
#' @param pooling `"pooled"` divides all the edges by all the pairs, and has the lower variance.
#'   `"mean"` is the estimator of Gomes, Rao and Neville: the average of each graph's own estimate,
#'   over the graphs that have a pair of nodes in that cell.
#' @inheritParams joint_sbm
#' @return A `k` x `k` matrix of edge probabilities or mean counts. A cell is `NA` if no graph has a
#'   pair of nodes in it. If the graphs are directed, rows send and columns receive.
#' @references
#' `r references("gomes2019")`
#' @examples
#' set.seed(1)
#' graphs <- sample_joint_sbm(50, 60)
#' round(estimate_theta(graphs, "block"), 2)
#' @export
estimate_theta <- function(graphs, labels, ..., pooling = c("pooled", "mean"),
                           edges = c("binary", "count"), directed = NULL,
                           threads = getOption("jointsbm.threads", 2L)) {
  rlang::check_dots_empty()
  rlang::check_required(labels)
  call <- rlang::current_env()
  pooling <- rlang::arg_match(pooling)
  edges <- rlang::arg_match(edges)
  if (!is.null(directed)) check_flag(directed)
  run <- new_run(threads, seeded = FALSE)
  graphs <- as_graph_list(graphs)
  collection <- as_collection(graphs, run, edges == "count", directed, allow_missing = TRUE)
  on.exit(release_collection(collection), add = TRUE)
  blocks <- as_blocks(node_values(labels, collection), "labels", call)
  if (is_fit(labels)) {
    blocks$levels <- labels$block_names
  }
  report_left_out(sum(is.na(blocks$codes)))
  k <- length(blocks$levels)
  check_fit_size(k, collection$sizes, call)
  counts <- count_by_block(collection$handle, blocks$codes, k, run)
  theta <- pool_theta(counts$edges, counts$pairs, k, pooling == "mean")
  dimnames(theta) <- list(blocks$levels, blocks$levels)
  theta
}

report_left_out <- function(n_missing) {
  if (n_missing > 0) {
    cli::cli_inform(
      "Left out {count_of(n_missing, 'node')} whose label is {.code NA}.",
      class = "jointsbm_missing_labels"
    )
  }
}
