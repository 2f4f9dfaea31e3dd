# How often compare_graphs() finds a difference that is not there, and one that is.
# Rscript bench/false-alarms.R [PART ...], with the parts listed at the end.

source("bench/common.R")
options(jointsbm.threads = 1L)

n_runs <- as.integer(Sys.getenv("JOINTSBM_RUNS", "300"))
faint <- rbind(c(0.2, 0.05), c(0.05, 0.1))
clear <- rbind(c(0.6, 0.12), c(0.12, 0.3))

draw_graph <- function(n, theta, share = 0.5) {
  first <- stats::rbinom(1L, n, share)
  graph <- igraph::sample_sbm(n, pmin(pmax(theta, 0.001), 0.999), c(first, n - first))
  igraph::set_vertex_attr(graph, "block", value = rep(1:2, c(first, n - first)))
}

# `clear`, with each cell and the first block's share moved by so much.
draw_moved <- function(moves, n = 30L) {
  lapply(seq_len(nrow(moves)), function(g) {
    draw_graph(n, clear + moves[g, c(1L, 2L, 2L, 3L)], 0.5 + moves[g, 4L])
  })
}

normal_moves <- \(n, sd) matrix(stats::rnorm(4L * n, sd = sd), n)

# What the true labels show of each graph: the first block's `share`, and its density `within`.
true_values <- function(graphs) {
  as.data.frame(t(vapply(graphs, function(graph) {
    first <- which(igraph::V(graph)$block == 1L)
    within <- igraph::edge_density(igraph::induced_subgraph(graph, first))
    c(share = length(first) / igraph::vcount(graph), within = within)
  }, numeric(2L))))
}

tested <- function(fit, ...) {
  suppressMessages(suppressWarnings(compare_graphs(fit, ..., n_permutations = 199L)))
}

rejections <- function(fit, ...) {
  tests <- tested(fit, ...)
  c(
    stats::setNames(tests$p.value, tests$term)[c("proportions", "connectivity")],
    "any single term" = min(tests$p.adjusted[grepl("[", tests$term, fixed = TRUE)], na.rm = TRUE)
  ) <= 0.05
}

report_rates <- function(title, rejected) {
  for (test in rownames(rejected)) {
    refused <- is.na(rejected[test, ])
    report(paste0(title, ": ", test), mean(rejected[test, ] & !refused), 0.03 * !any(refused), 0.08,
      note = paste0(ncol(rejected), " runs", if (any(refused)) paste(";", sum(refused), "refused"))
    )
  }
}

# `draw(effect)` gives `graphs`, and `ask()`, which gives the arguments of compare_graphs(). Where
# that draws `by` afresh and without effect, one fit serves `reuse` runs. `t_test` gives the p-value
# of the true labels for the `term` that has the effect. `...` goes to the fits.
measure <- function(title, draw, effect, term, t_test, reuse = 1L, ...) {
  report_rates(title, do.call(cbind, lapply(seq_len(n_runs / reuse), function(seed) {
    set.seed(seed)
    drawn <- draw(0)
    fit <- joint_sbm(drawn$graphs, 2L, ...)
    replicate(reuse, do.call(rejections, c(list(fit), drawn$ask())))
  })))
  power <- rowMeans(vapply(seq_len(50L), function(seed) {
    set.seed(seed)
    drawn <- draw(effect)
    asked <- drawn$ask()
    tests <- do.call(tested, c(list(joint_sbm(drawn$graphs, 2L, ...)), asked))
    # Blocks are numbered by falling density, as the true ones are.
    rows <- if (term == "share") c("block[1]", "proportions") else c("theta[1,1]", "connectivity")
    truth <- t_test(true_values(drawn$graphs)[[term]], asked)
    (c(tests$p.value[match(rows, tests$term)], truth) <= 0.05) %in% TRUE
  }, logical(3L)))
  report(sprintf("  power for `%s` moved by %g", term, effect), power[[1L]],
    note = sprintf("overall test %.2f; t-test on true labels %.2f", power[[2L]], power[[3L]])
  )
}

welch <- \(values, asked) stats::t.test(values ~ asked$by)$p.value

size <- function() {
  large <- rep(c(FALSE, TRUE), each = 15L)
  measure("30 against 150 nodes", function(effect) {
    graphs <- Map(draw_graph, ifelse(large, 150L, 30L), list(faint), 0.25 + effect * large)
    list(graphs = graphs, ask = \() list(by = large))
  }, 0.1, "share", welch)
}

