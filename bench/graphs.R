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
  list(value = value, cpu = time[["user.self"]] + time[["sys.self"]])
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

kinds_time <- function() {
  seconds <- rowSums(vapply(1:5, function(seed) {
    set.seed(seed)
    graphs <- draw_graphs(three_kinds[kind_of_graph], 40)
    c(timed(cluster_graphs(graphs, threads = 1L))$cpu, timed(joint_sbm(graphs, threads = 1L))$cpu)
  }, numeric(2L)))
  report("Three kinds: time, in plain fits", seconds[[1L]] / seconds[[2L]], at_most = 5)
}

# The simplest thing to do instead, even told the number of groups.
features <- function() {
  scores <- over_seeds(function() {
    fit <- joint_sbm(draw_graphs(three_kinds[kind_of_graph], 40))
    ari(stats::kmeans(scale(graph_features(fit)), 3L, nstart = 20L)$cluster, kind_of_graph)
  })
  report("Three kinds: ARI of k-means on one fit's features", mean(scores))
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

many_graphs <- function() {
  set.seed(1)
  truth <- rep_len(1:3, 2000L)
  graphs <- draw_graphs(three_kinds[truth], 50)
  plain <- timed(joint_sbm(graphs))
  report("2,000 graphs of 50 nodes: CPU seconds of a plain fit", plain$cpu)
  sorted <- timed(cluster_graphs(graphs))
  report("  cluster_graphs(), in such fits", sorted$cpu / plain$cpu,
    at_most = 5, note = sprintf("%.0f against %.0f CPU s", sorted$cpu, plain$cpu)
  )
  report("  ARI", ari(sorted$value$groups, truth),
    note = paste(max(sorted$value$groups), "groups")
  )
}

two_blocks <- rbind(c(0.6, 0.08), c(0.08, 0.3))
arms <- rep(c("a", "b"), each = 8L)

uneven_sizes <- function() sample(20:80, 16L, replace = TRUE)

# Tests x covariates: the share of simulations in which each overall test, and any adjusted single
# term, rejects at 5%. For speed each fit starts from the true blocks, and takes no draws.
rejections <- function(n, draw, covariates = list(\(fit) arms)) {
  rejected <- \(p) any(p <= 0.05, na.rm = TRUE)
  Reduce(`+`, lapply(seq_len(n), function(seed) {
    set.seed(seed)
    fit <- joint_sbm(draw(), 2, init = "block", draws = 0, threads = 1L)
    vapply(covariates, function(covariate) {
      p <- suppressWarnings(
        compare_graphs(fit, covariate(fit), n_permutations = 199),
        classes = c("jointsbm_names_warning", "jointsbm_confounding_warning")
      )
      c(
        proportions = rejected(p$p.value[[1L]]), connectivity = rejected(p$p.value[[2L]]),
        "any single term" = rejected(p$p.adjusted[-(1:2)])
      )
    }, logical(3L))
  })) / n
}

size <- function() {
  same <- rep(list(two_blocks), 16L)
  rates <- cbind(
    rejections(500L, \() draw_graphs(same, 30, 0, 1 / 6), list("30 nodes, arms" = \(fit) arms)),
    rejections(500L, \() draw_graphs(same, uneven_sizes(), 0.1, 1), list(
      "scatter, arms" = \(fit) arms,
      "scatter, a number" = \(fit) 1:16,
      "scatter, the 5 smallest" = \(fit) rank(fit$sizes, ties.method = "first") <= 5L
    ))
  )
  cat("With scatter, the graphs have 20 to 80 nodes and often lack a block\n")
  for (name in colnames(rates)) {
    for (test in rownames(rates)) {
      report(paste0("No difference, ", name, ": ", test), rates[test, name], 0.02, 0.08)
    }
  }
}

power <- function() {
  for (rise in c(1.25, 1.5)) {
    thetas <- rep(list(two_blocks, two_blocks * rbind(c(1, rise), c(rise, 1))), each = 8L)
    rates <- rejections(100L, \() draw_graphs(thetas, uneven_sizes(), 0.1, 1 / 6))
    report(sprintf("Power, 8 + 8 graphs with scatter, one cell times %g", rise), rates[[2L]],
      note = sprintf("proportions reject in %.2f", rates[[1L]])
    )
  }
  means <- rep(c(0.5, 0.7), each = 8L)
  rates <- rejections(100L, function() {
    Map(function(share, n) {
      first <- stats::rbinom(1L, n, share)
      graph <- igraph::sample_sbm(n, two_blocks, c(first, n - first))
      igraph::set_vertex_attr(graph, "block", value = rep(1:2, c(first, n - first)))
    }, stats::rbeta(16L, 20 * means, 20 * (1 - means)), uneven_sizes())
  })
  report("Power, 8 + 8 graphs, a block's share 0.7 against 0.5 (sd 0.1)", rates[[1L]],
    note = sprintf("connectivity rejects in %.2f", rates[[2L]])
  )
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
  show_tests("32 mice, binary", read_data("mice"), 7, c("genotype", "sex"))
}

show_groups <- function(title, graphs, name, ..., n_groups = NULL, at_least = -Inf) {
  truth <- graph_values(graphs, name)
  for (seed in seq_len(as.integer(Sys.getenv("JOINTSBM_SEEDS", "2")))) {
    set.seed(seed)
    sorted <- timed(suppressMessages(cluster_graphs(graphs, n_groups, ...)))
    plain <- timed(suppressMessages(joint_sbm(graphs, ...)))
    groups <- sorted$value$groups
    report(paste0(title, ", seed ", seed, ": ARI against ", name), ari(groups, truth), at_least,
      note = sprintf("%d groups, %.0f CPU s", max(groups), sorted$cpu)
    )
    report("  time, in plain fits", sorted$cpu / plain$cpu, at_most = 5)
    print(table(truth, groups))
  }
}

mice_groups <- function() {
  graphs <- read_data("mice")
  show_groups("Mice, tracked", graphs, "genotype", k = 7, track = "name", at_least = 0.9)
  show_groups("Mice, not tracked", graphs, "genotype", k = 7)
}

mice_lognormal <- function() {
  graphs <- read_data("mice")
  show_tests("32 mice, lognormal", graphs, 7, c("genotype", "sex"), edges = "lognormal")
  show_groups("Mice, lognormal, tracked", graphs, "genotype",
    k = 7, edges = "lognormal", track = "name", at_least = 0.9
  )
}

web_of_life <- function() {
  show_groups("Web of Life", read_data("web_of_life"), "kind", density = "per_graph")
}

run_parts(list(
  kinds = kinds, kinds_time = kinds_time, features = features, many_seeds = many_seeds,
  rival = rival, one_kind = one_kind, many_graphs = many_graphs, size = size, power = power,
  webs = webs, worms = worms, mice_tests = mice_tests, mice_groups = mice_groups,
  mice_lognormal = mice_lognormal, web_of_life = web_of_life
))
