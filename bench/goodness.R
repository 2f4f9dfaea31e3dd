# Does goodness_of_fit() pass a true model, name an odd graph, and run in time? Do totals match?
# Rscript bench/goodness.R [PART ...], with the parts listed at the end.

source("bench/common.R")
options(jointsbm.threads = 1L)

n_runs <- as.integer(Sys.getenv("JOINTSBM_RUNS", "10"))
theta <- rbind(c(0.5, 0.1, 0.05), c(0.1, 0.3, 0.05), c(0.05, 0.05, 0.12))
corrected <- list(degree_correct = TRUE, density = "per_graph")
uneven <- list(degree_sd = 0.6, density = seq(0.6, 1.4, length.out = 12L))

# The arguments by which to `draw` twelve graphs of 60 nodes, and to `fit` them.
models <- list(
  plain = list(),
  "small graphs" = list(draw = list(n_graphs = 200, n_nodes = 25)),
  faint = list(draw = list(theta = theta / 4 + 0.02)),
  "directed, corrected" = list(draw = c(uneven, directed = TRUE), fit = corrected),
  "sparse, corrected" = list(draw = c(uneven, theta = list(theta / 4)), fit = corrected),
  counts = list(draw = c(uneven, edges = "count"), fit = c(corrected, edges = "count")),
  lognormal = list(draw = c(uneven, edges = "lognormal"), fit = c(corrected, edges = "lognormal")),
  gaussian = list(
    draw = list(theta = 3 * theta, n_nodes = 30, edges = "gaussian", degree_sd = 0.4),
    fit = list(edges = "gaussian", degree_correct = TRUE)
  ),
  "two modes" = list(
    draw = list(theta = theta[1:2, ], n_nodes = c(30, 50), degree_sd = 0.6),
    fit = list(k = list(2, 3), degree_correct = TRUE)
  ),
  unobserved = list(draw = list(unobserved = 0.2)),
  nested = list(
    draw = list(theta = matrix(0.02), within = 0.5, community_size = 12),
    fit = list(k = 1, nested = TRUE)
  ),
  tracked = list(
    draw = list(transitions = 0.85 * diag(3) + 0.05, time = TRUE, n_nodes = 40),
    fit = list(track = "name", time = "time")
  )
)

true_model <- function(name) {
  draw <- list(n_graphs = 12, n_nodes = 60, theta = theta, alpha = 0.2)
  draw[names(models[[name]]$draw)] <- models[[name]]$draw
  found <- vapply(seq_len(n_runs), function(seed) {
    set.seed(seed)
    graphs <- do.call(sample_joint_sbm, draw)
    options <- utils::modifyList(list(k = 3), as.list(models[[name]]$fit))
    fit <- suppressMessages(rlang::exec(joint_sbm, graphs, !!!options))
    check <- goodness_of_fit(fit, graphs, nsim = 99)
    edges <- check[check$statistic == "edges", ]
    c(
      small = mean(check$p.value < 0.05), fails = !says(check, "fails no statistic"),
      edges = sum(edges$expected) / sum(edges$observed),
      single = mean(check$p.value[!grepl(".", check$statistic, fixed = TRUE)] < 0.05)
    )
  }, numeric(4L))
  report(paste0(name, ": p-values under 0.05"), mean(found["small", ]),
    at_most = 0.08, note = sprintf(
      "(%.3f without the distributions; %d of %d collections fail)", mean(found["single", ]),
      sum(found["fails", ]), n_runs
    )
  )
  report("  simulated over real edges", mean(found["edges", ]), 0.98, 1.02)
}

printed <- \(check) gsub("\\s+", " ", paste(utils::capture.output(check), collapse = " "))
says <- \(check, text) grepl(text, printed(check), fixed = TRUE)

# It has as many arcs as the others, so only their being returned can show it.
odd_graph <- function() {
  first <- vapply(seq_len(n_runs), function(seed) {
    set.seed(seed)
    graphs <- sample_joint_sbm(60, 40, theta, alpha = 0.2, directed = TRUE)
    odd <- sample(names(graphs), 1L)
    graphs[[odd]] <- igraph::as.directed(sample_joint_sbm(1, 40, theta, alpha = 0.2)[[1L]])
    text <- printed(goodness_of_fit(joint_sbm(graphs, 3), graphs))
    identical(regmatches(text, regexpr("graph[0-9]+", text)), odd)
  }, NA)
  report("One graph of 60 returns its arcs: named first", mean(first), 1)
}

villages <- function() {
  graphs <- read_data("karnataka")
  for (seed in 1:3) {
    set.seed(seed)
    fitting <- cpu_seconds(fit <- joint_sbm(graphs, 6))
    checking <- cpu_seconds(goodness_of_fit(fit, graphs))
    report("Karnataka: the check's time over the fit's", checking / fitting,
      at_most = 8, note = sprintf("(%.1f and %.1f CPU s)", checking, fitting)
    )
  }
}

run_parts(c(
  lapply(stats::setNames(nm = names(models)), \(name) \() true_model(name)),
  odd_graph = odd_graph, villages = villages
), keep_reports = TRUE)
