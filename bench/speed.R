# Speed and memory against their targets. Run it on an idle machine.
# Rscript bench/speed.R [eigensolver] [rival] [growth] [large] [cluster]

source("bench/common.R")

# The median time of each call. The calls take turns, so that all meet the same load.
time_calls <- function(calls, repeats = 3L) {
  times <- vapply(seq_len(repeats), function(seed) {
    vapply(calls, function(call) {
      set.seed(seed)
      system.time(call())[["elapsed"]]
    }, numeric(1L))
  }, numeric(length(calls)))
  stats::setNames(apply(matrix(times, length(calls)), 1L, stats::median), names(calls))
}

as_matrices <- function(graphs) {
  lapply(graphs, function(graph) igraph::as_adjacency_matrix(graph, sparse = TRUE))
}

against_eigensolver <- function(name, graphs) {
  matrices <- as_matrices(graphs)
  # RSpectra refuses graphs with too few nodes; leaving them out only shortens B.
  solvable <- Filter(function(a) nrow(a) > 6L, matrices)
  seconds <- time_calls(list(
    b = function() suppressWarnings(lapply(solvable, RSpectra::eigs_sym, 6)),
    joint_spec = function() joint_spec(matrices, 6),
    joint_spec_igraph = function() joint_spec(graphs, 6),
    joint_spec_serial = function() joint_spec(matrices, 6, threads = 1),
    joint_sbm = function() joint_sbm(matrices, 6),
    joint_sbm_point = function() joint_sbm(matrices, 6, draws = 0),
    joint_sbm_igraph = function() joint_sbm(graphs, 6),
    joint_sbm_serial = function() joint_sbm(matrices, 6, threads = 1)
  ))
  b <- seconds[["b"]]
  cat(sprintf("%s: B = %.2f s\n", name, b))
  for (method in c("joint_spec", "joint_sbm")) {
    own <- seconds[[method]]
    limit <- if (method == "joint_spec") 1 else 12
    report(paste0("  ", method, ", in B"), own / b, at_most = limit, note = sprintf("%.2f s", own))
    extra <- seconds[[paste0(method, "_igraph")]] - own
    report("    more for igraph input, in B", extra / b, at_most = 0.5)
    report("    2 threads against 1", seconds[[paste0(method, "_serial")]] / own, at_least = 1.6)
  }
  point <- seconds[["joint_sbm_point"]]
  report("  with draws = 0, in B", point / b, at_most = 5, note = sprintf("%.2f s", point))
}

eigensolver <- function() {
  for (name in c("100 x 200", "2000 x 50")) against_eigensolver(name, read_data(name))
  set.seed(1)
  against_eigensolver("500 uneven graphs", sample_joint_sbm(500, 200, dispersion = 1))
}

rival <- function() {
  if (!requireNamespace("graphclust", quietly = TRUE)) {
    stop("This part needs install.packages(\"graphclust\").", call. = FALSE)
  }
  for (set in list(list("2000 x 50", 20L), list("100 x 200", 10L))) {
    graphs <- read_data(set[[1L]])[seq_len(set[[2L]])]
    truth <- attribute_list(graphs, "block")
    matrices <- lapply(as_matrices(graphs), function(a) unname(as.matrix(a)))
    set.seed(1)
    theirs <- system.time(utils::capture.output(
      fit <- suppressMessages(graphclust::fitSBMcollection(unname(matrices), nbCores = 1))
    ))[["elapsed"]]
    ours <- time_calls(list(function() joint_sbm(matrices)))
    cat(sprintf("First %d graphs of %s, choosing k\n", set[[2L]], set[[1L]]))
    report("  times as fast as graphclust", theirs / ours,
      at_least = 30, note = sprintf("%.2f s against %.0f s", ours, theirs)
    )
    scores <- over_seeds(function() overall_nmi(labels_of(matrices, NULL), truth))
    report("  overall NMI, worst of five seeds, against graphclust's", min(scores),
      at_least = round(overall_nmi(fit$nodeClusterings, truth), 3L)
    )
  }
}

