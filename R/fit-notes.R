# What a user should know before trusting a fit, as sentences named by topic.

# Above this, degrees within blocks vary too much for a model without degree correction.
dispersion_limit <- 2

fit_notes <- function(fit) {
  c(
    character(),
    chains = chains_note(fit),
    names = names_note(fit),
    twins = twins_note(fit),
    new_graphs = new_graphs_note(fit),
    ends = optima_note(fit),
    terms = terms_note(fit),
    convergence = convergence_note(fit),
    k_at_limit = limit_note(fit),
    counts = counts_note(fit),
    degrees = degree_note(fit),
    flat = flat_note(fit),
    track = track_note(fit),
    returned_ties = returned_arcs_note(fit),
    full_cells = full_cells_note(fit),
    empty_blocks = empty_note(fit),
    merged = merged_note(fit),
    certainty = certainty_note(fit)
  )
}

# The two notes that most undo the main claim of a fit, and so come before it.
leading_notes <- function(notes) {
  topics <- c("new_graphs", "chains", if ("names" %in% names(notes)) "names" else "twins")
  notes[utils::head(intersect(topics, names(notes)), 2L)]
}

# Below this share of nodes, names or ends are said to be in doubt.
agreement_limit <- 0.85

names_note <- function(fit) {
  if (!has_draws(fit) || length(fit$sizes) < 2L) {
    return(NULL)
  }
  matched <- stats::weighted.mean(name_matches(fit), fit$sizes)
  if (matched < agreement_limit && has_communities(fit)) {
    found <- community_table(fit)
    paste0(
      "Blocks are in doubt: about ", format_share(matched), " of nodes are in a community that ",
      "has the right one, so the blocks shade into each other. The communities themselves have a ",
      "stability of ", format_share(stats::weighted.mean(found$stability, found$size)),
      "; see community_summary(). To steady the blocks, ", naming_remedies(fit)
    )
  } else if (matched < agreement_limit) {
    grouped <- group_certainty(fit)
    paste0(
      "Block names can't be matched reliably across graphs: about ", format_share(matched),
      " of nodes are in a community with the right block; see `match` in graph_summary(). ",
      "Who is with whom within a graph ",
      if (grouped > matched + 0.05) "can be trusted more" else "is in doubt too",
      " (", format_share(grouped), " certain). To pin the names down, ", naming_remedies(fit)
    )
  }
}

# Only those that this fit leaves open.
naming_remedies <- function(fit, fewer = TRUE) {
  known <- known_nodes(fit)
  least_k <- max(2L * max(block_sides(fit)), length(unique(fit$labels[known])))
  paste0(
    "give ", if (any(known)) "more" else "a few", " labels of each graph in `known`",
    if (length(attribute_profiles(fit)) == 0L) " or informative `attributes`",
    if (fewer && fit$k > least_k && !is_prediction(fit)) ", or try a smaller `k`", ".",
    if (!is_prediction(fit)) tracking_hint(fit),
    if (may_try(fit, "nested") && are_communities(fit)) {
      " If the communities are alike, `nested = TRUE` lets one block hold them all."
    }
  )
}

# Whether a flag of the model is off, and neither auto_sbm() nor a prediction has ruled it out.
may_try <- function(fit, option) {
  !fit$model[[option]] && !was_weighed(fit, option) && !is_prediction(fit)
}

# Whether most nodes are in blocks that are tied more closely to themselves than to any other.
are_communities <- function(fit) {
  ties <- pmax(fit$theta, t(fit$theta))
  inside <- diag(ties)
  diag(ties) <- NA
  is_community <- inside > apply(ties, 1L, max, -Inf, na.rm = TRUE)
  sum(tabulate(fit$labels, fit$k)[which(is_community)]) > length(fit$labels) / 2
}

# Whether known labels name the blocks of nearly all nodes, in each graph for itself.
is_anchored <- function(fit) {
  group <- as.double(fit$k) * graph_of_node(fit) + fit$labels
  mean(group %in% group[known_nodes(fit)]) >= agreement_limit
}

# Whether the edges chose few of the labels.
is_mostly_known <- function(fit) {
  mean(known_nodes(fit)) >= agreement_limit
}

track_note <- function(fit) {
  if (isFALSE(tracks_of(fit)$tied) && fit$k > max(block_sides(fit))) {
    paste(
      "A node's block in one graph says nothing of its block in another, so the names were not",
      "used for the blocks. Check that they mean the same node in each graph."
    )
  }
}

format_share <- function(share) {
  paste0(round(100 * share), "%")
}

