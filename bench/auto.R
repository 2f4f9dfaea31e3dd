# What auto_sbm() chooses, and how long it takes.
# Rscript bench/auto.R [simulated] [speed] [COLLECTION ...]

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
    runs <- vapply(seeds_up_to(10L), function(seed) {
      set.seed(seed)
      drawn <- utils::modifyList(list(theta = theta, alpha = 0.15), designs[[name]][[1L]])
      graphs <- do.call(sample_joint_sbm, c(list(16, 80), drawn))
      score <- \(fit) agreement(fit, "block")$overall[["nmi"]]
      ours <- cpu_seconds(fit <- suppressMessages(auto_sbm(graphs)))
      same <- identical(options_of(fit), true)
      own <- cpu_seconds(fit_with(graphs, options_of(fit)))
      c(same, same || score(fit) >= score(fit_with(graphs, true)) - 0.02, ours, own)
    }, numeric(4L))
    report(paste0(name, ": that model or one as good"), mean(runs[2L, ]), 0.9,
      note = paste("that model in", sum(runs[1L, ]), "of", ncol(runs))
    )
    report_ratio("  time against the chosen model's", sum(runs[3L, ]), sum(runs[4L, ]), at_most = 3)
  }
}

speed <- function() {
  villages <- read_data("karnataka")
  set.seed(1)
  b <- time_calls(list(baseline(as_matrices(villages))))
  ours <- system.time(fit <- suppressMessages(auto_sbm(villages)))[["elapsed"]]
  report_ratio("Karnataka: time in B", ours, b, at_most = 250)
  own <- system.time(fit_with(villages, options_of(fit)))[["elapsed"]]
  report_ratio("  against the chosen model's", ours, own, at_most = 3)
}

# Every candidate is fitted in full, so a large collection is cut down to evenly spaced graphs.
candidates <- function(name, about) {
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
  tracking <- about[intersect(names(about), c("track", "time"))]
  ours <- cpu_seconds(fit <- suppressMessages(do.call(auto_sbm, c(list(seen), tracking))))
  grid <- expand.grid(
    edges = fit$model$edges, degree_correct = c(FALSE, TRUE), density = c("shared", "per_graph"),
    nested = c(FALSE, TRUE), stringsAsFactors = FALSE
  )
  models <- c(
    lapply(seq_len(nrow(grid)), \(row) as.list(grid[row, ])),
    lapply(setdiff(families, fit$model$edges), \(edges) replace(options_of(fit), "edges", edges))
  )
  scores <- vapply(models, function(model) {
    seconds <- cpu_seconds(own <- fit_with(seen, model, tracking))
    c(loss(own), seconds)
  }, numeric(2L))
  best <- which.min(scores[1L, ])
  above <- \(loss) 100 * (loss - scores[1L, best]) / abs(scores[1L, best])
  report(
    sprintf("%s (%d graphs): %% above the best loss", name, length(graphs)), above(loss(fit)),
    at_most = 3,
    note = paste("chose", toString(options_of(fit)), "; best", toString(models[[best]]))
  )
  chosen <- vapply(models, \(model) toString(model) == toString(options_of(fit)), NA)
  # Two fits of one model differ too, so this shows how much of a gap is the choice's fault.
  report("  another fit of the chosen model", above(scores[1L, chosen]))
  report_ratio("  time against the chosen model's", ours, scores[2L, chosen], at_most = 3)
}

run_parts(c(list(simulated = simulated, speed = speed), for_each_collection(candidates)))
