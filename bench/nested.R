# Communities inside blocks. `kinds`, `plain` and `growth` need no outside data.
# Rscript bench/nested.R [kinds] [plain] [hidden] [karnataka] [growth]

source("bench/common.R")
source("bench/hidden.R")
source("bench/speed/timing.R")

seeds <- 1:2

nested_fit <- function(...) suppressMessages(joint_sbm(..., nested = TRUE))
full_fit <- function(...) nested_fit(..., degree_correct = TRUE, density = "per_graph")
communities <- function(fit) memberships(fit, level = "community")

# Small tight communities, large loose ones and one set of hubs, drawn by igraph.
draw_kinds <- function() {
  between <- rbind(c(0.005, 0.005, 0.12), c(0.005, 0.01, 0.12), c(0.12, 0.12, 0))
  some <- \(sizes, counts) sample(sizes, sample(counts, 1L), replace = TRUE)
  sizes <- list(some(5:10, 6:12), some(25:45, 2:4), sample(6:12, 1L))
  blocks <- rep(1:3, lengths(sizes))
  sizes <- unlist(sizes)
  chances <- between[blocks, blocks] + diag(c(0.8, 0.2, 0.3)[blocks] - diag(between)[blocks])
  graph <- igraph::sample_sbm(sum(sizes), chances, sizes)
  graph <- igraph::set_vertex_attr(graph, "block", value = rep(blocks, sizes))
  igraph::set_vertex_attr(graph, "community", value = rep(seq_along(sizes), sizes))
}

kinds <- function() {
  for (seed in seeds) {
    set.seed(seed)
    graphs <- replicate(30L, draw_kinds(), FALSE)
    blocks <- attribute_list(graphs, "block")
    fit <- nested_fit(graphs)
    report(paste("Three types, seed", seed, ": k"), fit$k, 3, 3)
    report("  overall NMI of blocks", overall_nmi(memberships(fit), blocks), 0.92)
    circles <- attribute_list(graphs, "community")
    report("  NMI of communities", median_nmi(communities(fit), circles), 0.97)
    gap <- mean_certainty(fit) - agreeing(memberships(fit), blocks)
    report("  certainty less the share right", gap, -0.05, 0.05)
  }
}

# Graphs that need no communities inside their blocks, and twins.
plain <- function() {
  flat <- list(
    "Core and periphery" = list(20, 100, rbind(c(0.5, 0.15), c(0.15, 0.03)), alpha = 0.2),
    "Three unlike communities" = list(20, 100, diag(c(0.4, 0.25, 0.15)) + 0.02, alpha = 0.2),
    "The paper's design" = list(30, 100)
  )
  for (seed in seeds) {
    set.seed(seed)
    twins <- nested_fit(sample_joint_sbm(20, 80, diag(0.35, 2L) + 0.05, alpha = 0.1))
    report(paste("Twins, seed", seed, ": k"), twins$k, 1, 1)
    report("  communities in a graph", nrow(community_summary(twins)) / 20, 2, 2)
    noise <- nested_fit(sample_joint_sbm(20, 100, matrix(0.06)))
    report("Noise: communities in a graph", nrow(community_summary(noise)) / 20, 1, 1)
    for (name in names(flat)) {
      graphs <- do.call(sample_joint_sbm, flat[[name]])
      score <- \(fit) overall_nmi(memberships(fit), attribute_list(graphs, "block"))
      fit <- nested_fit(graphs)
      gap <- score(fit) - score(suppressMessages(joint_sbm(graphs)))
      undivided <- nrow(community_summary(fit)) == sum(summary(fit)$blocks$graphs)
      report(paste0(name, ": NMI less the flat fit's"), gap, -0.03,
        note = if (undivided) "both are flat" else ""
      )
    }
  }
}

report_hidden <- function(title, graphs, least_auc, most_loss) {
  for (seed in seeds) {
    set.seed(seed)
    hidden <- lapply(graphs, hide_pairs)
    fit <- full_fit(lapply(hidden, `[[`, "seen"), 3)
    scores <- score_hidden(hidden, hidden_chances(fit, hidden))
    report(paste0(title, ", seed ", seed, ": AUC"), scores[["auc"]], least_auc,
      note = sprintf("Adamic-Adar %.3f", score_hidden(hidden, lapply(hidden, adamic_adar))[["auc"]])
    )
    report("  loss", scores[["loss"]], at_most = most_loss, note = signif(scores[["loss"]], 3L))
  }
}

hidden <- function() {
  report_hidden("Every fifth village", read_data("karnataka")[seq(1L, 75L, 5L)], 0.945, 0.0225)
  schools <- read_data("addhealth")
  sizes <- vapply(schools, igraph::vcount, 0)
  report_hidden("Twelve schools", schools[sizes >= 100 & sizes <= 600][1:12], 0.865, 0.072)
}

# The targets of time are for two threads, on an idle machine.
karnataka <- function() {
  villages <- read_data("karnataka")
  castes <- attribute_list(villages, "caste")
  b <- time_calls(list(baseline(as_matrices(villages))))
  for (k in list(3L, NULL)) {
    fits <- lapply(seeds, function(seed) {
      set.seed(seed)
      seconds <- system.time(fit <- full_fit(villages, k))[["elapsed"]]
      title <- paste0("Karnataka, ", if (is.null(k)) "choosing ", "k = ", fit$k, ", seed ", seed)
      most <- if (is.null(k)) 250 else 100
      report_ratio(paste0(title, ": time in B"), seconds, b, at_most = most)
      louvain <- lapply(villages, \(graph) igraph::cluster_louvain(graph)$membership)
      found <- median_nmi(communities(fit), castes)
      report("  caste: NMI of communities less Louvain's", found - median_nmi(louvain, castes), 0,
        note = format(found, digits = 3L)
      )
      fit
    })
    report_certainty(fits)
  }
}

# The communities keep their size, and the nodes their degree. The larger graph takes fewer draws.
growth <- function() {
  costs <- vapply(c(3000, 30000), function(n) {
    set.seed(1)
    graphs <- sample_joint_sbm(1, n, matrix(2 / n, 2L, 2L),
      alpha = 0, within = c(0.8, 0.3), community_size = c(8, 30)
    )
    measured <- measure_in_child(graphs, "joint_sbm", 2L, "nested")
    report(sprintf("One graph of %.0f nodes: NMI of blocks", n), measured[[3L]],
      note = sprintf("%.1f s, %.0f MB", measured[[1L]], measured[[2L]] / 1e6)
    )
    measured[1:2]
  }, numeric(2L))
  report("Ten times the nodes: time", costs[1L, 2L] / costs[1L, 1L], at_most = 15)
  report("Ten times the nodes: memory", costs[2L, 2L] / costs[2L, 1L], at_most = 12)
}

run_parts(list(
  kinds = kinds, plain = plain, hidden = hidden, karnataka = karnataka, growth = growth
), keep_reports = TRUE)
