#' Name, order and merge a fit's blocks
#'
#' Changes how a fit's blocks are named, numbered and merged, without fitting again. Results,
#' plots, predictions and fits that start from it all follow. Naming and ordering change nothing
#' else.
#'
#' @section What a merged block is:
#' A merged block is the union of its parts: it has their nodes, and the sum of their
#' probabilities. It is not a block of the best model with fewer blocks. For that, give the merged
#' fit to [joint_sbm()] as `init`, which keeps the names and lets nodes move.
#'
#' * [connectivity()] is the mean of the parts' cells, weighted by their pairs of nodes. Intervals
#'   from the draws treat those cells as independent and their weights as known. To allow for graphs
#'   that mix the parts differently, use `confint(method = "bootstrap")`.
#' * [edge_probability()] and [simulate()][simulate.jointsbm_fit] use the merged connectivity, and
#'   so lose whatever told the parts apart.
#' * [predict()][predict.jointsbm_fit] labels new graphs with the blocks as they were fitted, and
#'   then merges those, so that a name means the same in old and new graphs. A node that is `known`
#'   to be in a merged block is held in its likeliest part. For this a merged fit keeps the
#'   original inside it.
#' * The likelihood of a merged [joint_sbm()] fit can't be found without the edges. So
#'   [logLik()][logLik.jointsbm_fit], `BIC()`, the criterion and each graph's `log_lik` are `NA`.
#'   A spectral fit's likelihood needs only its counts, and is that of the merged blocks.
#' * In [graph_summary()], `match` is an estimate that forgives confusion among the parts. `misfit`,
#'   the criterion's plot and the notes on degrees and on the search still describe the blocks as
#'   they were fitted.
#'
#' @section Empty blocks:
#' Where `k` was too high, a block may label no node and yet hold probability, as a second name for
#' other blocks' nodes. Leave it out of `to` to drop it. Each node's probabilities are then shared
#' among the other blocks, whose Theta and intervals stay as they were, and whose counts of edges
#' and pairs are scaled up to about their full size. To merge such a block with one that has nodes
#' drops it likewise. The fit then has no likelihood, as after a merge.
#'
#' @param fit A fit.
#' @param to Every block once, by number or by its present name, in the order wanted. The names of
#'   `to` are the new names, and blocks given the same name are merged. A block given no name keeps
#'   its own, or takes its new number if it had none. A list may hold several blocks under one name.
#'   Empty blocks may be left out.
#'   In a two-mode fit the row blocks come first, and only blocks of one mode can merge.
#' @return A `jointsbm_fit`, whose blocks are numbered from 1 in their new order.
#' @seealso [block_colours()], and [add_blocks()] to put the names on the graphs.
#' @examples
#' set.seed(1)
#' theta <- rbind(c(0.7, 0.3, 0.1), c(0.3, 0.2, 0.02), c(0.1, 0.02, 0.02))
#' graphs <- sample_joint_sbm(12, 60, theta, alpha = 0.2)
#' fit <- joint_sbm(graphs[1:10], 3)
#' connectivity(relabel_blocks(fit, c(rim = 3, middle = 2, core = 1)))
#'
#' merged <- relabel_blocks(fit, c(core = 1, rest = 2, rest = 3))
#' connectivity(merged)
#' block_proportions(predict(merged, graphs[11:12]))
#' @export
relabel_blocks <- function(fit, to) {
  fit <- check_fit(fit)
  rlang::check_required(to)
  plan <- relabelling(to, fit, rlang::current_env())
  merged <- before_merging(fit)
  into <- plan$into[merged$into]
  dropped <- is.na(into) | are_shadows(merged$fit, into)
  regroup_fit(drop_blocks(merged$fit, dropped), into[!dropped], plan$names)
}

# Empty blocks that would bring other blocks' nodes, by their probabilities, into the one they join.
are_shadows <- function(fit, into) {
  empty <- tabulate(fit$labels, fit$k) == 0L
  empty & colSums(block_sizes_by_graph(fit, soft = TRUE)) > 0.5 & into %in% into[!empty]
}

