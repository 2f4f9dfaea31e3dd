# Infomap's networks, which look like Pajek's. Their ids need not be counted or listed, nor run from
# 1, and what stands before any section is links.

# Where a row has its layer, its two ends, the other end's layer and its weight. 6 is nowhere.
infomap_places <- rbind(
  links = c(6L, 1L, 2L, 6L, 3L), intra = c(1L, 2L, 3L, 1L, 4L), inter = c(1L, 2L, 2L, 3L, 4L),
  multilayer = c(1L, 2L, 4L, 3L, 5L)
)[c(1L, 1L, 1L, 1:4, 4L), ]
rownames(infomap_places)[c(1:3, 8L)] <- c("edges", "arcs", "bipartite", "multiplex")

read_infomap <- function(grid, sections, input) {
  kinds <- types_of(sections)
  other <- setdiff(kinds, c("vertices", "states", "contexts", rownames(infomap_places)))
  if (length(other) > 0L) {
    input$fail(
      paste0("has a section *", other[[1L]], ", which is not read in Infomap's format"),
      "List the links under *Links; or if the file is Pajek's, start it with *Vertices and a number"
    )
  }
  rows <- lapply(rownames(infomap_places), rows_of, sections = sections)
  kind <- rep(rownames(infomap_places), lengths(rows))
  rows <- unlist(rows)
  at <- \(place) infomap_places[match(kind, rownames(infomap_places)), place]
  check_widths(grid, rows, at(5L) - 1L, at(5L), input)
  layered <- unique(at(1L) == 1L)
  within <- cell_in(grid, rows, at(1L)) == cell_in(grid, rows, at(4L))
  if (length(layered) != 1L || !any(within)) {
    input$fail("has no links within a layer, or some in layers and some not", "List them one way")
  }
  remark_between_layers(sum(!within), input)
  rows <- rows[within]
  kind <- kind[within]
  cells <- \(place) cell_in(grid, rows, at(place))
  # With states, the links join those, and each belongs to a vertex.
  states <- "states" %in% kinds
  nodes <- rows_of(sections, if (states) "states" else "vertices")
  edges <- coded_ends(grid$texts, cells(2L), cells(3L), others = cell_in(grid, nodes, 1L))
  if ("bipartite" %in% kinds) edges$n_rows <- infomap_rows(edges, sections, grid$lines[rows], input)
  of_nodes <- \(place) text_in(grid, nodes, place)[match(edges$ids, text_in(grid, nodes, 1L))]
  labels <- of_nodes(2L + states)
  vertex <- list(vertex = if (states) of_nodes(2L), weight = numbers_of(of_nodes(3L + states), "."))
  edges$vertex <- Filter(\(values) !all(is.na(values)), vertex)
  if (!any(labels %in% c("", NA), anyDuplicated(labels))) {
    edges$ids <- labels
  } else if (!all(labels %in% c("", NA))) {
    input$remark("did not name the nodes by their labels, as some lack one or share one")
    edges$vertex$label <- replace(labels, labels %in% "", NA)
  }
  if (any(cells(5L) != 1L)) edges$weights <- weights_of(grid, cells(5L), grid$lines[rows], input, 1)
  input$name_each("skipped %s, as in no layer", if (layered) edges$ids[-edges$ends])
  if (layered) edges$graph <- in_order_of_appearance(grid$texts[cells(1L)])
  edges$is_arc <- kind == "arcs"
  input$took(paste0("Infomap's links", if (states) " between states"))
  direction <- if (all(kind %in% c("edges", "bipartite"))) "pairs" else "table"
  named_after(sources_of_edges(edges, direction, input), input)
}

# As in "*Bipartite 4": the ids from 4 on are the second mode.
infomap_rows <- function(edges, sections, lines, input) {
  start <- sections[[match("bipartite", types_of(sections))]]$words[1L]
  is_row <- numbers_of(edges$ids, ".") < numbers_of(start, ".")
  crosses <- rowSums(matrix(is_row[edges$ends], ncol = 2L)) %in% 1
  if (!all(crosses)) {
    problem <- "a link that does not cross the id stated after *Bipartite,"
    fail_line(lines[!crosses][[1L]], problem, FALSE, input)
  }
  sum(is_row)
}
