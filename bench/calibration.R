# Is the fit as sure as it should be? Default options, and ten fresh collections for each row,
# or JOINTSBM_SEEDS.
# Rscript bench/calibration.R [paper] [growth] [models] [values] [faint] [faint_values] [link]
#   [twins] [clear] [real]

source("bench/common.R")

# The gap is the difference between the certainty claimed and the share right in ten bins of
# certainty, averaged over nodes, with the blocks matched to the true ones.
calibration <- function(fit, graphs, theta) {
  truth <- unlist(attribute_list(graphs, "block"), use.names = FALSE)
  soft <- do.call(rbind, memberships(fit, soft = TRUE))
  overlap <- crossprod(outer(truth, seq_len(fit$k), "=="), soft)
  block_of <- as.integer(clue::solve_LSAP(overlap, maximum = TRUE))
  nodes <- augment(fit)
  right <- as.integer(nodes$.block) == block_of[truth]
  bins <- pmin(floor(10 * nodes$.probability), 9)
  cells <- tidy(fit, conf.int = TRUE)
  true <- theta[cbind(match(cells$from, block_of), match(cells$to, block_of))]
  c(
    certainty = mean(nodes$.probability), right = mean(right),
    gap = sum(abs(tapply(nodes$.probability - right, bins, sum))) / length(right),
    cover = mean(cells$conf.low <= true & true <= cells$conf.high, na.rm = TRUE),
    error = max(abs(cells$estimate - true))
  )
}

# `draw` gives graphs, their theta, and the options of the fit.
over_collections <- function(draw, seeds = 100L + seeds_up_to(10L)) {
  as.data.frame(t(vapply(seeds, function(seed) {
    set.seed(seed)
    design <- draw()
    arguments <- c(list(design$graphs, nrow(design$theta)), design$options)
    seconds <- system.time(fit <- suppressMessages(do.call(joint_sbm, arguments)))[["elapsed"]]
    c(calibration(fit, design$graphs, design$theta), seconds = seconds)
  }, numeric(6L))))
}

report_row <- function(what, rows, gap, cover = c(-Inf, Inf)) {
  report(paste0(what, ": median gap"), stats::median(rows$gap), at_most = gap, note = sprintf(
    "(claimed %.2f, right %.2f, %.1f s)", mean(rows$certainty), mean(rows$right), mean(rows$seconds)
  ))
  report("  intervals cover", mean(rows$cover), cover[[1L]], cover[[2L]])
  report("  largest error in Theta, median", stats::median(rows$error),
    note = sprintf("(worst %.3f)", max(rows$error))
  )
  keep_row(
    Design = what, Runs = nrow(rows), Claimed = as_range(mean(rows$certainty)),
    Right = as_range(mean(rows$right)), Gap = as_range(stats::median(rows$gap)),
    Cover = as_range(mean(rows$cover)), Error = as_range(stats::median(rows$error)),
    "Worst error" = as_range(max(rows$error))
  )
}

papers_design <- function(n_graphs, n_nodes) {
  function() list(graphs = sample_joint_sbm(n_graphs, n_nodes), theta = example_theta())
}

paper <- function() {
  for (size in list(c(400, 50), c(40, 100), c(400, 25))) {
    rows <- over_collections(papers_design(size[[1L]], size[[2L]]))
    tiny <- size[[2L]] == 25
    what <- paste(size[[1L]], "graphs of", size[[2L]], "nodes")
    report_row(what, rows, if (tiny) 0.08 else 0.05, if (tiny) c(0.85, Inf) else c(0.9, 0.99))
    limit <- if (tiny) 0.1 else 0.05
    report(paste("  share with it at most", limit), mean(rows$error <= limit), (9 - tiny) / 10)
  }
}

growth <- function() {
  for (n_nodes in c(25, 50)) {
    before <- Inf
    for (n_graphs in c(100, 400, 1600)) {
      errors <- over_collections(papers_design(n_graphs, n_nodes), 200L + 1:5)$error
      report(sprintf("%d x %d: largest error in Theta, median of five", n_graphs, n_nodes),
        stats::median(errors),
        at_most = round(before, 3L), note = sprintf("(worst %.3f)", max(errors))
      )
      before <- stats::median(errors)
    }
  }
}

# From 2 to 8 blocks, directed or not, with cells at random and graphs small enough to leave doubt.
random_design <- function(edges, degree_correct, density, nodes_a_block = 6, spread = 0.3) {
  function() {
    k <- sample(2:8, 1L)
    directed <- stats::runif(1L) < 0.5
    cells <- function(values) {
      table <- matrix(values, k, k)
      if (!directed) table[lower.tri(table)] <- t(table)[lower.tri(table)]
      table
    }
    theta <- cells(switch(edges,
      gaussian = stats::rnorm(k^2, sd = spread),
      lognormal = 0.15 + 0.15 * stats::runif(k^2),
      (0.02 + 0.4 * stats::runif(k^2)^2) * if (edges == "count") 2 else 1
    ))
    n_graphs <- round(360 / nodes_a_block)
    densities <- if (density == "per_graph") stats::runif(n_graphs, 0.5, 1.5) else 1
    # A shift is the log of a density, and averages 0.
    usual <- if (edges == "gaussian") exp(mean(log(densities))) else mean(densities)
    graphs <- sample_joint_sbm(n_graphs, 25 + nodes_a_block * k, theta,
      alpha = 0.3, edges = edges, directed = directed, density = densities / usual,
      degree_sd = 0.4 * degree_correct,
      weight_mean = if (edges == "lognormal") cells(stats::rnorm(k^2, sd = spread * 5 / 3)),
      weight_sd = if (edges %in% c("lognormal", "gaussian")) cells(stats::runif(k^2, 0.9, 1.1))
    )
    options <- list(edges = edges, degree_correct = degree_correct, density = density)
    list(graphs = graphs, theta = theta, options = options)
  }
}

