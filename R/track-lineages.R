# Lineages: communities that are followed from graph to graph by their members' names.

# Whether any graph has two communities in one block. A nested fit need not.
divides_blocks <- function(fit, found = list_communities(fit)) {
  has_communities(fit) && anyDuplicated(found$graph * fit$k + found$block) > 0L
}

# The lineage of each community in `found`, from list_communities().
community_lineages <- function(fit, found) {
  if (!divides_blocks(fit, found)) {
    return(found$block)
  }
  id <- tracks_of(fit)$id
  named <- which(!is.na(id))
  members <- Matrix::sparseMatrix(id[named], found$of_node[named],
    x = 1, dims = c(max(id[named], 0L), length(found$size))
  )
  lineages <- rep(NA_integer_, length(found$size))
  # The second pass sees a name's future too, so that an odd first graph does not set the course.
  for (pass in 1:2) {
    for (own in split(seq_along(lineages), found$graph)[order(graph_steps(fit)[fit$sizes > 0L])]) {
      lineages[own] <- NA
      lineages[own] <- continue_lineages(members, lineages, own)
    }
  }
  match(lineages, unique(lineages[order(graph_steps(fit)[found$graph])]))
}

graph_steps <- function(fit) {
  if (is.null(tracks_of(fit)$times)) seq_along(fit$sizes) else tracks_of(fit)$steps
}

# Each name is shared out among the lineages that it has elsewhere. Largest overlaps first, one of
# these `own` communities takes a lineage if that is most of either; the rest begin new ones.
continue_lineages <- function(members, lineages, own) {
  placed <- which(!is.na(lineages))
  n_lineages <- max(lineages[placed], 0L)
  history <- members %*% Matrix::sparseMatrix(placed, lineages[placed],
    x = 1, dims = c(length(lineages), n_lineages)
  )
  shares <- history / pmax(Matrix::rowSums(history), 1)
  shared <- Matrix::crossprod(members[, own, drop = FALSE], shares)
  pairs <- Matrix::mat2triplet(shared)
  is_most <- 2 * pairs$x > pmin(Matrix::rowSums(shared)[pairs$i], Matrix::colSums(shared)[pairs$j])
  taken <- rep(NA_integer_, length(own))
  for (at in intersect(order(-pairs$x), which(is_most))) {
    if (is.na(taken[[pairs$i[[at]]]]) && !pairs$j[[at]] %in% taken) {
      taken[[pairs$i[[at]]]] <- pairs$j[[at]]
    }
  }
  replace(taken, is.na(taken), n_lineages + seq_len(sum(is.na(taken))))
}

# For community_summary(): each community's `lineage`, and how that `begins` or `ends` with it.
describe_lineages <- function(fit, found) {
  lineages <- community_lineages(fit, found)
  steps <- graph_steps(fit)[found$graph]
  # Whether it is the lineage's first, and then whether most members came from one other lineage.
  origin <- function(steps, events) {
    id <- tracks_of(fit)$id
    nodes <- order(id, steps[found$of_node], na.last = NA)
    own <- found$of_node[nodes]
    before <- ifelse(duplicated(id[nodes]), lineages[c(NA, own[-length(own)])], NA)
    most <- vapply(split(before, factor(own, seq_along(steps))), \(from) max(table(from), 0L), 0L)
    is_first <- steps == stats::ave(steps, lineages, FUN = min) & steps > min(steps)
    factor(ifelse(is_first, events[1L + (2 * most > found$size)], NA), events)
  }
  data.frame(
    lineage = lineages, begins = origin(steps, c("birth", "split")),
    ends = origin(-steps, c("death", "merge")), row.names = NULL
  )
}

# As communities_of() gives them, for every graph.
lineage_memberships <- function(fit, soft, call) {
  check_tracked(fit, call)
  found <- list_communities(fit)
  if (!divides_blocks(fit, found)) {
    return(memberships(fit, soft))
  }
  lineages <- community_lineages(fit, found)
  by_graph <- split(lineages, factor(found$graph, seq_along(fit$sizes)))
  Map(function(own, lineages_here) {
    if (!soft) {
      return(stats::setNames(lineages_here[own], names(own)))
    }
    all <- seq_len(max(lineages))
    own %*% structure(outer(lineages_here, all, "=="), dimnames = list(NULL, all))
  }, memberships(fit, soft, "community"), by_graph)
}
