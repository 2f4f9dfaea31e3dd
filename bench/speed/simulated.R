# Simulated collections, against an eigensolver and against another package.

against_eigensolver <- function(name, graphs) {
  matrices <- as_matrices(graphs)
  seconds <- time_calls(list(
    b = baseline(matrices),
    joint_spec = function() joint_spec(matrices, 6),
    joint_spec_igraph = function() joint_spec(graphs, 6),
    joint_spec_serial = function() joint_spec(matrices, 6, threads = 1),
    joint_sbm = function() joint_sbm(matrices, 6),
    joint_sbm_point = function() joint_sbm(matrices, 6, draws = 0),
    joint_sbm_igraph = function() joint_sbm(graphs, 6),
    joint_sbm_serial = function() joint_sbm(matrices, 6, threads = 1)
  ))
  b <- seconds[["b"]]
  heading(sprintf("%s: B = %.2f s", name, b))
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

tiny <- function() {
  set.seed(1)
  graphs <- sample_joint_sbm(400, 25)
  seconds <- time_calls(list(function() joint_sbm(graphs, 6, threads = 1)))
  report("400 graphs of 25 nodes on one thread, seconds", seconds, at_most = 10)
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
    heading(sprintf("First %d graphs of %s, choosing k", set[[2L]], set[[1L]]))
    report("  times as fast as graphclust", theirs / ours,
      at_least = 30, note = sprintf("%.2f s against %.0f s", ours, theirs)
    )
    scores <- over_seeds(function() overall_nmi(labels_of(matrices, NULL), truth))
    report("  overall NMI, worst of five seeds, against graphclust's", min(scores),
      at_least = round(overall_nmi(fit$nodeClusterings, truth), 3L)
    )
  }
}
