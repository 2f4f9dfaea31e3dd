# Checks of single arguments, shared by the exported functions.

max_blocks <- 200L

is_whole <- function(x) {
  is.numeric(x) && !is.object(x) && all(is.finite(x)) && all(x == round(x))
}

describe_value <- function(x) {
  if (is.atomic(x) && length(x) == 1L && !is.object(x)) {
    return(if (is.character(x)) encodeString(x, quote = "\"") else format(x))
  }
  if (is.null(x)) "NULL" else paste(with_article(type_of_value(x)), "of length", length(x))
}

type_of_value <- function(x) {
  paste0(class(x)[[1L]], if (is.atomic(x) && is.vector(x)) " vector")
}

# By sound: "an integer", "an lm", "an R6", "a unit".
with_article <- function(noun) {
  vowel <- grepl("^([aeio]|u(?!ni|[st][aeiou]))", noun, ignore.case = TRUE, perl = TRUE)
  spelt_out <- grepl("^[fhlmnrsx][^aeiouy]*$", noun, ignore.case = TRUE)
  paste(if (vowel || spelt_out) "an" else "a", noun)
}

abort_argument <- function(arg, wanted, x, call) {
  cli::cli_abort("{.arg {arg}} must be {wanted}, not {describe_value(x)}.", call = call)
}

check_flag <- function(x, arg = rlang::caller_arg(x), call = rlang::caller_env()) {
  if (!rlang::is_bool(x)) {
    abort_argument(arg, "TRUE or FALSE", x, call)
  }
  invisible(x)
}

check_string <- function(x, arg = rlang::caller_arg(x), call = rlang::caller_env()) {
  if (!rlang::is_string(x)) {
    abort_argument(arg, "one string", x, call)
  }
  invisible(x)
}

# Returns `x` as an integer.
check_whole <- function(x, min = 1L, max = .Machine$integer.max,
                        arg = rlang::caller_arg(x), call = rlang::caller_env()) {
  if (length(x) != 1L || !is_whole(x) || x < min || x > max) {
    abort_argument(arg, paste("a whole number from", min, "to", max), x, call)
  }
  invisible(as.integer(x))
}

check_number <- function(x, min = -Inf, max = Inf,
                         arg = rlang::caller_arg(x), call = rlang::caller_env()) {
  is_number <- is.numeric(x) && length(x) == 1L && is.finite(x)
  if (!is_number || x < min || x > max) {
    abort_argument(arg, paste("a finite number from", min, "to", max), x, call)
  }
  invisible(x)
}

# Call this before the graphs are converted, and check_k_fits() after.
check_k <- function(k, call = rlang::caller_env()) {
  check_whole(k, max = max_blocks, call = call)
}

# A fit holds a number for each node and block, and two for each graph and pair of blocks.
max_fit_cells <- 2e9

check_k_fits <- function(k, sizes, call = rlang::caller_env()) {
  n_nodes <- sum(as.double(sizes))
  if (k > n_nodes) {
    cli::cli_abort(c(
      "{.arg k} is {k}, but the graphs have only {n_nodes} node{?s} in all.",
      i = "Choose a {.arg k} of at most {n_nodes}."
    ), call = call)
  }
  check_fit_size(k, sizes, call)
}

check_fit_size <- function(k, sizes, call) {
  if (sum(as.double(sizes)) * k + 2 * length(sizes) * k^2 > max_fit_cells) {
    cli::cli_abort(c(
      "A fit of {k} block{?s} to these graphs would hold over {max_fit_cells} numbers.",
      i = "Lower {.arg k}, or fit some of the graphs and label the rest with {.fn predict}."
    ), call = call)
  }
  invisible(k)
}

# A caller may pass on a default of its own that lists the choices of an earlier release.
check_choice <- function(x, choices, arg = rlang::caller_arg(x), call = rlang::caller_env()) {
  several <- is.character(x) && length(x) > 1L && setequal(x, choices[seq_along(x)])
  rlang::arg_match0(if (several) x[[1L]] else x, choices, arg, call)
}
