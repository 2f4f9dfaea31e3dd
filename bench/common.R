# Shared by the benchmarks, which are run from the repository's root on the installed package.

library(jointsbm)
options(width = 140)

data_path <- function(...) {
  root <- Sys.getenv("JOINTSBM_DATA")
  if (!dir.exists(root)) {
    stop("Set JOINTSBM_DATA to the data folder that CONTRIBUTING.md describes.", call. = FALSE)
  }
  file.path(root, ...)
}

read_data <- function(name) {
  suppressMessages(switch(name,
    "100 x 200" = read_graphs(data_path("synthetic", "N_100_fixed_200_alpha_20")),
    "2000 x 50" = read_graphs(data_path("synthetic", "N_2000_fixed_50_alpha_1")),
    karnataka = read_karnataka(data_path("karnataka")),
    read_graphs(data_path(name), bipartite = if (name %in% c("pollinators", "web_of_life")) TRUE)
  ))
}

titles <- c(
  karnataka = "Villages", addhealth = "Schools", ants = "Ant colonies", stocks = "Stocks",
  households = "Households", drosophila_mb = "Mushroom bodies", foodwebs_thompson = "Stream webs",
  foodwebs_cheddar = "Cheddar's webs", gateway = "Global webs", pollinators = "Pollinators",
  web_of_life = "Two-mode webs", football = "Football teams", celegans = "Worms", mice = "Mice",
  frontal = "Brains", school_hours = "A school's hours", senate = "Senates"
)

options_in_words <- function(fit) {
  model <- fit$model
  has <- c(
    degrees = model$degree_correct, densities = model$density != "shared", nested = model$nested,
    tracked = !is.null(fit$details$tracks)
  )
  toString(c(model$edges, names(which(has))))
}

model_in_words <- function(fit) paste0(options_in_words(fit), ", k = ", fit$k)

attribute_list <- function(graphs, name) {
  lapply(graphs, igraph::vertex_attr, name)
}

overall_nmi <- function(labels, truth) {
  suppressMessages(nmi(unlist(labels, use.names = FALSE), unlist(truth, use.names = FALSE)))
}

graph_nmis <- function(labels, truth) {
  scored <- !vapply(truth, function(x) all(is.na(x)), NA)
  unlist(Map(overall_nmi, labels[scored], truth[scored]))
}

median_nmi <- function(labels, truth) {
  stats::median(graph_nmis(labels, truth))
}

labels_of <- function(graphs, k, ..., method = joint_sbm) {
  memberships(suppressMessages(method(graphs, k, ...)))
}

over_seeds <- function(measure, seeds = 1:5) {
  vapply(seeds, function(seed) {
    set.seed(seed)
    measure()
  }, numeric(1L))
}

mean_certainty <- function(fit) mean(augment(fit)$.probability)

# The share of nodes on which two labellings agree, under the best matching of their blocks.
agreeing <- function(x, y) {
  shared <- unclass(table(unlist(x), unlist(y)))
  if (nrow(shared) > ncol(shared)) shared <- t(shared)
  sum(shared[cbind(seq_len(nrow(shared)), clue::solve_LSAP(shared, TRUE))]) / sum(shared)
}

report_certainty <- function(fits) {
  agreed <- agreeing(memberships(fits[[1L]]), memberships(fits[[2L]]))
  report("  certainty less two seeds' agreement", max(vapply(fits, mean_certainty, 0)) - agreed,
    at_most = 0.1, note = sprintf("they agree on %.2f", agreed)
  )
}

# One fit in a process of its own: its seconds, its extra bytes and its NMI.
measure_in_child <- function(graphs, method, k, option = NULL) {
  file <- tempfile(fileext = ".rds")
  on.exit(unlink(file))
  saveRDS(graphs, file, compress = FALSE)
  command <- c("bench/measure.R", file, method, k, option)
  scan(text = system2(file.path(R.home("bin"), "Rscript"), command, TRUE), quiet = TRUE)
}

auc <- function(scores, positive) {
  n <- sum(positive)
  (sum(rank(scores)[positive]) - n * (n + 1) / 2) / n / sum(!positive)
}

