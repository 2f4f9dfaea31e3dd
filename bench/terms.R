# Terms on pairs: their bias and intervals, their gain in predictions, their cost, and the rivals.
#
#   Rscript bench/terms.R [coverage] [schools] [karnataka] [large] [sbm] [ergm]
#
# The last two need the packages sbm and ergm.multi, and run only if they are named.

source("bench/common.R")
source("bench/hidden.R")

fit_quietly <- function(graphs, k, ...) suppressMessages(joint_sbm(graphs, k, ..., threads = 1))

# Three in four nodes are in the club that goes with their block, and `z` goes with it too.
confounded_graph <- function(n, effects, degrees, nested) {
  block <- sample(2L, n, replace = TRUE)
  club <- ifelse(stats::runif(n) < 0.75, block, 3L - block)
  z <- stats::rnorm(n, block - 1.5)
  circle <- if (nested) 10L * block + sample(3L, n, replace = TRUE) else block
  weights <- exp(effects[[2L]] * z) * if (degrees) stats::rgamma(n, 4, 4) else 1
  inside <- c(7, 4)[block] * if (nested) 3 else 1
  rate <- 1.5 / n * ifelse(outer(circle, circle, "=="), inside, 1) * outer(weights, weights) *
    exp(effects[[1L]] * outer(club, club, "=="))
  ties <- upper.tri(rate) & stats::runif(n^2) < -expm1(-rate)
  graph <- igraph::make_graph(t(which(ties, arr.ind = TRUE)), n, directed = FALSE)
  igraph::vertex_attr(graph) <- list(club = club, z = z)
  graph
}

glm_effects <- function(graphs) {
  pairs <- do.call(rbind, lapply(graphs, function(graph) {
    nodes <- igraph::vertex_attr(graph)
    ties <- igraph::as_adjacency_matrix(graph, sparse = FALSE)
    once <- upper.tri(ties)
    cbind(
      ties[once], 1, outer(nodes$club, nodes$club, "==")[once], outer(nodes$z, nodes$z, "+")[once]
    )
  }))
  stats::glm.fit(pairs[, -1L], pairs[, 1L], family = stats::binomial("cloglog"))$coefficients[-1L]
}

report_coverage <- function(title, n_graphs, spread = 0, degrees = FALSE, nested = FALSE,
                            runs = 100L) {
  truth <- c(0.7, 0.3)
  found <- vapply(seq_len(runs), function(seed) {
    set.seed(seed)
    graphs <- replicate(n_graphs, simplify = FALSE, {
      confounded_graph(80L, stats::rnorm(2L, truth, spread * truth), degrees, nested)
    })
    effects <- term_effects(fit_quietly(
      graphs, 2,
      terms = ~ nodematch("club") + nodecov("z"), degree_correct = degrees, nested = nested,
      chains = if (nested) 1
    ))
    c(
      effects$conf.low < truth & truth < effects$conf.high, effects$estimate - truth,
      effects$spread, glm_effects(graphs) - truth
    )
  }, numeric(8L))
  means <- matrix(rowMeans(found), 2L)
  for (term in 1:2) {
    report(paste0(title, ": coverage of ", c("nodematch", "nodecov")[[term]]), means[term, 1L],
      at_least = 0.9, note = sprintf(
        "bias %.3f, of glm() %.3f; spread %.2f for %.2f",
        means[term, 2L], means[term, 4L], means[term, 3L], spread * truth[[term]]
      )
    )
  }
}

coverage <- function() {
  report_coverage("8 graphs", 8L)
  report_coverage("8 graphs whose effects vary", 8L, spread = 0.4)
  report_coverage("1 graph", 1L)
  report_coverage("8 with degrees, effects vary", 8L, spread = 0.4, degrees = TRUE)
  report_coverage("8 nested", 8L, nested = TRUE, runs = 50L)
  report_coverage("8 nested, effects vary", 8L, spread = 0.4, nested = TRUE, runs = 50L)
}

schools <- function() {
  graphs <- read_data("addhealth")
  sizes <- vapply(graphs, igraph::vcount, 0)
  graphs <- graphs[sizes >= 100 & sizes <= 600][1:12]
  terms <- ~ nodematch("grade") + absdiff("grade")
  models <- list(
    "one block and terms" = list(k = 1, terms = terms), flat = list(k = 8),
    "flat with terms" = list(k = 8, terms = terms), nested = list(k = 3, nested = TRUE),
    "nested with terms" = list(k = 3, nested = TRUE, terms = terms)
  )
  targets <- c("flat with terms" = 0.868, "nested with terms" = 0.89)
  for (name in names(models)) {
    scores <- vapply(1:3, function(seed) {
      set.seed(seed)
      hidden <- lapply(graphs, hide_pairs)
      seen <- Map(function(own, graph) {
        igraph::set_vertex_attr(own$seen, "grade", value = igraph::vertex_attr(graph, "grade"))
      }, hidden, graphs)
      options <- c(models[[name]], degree_correct = TRUE, density = "per_graph", chains = 2)
      score_hidden(hidden, hidden_chances(do.call(fit_quietly, c(list(seen), options)), hidden))
    }, c(auc = 0, loss = 0))
    report(paste("Twelve schools, AUC:", name), mean(scores["auc", ]),
      at_least = max(targets[name], -Inf, na.rm = TRUE), note = sprintf(
        "(%.3f to %.3f), loss %.4f", min(scores["auc", ]), max(scores["auc", ]),
        mean(scores["loss", ])
      )
    )
  }
}

