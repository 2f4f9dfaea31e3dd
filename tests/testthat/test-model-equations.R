# The numbered equations of vignette("method") in plain R, against small fits. Change both together.
#
# Labels here are known or beyond doubt, so that the bound has a closed form. Uncertain labels are
# in test-sbm-bound.R (equations 8 and 9) and in the four test-*enumeration.R, which also hold a
# graph's own Theta (7) and nested models with degrees, densities, terms and weights (11 to 13).

fit_once <- function(graphs, k, ..., draws = 0) {
  suppressMessages(joint_sbm(graphs, k, ..., chains = 1, draws = draws, threads = 1))
}

log_lik <- function(fit) as.numeric(logLik(fit))

penalty_of <- function(fit) fit$details$bound - glance(fit)$criterion

# One graph, from a matrix of rates. It keeps its weights as `y`, and its nodes' blocks as `z`.
draw_graph <- function(z, rates, edges = "binary", directed = FALSE, means = 2 * rates) {
  n <- length(z)
  counts <- matrix(stats::rpois(n^2, rates), n)
  values <- means + matrix(stats::rnorm(n^2, 1, 0.6), n)
  y <- switch(edges,
    binary = 1 * (counts > 0), count = counts, lognormal = (counts > 0) * exp(values),
    gaussian = values
  )
  diag(y) <- 0
  if (!directed) y[lower.tri(y)] <- t(y)[lower.tri(y)]
  graph <- igraph::graph_from_adjacency_matrix(y, if (directed) "directed" else "undirected", TRUE)
  igraph::vertex_attr(graph) <- list(name = paste0("n", seq_len(n)), z = z)
  igraph::set_graph_attr(graph, "y", y)
}

# Three graphs of unlike density, with a covariate `x` and an offset `o` on their pairs.
draw_graphs <- function(edges, directed) {
  lapply(c(0.4, 1, 4), function(density) {
    z <- c(1:2, sample(2L, 14L, TRUE))
    x <- as.matrix(stats::dist(stats::runif(16L)))
    o <- unname(as.matrix(stats::dist(stats::runif(16L))))
    rates <- density * rbind(c(1.5, 0.2), c(0.2 + 0.3 * directed, 0.5))[z, z] * exp(o - x)
    graph <- draw_graph(z, rates, edges, directed)
    igraph::graph_attr(graph)[c("x", "o")] <- list(unname(x), o)
    graph <- igraph::set_vertex_attr(graph, "age", value = stats::rnorm(16L, 30 + 9 * z, 5))
    igraph::set_vertex_attr(graph, "job", value = c("a", "b", "c", sample(c("a", "b"), 13L, TRUE)))
  })
}

is_pair <- function(graph) {
  if (igraph::is_directed(graph)) row(graph$y) != col(graph$y) else upper.tri(graph$y)
}

over_pairs <- function(graphs, name) {
  unlist(lapply(graphs, \(graph) igraph::graph_attr(graph, name)[is_pair(graph)]))
}

over_nodes <- function(graphs, name) unlist(lapply(graphs, igraph::vertex_attr, name))

# The mean and standard deviation of the weights or of their logs, by which the priors are scaled.
value_scale <- function(graphs, edges) {
  y <- over_pairs(graphs, "y")
  if (edges == "lognormal") y <- log(y[y > 0])
  c(centre = mean(y), scale = sqrt(mean((y - mean(y))^2)))
}

# Equation 1, with the proportions integrated out.
log_labels <- function(z, alpha) {
  lgamma(sum(alpha)) - lgamma(sum(alpha) + length(z)) +
    sum(lgamma(alpha + tabulate(z, length(alpha))) - lgamma(alpha))
}

# Equation 4.
edge_chance <- function(rate, options) {
  if (options$degree_correct || !is.null(options$terms)) {
    return(1 - exp(-rate))
  }
  bends <- options$density == "per_graph" & rate > 0.95
  ifelse(bends, 1 - 0.05 * exp(-(rate - 0.95) / 0.05), rate)
}

