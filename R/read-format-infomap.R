# Infomap's networks, which look like Pajek's. Their ids need not be listed, nor run from 1, and
# they state no direction.

infomap_sections <- c("links", "bipartite", "intra", "inter", "multilayer", "multiplex", "states")
# Where a row has its layer, its two ends, the other end's layer and its weight.
infomap_places <- list(
  links = c(NA, 1L, 2L, NA, 3L), intra = c(1L, 2L, 3L, 1L, 4L), inter = c(1L, 2L, 2L, 3L, 4L),
  multilayer = c(1L, 2L, 4L, 3L, 5L), multiplex = c(1L, 2L, 4L, 3L, 5L)
)

read_infomap <- function(bytes, input) {
  grid <- indexed_grid(bytes, " ", input)
  sections <- sections_of(grid, "*")
  kinds <- kinds_of(sections)
  other <- setdiff(kinds, c("vertices", names(infomap_places)))
  if (length(other) > 0L || ("links" %in% kinds && !all(kinds %in% c("vertices", "links")))) {
    input$fail(
      paste0("is in Infomap's format, with a section *", c(other, "links")[[1L]], " out of place"),
      "Keep *Vertices, with *Links or else with *Intra, *Inter or *Multilayer"
    )
  }
  links <- do.call(rbind, lapply(intersect(kinds, names(infomap_places)), function(kind) {
    rows <- rows_of(sections, kind)
    at <- infomap_places[[kind]]
    check_widths(grid, rows, at[[5L]] - 1L, at[[5L]], input)
    # No row has a sixth cell.
    cells <- lapply(replace(at, is.na(at), 6L), cell_in, grid = grid, rows = rows)
    do.call(cbind, c(cells, list(rows)))
  }))
  within <- links[, 1L] == links[, 4L]
  remark_between_layers(sum(!within), input)
  links <- links[within, , drop = FALSE]
  vertices <- rows_of(sections, "vertices")
  listed <- cell_in(grid, vertices, 1L)
  edges <- coded_ends(grid$texts, links[, 2L], links[, 3L], others = listed)
  labels <- text_in(grid, vertices, 2L)[match(edges$ids, grid$texts[listed])]
  if (!any(labels %in% c("", NA), anyDuplicated(labels))) edges$ids <- labels
  if (any(links[, 5L] != 1L)) {
    edges$weights <- weights_of(grid, links[, 5L], grid$lines[links[, 6L]], input, blank = 1)
  }
  if (!"links" %in% kinds) edges$graph <- in_order_of_appearance(grid$texts[links[, 1L]])
  input$took("Infomap's links")
  named_after(sources_of_edges(edges, "table", input), input)
}
