# What would help a fit that fails its check, and what the failure does to its intervals.

# The kinds of statistic that one fault moves, with the one that shows its direction first.
types_by_cause <- list(
  density = "edges", degrees = c("degree_sd", "isolates", "degrees"),
  closure = c("transitivity", "closure", "shared_partners"), returns = "reciprocity",
  weights = "weight_sd", paths = "path_length", own = "own"
)

# A sentence or two for each cause.
advise <- function(verdicts, fit) {
  kinds <- vapply(verdicts, `[[`, "", "kind")
  fails <- vapply(verdicts, `[[`, NA, "fails")
  causes <- names(Filter(\(own) any(kinds[fails] %in% own), types_by_cause))
  # Counts that are not Poisson fall on the wrong pairs, which moves every statistic.
  is_overdispersed <- isTRUE(dispersions(fit)$counts > dispersion_limit) || "weights" %in% causes
  if (fit$model$edges == "count" && is_overdispersed && length(causes) > 0L) {
    return(trimws(paste(
      "The counts don't vary as Poisson counts do, which moves every statistic and misleads the",
      "labels and the intervals. Try `edges = \"lognormal\"` first.", if_weighed(fit, "edges")
    )))
  }
  # Paths follow from nearly everything else.
  if (any(c("density", "degrees", "closure") %in% causes)) causes <- setdiff(causes, "paths")
  advice <- vapply(causes, function(cause) {
    own <- verdicts[kinds %in% types_by_cause[[cause]]]
    places <- match(kinds[names(own)], types_by_cause[[cause]])
    lead <- own[[order(!fails[names(own)], places)[[1L]]]]
    adviser <- switch(cause,
      density = density_advice, degrees = degrees_advice, closure = closure_advice,
      returns = returns_advice, weights = weights_advice, paths = paths_advice, own = own_advice
    )
    adviser(fit, lead, directions_of(own))
  }, "")
  trimws(c(advice, if (!"density" %in% causes) own_theta_advice(fit)))
}

# A simulation takes each graph's own Theta where the fit drew one, and so can't show this fault.
own_theta_advice <- function(fit) {
  if (!pooled_chains(fit)$scattered) {
    return(NULL)
  }
  levels <- if (models_presence(fit) && !has_own_scales(fit)) {
    cells <- lapply(edge_cells(fit), array, dim(fit$edge_counts))
    cells <- lapply(cells, cells_by_graph, theta_cells(fit))
    rowSums(cells$found - cells$fitted) / sqrt(rowSums(cells$variance) + 1)
  }
  paste(
    "The graphs differ from Theta by more than chance, so each was simulated from its own.",
    "Intervals allow for that, and residuals() shows where.",
    if (isTRUE(mean(levels^2) > 2 * dispersion_limit)) {
      paste(
        "Some are denser than others as a whole: try `density = \"per_graph\"`.",
        if_weighed(fit, "density")
      )
    }
  )
}

# Of each kind that is one number: 1 if the real graphs are mainly above it, and -1 if below.
directions_of <- function(verdicts) {
  single <- Filter(\(verdict) length(verdict$lean) == 1L, verdicts)
  stats::setNames(vapply(single, function(verdict) {
    is_led_by_few <- verdict$fails && !verdict$leans
    sign(if (is_led_by_few) verdict$odd$residual[[1L]] else verdict$lean)
  }, 0), vapply(single, `[[`, "", "kind"))
}

too_narrow <- "Edges are then not independent, so intervals are too narrow and labels too sure."

if_weighed <- function(fit, option) {
  if (was_weighed(fit, option)) paste0("auto_sbm() found that `", option, "` predicts no better.")
}

density_advice <- function(fit, verdict, directions) {
  if (fit$model$density == "shared" && length(fit$sizes) > 1L && !verdict$leans) {
    paste(
      "The graphs' numbers of edges are not those that their blocks give. Try",
      "`density = \"per_graph\"` first, since that moves every other statistic.",
      if_weighed(fit, "density")
    )
  } else if (edge_family(fit$model)$signed) {
    "The weights are not normal, so a wrong share of them is high. Transform them, as by ranks."
  } else if (fit$model$edges == "count") {
    "Counts fall on other numbers of pairs than Poisson counts do. Try `edges = \"lognormal\"`."
  } else {
    paste0(
      "The simulations lack or add edges throughout, so read the other statistics with that in ",
      "mind.", if (fit$model$density == "shared") " Try `density = \"per_graph\"`."
    )
  }
}

