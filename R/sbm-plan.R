# Which numbers of blocks the likelihood fit tries, and from what start.

max_searched_k <- 20L

check_candidates <- function(k, call = rlang::caller_env()) {
  wanted <- "one or more whole numbers, a list of those for rows and for columns, or NULL"
  numbers <- function(own) {
    if (length(own) == 0L || !is.numeric(own)) abort_argument("k", wanted, k, call)
    if (length(own) > 10L * max_blocks) abort_argument("k", paste("at most", max_blocks), own, call)
    sort(unique(vapply(own, function(one) check_k(one, call = call), integer(1L))))
  }
  if (!is.list(k) || length(k) != 2L) {
    return(if (!is.null(k)) numbers(k))
  }
  k <- unname(lapply(k, numbers))
  check_k(max(k[[1L]]) + max(k[[2L]]), call = call)
  k
}

check_bipartite <- function(bipartite, k, call = rlang::caller_env()) {
  if (!is.null(bipartite) && !check_flag(bipartite, call = call) && is.list(k)) {
    abort_argument("k", "one or more whole numbers if `bipartite` is FALSE", k, call)
  }
  if (is.list(k)) TRUE else bipartite
}

# The core walks over a range for each mode, so lists with gaps take a fit for each pair of ranges.
best_over_ranges <- function(k, fit_one) {
  if (!is.list(k)) {
    return(fit_one(k))
  }
  ranges <- lapply(k, \(own) unname(split(own, own - seq_along(own))))
  pairs <- expand.grid(lapply(ranges, seq_along))
  fits <- lapply(seq_len(nrow(pairs)), function(at) {
    (if (at > 1L) suppressMessages else identity)(fit_one(Map(`[[`, ranges, pairs[at, ])))
  })
  tried <- lapply(fits, \(fit) fit$details$criterion)
  fit <- fits[[which.max(vapply(fits, \(fit) glance(fit)$criterion, 0))]]
  tried <- do.call(rbind, c(list(fit$details$criterion), tried))
  tried <- tried[order(tried$k, -tried$criterion), ]
  fit$details$criterion <- `rownames<-`(tried[!duplicated(tried$k), ], NULL)
  at_limit <- tabulate(fit$details$block_modes) == vapply(k, max, 0)
  fit$details$k_at_limit <- any(at_limit & lengths(k) > 1L)
  fit
}

# The fewest and the most blocks, as rows, for each mode.
mode_limits <- function(k, named_modes, call) {
  least <- tabulate(named_modes, 2L)
  if (!is.list(k)) {
    return(unname(rbind(pmax(least, 1L), max_blocks)))
  }
  limits <- vapply(k, range, integer(2L))
  if (any(limits[1L, ] < least)) {
    cli::cli_abort(c(
      "{.arg known} names {least[[1L]]} row block{?s} and {least[[2L]]} column block{?s}.",
      i = "Let {.arg k} allow at least as many, or merge some labels."
    ), call = call)
  }
  limits
}

# What the core takes of an earlier fit's `parameters` besides core_parameters().
core_levels <- function(parameters, problem) {
  c(
    core_values(parameters$values, problem$values, problem$start$places),
    list(coefficients = core_coefficients(parameters$coefficients, problem))
  )
}

searched_ks <- function(n_named, n_first, n_nodes, spec) {
  least <- max(n_named, n_first, 1L)
  # What nesting gains lies in the communities, and shows with few blocks.
  most <- if (spec$brief && spec$nested) least + 2L else max(max_searched_k, n_named + 10L)
  least:max(min(most, max_blocks, n_nodes), least)
}

new_plan <- function(k, problem, spec, check_size = TRUE) {
  call <- spec$call
  start <- problem$start
  sizes <- problem$collection$sizes
  modes <- problem$collection$modes
  n_named <- length(problem$known$levels)
  first <- as.integer(first_modes(problem$known, modes))
  limits <- mode_limits(k, first, call)
  searching <- is.null(k) && start$k == 0L
  if (searching) {
    k <- searched_ks(n_named, length(first), sum(sizes), spec)
  } else if (is.list(k)) {
    k <- sum(limits[1L, ]):sum(limits[2L, ])
  }
  k <- k %||% start$k
  if (k[[1L]] < n_named) {
    cli::cli_abort(c(
      "{.arg known} has {n_named} different labels, but {.arg k} allows {k[[1L]]} block{?s}.",
      i = "Use a {.arg k} of at least {n_named}, or merge some labels."
    ), call = call)
  }
  if (check_size) {
    check_k_fits(if (searching) k[[1L]] else max(k), sizes, call = call)
  }
  # Without draws there is nothing to pool, and from one start nothing to choose among.
  is_lone <- spec$brief || start$k > 0L && identical(spec$draws, 0L)
  c(spec[c("budget", "draws", "max_iter", "tol", "brief")], list(
    chains = spec$chains %||% if (is_lone) 1L,
    candidates = k, nested = isTRUE(problem$model$nested), mode_limits = limits,
    stop_early = searching || spec$brief && length(k) > 1L,
    initial_k = start$k,
    initial = if (!is.null(start$parameters)) {
      c(start$parameters, core_levels(start, problem))
    },
    initial_modes = if (is.null(modes)) integer() else start_modes(start, modes),
    keep_numbers = !is.null(start$block_names), hold_parameters = FALSE, held = list()
  ))
}
