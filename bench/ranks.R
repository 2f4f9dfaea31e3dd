# Simulation-based calibration (Talts et al. 2018). Parameters are drawn from their priors, and
# graphs from those. If the draws are the posterior's, the truth's rank among them is uniform.
# Rscript bench/ranks.R [binary] [count] [gaussian] [corrected]

source("bench/common.R")

k <- 3L
n_runs <- 100L

# The priors of counts and of means are improper, so these are wide stand-ins. So is the
# concentration, which is held at its prior's mode.
draw_theta <- function(edges) {
  theta <- matrix(switch(edges,
    binary = stats::rbeta(k^2, 0.5, 0.5), count = stats::rgamma(k^2, 0.5, 0.5),
    gaussian = stats::rnorm(k^2, sd = 0.4)
  ), k)
  replace(theta, lower.tri(theta), t(theta)[lower.tri(theta)])
}

# The share of the draws that lie below the truth, for summaries that ignore the blocks' numbers.
true_ranks <- function(edges, degree_correct) {
  theta <- draw_theta(edges)
  graphs <- sample_joint_sbm(8, 24, theta,
    alpha = 1 / (2 * k), edges = edges, degree_sd = 0.4 * degree_correct
  )
  fit <- suppressMessages(joint_sbm(graphs, k, edges = edges, degree_correct = degree_correct))
  share <- max(table(unlist(attribute_list(graphs, "block")))) / sum(fit$sizes)
  counted <- fit$details$chains$summaries[diagnostics(fit)$weight > 0]
  shares <- unlist(lapply(counted, \(draws) draws[, 2L]))
  cells <- unlist(lapply(fit$details$posterior$ends, function(end) {
    drawn <- if (edges == "gaussian") {
      end$draws$offsets + c(end$parameters$values$mean)
    } else {
      end$draws$ratios * c(end$parameters$theta)
    }
    apply(drawn, 3L, \(own) max(diag(own)))
  }))
  rank_of <- function(truth, draws) {
    tied <- abs(draws - truth) < 1e-9
    (sum(draws < truth & !tied) + stats::runif(1L) * (sum(tied) + 1)) / (length(draws) + 1)
  }
  c("largest share" = rank_of(share, shares), "densest block" = rank_of(max(diag(theta)), cells))
}

report_ranks <- function(edges, degree_correct = FALSE) {
  ranks <- vapply(seq_len(n_runs), function(seed) {
    withr::with_seed(seed, true_ranks(edges, degree_correct))
  }, numeric(2L))
  for (what in rownames(ranks)) {
    own <- ranks[what, ]
    title <- paste0(toString(c(edges, "corrected"[degree_correct], what)), ": p of uniform ranks")
    report(title, stats::ks.test(own, "punif")$p.value, at_least = 0.01, note = sprintf(
      "(mean %.2f; %.2f in the central 90%%)", mean(own), mean(abs(own - 0.5) < 0.45)
    ))
  }
}

run_parts(list(
  binary = \() report_ranks("binary"), count = \() report_ranks("count"),
  gaussian = \() report_ranks("gaussian"), corrected = \() report_ranks("gaussian", TRUE)
), keep_reports = TRUE)
