# Which edges are missing? Only `blocks`, `large` and `memory` need no data.
#
# Fits have one chain. Only `webs` runs auto_sbm(). The other rows on food webs save time with
# degree correction and k = 12.
# To run less, set FOLDS or SEEDS, as in FOLDS=1,2, or ONLY to a pattern for the `collections`.

source("bench/common.R")
source("bench/hidden.R")

from_environment <- function(name, all) {
  if (nzchar(Sys.getenv(name))) scan(text = Sys.getenv(name), sep = ",", quiet = TRUE) else all
}
folds <- from_environment("FOLDS", 1:5)
seeds <- from_environment("SEEDS", 1:3)

quiet_fit <- function(...) suppressMessages(joint_sbm(..., chains = 1L))

average_precision <- function(scores, positive) {
  sorted <- order(-scores)
  last <- which(!duplicated(scores[sorted], fromLast = TRUE))
  found <- cumsum(positive[sorted])[last]
  sum(diff(c(0, found)) * found / last) / sum(positive)
}

is_edge_of <- function(pairs, graphs) {
  edges <- Map(function(graph, name) {
    paste(name, do.call(paste, edge_table(graph)[1:2]))
  }, graphs, names(graphs))
  paste(pairs$graph, pairs$from, pairs$to) %in% unlist(edges)
}

# Graphs x (auc, precision).
by_graph <- function(scores, positive, graph) {
  t(vapply(split(seq_along(scores), graph), function(own) {
    c(auc(scores[own], positive[own]), average_precision(scores[own], positive[own]))
  }, c(auc = 0, precision = 0)))
}

read_webs <- function(most = Inf) {
  webs <- lapply(read_data("gateway"), igraph::simplify, edge.attr.comb = "first")
  webs[vapply(webs, igraph::vcount, 0) <= most]
}
traits <- c("log_mass", "metabolism", "movement")
fit_webs <- function(webs, ...) quiet_fit(webs, 12L, degree_correct = TRUE, ...)
choose_webs <- function(webs) suppressMessages(auto_sbm(webs, chains = 1L))

# Deletes each fold of the links in turn, and ranks every absent pair.
report_deleted <- function(title, webs, ..., fitter = fit_webs, has_target = FALSE) {
  scores <- lapply(folds, function(fold) {
    set.seed(fold)
    seen <- lapply(webs, \(web) igraph::delete_edges(web, which(igraph::E(web)$fold == fold)))
    fit <- fitter(seen, ...)
    writeLines(paste("Fold", fold, model_in_words(fit)))
    pairs <- missing_edges(fit, seen, n = Inf)
    scores <- list(alone = edge_probability(fit, pairs), around = pairs$probability)
    vapply(scores, function(own) {
      colMeans(by_graph(own, is_edge_of(pairs, webs), pairs$graph), na.rm = TRUE)
    }, c(auc = 0, precision = 0))
  })
  mean <- Reduce(`+`, scores) / length(scores)
  published <- utils::read.csv(data_path("gateway", "graphs.csv"))
  published <- colMeans(published[published$graph %in% names(webs), -(1:2)])
  heading(sprintf("%s: %d webs, %d of 5 folds", title, length(webs), length(folds)))
  for (score in 1:2) {
    report(c("  AUC", "  average precision")[[score]], mean[score, "around"], note = sprintf(
      "fit alone %.3f; published %.3f, and %.3f with traits", mean[score, "alone"],
      published[[score]], published[[score + 2L]]
    ))
  }
  gains <- vapply(scores, \(own) diff(own["precision", ]), 0)
  least <- \(target) if (has_target) target else -Inf
  report("  average precision above the fit's alone", mean(gains), least(0.03),
    note = toString(round(gains, 3L))
  )
  report("  above the published", mean[["precision", "around"]] - published[["pr"]], least(0.12))
  report("  AUC above the fit's alone", diff(mean["auc", ]), least(0))
}

