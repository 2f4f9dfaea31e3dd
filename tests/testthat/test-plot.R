test_that("a block keeps its colour for every k", {
  colours <- block_palette(max_blocks)
  expect_length(unique(colours), max_blocks)
  expect_identical(colours[1:30], block_palette(30))
  expect_identical(colours[1:3], block_palette(3))
  expect_setequal(colours[1:8], grDevices::palette.colors(8, "Okabe-Ito"))
})

test_that("a block keeps its colour when an earlier block is absent", {
  fit <- fit_from_labels(tiny_matrices(), list(c(1, 1, 2, 2), c(3, 3, 3)), 3)
  nodes <- ggplot2::layer_data(plot(fit, "network", graphs = tiny_matrices(), graph = 2), 2)
  expect_identical(unique(nodes$fill), block_colours(fit)[[3]])
  bars <- ggplot2::layer_data(plot(fit, "proportions"))
  expect_identical(bars$fill[bars$xmax - bars$xmin == 1], block_colours(fit)[[3]])
})

test_that("the heat map holds Theta, with senders as rows", {
  fit <- fit_from_labels(list(rbind(c(0, 1), c(0, 0))), list(1:2), 2, model = list(directed = TRUE))
  cells <- plot(fit)$data
  expect_identical(cells$theta[cells$from == 1 & cells$to == 2], 1)
  expect_identical(cells$theta[cells$from == 2 & cells$to == 1], 0)
  expect_draws(plot(fit))
})

test_that("large cells stay distinct beside tiny ones, and the log scale is there on request", {
  fit <- tiny_fit()
  fit$theta[] <- c(1, 0.25, 0, 1e-3, 1e-3, 1e-3, 1e-4, 1e-4, 1e-2)
  expect_equal(plot(fit)$data$shade[1:3], c(1, 0.5, 0))
  expect_equal(plot(fit, scale = "linear")$data$shade, c(fit$theta))
  expect_equal(plot(fit, scale = "log")$data$shade[c(1, 4, 7, 9)], c(1, 0.25, 0, 0.5))
  expect_draws(plot(fit, scale = "log"))
  expect_identical(
    format_rate(c(0, 1.234e-4, 0.0123, 250, -0.25)), c("0", "1.2e-4", "0.012", "250", "-0.25")
  )
})

test_that("many graphs are condensed without changing the shares", {
  set.seed(1)
  labels <- replicate(2000, sample(3, 4, TRUE), simplify = FALSE)
  fit <- fit_from_labels(rep(list(1 - diag(4)), 2000), labels, 3)
  bars <- plot(fit, "proportions")$data
  expect_identical(nrow(bars), most_bars * 3L)
  expect_equal(
    as.vector(tapply(bars$share * (bars$last - bars$first), bars$block, sum)),
    tabulate(unlist(labels)) / 4
  )
})

test_that("the adjacency plot sorts by block and keeps every edge", {
  fit <- fit_from_labels(tiny_matrices(), list(c(2, 1, 1, 2), c(1, 1, 1)), 2)
  cells <- plot(fit, "adjacency", graphs = tiny_matrices(), graph = "{path}")$data
  drawn <- matrix(0, 4, 4)
  drawn[cbind(cells$row, cells$column)] <- cells$weight
  expect_identical(drawn, unname(tiny_matrices()[[1]][c(2, 3, 1, 4), c(2, 3, 1, 4)]))

  path <- data.frame(from = 1:999, to = 2:1000, weight = 1)
  expect_identical(sum(adjacency_cells(path, 1:1000, 1:1000, TRUE, side = 4)$weight), 999)
})

test_that("the attribute plot gives shares by level, or boxes for measurements", {
  fit <- tiny_fit(attributes = list(list(role = c("{x}", "y", "y", NA)), list(role = rep("y", 3))))
  chart <- plot(fit, "attribute", attribute = "role")
  expect_equal(chart$data$share[chart$data$value == "y"], c(0.8, 0.2, 0))
  expect_match(chart$labels$caption, "1 node of unknown")

  wide <- fit_from_labels(list(1 - diag(40)), list(rep(1:2, 20)), 2)
  boxes <- ggplot2::layer_data(plot(wide, "attribute", attribute = list(1:40)))
  expect_equal(boxes$middle, c(20, 21))
  lumped <- plot(wide, "attribute", attribute = list(paste0("v", 1:40)))$data
  expect_identical(lumped$value[[most_levels]], "16 others")
})

