# Does the search find what a start from the true labels finds? Needs no outside data.
# Rscript bench/recovery.R [search] [choice]

source("bench/common.R")

communities <- function(within, between) between + diag(within - between, length(within))

random_theta <- function(k, top = 0.6) {
  theta <- matrix(stats::runif(k^2)^2 * top, k)
  replace(theta, lower.tri(theta), t(theta)[lower.tri(theta)])
}

layers <- function(k, top) top * 0.55^outer(0:(k - 1), 0:(k - 1), "+")

sides <- function(k, across, within) {
  theta <- matrix(within, k, k)
  for (b in seq(1, k, by = 2)) theta[b, b + 1] <- theta[b + 1, b] <- across * (1 - 0.5 * b / k)
  theta
}

chain <- function(k, top) top * 0.25^abs(outer(1:k, 1:k, "-")) + top / 100

# Where `twins`, blocks can swap within a graph, and the score is the mean NMI of the graphs.
kind <- function(n_graphs, n_nodes, theta, alpha, twins = FALSE) {
  list(n_graphs = n_graphs, n_nodes = n_nodes, theta = theta, alpha = alpha, twins = twins)
}

kinds <- function() {
  uneven <- pmax(15, round(2000 * stats::runif(40)^5))
  list(
    "sparse communities" = kind(20, 600, communities(c(0.08, 0.06, 0.04, 0.025), 0.003), 0.2),
    "sparse twin communities" = kind(20, 500, communities(rep(0.06, 5), 0.003), 0.05, TRUE),
    "very sparse, 2,000 nodes" = kind(5, 2000, communities(c(0.012, 0.009, 0.006), 6e-4), 0.05),
    "twelve communities" = kind(30, 400, communities(seq(0.6, 0.15, len = 12), 0.02), 0.1, TRUE),
    "uneven twin communities" = kind(50, 150, communities(rep(0.3, 8), 0.03), 1, TRUE),
    "chain of communities" = kind(25, 300, chain(6, 0.25), 0.1, TRUE),
    "core and periphery" = kind(60, 60, rbind(c(0.7, 0.25), c(0.25, 0.04)), 0.5),
    "four layers" = kind(40, 200, layers(4, 0.9), 0.3),
    "near-bipartite" = kind(40, 100, rbind(c(0.04, 0.3), c(0.3, 0.005)), 0.3, TRUE),
    "three bipartite pairs" = kind(30, 300, sides(6, 0.25, 0.01), 0.15, TRUE),
    "15 nodes" = kind(400, 15, communities(c(0.9, 0.6, 0.3), 0.08), 0.3),
    "25 nodes, the paper's Theta" = kind(200, 25, example_theta(), 1),
    "five graphs, the paper's Theta" = kind(5, 200, example_theta(), 1),
    "very uneven sizes" = kind(40, uneven, example_theta() / 3, 0.5),
    "random Theta, k = 3" = kind(30, 80, random_theta(3), 0.5),
    "random Theta, k = 8" = kind(60, 120, random_theta(8), 0.5),
    "random Theta, k = 12" = kind(80, 150, random_theta(12), 0.2),
    "sparse random Theta, k = 6" = kind(20, 700, random_theta(6, 0.08), 0.2),
    "blocks absent from most graphs" = kind(150, 100, random_theta(10, 0.8), 1.5),
    "one or two blocks a graph" = kind(100, 150, example_theta(), 4)
  )
}

# What the default search lacks, in NMI and in the bound, beside a start from the true labels.
shortfall <- function(design) {
  graphs <- sample_joint_sbm(design$n_graphs, design$n_nodes, design$theta, alpha = design$alpha)
  truth <- attribute_list(graphs, "block")
  score <- if (design$twins) function(x, y) mean(graph_nmis(x, y)) else overall_nmi
  measure <- function(fit) c(score(memberships(fit), truth), glance(fit)$bound)
  found <- measure(joint_sbm(graphs, nrow(design$theta)))
  measure(joint_sbm(graphs, nrow(design$theta), init = truth)) - found
}

search <- function() {
  cat("NMI from the true labels less NMI from the default search; worst of five collections\n")
  for (name in names(kinds())) {
    gaps <- vapply(1:5, function(seed) {
      set.seed(seed)
      shortfall(kinds()[[name]])
    }, numeric(2L))
    worst <- gaps[, which.max(gaps[1L, ])]
    report(name, worst[[1L]], at_most = 0.03, note = sprintf(
      "(%d of 5 hold; the worst lacks %.0f in the bound)", sum(gaps[1L, ] <= 0.03), worst[[2L]]
    ))
  }
}

choice <- function() {
  right <- over_seeds(seeds = 1:20, function() {
    k <- sample(2:8, 1L)
    theta <- communities(seq(0.8, 0.4, length.out = k), 0.05)
    if (stats::runif(1L) < 0.5) theta <- 0.85 - theta
    joint_sbm(sample_joint_sbm(30, 30 * k, theta, alpha = 0.1))$k == k
  })
  report("k = NULL picks the true k, of 20 well-separated collections", sum(right), at_least = 18)
  ones <- over_seeds(seeds = 1:10, function() {
    theta <- matrix(10^stats::runif(1L, -2, -0.3))
    joint_sbm(sample_joint_sbm(sample(5:100, 1L), sample(20:300, 1L), theta))$k == 1L
  })
  report("k = NULL picks 1, of 10 collections of plain random graphs", sum(ones), at_least = 10)
}

run_parts(list(search = search, choice = choice))
