# What auto_sbm() chooses, and how long it takes.
# Rscript bench/auto.R [repeated] [simulated] [villages] [all_mice] [groups] [COLLECTION ...]

for (file in c("common", "collections", "speed/timing")) source(paste0("bench/", file, ".R"))

options_of <- \(fit) fit$model[c("edges", "degree_correct", "density", "nested")]
fit_with <- \(graphs, ...) suppressMessages(do.call(joint_sbm, c(list(graphs), ...)))

simulated <- function() {
  theta <- rbind(c(0.4, 0.05, 0.1), c(0.05, 0.25, 0.02), c(0.1, 0.02, 0.12))
  plain <- list(edges = "binary", degree_correct = FALSE, density = "shared", nested = FALSE)
  densities <- exp(seq(-0.7, 0.7, length.out = 16L))
  designs <- list(
    Plain = list(list(), list()),
    Degrees = list(list(degree_sd = 0.6), list(degree_correct = TRUE)),
    Densities = list(list(density = densities), list(density = "per_graph")),
    Both = list(
      list(degree_sd = 0.6, density = densities), list(degree_correct = TRUE, density = "per_graph")
    ),
    Counts = list(list(edges = "count", theta = 4 * theta), list(edges = "count")),
    Lognormal = list(list(edges = "lognormal"), list(edges = "lognormal")),
    Gaussian = list(list(edges = "gaussian", weight_sd = 0.4), list(edges = "gaussian")),
    Nested = list(
      list(theta = theta / 6, within = c(0.9, 0.5, 0.3), community_size = c(6, 10, 25)),
      list(nested = TRUE)
    )
  )
  for (name in names(designs)) {
    true <- utils::modifyList(plain, designs[[name]][[2L]])
    runs <- vapply(seeds_up_to(3L), function(seed) {
      set.seed(seed)
      drawn <- utils::modifyList(list(theta = theta, alpha = 0.15), designs[[name]][[1L]])
      graphs <- do.call(sample_joint_sbm, c(list(16, 80), drawn))
      score <- \(fit) agreement(fit, "block")$overall[["nmi"]]
      fit <- suppressMessages(auto_sbm(graphs, chains = 1L))
      same <- identical(options_of(fit), true)
      c(same, same || score(fit) >= score(fit_with(graphs, true, chains = 1L)) - 0.02)
    }, logical(2L))
    report(paste0(name, ": that model or one as good"), mean(runs[2L, ]), 0.9,
      note = paste("that model in", sum(runs[1L, ]), "of", ncol(runs))
    )
  }
}

villages <- function() {
  graphs <- read_data("karnataka")
  b <- time_calls(list(baseline(as_matrices(graphs))))
  set.seed(1)
  ours <- system.time(fit <- suppressMessages(auto_sbm(graphs)))[["elapsed"]]
  report_ratio("Villages: auto_sbm(), in B", ours, b, at_most = 250)
  set.seed(1)
  own <- system.time(fit_with(graphs, options_of(fit)))[["elapsed"]]
  report_ratio("  the call that it prints, in B", own, b)
}

# `run(mice)` gives a fit, whose options the fit at k = 8 takes.
report_mice <- function(title, run) {
  mice <- read_data("mice")
  set.seed(1)
  ours <- cpu_seconds(fit <- suppressMessages(run(mice)))
  one <- cpu_seconds(fit_with(mice, k = 8L, options_of(fit), track = "name"))
  title <- sprintf("32 mice (%s): %s, in fits at k = 8", options_in_words(fit), title)
  report_ratio(title, ours, one, at_most = 8)
}

# The rivals are fitted in full, so a large collection is cut down to evenly spaced graphs. They
# have the chosen `edges`. If nesting, or not nesting, costs over a tenth, one such rival is enough.
candidates <- function(name, about, n_fits = 1L) {
  inside <- asNamespace("jointsbm")
  graphs <- read_data(name)
  work <- sum(vapply(graphs, \(graph) igraph::ecount(graph) + 5 * igraph::vcount(graph), 0))
  graphs <- graphs[inside$spaced_indices(length(graphs), max(length(graphs) * 3e4 / work, 3))]
  set.seed(1)
  sources <- inside$as_graph_list(graphs, NULL, NULL)
  families <- names(inside$survey_graphs(sources, inside$new_spec(list(), NULL))$edges)
  model <- inside$new_model(families[[1L]], NULL)
  listed <- suppressMessages(inside$list_pairs(sources, model, NULL, 1L, NULL))
  folds <- inside$new_folds(listed, model, 10L)
  seen <- inside$graphs_without(folds, 1L)
  loss <- \(fit) with(as.data.frame(inside$fold_loss(fit, folds, 1L)), sum(loss) / sum(pairs))
  given <- c(about[intersect(names(about), c("track", "time"))], chains = 1L)
  repeat_fit <- \(make) replicate(n_fits, make(), simplify = FALSE)
  mean_loss <- \(fits) stats::setNames(mean(vapply(fits, loss, 0)), options_in_words(fits[[1L]]))
  fits <- repeat_fit(\() suppressMessages(do.call(auto_sbm, c(list(seen), given))))
  chosen <- options_of(fits[[1L]])
  losses <- mean_loss(fits)
  try_model <- function(model) {
    mean_loss(repeat_fit(\() fit_with(seen, utils::modifyList(chosen, as.list(model)), given)))
  }
  losses <- c(losses, try_model(list(nested = !chosen$nested)))
  grid <- expand.grid(
    degree_correct = c(FALSE, TRUE), density = c("shared", "per_graph"),
    nested = c(chosen$nested, if (diff(losses) < 0.1 * abs(losses[[1L]])) !chosen$nested),
    stringsAsFactors = FALSE
  )
  grid <- grid[grid$degree_correct != chosen$degree_correct | grid$density != chosen$density, ]
  for (row in seq_len(nrow(grid))) losses <- c(losses, try_model(grid[row, ]))
  best <- which.min(losses)
  print(losses)
  report(
    toString(c(titles[[name]], paste(length(graphs), "graphs"), paste(n_fits, "fits")[n_fits > 1])),
    100 * (losses[[1L]] - losses[[best]]) / abs(losses[[best]]), at_most = 3,
    note = paste0("chose ", names(losses)[[1L]], if (best > 1L) paste("; best", names(best)))
  )
}

# Those that missed the target with one fit of each model.
repeated <- function() {
  for (name in c("households", "foodwebs_cheddar", "football", "frontal")) {
    candidates(name, collections[[name]], 3L)
  }
}

run_parts(c(for_each_collection(candidates), list(
  repeated = repeated, simulated = simulated, villages = villages,
  all_mice = \() report_mice("auto_sbm()", \(mice) auto_sbm(mice, track = "name")),
  groups = function() {
    report_mice("cluster_graphs()", \(mice) cluster_graphs(mice, track = "name")$fits[[1L]])
  }
)), keep_reports = TRUE)
