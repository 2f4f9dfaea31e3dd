# The colours, theme and number formats that all plots share.

okabe_ito <- c(
  "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#000000"
)

#' The colours of a fit's blocks
#'
#' Gives the colours that [plot()][plot.jointsbm_fit] uses, so that other figures can match.
#'
#' A colour goes with a block's number, whatever its name and whatever `k` is. The first eight are
#' Okabe and Ito's. Each later one is as far as possible from those before it, for normal vision
#' and for both kinds of red-green colour blindness.
#'
#' @param fit A fit.
#' @return A character vector of `k` colours, in the blocks' order and named by block.
#' @seealso [add_blocks()], whose `block_name` these names match, and [relabel_blocks()].
#' @examples
#' set.seed(1)
#' graphs <- sample_joint_sbm(5, 30, theta = rbind(c(0.6, 0.05), c(0.05, 0.25)), alpha = 0.1)
#' fit <- relabel_blocks(joint_sbm(graphs, 2), c(tight = 1, loose = 2))
#' colours <- block_colours(fit)
#' colours
#' ggplot2::ggplot(as.data.frame(fit), ggplot2::aes(graph, fill = block)) +
#'   ggplot2::geom_bar() +
#'   ggplot2::scale_fill_manual(values = colours, breaks = names(colours))
#' @export
block_colours <- function(fit) {
  fit <- check_fit(fit)
  stats::setNames(block_palette(fit$k), fit$block_names)
}

# Grows one colour at a time, so that a block's colour does not depend on k.
block_palette <- function(k) {
  if (k <= length(okabe_ito)) {
    return(okabe_ito[seq_len(k)])
  }
  steps <- seq(0, 1, length.out = 10L)
  candidates <- c("#FFFFFF", okabe_ito, grDevices::rgb(expand.grid(steps, steps, steps)))
  seen <- colours_as_seen(candidates)
  # The white background and the fixed colours are taken first.
  chosen <- seq_len(length(okabe_ito) + 1L)
  nearest <- ifelse(seen$normal[, 1L] > 88 | seen$normal[, 1L] < 25, 0, Inf)
  for (step in seq_len(k)) {
    nearest <- pmin(nearest, least_distance(seen, chosen[[step]]))
    if (step == length(chosen)) {
      chosen <- c(chosen, which.max(nearest))
    }
  }
  candidates[chosen[-1L]]
}

# CIELAB coordinates under normal vision, and with red or green cones missing.
colours_as_seen <- function(colours) {
  visions <- list(
    normal = diag(3L),
    protan = cbind(c(0.112, 0.888, 0), c(0.112, 0.888, 0), c(0.004, -0.004, 1)),
    deutan = cbind(c(0.293, 0.707, 0), c(0.293, 0.707, 0), c(-0.022, 0.022, 1))
  )
  linear <- (t(grDevices::col2rgb(colours)) / 255)^2.2
  lapply(visions, function(vision) {
    grDevices::convertColor(pmin(pmax(linear %*% vision, 0), 1)^(1 / 2.2), "sRGB", "Lab")
  })
}

least_distance <- function(seen, from) {
  # CIELAB overstates differences between saturated colours, so lightness counts for more.
  distances <- lapply(seen, \(lab) sqrt(colSums((c(2, 1, 1) * (t(lab) - lab[from, ]))^2)))
  do.call(pmin, unname(distances))
}

block_scale <- function(fit, aesthetic, legend = TRUE) {
  key <- if (aesthetic == "colour") list(size = 3, alpha = 1) else list()
  ggplot2::scale_discrete_manual(
    aesthetic,
    name = "Block", values = block_palette(fit$k), limits = fit$block_names, drop = FALSE,
    guide = if (legend) {
      ggplot2::guide_legend(ncol = ceiling(fit$k / 12), override.aes = key, order = 1L)
    } else {
      "none"
    }
  )
}

plot_theme <- function(grid = TRUE) {
  ggplot2::theme_minimal() +
    ggplot2::theme(
      panel.grid.minor = ggplot2::element_blank(),
      panel.grid.major = if (grid) ggplot2::element_line() else ggplot2::element_blank(),
      plot.background = ggplot2::element_rect(fill = "white", colour = NA),
      plot.caption = ggplot2::element_text(colour = "grey35"),
      plot.caption.position = "plot",
      strip.text = ggplot2::element_text(size = ggplot2::rel(0.9)),
      legend.key.size = ggplot2::unit(0.9, "lines")
    )
}

# `room` is about how many characters fit along the axis.
slanted_labels <- function(labels, room = 40L) {
  if (max(nchar(labels, "width")) * length(labels) > room) {
    ggplot2::theme(axis.text.x = ggplot2::element_text(
      size = min(8.8, 5.2 * room / length(labels)), angle = 90, hjust = 1, vjust = 0.5
    ))
  }
}

# Sentences, any of them NULL, each on its own line.
caption_of <- function(...) {
  if (length(c(...)) > 0L) paste(strwrap(c(...), 85L), collapse = "\n")
}

# Shortens the middle, since names in a series differ at their ends.
short_labels <- function(labels, most = 32L) {
  n <- nchar(labels)
  short <- paste0(substr(labels, 1L, most - 15L), "...", substr(labels, n - 11L, n))
  ifelse(n > most, short, labels)
}

# For an axis with a name on each of `n` rows.
row_labels <- function(n) {
  ggplot2::theme(axis.text.y = ggplot2::element_text(size = min(9, 260 / n)))
}

# An order in which the rows with the most `affinity` stand together.
neighbourly_order <- function(affinity) {
  n <- nrow(affinity)
  if (n < 3L) {
    return(seq_len(n))
  }
  merges <- stats::hclust(stats::as.dist(max(affinity) - affinity), "average")$merge
  # A tree leaves open which way round its branches go, so each is turned to face the other.
  facing <- function(own, other) {
    pull <- rowSums(affinity[own, other, drop = FALSE])
    if (sum((pull - rev(pull)) * seq_along(own)) < 0) rev(own) else own
  }
  branches <- as.list(seq_len(n))
  for (step in seq_len(n - 1L)) {
    two <- branches[abs(merges[step, ]) + n * (merges[step, ] > 0L)]
    branches[[n + step]] <- c(facing(two[[1L]], two[[2L]]), rev(facing(two[[2L]], two[[1L]])))
  }
  branches[[2L * n - 1L]]
}

spaced_indices <- function(n, most) {
  unique(round(seq(1, max(n, 1), length.out = min(n, most))))
}

format_plain <- function(x) {
  format(x, big.mark = thousands_mark(), scientific = FALSE, trim = TRUE)
}

format_rate <- function(x) {
  text <- vapply(signif(x, 2L), \(value) format(value, scientific = isTRUE(abs(value) < 1e-3)), "")
  sub("^0e\\+00$", "0", sub("e-0", "e-", text, fixed = TRUE))
}

format_percent <- function(x) {
  paste0(round(100 * x), "%")
}

point_size <- function(n) {
  min(3, max(0.3, 25 / sqrt(n)))
}
