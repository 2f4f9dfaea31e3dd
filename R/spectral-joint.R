#' Fit shared blocks by the joint spectral method
#'
#' JointSpec, Algorithm 1 of Gomes, Rao and Neville (2019). Each graph is embedded by the absolute
#' values of its `k` leading eigenvectors, scaled by their eigenvalues and by the graph's size. All
#' nodes are then clustered together around shared centres. `vignette("simulations")` gives the
#' equations. [joint_sbm()] fits the same model far more accurately.
#'
#' Edges are binary and undirected. Blocks are numbered by falling `Theta[a, a]`, unless `init` is a
#' fit with `k` blocks.
#'
#' @param graphs A list of igraph objects, or any other form in [jointsbm-input].
#' @param k The number of blocks, a whole number from 1 to 200.
#' @param n_starts The number of runs, of which the one with the lowest loss is kept. Each starts
#'   from random labels, except that `init` starts the first.
#' @param max_iter,tol A run stops when no label changes, when the loss changes by less than `tol`
#'   times itself, or after `max_iter` sweeps. `max_iter = 0` keeps the labels of `init`.
#' @param init Labels to start from, as a list like [memberships()] or a vertex attribute's name; a
#'   node labelled `NA` starts at random. Or an earlier fit, which predicts the graphs that it has
#'   not seen.
#' @inheritParams joint_sbm
#' @inherit joint_sbm return
#' @references
#' `r references("gomes2019")`
#' @examples
#' set.seed(1)
#' graphs <- sample_joint_sbm(20, 100)
#' fit <- joint_spec(graphs, 6)
#' fit
#' agreement(fit, "block")
#' @export
joint_spec <- function(graphs, k, ..., n_starts = if (is.null(init)) 3L else 1L, max_iter = 100L,
                       tol = 1e-4, init = NULL, threads = getOption("jointsbm.threads", 2L),
                       progress = interactive()) {
  rlang::check_dots_empty()
  rlang::check_required(k)
  call <- rlang::current_env()
  plan <- list(
    k = check_k(k), n_starts = check_whole(n_starts), max_iter = check_whole(max_iter, min = 0L),
    tol = check_number(tol, min = 0)
  )
  run <- new_run(threads, progress)
  graphs <- as_graph_list(graphs)
  collection <- as_collection(graphs, run)
  on.exit(release_collection(collection), add = TRUE)
  check_k_fits(k, collection$sizes)
  start <- hard_start(init, graphs, collection, plan$k, run, call)
  found <- run_jointspec(collection$handle, c(plan, list(initial = start$labels)), run)
  reasons <- c("no label changed", "the loss changed by less than tol", "it reached max_iter")
  fit <- hard_fit(
    "joint_spec", collection, found$labels, plan$k, run,
    block_names = start$block_names, embedding = checked_rows(found$embedding, collection),
    convergence = list(
      converged = found$stop < 3L, iterations = found$iterations, reason = reasons[[found$stop]]
    ),
    details = list(loss = found$loss, eigenvalues = t(found$embedding$values)),
    by_block = list(centres = matrix(found$centres, plan$k, byrow = TRUE))
  )
  with_call(fit, match.call(), "joint_spec")
}
