# The times of edges, as numbers on one clock.

# Leaves the edge attribute `time`, or `onset` and `terminus`, as plain numbers. Adds their `kind`,
# which is "number", "Date" or "POSIXct", and their `zone`.
timed_source <- function(source, input, time, tz) {
  source <- as_edge_source(source)
  names <- timed_attributes(source, time, input)
  input$took(paste("time in", paste(quoted(names), collapse = " and ")))
  times <- if (identical(names, "weight")) list(source$values) else source$edge_attributes[names]
  if (identical(names, "weight")) source["values"] <- list(NULL)
  others <- setdiff(names(source$edge_attributes), names)
  if (length(others) > 0L) {
    input$remark(paste(
      "left out the edges'", paste0(enumerate(quoted(others)), ";"),
      "use `columns` if one holds the graph or the weight"
    ))
  }
  source$edge_attributes <- NULL
  if (is.list(times[[1L]]) && !is.object(times[[1L]])) {
    spells <- unlisted_spells(times[[1L]], input)
    source <- select_edges(source, spells$owner)
    times <- spells[c("onset", "terminus")]
  }
  if (length(source$first) == 0L) input$fail("has no edges", "Leave it out")
  if (NROW(source$unobserved) > 0L) input$remark("left out the pairs that were not observed")
  source$unobserved <- NULL
  if (!is.integer(source$first)) source$first <- as.integer(source$first)
  with_times(source, Map(as_times, times, names, MoreArgs = list(tz = tz, input = input)), input)
}

timed_attributes <- function(source, time, input) {
  attributes <- source$edge_attributes
  known <- c(names(attributes), if (!is.null(source$values)) "weight")
  if (length(known) == 0L) {
    input$fail("has no times on its edges", "Give them a column or an edge attribute `time`")
  }
  names <- if (is.null(time)) known[find_times(known)] else source$timed %||% time
  if (length(names) == 0L) {
    names <- names(Filter(could_be_times, attributes))
    if (length(names) > 1L) names <- NULL
  }
  if (length(names) < max(length(time), 1L) || !all(names %in% known)) {
    input$fail(
      if (is.null(time)) {
        "does not say which edge attribute holds the times"
      } else {
        paste("has no edge attribute", quoted(c(setdiff(time, known), time)[[1L]]))
      },
      paste("Set `time` to one of", enumerate(quoted(known), 20L))
    )
  }
  names
}

could_be_times <- function(values) {
  is.numeric(values) || inherits(values, c("Date", "POSIXt")) ||
    (is.character(values) && grepl(date_pattern, values[1L]))
}

# networkDynamic keeps a matrix of spells for each edge or node. With none it is always active.
unlisted_spells <- function(spells, input) {
  spells[vapply(spells, \(own) all(is.na(own)), NA)] <- list(cbind(-Inf, Inf))
  if (!all(vapply(spells, \(own) is.numeric(own) && identical(ncol(own), 2L), NA))) {
    input$fail("has times in a list", "Give each edge one time, or a matrix of onsets and termini")
  }
  owner <- rep(seq_along(spells), vapply(spells, nrow, 0L))
  all <- do.call(rbind, spells)
  # From Inf to Inf is never.
  real <- all[, 1L] < Inf
  list(owner = owner[real], onset = all[real, 1L], terminus = all[real, 2L])
}

as_times <- function(values, name, tz, input) {
  if (inherits(values, "POSIXlt")) values <- as.POSIXct(values)
  if (is.numeric(values) || inherits(values, c("Date", "POSIXct")) || all(is.na(values))) {
    return(if (inherits(values, "integer64") || is.logical(values)) as.double(values) else values)
  }
  distinct <- unique(values)
  texts <- as.character(distinct)
  times <- numbers_if_all(texts)
  if (is.character(times)) times <- parse_times(year_first(texts, input), tz %||% "UTC")
  bad <- which(is.na(times) & !texts %in% c(NA, "", missing_texts))
  if (length(bad) > 0L) {
    input$fail(
      paste0("has ", quoted(texts[[bad[[1L]]]]), " in ", quoted(name), ", which is no clear time"),
      "Write it like 2024-03-31 14:05:00, or convert the times with as.POSIXct() and their `format`"
    )
  }
  times[match(values, distinct)]
}

