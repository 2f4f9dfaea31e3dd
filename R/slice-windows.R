# Windows of time. A span is `n` of a `unit`: seconds, or the calendar's days or months. Without a
# unit it is in that of the times.

max_windows <- 1e6

span_units <- data.frame(
  row.names = c(
    "sec", "second", "min", "minute", "hour", "day", "week", "month", "quarter", "year"
  ),
  n = c(1, 1, 60, 60, 3600, 1, 7, 1, 3, 12), unit = rep(c("second", "day", "month"), c(5L, 2L, 3L))
)

checked_spans <- function(width, step, call) {
  spans <- list(width = as_span(width, "width", call), step = as_span(step, "step", call))
  if (is.null(spans$width$unit) != is.null(spans$step$unit)) {
    abort_argument("step", "a number if `width` is one, and only then", step, call)
  }
  spans
}

as_span <- function(x, arg, call) {
  span <- if (inherits(x, "difftime")) {
    list(n = as.double(x, units = "secs"), unit = "second")
  } else if (rlang::is_string(x)) {
    word <- sub("^[0-9]* *([a-z]+?)s?$", "\\1", tolower(x))
    own <- span_units[match(word, rownames(span_units)), ]
    list(n = own$n * as.double(first_match(x, "^[0-9]+", 1)), unit = own$unit, word = word)
  } else if (is.numeric(x)) {
    list(n = as.double(x))
  }
  if (length(span$n) != 1L || !is.finite(span$n) || span$n <= 0) {
    wanted <- "a positive number, a difftime, or a unit such as \"month\" or \"6 hours\""
    abort_argument(arg, wanted, x, call)
  }
  span
}

# `starts` and `ends` are on the `clock`, and `times` are the starts as the user gets them.
new_windows <- function(clock, spans, start, call) {
  step <- spans$step
  # Spans with a unit are laid out in seconds.
  scale <- if (is.null(step$unit)) 1 else clock$unit
  origin <- if (is.null(start)) {
    first_start(clock$first * scale, step, clock)
  } else {
    checked_start(start, clock, call) * scale
  }
  shortest <- step$n * c(second = 1, day = 82800, month = 28 * 86400)[[step$unit %||% "second"]]
  n <- floor((clock$last * scale - origin) / shortest) + 2
  fail <- failure("The input", call)
  if (n < 2) fail("ends before `start`", "Start earlier")
  if (n > max_windows) {
    fail(
      paste("spans over the limit of", format_count(max_windows), "windows"),
      "Take a longer `width` or `step`, or drop any stray times"
    )
  }
  starts <- later(origin, step, seq_len(n) - 1, clock$tz)
  ends <- if (identical(step, spans$width)) {
    later(origin, step, seq_len(n), clock$tz)
  } else {
    later(starts, spans$width, 1, clock$tz)
  }
  kept <- if (clock$closes) starts / scale < clock$last else starts / scale <= clock$last
  kept[[1L]] <- TRUE
  seconds <- starts[kept] * clock$unit / scale
  times <- if (is.na(clock$unit)) {
    starts[kept]
  } else if (clock$in_years && all(format(.Date(seconds / 86400), "%j") == "001")) {
    as.double(format(.Date(seconds / 86400), "%Y"))
  } else if (clock$kind == "Date" && all(seconds %% 86400 == 0)) {
    .Date(seconds / 86400)
  } else {
    .POSIXct(seconds, clock$tz)
  }
  on_clock <- \(bounds) if (scale < 1) round(bounds[kept] / scale, 3L) else bounds[kept] / scale
  list(starts = on_clock(starts), ends = on_clock(ends), times = times, tz = clock$tz)
}

first_start <- function(first, step, clock) {
  if (is.null(step$unit) && clock$kind != "POSIXct") {
    origin <- 0
  } else {
    day <- as.POSIXlt(.POSIXct(first, clock$tz))
    if (identical(step$word, "week")) day$mday <- day$mday - (day$wday + 6L) %% 7L
    if (identical(step$unit, "month")) {
      day$mday <- 1L
      day$mon <- day$mon - day$mon %% span_units[step$word, "n"]
    }
    day$hour <- day$min <- day$sec <- 0L
    origin <- seconds_of(day, clock$tz)
  }
  if (any(step$unit %in% c("day", "month"))) {
    return(origin)
  }
  later(origin, step, floor(signif((first - origin) / step$n, 15L)))
}

checked_start <- function(start, clock, call) {
  time <- if (rlang::is_string(start)) parse_times(start, clock$tz) else start
  if (clock$kind == "Date") time <- stamped_times(time, c(4, 6, 8), clock$tz)
  kind <- if (is.numeric(unclass(time)) && isTRUE(is.finite(time))) time_type(time)
  if (is.null(kind) || (kind == "number") != is.na(clock$unit) && kind != clock$kind) {
    abort_argument("start", "one time of the same type as the edges'", start, call)
  }
  if (kind == "Date") time <- as.POSIXct(format(time), clock$tz)
  as.double(time) / if (kind == "number") 1 else clock$unit
}

# `times` spans after `from`. Either may be several.
later <- function(from, span, times, tz) {
  if (!any(span$unit %in% c("day", "month"))) {
    # Or three steps of 0.1 would pass 0.3.
    exact <- from + times * span$n
    return(ifelse(exact %% 1 == 0, exact, as.double(sprintf("%.15g", exact))))
  }
  date <- as.POSIXlt(.POSIXct(from + 0 * times, tz))
  if (span$unit == "day") {
    date$mday <- date$mday + span$n * times
  } else {
    date$mon <- date$mon + span$n * times
    month <- 12 * (date$year + 1900) + date$mon
    first <- \(month) as.Date(ISOdate(month %/% 12, month %% 12 + 1, 1))
    # A month after 31 January is February's last day.
    date$mday <- pmin(date$mday, as.integer(first(month + 1) - first(month)))
  }
  seconds_of(date, tz)
}

# With any fraction of a second, and with the offset from UTC if clocks that go back repeat a name.
window_names <- function(times) {
  if (!inherits(times, "POSIXct")) {
    return(make.unique(as_ids(times)))
  }
  parts <- round(as.double(times) %% 1, 5L)
  digits <- Position(\(n) all(round(parts, n) == parts), 0:5) - 1L
  names <- format(times - as.double(times) %% 1, if (digits > 0L) "%Y-%m-%d %H:%M:%S" else "")
  names <- paste0(names, substring(sprintf("%.*f", digits, parts), 2L))
  make.unique(ifelse(is_repeated(names), paste0(names, format(times, "%z")), names))
}