# Reports each method's memory, and gives its seconds and bytes as a column.
measure <- function(name, graphs, k, methods = c("joint_spec", "joint_sbm")) {
  file <- tempfile(fileext = ".rds")
  on.exit(unlink(file))
  saveRDS(graphs, file, compress = FALSE)
  n_edges <- sum(vapply(graphs, igraph::ecount, numeric(1L)))
  n_nodes <- sum(vapply(graphs, igraph::vcount, numeric(1L)))
  allowed <- 24 * n_edges + 40 * k * n_nodes + 200e6
  cat(sprintf("%s: %.0f nodes, %.0f edges, k = %d\n", name, n_nodes, n_edges, k))
  vapply(methods, function(method) {
    command <- c("bench/measure.R", file, method, k)
    result <- scan(text = system2(file.path(R.home("bin"), "Rscript"), command, TRUE), quiet = TRUE)
    report(paste0("  ", method, ", peak MB beyond the input"), result[[2L]] / 1e6,
      at_most = round(allowed / 1e6), note = sprintf("%.2f s, NMI %.2f", result[[1L]], result[[3L]])
    )
    c(time = result[[1L]], memory = result[[2L]])
  }, numeric(2L))
}

report_growth <- function(what, small, large) {
  for (method in colnames(small)) {
    for (cost in rownames(small)) {
      ratio <- large[cost, method] / small[cost, method]
      report(sprintf("Ten times the %s: %s of %s", what, cost, method), ratio, at_most = 12)
    }
  }
}

small_graphs <- function(n_graphs) sample_joint_sbm(n_graphs, 50, alpha = 0.1)

# The mean degree stays at about 40, so edges grow as nodes do.
sparse_graphs <- function(n_nodes) {
  sample_joint_sbm(20, n_nodes, example_theta() * 150 / n_nodes, alpha = 0.1)
}

growth <- function() {
  set.seed(1)
  few <- measure("2,000 graphs of 50 nodes", small_graphs(2000), 6L)
  report_growth("graphs", few, measure("20,000 graphs of 50 nodes", small_graphs(20000), 6L))
  short <- measure("20 sparse graphs of 500 nodes", sparse_graphs(500), 6L)
  report_growth("edges", short, measure("20 sparse graphs of 5,000 nodes", sparse_graphs(5000), 6L))
}

large <- function() {
  set.seed(1)
  measure("100,000 graphs of 50 nodes", small_graphs(1e5), 6L)
  theta <- (1.5 + diag(seq(90, 40, length.out = 6L))) / 1e6
  measure("One graph of a million nodes", sample_joint_sbm(1, 1e6, theta, alpha = 0), 6L)
  theta <- matrix(0.6 * stats::runif(900)^2, 30L)
  theta[lower.tri(theta)] <- t(theta)[lower.tri(theta)]
  measure("100 graphs of 300 nodes", sample_joint_sbm(100, 300, theta, alpha = 0.03), 30L)
}

# Counts the bytes of each job and reply as R serialises them, without the transport's own framing.
cluster <- function() {
  set.seed(1)
  graphs <- small_graphs(2000)
  workers <- parallel::makeCluster(2L)
  on.exit(parallel::stopCluster(workers))
  seen <- new.env()
  note <- function(step, jobs, replies) {
    bytes <- length(serialize(jobs[[1L]], NULL)) + length(serialize(replies[[1L]], NULL))
    seen[[step]] <- c(seen[[step]], bytes)
  }
  watch <- bquote(.(note)(step, jobs, replies))
  suppressMessages(
    trace("on_workers", exit = watch, where = asNamespace("jointsbm"), print = FALSE)
  )
  fit <- function(...) {
    set.seed(2)
    joint_sbm(graphs, 6, ..., threads = 1)
  }
  seconds <- system.time(remote <- fit(cluster = workers))[["elapsed"]]
  cat("2,000 graphs of 50 nodes on two workers, k = 6\n")
  report("  the same fit as in one process", identical(remote, fit()), at_least = 1)
  report("  seconds", seconds)
  report("  rounds", length(seen$host_answer))
  report("  kB to and from a worker in the median round", stats::median(seen$host_answer) / 1e3)
  report("  kB in the largest round", max(seen$host_answer) / 1e3)
  report("  MB in all rounds", sum(seen$host_answer) / 1e6)
  report("  MB to send a worker its graphs", seen$host_load / 1e6)
  report("  MB to fetch its results", seen$host_finish / 1e6)
}

run_parts(list(
  eigensolver = eigensolver, rival = rival, growth = growth, large = large, cluster = cluster
))
