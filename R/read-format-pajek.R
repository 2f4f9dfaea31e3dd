# Pajek's networks and projects. igraph's reader takes one section of one network.

pajek_edge_sections <- c("arcs", "edges", "arcslist", "edgeslist", "matrix")
pajek_others <- c("partition", "vector", "permutation", "cluster", "hierarchy")
pajek_shapes <- c(
  "ellipse", "box", "diamond", "triangle", "cross", "empty", "circle", "square", "rectangle", "man",
  "woman", "house"
)
# The names that igraph gives to drawing options.
pajek_options <- c(
  ic = "color", bc = "framecolor", lc = "labelcolor", x_fact = "xfact", y_fact = "yfact",
  c = "color", l = "label", w = "edgewidth"
)

read_pajek <- function(bytes, input) {
  text <- utf8_text(bytes)
  timeless <- gsub("(?m)[ \t]+\\[[0-9*, -]+\\][ \t]*$", "", text, perl = TRUE, useBytes = TRUE)
  if (nchar(timeless, "bytes") < nchar(text, "bytes")) input$remark("skipped the times in brackets")
  # A comment may follow a row of numbers too.
  grid <- sectioned_grid(timeless, "([0-9][0-9. \t]*[ \t][0-9.]+[ \t]+\\K)?#", "*Links", " ", input)
  sections <- sections_of(grid, startsWith(grid$texts, "*")[first_cells(grid)])
  kinds <- types_of(sections)
  # Without a section, all but Infomap's links of which only some have a weight is a table.
  if (!grepl("(?m)^[ \t]*[*]", text, perl = TRUE) && !setequal(grid$widths[-1L], 2:3)) {
    return(read_table(bytes, input))
  }
  if (!is_pajek(grid, sections)) {
    return(read_infomap(grid, sections, input))
  }
  titles <- c("network", pajek_others)
  starts <- kinds %in% titles | (kinds == "vertices" & !c("", kinds)[seq_along(kinds)] %in% titles)
  heads <- c("network", "vertices")
  input$name_each("skipped the sections %s", setdiff(kinds, c(heads, pajek_edge_sections)))
  networks <- Filter(\(part) part[[1L]]$kind %in% heads, split(sections, cumsum(starts)))
  if (length(networks) == 0L) input$fail("holds no network", "Save the network too")
  sizes <- lapply(networks, pajek_sizes, grid, input)
  check_room(sum(vapply(sizes, `[[`, 0, 1L)), length(grid$cells), input)
  sources <- Map(pajek_network, networks, sizes, list(grid), list(input))
  named_after(do.call(c, unname(sources)), input)
}

# Pajek counts its vertices, and numbers them from 1.
is_pajek <- function(grid, sections) {
  vertices <- Find(\(own) own$kind == "vertices", sections)
  ids <- grid$numbers[cell_in(grid, vertices$rows, 1L)]
  only_infomap <- setdiff(c(rownames(infomap_places), "states", "paths"), pajek_edge_sections)
  length(vertices$words) > 0L && !any(types_of(sections) %in% only_infomap) &&
    !any(ids < 1 | ids > numbers_of(vertices$words[[1L]], "."), na.rm = TRUE)
}

# The number of vertices, and with two modes that of the rows.
pajek_sizes <- function(sections, grid, input) {
  own <- Find(\(own) own$kind == "vertices", sections, nomatch = sections[[1L]]["head"])
  sizes <- numbers_of(own$words, ".")
  if (length(sizes) == 0L || !is_whole(sizes) || any(sizes < 0 | sizes > sizes[[1L]])) {
    fail_line(grid$lines[[own$head]], "no number of vertices", FALSE, input)
  }
  sizes
}

pajek_network <- function(sections, sizes, grid, input) {
  kinds <- types_of(sections)
  title <- paste(if (kinds[[1L]] == "network") sections[[1L]]$words, collapse = " ")
  if (!any(kinds %in% pajek_edge_sections)) fail_truncated(input, ": it has no section of edges")
  vertex <- pajek_vertices(grid, rows_of(sections, "vertices"), sizes[[1L]], input)
  sections <- sections[kinds %in% pajek_edge_sections]
  edges <- lapply(sections, pajek_edges, grid, sizes, input)
  relations <- pajek_relations(sections)
  usual <- rep(relations$id, vapply(edges, nrow, 0L))
  edges <- do.call(rbind, edges)
  own <- ifelse(is.na(edges$relation), usual, edges$relation)
  ids <- if (length(own) > 0L) unique(c(relations$id[relations$named], own)) else relations$id[1L]
  check_room(sizes[[1L]] * length(ids), 2 * nrow(edges), input)
  sources <- lapply(ids, function(id) {
    edges <- edges[own == id, ]
    source_of_parsed(list(
      n_nodes = sizes[[1L]], from = edges$from, to = edges$to, is_arc = edges$is_arc,
      vertex = vertex, n_rows = if (length(sizes) > 1L) sizes[[2L]],
      directed = all(kinds[kinds %in% pajek_edge_sections] %in% c("arcs", "arcslist")),
      edge = c(
        if (!all(edges$weight %in% NA)) edges["weight"],
        pajek_values(grid, edges$row, edges$rest, input)
      )
    ), c("name", "id"), input)
  })
  labels <- relations$label[relations$named][match(ids, relations$id[relations$named])]
  labels <- if (length(ids) > 1L) ifelse(is.na(labels), ids, labels)
  stats::setNames(sources, trimws(paste(title, labels)))
}

