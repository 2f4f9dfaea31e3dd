#' Find which model predicts best
#'
#' Hides some pairs of nodes, fits each candidate model to the rest, and scores how well it predicts
#' the hidden ones. This needs no true labels. The printed result says which model to use, and why.
#'
#' @section The choice:
#' The model to use is the one with the fewest parameters among those whose loss is within two
#' standard errors of the least. All models are scored on the same pairs, so a difference between
#' two losses is known far better than either loss, and it is the difference's error that counts.
#'
#' Yardsticks stand beside the candidates, with the `edges` of the chosen model:
#' * *Each graph alone* fits the chosen model to every graph separately, and has `joint = FALSE`. If
#'   it wins, the graphs differ in their connectivity. It is left out if there is only one graph.
#' * *Degrees only* has a single block, degree correction and a density for each graph, and uses no
#'   `attributes` or `known` labels. Blocks that can't beat it say no more than the degrees do.
#'   With `terms` it keeps those, and one more row has the chosen model without them.
#' * *Without tracking* is the chosen model without `track`, if every candidate has it.
#'
#' The best predictor need not have the most useful blocks: large real networks reward ever more of
#' them. Weigh the loss against `stability`.
#'
#' @section The loss:
#' The loss is minus the log probability of a hidden pair's edge or weight, in natural logs and on
#' average over all observed pairs. Each pair is hidden in one fold, with both its arcs if it has a
#' direction, and every fold is fitted from scratch. In sparse graphs all the edges take part, but
#' only a sample of ten non-edges for each. The sample is weighted to stand for the rest, and
#' predictions are corrected for the odds of an edge that this leaves, so time and memory grow only
#' with the edges. A tracked model may learn from the same pair of names in other graphs, where that
#' is not hidden. So windows of time that overlap flatter it.
#'
#' Losses can be ranked only if they are of the same data, so `"binary"` and `"gaussian"` each stand
#' alone. `"count"` and `"lognormal"` can be compared if all weights are whole numbers, for which
#' the lognormal is rounded. Their criteria still can't be.
#'
#' @section How far to trust a list of missing edges:
#' The same hidden pairs show how well each model ranks edges above the rest. `auc` is the chance
#' that an edge outranks a pair without one. `average_precision` is the share of edges among the
#' pairs that rank at least as high as an edge, on average over the edges; guessing gives the
#' density. Both are means over the graphs. `plot(x, type = "calibration")` shows whether pairs of
#' a given probability are edges that often.
#'
#' Those are of the blocks alone. With `ranking = TRUE` the chosen model is also scored as
#' [missing_edges()] uses it, with the edges around each pair, beside plain counts of shared
#' neighbours and of paths of three steps. Each fold is then fitted once more, and
#' has its own regression. Hidden pairs are a fifth of all by default, so these figures are a little
#' worse than those of a fit to everything. A list of all absent pairs has far fewer edges to find
#' among them, and so a lower precision.
#'
#' @inheritParams joint_sbm
#' @param k Whole numbers of blocks, each of which is tried with each model. `NULL` lets each model
#'   choose its own once, by the criterion on the whole collection. For two-mode graphs it may be a
#'   list of the numbers of row blocks and of column blocks.
#' @param ... Other named options of [joint_sbm()], for every fit. `init` is refused, since a start
#'   may have seen the hidden pairs. For the methods, not used.
#' @param edges,degree_correct,density,nested The candidates: one or more values of each, as in
#'   [joint_sbm()]. Every combination is tried. `edges = NULL` takes the families that suit the
#'   weights, as [auto_sbm()] does. `nested = NULL` tries the flat models, and then the choice among
#'   them with nesting. A nested model needs far fewer blocks, so it is best tried at `k = NULL`.
#' @param track `NULL`, or the vertex attributes to try as `track`, with `NA` for none, as in
#'   `c(NA, "name")`. `time` goes to the models that have one.
#' @param folds The number of folds, from 2 to 100. Each model is fitted once for each, and once to
#'   all the pairs, so the default call takes as long as about 40 fits, or 65 for counts.
#' @param draws As in [joint_sbm()]. `0` saves little time, and understates how well the joint
#'   models predict where graphs differ in their connectivity.
#' @param ranking Whether to score the chosen model with the edges around each pair too; see below.
#' @param x A result of `compare_models()`.
#' @param type `"loss"` or `"calibration"`.
#' @return A data frame of class `jointsbm_models`, with a row for each model and yardstick, least
#'   loss first:
#' * `edges`, `degree_correct`, `density`, `k` (in all, for two-mode graphs) and `joint`.
#' * `loss` and its standard error, `loss_se`.
#' * `stability`: the mean [nmi()] between one fold's labels and the next's, over all nodes or, for
#'   graphs fitted alone, within each graph. It is `NA` where there is one block.
#' * `criterion`: that of the fit to all the pairs, where higher is better. It is `NA` for the
#'   yardsticks. Flat and nested fits have different scales, as have different `edges`, so it is
#'   printed only if all the candidates share one.
#' * `seconds`: the time spent on the model.
#' * `nested`, and `track`, which is `NA` for none.
#' * `auc` and `average_precision`, which are `NA` for Gaussian weights.
#'
#' Its attribute `choice` is a list of the chosen model's arguments to [joint_sbm()]. Its attribute
#' `ranking` has a row for each `predictor` of that model's hidden pairs: the `auc`, the
#' `average_precision`, and the edges that were `expected` and `found`.
#'
#' `plot()` gives a ggplot object, of how far each loss is above the best candidate's, or of the
#' chosen model's calibration.
#' @seealso [compare_methods()] to score methods against true labels.
#' @examples
#' set.seed(1)
#' theta <- rbind(c(0.45, 0.03), c(0.03, 0.15))
#' graphs <- sample_joint_sbm(3, 60, theta, alpha = 0.1, degree_sd = 0.5)
#' models <- compare_models(graphs, 2, folds = 3)
#' models
#' plot(models)
#' plot(models, type = "calibration")
#' do.call(joint_sbm, c(list(graphs), attr(models, "choice")))
#' @export
compare_models <- function(graphs, k = NULL, ..., edges = NULL, degree_correct = c(FALSE, TRUE),
                           density = c("shared", "per_graph"), nested = NULL, track = NULL,
                           folds = 5L, ranking = FALSE, draws = NULL,
                           threads = getOption("jointsbm.threads", 2L), progress = interactive()) {
  call <- rlang::current_env()
  candidates <- function(edges) {
    candidate_models(k, edges, degree_correct, density, nested %||% FALSE, track, call)
  }
  models <- candidates(edges %||% "binary")
  check_flag(ranking)
  options <- check_shared_options(rlang::list2(...), call)
  tracks <- lapply(models, `[[`, "track")
  all_tracked <- all(lengths(tracks) > 0L)
  n_folds <- check_whole(folds, min = 2L, max = 100L)
  run <- new_run(threads, progress, seeded = FALSE)
  spec <- new_spec(c(options, list(
    k = k, track = Find(length, tracks), draws = draws, threads = threads, progress = FALSE
  )), call)
  # The folds are reruns already.
  spec$chains <- spec$chains %||% 1L
  graphs <- as_graph_list(graphs, call, spec$bipartite)
  spec$terms <- bind_terms(spec$terms, graphs, call)
  if (is.null(edges)) {
    edges <- names(survey_graphs(graphs, spec)$edges)
    models <- candidates(edges)
  } else {
    check_one_scale(unique(edges), call)
  }
  if (ranking && "gaussian" %in% edges) {
    cli::cli_abort(c(
      "Gaussian weights have no edges to rank, since every pair has one.",
      i = "Leave out {.arg ranking}, or keep the strong pairs and give
           {.code edges = \"binary\"}."
    ))
  }
  n_tried <- length(models) + is.null(nested)
  n_others <- 2L + all_tracked + ranking + !is.null(spec$terms)
  spec$tick <- fit_counter(run, (n_tried + n_others) * n_folds + n_tried)
  listed <- list_pairs(
    graphs, new_model(edges[[1L]], spec$directed), spec$bipartite, run$threads, call
  )
  check_scorable(listed, unique(edges), n_folds, call)

  folds <- NULL
  try_model <- function(model, is_worth_scoring = \(whole) TRUE) {
    timed_row("candidate", {
      # Draws change neither k nor the criterion.
      whole <- fit_model(graphs, model, amend(spec, draws = 0L))
      spec$tick()
      # A `k` or `known` that rules out two modes shows only in a fit.
      if (!has_two_modes(whole)) listed$modes <- NULL
      folds <<- folds %||% new_folds(listed, whole$model, n_folds)
      row <- describe_model(whole)
      if (is_worth_scoring(whole)) c(row, score_joint(row$model, folds, spec))
    })
  }
  rows <- lapply(models, try_model)
  if (is.null(nested)) {
    # Where no block divides, it is the flat model again.
    divided <- try_model(replace(models[[simplest_of_best(rows)]], "nested", TRUE), has_communities)
    if (!is.null(divided$model)) rows <- c(rows, list(divided))
  }
  chosen <- simplest_of_best(rows)
  rows[[chosen]]$undivided <- is.null(nested) && length(rows) == length(models)
  if (ranking) {
    rows[[chosen]]$ranking <- c(
      rows[[chosen]]$ranking, rank_with_surroundings(rows[[chosen]]$model, folds, spec)
    )
  }
  if (is.numeric(k) && length(unique(k)) > 1L) {
    rows[[chosen]]$k_at_limit <- sum(unlist(rows[[chosen]]$model$k)) == max(k)
  }
  rows <- c(rows, yardsticks(rows[[chosen]]$model, all_tracked, folds, spec))
  if (is.null(rows[[chosen]]$model$track)) options$time <- NULL
  new_model_table(rows, chosen, options[names(options) != "cluster"])
}

candidate_models <- function(k, edges, degree_correct, density, nested, track, call) {
  check_among <- function(x, choices, arg) {
    if (length(x) == 0L || typeof(x) != typeof(choices) || is.object(x) || !all(x %in% choices)) {
      strange <- if (typeof(x) == typeof(choices)) utils::head(setdiff(x, choices), 1L)
      wanted <- paste("one or more of", toString(vapply(choices, describe_value, "")))
      abort_argument(arg, wanted, if (length(strange) > 0L) strange else x, call)
    }
    unique(x)
  }
  grid <- expand.grid(
    edges = check_among(edges, eval(formals(joint_sbm)$edges), "edges"),
    degree_correct = check_among(degree_correct, c(FALSE, TRUE), "degree_correct"),
    density = check_among(density, eval(formals(joint_sbm)$density), "density"),
    nested = check_among(nested, c(FALSE, TRUE), "nested"),
    track = candidate_tracks(track, call), k = candidate_ks(k, call), stringsAsFactors = FALSE
  )
  lapply(seq_len(nrow(grid)), \(row) lapply(grid, `[[`, row))
}

# A list of values for joint_sbm()'s `track`.
candidate_tracks <- function(track, call) {
  tracks <- lapply(track, \(one) if (!rlang::is_na(one) && !isFALSE(one)) one)
  for (one in tracks) check_tracking(one, NULL, call)
  if (length(tracks) > 0L) unique(unname(tracks)) else list(NULL)
}

# A list of values for joint_sbm()'s `k`.
candidate_ks <- function(k, call) {
  if (is.list(k) && length(k) == 2L) {
    sides <- expand.grid(lapply(k, \(side) check_candidates(side %||% NA, call = call)))
    return(Map(list, sides[[1L]], sides[[2L]]))
  }
  if (is.null(k)) list(NULL) else as.list(check_candidates(k, call = call))
}

check_shared_options <- function(options, call) {
  if ("init" %in% names(options)) {
    cli::cli_abort(c(
      "{.arg init} can't be used here, since it may have seen the pairs that are hidden.",
      i = "Leave it out, and give {.arg k}."
    ), call = call)
  }
  check_option_names(options, "compare_models", call)
}

check_one_scale <- function(edges, call) {
  if (length(edges) > 1L && !setequal(edges, c("count", "lognormal"))) {
    cli::cli_abort(c(
      "The losses of {.val {edges}} edges are not on one scale.",
      i = "Compare each family by itself. Only {.val count} and {.val lognormal} can go together."
    ), call = call)
  }
}

check_scorable <- function(listed, edges, n_folds, call) {
  whole <- vapply(listed$edges, \(own) is_whole(own$weight), NA)
  if ("count" %in% edges && !all(whole)) {
    graph_failure(listed$graph_names[!whole][[1L]], call)(
      "has fractional weights, to which a model of counts gives no probability",
      "Round them, or use edges = \"lognormal\" by itself"
    )
  }
  if (sum(listed$n_edges) < n_folds) {
    cli::cli_abort(c(
      "The graphs have {sum(listed$n_edges)} edge{?s}, which is too few for {n_folds} folds.",
      i = "Give more graphs, or fewer {.arg folds}."
    ), call = call)
  }
}

fit_counter <- function(run, total) {
  done <- 0L
  function() {
    done <<- done + 1L
    if (!is.null(run$report)) run$report("Comparing models", done, total)
  }
}

timed_row <- function(role, row) {
  seconds <- system.time(row, gcFirst = FALSE)[["elapsed"]]
  c(row, list(role = role, seconds = seconds))
}

yardsticks <- function(model, all_tracked, folds, spec) {
  model$track <- NULL
  alone <- replace(model, "density", "shared")
  degrees <- list(
    edges = model$edges, degree_correct = TRUE, density = "per_graph", nested = FALSE,
    k = if (is.list(model$k)) list(1L, 1L) else 1L
  )
  blind <- amend(spec, attributes = NULL, known = NULL)
  c(
    if (all_tracked) {
      list(timed_row("untracked", c(list(model = model), score_joint(model, folds, spec))))
    },
    if (!is.null(spec$terms)) {
      bare <- amend(spec, terms = without_effects(spec$terms))
      list(timed_row("termless", c(list(model = model), score_joint(model, folds, bare))))
    },
    if (length(folds$sizes) > 1L) {
      list(timed_row("alone", c(list(model = alone), score_alone(alone, folds, spec))))
    },
    list(timed_row("degrees", c(list(model = degrees), score_joint(degrees, folds, blind))))
  )
}
