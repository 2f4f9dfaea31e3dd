# Blocks or lineages over time. Each is a *lane*, which runs level so that only moves slope.

most_flow_times <- 40L
most_lanes <- 200L
most_coloured_lineages <- 12L
event_shapes <- c(birth = 16L, split = 1L, merge = 5L, death = 4L)

plot_flow <- function(fit, level, call) {
  level <- level %||% if (divides_blocks(fit)) "lineage" else "block"
  level <- check_choice(level, c("block", "lineage"), call = call)
  tracks <- check_tracked(fit, call)
  steps <- graph_steps(fit)
  distinct <- sort(unique(steps))
  shown <- distinct[spaced_indices(length(distinct), most_flow_times)]
  lanes <- if (level == "block") block_lanes(fit) else lineage_lanes(fit)
  stays <- lanes_at_times(fit, lanes$of_node, match(steps, shown)[graph_of_node(fit)])
  bars <- flow_bars(stays)
  half <- 0.002 * length(shown)
  ribbons <- flow_ribbons(stays, bars, half)
  bars$key <- lanes$keys[bars$lane]
  ribbons$key <- lanes$keys[ribbons$lane]
  titles <- if (is.null(tracks$times)) short_labels(fit$graph_names) else time_labels(tracks$times)
  titles <- trimws(titles[match(shown, steps)])
  # Times between the labelled ones can be inferred, but names can't.
  named <- seq(1L, length(shown), by = 1L + (length(shown) > 25L && !is.null(tracks$times)))
  ggplot2::ggplot() +
    # Without an outline, a thin and steep ribbon breaks up into dashes.
    ggplot2::geom_ribbon(ggplot2::aes(
      .data$x, ymin = -.data$top - .data$n, ymax = -.data$top, group = .data$flow,
      fill = .data$key, alpha = I(ifelse(.data$moves, 0.85, 0.3)),
      colour = ggplot2::after_scale(ggplot2::alpha(.data$fill, 0.6 * .data$alpha))
    ), ribbons, linewidth = 0.12, show.legend = FALSE) +
    ggplot2::geom_rect(ggplot2::aes(
      xmin = .data$time - half, xmax = .data$time + half, ymin = -.data$top - .data$n,
      ymax = -.data$top, fill = .data$key
    ), bars) +
    lanes$scale +
    event_layer(lanes$events, bars, 4 * half) +
    ggplot2::scale_x_continuous(breaks = named, labels = titles[named], expand = c(0.02, 0)) +
    ggplot2::scale_y_continuous(breaks = NULL, expand = c(0.02, 0)) +
    ggplot2::labs(
      x = if (is.null(tracks$times)) "Graph" else tracks$time %||% "Time",
      y = paste0("Nodes (up to ", format_count(max(tabulate(stays$time))), " at a time)"),
      caption = caption_of(
        "Of the nodes present at two times in a row, pale ribbons stay and dark ones move.",
        if (length(shown) < length(distinct)) {
          paste0("Shown: ", length(shown), " of ", format_count(length(distinct)), " times.")
        },
        if (anyNA(lanes$of_node)) paste("Shown: the", most_lanes, "largest lineages."),
        if (is.null(tracks$times)) "The fit has no time, so the graphs are in the list's order."
      )
    ) +
    plot_theme(grid = FALSE) +
    slanted_labels(titles[named], room = 60L)
}

# Without the seconds or the year, where those are all alike.
time_labels <- function(times) {
  labels <- format(times)
  if (!inherits(times, "POSIXct") || !all(grepl(":00$", labels))) {
    return(labels)
  }
  format(times, if (length(unique(format(times, "%Y"))) == 1L) "%b %d %H:%M" else "%F %H:%M")
}

# The lane `of_node`, and each lane's entry among the `keys` of the `scale`.
block_lanes <- function(fit) {
  list(of_node = fit$labels, keys = fit$block_names, scale = block_scale(fit, "fill"))
}

# Also the `events` with which lineages begin and cease.
lineage_lanes <- function(fit) {
  found <- list_communities(fit)
  described <- describe_lineages(fit, found)
  events <- unique(data.frame(
    lane = described$lineage, side = rep(c(-1, 1), each = nrow(described)),
    event = c(as.character(described$begins), as.character(described$ends))
  ))
  lanes <- c(block_lanes(fit), list(events = events[!is.na(events$event), ]))
  if (!divides_blocks(fit)) {
    return(lanes)
  }
  of_node <- described$lineage[found$of_node]
  ranks <- rank(-tabulate(of_node), ties.method = "first")
  coloured <- which(ranks <= most_coloured_lineages)
  lanes$of_node <- replace(of_node, ranks[of_node] > most_lanes, NA)
  lanes$keys <- replace(rep("Smaller", length(ranks)), coloured, coloured)
  # A pale black would pass for the grey.
  colours <- setdiff(block_palette(length(coloured) + 1L), "#000000")[seq_along(coloured)]
  lanes$scale <- ggplot2::scale_fill_manual(
    "Lineage", values = c(colours, "grey55"),
    limits = c(as.character(coloured), if (length(ranks) > length(coloured)) "Smaller"),
    guide = ggplot2::guide_legend(order = 1L)
  )
  lanes
}

