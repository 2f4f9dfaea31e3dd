# Vertex attributes on their way into the likelihood fit, and block profiles on their way out.
# The core reads an attribute as features: an indicator for each level, or 1, z and z^2 of its
# standardised value z. A block's log density is a linear score of them.

max_attribute_levels <- 1000L

check_attribute_names <- function(attributes, call = rlang::caller_env()) {
  valid <- is.character(attributes) && !anyNA(attributes) && !anyDuplicated(attributes)
  if (!is.null(attributes) && !valid) {
    abort_argument("attributes", "different names of vertex attributes, or NULL", attributes, call)
  }
}

# Sorted the same way in every locale.
levels_present <- function(values) {
  if (is.factor(values)) {
    return(levels(droplevels(values)))
  }
  unique(as.character(sort(unique(values[!is.na(values)]), method = "radix")))
}

# `values` is nodes x attributes; `coding` has each attribute's levels, or its centre and scale.
encode_attributes <- function(attributes, collection, call) {
  values <- matrix(
    NA_real_, if (length(attributes)) sum(collection$sizes) else 0L, length(attributes)
  )
  coding <- list()
  for (a in seq_along(attributes)) {
    name <- attributes[[a]]
    raw <- node_variable(name, collection, "attributes", call)
    if (!is.factor(raw)) raw <- as.double(raw)
    check_attribute(raw, name, collection, call)
    if (is.numeric(raw)) {
      spread <- stats::sd(raw, na.rm = TRUE)
      code <- list(centre = mean(raw, na.rm = TRUE), scale = if (isTRUE(spread > 0)) spread else 1)
      values[, a] <- (raw - code$centre) / code$scale
    } else {
      code <- list(levels = levels_present(raw))
      values[, a] <- match(as.character(raw), code$levels) - 1L
    }
    coding[[name]] <- code
  }
  list(values = values, coding = coding)
}

check_attribute <- function(raw, name, collection, call) {
  if (all(is.na(raw))) {
    cli::cli_abort(c(
      "Vertex attribute {.val {name}} is missing for every node.",
      i = "Leave it out of {.arg attributes}."
    ), call = call)
  }
  if (is.numeric(raw) && any(abs(raw) > 1e150, na.rm = TRUE)) {
    cli::cli_abort(c(
      "Vertex attribute {.val {name}} is infinite or too large in graph
       {.val {graph_name_of(collection, which(abs(raw) > 1e150)[[1L]])}}.",
      i = "Replace such values with {.code NA}."
    ), call = call)
  }
  if (!is.numeric(raw) && length(levels_present(raw)) > max_attribute_levels) {
    cli::cli_abort(c(
      "Vertex attribute {.val {name}} has over {max_attribute_levels} different values.",
      i = "Pool its rare values, or make it numeric if it holds numbers."
    ), call = call)
  }
}

graph_name_of <- function(collection, node) {
  collection$graph_names[[graph_of_node(collection)[[node]]]]
}

n_features <- function(code) {
  if (is.null(code$levels)) 3L else length(code$levels)
}

# What standardising adds to each graph's log likelihood.
standardising_gain <- function(attributes, collection) {
  if (length(attributes$coding) == 0L) {
    return(0)
  }
  log_scales <- vapply(attributes$coding, function(code) log(code$scale %||% 1), numeric(1L))
  by_node <- drop((!is.na(attributes$values)) %*% log_scales)
  vapply(split_by_graph(by_node, collection), sum, numeric(1L), USE.NAMES = FALSE)
}

profiles_from_features <- function(features, coding, block_names) {
  if (length(coding) == 0L) {
    return(NULL)
  }
  owner <- rep(seq_along(coding), vapply(coding, n_features, integer(1L)))
  Map(function(code, a) {
    scores <- t(features[owner == a, , drop = FALSE])
    if (!is.null(code$levels)) {
      return(structure(exp(scores), dimnames = list(block_names, code$levels)))
    }
    variance <- -0.5 / scores[, 3L]
    profile <- cbind(
      code$centre + code$scale * scores[, 2L] * variance, code$scale * sqrt(variance)
    )
    structure(profile, dimnames = list(block_names, c("mean", "sd")), numeric = TRUE)
  }, coding, seq_along(coding))
}

# An attribute or a level that has no profile scores the same in every block.
features_from_profiles <- function(profiles, coding, k, call) {
  rows <- Map(function(code, name) {
    profile <- profiles[[name]]
    if (!is.null(profile) && isTRUE(attr(profile, "numeric")) != is.null(code$levels)) {
      cli::cli_abort(c(
        "Vertex attribute {.val {name}} is numeric in only one of the fit and these graphs.",
        i = "Give it the type that it had in the fit."
      ), call = call)
    }
    if (is.null(code$levels)) {
      mean <- if (is.null(profile)) numeric(k) else (profile[, "mean"] - code$centre) / code$scale
      variance <- if (is.null(profile)) rep(1, k) else (profile[, "sd"] / code$scale)^2
      return(
        rbind(-0.5 * (log(2 * pi * variance) + mean^2 / variance), mean / variance, -0.5 / variance)
      )
    }
    scores <- matrix(-log(length(code$levels)), length(code$levels), k)
    seen <- match(code$levels, colnames(profile), nomatch = 0L)
    if (any(seen > 0L)) scores[seen > 0L, ] <- t(log(profile[, seen, drop = FALSE]))
    scores
  }, coding, names(coding))
  unname(do.call(rbind, c(list(matrix(0, 0L, k)), unname(rows))))
}
