#' Would a rerun agree?
#'
#' [joint_sbm()] runs several chains that share nothing, from their starts to their draws, and pools
#' them. This compares them.
#'
#' Go by `agreement` first. If it is high, another seed will give much the same labels. If it is
#' under 0.85 the fit has a note, and [jointsbm-notes] gives the remedies.
#'
#' `rhat` and `ess` are the rank-normalised split R-hat and the bulk effective sample size of
#' Vehtari et al. (2021). They are taken for the log likelihood and for the blocks' shares in order
#' of size, which don't depend on how the blocks are numbered, and the worst is given. A large
#' collection fixes those so closely that chains which differ on a few nodes have an `rhat` well
#' above 1. Intervals include the variance between the chains for that reason. A small `ess` with a
#' high `agreement` calls only for a larger `budget`. Where an edge has the probability
#' `1 - exp(-rate)`, the log likelihood is that of the draw with its latent times, and
#' can be positive.
#'
#' @param fit A fit.
#' @return A data frame of class `jointsbm_diagnostics`, with a row for each chain:
#' * `chain`: its number.
#' * `criterion`: its criterion at the fit's `k`. Higher is better.
#' * `weight`: its share in the pool. Chains count alike, but one that falls short of the best by
#'   more than noise and the model's misfit can explain has failed, and gets 0. If that would
#'   leave one of four or more, the next best keeps a third. With `draws = 0` only the best counts.
#' * `agreement`: the share of nodes that it labels as the other chains do together.
#' * `rhat`: over this chain and all that count.
#' * `ess`: of this chain alone.
#' * `k`, only if that was chosen: its vote, or `NA` for a chain that began after the vote.
#'
#' A fit that is spectral, or was saved before there were chains, has one row and a message.
#' @seealso `plot(fit, "chains")`, and [agreement()] to compare whole fits.
#' @references
#' `r references("vehtari2021")`
#' @examples
#' set.seed(1)
#' fit <- joint_sbm(sample_joint_sbm(10, 60), 6, chains = 3)
#' diagnostics(fit)
#' @export
diagnostics <- function(fit) {
  fit <- before_merging(check_fit(fit))$fit
  chains <- chains_of(fit)
  if (is.null(chains)) {
    cli::cli_inform(c(
      if (fit$method == "joint_sbm") {
        "This fit was saved by an earlier version, and has one chain."
      } else {
        "A fit from {.fn {fit$method}} has one chain, without draws."
      },
      i = "It can't show whether a rerun would agree. Fit with {.fn joint_sbm} to see."
    ), class = "jointsbm_chains_message")
    chains <- list(summaries = list(matrix(0, 0L, 1L)), table = data.frame(
      chain = 1L, criterion = fit_scores(fit)$criterion, weight = 1, agreement = NA_real_
    ))
  }
  table <- chains$table
  counted <- which(table$weight > 0)
  worst <- function(own, statistic, of) {
    values <- vapply(seq_len(ncol(chains$summaries[[1L]])), function(column) {
      statistic(do.call(cbind, lapply(chains$summaries[own], \(draws) draws[, column])))
    }, 0)
    if (all(is.na(values))) NA_real_ else of(values, na.rm = TRUE)
  }
  table$rhat <- vapply(table$chain, \(own) worst(union(own, counted), split_rhat, max), 0)
  table$ess <- vapply(table$chain, worst, 0, bulk_ess, min)
  table$k <- chains$votes
  structure(table, class = c("jointsbm_diagnostics", "data.frame"), note = chains_note(fit))
}

#' @method print jointsbm_diagnostics
#' @export
print.jointsbm_diagnostics <- function(x, digits = 3L, ...) {
  shown <- as.data.frame(x)
  whole <- intersect(c("criterion", "ess"), names(shown))
  shown[whole] <- round(shown[whole])
  print(shown, digits = digits, row.names = FALSE)
  is_lone <- identical(x$weight, 1) && anyNA(x$agreement)
  write_wrapped(c(attr(x, "note"), "One chain can't show whether a rerun would agree."[is_lone]))
  invisible(x)
}

# The share of nodes that a chain which counts labels as the others do; NA with only one.
chains_agreement <- function(fit) {
  table <- chains_of(fit)$table
  if (is.null(table)) NA_real_ else mean(table$agreement[table$weight > 0])
}

votes_line <- function(fit) {
  votes <- table(chains_of(fit)$votes)
  if (sum(votes) > 1L) {
    paste0("Chains' votes for k: ", toString(paste0(names(votes), " (", votes, ")")))
  }
}

chains_line <- function(fit) {
  weights <- chains_of(fit)$table$weight
  if (length(weights) > 1L) {
    paste0(
      "Chains: ", length(weights), ", of which ", sum(weights > 0), " kept; agreement ",
      format_share(chains_agreement(fit))
    )
  }
}
