# Two-mode graphs. `design` needs no outside data.
# Rscript bench/two-mode.R [design] [pollinators] [web_of_life]

source("bench/common.R")

theta <- rbind(c(0.7, 0.5, 0.25, 0.08), c(0.45, 0.1, 0.3, 0.03), c(0.2, 0.05, 0.02, 0.15))

# Forty rows and seventy columns, each side with Dirichlet(2) proportions.
draw_graph <- function() {
  side <- function(n, k) sample.int(k, n, replace = TRUE, prob = stats::rgamma(k, 2))
  rows <- side(40L, 3L)
  columns <- side(70L, 4L)
  list(
    matrix = 1 * (matrix(stats::runif(2800L), 40L) < theta[rows, columns]),
    truth = c(rows, 3L + columns)
  )
}

design <- function() {
  found <- vapply(1:5, function(seed) {
    set.seed(seed)
    drawn <- replicate(10L, draw_graph(), FALSE)
    matrices <- lapply(drawn, `[[`, "matrix")
    truth <- lapply(drawn, `[[`, "truth")
    seconds <- function(...) system.time(fit <<- suppressMessages(joint_sbm(...)))[["elapsed"]]
    fit <- NULL
    one_mode <- seconds(matrices_in_one_mode(matrices))
    two_modes <- seconds(matrices)
    c(
      identical(dim(connectivity(fit)), 3:4), overall_nmi(memberships(fit), truth),
      overall_nmi(labels_of(matrices, list(3, 4), init = truth), truth), two_modes, one_mode
    )
  }, numeric(5L))
  report("Seeds of five that pick 3 x 4", sum(found[1L, ]), at_least = 5)
  report("NMI short of a start from the truth, at worst", max(found[3L, ] - found[2L, ]),
    at_most = 0.02, note = sprintf("(mean NMI %.3f)", mean(found[2L, ]))
  )
  report("Time against a one-mode fit of the same edges", sum(found[4L, ]) / sum(found[5L, ]),
    at_most = 2, note = sprintf("(%.2f s each)", mean(found[4L, ]))
  )
}

matrices_in_one_mode <- function(matrices) {
  lapply(matrices, \(a) rbind(cbind(diag(0, nrow(a)), a), cbind(t(a), diag(0, ncol(a)))))
}

pollinators <- function() {
  matrices <- lapply(read_data("pollinators"), function(graph) {
    columns <- igraph::V(graph)$type
    1 * (as.matrix(graph[])[!columns, columns] > 0)
  })
  report_hidden_pairs("Pollinators", matrices, 1:2, two_mode = TRUE)
  report_hidden_pairs("  corrected, per-graph density", matrices, 1:2,
    two_mode = TRUE, degree_correct = TRUE, density = "per_graph"
  )
}

web_of_life <- function() {
  graphs <- read_data("web_of_life")
  for (seed in 1:2) {
    set.seed(seed)
    seconds <- system.time(fit <- suppressMessages(joint_sbm(graphs)))[["elapsed"]]
    report("Web of Life, choosing k: seconds", seconds,
      at_most = 60, note = paste(dim(connectivity(fit)), collapse = " x ")
    )
  }
}

run_parts(list(design = design, pollinators = pollinators, web_of_life = web_of_life))
