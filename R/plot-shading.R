# From values to shades. They are mapped by hand, since the argument that transforms a scale
# differs between versions of ggplot2.

sign_colours <- c(Positive = "#2166AC", Negative = "#B2182B")

# For lines that are given their colours, with a key if those are the signs'.
sign_scale <- function(signed) {
  key <- ggplot2::guide_legend(override.aes = list(alpha = 1, linewidth = 1), order = 3L)
  ggplot2::scale_colour_identity(
    "Sign", breaks = unname(sign_colours), labels = names(sign_colours),
    guide = if (signed) key else "none"
  )
}

# `to_shade` maps onto 0..1, or onto -1..1 if the values are `signed`. With no `scale` given,
# values that are mostly far below their largest get `if_skewed`.
new_shading <- function(values, scale, if_skewed, call, signed = FALSE) {
  signed <- signed || any(values < 0, na.rm = TRUE)
  sizes <- abs(values[!is.na(values) & values != 0])
  top <- if (length(sizes) > 0L) max(sizes, signif(max(sizes), 2L)) else 1
  if (signed && identical(scale, "log")) {
    cli::cli_abort(c(
      "These values can be negative, so they have no log scale.",
      i = "Use {.code scale = \"sqrt\"} to tell the small ones apart."
    ), call = call)
  }
  skewed <- isTRUE(top > 4 * stats::quantile(sizes, 0.75))
  scale <- scale %||% if (!skewed) "linear" else if (signed) "sqrt" else if_skewed
  shading <- if (scale == "log") log_shading(min(sizes, top), top) else power_shading(top, scale)
  breaks <- shading$breaks[shading$breaks <= top * 1.05]
  if (signed) {
    # Twice as many share the same length of key.
    kept <- breaks[c(TRUE, length(breaks) <= 3L)]
    breaks <- unique(c(-rev(kept), kept))
  }
  list(to_shade = shading$to_shade, breaks = breaks, signed = signed, scale = scale)
}

power_shading <- function(top, scale) {
  if (scale == "linear") {
    return(list(to_shade = \(x) x / top, breaks = pretty(c(0, top), n = 4L)))
  }
  list(
    to_shade = \(x) sign(x) * sqrt(abs(x) / top),
    breaks = c(0, signif(top * c(0.04, 0.25), 1L), round_down(top))
  )
}

# At most five powers of ten.
log_shading <- function(least, top) {
  bottom <- min(max(least, top * 1e-5), top / 2)
  breaks <- c(outer(if (top > 300 * bottom) 1 else c(1, 3), 10^seq(-12, 12)))
  list(
    to_shade = \(x) log(pmax(x, bottom) / bottom) / log(top / bottom),
    breaks = if (top > 10 * bottom) breaks[breaks >= bottom] else signif(c(bottom, top), 2L)
  )
}

round_down <- function(x) {
  unit <- 10^floor(log10(x))
  floor(x / unit) * unit
}

shade_scale <- function(shading, title, colours) {
  note <- c(linear = "", sqrt = "\n(square-root\nscale)", log = "\n(log scale)")[[shading$scale]]
  if (shading$signed) {
    colours <- c(sign_colours[["Negative"]], "#F7F7F7", sign_colours[["Positive"]])
  }
  ggplot2::scale_fill_gradientn(
    name = paste0(paste(strwrap(title, 12L), collapse = "\n"), note),
    colours = colours,
    limits = c(-shading$signed, 1), na.value = "#F6E3CF",
    breaks = pmin(pmax(shading$to_shade(shading$breaks), -1), 1),
    labels = format_rate(shading$breaks),
    guide = ggplot2::guide_colourbar(order = 2L)
  )
}
