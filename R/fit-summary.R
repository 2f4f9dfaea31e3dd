#' Describe a fit
#'
#' `print()` gives a few lines. `summary()` adds a table of the blocks, their connectivity, their
#' attribute profiles and the choice of `k`, and has notes in plain words when something needs your
#' attention. [jointsbm-notes] explains each note, and gives its remedy.
#'
#' @param object,x A fit, or for the last method its summary.
#' @param digits The number of significant digits to print.
#' @param ... Not used.
#' @return `summary()` gives a list of class `summary.jointsbm_fit`:
#' * `blocks`: a data frame with each block's number of `nodes`, its `share` of all nodes, the
#'   number of `graphs` that have it and, for soft labels, the mean probability of its nodes'
#'   labels (`certainty`). A nested fit adds the number of `communities`, the `size` of the median
#'   node's, the density `within` them and their `stability`; see [community_summary()].
#' * `kinds`: for a nested fit, a sentence on each block.
#' * `connectivity` and `profiles`: as from [connectivity()] and [block_profiles()].
#' * `criterion`: a data frame of the criterion for each `k` tried by [joint_sbm()], else `NULL`.
#' * `terms`: if there are any, the `table` from [term_effects()] and sentences on its `meaning`.
#' * `convergence`: a list with `converged`, `iterations` and `reason`.
#' * `chains`: a line or two on the chains; see [diagnostics()].
#' * `notes`: a character vector, named by topic.
#' * `weights`: for a lognormal fit the `mean` and `sd` from [connectivity()]; for a Gaussian one
#'   the `sd`.
#'
#' The `print()` methods return `x` invisibly.
#' @examples
#' set.seed(1)
#' graphs <- sample_joint_sbm(10, 40, theta = rbind(c(0.5, 0.05), c(0.05, 0.5)), alpha = 0.1)
#' fit <- joint_sbm(graphs, 2)
#' fit
#' summary(fit)
#' @method summary jointsbm_fit
#' @export
summary.jointsbm_fit <- function(object, ...) {
  rlang::check_dots_empty()
  fit <- check_fit(object)
  blocks <- block_table(fit)
  structure(
    list(
      heading = fit_heading(fit),
      theta_meaning = theta_meaning(fit),
      blocks = blocks,
      connectivity = connectivity(fit),
      profiles = block_profiles(fit),
      criterion = k_tried(fit),
      convergence = fit$convergence,
      notes = fit_notes(fit),
      weights = weight_tables(fit),
      kinds = if (fit$model$nested) describe_nested_blocks(fit, blocks),
      chains = c(chains_line(fit), votes_line(fit)),
      terms = term_summary(fit)
    ),
    class = "summary.jointsbm_fit"
  )
}

theta_meaning <- function(fit) {
  paste0(
    edge_family(fit$model)$theta_name, if (has_communities(fit)) " between communities",
    if (fit$model$directed) ", from row to column"
  )
}

weight_tables <- function(fit) {
  if (!has_values(fit)) {
    return(list())
  }
  shown <- c(if (!edge_family(fit$model)$signed) "mean", "sd")
  lapply(rlang::set_names(shown), connectivity, fit = fit)
}

block_table <- function(fit) {
  sizes <- block_sizes_by_graph(fit)
  nodes <- tabulate(fit$labels, fit$k)
  blocks <- data.frame(
    block = block_factor(fit, seq_len(fit$k)),
    nodes = nodes,
    share = nodes / length(fit$labels),
    graphs = as.integer(colSums(sizes > 0L))
  )
  if (!is.null(fit$soft)) {
    blocks$certainty <- as.vector(tapply(label_certainty(fit), block_factor(fit), mean))
  }
  if (has_two_modes(fit)) blocks$side <- c("row", "column")[block_sides(fit)]
  if (fit$model$nested) cbind(blocks, nested_block_table(fit)) else blocks
}

# Wider matrices wrap into pages of numbers.
most_printed_columns <- 15L

#' @rdname summary.jointsbm_fit
#' @method print summary.jointsbm_fit
#' @export
print.summary.jointsbm_fit <- function(x, digits = 3L, ...) {
  digits <- check_whole(digits, max = 15L)
  leading <- leading_notes(x$notes)
  others <- setdiff(x$notes, leading)
  write_wrapped(c(
    with_leading_notes(x$heading, leading), x[["chains"]], convergence_line(x$convergence), "",
    "Blocks:"
  ))
  print(x$blocks, digits = digits, row.names = FALSE)
  if (length(x$kinds) > 0L) write_wrapped(c("", x$kinds))
  if (!is.null(x[["terms"]])) print_terms(x$terms, digits)
  print_titled(x$connectivity, paste0("Connectivity (", x$theta_meaning, ")"), "connectivity()",
    format = \(values) formatC(values, digits = digits, format = "g")
  )
  for (what in names(x$weights)) {
    title <- paste(
      c(mean = "Mean", sd = "Standard deviation")[[what]], "of the",
      if (length(x$weights) == 2L) "log weights" else "weights"
    )
    print_titled(x$weights[[what]], title, "connectivity()", \(cells) signif(cells, digits))
  }
  for (name in names(x$profiles)) {
    print_titled(x$profiles[[name]], paste("Profile of", name), "block_profiles()",
      format = \(values) format(zapsmall(values, digits + 1L), digits = digits)
    )
  }
  if (NROW(x$criterion) > 1L) {
    write_wrapped(c("", "Choice of k (higher is better):"))
    print(x$criterion[names(x$criterion) != "bound"], row.names = FALSE)
  }
  if (length(others) > 0L) {
    write_wrapped(c("", "Notes:", paste("*", others)))
  }
  invisible(x)
}

convergence_line <- function(convergence) {
  if (isTRUE(convergence$converged) && isTRUE(convergence$iterations > 0L)) {
    paste0("Converged after ", count_of(convergence$iterations, "iteration"), ".")
  }
}

print_titled <- function(values, title, accessor, format) {
  if (ncol(values) > most_printed_columns) {
    write_wrapped(c("", paste0(title, ": too wide to print; see ", accessor, ".")))
  } else {
    write_wrapped(c("", paste0(title, ":")))
    print(format(values), quote = FALSE, right = TRUE)
  }
}
