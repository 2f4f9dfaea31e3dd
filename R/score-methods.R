#' Run several methods on one collection, and score them
#'
#' @param k The number of blocks, a whole number.
#' @param truth A list like [memberships()] or the name of a vertex attribute, as in [agreement()].
#' @param methods Names among `"joint_sbm"`, `"joint_spec"`, `"iso_spec"` and `"iso_node2vec"`. Or a
#'   list of such names and of named functions, each of which takes `graphs` and `k` and gives a
#'   fit; that is how to set a method's options.
#' @param theta The true connectivity matrix, if it is known. Graphs from [sample_joint_sbm()] carry
#'   theirs.
#' @param x A result of `compare_methods()`.
#' @param score The score to draw: `"nmi"`, `"ari"` or `"mcr"`.
#' @inheritParams joint_spec
#' @return A data frame of class `jointsbm_comparison`, with a row for each `method`: the overall
#'   `nmi`, `ari` and `mcr`; their medians over the graphs, `graph_nmi`, `graph_ari` and
#'   `graph_mcr`; [theta_sse()], or `NA` if there is no true Theta of probabilities and of that
#'   size; and the `seconds` that the fit took. Its attribute `per_graph` has every graph's scores,
#'   and its attribute `fits` the fits.
#'
#'   `plot()` gives a ggplot object, with a box for the graphs' scores and a point for the overall
#'   one.
#' @examples
#' set.seed(1)
#' graphs <- sample_joint_sbm(10, 50)
#' results <- compare_methods(graphs, 6, "block")
#' results
#' plot(results)
#'
#' matched <- function(graphs, k) iso_spec(graphs, k, align = "match")
#' compare_methods(graphs, 6, "block", methods = list("iso_spec", matched = matched))
#' @export
compare_methods <- function(graphs, k, truth, ...,
                            methods = c("joint_sbm", "joint_spec", "iso_spec", "iso_node2vec"),
                            theta = NULL, threads = getOption("jointsbm.threads", 2L),
                            progress = interactive()) {
  rlang::check_dots_empty()
  rlang::check_required(k)
  rlang::check_required(truth)
  call <- rlang::current_env()
  k <- check_k(k)
  methods <- as_methods(methods, threads, progress, call)
  graphs <- as_graph_list(graphs)
  # Bad truth should fail now, not after the first fit.
  described <- build_collection(graphs, FALSE, NULL, TRUE, threads, call)
  release_collection(described)
  node_values(truth, described)
  theta <- if (is.null(theta)) carried_theta(graphs) else as_theta(theta, "theta", call)

  runs <- without_repeated_messages(Map(function(method, name) {
    seconds <- system.time(fit <- method(graphs, k), gcFirst = FALSE)[["elapsed"]]
    list(fit = check_fit(fit, paste0(name, "(graphs, k)"), call), seconds = seconds)
  }, methods, names(methods)))
  fits <- lapply(runs, `[[`, "fit")
  scores <- lapply(fits, agreement, truth)
  medians <- t(vapply(scores, median_scores, numeric(3L)))
  colnames(medians) <- paste0("graph_", colnames(medians))
  comparable <- \(fit) identical(nrow(theta), fit$k) && all(theta <= 1)
  table <- data.frame(
    method = names(methods), t(vapply(scores, `[[`, numeric(3L), "overall")), medians,
    theta_sse = vapply(fits, \(fit) if (comparable(fit)) theta_sse(fit, theta) else NA_real_, 0),
    seconds = vapply(runs, `[[`, 0, "seconds"), row.names = NULL
  )
  per_graph <- Map(\(own, name) cbind(method = name, own$per_graph), scores, names(scores))
  structure(table,
    per_graph = do.call(rbind, unname(per_graph)), fits = fits,
    class = c("jointsbm_comparison", "data.frame")
  )
}

as_methods <- function(methods, threads, progress, call) {
  own <- list(
    joint_sbm = joint_sbm, joint_spec = joint_spec, iso_spec = iso_spec, iso_node2vec = iso_node2vec
  )
  given <- as.list(if (is.function(methods)) NULL else methods)
  labels <- rlang::names2(given)
  is_own <- vapply(given, \(method) rlang::is_string(method, names(own)), NA)
  labels[is_own & labels == ""] <- unlist(given[is_own & labels == ""])
  valid <- is_own | (vapply(given, is.function, NA) & labels != "")
  if (length(given) == 0L || !all(valid) || anyDuplicated(labels)) {
    cli::cli_abort(c(
      "{.arg methods} must hold names among {.val {names(own)}}, or named functions, each once.",
      i = "For example, {.code list(\"joint_spec\", mine = function(graphs, k) ...)}."
    ), call = call)
  }
  given[is_own] <- lapply(given[is_own], function(name) {
    \(graphs, k) own[[name]](graphs, k, threads = threads, progress = progress)
  })
  stats::setNames(given, labels)
}

carried_theta <- function(graphs) {
  thetas <- unique(lapply(graphs, \(g) if (igraph::is_igraph(g)) igraph::graph_attr(g)[["theta"]]))
  if (length(thetas) == 1L && is.matrix(thetas[[1L]])) thetas[[1L]]
}

without_repeated_messages <- function(code) {
  said <- character()
  withCallingHandlers(code, jointsbm_input_message = function(message) {
    if (conditionMessage(message) %in% said) invokeRestart("muffleMessage")
    said <<- c(said, conditionMessage(message))
  })
}

#' @rdname compare_methods
#' @export
plot.jointsbm_comparison <- function(x, score = c("nmi", "ari", "mcr"), ...) {
  rlang::check_dots_empty()
  score <- rlang::arg_match(score)
  if (!all(c("method", score) %in% names(x)) || is.null(attr(x, "per_graph"))) {
    abort_argument(
      "x", "a result of compare_methods() with all its columns", x, rlang::current_env()
    )
  }
  points <- function(table) {
    stats::na.omit(data.frame(method = factor(table$method, rev(x$method)), value = table[[score]]))
  }
  ggplot2::ggplot(points(attr(x, "per_graph")), ggplot2::aes(.data$value, .data$method)) +
    ggplot2::geom_boxplot(ggplot2::aes(fill = "Each graph"), width = 0.5, outlier.size = 0.6) +
    ggplot2::geom_point(
      ggplot2::aes(colour = "Overall"), points(x),
      shape = 18L, size = 5
    ) +
    ggplot2::scale_fill_manual(NULL, values = "grey88") +
    ggplot2::scale_colour_manual(NULL, values = okabe_ito[[6L]]) +
    ggplot2::expand_limits(x = 0:1) +
    ggplot2::labs(
      x = paste0(toupper(score), if (score == "mcr") " (lower" else " (higher", " is better)"),
      y = NULL
    ) +
    plot_theme()
}
