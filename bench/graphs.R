# compare_graphs() and cluster_graphs(), on simulated and real collections.
# Rscript bench/graphs.R [PART ...], with the parts listed at the end.

source("bench/common.R")

three_kinds <- list(
  rbind(c(0.50, 0.08, 0.08), c(0.08, 0.40, 0.08), c(0.08, 0.08, 0.30)),
  rbind(c(0.60, 0.30, 0.12), c(0.30, 0.20, 0.05), c(0.12, 0.05, 0.03)),
  rbind(c(0.05, 0.35, 0.25), c(0.35, 0.05, 0.15), c(0.25, 0.15, 0.10))
)

# A graph for each Theta, whose cells each get a lognormal factor. An `alpha` of 1 / 9 gives three
# blocks Dirichlet(3) proportions.
draw_graphs <- function(thetas, n_nodes, scatter = 0, alpha = 1 / 9) {
  unname(Map(function(theta, n) {
    noise <- matrix(stats::rnorm(length(theta), -scatter^2 / 2, scatter), nrow(theta))
    noise[lower.tri(noise)] <- t(noise)[lower.tri(noise)]
    sample_joint_sbm(1, n, pmin(theta * exp(noise), 0.99), alpha = alpha)[[1L]]
  }, thetas, n_nodes))
}

timed <- function(code) {
  time <- system.time(value <- code)
  list(value = value, cpu = time[["user.self"]] + time[["sys.self"]], wall = time[["elapsed"]])
}

kind_of_graph <- rep(1:3, each = 8L)

kinds_ari <- function() {
  ari(cluster_graphs(draw_graphs(three_kinds[kind_of_graph], 40))$groups, kind_of_graph)
}

# One graph in the wrong group gives an ARI of 0.87.
kinds <- function() {
  scores <- over_seeds(kinds_ari)
  report("Three kinds: ARI, mean of five seeds", mean(scores),
    at_least = 0.9, note = toString(round(scores, 2L))
  )
  report("  worst of five seeds", min(scores), at_least = 0.9)
}

many_seeds <- function() {
  scores <- over_seeds(kinds_ari, 101:130)
  report("Three kinds: ARI, mean of 30 further seeds", mean(scores),
    at_least = 0.9, note = paste(sum(scores > 0.999), "perfect")
  )
}

rival <- function() {
  if (!requireNamespace("graphclust", quietly = TRUE)) {
    stop("This part needs install.packages(\"graphclust\").", call. = FALSE)
  }
  for (seed in seq_len(as.integer(Sys.getenv("JOINTSBM_RIVAL_SEEDS", "5")))) {
    set.seed(seed)
    graphs <- draw_graphs(three_kinds[kind_of_graph], 40)
    matrices <- lapply(graphs, \(graph) unname(as.matrix(igraph::as_adjacency_matrix(graph))))
    ours <- timed(cluster_graphs(matrices, threads = 1L))
    theirs <- timed(suppressMessages(graphclust::graphClustering(matrices, nbCores = 1)))
    report(paste("Seed", seed, "on one core: times as fast as graphclust"), theirs$cpu / ours$cpu,
      at_least = 30, note = sprintf(
        "%.2f against %.0f CPU s; ARI %.2f against %.2f", ours$cpu, theirs$cpu,
        ari(ours$value$groups, kind_of_graph), ari(theirs$value$graphGroups, kind_of_graph)
      )
    )
  }
}

one_kind <- function() {
  in_turn <- \(seed, n_graphs) three_kinds[rep(seed %% 3L + 1L, n_graphs)]
  designs <- list(
    "the three in turn, 24 x 40" = \(seed, sd) draw_graphs(in_turn(seed, 24L), 40, sd),
    "the three in turn, 12 x 150" = \(seed, sd) draw_graphs(in_turn(seed, 12L), 150, sd),
    "example_theta(), 16 x 50" = \(seed, sd) draw_graphs(rep(list(example_theta()), 16), 50, sd, 1)
  )
  for (name in names(designs)) {
    for (scatter in c(0, 0.1)) {
      found <- vapply(1:10, function(seed) {
        set.seed(seed)
        max(cluster_graphs(designs[[name]](seed, scatter), draws = 0)$groups)
      }, integer(1L))
      report(sprintf("One kind (%s), scatter %g: one group in", name, scatter), sum(found == 1L),
        at_least = 9, note = paste("of 10:", toString(found))
      )
    }
  }
}

scale <- function() {
  set.seed(1)
  truth <- rep_len(1:3, 2000L)
  graphs <- draw_graphs(three_kinds[truth], 50)
  plain <- timed(joint_sbm(graphs))
  sorted <- timed(cluster_graphs(graphs))
  report("2,000 graphs of 50 nodes: times a plain fit that chooses k", sorted$wall / plain$wall,
    at_most = 10, note = sprintf("%.0f against %.0f CPU s", sorted$cpu, plain$cpu)
  )
  report("  ARI", ari(sorted$value$groups, truth),
    note = paste(max(sorted$value$groups), "groups")
  )
}

two_blocks <- rbind(c(0.6, 0.08), c(0.08, 0.3))
arms <- rep(c("a", "b"), each = 8L)