# Equations 2 to 6 and 8, without degree correction.
graph_log_lik <- function(fit, graph, g, options, scale) {
  found <- fit$details
  z <- igraph::V(graph)$z
  y <- graph$y
  has_terms <- !is.null(options$terms)
  effects <- if (has_terms) term_effects(fit)$estimate else 0
  density <- if (is.null(found$graph_density)) 1 else found$graph_density[[g]]
  total <- log_labels(z, found$concentration) + log(density) - density + 1
  rate <- density * found$working_theta[z, z] * exp(effects[[1L]] * graph$x + has_terms * graph$o)
  seen <- is_pair(graph)
  if (options$edges == "count") {
    return(total + sum(stats::dpois(y, rate, log = TRUE)[seen]))
  }
  if (options$edges != "gaussian") {
    total <- total + sum(stats::dbinom(y > 0, 1L, edge_chance(rate, options), log = TRUE)[seen])
  }
  if (options$edges == "binary") {
    return(total)
  }
  shift <- found$values$shifts[[g]]
  mean <- connectivity(fit, "mean")[z, z] + shift + effects[[length(effects)]] * graph$x
  sd <- connectivity(fit, "sd")[z, z]
  total - (shift / scale)^2 / 2 + if (options$edges == "gaussian") {
    sum(stats::dnorm(y, mean + has_terms * graph$o, sd, log = TRUE)[seen])
  } else {
    sum(stats::dlnorm(y, mean, sd, log = TRUE)[seen & y > 0])
  }
}

total_weight <- function(graphs, edges) {
  y <- over_pairs(graphs, "y")
  switch(edges, count = sum(y), gaussian = length(y), sum(y > 0))
}

# The table of priors: each log density, less its value at the mode.
log_prior <- function(fit, graphs, options) {
  found <- fit$details
  below_mode <- function(density, at, mode, ...) {
    sum(density(at, ..., log = TRUE) - density(mode, ..., log = TRUE))
  }
  free <- upper.tri(found$working_theta, diag = TRUE) | options$directed
  theta <- found$working_theta[free]
  rho <- (total_weight(graphs, options$edges) + 0.5) / (length(over_pairs(graphs, "y")) + 1)
  if (!is.null(options$terms)) rho <- rho / exp(mean(over_pairs(graphs, "o")))
  is_chance <- options$edges != "count" && options$density == "shared" &&
    !options$degree_correct && is.null(options$terms)
  total <- below_mode(stats::dgamma, found$concentration, 2, 3 / 2, 1 / 4)
  if (options$edges != "gaussian") {
    total <- total + if (is_chance) {
      below_mode(stats::dbeta, theta, rho, 1 + rho, 2 - rho)
    } else {
      below_mode(stats::dgamma, theta, rho, 1 + rho, 1)
    }
  }
  if (options$edges %in% c("binary", "count")) {
    return(total)
  }
  by <- value_scale(graphs, options$edges)
  normal <- function(mean, sd) {
    variance <- (sd / by[["scale"]])^2
    sum(1 - log(4 * variance) - (1 / 4 + (mean / by[["scale"]])^2 / 10) / variance) / 2
  }
  total + normal(found$values$mean[free] - by[["centre"]], found$values$sd[free]) +
    if (options$degree_correct) normal(0, found$values$effect_sd) else 0
}

# Equation 10.
penalty <- function(graphs, k, options, per_block = 0,
                    cells = if (options$directed) k^2 else k * (k + 1) / 2) {
  has_rates <- options$edges != "gaussian"
  has_values <- options$edges %in% c("lognormal", "gaussian")
  n_parts <- has_rates + has_values
  q <- if (is.null(options$terms)) 0 else 1
  n_graphs <- length(graphs)
  weight <- total_weight(graphs, options$edges)
  0.5 * sum(
    has_rates * (cells + q) * log(1 + length(over_pairs(graphs, "y"))),
    has_values * (2 * cells + q) * log(1 + weight),
    k * log(n_graphs),
    (k * per_block + options$degree_correct * n_parts) * log(1 + length(over_nodes(graphs, "z"))),
    (n_graphs - 1) * (options$density == "per_graph") * n_parts * log(1 + weight / n_graphs)
  )
}

