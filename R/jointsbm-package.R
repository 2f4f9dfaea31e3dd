#' @section Options:
#' `jointsbm.threads` sets the default number of threads, which is otherwise 2.
#' The number of threads never changes a result; [set.seed()] governs all randomness.
#' `jointsbm.vectorise = FALSE` turns off the AVX2 path of [joint_sbm()], which changes no result.
#' @keywords internal
#' @useDynLib jointsbm, .registration = TRUE
#' @importFrom Rcpp evalCpp
#' @importFrom rlang %||%
"_PACKAGE"