report_cost <- function(title, graphs, formulas, at_most, ...) {
  seeds <- seeds_up_to(3L)
  seconds <- function(terms) {
    mean(over_seeds(\() cpu_seconds(fit_quietly(graphs, ..., terms = terms, chains = 2)), seeds))
  }
  plain <- seconds(NULL)
  for (terms in formulas) {
    report(paste(title, "over no terms:"), seconds(terms) / plain,
      at_most = at_most, note =
        sprintf("%s; %.1f s without; seeds: %d", deparse1(terms), plain, length(seeds))
    )
  }
}

karnataka <- function() {
  set.seed(1)
  # The reader keeps no number, so the surveyed get an age at random.
  graphs <- lapply(read_data("karnataka"), function(graph) {
    caste <- igraph::vertex_attr(graph, "caste")
    ages <- replace(sample(18:70, length(caste), replace = TRUE), is.na(caste), NA)
    igraph::set_vertex_attr(graph, "age", value = ages)
  })
  report_cost("Karnataka, time", graphs, c(
    ~ nodematch("caste") + nodematch("religion"), ~ nodematch("household") + nodematch("caste"),
    ~ nodematch("caste") + absdiff("age") + nodecov("age")
  ), 2, k = 6, degree_correct = TRUE)
}

# Thinning a block model gives an effect of 0.7 for the same group, and of -0.3 for a gap in `z`.
large <- function() {
  set.seed(1)
  n <- 200000L
  graph <- sample_joint_sbm(1, n, (diag(c(160, 140, 120, 100)) + 6) / n, alpha = 0.01)[[1L]]
  nodes <- list(group = sample(6L, n, replace = TRUE), z = stats::rnorm(n))
  ends <- igraph::as_edgelist(graph, names = FALSE)
  gaps <- lapply(nodes, \(values) abs(values[ends[, 1L]] - values[ends[, 2L]]))
  kept <- stats::runif(nrow(ends)) < exp(-0.7 * (gaps$group > 0) - 0.3 * gaps$z)
  graph <- igraph::make_graph(t(ends[kept, ]), n, directed = FALSE)
  igraph::vertex_attr(graph) <- nodes
  terms <- ~ nodematch("group") + absdiff("z") + nodecov("z")
  report_cost("200,000 nodes, time", graph, c(~ nodematch("group"), terms), 4, k = 4)
}

# It takes one graph, and its effects are on the logit scale, so counts are the common ground.
rival_sbm <- function() {
  for (n in c(100L, 200L)) {
    set.seed(1)
    block <- sample(2L, n, replace = TRUE)
    club <- ifelse(stats::runif(n) < 0.75, block, 3L - block)
    same <- 1 * outer(club, club, "==")
    rate <- ifelse(outer(block, block, "=="), c(14, 8)[block], 2) / n * exp(0.7 * same)
    counts <- upper.tri(rate) * stats::rpois(n^2, rate)
    counts <- counts + t(counts)
    theirs <- cpu_seconds(rival <- sbm::estimateSimpleSBM(
      counts, "poisson",
      covariates = list(same),
      estimOptions = list(verbosity = 0, plot = FALSE, nbCores = 1, exploreMin = 3, exploreMax = 3)
    ))
    ours <- cpu_seconds(fit <- fit_quietly(counts, 1:3, edges = "count", terms = ~ edgecov(same)))
    report(paste(n, "nodes: sbm's time over ours"), theirs / ours, note = sprintf(
      "%.1f s and %.1f s; effects %.3f and %.3f, for 0.7", theirs, ours, rival$covarParam,
      term_effects(fit)$estimate
    ))
  }
}

# Each kind of pair has a parameter of its own here, so the two links give the same probabilities.
rival_ergm <- function() {
  graphs <- read_data("households")
  networks <- lapply(graphs, function(graph) { # nolint: object_usage_linter.
    made <- network::network(igraph::as_adjacency_matrix(graph, sparse = FALSE), directed = FALSE)
    network::set.vertex.attribute(made, "role", as.character(igraph::vertex_attr(graph, "role")))
  })
  theirs <- cpu_seconds(rival <- suppressMessages(
    ergm::ergm(ergm.multi::Networks(networks) ~ edges + nodematch("role"))
  ))
  ours <- cpu_seconds(fit <- fit_quietly(graphs, 1, terms = ~ nodematch("role"), draws = 0))
  rates <- -log1p(-c(connectivity(fit))) * c(1, exp(term_effects(fit)$estimate))
  effect <- diff(stats::qlogis(-expm1(-rates)))
  report("Households: gap to ergm.multi's log odds", abs(effect - stats::coef(rival)[[2L]]),
    at_most = 0.01, note = sprintf("ours %.4f; %.1f s against its %.1f s", effect, ours, theirs)
  )
}

parts <- list(
  coverage = coverage, schools = schools, karnataka = karnataka, large = large, sbm = rival_sbm,
  ergm = rival_ergm
)
run_parts(parts, setdiff(names(parts), c("sbm", "ergm")), keep_reports = TRUE)
