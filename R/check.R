#' Check a fit against its graphs
#'
#' Measures each graph, and the same in graphs that [simulate()][simulate.jointsbm_fit] draws from
#' the fit. `print()` says which statistics the collection fails, in which direction and in which
#' graphs, and what would help. A failure need not make the blocks wrong: it shows what they leave
#' out. This is a posterior predictive check (Gelman et al. 1996), with statistics like those of
#' Hunter et al. (2008).
#'
#' @section The statistics:
#' | name | is | applies to |
#' |---|---|---|
#' | `"edges"` | the number of edges | |
#' | `"degree_sd"` | the standard deviation of the degrees | |
#' | `"isolates"` | the number of nodes without an edge | |
#' | `"transitivity"` | the share of two-step paths that close | one mode |
#' | `"closure"` | the share of three-step paths that close | two modes |
#' | `"reciprocity"` | the share of arcs that are returned | directed graphs |
#' | `"path_length"` | the mean distance between connected nodes | |
#' | `"weight_sd"` | the standard deviation of the weights, or of lognormal ones' logs | weights |
#' | `"degrees"` | the number of nodes in each range of degrees | |
#' | `"shared_partners"` | the number of edges by how many neighbours their ends share | |
#'
#' Degrees are taken apart by direction (`out_degree_sd`, `in_degrees`) or by side (`row_`,
#' `column_`), and those names may be given too. Transitivity, paths and shared partners ignore
#' direction. Paths start from at most 64 evenly spaced nodes. With two modes, shared partners are
#' those of the pairs of rows that have any. In a Gaussian fit, an edge is a pair whose weight is
#' above the real graph's upper quartile. Pairs that were not observed are left out of the
#' simulations too.
#'
#' A function of your own gets each graph as the fit saw it: without loops, with the direction and
#' the `weight` that the model uses, and with the real graph's vertex and graph attributes. The real
#' and the simulated graphs differ only in their edges.
#'
#' @section The verdicts:
#' A p-value is twice the share of simulations that lie as far to one side, counting the real graph
#' as one of them. The fit has seen the graphs, so p-values are cautious, most of all for what it
#' has a parameter for. They are not adjusted for one another.
#'
#' The verdicts in `print()` are, over all graphs and statistics. The collection fails a statistic
#' if its graphs lean one way, by a quarter of a standard deviation or more, or if some of them lie
#' over three out. Either must be beyond what 95% of the simulated collections show in any
#' statistic. Edges must also be over 2% out, which is as close as simulations come.
#'
#' Where the graphs differ from Theta by more than chance, the fit gives each its own
#' Theta and simulates from that, so the check passes over that difference, and says so.
#'
#' @param fit A `jointsbm_fit`.
#' @param graphs The graphs that were fitted, or some of them, matched as in [add_blocks()]. Any
#'   whose edges, weights or unobserved pairs have changed are refused. To check new graphs, give
#'   the result of [predict()][predict.jointsbm_fit] for them as `fit`.
#' @param ... Must be empty: name the options that follow.
#' @param statistics `NULL` for all the built-in ones that apply. Otherwise a character vector of
#'   their names, or a list of such names and of named functions. A function takes an igraph object,
#'   and gives a number, or a vector with the same names for every graph.
#' @param nsim The number of collections to simulate, of which one is held at a time. `NULL` takes
#'   199, or down to 49 for a large collection. A verdict needs at least 19.
#' @param progress Whether to show a progress bar on long work.
#' @param x A result of `goodness_of_fit()`.
#' @param by `NULL` to plot each statistic in the envelope of its simulations. To plot residuals,
#'   what to set them against: the name of a graph attribute or of another column of
#'   [graph_summary()], or a vector with a value for each graph that was checked.
#' @return A data frame of class `jointsbm_goodness`, with a row for each graph and statistic:
#' * `graph` and `statistic`. Each part of a vector has a row, named as in `degrees.3-4`. A graph
#'   has no row for what it lacks, such as transitivity without a path.
#' * `observed`, and the simulations' mean `expected` and standard deviation `sd`.
#' * `residual`: `(observed - expected) / sd`. If no simulation varies, it is 0 or infinite.
#' * `p.value`.
#'
#' `tidy()` gives it as a plain data frame, and `plot()` a ggplot.
#' @seealso [graph_summary()] and [residuals()][residuals.jointsbm_fit] for the cells of Theta, and
#'   [compare_models()] to see whether another option predicts better.
#' @references
#' `r references("gelman1996", "hunter2008")`
#' @examples
#' set.seed(1)
#' theta <- rbind(c(0.4, 0.05), c(0.05, 0.15))
#' graphs <- sample_joint_sbm(6, 60, theta, alpha = 0.1, degree_sd = 0.6)
#' fit <- joint_sbm(graphs, 2)
#' check <- goodness_of_fit(fit, graphs, nsim = 49)
#' check
#' plot(check)
#' plot(check, by = "edges")
#'
#' own <- list("edges", core = function(graph) max(igraph::coreness(graph)))
#' tidy(goodness_of_fit(update(fit, degree_correct = TRUE), graphs, statistics = own, nsim = 49))
#' @export
goodness_of_fit <- function(fit, graphs, ..., statistics = NULL, nsim = NULL,
                            progress = interactive()) {
  rlang::check_dots_empty()
  call <- rlang::current_env()
  fit <- check_fit(fit)
  check_graphs(fit, if (!missing(graphs)) graphs, NULL, Inf, statistics, nsim, progress, call)
}

