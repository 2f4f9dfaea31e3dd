# Real networks, one large graph, and a folder of files.

# Undirected and binary, so that B solves the same graphs.
symmetric_matrices <- function(graphs) {
  lapply(as_matrices(graphs), function(a) 1 * (a + Matrix::t(a) > 0))
}

corrected <- function(graphs) joint_sbm(graphs, 6, degree_correct = TRUE, density = "per_graph")

# `targets(matrices)` gives, for each title, a call and the most that it may take in B.
real_collection <- function(title, name, targets) {
  matrices <- symmetric_matrices(read_data(name))
  targets <- targets(matrices)
  seconds <- time_calls(c(list(b = baseline(matrices)), lapply(targets, `[[`, 2L)))
  heading(sprintf("%s: B = %.2f s", title, seconds[["b"]]))
  for (what in names(targets)) {
    report_ratio(paste0("  ", what, ", in B"), seconds[[what]], seconds[["b"]],
      at_most = targets[[what]][[1L]]
    )
  }
}

real <- function() {
  worms <- read_data("celegans")
  real_collection("Karnataka", "karnataka", function(matrices) {
    list(
      "k = 6" = list(22, \() joint_sbm(matrices, 6)),
      "with one chain" = list(12, \() joint_sbm(matrices, 6, chains = 1)),
      "with degrees and densities" = list(25, \() corrected(matrices)),
      "choosing k" = list(100, \() joint_sbm(matrices)),
      "8 worms with degrees and densities" = list(15, \() corrected(worms))
    )
  })
  real_collection("Add Health", "addhealth", function(matrices) {
    list(
      "k = 6" = list(30, \() joint_sbm(matrices, 6)),
      "with degrees and densities" = list(40, \() corrected(matrices)),
      joint_spec = list(1.2, \() joint_spec(matrices, 6))
    )
  })
}

# Six equal communities and a mean degree of 12, of which 9 stay within the community.
six_communities <- function(n_nodes) {
  theta <- (3.6 + diag(50.4, 6L)) / n_nodes
  sample_joint_sbm(1, n_nodes, theta, alpha = 0)
}

one_graph <- function() {
  set.seed(1)
  graph <- six_communities(4e5)
  large <- as_matrices(graph)
  small <- as_matrices(six_communities(4e4))
  fit <- NULL
  seconds <- time_calls(list(
    b = baseline(large),
    large = function() fit <<- joint_sbm(large, 6),
    small = function() joint_sbm(small, 6),
    serial = function() joint_sbm(large, 6, threads = 1)
  ))
  heading(sprintf("One graph of 400,000 nodes: B = %.2f s", seconds[["b"]]))
  own <- seconds[["large"]]
  report_ratio("  k = 6, in B", own, seconds[["b"]], at_most = 4)
  report_ratio("  against a tenth of its size", own, seconds[["small"]], at_most = 15)
  report_ratio("  2 threads against 1", seconds[["serial"]], own, at_least = 1.7)
  report("  NMI", overall_nmi(memberships(fit), attribute_list(graph, "block")))
}

folder <- function() {
  if (!requireNamespace("data.table", quietly = TRUE)) {
    stop("This part needs install.packages(\"data.table\").", call. = FALSE)
  }
  path <- data_path("synthetic", "N_2000_fixed_50_alpha_1")
  fread_each <- function(pattern) {
    function() lapply(list.files(path, pattern, full.names = TRUE), data.table::fread)
  }
  seconds <- time_calls(list(
    ours = function() read_graphs(path), all = fread_each(NULL), edges = fread_each("[.]edge$")
  ))
  heading("Reading the 2000 x 50 folder")
  report_ratio("  against fread() on each file", seconds[["ours"]], seconds[["all"]], at_most = 1.5)
  report_ratio("  against fread() on its edge files alone", seconds[["ours"]], seconds[["edges"]])
}
