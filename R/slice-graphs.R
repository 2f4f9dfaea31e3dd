#' Cut timed edges into windows
#'
#' Makes a graph for each window of time, from contacts that each have a time or from spells that
#' each have an onset and a terminus. An edge's `weight` counts the pair's contacts in the window,
#' or adds up their weights if they have any. Each graph has the attribute `time`, the start of its
#' window, for `joint_sbm(track = "name", time = "time")`.
#'
#' @section Windows:
#' A window holds its start and not its end, and so does a spell. A spell counts once in each window
#' that it overlaps, and one with no end (`NA` or `Inf`) lasts to the last. Windows overlap if
#' `step` is less than `width`.
#'
#' A graph's nodes are those with a contact in its window, and keep their names and attributes. The
#' edges' other attributes are left out. A window without contacts gives no graph: a message counts
#' these, and `time` shows the gaps. There may be up to a million windows, empty ones included.
#'
#' A networkDynamic object gives a graph for each window in which it was observed, even a quiet one,
#' with the nodes that are active then and their attributes' latest values. Each value of a changing
#' weight counts as a spell.
#'
#' @section Times and time zones:
#' Times may be numbers, dates, date-times, or text in the ISO form, as in `2024-03-31` or
#' `2024-03-31T14:05:00+02:00`. A date may end in its year only if one such as `31/03/2024` or
#' `5 Mar 2024` shows which part is the day. Other text is refused.
#'
#' | `width` | Windows | By default they start at |
#' |---|---|---|
#' | a number | that many of the times' own unit, days or seconds | a multiple of `step` |
#' | a [difftime()] | of that fixed length | the first day's midnight |
#' | `"hour"`, `"15 mins"` | of that fixed length | the first day's midnight |
#' | `"day"`, `"2 weeks"`, `"month"`, `"quarter"`, `"year"` | of the calendar | its own start |
#'
#' Midnight and the calendar are those of `tz`, so a `"day"` has 23 or 25 hours when the clocks
#' change. Weeks start on Monday. Text that states no offset is a time in `tz`. With any `width` but
#' a number, numbers such as `20240331` are dates, and so are `2024` and `202403` in windows of the
#' calendar. Others are seconds since 1970 in UTC, or milliseconds if they are over 1e11.
#'
#' @param graphs Edges with times, in any of the forms in [jointsbm-input]: mostly a data frame, a
#'   file or an igraph object. Several graphs are each cut at the same times.
#' @param time The name of the edge attribute or column that holds the times, or two names for the
#'   onsets and termini. A table's columns may be given by number. `NULL` looks for `onset` and
#'   `terminus`, `start` and `end`, `time`, `timestamp`, `date` and the like, and then for the only
#'   attribute that could hold times.
#' @param width The length of a window: a number, a [difftime()], or a unit such as `"month"` or
#'   `"6 hours"`.
#' @param ... Must be empty: name the options that follow.
#' @param step The time from one window's start to the next one's, in the same form.
#' @param start `NULL`, or the first window's start, as a time of the same type as the edges'.
#' @param tz The name of a time zone. `NULL` is that of the date-times, or UTC if they have none.
#' @param all_nodes `TRUE` to give every graph all the nodes, with or without a contact.
#' @param nodes,columns,directed,bipartite As in [read_graphs()]. Direction is settled once, for all
#'   the windows. For its other options, read the edges with [read_graphs()] first.
#' @return A named list of igraph objects, in order of time. Their attribute `time` is a number, a
#'   `Date` or a `POSIXct`. If several graphs were cut, the attribute `series` names each one's.
#' @examples
#' contacts <- data.frame(
#'   from = c("ann", "ann", "bo", "bo", "ann"), to = c("bo", "bo", "cy", "di", "di"),
#'   time = c("2024-01-05", "2024-01-20", "2024-01-31", "2024-02-01", "2024-04-11")
#' )
#' months <- slice_graphs(contacts, "time", "month")
#' igraph::as_data_frame(months[[1]])
#'
#' spells <- data.frame(onset = c(0, 1, 3), terminus = c(2, 4, 4), tail = 1:3, head = 2:4)
#' sapply(slice_graphs(spells, width = 2, step = 1), igraph::ecount)
#' @export
slice_graphs <- function(graphs, time = NULL, width, ..., step = width, start = NULL, tz = NULL,
                         all_nodes = FALSE, nodes = NULL, columns = NULL, directed = NULL,
                         bipartite = NULL) {
  rlang::check_dots_empty()
  rlang::check_required(graphs)
  rlang::check_required(width)
  call <- rlang::current_env()
  valid <- length(time) %in% 1:2 && !anyNA(time) && (is.character(time) || is_whole(time))
  if (!is.null(time) && !valid) {
    abort_argument("time", "one or two names of edge attributes, or NULL", time, call)
  }
  spans <- checked_spans(width, step, call)
  if (!is.null(tz) && !(rlang::is_string(tz) && (tz == "UTC" || tz %in% OlsonNames()))) {
    abort_argument("tz", "one of OlsonNames(), or NULL", tz, call)
  }
  check_flag(all_nodes)
  reader <- checked_reader(call,
    columns = columns, directed = directed, bipartite = bipartite, time = time %||% NA
  )
  sources <- checked(read_input(graphs, reader, nodes = nodes), call)
  doubt_unheeded(sources, reader)
  doubt_ids(sources, reader)
  inputs <- lapply(names(sources), new_input, reader = reader, noun = "Graph")
  series <- Map(timed_source, sources, inputs, MoreArgs = list(time, spans$width, tz))
  clock <- shared_clock(series, spans$width, tz, reader)
  windows <- new_windows(clock, spans, start, call)
  series <- cut_series(series, inputs, windows, directed, call)
  pieces <- Map(slices_of, series, inputs, MoreArgs = list(windows, all_nodes, length(series) > 1L))
  slices <- do.call(c, unname(pieces))
  report_slices(slices, windows, reader)
  lapply(slices, igraph_of_source)
}

