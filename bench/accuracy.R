# Accuracy on public data, with default options unless stated: the worst of five seeds.
# Rscript bench/accuracy.R [authors] [prediction] [schools] [villages] [brains] [webs] [stocks]
#   [mice] [contacts]

source("bench/common.R")

report_seeds <- function(what, measure, ...) {
  values <- over_seeds(measure)
  report(what, min(values), ..., note = sprintf("(best %.3f)", max(values)))
}

authors <- function() {
  for (set in list(list("100 x 200", 0.59, 0.82), list("2000 x 50", 0.45, 0.77))) {
    graphs <- read_data(set[[1L]])
    truth <- attribute_list(graphs, "block")
    score <- function(...) function() overall_nmi(labels_of(graphs, 6, ...), truth)
    title <- function(what) paste0(set[[1L]], ": ", what)
    report_seeds(
      title("joint_spec, overall NMI"), score(method = joint_spec), set[[2L]] - 0.03,
      set[[2L]] + 0.03
    )
    report_seeds(title("joint_sbm, overall NMI"), score(), at_least = set[[3L]])
    report(title("joint_sbm from the true labels"), over_seeds(score(init = truth), 1L))
    error <- max(abs(estimate_theta(graphs, truth) - example_theta()))
    report(title("largest error of estimate_theta on the true labels"), error, at_most = 0.01)
  }
}

prediction <- function() {
  graphs <- read_data("2000 x 50")
  rest <- -(1:500)
  truth <- attribute_list(graphs[rest], "block")
  report_seeds("2000 x 50: NMI of predict() from 500 graphs, less a fit on all", function() {
    predicted <- memberships(predict(joint_sbm(graphs[1:500], 6), graphs[rest]))
    overall_nmi(predicted, truth) - overall_nmi(labels_of(graphs, 6)[rest], truth)
  }, at_least = -0.02)
  report_seeds("2000 x 50: k = NULL picks 6", function() joint_sbm(graphs)$k == 6L, at_least = 1)
}

# Keeps each value with probability `share`, and gives the kept and the hidden apart.
reveal <- function(truth, share) {
  kept <- lapply(truth, function(x) stats::runif(length(x)) < share)
  list(given = Map(replace, truth, lapply(kept, `!`), NA), hidden = Map(replace, truth, kept, NA))
}

schools <- function() {
  graphs <- read_data("addhealth")
  truth <- attribute_list(graphs, "grade")
  fit <- function(...) labels_of(graphs, 6, directed = FALSE, ...)
  corrected <- function(...) fit(degree_correct = TRUE, density = "per_graph", ...)
  report_seeds("Add Health: median NMI by school", function() median_nmi(fit(), truth), 0.39)
  report_seeds(
    "  degree corrected, per-graph density", function() median_nmi(corrected(), truth), 0.48
  )
  report_seeds("  and 5% of grades known: overall NMI on the rest", function() {
    grades <- reveal(truth, 0.05)
    # Six blocks have room for grades 7 to 12, and not for the 54 pupils who reported grade 6.
    given <- lapply(grades$given, function(grade) replace(grade, grade %in% 6L, NA))
    overall_nmi(corrected(known = given), grades$hidden)
  }, at_least = 0.47)
}

villages <- function() {
  graphs <- read_data("karnataka")
  truth <- attribute_list(graphs, "caste")
  report_seeds("Karnataka: median NMI by village against caste", function() {
    median_nmi(labels_of(graphs, 6), truth)
  }, at_least = 0.23)
  for (attributes in list(NULL, "given")) {
    scores <- vapply(1:5, function(seed) {
      set.seed(seed)
      castes <- reveal(truth, 0.5)
      given <- Map(igraph::set_vertex_attr, graphs, "given", value = castes$given)
      labels <- labels_of(
        given, 6, degree_correct = TRUE, density = "per_graph", attributes = attributes
      )
      c(overall_nmi(labels, castes$hidden), median_nmi(labels, castes$hidden))
    }, numeric(2L))
    how <- if (is.null(attributes)) "from edges alone" else "with half of the castes given"
    report(paste("  degree corrected, per-graph density,", how), min(scores[1L, ]),
      note = sprintf("overall on the other half; median by village %.3f", min(scores[2L, ]))
    )
  }
}

brains <- function() {
  graphs <- read_data("drosophila_mb")
  truth <- attribute_list(graphs, "cell_type")
  report_seeds("Mushroom bodies, directed, k = 4: overall NMI", function() {
    overall_nmi(labels_of(graphs, 4), truth)
  }, at_least = 0.6)
}

webs <- function() {
  matrices <- lapply(read_data("foodwebs_thompson"), function(graph) 1 * (as.matrix(graph[]) > 0))
  report_hidden_pairs("Food webs", matrices, 1:5, directed = TRUE)
}

# Two seeds, since these fits are slow.
report_weighted <- function(name, truth, k, edges, at_least = -Inf) {
  graphs <- read_data(name)
  labels <- attribute_list(graphs, truth)
  for (seed in 1:2) {
    set.seed(seed)
    fit <- suppressMessages(joint_sbm(graphs, k, edges = edges, degree_correct = TRUE))
    report(sprintf("%s, %s, corrected, seed %d: median NMI", name, edges, seed),
      median_nmi(memberships(fit), labels), at_least,
      note = sprintf(
        "(overall %.3f, k = %d, %s)", overall_nmi(memberships(fit), labels), fit$k,
        if (glance(fit)$converged) "converged" else "NOT CONVERGED"
      )
    )
  }
}

stocks <- function() report_weighted("stocks", "sector", 10, "gaussian", 0.54)

mice <- function() report_weighted("mice", "structure", 7, "lognormal", 0.4)

contacts <- function() {
  for (edges in c("count", "lognormal")) {
    for (k in list(3, NULL)) report_weighted("ants", "group", k, edges)
    for (k in list(6, NULL)) report_weighted("celegans", "cell_type", k, edges)
  }
}

run_parts(list(
  authors = authors, prediction = prediction, schools = schools, villages = villages,
  brains = brains, webs = webs, stocks = stocks, mice = mice, contacts = contacts
))
