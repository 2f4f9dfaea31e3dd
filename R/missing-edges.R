#' Which edges are missing?
#'
#' Ranks the pairs that have no edge, whether they were seen to have none or were not observed, by
#' how much they look like edges. It weighs the fit's blocks and the edges around each pair. For a
#' graph that was not fitted, or one of which only the nodes are known, pass the result of
#' [predict()][predict.jointsbm_fit()]. `vignette("missing")` goes through both on food webs.
#'
#' @section What the probability means:
#' It is the probability of an edge given the rest of the data, leaving aside what was recorded for
#' the pair itself.
#' * For a pair that was **not observed**, it is the chance of finding an edge if you look.
#' * For a pair that was **seen to have no edge**, it is how often pairs like it have one, and so
#'   how surprising the gap is. It is not the chance that the record is wrong, which depends on how
#'   many edges were missed, and the data can't tell that. If a share `m` of all true edges was
#'   missed at random, that chance is about `m / (1 - m) * p / (1 - p)`, up to 1. The order is the
#'   same for any `m`.
#'
#' For counts and lognormal weights an edge is any weight above 0. In a Gaussian fit every observed
#' pair has a weight, so only unobserved pairs are listed, by their chance of a weight above 0.
#'
#' @section The edges around a pair:
#' Blocks close no triangles and return no arcs. A logistic regression therefore moves their
#' prediction by the pair's shared neighbours, its reverse arc, its paths of three steps, its nodes'
#' degrees, and what the nodes most like each of them do. In a tracked fit the pair's history in the
#' other graphs is part of the same regression. For such counts as predictors, see Liben-Nowell and
#' Kleinberg (2007), Zhou et al. (2009) and, for paths of three steps, Kovács et al. (2019).
#'
#' To train it, up to a tenth of the pairs is hidden in a sample of the graphs, and those are
#' labelled again under the fit's shared parameters. It counts only as far as it predicts the hidden
#' pairs better than chance would allow, so where blocks are the whole truth it changes little or
#' nothing. It counts less for nodes whose other pairs were not observed. The result depends on the
#' fit and the graphs alone, and R's random numbers are left as they were.
#'
#' To see how far to trust the list on your data, use [compare_models()] with `ranking = TRUE`.
#'
#' @section Large graphs:
#' Every pair is scored in a graph of up to `100000 + 50 * n` pairs. In a larger one only a
#' shortlist is: the leading pairs by the blocks, by each of those counts, and by their history. A
#' pair that leads by none of them can be missed, and a larger `n` lengthens the shortlist. Where
#' nodes alone are known and a regression on their attributes is used, every pair is scored. The
#' result may have at most 10 million rows.
#'
#' @param fit A result of [joint_sbm()], [auto_sbm()] or `predict()`.
#' @param graphs The graphs that `fit` describes, as they were given to it.
#' @param ... Must be empty: name the options that follow.
#' @param n The most pairs to list for each graph, or `Inf` for all.
#' @param graph The names or positions of the graphs to list, or `NULL` for all.
#' @inheritParams joint_sbm
#' @return A data frame with a row for each pair, graph after graph and the likeliest first: the
#'   names of the `graph` and of the nodes `from` and `to`, and the `probability`, which is that of
#'   `edge_probability(fit, pairs, graphs)`. An undirected pair is listed once, and with two modes
#'   `from` is the row. Loops and pairs that can't be edges are never listed.
#' @references
#' `r references("kovacs2019", "liben2007", "zhou2009")`
#' @examples
#' set.seed(1)
#' graphs <- lapply(1:4, \(g) igraph::sample_grg(60, 0.25))
#' fit <- joint_sbm(graphs, 4)
#' missing_edges(fit, graphs, n = 2)
#' @export
missing_edges <- function(fit, graphs, ..., n = 100, graph = NULL,
                          threads = getOption("jointsbm.threads", 2L), progress = interactive()) {
  rlang::check_dots_empty()
  call <- rlang::current_env()
  fit <- check_fit(fit)
  rlang::check_required(graphs)
  check_list_options(n, graph, call)
  wanted <- unique(locate(graph %||% fit$graph_names, fit$graph_names, "the fit", "graph", call))
  ends <- possible_ends(fit)
  check_list_size(pmin(vapply(ends, `[[`, 0, "n_pairs") - fit$n_edges, n)[wanted], call)
  run <- new_run(threads, progress, seeded = FALSE)
  around <- open_around(fit, graphs, run, call)
  on.exit(close_around(around))
  if (edge_family(fit$model)$signed && sum(around$n_missing) == 0) {
    cli::cli_abort(c(
      "No edge can be missing: in a Gaussian fit every observed pair has a weight.",
      i = "Make the pairs that were not measured {.code NA}, and fit again."
    ))
  }
  learnt <- train_around(fit, around)
  # Small graphs are scored together.
  work <- cumsum(vapply(ends[wanted], `[[`, 0, "n_pairs"))
  best <- lapply(unname(split(wanted, work %/% 1e5)), function(batch) {
    if (!is.null(run$report)) run$report("Ranking", match(batch[[1L]], wanted), length(wanted))
    pairs <- join_pairs(lapply(batch, \(g) shortlist(fit, around, g, ends[[g]], n)))
    pairs$probability <- chances_around(fit, around, learnt, pairs)
    pairs <- take_pairs(pairs, pairs$probability > 0)
    place <- match(graph_of_node(fit)[pairs$from], batch)
    take_pairs(pairs, order(place, -pairs$probability)[sequence(tabulate(place)) <= n])
  })
  name_pairs(fit, join_pairs(best))
}

check_list_options <- function(n, graph, call) {
  if (!identical(n, Inf) && !(is_whole(n) && isTRUE(n >= 1))) {
    abort_argument("n", "a whole number from 1, or Inf", n, call)
  }
  if (!is.null(graph) && any(!is.atomic(graph), is.logical(graph), length(graph) == 0L)) {
    abort_argument("graph", "names or positions of graphs, or NULL", graph, call)
  }
}

most_listed_pairs <- 1e7

check_list_size <- function(rows, call) {
  if (sum(rows) > most_listed_pairs) {
    cli::cli_abort(c(
      "This would list {format_count(sum(rows))} pairs, and the limit is
       {format_count(most_listed_pairs)}.",
      i = "Give a smaller {.arg n}, or fewer graphs in {.arg graph}."
    ), call = call)
  }
}

join_pairs <- function(parts) {
  columns <- rlang::set_names(as.character(names(parts[[1L]])))
  lapply(columns, \(name) unlist(lapply(parts, `[[`, name), use.names = FALSE))
}

name_pairs <- function(fit, pairs) {
  names <- unlist(lapply(seq_along(fit$sizes), node_names_of, x = fit))
  turned <- if (has_two_modes(fit)) which(node_modes(fit)[pairs$from] == 2L)
  data.frame(
    graph = fit$graph_names[graph_of_node(fit)[pairs$from]],
    from = names[replace(pairs$from, turned, pairs$to[turned])],
    to = names[replace(pairs$to, turned, pairs$from[turned])], probability = pairs$probability
  )
}
