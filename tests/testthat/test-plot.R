test_that("a block keeps its colour for every k", {
  colours <- block_colours(max_blocks)
  expect_length(unique(colours), max_blocks)
  expect_identical(colours[1:30], block_colours(30))
  expect_identical(colours[1:3], block_colours(3))
  expect_setequal(colours[1:8], grDevices::palette.colors(8, "Okabe-Ito"))
})

test_that("a block keeps its colour when an earlier block is absent", {
  fit <- fit_from_labels(tiny_matrices(), list(c(1, 1, 2, 2), c(3, 3, 3)), 3)
  nodes <- ggplot2::layer_data(plot(fit, "network", graphs = tiny_matrices(), graph = 2), 2)
  expect_identical(unique(nodes$colour), block_colours(3)[[3]])
  bars <- ggplot2::layer_data(plot(fit, "proportions"))
  expect_identical(bars$fill[bars$xmin > 1 & bars$ymax > bars$ymin], block_colours(3)[[3]])
})

test_that("the heat map holds Theta, with senders as rows", {
  fit <- fit_from_labels(list(rbind(c(0, 1), c(0, 0))), list(1:2), 2, model = list(directed = TRUE))
  cells <- plot(fit)$data
  expect_identical(cells$theta[cells$from == 1 & cells$to == 2], 1)
  expect_identical(cells$theta[cells$from == 2 & cells$to == 1], 0)
  expect_draws(plot(fit))
})

test_that("tiny rates get distinct shades and short labels", {
  shade <- theta_shading(c(0, 1e-5, 1e-4, 1e-3, 0.1))$shade
  expect_equal(shade, c(0, 0, 0.25, 0.5, 1))
  expect_identical(format_rate(c(0, 1.234e-4, 0.0123, 250)), c("0", "1.2e-4", "0.012", "250"))
})

test_that("many graphs are condensed without changing the shares", {
  set.seed(1)
  labels <- replicate(2000, sample(3, 4, TRUE), simplify = FALSE)
  fit <- fit_from_labels(rep(list(1 - diag(4)), 2000), labels, 3)
  bars <- plot(fit, "proportions")$data
  expect_identical(nrow(bars), most_bars * 3L)
  expect_equal(
    as.vector(tapply(bars$share * (bars$right - bars$left), bars$block, sum)),
    tabulate(unlist(labels)) / 4
  )
})

test_that("the adjacency plot sorts by block and keeps every edge", {
  fit <- fit_from_labels(tiny_matrices(), list(c(2, 1, 1, 2), c(1, 1, 1)), 2)
  cells <- plot(fit, "adjacency", graphs = tiny_matrices(), graph = "{path}")$data
  drawn <- matrix(0, 4, 4)
  drawn[cbind(cells$row, cells$column)] <- cells$weight
  expect_identical(drawn, unname(tiny_matrices()[[1]][c(2, 3, 1, 4), c(2, 3, 1, 4)]))

  ring <- list(labels = rep(1L, 1000), edges = data.frame(from = 1:999, to = 2:1000, weight = 1))
  expect_identical(sum(adjacency_cells(ring, directed = TRUE, side = 4)$weight), 999)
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
  expect_draws(plot(fit))
  for (graph in names(graphs)) {
    expect_draws(plot(fit, "adjacency", graphs = graphs, graph = graph))
    expect_draws(plot(fit, "network", graphs = graphs, graph = graph))
  }
})

test_that("a plot says what it lacks", {
  fit <- tiny_fit(method = "iso_spec")
  for (type in c("adjacency", "network", "embedding")) {
    expect_error(plot(fit, type), "as `graphs`")
  }
  expect_error(plot(fit, "criterion"), "iso_spec.*no criterion")
  expect_error(plot(fit, "attribute"), "needs `attribute`")
  expect_error(plot(fit, attribute = "age"), "does not use `attribute`")
  expect_error(plot(fit, "network", graphs = tiny_matrices(), graph = "{no}"), "no graph named")
  expect_error(plot(fit, "network", graphs = tiny_matrices()[1], graph = 2), "not in `graphs`")
  expect_error(plot(tiny_fit(embedding = diag(7)), "embedding", dims = 7:8), "from 1 to 7")
})
