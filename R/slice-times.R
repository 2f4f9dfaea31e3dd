# The times of edges, as numbers on one clock.

# Leaves the edge attribute `time`, or `onset` and `terminus`, as plain numbers. Adds their `kind`,
# which is "number", "Date" or "POSIXct", and their `zone`.
timed_source <- function(source, input, time, width, tz) {
  source <- as_edge_source(source)
  names <- timed_attributes(source, time, input)
  input$took(paste("time in", paste(quoted(names), collapse = " and ")))
  times <- if (identical(names, "weight")) list(source$values) else source$edge_attributes[names]
  if (identical(names, "weight")) source["values"] <- list(NULL)
  dynamic <- is.list(times[[1L]]) && !is.object(times[[1L]])
  input$name_each(
    "left out the edges' %s; use `columns` if one holds the graph or the weight",
    setdiff(names(source$edge_attributes), c(names, if (dynamic) "weight.active"))
  )
  if (dynamic) source <- dynamic_source(source, times[[1L]], input)
  if (dynamic) times <- source$edge_attributes
  if (length(source$first) == 0L) input$fail("has no edges", "Leave it out")
  if (NROW(source$unobserved) > 0L) input$remark("left out the pairs that were not observed")
  source$unobserved <- NULL
  if (!is.integer(source$first)) source$first <- as.integer(source$first)
  times <- Map(as_times, times, names, MoreArgs = list(tz = tz, input = input))
  digits <- if (!dynamic) stamp_digits[[width$unit %||% "none"]]
  stamped <- lapply(times, stamped_times, digits, tz %||% "UTC")
  is_stamp <- time_type(stamped[[1L]]) != time_type(times[[1L]])
  if (is_stamp) input$took("its numbers as years or dates")
  source$in_years <- is_stamp && times[[1L]][[1L]] < 1e4
  with_times(source, if (is_stamp) stamped else times, input)
}

timed_attributes <- function(source, time, input) {
  attributes <- source$edge_attributes
  known <- c(names(attributes), if (!is.null(source$values)) "weight")
  if (length(known) == 0L) {
    input$fail("has no times on its edges", "Give them a column or an edge attribute `time`")
  }
  names <- if (is.null(time)) known[find_times(known)] else source$timed %||% time
  if (length(names) == 0L) {
    could_be_times <- \(own) is_measure(own) || grepl(date_pattern, as.character(own[1L]))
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

# By the windows' unit. A few thousand may be seconds, unless the windows are of the calendar.
stamp_digits <- list(second = c(8, 12, 14), day = c(4, 6, 8, 12, 14), month = c(4, 6, 8, 12, 14))

# Whole numbers that all spell times in so many `digits`, as 2001, 202403 or 20240331 do.
stamped_times <- function(times, digits, tz) {
  span <- if (is.numeric(times) && !is.object(times)) finite_range(times)
  n <- digits[span[1L] >= 10^(digits - 1) & span[2L] < 2200 * 10^(digits - 4)]
  if (length(n) != 1L) {
    return(times)
  }
  distinct <- unique(times[is.finite(times)])
  texts <- paste0(as_ids(distinct), substring("YYYY0101000000", n + 1L, if (n > 8L) 14L else 8L))
  texts <- sub("^(.{4})(..)(..)", "\\1-\\2-\\3", sub("^(.{8})(..)(..)", "\\1 \\2:\\3:", texts))
  parsed <- parse_times(texts, tz)
  if (anyNA(parsed)) times else parsed[match(times, distinct)]
}

time_type <- function(times) {
  c(intersect(class(times), c("Date", "POSIXct")), "number")[[1L]]
}

with_times <- function(source, times, input) {
  source$kind <- time_type(times[[1L]])
  source$zone <- attr(times[[1L]], "tzone")[1L]
  onset <- if (is.object(times[[1L]])) as.double(times[[1L]]) else times[[1L]]
  if (anyNA(onset)) {
    input$fail(paste("has no time for edge", which.max(is.na(onset))), "Fill it, or drop that edge")
  }
  source$edge_attributes <- list(time = onset)
  if (length(times) == 1L) {
    return(source)
  }
  if (time_type(times[[2L]]) != source$kind && !all(is.na(times[[2L]]))) {
    input$fail("has onsets and termini of two types", "Make both numbers, dates or date-times")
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

# The `kind` of all the series' times, their `first`, their `last`, and whether a spell `closes`
# there. `unit` is how many seconds one of them is, where that is known.
shared_clock <- function(series, width, tz, reader) {
  fail <- failure("The input", reader$call)
  kind <- unique(vapply(series, `[[`, "", "kind"))
  if (length(kind) > 1L) fail("has times of several types", "Make all numbers, dates or date-times")
  extremes <- function(at) {
    unlist(lapply(series, function(source) {
      c(finite_range(source$edge_attributes[at][[1L]]), finite_range(source$observed[at][[1L]]))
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
    last = max(all), closes = max(all) > max(onsets, -Inf),
    in_years = all(vapply(series, `[[`, NA, "in_years"))
  )
}

# Without a copy, as there may be millions. Empty if none is finite.
finite_range <- function(times) {
  span <- c(min(times, Inf), max(times, -Inf))
  if (all(is.finite(span))) span else if (any(is.finite(times))) range(times, finite = TRUE)
}
