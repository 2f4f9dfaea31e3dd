#' Read, plot and predict groups of graphs
#'
#' Methods for the result of [cluster_graphs()].
#'
#' @param x,object A result of [cluster_graphs()].
#' @param newdata New graphs, in any form in [jointsbm-input].
#' @param type For `predict()`, `"group"` or `"probabilities"`. For `plot()`, `"theta"` for each
#'   group's connectivity, `"graphs"` for each graph's probabilities, or `"criterion"` for the
#'   choice of the number of groups.
#' @inheritParams joint_sbm
#' @return
#' * `predict()`: like the `groups` or the `probabilities` of `object`, for the new graphs. Each
#'   goes to its best group, however badly that fits. To check it and to label its nodes, give it to
#'   [predict()][predict.jointsbm_fit] with that group's fit.
#' * `tidy()`: a row for each group, with `group`, `n_graphs`, `k`, `n_nodes`, `n_edges`, the median
#'   `misfit` of its graphs, and their mean `probability` of being in it.
#' * `augment()`: a row for each graph, with the columns of [graph_summary()] under its own group's
#'   fit, its `.group` (a factor) and the `.probability` of that group.
#' * `glance()`: one row, with `n_groups`, `n_graphs` and `criterion`.
#' * `plot()`: a ggplot.
#' * `print()`: `x`, invisibly.
#' @examples
#' set.seed(1)
#' apart <- rbind(c(0.5, 0.05), c(0.05, 0.4))
#' across <- rbind(c(0.05, 0.4), c(0.4, 0.1))
#' graphs <- c(
#'   sample_joint_sbm(6, 40, apart, alpha = 0.1), sample_joint_sbm(6, 40, across, alpha = 0.1)
#' )
#' found <- cluster_graphs(unname(graphs))
#' tidy(found)
#' head(augment(found))
#' plot(found)
#' predict(found, sample_joint_sbm(3, 40, across, alpha = 0.1))
#' @export
predict.jointsbm_groups <- function(object, newdata, type = c("group", "probabilities"), ...,
                                    cluster = NULL, threads = getOption("jointsbm.threads", 2L),
                                    progress = interactive()) {
  rlang::check_dots_empty()
  call <- rlang::current_env()
  type <- rlang::arg_match(type)
  if (missing(newdata)) {
    return(if (type == "group") object$groups else object$probabilities)
  }
  new_run(threads, progress, seeded = FALSE)
  two_mode <- has_two_modes(object$fits[[1L]])
  graphs <- checked(as_graph_list(newdata, call, two_mode), call)
  run <- list(cluster = cluster, threads = threads, progress = progress)
  scores <- new_graphs_scores(object, graphs, run)
  if (type == "group") {
    return(stats::setNames(max.col(scores, "first"), names(graphs)))
  }
  group_probabilities(scores, names(graphs))
}

new_graphs_scores <- function(x, graphs, run) {
  space <- attr(x$models, "space")
  if (!is.null(space)) {
    predicted <- with_input_remarks(rlang::inject(
      predict(space$fit, graphs, observed = TRUE, draws = 0L, !!!run)
    ))
    places <- places_in(space, predicted)
    return(do.call(cbind, lapply(x$models, \(model) mixture_terms(places, model)$scores)))
  }
  evidence <- lapply(seq_along(x$models), function(at) {
    hush <- if (at == 1L) with_input_remarks else quietly
    # Groups from an earlier version may have weights below 1.
    stats::median(x$weights) * graph_evidence(x$models[[at]], graphs, run, hush)
  })
  group_scores(evidence, vapply(x$models, `[[`, numeric(1L), "share"))
}

# A graph is expected to fit the other groups badly.
with_input_remarks <- function(code) {
  suppressMessages(code, classes = "jointsbm_misfit_message")
}

own_group_probability <- function(x) {
  unname(x$probabilities[cbind(seq_along(x$groups), x$groups)])
}

#' @rdname predict.jointsbm_groups
#' @export
tidy.jointsbm_groups <- function(x, ...) {
  rlang::check_dots_empty()
  fits <- do.call(rbind, lapply(x$fits, glance))
  data.frame(
    group = factor(seq_along(x$fits)), fits[c("n_graphs", "k", "n_nodes", "n_edges")],
    misfit = vapply(x$fits, \(fit) stats::median(graph_scores(fit)$misfit), numeric(1L)),
    probability = as.vector(tapply(own_group_probability(x), x$groups, mean))
  )
}

#' @rdname predict.jointsbm_groups
#' @export
augment.jointsbm_groups <- function(x, ...) {
  rlang::check_dots_empty()
  places <- order(order(x$groups))
  own <- c("graph", "nodes", "edges", "density", "log_lik", "misfit", "match")
  fitted <- do.call(rbind, lapply(x$fits, \(fit) graph_summary(fit)[own]))[places, ]
  attributes <- do.call(c, lapply(x$fits, `[[`, "graph_attributes"))[places]
  added <- list(.group = factor(unname(x$groups)), .probability = own_group_probability(x))
  attributes <- graph_attribute_columns(list(graph_attributes = attributes))
  # An attribute with the name of one of our columns gives way to it.
  taken <- c(own, names(added))
  names(attributes) <- make.unique(c(taken, names(attributes)))[-seq_along(taken)]
  list2DF(c(fitted, attributes, added))
}

#' @rdname predict.jointsbm_groups
#' @export
glance.jointsbm_groups <- function(x, ...) {
  rlang::check_dots_empty()
  data.frame(
    n_groups = length(x$fits), n_graphs = length(x$groups), criterion = max(x$criterion$criterion)
  )
}

#' @rdname predict.jointsbm_groups
#' @method print jointsbm_groups
#' @export
print.jointsbm_groups <- function(x, ...) {
  groups <- vapply(seq_along(x$fits), function(at) {
    fit <- x$fits[[at]]
    paste0(
      "Group ", at, ": ", count_of_blocks(fit), ", ", count_of(length(fit$sizes), "graph"),
      " (", enumerate(fit$graph_names, most = 4L), ")"
    )
  }, "")
  model <- grep("^Model:", fit_heading(x$fits[[1L]]), value = TRUE)
  write_wrapped(c(
    paste(
      "<jointsbm_groups>", count_of(length(x$groups), "graph"), "in",
      count_of(length(x$fits), "group")
    ),
    # The numbers of blocks in that line are the first group's alone.
    sub(" \\([0-9]+ x [0-9]+ blocks\\)", "", model), groups, group_notes(x)
  ))
  invisible(x)
}

group_notes <- function(x) {
  tried <- x$criterion[order(-x$criterion$criterion), ]
  lead <- tried$criterion[[1L]] - tried$criterion[2L]
  space <- attr(x$models, "space")
  is_last <- length(x$fits) == max(tried$n_groups) && !isTRUE(space$looked_further)
  unsure <- own_group_probability(x) < 0.9
  c(
    if (nrow(tried) > 1L) {
      paste0(
        "The criterion is ", format(round(lead, 1L)), " above that of ",
        count_of(tried$n_groups[[2L]], "group"), if (lead < 3) ", which is about as good", "."
      )
    },
    if (nrow(tried) > 1L && is_last) {
      "No more groups were tried, and more may fit better: see `n_groups`."
    },
    if (any(unsure)) {
      paste0(
        "The group is under 90% certain for ", count_of(sum(unsure), "graph"), " (",
        enumerate(names(x$groups)[unsure], most = 4L), ")."
      )
    },
    if (!is.null(space)) {
      "The groups are by the features of one fit of all the graphs; see help(cluster_graphs)."
    }
  )
}
