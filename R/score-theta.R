#' The error in an estimate of Theta
#'
#' The standardised squared error of Gomes, Rao and Neville (2019): the sum over all cells of
#' `(estimate - truth)^2 / (truth * (1 - truth))`, after numbering the estimate's blocks so that it
#' is least. Up to 7 blocks every numbering is tried. With more, a local search from several starts
#' finds one, which may not be the very best.
#'
#' A cell that is `NA` in the estimate, as for an empty block, counts as 0. A true cell of 0 or 1
#' has no variance, so any error there is infinite unless `standardise = FALSE`.
#'
#' @param estimate,truth Square numeric matrices of one size, or fits.
#' @param ... Must be empty.
#' @param standardise `FALSE` for the plain sum of squares, as for rates above 1.
#' @return One number.
#' @examples
#' set.seed(1)
#' theta_sse(joint_sbm(sample_joint_sbm(30, 60), 6), example_theta())
#' theta_sse(example_theta()[6:1, 6:1], example_theta())
#' @export
theta_sse <- function(estimate, truth, ..., standardise = TRUE) {
  rlang::check_dots_empty()
  call <- rlang::current_env()
  check_flag(standardise)
  estimate <- as_theta(estimate, "estimate", call, allow_missing = TRUE)
  truth <- as_theta(truth, "truth", call)
  k <- nrow(truth)
  if (nrow(estimate) != k) {
    cli::cli_abort(c(
      "{.arg estimate} has {nrow(estimate)} block{?s}, but {.arg truth} has {k}.",
      i = "Fit with {.code k = {k}}."
    ))
  }
  if (standardise && any(truth > 1)) {
    cli::cli_abort(c("{.arg truth} has a cell above 1.", i = "Use {.code standardise = FALSE}."))
  }
  estimate[is.na(estimate)] <- 0
  variance <- if (standardise) truth * (1 - truth) else 1 + 0 * truth
  error <- \(order) sum((estimate[order, order] - truth)^2 / variance, na.rm = TRUE)
  if (k <= 7L) {
    return(min(apply(permutations(k), 1L, error)))
  }
  # The search needs finite errors to go by.
  guide <- \(order) sum((estimate[order, order] - truth)^2 / pmax(variance, 1e-9))
  min(vapply(matching_starts(estimate, truth), \(order) error(swap_while_better(order, guide)), 0))
}

as_theta <- function(x, arg, call, allow_missing = FALSE) {
  if (is_fit(x)) {
    x <- connectivity(x)
  }
  square <- is.matrix(x) && is.numeric(x) && nrow(x) == ncol(x) && nrow(x) %in% seq_len(max_blocks)
  if (!square || !all((is.finite(x) & x >= 0) | (allow_missing & is.na(x)))) {
    abort_argument(
      arg, "a square matrix of finite numbers, none negative, with 1 to 200 rows", x, call
    )
  }
  unname(x)
}

permutations <- function(k) {
  if (k == 1L) {
    return(matrix(1L))
  }
  rest <- permutations(k - 1L)
  do.call(rbind, lapply(seq_len(k), \(first) cbind(first, rest + (rest >= first))))
}

# Blocks are first paired by what no numbering changes: their diagonal and their sorted cells. Then
# each candidate for the first block serves as an anchor, to tell look-alikes apart.
matching_starts <- function(estimate, truth) {
  signature <- \(theta) cbind(diag(theta), t(apply(theta, 1L, sort)), t(apply(theta, 2L, sort)))
  gaps <- \(x, y) pmax(outer(rowSums(x^2), rowSums(y^2), "+") - 2 * tcrossprod(x, y), 0)
  alike <- gaps(signature(truth), signature(estimate))
  anchored <- lapply(utils::head(order(alike[1L, ]), 8L), function(anchor) {
    alike + gaps(cbind(truth[, 1L], truth[1L, ]), cbind(estimate[, anchor], estimate[anchor, ]))
  })
  unique(lapply(c(list(alike), anchored), \(costs) as.integer(clue::solve_LSAP(costs))))
}

swap_while_better <- function(order, error) {
  pairs <- utils::combn(length(order), 2L, simplify = FALSE)
  least <- error(order)
  repeat {
    before <- least
    for (pair in pairs) {
      swapped <- replace(order, pair, order[rev(pair)])
      value <- error(swapped)
      if (value < least) {
        order <- swapped
        least <- value
      }
    }
    if (least == before) {
      return(order)
    }
  }
}
