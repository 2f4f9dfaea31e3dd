#' Score a fit against true labels
#'
#' The overall scores take all nodes together, so they are high only if a block means the same in
#' every graph. The per-graph scores ask only whether each graph is split well.
#'
#' To see how far several fits agree, as from different seeds, give them in a list or one after
#' another. Every two are then compared. With a `truth` that is no fit, each is scored against it.
#'
#' @param fit A fit, or a list of fits to the same graphs.
#' @param truth A list like [memberships()], the name of a vertex attribute, or another fit. Nodes
#'   whose truth is `NA` are left out and counted.
#' @param ... More fits, unnamed.
#' @inheritParams nmi
#' @return A list of class `jointsbm_agreement`:
#' * `overall`: a numeric vector with `nmi`, `ari` and `mcr`; see [nmi()].
#' * `per_graph`: a data frame with `graph`, the number `n` of nodes scored, `n_missing`, and the
#'   three scores, which are `NA` where `n` is 0.
#' * `n_missing`: the number of nodes left out.
#' * `pairs`, with several fits: a data frame of the overall scores of each `fit` `against` another
#'   or the truth. The other scores are then the means over those pairs.
#' @examples
#' set.seed(1)
#' scores <- agreement(joint_sbm(sample_joint_sbm(20, 60), 6), "block")
#' scores
#' head(scores$per_graph)
#' @export
agreement <- function(fit, truth, ...,
                      normaliser = c("arithmetic", "geometric", "min", "max", "joint")) {
  call <- rlang::current_env()
  more <- rlang::list2(...)
  if (!are_fits(more)) rlang::check_dots_empty()
  normaliser <- rlang::arg_match(normaliser)
  fits <- if (are_fits(fit)) fit else list(check_fit(fit))
  if (length(fits) == 1L) rlang::check_required(truth)
  if (length(c(fits, more)) == 1L && !are_fits(truth)) {
    return(score_fit(fits[[1L]], truth, normaliser, call))
  }
  score_fits(fits, if (!missing(truth)) truth, more, normaliser, call)
}

are_fits <- function(x) rlang::is_bare_list(x) && length(x) > 0L && all(vapply(x, is_fit, NA))

score_fits <- function(fits, truth, more, normaliser, call) {
  if (is_fit(truth)) truth <- list(truth)
  if (is.null(truth) || are_fits(truth)) {
    truths <- fits <- c(fits, truth, more)
    pairs <- utils::combn(length(fits), 2L)
  } else {
    fits <- c(fits, more)
    truths <- c(fits, list(truth = truth))
    pairs <- rbind(seq_along(fits), length(truths))
  }
  scores <- Map(score_fit, fits[pairs[1L, ]], truths[pairs[2L, ]], normaliser, list(call))
  titles <- ifelse(nzchar(rlang::names2(truths)), rlang::names2(truths), seq_along(truths))
  compared <- data.frame(fit = titles[pairs[1L, ]], against = titles[pairs[2L, ]])
  mean_of_scores(unname(scores), compared)
}

mean_of_scores <- function(scores, pairs) {
  mean <- scores[[1L]]
  overall <- t(vapply(scores, `[[`, mean$overall, "overall"))
  by_graph <- lapply(scores, function(own) {
    own$per_graph[match(mean$per_graph$graph, own$per_graph$graph), colnames(overall)]
  })
  mean$overall <- colMeans(overall)
  mean$per_graph[colnames(overall)] <- Reduce(`+`, by_graph) / length(scores)
  mean$pairs <- cbind(pairs, overall)
  mean
}

score_fit <- function(fit, truth, normaliser, call) {
  fit <- check_fit(fit, call = call)
  truth <- node_values(truth, fit, "truth", call)
  score <- function(nodes) {
    crossing <- cross_labels(fit$labels[nodes], truth[nodes])
    c(
      n = crossing$n, nmi = nmi_of(crossing, normaliser), ari = ari_of(crossing),
      mcr = mcr_of(crossing, call)
    )
  }
  overall <- score(TRUE)
  by_graph <- t(vapply(split_by_graph(seq_along(truth), fit), score, overall))
  n <- as.integer(by_graph[, "n"])
  per_graph <- data.frame(
    graph = fit$graph_names, n = n, n_missing = fit$sizes - n, by_graph[, -1L, drop = FALSE],
    row.names = NULL
  )
  structure(
    list(overall = overall[-1L], per_graph = per_graph, n_missing = sum(per_graph$n_missing)),
    class = "jointsbm_agreement"
  )
}

median_scores <- function(scores) {
  vapply(scores$per_graph[names(scores$overall)], stats::median, 0, na.rm = TRUE)
}

#' @method print jointsbm_agreement
#' @export
print.jointsbm_agreement <- function(x, digits = 3L, ...) {
  write_wrapped(paste0(
    "<jointsbm_agreement> ", count_of(sum(x$per_graph$n), "node"), " in ",
    count_of(sum(x$per_graph$n > 0L), "graph"),
    if (x$n_missing > 0L) paste0("; ", format_count(x$n_missing), " left out, whose truth is NA")
  ))
  print(round(rbind(overall = x$overall, `median graph` = median_scores(x)), digits))
  if (!is.null(x[["pairs"]])) {
    write_wrapped("These are means over:")
    print(x$pairs, digits = digits, row.names = FALSE)
  }
  invisible(x)
}
