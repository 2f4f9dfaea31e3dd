# Where a network's nodes go. The blocks play no part, so the picture can speak against them.

# A complex number for each node, within the square from -1 to 1. Forces would drive the components
# apart and leave the largest as a speck, so each is laid out alone and they are set in rows.
network_layout <- function(edges, n) {
  if (n == 0L) {
    return(complex())
  }
  positive <- strongest_edges(edges[edges$weight > 0, ], n)
  others <- strongest_edges(edges[edges$weight <= 0, ], n)
  # A negative edge pulls only enough to keep its ends in one component.
  pull <- c(sqrt(positive$weight / stats::median(positive$weight)), rep(0.01, nrow(others)))
  edges <- rbind(positive, others)
  graph <- new_igraph(rbind(edges$from, edges$to), n, FALSE, edge = list(weight = pull))
  members <- split(seq_len(n), igraph::components(graph)$membership)
  members <- members[order(-lengths(members))]
  radii <- sqrt(lengths(members)) - 0.9
  centres <- shelve(2 * radii + 1.2)
  at <- complex(n)
  for (part in seq_along(members)) {
    nodes <- members[[part]]
    at[nodes] <- centres[[part]] + radii[[part]] * component_layout(graph, nodes)
  }
  at <- at - complex(real = mean(range(Re(at))), imaginary = mean(range(Im(at))))
  at / max(abs(Re(at)), abs(Im(at)), 1e-9)
}

# The centres of squares, given from the largest, in rows that fill about a square.
shelve <- function(sides) {
  width <- max(sides[[1L]], sqrt(sum(sides^2)) * 0.95)
  centres <- complex(length(sides))
  left <- top <- 0
  height <- sides[[1L]]
  for (i in seq_along(sides)) {
    if (left + sides[[i]] > width) {
      top <- top + height
      height <- sides[[i]]
      left <- 0
    }
    centres[[i]] <- complex(real = left + sides[[i]] / 2, imaginary = -top - height / 2)
    left <- left + sides[[i]]
  }
  centres
}

# Within the unit circle.
component_layout <- function(graph, nodes) {
  n <- length(nodes)
  if (n <= 3L) {
    return(if (n == 1L) 0 else exp(2i * pi * seq_len(n) / n))
  }
  at <- igraph::layout_with_fr(
    igraph::induced_subgraph(graph, nodes), grid = if (n > 2000L) "grid" else "nogrid"
  )
  at <- complex(real = at[, 1L], imaginary = at[, 2L])
  at <- at - mean(at)
  # Forces crush the core and fling out the leaves. This moves towards an evenly filled disc.
  radius <- 0.3 * Mod(at) / max(Mod(at)) + 0.7 * sqrt(rank(Mod(at)) / n)
  at <- complex(modulus = radius, argument = Arg(at))
  if (n <= 400L) push_apart(at, 0.85 / sqrt(n)) else at
}

push_apart <- function(at, least) {
  for (step in seq_len(25L)) {
    gaps <- outer(at, at, "-")
    distances <- Mod(gaps) + 1e-9
    at <- at + 0.4 * rowSums(gaps * (pmax(least - distances, 0) / distances))
  }
  at / max(Mod(at))
}
