# The blocks as a network. Discs and links are shapes in the plot's own units, so that an arrow
# meets its disc at any size of figure.

plot_blocks <- function(fit) {
  cells <- theta_cells(fit)
  cells$theta <- fit$theta[cells$index]
  cells <- cells[!is.na(cells$theta) & cells$theta != 0, ]
  links <- strongest_links(cells, fit$k)
  discs <- block_discs(fit, looped = seq_len(fit$k) %in% links$from[links$from == links$to])
  two_way <- fit$model$directed & paste(links$from, links$to) %in% paste(links$to, links$from)
  paths <- lapply(seq_len(nrow(links)), function(link) {
    pair <- discs[c(links$from[[link]], links$to[[link]]), ]
    path <- link_path(pair[1L, ], pair[2L, ], fit$model$directed, two_way[[link]])
    data.frame(path, link = link, theta = links$theta[[link]])
  })
  titles <- sub("^([0-9]+)$", "Block \\1", short_labels(fit$block_names))
  longest <- max(nchar(titles, "width"))
  size <- min(3.5, 50 / fit$k, max(60 / longest, 2.4))
  ggplot2::ggplot(discs, ggplot2::aes(.data$x, .data$y)) +
    list(if (length(paths) > 0L) link_layers(fit, paths, links)) +
    ggplot2::geom_polygon(
      ggplot2::aes(fill = .data$block), disc_outlines(discs), colour = "white", linewidth = 0.5
    ) +
    ggplot2::geom_text(
      ggplot2::aes(
        .data$x + .data$reach * cos(.data$angle), .data$y + .data$reach * sin(.data$angle),
        label = paste0(titles, "\n", format_percent(.data$share)),
        hjust = 0.5 - pmin(pmax(2 * cos(.data$angle), -0.5), 0.5),
        vjust = 0.5 - sin(.data$angle) / 2
      ),
      size = size, lineheight = 0.95
    ) +
    block_scale(fit, "fill", legend = FALSE) +
    ggplot2::scale_x_continuous(NULL, breaks = NULL, expand = c(0, 0.25 + 0.017 * size * longest)) +
    ggplot2::scale_y_continuous(NULL, breaks = NULL, expand = c(0, 0.25)) +
    ggplot2::coord_fixed(clip = "off") +
    ggplot2::labs(caption = caption_of(
      "A block's area is its share of all nodes.",
      if (nrow(links) < nrow(cells)) {
        paste0("Links weaker than ", format_rate(min(abs(links$theta))), " are not drawn.")
      }
    )) +
    plot_theme(grid = FALSE) +
    ggplot2::theme(legend.position = "bottom")
}

# On a ring, or on two sides for two modes. `angle` points outwards, to the loop and the name.
block_discs <- function(fit, looped) {
  modes <- block_sides(fit)
  if (!has_two_modes(fit)) {
    angle <- (if (fit$k == 2L) pi else pi / 2) - 2 * pi * (seq_len(fit$k) - 1L) / fit$k
    at <- data.frame(x = cos(angle), y = sin(angle))
    room <- sin(pi / max(fit$k, 2L))
  } else {
    angle <- ifelse(modes == 1L, pi, 0)
    per_mode <- tabulate(modes)[modes]
    place <- stats::ave(modes, modes, FUN = seq_along)
    at <- data.frame(x = 0.8 * cos(angle), y = 1.2 * (1 - (2 * place - 1) / per_mode))
    room <- 1.2 / max(per_mode)
  }
  share <- tabulate(fit$labels, fit$k) / length(fit$labels)
  radius <- min(0.3, 0.6 * room) * sqrt(share / max(share))
  loop <- looped * min(0.14, 0.35 * room)
  data.frame(
    at, block = block_factor(fit, seq_len(fit$k)), share = share, radius = radius, angle = angle,
    loop = loop, reach = radius + 1.7 * loop + 0.07
  )
}

disc_outlines <- function(discs) {
  turn <- seq(0, 2 * pi, length.out = 72L)
  each <- discs[rep(seq_len(nrow(discs)), each = length(turn)), ]
  data.frame(
    x = each$x + each$radius * cos(turn), y = each$y + each$radius * sin(turn), block = each$block
  )
}

# Weakest first, so that the strong are drawn on top. Links within blocks are often far the
# strongest, and so don't set the limit.
strongest_links <- function(cells, k) {
  sizes <- abs(cells$theta)
  between <- sort(sizes[cells$from != cells$to], decreasing = TRUE)
  least <- max(0, between[1L] / 20, between[3L * k], na.rm = TRUE)
  cells[intersect(order(sizes), which(sizes >= least)), ]
}

# An arrow ends at the rim. Those that go both ways bend, to stay apart.
link_path <- function(from, to, directed, two_way) {
  start <- complex(real = from$x, imaginary = from$y)
  end <- complex(real = to$x, imaginary = to$y)
  step <- seq(0, 1, length.out = 120L)
  if (from$block == to$block) {
    outwards <- exp(1i * from$angle)
    path <- start + outwards * (from$radius + from$loop * (0.5 - exp(2i * pi * step)))
    clear <- TRUE
  } else {
    path <- start + (end - start) * (step + 0.25i * two_way * step * (1 - step))
    clear <- !directed | Mod(path - end) > to$radius + 0.02
  }
  data.frame(x = Re(path), y = Im(path))[clear, ]
}

link_layers <- function(fit, paths, links) {
  top <- max(abs(links$theta))
  signed <- any(links$theta < 0)
  heads <- list()
  if (fit$model$directed) {
    between <- links$from != links$to
    arrows <- lapply(paths[between], with_arrow_head, top, min(1, 8 / fit$k))
    paths[between] <- lapply(arrows, `[[`, "shaft")
    heads <- do.call(rbind, lapply(arrows, `[[`, "head"))
  }
  colours <- if (signed) {
    unname(sign_colours[1L + (links$theta < 0)])
  } else if (fit$model$directed) {
    block_palette(fit$k)[links$from]
  } else {
    rep("grey45", nrow(links))
  }
  breaks <- signif(round_down(signif(top, 2L)) * c(0.1, 0.5, 1), 1L)
  list(
    ggplot2::geom_path(
      ggplot2::aes(group = .data$link, linewidth = abs(.data$theta), colour = colours[.data$link]),
      do.call(rbind, paths)
    ),
    if (NROW(heads) > 0L) {
      ggplot2::geom_polygon(ggplot2::aes(group = .data$link), heads, fill = colours[heads$link])
    },
    sign_scale(signed),
    ggplot2::scale_linewidth(
      theta_title(fit), range = c(0.2, min(3.5, 18 / fit$k)), limits = c(0, max(top, breaks)),
      breaks = breaks, labels = format_rate(breaks),
      guide = ggplot2::guide_legend(override.aes = list(colour = "grey45"), order = 1L)
    )
  )
}

with_arrow_head <- function(path, top, size) {
  at <- complex(real = path$x, imaginary = path$y)
  tip <- at[[length(at)]]
  base <- max(1L, which(Mod(at - tip) > size * (0.07 + 0.08 * abs(path$theta[[1L]]) / top)))
  corners <- c(tip, at[[base]] + c(0.45i, -0.45i) * (tip - at[[base]]))
  list(
    shaft = path[seq_len(min(base + 1L, nrow(path))), ],
    head = data.frame(x = Re(corners), y = Im(corners), link = path$link[[1L]])
  )
}
