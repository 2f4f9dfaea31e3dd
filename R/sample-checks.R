# Checks of the arguments of sample_joint_sbm().

one_per_graph <- function(x, n_graphs, valid, wanted, arg, call) {
  if (!is.numeric(x) || !length(x) %in% c(1L, n_graphs) || !all(is.finite(x) & valid(x))) {
    abort_argument(arg, paste0(wanted, ", or one for each graph"), x, call)
  }
  rep_len(as.vector(x), n_graphs)
}

# Returns whether the graphs are directed.
check_theta_direction <- function(theta, directed, call) {
  if (is.null(directed)) {
    return(!isSymmetric(theta))
  }
  if (!check_flag(directed, call = call) && !isSymmetric(theta)) {
    cli::cli_abort(c(
      "{.arg theta} is not symmetric, as undirected graphs need.",
      i = "Make it symmetric, or leave out {.arg directed}."
    ), call = call)
  }
  directed
}

check_profiles <- function(profiles, k, call) {
  if (length(profiles) == 0L) {
    return(list())
  }
  taken <- c("block", "known", "name")
  if (!is.list(profiles) || !rlang::is_named(profiles) ||
    anyDuplicated(c(taken, names(profiles)))) {
    wanted <- "a list of matrices with different names, other than block, known and name"
    abort_argument("attributes", wanted, profiles, call)
  }
  Map(\(profile, name) check_profile(profile, name, k, call), profiles, names(profiles))
}

check_profile <- function(profile, name, k, call) {
  arg <- paste0("attributes$", name)
  if (!is.numeric(profile) || !all(is.matrix(profile), nrow(profile) == k, is.finite(profile))) {
    abort_argument(arg, "a matrix of finite numbers with a row for each block", profile, call)
  }
  if (identical(colnames(profile), c("mean", "sd")) && all(profile[, "sd"] >= 0)) {
    return(structure(profile, numeric = TRUE))
  }
  if (any(profile < 0, abs(rowSums(profile) - 1) > 1e-6)) {
    abort_argument(arg, "probabilities whose rows sum to 1, or columns mean and sd", profile, call)
  }
  if (is.null(colnames(profile))) colnames(profile) <- seq_len(ncol(profile))
  profile
}

check_sample_size <- function(sizes, densities, call) {
  n_edges <- sum(choose(sizes, 2) * pmin(densities, 1))
  if (max(sizes) > max_nodes || sum(sizes) > 10 * max_nodes || n_edges > 1e9) {
    cli::cli_abort(c(
      "These graphs would have {format_count(sum(sizes))} nodes and about {format_count(n_edges)}
       edges. The limits are 50 million nodes a graph, 500 million in all, and a billion edges.",
      i = "Draw fewer or smaller graphs, or lower {.arg theta}."
    ), call = call)
  }
}
