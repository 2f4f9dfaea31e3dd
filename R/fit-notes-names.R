# Whether the nodes of a fit without `track` seem to recur, and under which attribute.

# A sentence that begins with a blank, or NULL.
tracking_hint <- function(fit) {
  if (!is.null(tracks_of(fit)) || length(fit$sizes) < 2L) {
    return(NULL)
  }
  texts <- unique(unlist(lapply(fit$node_attributes, function(own) {
    names(Filter(\(values) is.character(values) || is.factor(values), own))
  })))
  shares <- vapply(c("name", texts), share_recurring, 0, fit)
  best <- which.max(shares)
  if (shares[[best]] > 0.25) {
    track <- quoted(names(shares)[[best]])
    paste0(
      " ", format_share(shares[[best]]), " of nodes have a ", track, " that is in another graph ",
      "too. If those are the same nodes, give `track = ", track, "`."
    )
  }
}

# The share of nodes whose value recurs, or 0 if it can't be their name.
share_recurring <- function(attribute, fit) {
  pieces <- lapply(vertex_pieces(attribute, fit), as.character)
  pieces <- Map(\(own, size) replace(own, !nzchar(own), NA)[seq_len(size)], pieces, fit$sizes)
  if (any(vapply(pieces, anyDuplicated, 0L, incomparables = NA) > 0L)) {
    return(0)
  }
  values <- unlist(pieces, use.names = FALSE)
  id <- match(values, values, incomparables = NA)
  share <- mean(is_repeated(id))
  if (share > 0 && are_counters(pieces, values) && !counters_align(id, fit)) 0 else share
}

# Names such as n0, n1 or r1, c1, which each graph counts out afresh, recur whoever the nodes are.
are_counters <- function(pieces, values) {
  values <- unique(values[!is.na(values)])
  pattern <- "^([^0-9]*)([0-9]{1,9})$"
  if (!all(grepl(pattern, values, useBytes = TRUE))) {
    return(FALSE)
  }
  numbers <- as.double(sub(pattern, "\\2", values, useBytes = TRUE))
  graph <- rep.int(seq_along(pieces), lengths(pieces))
  within_size <- numbers[match(unlist(pieces, use.names = FALSE), values)] <= lengths(pieces)[graph]
  mean(within_size, na.rm = TRUE) > 0.9
}

# Counters do name the nodes where every graph has the same ones, and groups them alike.
counters_align <- function(id, fit) {
  n <- fit$sizes[[1L]]
  if (anyNA(id) || any(fit$sizes != n) || max(id) > n) {
    return(FALSE)
  }
  labels <- matrix(community_labels(fit)[order(graph_of_node(fit), id)], n)
  alike <- vapply(spaced_indices(ncol(labels) - 1L, 20L), function(g) {
    two <- labels[, g + 0:1, drop = FALSE]
    if (min(apply(two, 2L, max)) > 1L) ari(two[, 1L], two[, 2L]) else 0
  }, 0)
  # A few small graphs agree that much by chance.
  mean(alike) > max(0.2, 3 / sqrt(n * length(alike)))
}