# Gives each source its direction and the `cut` of its contacts. Direction is judged by the sums in
# the windows, which are far fewer, and mostly these then stand.
cut_series <- function(series, inputs, windows, directed, call) {
  series <- Map(with_cut, series, inputs, list(windows))
  sums <- lapply(series, function(source) {
    slices <- if (source$direction > directions[["directed"]]) source$cut$slices
    ends <- do.call(rbind, lapply(slices, \(own) matrix(own$nodes[own$ends], ncol = 2L)))
    weights <- unlist(lapply(slices, `[[`, "weights"))
    source_of_edges(as.integer(ends), source$n_nodes, direction_of(source), weights = weights)
  })
  found <- judge_direction(sums, directed, call)
  Map(function(source, input, wanted, reciprocal) {
    listed_once <- direction_of(source) %in% c("undirected", "pairs")
    if (if (wanted) !listed_once else !reciprocal && direction_of(source) != "directed") {
      source$direction <- directions[[if (wanted) "directed" else "undirected"]]
      return(source)
    }
    with_cut(settle_direction(list(source), wanted, call)[[1L]], input, windows)
  }, series, inputs, found[, "wanted"] > 0, found[, "reciprocal"] > 0)
}

with_cut <- function(source, input, windows) {
  times <- source$edge_attributes
  most <- 5 * limit_of("lines")
  source$cut <- slice_contacts(
    source, times[[1L]], times[["terminus"]], windows$starts, windows$ends, most
  )
  if (source$cut$n_placed > most) {
    input$fail(
      paste("has contacts that fall in windows over the limit of", format_count(most), "times"),
      "Take a longer `step`"
    )
  }
  source
}

slices_of <- function(source, input, windows, all_nodes, is_one_of_several) {
  found <- source$cut
  if (found$n_unplaced > 0) {
    input$remark(paste("skipped", count_of(found$n_unplaced, "contact"), "in no window"))
  }
  dynamic <- !is.null(source$observed)
  during <- \(spells, at) overlaps(spells, windows$starts[[at]], windows$ends[[at]])
  observed <- \(at) any(during(source$observed, at))
  busy <- vapply(found$slices, `[[`, 0L, "window")
  at <- sort(union(busy, if (dynamic) Filter(observed, seq_along(windows$starts))))
  ids <- node_ids(source)
  shared <- c(source$graph_attributes, if (is_one_of_several) list(series = input$label))
  slices <- Map(function(slice, at) {
    whole <- all_nodes || dynamic
    nodes <- if (whole) seq_along(ids) else slice$nodes
    own <- source_of_edges(
      as.integer(if (whole) slice$nodes[slice$ends] else slice$ends), ids[nodes],
      direction_of(source), NULL, as.double(slice$weights),
      vertex = lapply(source$node_attributes, `[`, nodes),
      graph = utils::modifyList(as.list(shared), list(time = windows$times[at]))
    )
    if (dynamic) dynamic_slice(own, source, \(spells) during(spells, at), all_nodes) else own
  }, found$slices[match(at, busy)], at)
  prefix <- if (is_one_of_several) paste0(input$label, "_") else ""
  names(slices) <- sprintf("%s%s", prefix, window_names(windows$times[at]))
  Filter(\(slice) slice$n_nodes > 0L, slices)
}

report_slices <- function(slices, windows, reader) {
  if (length(slices) == 0L) {
    failure("The input", reader$call)("has no contact in any window", "Check `start` and `step`")
  }
  times <- unique(vapply(slices, \(slice) as.double(slice$graph_attributes$time), 0))
  n_empty <- sum(as.double(windows$times) >= min(times)) - length(times)
  advice <- if (n_empty > 0L) paste0("Left out ", count_of(n_empty, "window"), " without contacts.")
  summarise_graphs(slices, reader, advice, paste0(
    "Cut ", count_of(length(slices), "graph"), ", from ", names(slices)[[1L]], " to ",
    names(slices)[[length(slices)]], if (inherits(windows$times, "POSIXct")) paste0(" ", windows$tz)
  ))
  if (length(windows$times) == 1L) {
    new_input(reader, names(slices))$doubt(
      "one window holds everything; check `width` against the unit of the times"
    )
  }
  report_reading(reader)
}