# `left_out` has sets of webs, each predicted from its species alone by a fit to the rest.
report_left_out <- function(title, webs, left_out, least = NULL) {
  with_traits <- function(pairs) {
    nodes <- do.call(rbind, lapply(names(webs), function(name) {
      data.frame(graph = name, igraph::vertex_attr(webs[[name]]))
    }))
    nodes[traits] <- lapply(nodes[traits], function(values) {
      replace(values, is.na(values), if (is.numeric(values)) mean(values, na.rm = TRUE) else "?")
    })
    at <- \(end) nodes[match(paste(pairs$graph, end), paste(nodes$graph, nodes$name)), traits]
    data.frame(edge = is_edge_of(pairs, webs), prey = at(pairs$from), predator = at(pairs$to))
  }
  scores <- lapply(left_out, function(new) {
    set.seed(1L)
    rest <- webs[setdiff(names(webs), new)]
    species <- lapply(webs[new], \(web) data.frame(igraph::vertex_attr(web)))
    fit <- fit_webs(rest, track = "taxon", attributes = traits)
    predicted <- suppressMessages(predict(fit, species, observed = FALSE))
    pairs <- missing_edges(predicted, species, n = Inf)
    others <- do.call(rbind, lapply(names(rest), function(name) {
      ids <- igraph::V(rest[[name]])$name
      all <- expand.grid(graph = name, from = ids, to = ids)
      all[all$from != all$to & stats::runif(nrow(all)) < 0.1, ]
    }))
    both <- with_traits(rbind(others, pairs[1:3]))
    x <- stats::model.matrix(~ . + I((prey.log_mass - predator.log_mass)^2), both[-1L])
    old <- seq_len(nrow(others))
    slopes <- suppressWarnings(stats::glm.fit(x[old, ], both$edge[old], family = stats::binomial()))
    linear <- c(x[-old, ] %*% replace(stats::coef(slopes), is.na(stats::coef(slopes)), 0))
    edge <- both$edge[-old]
    own <- cbind(
      ours = by_graph(pairs$probability, edge, pairs$graph)[, "auc"],
      glm = by_graph(linear, edge, pairs$graph)[, "auc"]
    )
    cat(sprintf(
      "  %d webs: AUC %.3f, glm() %.3f; expected %.0f links of %d\n", length(new),
      mean(own[, "ours"]), mean(own[, "glm"]), sum(pairs$probability), sum(edge)
    ))
    own
  })
  mean <- colMeans(do.call(rbind, scores))
  if (is.null(least)) least <- round(mean[["glm"]], 3L)
  report(paste0(title, ": AUC"), mean[["ours"]], least,
    note = sprintf("%d webs; glm() on the traits %.3f", length(unlist(left_out)), mean[["glm"]])
  )
}

single_counts <- function(hidden) {
  a <- igraph::as_adjacency_matrix(hidden$seen, sparse = FALSE)
  degrees <- pmax(rowSums(a), 1)
  both <- Matrix::Matrix(a, sparse = TRUE)
  through <- \(weights) (both %*% (weights * both))[hidden$pairs]
  ends <- matrix(rowSums(a)[hidden$pairs], ncol = 2L)
  scaled <- both / sqrt(degrees)
  list(
    shared = through(1), adamic_adar = through(1 / log(degrees + 1)),
    allocation = through(1 / degrees), jaccard = through(1) / pmax(rowSums(ends) - through(1), 1),
    degrees = ends[, 1L] * ends[, 2L], paths = (both %*% scaled %*% scaled)[hidden$pairs]
  )
}

