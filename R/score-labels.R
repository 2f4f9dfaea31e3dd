#' Compare two labelings of the same nodes
#'
#' None of these depends on what the labels are called. Nodes with `NA` in either labeling are left
#' out, and a message counts them; if none is left, the score is `NA`.
#' * `nmi()`: normalised mutual information (Danon et al. 2005), from 0 to 1. It is 1 if both
#'   labelings are constant, and 0 if only one is.
#' * `ari()`: the adjusted Rand index (Hubert and Arabie 1985), 1 for equal partitions and about 0
#'   for unrelated ones.
#' * `mcr()`: the misclustering rate, the share of nodes that are wrong under the best one-to-one
#'   matching of the labels. Each labeling may have up to 2,000 different labels.
#'
#' @param x,y Vectors of labels of equal length, lists of such vectors, or fits. Lists are joined
#'   in order, and labels are compared by position.
#' @param ... Must be empty.
#' @param normaliser What divides the mutual information: the `"arithmetic"` or `"geometric"` mean
#'   of the two entropies, their `"min"` or `"max"`, or the `"joint"` entropy.
#' @return One number.
#' @seealso [agreement()] gives all three for a fit, overall and by graph.
#' @references
#' `r references("danon2005", "hubert1985")`
#' @examples
#' x <- c(1, 1, 1, 2, 2, 2)
#' y <- c("b", "b", "a", "a", "a", "a")
#' nmi(x, y)
#' ari(x, y)
#' mcr(x, y)
#' @export
nmi <- function(x, y, ..., normaliser = c("arithmetic", "geometric", "min", "max", "joint")) {
  rlang::check_dots_empty()
  normaliser <- rlang::arg_match(normaliser)
  nmi_of(checked_crossing(x, y), normaliser)
}

#' @rdname nmi
#' @export
ari <- function(x, y) {
  ari_of(checked_crossing(x, y))
}

#' @rdname nmi
#' @export
mcr <- function(x, y) {
  mcr_of(checked_crossing(x, y), rlang::current_env())
}

as_labeling <- function(x, arg, call) {
  if (is_fit(x)) {
    return(check_fit(x, arg, call)$labels)
  }
  if (is_plain_list(x) && all(vapply(x, is.atomic, NA))) {
    x <- stack_values(x)
  }
  if (!is.atomic(x) || length(x) == 0L) {
    abort_argument(arg, "a vector of labels, a list of them, or a fit", x, call)
  }
  if (is.factor(x)) x else as.vector(x)
}

checked_crossing <- function(x, y, call = rlang::caller_env()) {
  x <- as_labeling(x, "x", call)
  y <- as_labeling(y, "y", call)
  if (length(x) != length(y)) {
    cli::cli_abort(c(
      "{.arg x} has {length(x)} label{?s}, but {.arg y} has {length(y)}.",
      i = "Give each one label for every node, and {.code NA} where it is unknown."
    ), call = call)
  }
  crossing <- cross_labels(x, y)
  report_left_out(length(x) - crossing$n)
  crossing
}

# The table of x against y, as its margins and its cells above 0, all in doubles.
cross_labels <- function(x, y) {
  kept <- !is.na(x) & !is.na(y)
  codes <- \(values) match(values, unique(values))
  count <- \(values) as.double(tabulate(values, max(values, 0L)))
  x <- codes(unclass(x)[kept])
  y <- codes(unclass(y)[kept])
  cell <- codes(x + as.double(length(x)) * y)
  first <- !duplicated(cell)
  list(
    n = length(x), x = count(x), y = count(y), cells = count(cell), at = cbind(x[first], y[first])
  )
}

entropy_of <- function(counts) {
  shares <- counts[counts > 0] / sum(counts)
  sum(shares * -log(shares))
}

nmi_of <- function(crossing, normaliser = "arithmetic") {
  constant <- lengths(crossing[c("x", "y")]) == 1L
  if (crossing$n == 0L || any(constant)) {
    return(if (crossing$n == 0L) NA_real_ else as.double(all(constant)))
  }
  own <- c(entropy_of(crossing$x), entropy_of(crossing$y))
  joint <- entropy_of(crossing$cells)
  scale <- switch(normaliser,
    arithmetic = mean(own),
    geometric = sqrt(prod(own)),
    min = min(own),
    max = max(own),
    joint = joint
  )
  min(max((sum(own) - joint) / scale, 0), 1)
}

ari_of <- function(crossing) {
  if (crossing$n == 0L) {
    return(NA_real_)
  }
  if (all(lengths(crossing[c("x", "y")]) == length(crossing$cells))) {
    return(1)
  }
  pairs <- vapply(crossing[c("x", "y", "cells")], \(counts) sum(counts * (counts - 1) / 2), 0)
  by_chance <- pairs[["x"]] * pairs[["y"]] / choose(crossing$n, 2)
  (pairs[["cells"]] - by_chance) / ((pairs[["x"]] + pairs[["y"]]) / 2 - by_chance)
}

most_matched_labels <- 2000L

mcr_of <- function(crossing, call) {
  if (crossing$n == 0L) {
    return(NA_real_)
  }
  dims <- lengths(crossing[c("x", "y")])
  if (max(dims) > most_matched_labels) {
    cli::cli_abort(c(
      "A labeling has {max(dims)} different labels, and at most
       {most_matched_labels} can be matched.",
      i = "Check that it holds labels and not ids, or use {.fn nmi} or {.fn ari}."
    ), call = call)
  }
  table <- matrix(0, dims[[1L]], dims[[2L]])
  table[crossing$at] <- crossing$cells
  if (nrow(table) > ncol(table)) table <- t(table)
  matched <- clue::solve_LSAP(table, maximum = TRUE)
  1 - sum(table[cbind(seq_len(nrow(table)), matched)]) / crossing$n
}