# From blocks that the small graphs can't show to blocks that they can.
small <- function() {
  large <- rep(c(FALSE, TRUE), each = 14L)
  for (theta in list(faint, rbind(c(0.3, 0.1), c(0.1, 0.15)), rbind(c(0.62, 0.1), c(0.1, 0.25)))) {
    measure(paste("28 against 120 nodes, Theta from", theta[[1L]]), function(effect) {
      graphs <- Map(draw_graph, ifelse(large, 120L, 28L), list(theta), 0.3 + effect * large)
      list(graphs = graphs, ask = \() list(by = large))
    }, 0.1, "share", welch)
  }
}

density <- function() {
  dense <- rep(c(FALSE, TRUE), each = 15L)
  measure("A quarter of the density", function(effect) {
    graphs <- Map(draw_graph, 40L, list(faint, 4 * faint)[1L + dense], 0.25 + effect * dense)
    list(graphs = graphs, ask = \() list(by = dense))
  }, 0.12, "share", welch, density = "per_graph")
}

spread <- function() {
  few <- rep(c(TRUE, FALSE), c(5L, 25L))
  measure("5 graphs that vary against 25 that don't", function(effect) {
    moves <- normal_moves(30L, 0.08) * few
    moves[, 1L] <- moves[, 1L] + effect * few
    list(graphs = draw_moved(moves, 40L), ask = \() list(by = few))
  }, 0.15, "within", welch)
}

confounder <- function() {
  measure("A confounder, r = 0.7 with `by`", function(effect) {
    age <- stats::rnorm(24L)
    draw_by <- \() age + stats::rnorm(24L)
    by <- draw_by()
    moves <- normal_moves(24L, 0.02) + outer(age, c(0.05, 0.03, 0.05, 0.05))
    moves[, 1L] <- moves[, 1L] + effect * by
    list(graphs = draw_moved(moves), ask = function() {
      list(by = if (effect == 0) draw_by() else by, covariates = data.frame(age))
    })
  }, 0.04, "within", function(values, asked) {
    stats::coef(summary(stats::lm(values ~ asked$by + asked$covariates$age)))[2L, 4L]
  }, reuse = 10L)
}

repeated <- function(title, subject, draw_by, effect, t_test) {
  measure(title, function(effect) {
    by <- draw_by()
    moves <- normal_moves(max(subject), 0.06)[subject, ] + normal_moves(length(subject), 0.01)
    moves[, 1L] <- moves[, 1L] + effect * by
    list(graphs = draw_moved(moves), ask = function() {
      list(by = if (effect == 0) draw_by() else by, subject = subject)
    })
  }, effect, "within", t_test, reuse = 10L)
}

subjects <- function() {
  thrice <- rep(1:12, each = 3L)
  draw_arms <- \() sample(rep(c(FALSE, TRUE), 6L))[thrice]
  repeated("12 subjects seen thrice", thrice, draw_arms, 0.13, function(values, asked) {
    stats::t.test(tapply(values, thrice, mean) ~ asked$by[!duplicated(thrice)])$p.value
  })
  draw_order <- \() c(replicate(12L, sample(c(FALSE, TRUE))))
  repeated("12 pairs", rep(1:12, each = 2L), draw_order, 0.07, function(values, asked) {
    stats::t.test(values[asked$by] - values[!asked$by])$p.value
  })
}

tracked_fit <- function(graphs, ...) {
  suppressMessages(joint_sbm(graphs, 2L, track = "name", init = "block", draws = 40L, ...))
}

# The nodes move slowly, from the shares that their moves keep. Each cell drifts too.
series <- function() {
  moves <- rbind(c(0.92, 0.08), c(0.08, 0.92))
  draw <- function(trend) {
    drift <- apply(normal_moves(30L, 0.02), 2L, \(news) stats::filter(news, 0.6, "recursive"))
    drift[, 1L] <- drift[, 1L] + trend * (1:30 - 15) / 30
    nodes <- sample_joint_sbm(30, 40, clear, alpha = 0, transitions = moves, time = TRUE)
    lapply(1:30, function(g) {
      blocks <- igraph::V(nodes[[g]])$block
      graph <- igraph::sample_sbm(40L, clear + drift[g, c(1L, 2L, 2L, 3L)], tabulate(blocks, 2L))
      graph <- igraph::set_vertex_attr(graph, "name", value = paste0("n", order(blocks)))
      igraph::set_vertex_attr(graph, "block", value = sort(blocks))
    })
  }
  run <- function(seed, trend) {
    set.seed(seed)
    graphs <- draw(trend)
    naive <- vapply(true_values(graphs), \(values) stats::cor.test(values, 1:30)$p.value, 0)
    c(rejections(tracked_fit(graphs, time = TRUE), 1:30), naive <= 0.05)
  }
  rejected <- vapply(seq_len(n_runs), run, logical(5L), trend = 0)
  report_rates("A series with no trend", rejected[1:3, ])
  report("  t-test on the true labels' shares", mean(rejected["share", ]))
  report("  and on their densities", mean(rejected["within", ]))
  power <- rowMeans(vapply(1:50, run, logical(5L), trend = 0.25))
  report("  power for `within` moved by 0.25 in all", power[["any single term"]],
    note = sprintf("overall test %.2f; t-test on true labels %.2f", power[[2L]], power[["within"]])
  )
}

