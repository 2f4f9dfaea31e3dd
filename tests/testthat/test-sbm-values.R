test_that("blocks that differ only in their weights are found, with their means and spreads", {
  means <- rbind(c(1, 0, -0.5), c(0, 0.6, 1), c(-0.5, 1, 0))
  for (edges in c("lognormal", "gaussian")) {
    set.seed(1)
    drawn <- dense_collection(matrix(0.5, 3, 3), 5, 50)
    matrices <- Map(\(a, z) with_values(a, means[z, z], edges, FALSE), drawn$matrices, drawn$truth)
    fit <- joint_sbm(matrices, edges = edges)
    blocks <- matching_blocks(fit, drawn$truth)
    expect_identical(fit$k, 3L)
    expect_gt(overall_nmi(fit, drawn$truth), 0.9)
    expect_lt(max(abs(connectivity(fit, "mean")[blocks, blocks] - means)), 0.15)
    expect_lt(max(abs(connectivity(fit, "sd") - 0.7)), 0.1)
    expect_lt(overall_nmi(quiet_sbm(drawn$matrices, 3, draws = 0), drawn$truth), 0.1)
  }
})

test_that("blocks that differ only in the spread of their weights are found", {
  set.seed(1)
  graphs <- sample_joint_sbm(4, 50, matrix(0, 2, 2),
    edges = "gaussian", weight_sd = rbind(c(2, 1), c(1, 0.6)), alpha = 0.1
  )
  expect_gt(agreement(joint_sbm(graphs, 2, edges = "gaussian"), "block")$overall[["nmi"]], 0.95)
})

test_that("shifts and effects are recovered, and the units of the weights change no label", {
  set.seed(1)
  truth <- rep(1:2, 20)
  effects <- matrix(stats::rnorm(160, sd = 0.5), 40)
  shifts <- c(-1, 0, 0.2, 0.8)
  means <- rbind(c(2, -1), c(-1, 0))[truth, truth]
  matrices <- lapply(1:4, function(g) {
    own <- means + shifts[[g]] + outer(effects[, g], effects[, g], "+")
    with_values(means, own, "gaussian", FALSE)
  })
  fit_in <- function(unit) {
    withr::with_seed(2, joint_sbm(lapply(matrices, `*`, unit), 2,
      edges = "gaussian", degree_correct = TRUE, density = "per_graph"
    ))
  }
  fit <- fit_in(1)
  expect_lt(max(abs(graph_summary(fit)$shift - shifts)), 0.4)
  expect_gt(stats::cor(fit$details$values$out_effects, c(effects)), 0.9)
  tiny <- fit_in(2^-30)
  expect_identical(memberships(tiny), memberships(fit))
  expect_equal(connectivity(tiny) * 2^30, connectivity(fit))
})

test_that("every method takes a fit with values", {
  for (edges in c("lognormal", "gaussian")) {
    set.seed(1)
    graphs <- sample_joint_sbm(6, 40, rbind(c(0.7, 0.2), c(0.2, 0.4)),
      edges = edges, alpha = 0.1, weight_sd = 0.3, degree_sd = 0.1
    )
    fit <- joint_sbm(graphs[1:4], 2, edges = edges, degree_correct = TRUE, density = "per_graph")
    expect_gt(agreement(predict(fit, graphs[5:6]), "block")$overall[["nmi"]], 0.5)
    expect_output(print(summary(fit)), "Standard deviation")
    methods <- c("draws", "formula", "bootstrap")
    limits <- lapply(methods, \(method) confint(fit, method = method, what = "mean"))
    mean <- connectivity(fit, "mean")[c(1, 3, 4)]
    for (own in limits) expect_true(all(own[, 1] < mean + 0.01 & mean - 0.01 < own[, 2]))
    weights <- \(graphs) unlist(lapply(graphs, igraph::edge_attr, "weight"))
    again <- weights(simulate(fit)[[1]])
    expect_equal(stats::quantile(again, 1:3 / 4), stats::quantile(weights(graphs[1:4]), 1:3 / 4),
      tolerance = 0.1
    )
    turned <- relabel_blocks(fit, 2:1)
    expect_equal(rev(tidy(turned, TRUE)$conf.low), tidy(fit, TRUE)$conf.low)
    expect_gt(nmi(predict(turned, graphs[1:4])$labels, fit$labels), 0.8)
    for (type in c("theta", "blocks", "adjacency", "network", "embedding", "check", "graphs")) {
      expect_draws(plot(fit, type, graphs = graphs[1:4]))
    }
  }
})

test_that("tied weights don't repay blocks, and odd ones are explained", {
  set.seed(1)
  ones <- dense_collection(matrix(0.4), 4, 30)$matrices
  tied <- lapply(ones, \(a) a * (1 + draw_dense(0 * a + 0.2)))
  expect_identical(joint_sbm(tied, edges = "lognormal")$k, 1L)
  expect_message(joint_sbm(tied, 1, edges = "gaussian"), "as having the weight 0")
  expect_error(joint_sbm(list(-ones[[1]]), 1, edges = "lognormal"), "gaussian")
  expect_error(connectivity(joint_sbm(ones, 1), "mean"), "lognormal")
})

test_that("counts that vary too much get a note and wider intervals", {
  set.seed(1)
  counts <- function(size) {
    replicate(4, simplify = FALSE, {
      a <- matrix(stats::rnbinom(1600, size, mu = 8), 40) * upper.tri(diag(40))
      a + t(a)
    })
  }
  fits <- lapply(c(1e6, 1), \(size) joint_sbm(counts(size), 1, edges = "count"))
  expect_false("counts" %in% names(summary(fits[[1]])$notes))
  expect_match(summary(fits[[2]])$notes[["counts"]], "lognormal")
  # The variance is 8 + 8^2.
  expect_equal(tidy(fits[[2]])$std.error, sqrt(72 / (4 * 780)), tolerance = 0.25)
})