each_model <- function(nodes_a_block, families = c("binary", "count"), ...) {
  for (edges in families) {
    for (degree_correct in c(FALSE, TRUE)) {
      for (density in c("shared", "per_graph")) {
        what <- toString(c(edges, "corrected"[degree_correct], paste(density, "density")))
        rows <- over_collections(random_design(edges, degree_correct, density, nodes_a_block, ...))
        report_row(what, rows, 0.06, c(0.88, Inf))
      }
    }
  }
}

models <- function() each_model(18)

values <- function() each_model(6, c("lognormal", "gaussian"), spread = 0.8)

# Many of these blocks can barely be detected, even from the true labels.
faint <- function() each_model(6)
faint_values <- function() each_model(18, c("lognormal", "gaussian"))

# Degree weights that multiply the probability itself, and not a rate as the fitted model has it.
link <- function() {
  for (density in c("shared", "per_graph")) {
    rows <- over_collections(function() {
      design <- random_design("binary", FALSE, density, 18)()
      design$options$degree_correct <- TRUE
      densities <- if (density == "per_graph") stats::runif(length(design$graphs), 0.5, 1.5) else 1
      design$graphs <- Map(redraw_by_products, design$graphs, densities / mean(densities))
      design
    })
    what <- paste("Weights times probabilities,", density, "density")
    report_row(what, rows, 0.06, c(0.88, Inf))
  }
}

redraw_by_products <- function(graph, density) {
  blocks <- igraph::V(graph)$block
  directed <- igraph::is_directed(graph)
  weights <- replicate(1L + directed, stats::rgamma(length(blocks), 6.25, 6.25))
  chances <- density * graph$theta[blocks, blocks] * outer(weights[, 1L], weights[, 1L + directed])
  drawn <- igraph::graph_from_adjacency_matrix(
    1 * (stats::runif(length(chances)) < chances), if (directed) "directed" else "upper",
    diag = FALSE
  )
  igraph::set_vertex_attr(drawn, "block", value = blocks)
}

twins <- function() {
  theta <- rbind(c(0.36, 0.05, 0.1), c(0.05, 0.3, 0.1), c(0.1, 0.1, 0.1))
  scattered <- function() {
    factors <- matrix(stats::rgamma(9L, 25, 25), 3L)
    factors[lower.tri(factors)] <- t(factors)[lower.tri(factors)]
    sample_joint_sbm(1, 120, theta * factors, alpha = 0.05)[[1L]]
  }
  rows <- over_collections(function() {
    list(graphs = replicate(40, scattered(), FALSE), theta = theta)
  })
  report_row("Near twins, Theta scattered by 20%", rows, 0.12)
  exact <- rbind(c(0.4, 0.05), c(0.05, 0.4))
  rows <- over_collections(function() {
    list(graphs = sample_joint_sbm(40, 60, exact, alpha = 0.05), theta = exact)
  })
  report_row("Exact twins", rows, 0.12)
}

clear <- function() {
  rows <- over_collections(function() {
    k <- sample(2:6, 1L)
    theta <- 0.05 + diag(seq(0.75, 0.25, length.out = k))
    list(graphs = sample_joint_sbm(20, 30 * k, theta, alpha = 0.1), theta = theta)
  })
  report("Well-separated blocks: least mean certainty", min(rows$certainty), at_least = 0.97)
}

two_seeds <- function(graphs, ...) {
  lapply(1:2, function(seed) withr::with_seed(seed, suppressMessages(joint_sbm(graphs, ...))))
}

has_names_note <- function(fit) "names" %in% names(summary(fit)$notes)

real <- function() {
  for (name in c("karnataka", "addhealth")) {
    for (corrected in c(FALSE, TRUE)) {
      fits <- two_seeds(read_data(name), 6,
        directed = FALSE, degree_correct = corrected,
        density = if (corrected) "per_graph" else "shared"
      )
      agreed <- 1 - mcr(unlist(memberships(fits[[1L]])), unlist(memberships(fits[[2L]])))
      claimed <- max(vapply(fits, mean_certainty, 0))
      what <- paste0(name, if (corrected) ", corrected", ": certainty less two seeds' agreement")
      report(what, claimed - agreed, at_most = 0.2, note = sprintf("(%.2f, %.2f)", claimed, agreed))
      report("  seeds with the note on names", sum(vapply(fits, has_names_note, NA)), at_least = 2)
    }
  }
  ants <- read_data("ants")
  for (fit in two_seeds(ants, 3, edges = "count", degree_correct = TRUE)) {
    report("Ants: overall NMI", overall_nmi(memberships(fit), attribute_list(ants, "group")),
      at_least = if (has_names_note(fit)) 0 else 0.4,
      note = sprintf("(match %.2f, note %s)", mean(graph_summary(fit)$match), has_names_note(fit))
    )
  }
  certainties <- vapply(two_seeds(read_data("drosophila_mb"), 4), mean_certainty, 0)
  report("Mushroom bodies: mean certainty", min(certainties), at_least = 0.9)
}

run_parts(list(
  paper = paper, growth = growth, models = models, values = values, faint = faint,
  faint_values = faint_values, link = link, twins = twins, clear = clear, real = real
))
