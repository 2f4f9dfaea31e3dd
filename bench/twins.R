# Five nearly twin blocks: how many labels are right, and does the fit know?
# Rscript bench/twins.R

source("bench/common.R")

# The share right when each graph's true clusters are named by the true Theta, summing over all
# their renamings. No fit can expect to do better.
best_possible <- function(graphs, theta) {
  k <- nrow(theta)
  namings <- as.matrix(expand.grid(rep(list(seq_len(k)), k)))
  namings <- namings[apply(namings, 1L, anyDuplicated) == 0L, ]
  mean(vapply(graphs, function(graph) {
    member <- outer(igraph::V(graph)$block, seq_len(k), "==")
    sizes <- colSums(member)
    edges <- diag(crossprod(member, as.matrix(graph[]) %*% member)) / 2
    log_lik <- apply(namings, 1L, function(naming) {
      sum(stats::dbinom(edges, choose(sizes, 2), diag(theta)[naming], log = TRUE))
    })
    chances <- exp(log_lik - max(log_lik))
    named <- apply(namings, 2L, \(names) which.max(rowsum(chances, names)))
    sum(sizes[named == seq_len(k)]) / sum(sizes)
  }, 0))
}

twins <- function() {
  theta <- diag(c(0.30, 0.27, 0.24, 0.21, 0.18)) + 0.03
  scores <- vapply(1:10, function(seed) {
    set.seed(seed)
    graphs <- sample_joint_sbm(30, 120, theta, alpha = 1 / 15)
    fit <- joint_sbm(graphs, 5)
    right <- agreeing(memberships(fit), attribute_list(graphs, "block"))
    c(right, best_possible(graphs, theta), mean_certainty(fit) - right)
  }, numeric(3L))
  report_row <- function(what, row, ...) {
    report(what, mean(row), ..., note = sprintf("(%.2f to %.2f)", min(row), max(row)))
  }
  report_row("Share of labels right", scores[1L, ], 0.62)
  report_row("  given the true clusters and Theta", scores[2L, ])
  report_row("  certainty less the share right", scores[3L, ], -0.1, 0.1)
}

run_parts(list(twins = twins), keep_reports = TRUE)