# Under an effect, the first node of the second arm has edges that much likelier.
nodes <- function() {
  arms <- rep(c(FALSE, TRUE), 12L)
  draw <- function(effect) {
    moves <- rbind(c(0.95, 0.05), c(0.05, 0.95))
    graphs <- sample_joint_sbm(24, 30, clear, alpha = 0, transitions = moves)
    Map(function(graph, arm) {
      others <- which(stats::runif(30L) < effect * arm)
      others <- setdiff(others, c(1L, igraph::neighbors(graph, 1L)))
      igraph::add_edges(graph, rbind(rep(1L, length(others)), others))
    }, graphs, arms)
  }
  found <- function(fit, by) {
    tests <- tested(fit, by, level = "node")
    tests$node[which(tests$p.adjusted <= 0.05)]
  }
  rejected <- unlist(lapply(seq_len(n_runs / 10L), function(seed) {
    set.seed(seed)
    fit <- tracked_fit(draw(0))
    replicate(10L, length(found(fit, sample(arms))) > 0L)
  }))
  report_rates("Thirty nodes", rbind("any node" = rejected))
  power <- rowMeans(vapply(1:50, function(seed) {
    set.seed(seed)
    graphs <- draw(0.25)
    degrees <- vapply(graphs, igraph::degree, 0, v = 1L)
    naive <- stats::t.test(degrees[arms], degrees[!arms])$p.value
    c("n1" %in% found(tracked_fit(graphs), arms), naive <= 0.05 / 30)
  }, logical(2L)))
  report("  power for one node's edges", power[[1L]],
    note = sprintf("t-test on its degree, by Bonferroni, %.2f", power[[2L]])
  )
}

# The graphs' own variables go to other graphs, all together. Their edges, a covariate too, stay.
shuffled <- function(name, by, covariates, k, ...) {
  graphs <- read_data(name)
  rejected <- lapply(1:2, function(seed) {
    set.seed(seed)
    fit <- suppressMessages(joint_sbm(graphs, k, ...))
    known <- graph_summary(fit)
    replicate(n_runs / 2L, {
      moved <- known[sample.int(nrow(known)), ]
      others <- data.frame(moved[covariates], size = known$edges)
      c(rejections(fit, moved[[by]]), rejections(fit, moved[[by]], covariates = others))
    })
  })
  rejected <- do.call(cbind, rejected)
  report_rates(paste0(name, ", `", by, "` shuffled"), rejected[1:3, ])
  report_rates("  with covariates", rejected[4:6, ])
}

real <- function() {
  shuffled("frontal", "group", c("sex", "age"), 3L, edges = "gaussian")
  shuffled("mice", "genotype", "sex", 4L)
  shuffled("households", "weekday", character(), 2L)
}

many_levels <- function() {
  seconds <- vapply(c(300L, 3000L), function(n) {
    set.seed(1)
    fit <- joint_sbm(draw_moved(normal_moves(n, 0), 20L), 2L, init = "block", draws = 0L)
    by <- factor(rep(seq_len(n / 5L), 5L))
    tested(fit, by)
    time <- system.time(suppressWarnings(compare_graphs(fit, by, n_permutations = 999L)))
    time[["user.self"]] + time[["sys.self"]]
  }, numeric(1L))
  report("A level for every five graphs: 3,000 against 300", seconds[[2L]] / seconds[[1L]],
    at_most = 10, note = sprintf("%.2f and %.2f CPU s", seconds[[1L]], seconds[[2L]])
  )
}

run_parts(list(
  size = size, small = small, density = density, spread = spread, confounder = confounder,
  subjects = subjects, series = series, nodes = nodes, real = real, many_levels = many_levels
), keep_reports = TRUE)