plain <- list(edges = "binary", directed = FALSE, degree_correct = FALSE, density = "shared")
variants <- list(
  plain = list(),
  "densities, directed" = list(density = "per_graph", directed = TRUE),
  terms = list(terms = ~ edgecov("x") + offset("o")),
  "terms, densities" = list(terms = ~ edgecov("x") + offset("o"), density = "per_graph"),
  degrees = list(degree_correct = TRUE),
  "degrees, densities, directed" = list(
    degree_correct = TRUE, density = "per_graph", directed = TRUE
  )
)

for (edges in c("binary", "count", "lognormal", "gaussian")) {
  for (variant in names(variants)) {
    test_that(paste("the bound, priors and penalty are as written:", edges, variant), {
      set.seed(1)
      options <- utils::modifyList(plain, c(variants[[variant]], edges = edges))
      graphs <- draw_graphs(edges, options$directed)
      fit <- do.call(fit_once, c(list(graphs, 2, known = "z"), options))
      if (options$degree_correct) {
        matrices <- lapply(graphs, igraph::graph_attr, "y")
        expect_equal(log_lik(fit), dense_bound(fit, matrices), tolerance = 1e-4)
      } else {
        scale <- value_scale(graphs, edges)[["scale"]]
        each <- Map(graph_log_lik, list(fit), graphs, seq_along(graphs), list(options), scale)
        expect_equal(log_lik(fit), sum(unlist(each)), tolerance = 1e-5)
      }
      expect_equal(
        fit$details$bound - log_lik(fit), log_prior(fit, graphs, options), tolerance = 1e-6
      )
      expect_equal(penalty_of(fit), penalty(graphs, 2, options))
    })
  }
}

test_that("the graphs above reach the bend in a scaled probability", {
  set.seed(1)
  fit <- fit_once(draw_graphs("binary", TRUE), 2, known = "z", density = "per_graph")
  expect_gt(max(fit$details$graph_density) * max(fit$details$working_theta), 0.96)
})

test_that("attributes add their likelihood, their priors and their penalty", {
  set.seed(1)
  graphs <- draw_graphs("binary", FALSE)
  fit <- fit_once(graphs, 2, known = "z", attributes = c("age", "job"))
  z <- over_nodes(graphs, "z")
  x <- over_nodes(graphs, "age")
  age <- block_profiles(fit)$age
  job <- block_profiles(fit)$job
  expect_equal(log_lik(fit), sum(
    unlist(Map(graph_log_lik, list(fit), graphs, seq_along(graphs), list(plain))),
    stats::dnorm(x, age[z, "mean"], age[z, "sd"], log = TRUE),
    log(job[cbind(z, match(over_nodes(graphs, "job"), colnames(job)))])
  ))
  centre <- (age[, "mean"] - mean(x)) / stats::sd(x)
  variance <- (age[, "sd"] / stats::sd(x))^2
  expect_equal(fit$details$bound - log_lik(fit), sum(
    log_prior(fit, graphs, plain), log(3 * job) / 3,
    (1 - log(variance) - (1 + centre^2) / variance) / 2
  ), tolerance = 1e-6)
  expect_equal(penalty_of(fit), penalty(graphs, 2, plain, per_block = 2 + 2))
})

test_that("the draws give Theta Jeffreys' prior, but for a cell without edges", {
  z <- rep(1:2, c(5L, 7L))
  pairs <- rbind(c(10, 35), c(35, 21))
  for (edges in c("binary", "count")) {
    set.seed(1)
    graph <- draw_graph(z, diag(c(1, 0.6))[z, z], edges)
    found <- rowsum(t(rowsum(graph$y, z)), z) / (1 + diag(2L))
    rho <- (sum(diag(found)) + 0.5) / (66 + 1)
    prior_pairs <- ifelse(found == 0, 0.5 / rho, if (edges == "binary") 1 else 0)
    fit <- fit_once(list(graph), 2, known = "z", edges = edges, draws = 4)
    expect_equal(connectivity(fit), (found + 0.5) / (pairs + prior_pairs), ignore_attr = TRUE)
  }
})