time_kind <- function(times) {
  c(intersect(class(times), c("Date", "POSIXct")), "number")[[1L]]
}

with_times <- function(source, times, input) {
  source$kind <- time_kind(times[[1L]])
  source$zone <- attr(times[[1L]], "tzone")[1L]
  onset <- if (is.object(times[[1L]])) as.double(times[[1L]]) else times[[1L]]
  if (anyNA(onset)) {
    input$fail(paste("has no time for edge", which.max(is.na(onset))), "Fill it, or drop that edge")
  }
  source$edge_attributes <- list(time = onset)
  if (length(times) == 1L) {
    return(source)
  }
  if (time_kind(times[[2L]]) != source$kind && !all(is.na(times[[2L]]))) {
    input$fail("has onsets and termini of two kinds", "Make both numbers, dates or date-times")
  }
  terminus <- replace(as.double(times[[2L]]), is.na(times[[2L]]), Inf)
  if (any(terminus < onset)) {
    input$fail(
      paste("has a spell that ends before it starts, in edge", which.max(terminus < onset)),
      "Mend it; `time` names the onsets and then the termini, not the durations"
    )
  }
  source$edge_attributes <- list(onset = onset, terminus = terminus)
  source
}

# A function that gives the nodes that are active in a window, or NULL if they have no spells.
active_nodes <- function(spells, source, windows) {
  if (is.list(spells)) {
    spells <- unlisted_spells(spells, NULL)
    function(at) {
      start <- windows$starts[[at]]
      not_over <- spells$terminus > start | spells$onset >= start
      unique(spells$owner[spells$onset < windows$ends[[at]] & not_over])
    }
  }
}

# The `kind` of all the series' times, their `first`, their `last`, and whether a spell `closes`
# there. `unit` is how many seconds one of them is, where that is known.
shared_clock <- function(series, width, tz, reader) {
  fail <- failure("The input", reader$call)
  kind <- unique(vapply(series, `[[`, "", "kind"))
  if (length(kind) > 1L) fail("has times of several kinds", "Make all numbers, dates or date-times")
  extremes <- function(at) {
    unlist(lapply(series, function(source) {
      times <- source$edge_attributes[at][[1L]]
      own <- c(min(times, Inf), max(times, -Inf))
      if (all(is.finite(own))) own else times[is.finite(times)]
    }), use.names = FALSE)
  }
  onsets <- extremes(1L)
  all <- c(onsets, extremes(2L))
  if (length(all) == 0L) fail("has no finite time", "Give its edges times")
  unit <- c(Date = 86400, POSIXct = 1, number = NA)[[kind]]
  if (kind == "number" && !is.null(width$unit)) {
    unit <- if (max(abs(all)) > 1e11) 1e-3 else 1
    reader$taken <- c(reader$taken, paste0("as ", if (unit < 1) "milli", "seconds since 1970"))
  }
  if (!is.null(tz) && !unit %in% c(1, 1e-3)) {
    new_input(reader, names(series))$doubt("`tz` had no effect, as the times are no times of day")
  }
  zone <- c(tz, setdiff(unlist(lapply(series, `[[`, "zone")), ""), "UTC")[[1L]]
  list(
    kind = kind, unit = unit, tz = if (kind == "Date") "UTC" else zone, first = min(all),
    last = max(all), closes = max(all) > max(onsets, -Inf)
  )
}

check_time_zone <- function(tz, call) {
  if (!is.null(tz) && !(rlang::is_string(tz) && (tz == "UTC" || tz %in% OlsonNames()))) {
    abort_argument("tz", "one of OlsonNames(), or NULL", tz, call)
  }
}