# Hides a tenth of the pairs, with edges binary and undirected.
report_hidden <- function(title, graphs, ..., least = -Inf, most_loss = Inf, pooled = FALSE,
                          over = seeds) {
  found <- vapply(over, function(seed) {
    set.seed(seed)
    hidden <- lapply(stats::setNames(graphs, make.names(seq_along(graphs))), hide_pairs)
    seen <- lapply(hidden, `[[`, "seen")
    fit <- quiet_fit(seen, ...)
    ends <- lapply(seen, igraph::graph_attr, "unobserved")
    graph <- factor(rep(names(seen), vapply(ends, nrow, 0L)), names(seen))
    pairs <- stats::setNames(data.frame(graph, do.call(rbind, ends)), c("graph", "from", "to"))
    chances <- edge_probability(fit, pairs, seen)
    counts <- lapply(hidden, single_counts)
    edge <- unlist(lapply(hidden, `[[`, "edge"))
    if (pooled) {
      hidden <- list(list(edge = edge))
      counts <- list(do.call(Map, c(c, unname(counts))))
      graph <- 1L
    }
    c(
      around = score_hidden(hidden, split(chances, graph)),
      alone = score_hidden(hidden, split(edge_probability(fit, pairs), graph)),
      total = sum(chances) / sum(edge),
      vapply(names(counts[[1L]]), \(by) score_hidden(hidden, lapply(counts, `[[`, by))[["auc"]], 0)
    )
  }, numeric(11L))
  mean <- rowMeans(found)
  best <- which.max(mean[-(1:5)])
  report(paste0(title, ": AUC"), mean[["around.auc"]], max(least, round(mean[[5L + best]], 3L)),
    note = sprintf("fit alone %.3f, %s %.3f", mean[["alone.auc"]], names(best), mean[[5L + best]])
  )
  report("  loss over the fit's alone", mean[["around.loss"]] / mean[["alone.loss"]],
    at_most = most_loss
  )
  report("  probabilities over edges", mean[["total"]], 0.9, 1.1,
    note = as_range(found["total", ])
  )
}

twelve_schools <- function() {
  schools <- read_data("addhealth")
  sizes <- vapply(schools, igraph::vcount, 0)
  schools[sizes >= 100 & sizes <= 600][1:12]
}

collections <- function() {
  every <- \(graphs, nth) graphs[seq(1L, length(graphs), nth)]
  thinned <- c(addhealth = 12L, karnataka = 15L, mice = 8L, gateway = 4L, web_of_life = 4L)
  all <- c(
    "ants", "celegans", "drosophila_mb", "foodwebs_cheddar", "foodwebs_thompson", "football",
    "households", "pollinators", "school_hours", "senate", "frontal", "stocks", names(thinned)
  )
  for (name in grep(Sys.getenv("ONLY"), all, value = TRUE)) {
    graphs <- every(read_data(name), if (name %in% names(thinned)) thinned[[name]] else 1L)
    if (name %in% c("frontal", "stocks")) {
      graphs <- lapply(graphs, function(graph) {
        weights <- igraph::E(graph)$weight
        igraph::delete_edges(graph, which(weights < stats::quantile(weights, 0.8)))
      })
    }
    report_collection(name, graphs)
  }
}

report_collection <- function(name, graphs, suffix = NULL, ...) {
  # Few households hide both kinds of pair, so theirs are also ranked all together.
  for (pooled in c(FALSE, TRUE[name == "households"])) {
    report_hidden(toString(c(titles[[name]], suffix, "pairs pooled"[pooled])), graphs, 6L,
      degree_correct = TRUE, density = "per_graph", pooled = pooled, ...
    )
  }
}

blocks <- function() {
  set.seed(1L)
  report_hidden("Blocks alone, 20 x 60", sample_joint_sbm(20L, 60L), 6L, most_loss = 1.005)
  report_hidden("Blocks alone, 1 x 150", sample_joint_sbm(1L, 150L), 6L, most_loss = 1.005)
  report_hidden("Blocks and degrees, 8 x 200", sample_joint_sbm(8L, 200L, degree_sd = 0.6), 6L,
    degree_correct = TRUE, most_loss = 1.005
  )
}

