# What a user should know before trusting a fit, as sentences named by topic.

# Above this, degrees within blocks vary too much for a model without degree correction.
dispersion_limit <- 2

fit_notes <- function(fit) {
  c(
    character(),
    convergence = convergence_note(fit),
    twins = twins_note(fit),
    k_at_limit = limit_note(fit),
    degrees = degree_note(fit),
    empty_blocks = empty_note(fit)
  )
}

convergence_note <- function(fit) {
  if (!isFALSE(fit$convergence$converged)) {
    return(NULL)
  }
  reason <- fit$convergence$reason
  paste0(
    "The fit did not converge", if (isTRUE(nzchar(reason))) paste0(" (", reason, ")"),
    ", so its labels may still change.",
    if (fit$method %in% c("joint_sbm", "joint_spec")) " To go on, pass this fit as `init`."
  )
}

twins_note <- function(fit) {
  twins <- fit$details[["twins"]]
  if (NROW(twins) == 0L) {
    return(NULL)
  }
  pairs <- paste(fit$block_names[twins$block1], "and", fit$block_names[twins$block2])
  paste0(
    "Blocks ", enumerate(pairs, separator = "; "), " are twins: swapping them leaves the ",
    "connectivity almost unchanged. Each graph may be split well, but which twin is which can't ",
    "be matched across graphs. To break the tie, give a few labels in `known` or informative ",
    "vertex attributes in `attributes`."
  )
}

limit_note <- function(fit) {
  if (isTRUE(fit$details[["k_at_limit"]])) {
    paste0(
      "The best k, ", fit$k, ", is the largest tried, so more blocks may fit better. ",
      "Try larger values of `k`."
    )
  }
}

degree_note <- function(fit) {
  dispersion <- fit$details[["degree_dispersion"]]
  if (isTRUE(dispersion > dispersion_limit) && !fit$model$degree_correct) {
    paste0(
      "Degrees within blocks vary ", format(dispersion, digits = 2L), " times as much as the ",
      "model allows, so the blocks may only sort nodes by how many edges they have. ",
      "Try `degree_correct = TRUE`."
    )
  }
}

empty_note <- function(fit) {
  empty <- fit$block_names[tabulate(fit$labels, fit$k) == 0L]
  if (length(empty) > 0L) {
    paste0(
      if (length(empty) == 1L) "Block " else "Blocks ", enumerate(empty),
      if (length(empty) == 1L) " is" else " are",
      " empty in every graph. A smaller `k` may describe these graphs as well."
    )
  }
}
