#' Choose a model, and fit it
#'
#' Chooses each option of [joint_sbm()] that you don't give: `edges`, `degree_correct`, `density`,
#' `nested` and `k`. It says what it chose and why, and prints the call that gives the same fit
#' after the same [set.seed()]. Start here if you don't yet know what your graphs need.
#'
#' The weights narrow down `edges`. Without any it is `"binary"`, with a negative one `"gaussian"`,
#' and with fractions `"lognormal"`. If only some graphs have weights, they are ignored. Whole
#' numbers may be counts or lognormal, and positive weights on every pair Gaussian or lognormal.
#'
#' The rest is by prediction. From the richest flat model, one option at a time is changed: `edges`,
#' `nested`, `degree_correct` and then `density`. Both candidates are fitted briefly to a sample of
#' the graphs, with the same sixth of the pairs hidden. That is repeated on other samples and pairs,
#' up to four times or six in a small collection, until the choice is plain. The standard error
#' thus includes the noise in the search. The richer candidate wins if its loss is lower by over two
#' standard errors and by over 1%. Anything closer is a tie, and goes to the simpler. Degrees and
#' densities can matter to the labels and hardly to the loss, so there are two exceptions. Degree
#' correction stays if the nodes' weights have a standard deviation over 0.2. Densities stay if the
#' log likelihood's bound gains more than 1 for each graph, by five standard errors over the folds.
#' Nested candidates have at most three blocks, or four with two modes, unless you give `k`.
#'
#' The chosen model is fitted to all the graphs, and its criterion chooses `k`. To weigh every
#' combination with more care, use [compare_models()].
#'
#' The best predictor need not have the blocks that you are after. Large real networks reward many
#' blocks, so give `k` if you want a few.
#'
#' `track` and `time` are passed on but never turned on, since only you know whether a name means
#' the same node in each graph. The message says so if names recur. A nested model may predict best
#' even so. Its communities are then followed by their lineages; `nested = FALSE` rules it out.
#'
#' @inheritParams joint_sbm
#' @param ... Named options of [joint_sbm()]. Those that you give are kept as they are. `init`,
#'   `chains`, `budget`, `draws` and `cluster` serve only the last fit.
#' @return A `jointsbm_fit`, as from [joint_sbm()]. Its `candidates` are a data frame with two rows
#'   for each `option` that was weighed: the model and its mean `k`, the number of `folds`, the mean
#'   `loss` of a hidden pair, the standard error `gap_se` of the two losses' difference, and which
#'   was `chosen`. The message has the class `jointsbm_auto_message`.
#' @examples
#' set.seed(1)
#' theta <- rbind(c(0.4, 0.05), c(0.05, 0.15))
#' graphs <- sample_joint_sbm(6, 60, theta, alpha = 0.1, degree_sd = 0.7)
#' fit <- auto_sbm(graphs)
#' fit$candidates
#' @export
auto_sbm <- function(graphs, k = NULL, ..., threads = getOption("jointsbm.threads", 2L),
                     progress = interactive()) {
  call <- rlang::current_env()
  given <- check_option_names(rlang::list2(...), "auto_sbm", call)
  spec <- new_spec(c(given, list(k = k, threads = threads, progress = progress)), call)
  graphs <- as_graph_list(graphs, call, spec$bipartite)
  spec$terms <- bind_terms(spec$terms, graphs, call)
  choice <- keeping_seed(choose_model(graphs, survey_graphs(graphs, spec), spec, names(given)))
  fit <- fit_spec(graphs, amend(spec, !!!choice$model))
  fit$candidates <- choice$candidates
  chosen <- choice$model[!mapply(identical, choice$model, new_model()[names(choice$model)])]
  fit <- with_call(fit, rlang::call_modify(match.call(), !!!chosen), "joint_sbm")
  report_choice(fit, choice, k)
  fit
}

# The collection's description, with the families of `edges` that its weights allow and why.
survey_graphs <- function(graphs, spec) {
  hosts <- new_hosts(NULL, new_run(spec$threads, seeded = FALSE), spec$call)
  on.exit(close_hosts(hosts))
  whole <- load_graphs(hosts, graphs, new_model("gaussian", NULL), spec$bipartite)
  found <- vapply(seq_along(graphs), function(g) {
    weights <- collection_list_edges(hosts$local$collection$handle, g, FALSE)$weight
    c(any(weights != 1), any(weights < 0), !is_whole(weights))
  }, c(weighted = NA, negative = NA, fractional = NA))
  # A graph of a few edges may have counts that all happen to be 1.
  bare <- !found["weighted", ] & whole$n_edges >= 30
  whole$edges <- if (any(found["negative", ])) {
    c(gaussian = "some weights are negative")
  } else if (!any(found["weighted", ])) {
    c(binary = "the edges have no weights")
  } else if (mean(bare) > 0.1) {
    c(binary = paste(count_of(sum(bare), "graph"), "have no weights"))
  } else if (!any(found["fractional", ])) {
    c(count = NA, lognormal = NA)
  } else if (all(whole$n_edges >= n_observed_pairs(whole))) {
    c(gaussian = NA, lognormal = NA)
  } else {
    c(lognormal = "the weights are positive, and not all whole")
  }
  whole
}

report_choice <- function(fit, choice, k) {
  model <- choice$model
  reasons <- c(choice$reasons, k = if (length(unlist(k)) != 1L + is.list(k)) {
    if (k_is_at_limit(fit)) {
      "the largest tried; give `k` if you want fewer blocks, or more"
    } else {
      "the best by the criterion"
    }
  })
  model$k <- k_of(fit)
  values <- vapply(model, deparse1, "", control = NULL)
  hint <- if (is.null(tracks_of(fit))) {
    tracking_hint(fit)
  } else if (isTRUE(model$nested)) {
    "To follow communities across graphs, see their lineages in community_summary()."
  }
  rlang::inform(c(
    paste0("Chose", if (!is.null(choice$candidates)) " by predicting hidden pairs", ":"),
    rlang::set_names(sprintf("%s = %s: %s.", names(reasons), values[names(reasons)], reasons), "*"),
    i = paste("After the same set.seed(), this repeats the fit:", call_in_words(fit$call)),
    i = if (!is.null(hint)) trimws(hint)
  ), class = "jointsbm_auto_message")
}

# Values that the call did not keep are shown by their arguments' names.
call_in_words <- function(call) {
  lost <- lost_arguments(call)
  call[lost] <- lapply(lost, as.name)
  names(call)[names(call) == "graphs"] <- ""
  gsub(" +", " ", deparse1(call, control = NULL))
}