# As in: *Arcs :2 "dislikes". A matrix after the first is a relation of its own.
pajek_relations <- function(sections) {
  words <- vapply(sections, \(section) paste(section$words, collapse = " "), "")
  numbered <- grepl("^: ?[0-9]+", words)
  is_matrix <- types_of(sections) == "matrix"
  label <- ifelse(numbered, sub("^: ?[0-9]+ ?", "", words), "")
  list(
    id = ifelse(numbered, sub("^: ?([0-9]+).*", "\\1", words), pmax(cumsum(is_matrix), 1L)),
    label = label, named = nzchar(label)
  )
}

pajek_vertices <- function(grid, rows, n, input) {
  at <- nodes_in(grid, rows, 1L, n, input)
  labels <- decode_entities(text_in(grid, rows, 2L))
  values <- if (any(nzchar(labels))) list(name = labels, id = labels)
  rest <- rep(3L, length(rows))
  for (name in c("x", "y", "z", "shape")) {
    cells <- cell_in(grid, rows, rest)
    own <- if (name == "shape") grid$texts[cells] else grid$numbers[cells]
    given <- if (name == "shape") own %in% pajek_shapes else !is.na(own)
    if (any(given)) values[[name]] <- replace(own, !given, NA)
    rest <- rest + given
  }
  values <- c(values, pajek_values(grid, rows, rest, input))
  if (length(values) > 0L) lapply(values, `[`, match(seq_len(n), at))
}

# The pairs of a key and a value that start at position `rest` of each row.
pajek_values <- function(grid, rows, rest, input) {
  odd <- rows[grid$widths[rows] >= rest & (grid$widths[rows] - rest) %% 2L == 0L]
  if (length(odd) > 0L) {
    input$doubt(paste(
      "skipped the last word on line", grid$lines[[odd[[1L]]]], "as it is neither a number nor an",
      "option; put a label with blanks in quotes"
    ))
  }
  n_pairs <- pmax((grid$widths[rows] - rest + 1L) %/% 2L, 0L)
  at <- sequence(n_pairs, grid$starts[rows] + rest, 2L)
  keys <- grid$texts[grid$cells[at]]
  keys <- ifelse(keys %in% names(pajek_options), pajek_options[keys], keys)
  values <- grid$texts[grid$cells[at + 1L]]
  spread_values(rep(seq_along(rows), n_pairs), keys, values, length(rows), numbers_if_all)
}

# A data frame with a row for each edge. Its options start at position `rest` of the grid's `row`.
pajek_edges <- function(section, grid, sizes, input) {
  rows <- section$rows
  if (section$kind == "matrix") {
    return(pajek_matrix(section, grid, sizes, input))
  }
  first <- text_in(grid, rows, 1L)
  # A row may start with its relation, as in "2: 1 3".
  skip <- endsWith(first, ":")
  is_list <- endsWith(section$kind, "list")
  counts <- if (is_list) pmax(grid$widths[rows] - 1L - skip, 0L) else rep(1L, length(rows))
  own <- rep(seq_along(rows), counts)
  row <- rows[own]
  places <- c(skip[own] + 1L, skip[own] + 1L + sequence(counts))
  ends <- matrix(nodes_in(grid, c(row, row), places, sizes[[1L]], input), ncol = 2L)
  cells <- if (is_list) rep(1L, length(row)) else cell_in(grid, row, skip[own] + 3L)
  weight <- replace(grid$numbers, grid$texts %in% missing_texts, NaN)[cells]
  data.frame(
    from = ends[, 1L], to = ends[, 2L], weight, row,
    is_arc = rep(startsWith(section$kind, "arcs"), length(row)),
    rest = 3L + skip[own] + (!weight %in% NA) + is_list * grid$widths[row],
    relation = ifelse(skip, sub(":$", "", first), NA_character_)[own]
  )
}

pajek_matrix <- function(section, grid, sizes, input) {
  two_mode <- length(sizes) > 1L
  dims <- if (two_mode) c(sizes[[2L]], sizes[[1L]] - sizes[[2L]]) else rep(sizes[[1L]], 2L)
  widths <- grid$widths[section$rows]
  at_end <- max(section$head, section$rows) == length(grid$widths)
  what <- paste("cells in", count_of(dims[[1L]], "row"), "of its matrix")
  check_count(sum(widths), prod(dims), what, input, at_end)
  cells <- grid$cells[sequence(widths, grid$starts[section$rows] + 1L)]
  values <- weights_of(grid, cells, rep(grid$lines[section$rows], widths), input)
  # The file goes by rows, so these are the entries of the transpose.
  entries <- matrix_entries(replace(values, is.na(values), NaN), dims[[2L]])
  list2DF(lapply(list(
    from = entries$ends[, 2L], to = entries$ends[, 1L] + two_mode * dims[[1L]],
    weight = entries$values, row = section$head, is_arc = !two_mode,
    rest = grid$widths[[section$head]] + 1L, relation = NA_character_
  ), rep_len, length(entries$values)))
}
