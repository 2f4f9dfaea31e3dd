# Which numbers of blocks the likelihood fit tries, and from what start.

max_searched_k <- 20L

check_candidates <- function(k, call = rlang::caller_env()) {
  if (is.null(k)) {
    return(NULL)
  }
  if (length(k) == 0L || !is.numeric(k)) {
    abort_argument("k", "one or more whole numbers, or NULL", k, call)
  }
  sort(unique(vapply(k, function(one) check_k(one, call = call), integer(1L))))
}

check_draws <- function(draws, call = rlang::caller_env()) {
  if (!is.null(draws)) check_whole(draws, min = 0L, max = 1000000L, call = call)
}

new_plan <- function(k, start, collection, problem, max_iter, tol, draws, call) {
  n_named <- length(problem$known$levels)
  searching <- is.null(k) && start$k == 0L
  if (searching) {
    largest <- min(max(max_searched_k, n_named + 10L), max_blocks, sum(collection$sizes))
    k <- max(n_named, 1L):max(largest, 1L)
  } else if (is.null(k)) {
    k <- start$k
  }
  if (k[[1L]] < n_named) {
    cli::cli_abort(c(
      "{.arg known} has {n_named} different labels, but {.arg k} allows {k[[1L]]} block{?s}.",
      i = "Use a {.arg k} of at least {n_named}, or merge some labels."
    ), call = call)
  }
  if (!is.null(collection)) {
    check_k_fits(if (searching) k[[1L]] else max(k), collection$sizes, call = call)
  }
  list(
    candidates = k, stop_early = searching, initial_k = start$k, initial = start$parameters,
    keep_numbers = !is.null(start$block_names), hold_parameters = FALSE,
    max_iter = max_iter, tol = tol, draws = draws, ends = list(), ends_count_alike = FALSE
  )
}
