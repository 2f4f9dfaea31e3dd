# Nodes that recur. `twins`, `shuffled` and `growth` need no outside data, and `rival` needs dynsbm.
# Rscript bench/track.R [labels] [hidden] [twins] [shuffled] [speed] [rival] [growth] [lineages]

source("bench/common.R")
source("bench/hidden.R")
source("bench/speed/timing.R")

seeds <- 1:2

# Each collection's k, the attribute that holds its truth, and that which holds its times.
real <- list(
  school_hours = list(k = 10, truth = "class", time = "time"),
  senate = list(k = 2, truth = "party", time = "year"),
  celegans = list(k = 8, truth = "cell_type")
)

tracked_fit <- function(graphs, k, time = NULL, ...) {
  suppressMessages(joint_sbm(graphs, k, track = "name", time = time, ...))
}

labels <- function() {
  least <- c(school_hours = 0.93, senate = 0.75, celegans = -Inf)
  for (name in names(real)) {
    set <- real[[name]]
    graphs <- read_data(name)
    score <- \(labels) overall_nmi(labels, attribute_list(graphs, set$truth))
    for (corrected in c(FALSE, TRUE)) {
      fits <- lapply(seeds, function(seed) {
        set.seed(seed)
        fit <- tracked_fit(graphs, set$k, set$time,
          degree_correct = corrected, density = if (corrected) "per_graph" else "shared"
        )
        title <- paste0(name, if (corrected) ", degrees and densities", ", seed ", seed, ": NMI")
        report(title, score(memberships(fit)), least[[name]],
          note = sprintf("Louvain on the union %.3f", score(louvain_on_union(graphs)))
        )
        fit
      })
      report_certainty(fits)
    }
  }
}

hidden <- function() {
  for (name in names(real)) {
    set <- real[[name]]
    graphs <- read_data(name)
    times <- if (!is.null(set$time)) vapply(graphs, igraph::graph_attr, 0, set$time)
    for (seed in seeds) {
      set.seed(seed)
      hidden <- lapply(graphs, hide_pairs)
      scores <- lapply(list(list(track = "name", time = times), list()), function(options) {
        fit <- suppressMessages(rlang::inject(joint_sbm(
          lapply(hidden, `[[`, "seen"), max(set$k, 4), !!!options,
          degree_correct = TRUE, density = "per_graph"
        )))
        score_hidden(hidden, hidden_chances(fit, hidden))
      })
      target <- if (name == "celegans") c(0.96, 0.088) else round(scores[[2L]], 3L)
      elsewhere <- score_hidden(hidden, means_elsewhere(hidden))
      notes <- sprintf("untracked %.3f, the pair's mean elsewhere %.3f", scores[[2L]], elsewhere)
      report(paste0(name, ", seed ", seed, ": AUC"), scores[[1L]][[1L]], target[[1L]],
        note = notes[[1L]]
      )
      report("  loss", scores[[1L]][[2L]], at_most = target[[2L]], note = notes[[2L]])
    }
  }
}

twins <- function() {
  moves <- rbind(c(0.9, 0.1), c(0.05, 0.95))
  designs <- list(
    "Clear twins over time" = list(12, 200, 0.05 + diag(0.1, 2L), time = TRUE),
    "Faint twins over time" = list(12, 200, 0.03 + diag(0.045, 2L), time = TRUE),
    "Uneven gaps, and nodes that come and go" = list(
      12, rep(c(240, 160), 6L), 0.03 + diag(0.07, 2L),
      time = cumsum(rep(c(1, 1, 4), 4L))
    ),
    "Faint twins in no order" = list(12, 200, 0.03 + diag(0.045, 2L))
  )
  for (title in names(designs)) {
    runs <- vapply(1:20, function(seed) {
      set.seed(seed)
      graphs <- do.call(sample_joint_sbm, c(designs[[title]], alpha = 0, list(transitions = moves)))
      fit <- tracked_fit(graphs, 2, if (!is.null(designs[[title]]$time)) "time")
      same <- mean(unlist(memberships(fit)) == unlist(attribute_list(graphs, "block")))
      found <- tidy(transitions(fit))[c(1L, 4L), ]
      stays <- diag(moves)[if (same > 0.5) 1:2 else 2:1]
      c(
        right = max(same, 1 - same), claimed = mean_certainty(fit),
        error = max(abs(found$estimate - stays)),
        cover = mean(found$conf.low <= stays & stays <= found$conf.high)
      )
    }, numeric(4L))
    report(paste0(title, ": certainty less share right"),
      mean(runs[2L, ] - runs[1L, ]), -0.05, 0.05,
      note = sprintf("(%.3f right; worst %.3f)", mean(runs[1L, ]), max(runs[2L, ] - runs[1L, ]))
    )
    report("  largest error in the transitions", mean(runs["error", ]), at_most = 0.03)
    report("  cover of their 95% intervals", mean(runs["cover", ]), 0.88)
  }
}

