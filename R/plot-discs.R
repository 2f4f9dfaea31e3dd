# The default layout of a network: each community fills a disc of its own.

disc_layout <- function(graph, fit) {
  n <- length(graph$labels)
  if (n == 0L) {
    return(complex())
  }
  edges <- strongest_edges(graph$edges[graph$edges$weight > 0, ], n)
  pulls <- Matrix::sparseMatrix(
    c(edges$from, edges$to), c(edges$to, edges$from),
    x = rep(sqrt(edges$weight / mean(edges$weight)), 2L), dims = c(n, n)
  )
  members <- split(seq_len(n), graph$communities)
  in_disc <- Matrix::sparseMatrix(seq_len(n), graph$communities, x = 1)
  blocks <- graph$labels[vapply(members, `[[`, 0L, 1L)]
  centres <- disc_centres(
    lengths(members), ring_directions(fit)[blocks], Matrix::crossprod(in_disc, pulls %*% in_disc)
  )
  seats <- Map(\(nodes, centre) centre + sunflower(length(nodes)), members, centres)
  at <- unsplit(seats, graph$communities)
  # Each node moves to the seat in its disc that faces its neighbours, which shortens the edges.
  for (pass in seq_len(12L)) {
    pulled <- as.matrix(pulls %*% cbind(Re(at), Im(at), 1))
    wishes <- (at + complex(real = pulled[, 1L], imaginary = pulled[, 2L])) / (1 + pulled[, 3L])
    for (disc in which(lengths(members) > 1L)) {
      nodes <- members[[disc]]
      at[nodes[by_strips(wishes[nodes])]] <- seats[[disc]][by_strips(seats[[disc]])]
    }
  }
  at
}

# Evenly spread points, within the radius `sqrt(n)`. A few would lie nearly in line, so form a ring.
sunflower <- function(n) {
  if (n <= 6L) {
    return(0.75 * sqrt(n - 1) * exp(2i * pi * seq_len(n) / n))
  }
  complex(modulus = sqrt(seq_len(n) - 0.5), argument = seq_len(n) * pi * (3 - sqrt(5)))
}

# Two sets of points that are each put in this order are matched about as closely as can be.
by_strips <- function(at) {
  order(ceiling(rank(Re(at), ties.method = "first") / sqrt(length(at))), Im(at))
}

# A block lies the same way in every graph, and beside those to which it is most connected.
ring_directions <- function(fit) {
  affinity <- pmax(fit$theta, 0, na.rm = TRUE)
  around <- neighbourly_order(affinity + t(affinity))
  around <- around[order(block_sides(fit)[around])]
  (fit$k > 1L) * 1i * exp(2i * pi * (order(around) - 0.5) / fit$k)
}

# Largest first, each disc takes the free spot nearest to where it belongs. That is its block's
# place on a ring, or else beside the discs of its block to which it has edges.
disc_centres <- function(sizes, directions, pulls) {
  radii <- sqrt(sizes) + 0.3 + 0.3 * sqrt(mean(sizes))
  reach <- sqrt(sum(radii^2))
  n_spots <- 4000L + 10L * length(sizes)
  spots <- sunflower(n_spots) * 3 * reach / sqrt(n_spots)
  room <- rep(Inf, n_spots)
  centres <- rep(NA_complex_, length(sizes))
  for (disc in order(-sizes)) {
    beside <- which(!is.na(centres) & directions == directions[[disc]])
    weights <- pulls[beside, disc]
    home <- directions[[disc]] * reach * if (anyDuplicated(directions)) 0.5 else 0.95
    wish <- (home + sum(weights * centres[beside])) / (1 + sum(weights))
    free <- spots[room >= min(radii[[disc]], max(room))]
    centres[[disc]] <- free[[which.min(Mod(free - wish) + 0.5 * Mod(free - home))]]
    room <- pmin(room, Mod(spots - centres[[disc]]) - radii[[disc]])
  }
  centres
}
