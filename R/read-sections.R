# Text in sections, each under a line that starts with a mark, as in Pajek's "*Arcs". Its grid stays
# ragged, and `starts` says where each row does.

indexed_grid <- function(bytes, separator, input) {
  grid <- cut_file(bytes, separator, input)
  grid$numbers <- numbers_of(grid$texts, ".")
  grid$starts <- cumsum(grid$widths) - grid$widths
  grid
}

# Without the lines that start with `comment`. Any rows before the first section go under `head`.
sectioned_grid <- function(text, comment, head, separator, input) {
  text <- gsub(paste0("(?m)^[ \t]*", comment, ".*"), "", text, perl = TRUE, useBytes = TRUE)
  grid <- indexed_grid(c(charToRaw(head), as.raw(10L), charToRaw(text)), separator, input)
  grid$lines <- grid$lines - 1L
  grid
}

# Each has its `kind`, the row of its `head` with the further `words` there, and its `rows`.
sections_of <- function(grid, is_head) {
  heads <- which(is_head)
  sections <- Map(function(head, last) {
    words <- text_in(grid, head, seq_len(grid$widths[[head]]))
    list(
      kind = tolower(substring(words[[1L]], 2L)), head = head, words = words[-1L],
      rows = head + seq_len(last - head)
    )
  }, heads, c(heads[-1L] - 1L, length(grid$widths)))
  if (length(sections[[1L]]$rows) == 0L) sections[-1L] else sections
}

types_of <- function(sections) {
  vapply(sections, `[[`, "", "kind")
}

rows_of <- function(sections, kinds) {
  as.integer(unlist(lapply(sections[types_of(sections) %in% kinds], `[[`, "rows")))
}

# The cell at position `at` in each of `rows`, or the empty one.
cell_in <- function(grid, rows, at) {
  replace(grid$cells[grid$starts[rows] + at], at > grid$widths[rows], 1L)
}

text_in <- function(grid, rows, at) {
  grid$texts[cell_in(grid, rows, at)]
}

# The numbers at position `at` in each of `rows`, which must be those of nodes.
nodes_in <- function(grid, rows, at, n_nodes, input) {
  numbers <- grid$numbers[cell_in(grid, rows, at)]
  bad <- which(is.na(numbers) | numbers < 1 | numbers > n_nodes | numbers %% 1 != 0)
  if (length(bad) > 0L) {
    row <- min(rows[bad])
    cut_short <- row == length(grid$widths) && grid$widths[[row]] < 2L
    fail_line(grid$lines[[row]], paste("no vertex from 1 to", as_ids(n_nodes)), cut_short, input)
  }
  numbers
}

check_widths <- function(grid, rows, least, most, input) {
  odd <- rows[grid$widths[rows] < least | grid$widths[rows] > most][1L]
  if (!is.na(odd)) {
    fail_line(grid$lines[[odd]], "too few or too many cells", odd == length(grid$widths), input)
  }
}
