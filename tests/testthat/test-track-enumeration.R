# With proportions that all graphs share, a tracked fit is a hidden Markov model with edges.
theta <- rbind(c(0.7, 0.2), c(0.2, 0.45))
first <- c(0.4, 0.6)
step <- rbind(c(0.85, 0.15), c(0.25, 0.75))
stray <- rbind(c(0.9, 0.1), c(0.2, 0.8))

# The chance of one name's `blocks` at these `times`.
course_chance <- function(blocks, times, layered) {
  chances <- first
  for (at in seq_along(blocks)) {
    for (gap in seq_len(diff(c(times[[1L]], times))[[at]])) chances <- c(chances %*% step)
    chances <- chances * (if (layered) stray else diag(2L))[, blocks[[at]]]
  }
  sum(chances)
}

enumerate_tracked <- function(matrices, times, layered) {
  names <- unlist(lapply(matrices, rownames))
  graph <- rep(seq_along(matrices), vapply(matrices, nrow, 0L))
  a <- as.matrix(Matrix::bdiag(matrices))
  pairs <- which(upper.tri(a) & outer(graph, graph, "=="), TRUE)
  labelings <- as.matrix(expand.grid(rep(list(1:2), length(names))))
  joint <- apply(labelings, 1L, function(z) {
    courses <- tapply(seq_along(z), names, function(own) {
      if (length(own) == 1L) 0.5 else course_chance(z[own], times[graph[own]], layered)
    })
    prod(courses, stats::dbinom(a[pairs], 1L, theta[cbind(z[pairs[, 1L]], z[pairs[, 2L]])]))
  })
  unname(colSums(joint * (labelings == 1L)) / sum(joint))
}

designs <- list(
  "in time, with a gap" = list(times = c(1, 2, 4), layered = FALSE),
  "in no order" = list(times = c(0, 0, 0), layered = TRUE),
  "with layers in time" = list(times = c(1, 1, 2), layered = TRUE)
)

for (name in names(designs)) {
  test_that(paste("tracked probabilities are near those of exact enumeration:", name), {
    set.seed(1)
    design <- designs[[name]]
    matrices <- lapply(list(1:4, 1:4, c(1:2, 4:5)), function(nodes) {
      blocks <- c(1, 1, 1, 2, 2)[nodes]
      structure(draw_dense(theta[blocks, blocks]), dimnames = rep(list(letters[nodes]), 2L))
    })
    fit <- fit_with_parameters(theta, c(1e6, 1e6), new_model())
    fit$details$tracks <- list(
      track = "name", time = NULL, names = "z", modes = 1L, id = c(1L, NA), steps = 0, unit = 1,
      times = if (any(design$times > 0)) 0, tied = TRUE, latest = t(first), errors = list(),
      habits = list(first = t(first), steps = step, strays = if (design$layered) stray)
    )
    predicted <- suppressMessages(predict(fit, matrices,
      time = if (any(design$times > 0)) design$times, draws = 20000, threads = 1
    ))
    exact <- enumerate_tracked(matrices, design$times, design$layered)
    # All names are drawn at once, each given the others' last labels, which is not quite exact.
    error <- max(abs(predicted$soft[, 1L] - exact))
    expect_lt(error, 0.04)
    untracked <- lapply(matrices, \(a) enumerate_labels(a, theta, c(1e6, 1e6), new_model())[, 1L])
    expect_gt(max(abs(unlist(untracked) - exact)), 3 * error)
  })
}