# The values of all simulations are kept, at 8 bytes each.
most_checked_values <- 1e8

# Of the graphs that `graph` chooses, or else of up to `most`.
check_graphs <- function(fit, graphs, graph, most, statistics, nsim, progress, call) {
  if (!is.null(nsim)) nsim <- check_whole(nsim, min = 1L, max = 10000L, call = call)
  check_flag(progress, call = call)
  chosen <- choose_statistics(statistics, fit, call)
  real <- real_graphs(fit, graphs, graph, most, call)
  if (length(real) == 0L) {
    cli::cli_abort("These graphs have no nodes, so there is nothing to check.", call = call)
  }
  in_fit <- vapply(real, `[[`, 0L, "index")
  nsim <- nsim %||% usual_nsim(fit, in_fit)
  ruler <- new_ruler(chosen, fit, real, call)
  if (length(ruler$observed) * nsim > most_checked_values) {
    cli::cli_abort(c(
      "So many graphs, statistics and simulations would take too much memory.",
      i = "Lower {.arg nsim} to {most_checked_values %/% length(ruler$observed)}, or give fewer
           {.arg statistics} or {.arg graphs}."
    ), call = call)
  }
  report <- if (progress) progress_reporter(rlang::current_env())
  draw <- new_simulator(fit, in_fit)
  values <- matrix(ruler$observed, length(ruler$observed), nsim + 1L)
  for (done in seq_len(nsim)) {
    values[, done + 1L] <- ruler$measure(draw()$edges)
    if (progress) report("Simulating", done, nsim)
  }
  new_goodness(values, ruler$parts, fit, in_fit)
}

usual_nsim <- function(fit, graphs) {
  # A graph costs about as much as a thousand edges, whatever its size.
  work <- sum(1000 + fit$n_edges[graphs] + fit$sizes[graphs])
  c(199L, 99L, 49L)[[1L + (work > 5e4) + (work > 2.5e5)]]
}

# `values` has a row for each graph and part, part by part within a graph. Its first column is the
# real graphs', and the others the simulations'.
new_goodness <- function(values, parts, fit, in_fit) {
  part <- rep_len(seq_len(nrow(parts)), nrow(values))
  graph <- rep(fit$graph_names[in_fit], each = nrow(parts))
  rows <- data.frame(graph = graph, statistic = parts$statistic[part], against_simulations(values))
  verdicts <- judge_statistics(values, rows, parts)
  kept <- is.finite(rows$expected)
  structure(
    `rownames<-`(rows[kept, setdiff(names(rows), c("low", "high"))], NULL),
    check = list(
      nsim = ncol(values) - 1L, n_fitted = length(fit$sizes), parts = parts, verdicts = verdicts,
      advice = advise(verdicts, fit), limits = rows[kept, c("graph", "statistic", "low", "high")],
      totals = against_simulations(rowsum(values, part, na.rm = TRUE)),
      graphs = graph_summary(fit)[in_fit, ], signed = edge_family(fit$model)$signed
    ),
    class = c("jointsbm_goodness", "data.frame")
  )
}

# For each row. Its p-value is over 0.05 if it is from `low` to `high`, given enough simulations.
against_simulations <- function(values) {
  observed <- values[, 1L]
  drawn <- values[, -1L, drop = FALSE]
  n <- rowSums(!is.na(drawn))
  # Taken from the real value, so that simulations which all equal it give exactly 0.
  gaps <- drawn - observed
  gaps[which(abs(gaps) <= 1e-12 * abs(observed))] <- 0
  gap <- rowMeans(gaps, na.rm = TRUE)
  sd <- sqrt(rowSums((gaps - gap)^2, na.rm = TRUE) / ifelse(n > 1, n - 1, NA))
  beyond <- pmin(rowSums(gaps >= 0, na.rm = TRUE), rowSums(gaps <= 0, na.rm = TRUE))
  sorted <- matrix(drawn[order(row(drawn), drawn)], ncol(drawn))
  in_order <- \(place) sorted[cbind(pmax(place, 1), seq_along(n))]
  outer <- pmax((n + 1) %/% 40, 1)
  list2DF(lapply(list(
    observed = observed, expected = observed + gap, sd = sd,
    residual = ifelse(gap == 0, 0, -gap / sd), p.value = pmin(2 * (beyond + 1) / (n + 1), 1),
    low = in_order(outer), high = in_order(n + 1 - outer)
  ), unname))
}
