# With per-graph density, a cell's rate can pass 1 and its probability can't.

# The first block is three times as dense as a full cell of the average graph would be.
draw_full <- function(densities = rep(c(0.1, 0.2, 1.7, 2), 3L)) {
  rates <- rbind(c(3, 0.05, 0.3), c(0.05, 2.5, 0.05), c(0.3, 0.05, 0.1))
  lapply(densities, \(density) sample_joint_sbm(1, 90, pmin(rates * density, 1), alpha = 0)[[1L]])
}

test_that("full cells get a note, and neither false twins nor false scatter", {
  set.seed(1)
  graphs <- draw_full()
  truth <- lapply(graphs, igraph::vertex_attr, "block")
  fit <- joint_sbm(graphs, 3, density = "per_graph", init = truth)
  expect_gt(max(fit$details$working_theta), 2)
  expect_match(fit_notes(fit)[["full_cells"]], "near 1 in 2 cells")
  expect_identical(nrow(fit$details$twins), 0L)
  # Graphs drawn from the model have deviances of about 1 a cell.
  expect_lt(mean(cell_residuals(fit, fit)$rates$z^2), 3)
  expect_false("full_cells" %in% names(fit_notes(joint_sbm(graphs, 3, init = truth))))
})

test_that("twins are found when their own cells are full", {
  set.seed(2)
  graphs <- lapply(rep(c(0.1, 0.2, 1.7, 2), 3L), function(density) {
    sample_joint_sbm(1, 80, pmin((0.1 + 3 * diag(2L)) * density, 1), alpha = 0)[[1L]]
  })
  fit <- joint_sbm(graphs, 2, density = "per_graph")
  expect_gt(min(diag(fit$theta)), 0.999)
  expect_identical(fit$details$twins, data.frame(block1 = 1L, block2 = 2L))
})
