# Would a rerun agree? Three seeds on every collection, at the defaults.
# Rscript bench/chains.R [COLLECTION ...]

source("bench/common.R")
options(jointsbm.threads = 1L)

corrected <- list(degree_correct = TRUE, density = "per_graph")
tracked <- list(track = "name")

# A model that suits each collection's edges. Of the mice only every fourth is taken.
collections <- list(
  karnataka = list(k = 6),
  addhealth = c(k = 6, corrected, directed = FALSE),
  ants = list(k = 3, edges = "count", degree_correct = TRUE),
  stocks = list(k = 10, edges = "gaussian", degree_correct = TRUE),
  households = list(k = 2),
  drosophila_mb = list(k = 4),
  foodwebs_thompson = list(k = 5, degree_correct = TRUE),
  foodwebs_cheddar = c(k = 6, corrected),
  gateway = c(k = 8, corrected),
  pollinators = list(k = 8, degree_correct = TRUE),
  web_of_life = c(k = 6, corrected),
  football = list(k = 6, edges = "lognormal"),
  celegans = list(k = 6, edges = "lognormal", degree_correct = TRUE),
  mice = c(k = 7, edges = "lognormal", degree_correct = TRUE, tracked),
  frontal = c(k = 5, edges = "gaussian", tracked),
  school_hours = c(k = 10, tracked, time = "time"),
  senate = c(k = 4, tracked, time = "year"),
  "addhealth nested" = c(k = 3, corrected, nested = TRUE, directed = FALSE),
  "stocks nested" = list(k = 3, edges = "gaussian", nested = TRUE),
  "foodwebs_cheddar any k" = corrected
)

reruns <- function(name) {
  graphs <- read_data(sub(" .*", "", name))
  every <- switch(name, mice = 4L, "addhealth nested" = 7L, 1L)
  graphs <- graphs[seq(1L, length(graphs), every)]
  seconds <- cpu_seconds(fits <- lapply(1:3, function(seed) {
    withr::with_seed(seed, suppressMessages(rlang::exec(joint_sbm, graphs, !!!collections[[name]])))
  }))
  agreed <- mean(utils::combn(lapply(fits, memberships), 2L, \(two) agreeing(two[[1L]], two[[2L]])))
  certainty <- vapply(fits, mean_certainty, 0)
  warned <- vapply(fits, \(fit) "chains" %in% names(summary(fit)$notes), NA)
  report(paste0(name, ": certainty less two seeds' agreement"), max(certainty) - agreed,
    at_most = 0.1, note = sprintf(
      "(%.2f and %.2f; k = %s; %s chains; %d warn; %.1f s)", mean(certainty), agreed,
      toString(vapply(fits, `[[`, 0L, "k")),
      toString(vapply(fits, \(fit) nrow(diagnostics(fit)), 0L)), sum(warned), seconds / 3
    )
  )
  keep_row(
    Collection = titles[[sub(" .*", "", name)]], Model = model_in_words(fits[[1L]]),
    Graphs = length(graphs), Certainty = as_range(certainty), Agreement = as_range(agreed),
    Chains = as_range(vapply(fits, \(fit) nrow(diagnostics(fit)), 0L), 0L),
    Seconds = signif(seconds / 3, 2L)
  )
}

run_parts(lapply(stats::setNames(nm = names(collections)), \(name) \() reruns(name)))