optima_note <- function(fit) {
  search <- pooled_chains(fit)
  if (search$count_alike && search$agreement < agreement_limit) {
    paste0(
      "The search found several optima that agree on ", format_share(search$agreement),
      " of nodes, so another seed will give other labels. Fit again, to run independent chains."
    )
  } else if (search$scattered && is.null(chains_note(fit)) && fit$k > 1L && !is_anchored(fit)) {
    scatter_note(fit, search)
  }
}

chains_note <- function(fit) {
  agreed <- chains_agreement(fit)
  if (!isTRUE(agreed < agreement_limit) || lost_likelihood(fit)) {
    return(NULL)
  }
  chains <- chains_of(fit)
  weights <- chains$table$weight
  paste0(
    "The ", nrow(chains$table), " chains disagree: each labels only ", format_share(agreed),
    " of nodes as the others do. ",
    if (!has_draws(fit)) {
      "Only the best is kept. With the default `draws` they are pooled"
    } else if (is_prediction(fit)) {
      "The probabilities allow for this. Fit the old graphs with a smaller `k` for steadier labels"
    } else if (max(weights) > 0.6) {
      "One did far better than the rest. Raise `chains` or `budget` until others join it"
    } else if (differ_in_names(fit)) {
      "They differ only on the blocks' names in each graph, and the probabilities allow for that"
    } else {
      paste0(
        "The data don't determine the labels at k = ", fit$k, ". Probabilities and intervals ",
        "allow for this, and Theta is a mean over the chains. ",
        if (is.null(chains$fewer_k)) {
          "More `chains` make the probabilities steadier"
        } else {
          paste0("Try fewer blocks, such as `k = ", chains$fewer_k, "`")
        }
      )
    },
    "; see diagnostics()."
  )
}

group_certainty <- function(fit) {
  mean(group_shares(fit)[cbind(seq_along(fit$labels), fit$labels)])
}

differ_in_names <- function(fit) {
  !has_communities(fit) && !is.null(names_note(fit)) &&
    group_certainty(fit) >= alike_limit
}

# A search that has matched some graphs' blocks wrongly leaves the same trace as graphs that differ.
scatter_note <- function(fit, search) {
  if (search$from_init) {
    paste(
      "The graphs differ more than the model allows, so other starts may fit as well as `init`.",
      "Certainty does not allow for that. To see, fit without `init`."
    )
  } else if (is.na(chains_agreement(fit)) && !names_join_graphs(fit)) {
    paste(
      "The graphs differ from Theta by more than chance. They may truly differ, or the search may",
      "have matched some graphs' blocks wrongly, which certainty does not allow for. To see, fit",
      "with several `chains`."
    )
  }
}

new_graphs_note <- function(fit) {
  usual <- trained_misfit(fit)
  if (is.null(usual)) {
    return(NULL)
  }
  misfits <- graph_scores(fit)$misfit
  strange <- misfits > misfit_limits(fit)
  if (any(strange)) {
    paste0(
      sum(strange), " of ", count_of(length(strange), "new graph"), " fit",
      if (sum(strange) == 1L) "s", " far worse than the graphs that were fitted (",
      enumerate(fit$graph_names[strange]), "): a misfit of ",
      format(stats::median(misfits[strange]), digits = 2L), " against ",
      format(usual[["median"]], digits = 2L), ". The blocks may not apply there, so don't trust ",
      "those labels. Fit all the graphs together, or these alone."
    )
  }
}

certainty_note <- function(fit) {
  if (fit$method != "joint_sbm" || has_draws(fit)) {
    return(NULL)
  }
  paste(
    if (predates_draws(fit)) {
      "This fit was saved by an earlier version, and its certainty is not from draws:"
    } else {
      "With `draws = 0` this is the quick point estimate:"
    },
    "probabilities and intervals take one labelling of each graph as given, and so claim too much.",
    "Fit again with the default `draws` before you report them."
  )
}

merged_note <- function(fit) {
  if (lost_likelihood(fit)) {
    paste(
      "Blocks were merged or dropped after fitting, so the fit has no likelihood. To fit this many",
      "blocks, pass it as `init`."
    )
  }
}

convergence_note <- function(fit) {
  if (!isFALSE(fit$convergence$converged)) {
    return(NULL)
  }
  reason <- fit$convergence$reason
  paste0(
    if (has_draws(fit)) "The search" else "The fit", " did not converge",
    if (isTRUE(nzchar(reason))) paste0(" (", reason, ")"),
    if (has_draws(fit)) {
      paste(
        ", so logLik() and the criterion may be a little low. Labels and Theta come from the",
        "draws, which went on from there. To weigh this fit against others, raise `max_iter`."
      )
    } else {
      paste0(
        ", so its labels may still change.",
        if (fit$method %in% c("joint_sbm", "joint_spec")) " To go on, pass this fit as `init`."
      )
    }
  )
}

