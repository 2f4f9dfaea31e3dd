# multinet's files: sections such as #LAYERS, #ACTORS and #EDGES. Each layer is a graph.

read_multinet <- function(bytes, input) {
  text <- gsub("(?m)^[ \t]*--.*", "", utf8_text(bytes), perl = TRUE, useBytes = TRUE)
  # A file may hold the edges alone.
  grid <- indexed_grid(charToRaw(paste0("#EDGES\n", text)), ",", input)
  grid$lines <- grid$lines - 1L
  sections <- sections_of(grid, "#")
  type <- c(kinds_of(sections), tolower(text_in(grid, rows_of(sections, "type"), 1L)))
  # Then each end has its own layer, and so has each row of #LAYERS.
  general <- any(type %in% c("multilayer", "type multilayer"))
  mpx <- list(grid = grid, sections = sections, general = general)
  edges <- rows_of(sections, "edges")
  check_widths(grid, edges, 3L + general, Inf, input)
  layer <- text_in(grid, edges, 3L + general)
  within <- layer == text_in(grid, edges, 3L - general)
  remark_between_layers(sum(!within), input)
  layers <- rows_of(sections, "layers")
  layers <- layers[text_in(grid, layers, 1L) == text_in(grid, layers, 1L + general)]
  stated <- stats::setNames(toupper(text_in(grid, layers, 2L + general)), text_in(grid, layers, 1L))
  vertices <- rows_of(sections, c("vertices", "nodes"))
  names <- unique(c(names(stated), text_in(grid, vertices, 2L), layer[within]))
  sources <- lapply(rlang::set_names(names), function(name) {
    own <- vertices[text_in(grid, vertices, 2L) == name]
    mpx_layer(mpx, name, own, edges[within & layer == name], stated[name] %in% "DIRECTED", input)
  })
  empty <- lengths(sources) == 0L
  if (any(empty)) input$remark(paste("skipped the empty layers", enumerate(quoted(names[empty]))))
  input$took("multinet's layers")
  named_after(with_graph_keys(sources[!empty], list(layer = names[!empty])), input)
}

# `vertices` and `edges` are the layer's rows. NULL if it has neither.
mpx_layer <- function(mpx, layer, vertices, edges, directed, input) {
  grid <- mpx$grid
  actors <- rows_of(mpx$sections, "actors")
  from <- text_in(grid, edges, 1L)
  to <- text_in(grid, edges, 2L + mpx$general)
  ids <- unique(c(text_in(grid, vertices, 1L), from, to))
  if (length(ids) == 0L) {
    return(NULL)
  }
  ids <- ids[order(match(ids, text_in(grid, actors, 1L)))]
  of_nodes <- function(kinds, rows, skip) {
    lapply(mpx_values(mpx, kinds, layer, rows, skip), `[`, match(ids, text_in(grid, rows, 1L)))
  }
  source_of_parsed(list(
    n_nodes = length(ids), from = match(from, ids), to = match(to, ids), is_arc = directed,
    directed = directed, edge = mpx_values(mpx, "edge attributes", layer, edges, 3L + mpx$general),
    vertex = beside(list(name = ids), c(
      of_nodes("actor attributes", actors, 1L),
      of_nodes(c("vertex attributes", "node attributes"), vertices, 2L)
    ))
  ), "name", input, otherwise = "pairs")
}

# A declaration ends in a name and a type, and starts with its layer unless it is for all. The
# values follow the first `skip` cells of the `rows`, with the layer's own first.
mpx_values <- function(mpx, kinds, layer, rows, skip) {
  grid <- mpx$grid
  declared <- rows_of(mpx$sections, kinds)
  widths <- grid$widths[declared]
  is_own <- text_in(grid, declared, 1L) == layer &
    text_in(grid, declared, pmax(widths - 2L, 1L)) == layer
  declared <- c(declared[widths > 2L & is_own], declared[widths == 2L])
  values <- lapply(seq_along(declared), function(at) {
    texts <- text_in(grid, rows, skip + at)
    type <- toupper(text_in(grid, declared[[at]], grid$widths[[declared[[at]]]]))
    if (type %in% c("NUMERIC", "DOUBLE", "INTEGER")) numbers_if_all(texts) else texts
  })
  stats::setNames(values, text_in(grid, declared, grid$widths[declared] - 1L))
}
