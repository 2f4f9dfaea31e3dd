# A reader holds one call's options, and gathers what it has to say about the input.

new_reader <- function(call, layout = "auto", ...) {
  rlang::new_environment(list(
    call = call, layout = layout, ..., remarks = list(), doubts = list(), taken = character(),
    inferred = FALSE, n_files = 0L
  ))
}

# One file, sheet or object: `fail` stops, `remark` tells, `doubt` warns of another reading, and
# `took` says how it was read, which needs no telling if it is `plain` and came from no file.
new_input <- function(reader, label, noun = "File") {
  note <- function(kind) {
    function(text) reader[[kind]][[text]] <- c(reader[[kind]][[text]], label)
  }
  took <- function(text, plain = FALSE) {
    if (!text %in% reader$taken) reader$taken <- c(reader$taken, text)
    if (!plain) reader$inferred <- TRUE
  }
  list(
    options = reader, fail = failure(paste(noun, quoted(label)), reader$call),
    remark = note("remarks"), doubt = note("doubts"), took = took, label = label
  )
}

report_reading <- function(reader) {
  bullets <- function(notes) {
    where <- vapply(notes, \(labels) enumerate(quoted(unique(labels)), most = 20L), "")
    lines <- sprintf("%s: %s.", where, names(notes))
    if (length(lines) > 20L) lines <- c(lines[1:20], paste("And", length(lines) - 20L, "more."))
    rlang::set_names(lines, rep("*", length(lines)))
  }
  if (length(reader$summary) + length(reader$remarks) > 0L) {
    rlang::inform(
      c(reader$summary %||% "While reading:", bullets(reader$remarks)),
      class = "jointsbm_read_message"
    )
  }
  if (length(reader$doubts) > 0L) {
    rlang::warn(
      c(
        "Some input may not be read as you meant it. The arguments are those of read_graphs():",
        bullets(reader$doubts)
      ),
      class = "jointsbm_read_warning"
    )
  }
}

# `settled` is from settle_direction(), or NULL to leave out the summary.
report_graphs <- function(sources, settled, reader) {
  doubt_ids(sources, reader)
  if (length(settled) > 0L) {
    reader$summary <- c(summary_of_graphs(settled, reader), i = direction_advice(settled, reader))
  }
}

summary_of_graphs <- function(settled, reader) {
  total <- \(size) vapply(settled, \(source) as.double(size(source)), 0)
  n_edges <- total(\(source) length(source$first) / 2)
  directed <- attr(settled, "found")[, "wanted"] > 0
  n_unobserved <- sum(total(\(source) NROW(source$unobserved)))
  counts <- c(
    count_of(sum(total(\(source) source$n_nodes)), "node"),
    if (!all(directed)) count_of(sum(n_edges[!directed]), "undirected edge"),
    if (any(directed)) count_of(sum(n_edges[directed]), "directed edge"),
    if (n_unobserved > 0) count_of(n_unobserved, "unobserved pair")
  )
  paste0(
    "Read ", count_of(length(settled), "graph"), ": ", enumerate(counts),
    if (length(reader$taken) > 0L) paste0(" (", enumerate(reader$taken, 4L, "; "), ")"), "."
  )
}

direction_advice <- function(settled, reader) {
  found <- attr(settled, "found")
  one_way <- found[, "wanted"] + found[, "symmetric"] == 0
  why <- if (any(one_way & found[, "triangular"] > 0)) {
    "A triangular matrix is read as undirected"
  } else if (any(one_way & found[, "given"] == directions[["table"]])) {
    "No pair of nodes is listed both ways, so the edges are read as undirected"
  }
  if (is.null(reader$directed) && !is.null(why)) paste0(why, "; set `directed` to settle it.")
}

