# The pairs of strangers: nodes in a graph without observations that only their attributes place.
#
# The model takes a block's attributes to be alike in all graphs. Where they are not, attributes
# alone put strangers in blocks that never met. What they say of a pair is then learnt directly,
# from the fit's own chances.

stranger_pairs <- 4e4
# Rarer levels count only through the blocks.
most_regressed_levels <- 20L

# What with_strangers() needs for the `predicted` nodes, or NULL if the blocks are to be left alone.
learn_strangers <- function(fit, predicted) {
  profiles <- attribute_profiles(fit)
  has <- \(name, x) !all(is.na(unlist(vertex_pieces(name, x))))
  profiles <- profiles[Filter(\(name) has(name, fit) && has(name, predicted), names(profiles))]
  if (length(profiles) == 0L) {
    return(NULL)
  }
  looks <- looks_of(fit, fit, profiles)
  doubt <- max(1 - (2 / attribute_misfit(fit, do.call(cbind, looks$values)))^2, 0)
  is_stranger <- !known_nodes(predicted) & !has_met(fit, predicted)
  # The other nodes show which blocks their graph holds.
  say <- doubt * is_stranger * stats::ave(is_stranger + 0, graph_of_node(predicted))
  if (!any(say > 0) || sum(fit$n_edges) == 0) {
    return(NULL)
  }
  pairs <- way_of_any(fit, stranger_pairs)[c("from", "to")]
  pairs <- take_pairs(pairs, term_odds(fit, pairs) > -Inf)
  # Terms keep their own effects.
  odds <- as_log_odds(pair_chances(fit, pairs$from, pairs$to)) - term_odds(fit, pairs)
  if (has_two_modes(fit) || !fit$model$directed) {
    pairs <- list(from = c(pairs$from, pairs$to), to = c(pairs$to, pairs$from))
  }
  chances <- rep_len(stats::plogis(odds), length(pairs$from))
  # An attribute must not get the credit for being common in dense graphs.
  usual <- stats::ave(chances, graph_of_node(fit)[pairs$from])
  density <- as_log_odds(usual) - as_log_odds(mean(usual))
  ends <- lapply(pairs, \(nodes) looks$blocks[nodes, , drop = FALSE])
  total <- \(chances) crossprod(chances * ends$from, ends$to) + mean(usual)
  columns <- look_columns(looks, pairs)
  list(
    say = say, looks = looks_of(predicted, fit, profiles),
    cells = mean(usual) * total(chances) / total(usual),
    slopes = ridge_slopes(columns, chances, density, chances^0, stats::binomial(), precision = 1)
  )
}

# How much the graphs' totals of these `values` differ, given their nodes' blocks. By chance it is
# at most about 1.
attribute_misfit <- function(fit, values) {
  means <- crossprod(fit$soft, values) / pmax(colSums(fit$soft), 1e-300)
  gaps <- values - fit$soft %*% means
  mean(colSums(sums_by_graph(gaps, fit)^2) / (colSums(gaps^2) + 1))
}

# Whether the fit, or one that it was predicted from, tracked each node's name.
has_met <- function(fit, predicted) {
  keys <- \(x) name_keys(tracks_of(x)$names, tracks_of(x)$modes)
  if (is.null(tracks_of(fit))) {
    return(FALSE)
  }
  (keys(predicted) %in% keys(fit))[tracks_of(predicted)$id] %in% TRUE |
    has_met(tracks_of(fit)$earlier, predicted)
}

term_odds <- function(fit, pairs) {
  if (is.null(terms_of(fit))) 0 * pairs$from else log(term_factors(fit, pairs$from, pairs$to)$rate)
}

# For the nodes of `x`: the `blocks` of the `fit` that their attributes suggest, and their `values`,
# a matrix for each attribute that is 0 where it is missing.
looks_of <- function(x, fit, profiles) {
  modes <- if (has_two_modes(fit)) node_modes(x) else rep(1L, length(x$labels))
  scores <- t(log(colMeans(fit$soft) * outer(block_sides(fit), modes, "==")))
  values <- list()
  for (name in names(profiles)) {
    profile <- profiles[[name]]
    own <- node_variable(name, x, "attributes", NULL)
    fitted <- node_variable(name, fit, "attributes", NULL)
    if (isTRUE(attr(profile, "numeric"))) {
      own <- as.double(own)
      fitted <- as.double(fitted)
      score <- outer(own, seq_len(fit$k), function(value, b) {
        stats::dnorm(value, profile[b, "mean"], profile[b, "sd"], log = TRUE)
      })
      # Nothing is known of values beyond those that were fitted.
      limits <- range(fitted, na.rm = TRUE)
      value <- cbind(pmin(pmax(own, limits[[1L]]), limits[[2L]]) - mean(fitted, na.rm = TRUE)) /
        max(stats::sd(fitted, na.rm = TRUE), 1e-300, na.rm = TRUE)
    } else {
      score <- t(log(profile))[match(own, colnames(profile)), , drop = FALSE]
      common <- utils::head(names(sort(-table(fitted))), most_regressed_levels)
      value <- outer(as.character(own), common, "==")
    }
    scores <- scores + replace(score, is.na(score), 0)
    values[[name]] <- replace(value + 0, is.na(value), 0)
  }
  list(blocks = exp(scores - row_log_sums(scores)), values = values, modes = modes)
}

# Both ends' values, and how far apart they are in each attribute.
look_columns <- function(looks, pairs) {
  # With two modes, the row comes first.
  turned <- looks$modes[pairs$from] > looks$modes[pairs$to]
  ends <- list(ifelse(turned, pairs$to, pairs$from), ifelse(turned, pairs$from, pairs$to))
  do.call(cbind, c(1, unname(lapply(looks$values, function(values) {
    own <- lapply(ends, \(nodes) values[nodes, , drop = FALSE])
    cbind(own[[1L]], own[[2L]], rowSums((own[[1L]] - own[[2L]])^2))
  }))))
}

# The blocks' `chances`, moved by as much as their ends have a `say`. They move to the mean of two
# models: the cells between the blocks that nodes look like, and a regression. Weights that were
# fitted would suit the fitted graphs better, and unfamiliar ones worse.
with_strangers <- function(fit, from, to, chances) {
  learnt <- fit$details[["strangers"]]
  say <- (learnt$say[from] + learnt$say[to]) / 2
  for (rows in in_batches(which(say > 0 & chances > 0))) {
    pairs <- list(from = from[rows], to = to[rows])
    ends <- lapply(pairs, \(nodes) learnt$looks$blocks[nodes, , drop = FALSE])
    by_cells <- as_log_odds(rowSums(ends$from %*% learnt$cells * ends$to))
    by_values <- c(look_columns(learnt$looks, pairs) %*% learnt$slopes)
    after <- (by_cells + by_values) / 2 + term_odds(fit, pairs)
    before <- as_log_odds(chances[rows])
    chances[rows] <- stats::plogis(before + say[rows] * (after - before))
  }
  chances
}