test_that("graphs without edges, or of one node, can be drawn", {
  graphs <- list(lone = matrix(0), apart = matrix(0, 3, 3))
  fit <- fit_from_labels(graphs, list(1, c(1, 1, 1)), 1)
  for (type in c("theta", "blocks", "proportions", "embedding", "check")) {
    expect_draws(plot(fit, type, graphs = graphs))
  }
  for (graph in list(1, 2, 1:2)) {
    expect_draws(plot(fit, "adjacency", graphs = graphs, graph = graph))
    expect_draws(plot(fit, "network", graphs = graphs, graph = graph))
  }
})

test_that("a plot says what it lacks", {
  fit <- tiny_fit(method = "iso_spec")
  for (type in c("adjacency", "network", "embedding", "check")) {
    expect_error(plot(fit, type), "as `graphs`")
  }
  expect_error(plot(fit, "criterion"), "iso_spec.*no criterion")
  expect_error(plot(fit, "graphs"), "iso_spec.*no misfit")
  expect_error(plot(fit, "proportions", by = "pH"), "\"pH\", which no graph has")
  expect_error(plot(fit, "proportions", by = 1:3), "are 2 graphs")
  expect_error(plot(fit, by = "nodes"), "does not use `by`")
  expect_error(plot(fit, "network", graphs = tiny_matrices(), graph = 3), "from 1 to 2")
  expect_error(plot(fit, "check", graphs = tiny_matrices(), nsim = 0), "`nsim` must be")
  expect_error(plot(fit, "attribute"), "needs `attribute`")
  expect_error(plot(fit, attribute = "age"), "does not use `attribute`")
  expect_error(plot(fit, "network", graphs = tiny_matrices(), graph = "{no}"), "no graph named")
  expect_error(plot(fit, "network", graphs = tiny_matrices()[1], graph = 2), "not in `graphs`")
  expect_error(plot(tiny_fit(embedding = diag(7)), "embedding", dims = 7:8), "from 1 to 7")
})

axis_labels <- function(chart, axis, panel = 1L) {
  labels <- ggplot2::ggplot_build(chart)$layout$panel_params[[panel]][[axis]]
  labels$get_labels()[!is.na(labels$get_breaks())]
}

test_that("proportions go by likeness, by an attribute or by given values", {
  labels <- lapply(c(a = 1, b = 9, c = 2, d = 8, e = 5), \(n) rep(1:2, c(n, 10 - n)))
  fit <- fit_from_labels(lapply(labels, \(graph) 1 - diag(10)), labels, 2)
  fit$graph_attributes <- lapply(c(7, 5.5, NA, 4, 6), \(ph) list(pH = ph))
  order_by <- function(by, ...) axis_labels(plot(fit, "proportions", by = by), "y", ...)
  expect_identical(order_by(NULL), c("b", "d", "e", "c", "a"))
  expect_identical(order_by("pH"), c("d (4)", "b (5.5)", "e (6)", "a (7)", "c"))
  expect_identical(order_by(c(e = 1, d = 2, c = 3, b = 4, a = 5))[1:2], c("e (1)", "d (2)"))
  expect_identical(order_by(factor(c("x", "y", NA, "x", "y"), c("y", "x")), 2L), c("d", "a"))
})

test_that("several graphs get a panel each, in the order asked, with their own nodes' names", {
  fit <- fit_from_labels(tiny_matrices(), list(c(2, 1, 1, 2), c(1, 1, 1)), 2)
  draw <- function(type, ...) plot(fit, type, graphs = tiny_matrices(), ...)
  matrices <- draw("adjacency", graph = 2:1, labels = TRUE)
  expect_identical(c(table(matrices$data$panel)), c(triangle = 6L, "{path}" = 6L))
  expect_identical(axis_labels(matrices, "y", 2L), c("b", "c", "a", "d"))
  networks <- draw("network", graph = 1:2, labels = list(c("x", NA, NA, "y"), rep(NA, 3)))
  expect_identical(ggplot2::layer_data(networks, 3)$label, c("x", "y"))
  expect_draws(matrices)
  expect_draws(networks)
  expect_identical(draw("network", graph = 2)$labels$title, "triangle")
})

