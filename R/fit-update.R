#' Fit again, with some options changed
#'
#' As for [lm()], this changes the call that a fit keeps in `fit$call`, and evaluates it where you
#' are. The graphs are not in the fit, so they must still be there under the name that the call has.
#' The call of [auto_sbm()] is kept as that of [joint_sbm()] for the model that it chose.
#'
#' The call leaves out `threads`, `progress` and `cluster`, which never change a result. It also
#' leaves out data that were put into it whole, as by [do.call()]: give those again.
#'
#' @param object A fit.
#' @param ... Named arguments to add or replace.
#' @param evaluate `FALSE` to get the new call, and not its result.
#' @return A new fit.
#' @examples
#' set.seed(1)
#' graphs <- sample_joint_sbm(10, 60)
#' fit <- joint_sbm(graphs, 6)
#' update(fit, k = 5, chains = 3)
#' @importFrom stats update
#' @method update jointsbm_fit
#' @export
update.jointsbm_fit <- function(object, ..., evaluate = TRUE) {
  call <- check_fit(object)[["call"]]
  check_flag(evaluate)
  changes <- rlang::enexprs(...)
  if (is.null(call)) {
    cli::cli_abort(c(
      "This fit has no call: it was saved by an earlier version, or is part of another result.",
      i = "Call {.fn {object$method}} again."
    ))
  }
  if (!rlang::is_named2(changes)) {
    cli::cli_abort("The arguments to change must be named, as in {.code update(fit, k = 4)}.")
  }
  call <- rlang::call_modify(call, !!!changes)
  if (!evaluate) {
    return(call)
  }
  lost <- lost_arguments(call)
  if (length(lost) > 0L) {
    cli::cli_abort(c(
      "The fit's call did not keep {.arg {lost}}, which {?was/were} given as a value.",
      i = "Give {cli::qty(lost)}{?it/them} again, as in {.code update(fit, {lost[[1L]]} = x)}."
    ))
  }
  fitter <- mget(as.character(call[[1L]]), topenv(), inherits = TRUE)
  eval(call, fitter, parent.frame())
}

left_out <- "<value>"

lost_arguments <- function(call) {
  names(Filter(\(code) left_out %in% all.names(code), as.list(call)))
}

with_call <- function(fit, call, name) {
  call[[1L]] <- as.name(name)
  fit$call <- plain_code(call[!rlang::names2(call) %in% c("threads", "progress", "cluster")])
  fit
}

is_short <- function(x) is.null(x) || is.atomic(x) && length(x) <= max_blocks && is.null(dim(x))

# Without environments, source references or data.
plain_code <- function(code) {
  if (is.call(code)) {
    parts <- as.list(code)
    if (identical(parts[[1L]], quote(`function`))) parts <- parts[1:3]
    as.call(lapply(parts, plain_code))
  } else if (is.symbol(code) || is.pairlist(code) || is_short(code)) {
    code
  } else if (rlang::is_bare_list(code, 2L) && all(vapply(code, is_short, NA))) {
    code
  } else {
    as.name(left_out)
  }
}