degrees_advice <- function(fit, verdict, directions) {
  if (verdict$kind == "degree_sd" && directions[["degree_sd"]] < 0) {
    paste(
      "Degrees are more even than chance leaves them, as when nominations are capped. No block",
      "model has that. It makes intervals too wide rather than too narrow."
    )
  } else if (!fit$model$degree_correct) {
    paste(
      "Degrees vary in ways that the blocks don't explain. Try `degree_correct = TRUE` first,",
      "since hubs also make triangles and short paths. Without it, blocks may only sort nodes by",
      "degree.", if_weighed(fit, "degree_correct")
    )
  } else {
    paste(
      "The degrees have another shape than degree correction gives them, as when a node is listed",
      "only if it has an edge. No option mends that, and it puts in doubt mainly the labels of",
      "nodes with few edges."
    )
  }
}

closure_advice <- function(fit, verdict, directions) {
  what <- if (has_two_modes(fit)) "squares" else "triangles"
  if (verdict$kind == "shared_partners") {
    paste(
      "Neighbours don't share partners as their blocks would have them. A larger `k` may help.",
      too_narrow
    )
  } else if (any(directions < 0)) {
    paste0(
      "The graphs have fewer ", what, " than their blocks give. A larger `k` may help, but no ",
      "block model makes neighbours avoid each other. ", too_narrow
    )
  } else if (!fit$model$nested) {
    paste0(
      "Neighbours share more partners than their blocks explain. `nested = TRUE` or a larger `k` ",
      "takes up those that come from smaller circles, but no block model closes ", what, ". ",
      too_narrow, " ", if_weighed(fit, "nested")
    )
  } else {
    paste0(
      "Neighbours share more partners than their communities explain, and no block model closes ",
      what, ". ", too_narrow
    )
  }
}

returns_advice <- function(fit, verdict, directions) {
  if (directions[["reciprocity"]] < 0) {
    return(paste(
      "Arcs are returned less often than chance, as in a hierarchy. A larger `k` can rank the",
      "nodes more finely, but no block model forbids an arc's return. Intervals are not too",
      "narrow for it."
    ))
  }
  rows <- if (verdict$leans) verdict$rows else verdict$odd
  means <- colMeans(stats::na.omit(rows[c("observed", "expected")]))
  correlation <- (means[["observed"]] - means[["expected"]]) / (1 - means[["expected"]])
  paste0(
    "No block model returns arcs: it takes a pair's two arcs as separate evidence. Intervals ",
    if (!verdict$leans) "that rest on those graphs ", "should be up to ",
    format_share(sqrt(1 + max(correlation, 0)) - 1), " wider, and `k` may be too large. ",
    "`directed = FALSE` counts each pair once."
  )
}

weights_advice <- function(fit, verdict, directions) {
  if (fit$model$density == "shared" && verdict$leans && directions[["weight_sd"]] < 0) {
    paste(
      "The weights vary less within a graph than over all of them. `density = \"per_graph\"` gives",
      "each graph its own level.", if_weighed(fit, "density")
    )
  } else {
    paste(
      "All graphs share each cell's spread of weights, and no option frees it. Intervals are too",
      "narrow for the graphs whose weights vary more. Scale each graph's weights alike, if their",
      "spread is not what you study."
    )
  }
}

paths_advice <- function(fit, verdict, directions) {
  paste0(
    "Distances are not those that the blocks give, as when edges follow space or rank. ",
    if (!fit$model$nested) "`nested = TRUE` or a larger `k`" else "A larger `k`",
    " may come closer. ", too_narrow
  )
}

own_advice <- function(fit, verdict, directions) {
  "The model misses what your own statistic measures, so don't use its simulations for that."
}
