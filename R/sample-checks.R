# Checks of the arguments of sample_joint_sbm().

one_per_graph <- function(x, n_graphs, valid, wanted, arg, call) {
  if (!is.numeric(x) || !length(x) %in% c(1L, n_graphs) || !all(is.finite(x) & valid(x))) {
    abort_argument(arg, paste0(wanted, ", or one for each graph"), x, call)
  }
  rep_len(as.vector(x), n_graphs)
}

# The family, the blocks' modes, and square tables of the edges' `rates` and of any values.
check_cells <- function(theta, weight_mean, weight_sd, edges, directed, bipartite, call) {
  family <- edge_family(new_model(edges))
  theta <- check_sample_theta(theta, family, bipartite, call)
  two_mode <- bipartite %||% (nrow(theta) != ncol(theta))
  tables <- c(
    list(rates = if (family$signed) theta^0 else theta),
    check_value_tables(theta, weight_mean, weight_sd, family, call)
  )
  if (two_mode) {
    tables <- lapply(tables, function(table) {
      rbind(cbind(diag(0, nrow(table)), table), cbind(t(table), diag(0, ncol(table))))
    })
  }
  c(tables, list(
    theta = theta, family = family, modes = rep(1:2, dim(theta) * c(1L, two_mode)),
    directed = check_direction(tables, directed, two_mode, call)
  ))
}

check_sample_theta <- function(theta, family, bipartite, call) {
  if (is_fit(theta)) theta <- connectivity(theta)
  square <- !is.null(bipartite) && !check_flag(bipartite, call = call)
  valid <- is.matrix(theta) && is.numeric(theta) && all(
    is.finite(theta), family$signed | theta >= 0, dim(theta) %in% seq_len(max_blocks),
    !square | nrow(theta) == ncol(theta)
  )
  if (!valid) {
    abort_argument("theta", paste0(
      "a ", if (square) "square ", "matrix of finite numbers, ",
      if (!family$signed) "none negative, ", "with 1 to 200 rows and columns"
    ), theta, call)
  }
  family$check_theta(theta, call)
  unname(theta)
}

check_value_tables <- function(theta, weight_mean, weight_sd, family, call) {
  like_theta <- function(x, arg, least, used) {
    if (!is.null(x) && !used) abort_argument(arg, "NULL for these `edges`", x, call)
    shaped <- length(x) == 1L || identical(dim(x), dim(theta))
    if (!is.null(x) && !(is.numeric(x) && all(shaped, is.finite(x), x >= least))) {
      wanted <- if (least == 0) "a number of at least 0," else "a finite number,"
      abort_argument(arg, paste(wanted, "or a matrix like `theta`"), x, call)
    }
    if (used) array(x %||% (least == 0), dim(theta)) + 0
  }
  valued <- !is.null(family$to_value)
  mean <- like_theta(weight_mean, "weight_mean", -Inf, valued && !family$signed)
  sd <- like_theta(weight_sd, "weight_sd", 0, valued)
  if (valued) list(mean = mean %||% theta, sd = sd)
}

# Returns whether the graphs are directed.
check_direction <- function(tables, directed, two_mode, call) {
  symmetric <- all(vapply(tables, isSymmetric, NA))
  if (is.null(directed)) {
    return(!symmetric)
  }
  if (check_flag(directed, call = call) && two_mode) {
    abort_argument("directed", "NULL or FALSE for two-mode graphs", directed, call)
  }
  if (!directed && !symmetric) {
    cli::cli_abort(c(
      "{.arg theta} or a matrix like it is not symmetric, as undirected graphs need.",
      i = "Make it symmetric, or leave out {.arg directed}."
    ), call = call)
  }
  directed
}

check_sides <- function(n_nodes, call) {
  if (length(n_nodes) != 2L) {
    wanted <- "the numbers of rows and of columns, since `theta` is for two modes"
    abort_argument("n_nodes", wanted, n_nodes, call)
  }
  as.list(n_nodes)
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
