# The colours, theme and number formats that all plots share.

okabe_ito <- c(
  "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#000000"
)

# Grows one colour at a time, so that a block's colour does not depend on k.
block_colours <- function(k) {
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
    name = "Block", values = block_colours(fit$k), limits = fit$block_names, drop = FALSE,
    guide = if (legend) {
      ggplot2::guide_legend(ncol = ceiling(fit$k / 12), override.aes = key)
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
      legend.key.size = ggplot2::unit(0.9, "lines")
    )
}

slanted_labels <- function(labels, room = 40L) {
  if (max(nchar(labels, "width")) * length(labels) > room) {
    ggplot2::theme(axis.text.x = ggplot2::element_text(angle = 90, hjust = 1, vjust = 0.5))
  }
}

spaced_indices <- function(n, most) {
  unique(round(seq(1, n, length.out = min(n, most))))
}

format_plain <- function(x) {
  format(x, big.mark = thousands_mark(), scientific = FALSE, trim = TRUE)
}

format_rate <- function(x) {
  text <- vapply(signif(x, 2L), \(value) format(value, scientific = isTRUE(value < 1e-3)), "")
  sub("^0e\\+00$", "0", sub("e-0", "e-", text, fixed = TRUE))
}

format_percent <- function(x) {
  paste0(round(100 * x), "%")
}

point_size <- function(n) {
  min(3, max(0.3, 25 / sqrt(n)))
}
