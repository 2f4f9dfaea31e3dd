# auto_sbm() beside what a user would otherwise run: a row of the table in vignette("method") for
# each collection and seed. Rscript bench/evidence.R [COLLECTION ...]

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

model_in_words <- function(fit) {
  model <- fit$model
  has <- c(
    degrees = model$degree_correct, density = model$density != "shared", nested = model$nested
  )
  toString(c(model$edges, names(which(has)), paste("k =", fit$k)))
}

measure <- function(name, about) {
  graphs <- read_data(name)
  if (!is.null(about$every)) graphs <- graphs[seq(1L, length(graphs), about$every)]
  truth <- if (!is.null(about$truth)) attribute_list(graphs, about$truth)
  recurs <- !is.null(about$track)
  nmis <- function(labels) {
    if (is.null(truth) || is.null(labels)) {
      return("")
    }
    sprintf("%.2f / %.2f", overall_nmi(labels, truth), median_nmi(labels, truth))
  }
  for (seed in seq_len(as.integer(Sys.getenv("JOINTSBM_SEEDS", "2")))) {
    set.seed(seed)
    hidden <- lapply(graphs, hide_some)
    seen <- lapply(hidden, `[[`, "seen")
    mean_auc <- \(scores) sprintf("%.3f", score_hidden(hidden, scores)[["auc"]])
    seconds <- \(code) sum(system.time(code)[c("user.self", "sys.self")])
    ours <- seconds(fit <- suppressMessages(
      auto_sbm(lapply(seen, as_input), track = about$track, time = about$time, threads = 1L)
    ))
    positive <- lapply(seen, function(graph) {
      graph <- igraph::delete_graph_attr(graph, "unobserved")
      igraph::delete_edges(graph, which(edge_table(graph)$weight <= 0))
    })
    theirs <- seconds({
      each <- louvain_on_each(positive)
      union <- if (recurs) louvain_on_union(positive)
      common <- lapply(hidden, adamic_adar)
      elsewhere <- if (recurs) means_elsewhere(hidden)
      k <- min(length(unique(stats::na.omit(unlist(truth)))), 20L)
      spectral <- if (k > 1L) suppressWarnings(labels_of(positive, k, method = joint_spec))
    })
    cat(paste(
      "", name, model_in_words(fit),
      nmis(memberships(fit)), nmis(if (fit$model$nested) memberships(fit, level = "community")),
      nmis(each), nmis(union), nmis(spectral), mean_auc(hidden_chances(fit, hidden)),
      mean_auc(common), if (recurs) mean_auc(elsewhere) else "", round(ours), round(theirs), "\n",
      sep = " | "
    ))
  }
}

cat("| collection | chosen | blocks | communities | Louvain | on the union | JointSpec | AUC",
  "| Adamic-Adar | pair's mean | seconds | all the others |\n"
)
run_parts(for_each_collection(measure))