# Hides a tenth of the pairs, and predicts them from all the graphs and from each alone.
report_hidden_pairs <- function(title, matrices, seeds, ..., two_mode = FALSE) {
  scores <- vapply(seeds, function(seed) {
    set.seed(seed)
    hidden <- lapply(matrices, function(a) {
      which((two_mode | row(a) != col(a)) & stats::runif(length(a)) < 0.1)
    })
    masked <- Map(replace, lapply(matrices, unname), hidden, NA)
    predict_graph <- function(fit, name) {
      cells <- arrayInd(hidden[[name]], dim(masked[[name]]))
      to <- cells[, 2L] + two_mode * nrow(masked[[name]])
      edge_probability(fit, data.frame(graph = name, from = cells[, 1L], to = to))
    }
    fit <- function(names) suppressMessages(joint_sbm(masked[names], ..., bipartite = two_mode))
    joint <- fit(names(masked))
    positive <- unlist(Map(`[`, matrices, hidden)) > 0
    c(
      auc(unlist(lapply(names(masked), predict_graph, fit = joint)), positive),
      auc(unlist(lapply(names(masked), function(name) predict_graph(fit(name), name))), positive)
    )
  }, numeric(2L))
  for (row in 1:2) {
    report(
      paste0(title, ", 10% of pairs hidden: mean AUC, ", c("joint fit", "each alone")[[row]]),
      mean(scores[row, ]),
      note = sprintf("(%.3f to %.3f)", min(scores[row, ]), max(scores[row, ]))
    )
  }
}

cpu_seconds <- function(code) sum(system.time(code)[c("user.self", "sys.self")])

# So many seeds, unless JOINTSBM_SEEDS asks for another number.
seeds_up_to <- function(usual) seq_len(as.integer(Sys.getenv("JOINTSBM_SEEDS", usual)))

as_range <- function(values, digits = 2L) {
  paste(unique(formatC(range(values), digits, format = "f")), collapse = " to ")
}

results <- list2env(list(missed = 0L, keeps_reports = FALSE))

# A row of the script's table in vignettes/tables/, which the vignettes read.
keep_row <- function(...) {
  results$rows <- rbind(results$rows, list2DF(lapply(list(...), as.character)))
}

# A part's rows take the place of those from its last run.
write_rows <- function(part, all_parts) {
  script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
  file <- file.path("vignettes", "tables", sub("R$", "csv", basename(script)))
  read <- \() utils::read.csv(file, colClasses = "character", check.names = FALSE)
  old <- if (file.exists(file)) read()
  rows <- rbind(old[old$part %in% setdiff(all_parts, part), ], cbind(part, results$rows))
  utils::write.csv(rows[order(match(rows$part, all_parts)), ], file, row.names = FALSE)
}

heading <- function(text) {
  writeLines(text)
  if (results$keeps_reports) keep_row(Measure = text, Result = "", Target = "", Notes = "")
}

# Prints one result. A script that has missed a target ends with status 1.
report <- function(what, value, at_least = -Inf, at_most = Inf, note = "") {
  holds <- value >= at_least && value <= at_most
  results$missed <- results$missed + !holds
  target <- c(paste(">=", at_least)[at_least > -Inf], paste("<=", at_most)[at_most < Inf])
  verdict <- if (length(target) == 0L) "" else if (holds) "holds" else "MISSED"
  target <- if (length(target) == 2L) paste(at_least, "to", at_most) else toString(target)
  cat(sprintf("%-62s %8.3f %-8s %-6s %s\n", what, value, target, verdict, note))
  if (results$keeps_reports) {
    keep_row(
      Measure = what, Result = format(signif(value, 3L), scientific = FALSE),
      Target = paste0(target, if (!holds) ", missed"), Notes = gsub("^\\((.*)\\)$", "\\1", note)
    )
  }
}

# Runs the parts named on the command line, or else those `by_default`. With `keep_reports`, what
# they report is the script's table.
run_parts <- function(parts, by_default = names(parts), keep_reports = FALSE) {
  results$keeps_reports <- keep_reports
  chosen <- commandArgs(trailingOnly = TRUE)
  if (length(chosen) == 0L) {
    chosen <- by_default
  }
  for (name in match.arg(chosen, names(parts), several.ok = TRUE)) {
    results$rows <- NULL
    parts[[name]]()
    if (!is.null(results$rows)) write_rows(name, names(parts))
  }
  quit(status = min(results$missed, 1L))
}
