# Draws the blocks of nodes that recur.

check_transitions <- function(transitions, design, call) {
  k <- length(design$modes)
  valid <- is.matrix(transitions) && is.numeric(transitions) && all(dim(transitions) == k) &&
    isTRUE(all(transitions >= 0) && all(abs(rowSums(transitions) - 1) < 1e-6))
  if (!valid || any(transitions[outer(design$modes, design$modes, "!=")] > 0)) {
    wanted <- paste0(
      "a ", k, " x ", k, " matrix of chances whose rows sum to 1",
      if (max(design$modes) == 2L) " within their side"
    )
    abort_argument("transitions", wanted, transitions, call)
  }
  matrix(transitions, k)
}

# For each graph, its nodes' `labels` and `names` and its `time`. NULL without `transitions`.
draw_courses <- function(transitions, time, sizes, design, call) {
  if (is.null(transitions)) {
    if (!is.null(time)) abort_argument("time", "NULL unless `transitions` is given", time, call)
    return(NULL)
  }
  step <- check_transitions(transitions, design, call)
  if (!is.null(time)) {
    time <- one_per_graph(
      if (isTRUE(time)) seq_len(nrow(sizes)) else time, nrow(sizes),
      \(x) x == round(x) & abs(x) < 1e9, "TRUE, or a whole number", "time", call
    )
  }
  everyone <- apply(sizes, 2L, max)
  blocks <- draw_labels(everyone, design)
  move <- \(gap) draw_columns(after_steps(diag(nrow(step)), step, rep(gap, nrow(step))), blocks)
  courses <- vector("list", nrow(sizes))
  now <- min(time, Inf)
  for (g in order(time %||% seq_along(courses))) {
    if (!is.null(time)) {
      blocks <- move(time[[g]] - now)
      now <- time[[g]]
    }
    present <- unlist(Map(
      \(all, own, before) before + sort(sample.int(all, own)),
      everyone, sizes[g, ], cumsum(everyone) - everyone
    ))
    courses[[g]] <- list(
      labels = (if (is.null(time)) move(1) else blocks)[present],
      names = sprintf("n%.0f", present), time = time[g]
    )
  }
  courses
}
