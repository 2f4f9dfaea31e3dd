# The table of compare_graphs(), and how it prints.

test_measures <- function(measures, by, shuffles, adjust) {
  tests <- permutation_tests(measures, by, shuffles)
  effects <- term_effects(measures, by)
  terms <- data.frame(
    term = colnames(measures$values), estimate = effects$estimate, r.squared = tests$share,
    n_graphs = as.integer(colSums(measures$weights > 0))
  )
  terms[paste0("mean.", levels(by), recycle0 = TRUE)] <- as.data.frame(effects$means)
  overall <- terms[match(colnames(tests$members), terms$term), ]
  for (at in which(is.na(overall$term))) {
    shares <- stats::na.omit(tests$share[tests$members[, at]])
    overall[at, c("estimate", "r.squared")] <- if (length(shares) > 0L) mean(shares) else NA_real_
    overall$n_graphs[[at]] <- length(by)
  }
  overall$term <- colnames(tests$members)
  overall <- with_p_values(overall, tests$overall, adjust)
  table <- rbind(
    overall[order(!overall$term %in% measures$part), ],
    with_p_values(terms[!is.na(measures$part), ], tests$single, adjust)
  )
  `rownames<-`(table, NULL)
}

with_p_values <- function(rows, tests, adjust) {
  untested <- is.na(rows$r.squared)
  p <- replace(unname(tests$p), untested, NA)
  adjusted <- if (adjust == "permutation") pmax(tests$stepped, p) else stats::p.adjust(p, adjust)
  cbind(rows[1:2], p.value = p, p.adjusted = unname(adjusted), rows[-(1:2)])
}

# For a factor, `means` is terms x levels.
term_effects <- function(measures, by) {
  weights <- measures$weights
  weighted <- unname(weights * replace(measures$values, weights == 0, 0))
  if (!is.factor(by)) {
    gaps <- outer(by, colSums(weights * by) / colSums(weights), `-`)
    varies <- apply(weights > 0, 2L, \(seen) length(unique(by[seen])) > 1L)
    slopes <- colSums(weighted * gaps) / colSums(weights * gaps^2)
    return(list(estimate = replace(slopes, !varies, NA)))
  }
  means <- t(rowsum(weighted, by) / rowsum(weights, by))
  means[is.nan(means)] <- NA
  estimate <- apply(means, 1L, function(own) {
    seen <- own[!is.na(own)]
    if (length(seen) < 2L) NA_real_ else diff(if (length(own) == 2L) own else range(seen))
  })
  list(estimate = unname(estimate), means = means)
}

#' @rdname compare_graphs
#' @export
tidy.jointsbm_graph_tests <- function(x, ...) {
  rlang::check_dots_empty()
  attr(x, "comparison") <- NULL
  class(x) <- "data.frame"
  x
}

# A part of the table is a plain data frame, since the heading and plot describe the whole.
#' @export
`[.jointsbm_graph_tests` <- function(x, ...) {
  x <- tidy(x)
  x[...]
}

#' @rdname compare_graphs
#' @method print jointsbm_graph_tests
#' @export
print.jointsbm_graph_tests <- function(x, ...) {
  about <- attr(x, "comparison")
  table <- tidy(x)
  columns <- c("term", "estimate", "p.value", "p.adjusted", "r.squared", "n_graphs")
  if (is.null(about) || !all(columns %in% names(table))) {
    print(table, ...)
    return(invisible(x))
  }
  single <- which(grepl("[", table$term, fixed = TRUE))
  hidden <- strongest_first(table, single)[-seq_len(12L)]
  shown <- table[setdiff(seq_len(nrow(table)), hidden), columns]
  shown$estimate <- vapply(shown$estimate, format, "", digits = 3L)
  shown[3:4] <- lapply(shown[3:4], format_p)
  shown$r.squared <- round(shown$r.squared, 2L)
  write_wrapped(comparison_heading(about))
  print(shown, row.names = FALSE)
  write_wrapped(c(
    if (length(hidden) > 0L) {
      paste0(
        "tidy() has ", count_of(length(hidden), "weaker term"), " too, ",
        sum(table$p.adjusted[hidden] <= 0.05, na.rm = TRUE), " with p.adjusted of 0.05 or less."
      )
    },
    smallest_p_note(about$shuffles)
  ))
  invisible(x)
}

strongest_first <- function(table, rows) {
  rows[order(table$p.adjusted[rows], table$p.value[rows], -table$r.squared[rows])]
}

net_of_degrees_note <- "Cells are net of the nodes' degrees, which can absorb a difference."

comparison_heading <- function(about) {
  by <- about$by
  estimate <- if (!is.factor(by)) {
    paste("the change for each unit of", about$label)
  } else if (nlevels(by) == 2L) {
    paste(levels(by)[[2L]], "less", levels(by)[[1L]])
  } else {
    "the largest mean less the smallest"
  }
  c(
    paste0(
      "<jointsbm_graph_tests> ", count_of(length(by), "graph"), " against ", about$label,
      if (is.factor(by)) paste0(" (", enumerate(paste0(levels(by), ": ", tabulate(by))), ")"),
      if (about$n_left_out > 0L) paste0("; ", about$n_left_out, " with NA left out")
    ),
    if (!is.null(about$doubt)) paste("!", about$doubt),
    paste0("Estimates: ", estimate, "; for proportions and connectivity, r.squared."),
    if (isTRUE(about$net_of_degrees)) net_of_degrees_note
  )
}