test_that("a nested model's likelihood and penalty are as written", {
  set.seed(1)
  members <- list(rep(1:5, c(6, 7, 9, 6, 8)), rep(1:4, c(7, 10, 6, 9)), rep(1:6, each = 6))
  graphs <- lapply(members, function(own) {
    scales <- matrix(stats::rgamma(36L, 2, 2), 6L)[own, own]
    draw_graph(own, ifelse(outer(own, own, "=="), 5 + own, 0.15 * scales), "count")
  })
  fit <- fit_once(graphs, 1, nested = TRUE, edges = "count", draws = 8)
  expect_equal(nmi(memberships(fit, level = "community")[[1L]], members[[1L]]), 1)
  # Equation 14: a concentration, two rates and the odds; 15 communities; one block in 3 graphs.
  expect_equal(penalty_of(fit), 4 / 2 * log(10 + 15) + 3)

  found <- fit$details$nested$parameters
  inside <- as.list(stats::setNames(found$kinds[1L, c(1:2, 6:7)], c("rate", "v", "odds", "even")))
  # The total of a cell is negative binomial, and is shared out evenly among its pairs.
  log_cell <- function(y, is_inside) {
    mean <- length(y) * if (is_inside) inside$rate else found$theta[[1L]]
    size <- if (is_inside) 1 / inside$v else mean / found$scatter[[1L]]
    stats::dnbinom(sum(y), size, mu = mean, log = TRUE) +
      stats::dmultinom(y, prob = rep(1, length(y)), log = TRUE)
  }
  expected <- Map(function(graph, own) {
    at <- which(upper.tri(graph$y), TRUE)
    cell <- paste(own[at[, 1L]], own[at[, 2L]])
    is_inside <- tapply(own[at[, 1L]] == own[at[, 2L]], cell, all)
    sum(mapply(log_cell, split(graph$y[at], cell), is_inside)) +
      log_prior_of_sizes(tabulate(own), inside$odds, inside$even)
  }, graphs, members)
  held <- suppressMessages(predict(fit, graphs, chains = 1, draws = 4, threads = 1))
  expect_equal(log_lik(held), sum(unlist(expected)), tolerance = 1e-5)
})

test_that("a tracked model's likelihood, prior and criterion are as written", {
  set.seed(1)
  z <- matrix(rep(1:2, c(14L, 10L)), 24L, 4L)
  z[1:3, 2:4] <- 2L
  z[4:6, 4L] <- 2L
  z[24L, 3:4] <- 1L
  theta <- rbind(c(6, 0.2), c(0.2, 3))
  graphs <- lapply(1:4, \(t) draw_graph(z[, t], theta[z[, t], z[, t]], "count"))
  fit <- fit_once(graphs, 2, edges = "count", track = "name", time = TRUE)
  expect_equal(unlist(memberships(fit)), c(z), ignore_attr = TRUE)

  # Each row has the prior Dirichlet(1 / k).
  counts <- rbind(tabulate(z[, 1L]), unclass(table(z[, -4L], z[, -1L])))
  rows <- proportions(counts + 1 / 2, 1L)
  habits <- fit$details$tracks$habits
  expect_equal(rbind(habits$first, habits$steps), rows, ignore_attr = TRUE, tolerance = 1e-5)

  # Equations 15 and 16.
  alpha <- fit$details$concentration
  steps <- rows[-1L, ]
  by_graph <- vapply(1:4, function(t) {
    before <- if (t == 1L) rows[rep(1L, 24L), ] else steps[z[, t - 1L], ]
    h <- proportions(before * if (t < 4L) t(steps)[z[, t + 1L], ] else 1, 1L)
    expected <- proportions(t(alpha + colSums(h) - t(h)), 1L)
    rates <- connectivity(fit)[z[, t], z[, t]]
    sum(stats::dpois(graphs[[t]]$y, rates, log = TRUE)[upper.tri(rates)]) +
      log_labels(z[, t], alpha) - sum(log(expected[cbind(1:24, z[, t])]))
  }, 0)
  expect_equal(log_lik(fit), sum(by_graph, counts * log(rows)), tolerance = 1e-6)

  # The criterion integrates the rows out.
  options <- utils::modifyList(plain, list(edges = "count"))
  integrated <- apply(counts, 1L, \(row) log_labels(rep(1:2, row), c(1, 1) / 2))
  expect_equal(
    fit$details$bound, sum(by_graph, integrated, log_prior(fit, graphs, options)), tolerance = 1e-6
  )
  expect_equal(penalty_of(fit), penalty(graphs, 2, options))
})