large <- function() {
  set.seed(1L)
  graphs <- list(
    blocks = sample_joint_sbm(1L, 1e5, (diag(4) * 7 + 1) * 4e-5, alpha = 0, degree_sd = 0.5)[[1L]],
    triangles = igraph::simplify(igraph::sample_smallworld(1L, 1e5, 5L, 0.1))
  )
  for (name in names(graphs)) {
    fitting <- cpu_seconds(fit <- quiet_fit(graphs[name], 4L, degree_correct = TRUE))
    report(paste("100,000 nodes with", name, "- the best 100, in fits"),
      cpu_seconds(missing_edges(fit, graphs[name])) / fitting,
      at_most = 3, note = sprintf("a fit by one chain takes %.0f s", fitting)
    )
  }
}

shortlists <- function() {
  cases <- list(
    village = read_data("karnataka")[1L], school = twelve_schools()[1:12],
    coauthors = suppressMessages(read_graphs(data_path("formats", "CA-GrQc.txt")))
  )
  cases$coauthors[[1L]] <- igraph::induced_subgraph(cases$coauthors[[1L]], 1:1500)
  for (name in names(cases)) {
    set.seed(1L)
    graphs <- cases[[name]]
    largest <- which.max(vapply(graphs, igraph::vcount, 0))
    fit <- quiet_fit(graphs, 4L, degree_correct = TRUE, nested = name == "school")
    best <- \(n) missing_edges(fit, graphs, n = n, graph = names(largest))$probability[1:100]
    report(paste("Of the best 100 of all pairs, the shortlist has:", name),
      sum(best(100) >= min(best(Inf))),
      at_least = 95
    )
  }
}

# Needs Linux.
memory <- function() {
  peak <- function(track) {
    code <- paste(
      "library(jointsbm); set.seed(1); graphs <- sample_joint_sbm(2000, 10, diag(2) * 0.5 + 0.1);",
      "fit <- suppressMessages(joint_sbm(graphs, 2, track =", deparse(track), "));",
      "cat(gsub('[^0-9]', '', grep('VmHWM', readLines('/proc/self/status'), value = TRUE)))"
    )
    as.numeric(system2(file.path(R.home("bin"), "Rscript"), c("-e", shQuote(code)), TRUE)) / 1e6
  }
  peaks <- c(peak("name"), peak(NULL))
  report("2,000 graphs of 10 nodes: peak memory, tracked over not", peaks[[1L]] / peaks[[2L]],
    at_most = 2, note = sprintf("%.2f and %.2f GB", peaks[[1L]], peaks[[2L]])
  )
}

run_parts(list(
  webs = \() report_deleted("auto_sbm()", read_webs(200L), fitter = choose_webs, has_target = TRUE),
  all_webs = \() report_deleted("Webs of any size", read_webs()),
  taxa = \() report_deleted("With track = \"taxon\"", read_webs(200L), track = "taxon"),
  traits = \() report_deleted("With the traits", read_webs(200L), attributes = traits),
  new_webs = function() {
    webs <- read_webs(200L)
    report_left_out("Webs left out", webs, split(names(webs), seq_along(webs) %% 5L)[folds], 0.94)
  },
  new_ecosystems = function() {
    webs <- read_webs(200L)
    sets <- split(names(webs), vapply(webs, igraph::graph_attr, "", "ecosystem"))
    report_left_out("Ecosystems left out", webs, sets[intersect(folds, seq_along(sets))])
  },
  schools = function() {
    report_hidden("Twelve schools", twelve_schools(),
      degree_correct = TRUE, density = "per_graph", nested = TRUE, least = 0.892
    )
  },
  collections = collections,
  households = function() {
    report_collection("households", read_data("households"), "30 more seeds", over = 4:33)
  },
  blocks = blocks, large = large, shortlists = shortlists, memory = memory
), keep_reports = TRUE)