test_that("isolated nodes don't squeeze the network, and large directed graphs have arrows", {
  set.seed(1)
  arcs <- matrix(0, 100, 100)
  arcs[1:80, 1:80] <- draw_dense(matrix(0.2, 80, 80), directed = TRUE)
  fit <- fit_from_labels(list(arcs), list(rep(1, 100)), 1, model = list(directed = TRUE))
  chart <- plot(fit, "network", graphs = list(arcs))
  expect_gt(diff(range(chart$data$y[1:80])) / diff(range(chart$data$y)), 0.6)
  expect_gt(min(stats::dist(chart$data[c("x", "y")])), 0.03)
  expect_equal(nrow(chart$layers[[1]]$data), sum(arcs))
  expect_s3_class(chart$layers[[1]]$geom_params$arrow, "arrow")
})

test_that("the network of blocks has areas by share, and arrows that end at the receiver", {
  arcs <- matrix(0, 5, 5)
  arcs[1:4, 5] <- 1
  fit <- fit_from_labels(list(arcs), list(c(1, 1, 1, 1, 2)), 2, model = list(directed = TRUE))
  chart <- plot(fit, "blocks")
  discs <- chart$data
  expect_equal((discs$radius[[1]] / discs$radius[[2]])^2, 4)
  tip <- chart$layers[[2]]$data[1, ]
  expect_lt(abs(abs(tip$x - discs$x[[2]]) - discs$radius[[2]]), 0.05)
  expect_draws(chart)
})

test_that("outliers don't flatten the boxes", {
  fit <- fit_from_labels(list(1 - diag(40)), list(rep(1:2, 20)), 2)
  chart <- plot(fit, "attribute", attribute = list(c(0:38, 1e6)))
  expect_equal(chart$coordinates$limits$y, c(0, 38))
  expect_match(chart$labels$caption, "without 1 outlier")
  expect_match(plot(fit, "attribute", attribute = list(2^(1:40)))$labels$y, "log scale")
})

test_that("the criterion's peak stands clear of its neighbours", {
  tried <- data.frame(k = 1:5, criterion = -c(90000, 5000, 1000, 1020, 1045))
  heights <- plot(tiny_fit(details = list(criterion = tried)), "criterion")$data$height
  expect_identical(order(heights), order(tried$criterion))
  expect_gt((heights[[3]] - heights[[4]]) / diff(range(heights)), 0.05)
})

test_that("the embedding lines graphs up, so that a block is in one place", {
  set.seed(1)
  graphs <- sample_joint_sbm(6, 60, 0.05 + diag(0.6, 3), alpha = 0.05)
  matrices <- lapply(graphs, \(graph) as.matrix(graph[]))
  fit <- fit_from_labels(matrices, lapply(graphs, igraph::vertex_attr, "block"), 3)
  points <- plot(fit, "embedding", graphs = graphs)$data
  within <- sum(stats::lm(cbind(x, y) ~ block, points)$residuals^2)
  expect_lt(within / sum(points$x^2, points$y^2), 0.2)
})

test_that("the graphs plot shows graph_summary(), few graphs or many", {
  set.seed(1)
  fit <- joint_sbm(sample_joint_sbm(41, 12, diag(0.7, 2) + 0.05), 2, draws = 5)
  expect_setequal(plot(fit, "graphs")$data$value, graph_summary(fit)$match)
  expect_draws(plot(fit, "graphs"))
  few <- predict(fit, sample_joint_sbm(3, 12, diag(0.7, 2) + 0.05), draws = 0)
  expect_setequal(plot(few, "graphs")$data$value, graph_summary(few)$misfit)
  expect_draws(plot(few, "graphs"))
})