twins_note <- function(fit) {
  twins <- twin_blocks(fit)
  if (nrow(twins) == 0L) {
    return(NULL)
  }
  pairs <- paste(fit$block_names[twins$block1], "and", fit$block_names[twins$block2])
  paste0(
    "Blocks ", enumerate(pairs, separator = "; "), " are twins: swapping them leaves the ",
    "connectivity almost unchanged. Each graph may be split well, but which twin is which can't ",
    "be matched across graphs. To tell them apart, ", naming_remedies(fit, fewer = FALSE)
  )
}

limit_note <- function(fit) {
  if (k_is_at_limit(fit)) {
    paste(c(
      paste0("The best k, ", fit$k, ", is the largest tried, so more blocks may fit better."),
      "Try larger values of `k`.", smaller_k_note(fit)
    ), collapse = " ")
  }
}

counts_note <- function(fit) {
  dispersion <- dispersions(fit)$counts
  if (isTRUE(dispersion > dispersion_limit) && !was_weighed(fit, "edges")) {
    paste0(
      "Counts vary ", format(dispersion, digits = 2L), " times as much as Poisson counts do. ",
      if (!is_mostly_known(fit)) {
        "A few large ones can then decide the blocks, and make `k` too large. "
      },
      if (is_prediction(fit)) "Fit the old graphs with " else "Try ", "`edges = \"lognormal\"`."
    )
  }
}

degree_note <- function(fit) {
  dispersion <- dispersions(fit)$degrees
  if (isTRUE(dispersion > dispersion_limit) && may_try(fit, "degree_correct")) {
    signed <- edge_family(fit$model)$signed
    paste0(
      if (signed) "The nodes' total weights" else "Degrees", " within blocks vary ",
      format(dispersion, digits = 2L), " times as much as the model allows",
      if (fit$k > max(block_sides(fit)) && !is_mostly_known(fit) && !are_communities(fit)) {
        paste(", so the blocks may only sort nodes by", if (signed) "those" else "their degrees")
      },
      ". Try `degree_correct = TRUE`."
    )
  }
}

flat_note <- function(fit) {
  whole <- fit$block_names[are_whole(fit)]
  if (fit$model$nested && !has_communities(fit)) {
    "No block gained from several communities in a graph, so this is the fit of `nested = FALSE`."
  } else if (fit$model$nested && length(whole) > 0L && !has_two_modes(fit)) {
    paste0(
      "Each graph has at most one community of block", if (length(whole) > 1L) "s", " ",
      enumerate(whole), ", so the diagonal of connectivity() is there the density inside it."
    )
  }
}

returned_arcs_note <- function(fit) {
  returned <- returned_ties(fit)
  if (is.null(returned)) {
    return(NULL)
  }
  # A returned tie is seen from both its ends, so the ties count as half as many pairs.
  least <- stats::qbinom(0.001, ceiling(returned$ties / 2), returned$found) /
    ceiling(returned$ties / 2)
  # Given one arc of a pair, the other then has a fifth less to say than the model takes it to.
  if (least - returned$expected > 0.2 * (1 - returned$expected)) {
    paste0(
      format_share(returned$found), " of arcs are returned, where the model expects ",
      format_share(returned$expected), ". It takes a pair's two arcs as separate evidence, so its ",
      "certainty and intervals claim too much. ",
      if (!is_mostly_known(fit)) {
        "It may find blocks that aren't there: check `k` with compare_models(). "
      },
      "`directed = FALSE` counts each pair once."
    )
  }
}

full_cells_note <- function(fit) {
  if (fit$model$density != "per_graph" || fit$model$degree_correct || has_communities(fit)) {
    return(NULL)
  }
  full <- theta_is_probability(fit) & core_theta(fit)[theta_cells(fit)$index] > 1
  if (any(full)) {
    paste0(
      "Theta is near 1 in ", count_of(sum(full), "cell"), ", which would be full in a graph of ",
      "average density. Their estimates and intervals say little about sparser graphs: fitted() ",
      "has each graph's own.", if (may_try(fit, "degree_correct")) " Try `degree_correct = TRUE`."
    )
  }
}

empty_note <- function(fit) {
  empty <- fit$block_names[tabulate(fit$labels, fit$k) == 0L]
  if (length(empty) > 0L) {
    paste0(
      if (length(empty) == 1L) "Block " else "Blocks ", enumerate(empty),
      if (length(empty) == 1L) " is" else " are",
      " empty in every graph. A smaller `k` may describe these graphs as well, and ",
      "relabel_blocks() drops an empty block that is left out."
    )
  }
}