# The share of simulations in which each overall test, and any adjusted single term, rejects at 5%.
rejections <- function(n, draw, by = arms) {
  rowMeans(vapply(seq_len(n), function(seed) {
    set.seed(seed)
    fit <- joint_sbm(draw(), 2, draws = 0)
    tests <- suppressWarnings(
      compare_graphs(fit, by, n_permutations = 399),
      classes = "jointsbm_names_warning"
    )
    rejected <- \(p) any(p <= 0.05, na.rm = TRUE)
    c(
      proportions = rejected(tests$p.value[[1L]]), connectivity = rejected(tests$p.value[[2L]]),
      "any single term" = rejected(tests$p.adjusted[-(1:2)])
    )
  }, logical(3L)))
}

size <- function() {
  same <- rep(list(two_blocks), 16L)
  uneven <- \() sample(20:80, 16L, replace = TRUE)
  few <- seq_len(16L) <= 5L
  rates <- list(
    "40 nodes" = rejections(500L, \() draw_graphs(same, 40, 0, 1 / 6)),
    "scatter, uneven, absent blocks" = rejections(500L, \() draw_graphs(same, uneven(), 0.1, 1)),
    "the same against a number" = rejections(500L, \() draw_graphs(same, uneven(), 0.1, 1), 1:16),
    "scatter, one arm small and few" = rejections(
      500L, \() draw_graphs(same, ifelse(few, 25, 60), 0.1, 1 / 6), few
    )
  )
  for (name in names(rates)) {
    for (test in names(rates[[name]])) {
      report(paste0("No difference, ", name, ": ", test), rates[[name]][[test]], 0.02, 0.08)
    }
  }
}

power <- function() {
  uneven <- \() sample(20:80, 16L, replace = TRUE)
  for (rise in c(1.25, 1.5)) {
    thetas <- rep(list(two_blocks, two_blocks * rbind(c(1, rise), c(rise, 1))), each = 8L)
    for (scatter in c(0, 0.1)) {
      rates <- rejections(100L, \() draw_graphs(thetas, uneven(), scatter, 1 / 6))
      report(sprintf("Power, 8 + 8 graphs, one cell x %g, scatter %g", rise, scatter), rates[[2L]],
        note = sprintf("proportions reject in %.2f", rates[[1L]])
      )
    }
  }
  for (share in c(0.6, 0.7)) {
    rates <- rejections(100L, function() {
      means <- rep(c(0.5, share), each = 8L)
      shares <- stats::rbeta(16L, 20 * means, 20 * (1 - means))
      Map(function(share, n) {
        first <- stats::rbinom(1L, n, share)
        igraph::sample_sbm(n, two_blocks, c(first, n - first))
      }, shares, uneven())
    })
    report(sprintf("Power, 8 + 8 graphs, a share of %g against 0.5 (sd 0.1)", share), rates[[1L]],
      note = sprintf("connectivity rejects in %.2f", rates[[2L]])
    )
  }
}

show_tests <- function(title, graphs, k, by, ...) {
  for (seed in 1:2) {
    set.seed(seed)
    fit <- suppressMessages(joint_sbm(graphs, k, ...))
    for (name in by) {
      cat("\n", title, ", seed ", seed, ", ", fit$k, " blocks\n", sep = "")
      print(suppressWarnings(compare_graphs(fit, name), classes = "jointsbm_names_warning"))
    }
  }
}

graph_values <- function(graphs, name) {
  unlist(lapply(graphs, \(graph) c(igraph::graph_attr(graph, name), NA)[[1L]]))
}

webs <- function() {
  graphs <- read_data("foodwebs_cheddar")
  graphs <- graphs[!is.na(graph_values(graphs, "pH"))]
  show_tests("Ten food webs", graphs, NULL, "pH", density = "per_graph")
}

worms <- function() {
  show_tests("Eight worms", read_data("celegans"), 6, "hours",
    edges = "count", degree_correct = TRUE, density = "per_graph"
  )
}

mice_tests <- function() {
  show_tests("32 mice", read_data("mice"), 7, c("genotype", "sex"), edges = "lognormal")
}

show_groups <- function(title, graphs, name, ...) {
  truth <- graph_values(graphs, name)
  for (seed in 1:2) {
    set.seed(seed)
    sorted <- timed(suppressMessages(cluster_graphs(graphs, ...)))
    groups <- sorted$value$groups
    report(paste0(title, ", seed ", seed, ": ARI against ", name), ari(groups, truth),
      note = sprintf("%d groups, %.0f CPU s", max(groups), sorted$cpu)
    )
    print(table(truth, groups))
  }
}

mice_groups <- function() {
  graphs <- read_data("mice")
  show_groups("Mice, binary", graphs, "genotype", k = 7)
  show_groups("Mice, lognormal", graphs, "genotype", k = 7, edges = "lognormal")
}

web_of_life <- function() {
  show_groups("Web of Life", read_data("web_of_life"), "kind", density = "per_graph")
}

run_parts(list(
  kinds = kinds, many_seeds = many_seeds, rival = rival, one_kind = one_kind, scale = scale,
  size = size, power = power, webs = webs, worms = worms, mice_tests = mice_tests,
  mice_groups = mice_groups, web_of_life = web_of_life
))