test_that("the check marks what the model misses", {
  set.seed(1)
  graphs <- list(ring = igraph::sample_smallworld(1, 60, 3, 0.02))
  graphs$gnp <- igraph::sample_gnp(60, 0.1)
  chart <- plot(joint_sbm(graphs, 1, draws = 0), "check", graphs = graphs, nsim = 39)
  closed <- chart$data[chart$data$statistic == "transitivity", ]
  expect_true(closed$verdict[closed$graph == "ring"] == "Outside it")
  expect_true(all(chart$data$verdict[chart$data$statistic == "edges"] == "Within the envelope"))
  expect_draws(chart)
})

test_that("unobserved pairs are marked, and left out of the check's simulations", {
  graphs <- list(1 - diag(12))
  graphs[[1]][1:6, 7:12] <- graphs[[1]][7:12, 1:6] <- NA
  set.seed(1)
  fit <- joint_sbm(graphs, 1, draws = 0)
  expect_identical(nrow(ggplot2::layer_data(plot(fit, "adjacency", graphs = graphs), 2)), 72L)
  expect_identical(plot(fit, "check", graphs = graphs, nsim = 3)$data$high[[1]], 30)
})

test_that("negative values get a hue of their own", {
  fit <- tiny_fit()
  fit$theta[] <- c(0.5, -0.5, 0, -0.5, 0.2, 0.1, 0, 0.1, -0.3)
  expect_identical(ggplot2::layer_data(plot(fit))$fill[1:3], c("#2166AC", "#B2182B", "#F7F7F7"))
  expect_error(plot(fit, scale = "log"), "no log scale")
  expect_setequal(ggplot2::layer_data(plot(fit, "blocks"))$colour, sign_colours)

  drawn <- drawn_graphs(fit, tiny_matrices(), 1, NULL, NULL)
  drawn[[1]]$edges$weight <- c(-2, 1, 2)
  expect_identical(ggplot2::layer_data(plot_network(fit, drawn, NULL, NULL))$colour[[2]], "#B2182B")
  expect_setequal(plot_adjacency(fit, drawn, NULL, NULL)$data$shade, c(-1, 0.5, 1))
  expect_draws(plot_network(fit, drawn, NULL, NULL))
})

test_that("two modes give rectangles, and closed paths in place of triangles", {
  incidence <- rbind(c(1, 1, 0), c(1, 1, 1))
  graphs <- list(rbind(cbind(0 * diag(2), incidence), cbind(t(incidence), 0 * diag(3))))
  fit <- fit_from_labels(graphs, list(c(1, 1, 2, 2, 3)), 3)
  fit$details$block_modes <- c(1L, 2L, 2L)
  fit$theta[outer(c(1, 2, 2), c(1, 2, 2), "==")] <- NA
  expect_identical(plot(fit)$data$theta, c(1, 0.5))
  cells <- plot(fit, "adjacency", graphs = graphs)$data
  expect_equal(c(nrow(cells), max(cells$row), max(cells$column)), c(5, 2, 3))
  # The square holds four paths of three steps, and two more end in the last column.
  checked <- plot(fit, "check", graphs = graphs, nsim = 5)$data
  expect_equal(checked$observed[checked$statistic == "closure"], 4 / 6)
  for (type in c("theta", "blocks", "adjacency", "network", "embedding")) {
    expect_draws(plot(fit, type, graphs = graphs))
  }
})

test_that("by default each block has a disc of its own, which lies the same way in every graph", {
  set.seed(1)
  labels <- list(sample(rep(1:3, c(30, 10, 20))), sample(rep(1:3, 15)))
  graphs <- lapply(labels, \(own) draw_dense(matrix(0.3, length(own), length(own))))
  fit <- fit_from_labels(graphs, labels, 3)
  nodes <- plot(fit, "network", graphs = graphs, graph = 1:2)$data
  expect_identical(as.integer(nodes$block), unlist(labels))
  centres <- lapply(split(nodes, nodes$panel), function(own) {
    at <- complex(real = own$x, imaginary = own$y)
    centres <- c(tapply(at, own$block, mean))
    expect_identical(max.col(-Mod(outer(at, centres, "-"))), as.integer(own$block))
    centres - mean(centres)
  })
  expect_lt(max(abs(Arg(centres[[1]] / centres[[2]]))), 0.3)
})