# A model would warn too, but a reader's user may never fit these graphs.
doubt_complete <- function(settled, reader) {
  found <- attr(settled, "found")
  sizes <- vapply(settled, \(source) as.double(source$n_nodes), 0)
  unweighted <- all(found[, c("weights", "negatives", "zeros")] == 0)
  full <- found[, "arcs"] >= sizes * (sizes - 1) / (2 - found[, "wanted"])
  if (all(unweighted, full, max(sizes) >= least_complete_size) &&
    all(vapply(settled, lists_all_pairs, NA))) {
    new_input(reader, names(settled))$doubt(
      "every graph is complete; if a column marks the edges, make it `weight` in `columns`"
    )
  }
}

# Ids that are hardly ever meant.
doubt_ids <- function(sources, reader) {
  all_ids <- as.character(unique(unlist(lapply(sources, `[[`, "node_names"), use.names = FALSE)))
  odd <- c(look_alikes(all_ids), all_ids[is_filler(all_ids) | is_id_list(all_ids)])
  for (g in seq_along(sources)[length(odd) > 0L]) {
    own <- sources[[g]]$node_names
    input <- new_input(reader, names(sources)[[g]])
    doubt_look_alikes(own[own %in% odd], "nodes", input)
    doubt_hubs(sources[[g]], which(own %in% odd), input)
  }
  doubt_look_alikes(names(sources), "graphs", new_input(reader, "graphs"))
}

# The same for ids that differ only in case, in blanks around them or in how a number is written.
id_keys <- function(ids) {
  ids <- ids[validUTF8(ids)]
  keys <- tolower(trimws(ids))
  numbers <- numbers_of(replace(keys, nchar(keys, "bytes") > 15L, ""), ".")
  # Without a sign, 1e5 may be a name, and 1.1 and 1.10 are often two people of one household.
  whole <- which(numbers %% 1 == 0 & !grepl("e[0-9]", keys))
  stats::setNames(replace(keys, whole, sprintf("%.0f", numbers[whole])), ids)
}

look_alikes <- function(ids) {
  if (!any(grepl("[^0-9]|^0.", ids, useBytes = TRUE))) {
    return(character())
  }
  keys <- id_keys(ids)
  keys <- keys[keys %in% keys[duplicated(keys)]]
  names(keys)[order(match(keys, keys))]
}

doubt_look_alikes <- function(ids, noun, input) {
  alike <- look_alikes(ids)
  if (length(alike) > 0L) {
    input$doubt(paste(
      quoted(alike[[1L]]), "and", quoted(alike[[2L]]), "are two", paste0(noun, ","),
      "though they differ only in case, blanks or number format; if they are one, spell them alike"
    ))
  }
}

is_filler <- function(ids) {
  words <- "^(#?n/a|<na>|null|none|nobody|missing|unknown|(grand )?total|sum|[-.?]|-[19]+)$"
  ids %in% missing_texts | grepl(words, ids, ignore.case = TRUE, useBytes = TRUE, perl = TRUE)
}

# Several ids in one cell, such as "ann;bo".
is_id_list <- function(ids) {
  listed <- grepl("[^,;| ][,;| ]+[^,;| ]", ids, useBytes = TRUE) & validUTF8(ids)
  parts <- strsplit(ids[listed], "[][,;:|' ]+")
  known <- split(unlist(parts) %in% c("", ids), rep(seq_along(parts), lengths(parts)))
  listed[listed] <- vapply(known, all, NA)
  listed & sum(listed) > 0.1 * length(ids)
}

doubt_hubs <- function(source, suspects, input) {
  if (length(suspects) == 0L) {
    return(invisible())
  }
  ids <- source$node_names
  degrees <- tabulate(source$first, source$n_nodes)
  for (at in suspects[is_filler(ids[suspects])]) {
    tell <- if (degrees[[at]] > 1L) input$doubt else input$remark
    tell(paste(
      "has a node called", quoted(ids[[at]]), "with", paste0(count_of(degrees[[at]], "edge"), ";"),
      "if it is no node, drop those edges, and list isolated nodes in `nodes`"
    ))
  }
  listed <- ids[is_id_list(ids)]
  if (length(listed) > 0L) {
    input$doubt(paste(
      "took", quoted(listed[[1L]]), "as one node; if it lists several, give each its own cell and",
      "set `layout = \"nominations\"`"
    ))
  }
}
