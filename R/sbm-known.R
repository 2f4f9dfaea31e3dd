# Known labels. In the core they name the first blocks; the fit then puts those in their places.

encode_known <- function(known, collection, call) {
  if (is.null(known)) {
    return(list(codes = integer(), levels = character()))
  }
  values <- node_values(known, collection, arg = "known", call = call)
  encode_labels(values, levels_present(values), "known", call)
}

encode_labels <- function(values, levels, arg, call) {
  if (length(levels) > max_blocks) {
    cli::cli_abort(c(
      "{.arg {arg}} has {length(levels)} different labels; the limit is {max_blocks} blocks.",
      i = "Merge some labels, or set the rare ones to {.code NA}."
    ), call = call)
  }
  list(codes = match(as.character(values), levels), levels = levels)
}

# For each of the user's block numbers, the core's block, and its name. Blocks whose numbers nothing
# fixes go by falling `within`, their connectivity to themselves or to the other mode.
arrange_blocks <- function(within, known_levels, start, modes) {
  blocks <- arrange_in_one_mode(within, known_levels, start)
  rows_first <- order(modes[blocks$order])
  if (is.unsorted(rows_first)) {
    blocks$names[blocks$names == seq_along(within) & !blocks$names %in% known_levels] <- NA
    blocks <- lapply(blocks, `[`, rows_first)
  }
  list(order = blocks$order, names = fill_block_names(blocks$names))
}

# A block whose name is NA goes by its number, unless other names are numbers that mean something
# else, such as school grades.
fill_block_names <- function(names) {
  unnamed <- which(is.na(names))
  is_number <- !is.na(suppressWarnings(as.double(names)))
  if (all(names[is_number] == which(is_number))) {
    return(replace(names, unnamed, unnamed))
  }
  replace(names, unnamed, setdiff(paste("unnamed", seq_along(names)), names)[seq_along(unnamed)])
}

arrange_in_one_mode <- function(within, known_levels, start) {
  k <- length(within)
  named <- seq_along(known_levels)
  places <- match(known_levels, as.character(seq_len(k)))
  if (anyNA(places)) {
    places <- named
  }
  resumed <- !is.null(start$block_names) && start$k == k
  if (resumed && identical(start$block_names[named], known_levels)) {
    return(list(order = order(start$places), names = start$block_names[order(start$places)]))
  }
  free <- setdiff(seq_len(k), named)
  if (is.null(start$block_names)) {
    free <- free[order(-within[free])]
  }
  others <- setdiff(seq_len(k), places)
  order <- order(c(places, others))
  list(order = c(named, free)[order], names = known_levels[order])
}