test_that("a layout is a function or coordinates, matched by name before position", {
  graphs <- tiny_matrices()
  fit <- fit_from_labels(graphs, list(c(2, 1, 1, 2), c(1, 1, 1)), 2)
  x_of <- function(layout, graph = 1, given = graphs) {
    plot(fit, "network", graphs = given, graph = graph, layout = layout)$data$x
  }
  named <- cbind(c(z = 0, d = 40, c = 30, b = 20, a = 10), 1:5)
  expect_equal(x_of(named), 1:4 * 10)
  reversed <- list("{path}" = graphs[[1]][4:1, 4:1])
  expect_equal(x_of(as.data.frame(named), given = reversed), 4:1 * 10)
  expect_equal(x_of(data.frame(4:1, 0)), 4:1)
  expect_equal(x_of(\(graph) cbind(igraph::V(graph)$block, 1:4)), c(2, 1, 1, 2))
  three <- cbind(c(5, 7, 6), 0)
  expect_equal(x_of(list(named, three), 2), c(5, 7, 6))
  expect_equal(x_of(list(three), 2), c(5, 7, 6))
  expect_equal(x_of(list(triangle = three, "{path}" = named), 1:2), c(-3, -1, 1, 3, -3, 3, 0) / 3)

  expect_error(x_of("circle"), "`layout` must be a function")
  expect_error(x_of(three), "\\{path\\}.*3 rows for 4 nodes")
  expect_error(x_of(named[-2, ]), "no row named \"d\"")
  expect_error(x_of(named * NA), "missing or infinite")
  expect_error(x_of(\(graph) 1:4), "two columns")
  expect_error(x_of(\(graph) stop("no room")), "failed on graph")
  expect_error(x_of(list(triangle = three)), "lacks graph")
  expect_error(x_of(list(three, three, three)), "list of 3")
  expect_error(plot(fit, layout = three), "does not use `layout`")
})

test_that("the heat map draws whatever connectivity() gives", {
  set.seed(1)
  graphs <- lapply(1:2, \(graph) matrix(stats::rlnorm(400, -1) * (stats::runif(400) < 0.5), 20))
  graphs <- lapply(graphs, `diag<-`, 0)
  fit <- joint_sbm(graphs, 2, edges = "lognormal", chains = 1, draws = 0)
  for (what in c("theta", "mean", "sd")) {
    expect_equal(plot(fit, what = what)$data$theta, c(connectivity(fit, what)))
  }
  expect_draws(plot(fit, what = "mean"))
  expect_error(plot(tiny_fit(), what = "mean"), "no mean or standard deviation")
  expect_error(plot(fit, what = "median"), "`what` must be one of")
})

test_that("categories too many or too small for panels get a named bar each, of their mean", {
  set.seed(1)
  labels <- replicate(60, sample(2, 4, TRUE), simplify = FALSE)
  fit <- fit_from_labels(rep(list(1 - diag(4)), 60), labels, 2)
  team <- rep(letters[1:20], 3)
  chart <- plot(fit, "proportions", by = team)
  expect_identical(axis_labels(chart, "y"), paste(letters[1:20], "(n = 3)"))
  expect_equal(chart$data$share, c(rowsum(block_proportions(fit), team)) / 3)
  rare <- plot(fit, "proportions", by = c(NA, rep("a", 59)))
  expect_identical(axis_labels(rare, "y"), c("a (n = 59)", "NA (n = 1)"))
})

test_that("a block without a known label has no name that could pass for one", {
  names_of <- \(known, k, modes = integer()) arrange_blocks(k:1, known, NULL, modes)$names
  expect_identical(names_of(c("3", "7"), 4), c("3", "7", "unnamed 1", "unnamed 2"))
  expect_identical(names_of(c("10", "unnamed 1"), 3), c("10", "unnamed 1", "unnamed 2"))
  expect_identical(names_of(c("a", "b"), 3), c("a", "b", "3"))
  expect_identical(names_of("3", 3), c("1", "2", "3"))
  # Row blocks come first, which moves this column block from its number.
  expect_identical(names_of("1", 3, modes = c(2, 1, 1)), c("unnamed 1", "unnamed 2", "1"))
})