# The new `names`, and the new block that each present one goes `into`, or NA if it is left out.
relabelling <- function(to, fit, call) {
  entries <- if (is_plain_list(to) || is.vector(to)) as.list(to) else list()
  if (length(entries) == 0L || !all(vapply(entries, \(x) is.character(x) || is_whole(x), NA))) {
    abort_argument("to", "block numbers or names, as in c(core = 2, rim = 1)", to, call)
  }
  blocks <- unlist(lapply(entries, block_numbers_in, fit, call), use.names = FALSE)
  check_each_block_once(blocks, fit, call)
  given <- rep(rlang::names2(entries), lengths(entries))
  entry <- rep(seq_along(entries), lengths(entries))
  first <- ifelse(nzchar(given), match(given, given), match(entry, entry))
  leads <- unique(first)
  own <- fit$block_names[blocks[leads]]
  own <- ifelse(own == blocks[leads], as.character(seq_along(leads)), own)
  names <- ifelse(nzchar(given[leads]), given[leads], own)
  if (anyDuplicated(names)) {
    cli::cli_abort(c(
      "{.arg to} would leave two blocks called {.val {names[duplicated(names)][[1L]]}}.",
      i = "Give that name to both to merge them, or give one of them another."
    ), call = call)
  }
  into <- match(first, leads)[match(seq_len(fit$k), blocks)]
  check_modes_kept(into[!is.na(into)], names, block_sides(fit)[!is.na(into)], call)
  list(into = into, names = names)
}

block_numbers_in <- function(entry, fit, call) {
  found <- match(entry, if (is.character(entry)) fit$block_names else seq_len(fit$k))
  if (anyNA(found)) {
    cli::cli_abort(c(
      "The fit has no block {.val {entry[is.na(found)][[1L]]}}.",
      i = "Give numbers from 1 to {fit$k}, or the names {.val {fit$block_names}}.",
      i = "New names go on the left, as in {.code c(core = 2, rim = 1)}."
    ), call = call)
  }
  found
}

check_each_block_once <- function(blocks, fit, call) {
  times <- tabulate(blocks, fit$k)
  missed <- times == 0L & tabulate(fit$labels, fit$k) > 0L
  if (any(times > 1L | missed)) {
    fault <- if (any(times > 1L)) "repeats" else "leaves out"
    at_fault <- fit$block_names[if (any(times > 1L)) times > 1L else missed]
    cli::cli_abort(c(
      paste("{.arg to}", fault, "{cli::qty(", length(at_fault), ")}block{?s} {.val {at_fault}}."),
      i = "List every block that has nodes once. To merge blocks, give them the same name."
    ), call = call)
  }
}

check_modes_kept <- function(into, names, modes, call) {
  mixed <- intersect(into[modes == 1L], into[modes == 2L])
  if (length(mixed) > 0L) {
    cli::cli_abort(c(
      "{.val {names[[mixed[[1L]]]]}} would merge a row block with a column block.",
      i = "Give blocks of different modes different names."
    ), call = call)
  }
  if (is.unsorted(modes[order(into)])) {
    cli::cli_abort(c(
      "{.arg to} puts a column block before a row block.",
      i = "List the row blocks first."
    ), call = call)
  }
}

# The merged connectivity may not tell the blocks apart, so the fitted blocks do the labelling.
#' @export
predict.jointsbm_merged <- function(object, newdata, ..., known = NULL) {
  fit <- check_fit(object)
  if (missing(newdata)) {
    return(NextMethod())
  }
  merged <- before_merging(fit)
  if (!is.null(known)) {
    unaided <- suppressMessages(predict(merged$fit, newdata, ...))
    known <- likeliest_parts(known, fit, unaided, rlang::current_env())
  }
  predicted <- predict(merged$fit, newdata, ..., known = known)
  predicted <- regroup_fit(predicted, merged$into, fit$block_names)
  # What was held fixed is pooled by the fitted graphs' pairs, not by the new ones'.
  with_parameters_of(predicted, fit)
}

likeliest_parts <- function(known, fit, unaided, call) {
  known <- encode_new_known(known, fit, unaided, call)
  blocks <- match(known$levels, fit$block_names)[known$codes]
  allowed <- outer(blocks, before_merging(fit)$into, "==")
  parts <- max.col(ifelse(allowed, unaided$soft, -1), ties.method = "first")
  split_by_graph(unaided$block_names[parts], unaided)
}
