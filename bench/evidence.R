# auto_sbm() beside what a user would otherwise run, with one chain to save time.
# Rscript bench/evidence.R [COLLECTION ...]

for (file in c("common", "hidden", "collections")) source(paste0("bench/", file, ".R"))

# Hides a tenth of the pairs, but of those without an edge at most ten for each edge that is hidden.
# Weights and direction are kept, and every method sees the same rest.
hide_some <- function(graph) {
  n <- igraph::vcount(graph)
  if (is.null(igraph::V(graph)$name)) igraph::V(graph)$name <- as.character(seq_len(n))
  type <- igraph::vertex_attr(graph, "type")
  key <- \(ends) (pmax(ends[, 1L], ends[, 2L]) - 1) * n + pmin(ends[, 1L], ends[, 2L])
  keys <- key(igraph::as_edgelist(graph, names = FALSE))
  exists <- which(upper.tri(diag(n)) & if (is.logical(type)) outer(type, type, "!=") else TRUE)
  listed <- exists %in% keys
  rate <- ifelse(listed, 0.1, min(0.1, sum(listed) / max(sum(!listed), 1)))
  hidden <- exists[stats::runif(length(exists)) < rate]
  pairs <- arrayInd(hidden, c(n, n))
  seen <- igraph::delete_edges(graph, which(keys %in% hidden))
  seen$unobserved <- matrix(igraph::V(graph)$name[pairs], ncol = 2L)
  list(seen = seen, pairs = pairs, edge = hidden %in% keys[edge_table(graph)$weight > 0])
}

as_input <- function(graph) {
  unobserved <- graph$unobserved
  if (igraph::is_directed(graph)) graph$unobserved <- rbind(unobserved, unobserved[, 2:1])
  graph
}

measure <- function(name, about) {
  graphs <- read_collection(name, about)
  truth <- if (!is.null(about$truth)) attribute_list(graphs, about$truth)
  recurs <- !is.null(about$track)
  nmis <- function(labels) {
    if (is.null(truth) || is.null(labels)) {
      return("")
    }
    sprintf("%.2f / %.2f", overall_nmi(labels, truth), median_nmi(labels, truth))
  }
  for (seed in seeds_up_to(1L)) {
    set.seed(seed)
    hidden <- lapply(graphs, hide_some)
    seen <- lapply(hidden, `[[`, "seen")
    mean_auc <- \(scores) sprintf("%.3f", score_hidden(hidden, scores)[["auc"]])
    seconds <- cpu_seconds(fit <- suppressMessages(auto_sbm(
      lapply(seen, as_input), track = about$track, time = about$time, chains = 1L, threads = 1L
    )))
    positive <- lapply(seen, function(graph) {
      graph <- igraph::delete_graph_attr(graph, "unobserved")
      igraph::delete_edges(graph, which(edge_table(graph)$weight <= 0))
    })
    k <- min(length(unique(stats::na.omit(unlist(truth)))), 20L)
    keep_row(
      Collection = titles[[name]], Seed = seed, Against = toString(about$truth),
      "Our blocks" = nmis(memberships(fit)),
      "Our communities" = nmis(if (fit$model$nested) memberships(fit, level = "community")),
      Louvain = nmis(louvain_on_each(positive)),
      "On the sum" = nmis(if (recurs) louvain_on_union(positive)),
      JointSpec = nmis(if (k > 1L) suppressWarnings(labels_of(positive, k, method = joint_spec))),
      Chosen = model_in_words(fit), "Our AUC" = mean_auc(hidden_chances(fit, hidden)),
      "Adamic-Adar" = mean_auc(lapply(hidden, adamic_adar)),
      "Mean elsewhere" = if (recurs) mean_auc(means_elsewhere(hidden)) else "",
      Seconds = round(seconds)
    )
  }
  print(results$rows, row.names = FALSE)
}

run_parts(for_each_collection(measure))
