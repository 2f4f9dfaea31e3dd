blocks_of <- function(graphs) lapply(graphs, igraph::vertex_attr, "block")

test_that("blocks land on igraph objects, whatever the input", {
  labelled <- add_blocks(tiny_matrices(), tiny_fit())
  expect_identical(blocks_of(labelled), list("{path}" = c(1L, 1L, 2L, 2L), triangle = rep(1L, 3)))
  expect_identical(blocks_of(add_blocks(labelled, tiny_fit())), blocks_of(labelled))
})

test_that("names land as text that matches the colours, and numbers stay integers", {
  fit <- relabel_blocks(tiny_fit(), c(rim = 2, core = 1, none = 3))
  path <- add_blocks(tiny_matrices(), fit)[[1]]
  expect_identical(igraph::V(path)$block, c(2L, 2L, 1L, 1L))
  expect_identical(igraph::V(path)$block_name, c("core", "core", "rim", "rim"))
  expect_named(block_colours(fit), c("rim", "core", "none"))

  known <- list(c("end", NA, NA, "end"), rep("corner", 3))
  set.seed(1)
  labelled <- add_blocks(tiny_matrices(), joint_sbm(tiny_matrices(), 2, known = known, draws = 0))
  expect_identical(igraph::V(labelled$triangle)$block_name, rep("corner", 3))
})

test_that("graphs and nodes are matched by name", {
  graphs <- rev(tiny_matrices())
  graphs[[2]] <- graphs[[2]][c(3, 1, 4, 2), c(3, 1, 4, 2)]
  expect_identical(blocks_of(add_blocks(graphs, tiny_fit()))[[2]], c(2L, 1L, 2L, 1L))
  expect_named(add_blocks(graphs["triangle"], tiny_fit()), "triangle")
  expect_length(add_blocks(unname(tiny_matrices()), tiny_fit()), 2)
})

test_that("other graphs are refused by name", {
  graphs <- tiny_matrices()
  fit <- tiny_fit()
  expect_error(add_blocks(list(other = graphs[[1]]), fit), "no graph named \"other\"")
  expect_error(add_blocks(unname(graphs[1]), fit), "1 unnamed graph")
  expect_error(add_blocks(list("{path}" = graphs[[2]]), fit), "\"\\{path\\}\" has 3 nodes")
  dimnames(graphs[[1]]) <- list(letters[2:5], letters[2:5])
  expect_error(add_blocks(graphs, fit), "Node \"e\"")
})