# A row for each name and `time`: its commonest `lane` over the layers, and the one `following`.
lanes_at_times <- function(fit, lanes, time) {
  id <- tracks_of(fit)$id
  nodes <- which(!is.na(id + time + lanes))
  key <- as.double(id[nodes]) * (most_flow_times + 1) + time[nodes]
  choice <- key * max(lanes[nodes]) + lanes[nodes]
  choice <- match(choice, unique(choice))
  votes <- rowsum(1 + label_certainty(fit)[nodes] / 2, choice)[choice]
  best <- order(key, -votes)
  best <- best[!duplicated(key[best])]
  lane <- lanes[nodes[best]]
  data.frame(time = time[nodes[best]], lane, following = lane[match(key[best] + 1, key[best])])
}

# A row for each `time` and `lane` that has nodes, with their number `n` and the bar's `top`.
flow_bars <- function(stays) {
  lanes <- sort(unique(stays$lane))
  counts <- unclass(table(factor(stays$lane, lanes), factor(stays$time, seq_len(max(stays$time)))))
  moves <- unclass(table(factor(stays$lane, lanes), factor(stays$following, lanes)))
  gap <- 0.2 * max(colSums(counts)) / max(colSums(counts > 0L))
  taken <- numeric(ncol(counts))
  middles <- numeric(length(lanes))
  # Each lane lies as high as it can, so those that don't overlap in time may share a level.
  for (lane in neighbourly_order((moves + t(moves)) / sqrt(tcrossprod(rowSums(counts))))) {
    present <- which(counts[lane, ] > 0L)
    life <- min(present):max(present)
    near <- max(min(life) - 1L, 1L):min(max(life) + 1L, ncol(counts))
    middles[[lane]] <- max(taken[near] + counts[lane, near] / 2)
    taken[life] <- middles[[lane]] + counts[lane, life] / 2 + gap
  }
  bars <- data.frame(
    time = c(col(counts)), lane = lanes[row(counts)], n = c(counts), top = c(middles - counts / 2)
  )
  bars[bars$n > 0L, ]
}

flow_ribbons <- function(stays, bars, half) {
  stays <- stays[!is.na(stays$following), ]
  bar_of <- function(time, lane) {
    match(lane * most_flow_times + time, bars$lane * most_flow_times + bars$time)
  }
  from <- bar_of(stays$time, stays$lane)
  runs <- rle(sort((from - 1) * nrow(bars) + bar_of(stays$time + 1L, stays$following) - 1))
  n <- runs$lengths
  from <- runs$values %/% nrow(bars) + 1
  to <- runs$values %% nrow(bars) + 1
  # Ribbons meet a bar in the order of their other bars, so that they don't cross there.
  top <- function(bar, other) {
    sorted <- order(bars$top[other])
    above <- stats::ave(n[sorted], bar[sorted], FUN = cumsum)[order(sorted)] - n
    bars$top[bar] + (bars$n[bar] - stats::ave(n, bar, FUN = sum)) / 2 + above
  }
  moves <- bars$lane[from] != bars$lane[to]
  along <- rep(seq(0, 1, length.out = 25L), length(n))
  # Moves are drawn last, over the lanes that they cross.
  each <- rep(order(moves), each = 25L)
  eased <- along^2 * (3 - 2 * along)
  data.frame(
    flow = rep(seq_along(n), each = 25L), lane = bars$lane[from][each], n = n[each],
    moves = moves[each], top = top(from, to)[each] * (1 - eased) + top(to, from)[each] * eased,
    x = bars$time[from][each] + half + (1 - 2 * half) * along
  )
}

# A mark before a lineage's first bar, or after its last, which grows with that bar.
event_layer <- function(events, bars, offset) {
  events <- events[events$lane %in% bars$lane, ]
  if (NROW(events) == 0L) {
    return(NULL)
  }
  last <- nrow(bars) + 1L - match(events$lane, rev(bars$lane))
  at <- bars[ifelse(events$side < 0, match(events$lane, bars$lane), last), ]
  marks <- data.frame(events, x = at$time + events$side * offset, y = -at$top - at$n / 2)
  list(
    ggplot2::geom_point(
      ggplot2::aes(.data$x, .data$y, shape = .data$event), marks,
      size = 0.4 + 2.4 * sqrt(at$n / max(bars$n)), stroke = 0.4
    ),
    ggplot2::scale_shape_manual(
      NULL, values = event_shapes, breaks = names(event_shapes),
      guide = ggplot2::guide_legend(override.aes = list(size = 2), order = 2L)
    )
  )
}