shuffled <- function() {
  designs <- list(
    "The paper's design" = list(30, 100), "Larger graphs" = list(12, 200, alpha = 0.3),
    "Faint blocks" = list(20, 150, rbind(c(0.15, 0.04), c(0.04, 0.08)), alpha = 0.2)
  )
  for (title in names(designs)) {
    for (time in list(NULL, TRUE)) {
      gaps <- over_seeds(function() {
        graphs <- lapply(do.call(sample_joint_sbm, designs[[title]]), function(graph) {
          igraph::set_vertex_attr(graph, "name", value = paste0("n", sample(igraph::vcount(graph))))
        })
        k <- nrow(graphs[[1L]]$theta)
        score <- \(labels) overall_nmi(labels, attribute_list(graphs, "block"))
        score(memberships(tracked_fit(graphs, k, time))) - score(labels_of(graphs, k))
      })
      report(paste0(title, if (isTRUE(time)) " in time", ": NMI less the untracked fit's"),
        mean(gaps), -0.02,
        note = sprintf("(%.3f to %.3f)", min(gaps), max(gaps))
      )
    }
  }
}

speed <- function() {
  for (name in names(real)) {
    set <- real[[name]]
    graphs <- read_data(name)
    seconds <- time_calls(list(
      \() tracked_fit(graphs, set$k, set$time), \() joint_sbm(graphs, set$k)
    ))
    report_ratio(paste0(name, ": time against the untracked fit"), seconds[[1L]], seconds[[2L]],
      at_most = 1.5
    )
  }
}

rival <- function() {
  for (name in c("school_hours", "senate")) {
    set <- real[[name]]
    graphs <- read_data(name)
    names <- attribute_list(graphs, "name")
    everyone <- unique(unlist(names))
    stack <- array(0, c(length(graphs), length(everyone), length(everyone)))
    for (g in seq_along(graphs)) {
      ends <- matrix(match(igraph::as_edgelist(graphs[[g]]), everyone), ncol = 2L)
      stack[cbind(g, rbind(ends, ends[, 2:1]))] <- 1
    }
    set.seed(1)
    theirs <- system.time(found <- dynsbm::select.dynsbm(stack,
      Qmin = set$k, Qmax = set$k, edge.type = "binary", nstart = 0,
      nb.cores = 1, plot = FALSE
    )[[1L]])[["elapsed"]]
    labels <- Map(\(own, g) found$membership[match(own, everyone), g], names, seq_along(names))
    report(paste0(name, ": dynsbm's NMI, from one start"),
      overall_nmi(labels, attribute_list(graphs, set$truth))
    )
    ours <- time_calls(list(\() tracked_fit(graphs, set$k, set$time, threads = 1L)))
    report_ratio("  times as fast as that, on one thread", theirs, ours,
      at_least = if (name == "school_hours") 5 else -Inf
    )
  }
}

growth <- function() {
  cost <- function(n_steps, n_names) {
    set.seed(1)
    graphs <- sample_joint_sbm(n_steps, n_names, (2 + diag(22, 3L)) / n_names,
      alpha = 0, transitions = 0.02 + diag(0.94, 3L), time = TRUE
    )
    measure_in_child(graphs, "joint_sbm", 3L, "tracked")
  }
  small <- cost(20, 1000)
  for (what in c("steps", "names")) {
    large <- if (what == "steps") cost(200, 1000) else cost(20, 10000)
    report_ratio(paste0("Ten times the ", what, ": time"), large[[1L]], small[[1L]], at_most = 12)
    report("  memory", large[[2L]] / small[[2L]], at_most = 12, note = sprintf(
      "%.0f MB against %.0f; NMI %.3f", large[[2L]] / 1e6, small[[2L]] / 1e6, large[[3L]]
    ))
  }
}

# No naming of the communities can beat that by each one's commonest class.
lineages <- function() {
  hours <- read_data("school_hours")
  classes <- attribute_list(hours, "class")
  for (seed in 1:3) {
    fit <- withr::with_seed(seed, suppressMessages(joint_sbm(hours, 2,
      edges = "lognormal", degree_correct = TRUE, nested = TRUE, track = "name", time = "time",
      chains = 1
    )))
    commonest <- Map(function(class, community) {
      stats::ave(class, community, FUN = \(own) names(which.max(table(own))))
    }, classes, memberships(fit, level = "community"))
    found <- overall_nmi(memberships(fit, level = "lineage"), classes)
    report("A school's hours, nested: NMI of lineages with class", found, 0.82, note = sprintf(
      "(blocks %.2f; by commonest class %.2f)", overall_nmi(memberships(fit), classes),
      overall_nmi(commonest, classes)
    ))
  }
}

run_parts(list(
  labels = labels, hidden = hidden, twins = twins, shuffled = shuffled, speed = speed,
  rival = rival, growth = growth, lineages = lineages
))
