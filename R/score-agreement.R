#' Score a fit against true labels
#'
#' The overall scores take all nodes together, so they are high only if a block means the same in
#' every graph. The per-graph scores ask only whether each graph is split well.
#'
#' @param fit A fit.
#' @param truth A list like [memberships()], the name of a vertex attribute, or another fit. Nodes
#'   whose truth is `NA` are left out and counted.
#' @inheritParams nmi
#' @return A list of class `jointsbm_agreement`:
#' * `overall`: a numeric vector with `nmi`, `ari` and `mcr`; see [nmi()].
#' * `per_graph`: a data frame with `graph`, the number `n` of nodes scored, `n_missing`, and the
#'   three scores, which are `NA` where `n` is 0.
#' * `n_missing`: the number of nodes left out.
#' @examples
#' set.seed(1)
#' scores <- agreement(joint_sbm(sample_joint_sbm(20, 60), 6), "block")
#' scores
#' head(scores$per_graph)
#' @export
agreement <- function(fit, truth, ...,
                      normaliser = c("arithmetic", "geometric", "min", "max", "joint")) {
  rlang::check_dots_empty()
  rlang::check_required(truth)
  call <- rlang::current_env()
  fit <- check_fit(fit)
  normaliser <- rlang::arg_match(normaliser)
  truth <- node_values(truth, fit)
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
  invisible(x)
}
