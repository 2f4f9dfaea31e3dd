# Cliques of named nodes, in an order of their own in each graph.
cliques_of <- function(groups) {
  shuffled <- sample(length(groups))
  a <- draw_dense(0.01 + 0.9 * outer(groups, groups, "=="))[shuffled, shuffled]
  `dimnames<-`(a, rep(list(paste0("n", shuffled)), 2L))
}

set.seed(1)
before <- rep(1:6, each = 16)
# The first group sheds a seventh, and later the sixth joins the fifth.
parted <- replace(before, 1:7, 7L)
truth <- list(before, before, parted, parted, replace(parted, parted == 6L, 5L))
graphs <- lapply(truth, cliques_of)
fit <- seeded(joint_sbm, graphs, 1, nested = TRUE, track = "name", time = TRUE, draws = 20)
by_name <- \(labels) unlist(lapply(labels, `[`, paste0("n", 1:96)), use.names = FALSE)

test_that("communities of one block keep their identity, and split and merge where they did", {
  lineages <- memberships(fit, level = "lineage")
  expect_gt(nmi(by_name(lineages), unlist(truth)), 0.98)
  found <- community_summary(fit)
  expect_identical(
    found$lineage[found$graph == "3"][memberships(fit, level = "community")[[3]]],
    unname(lineages[[3]])
  )
  expect_identical(paste(found$graph, found$begins)[!is.na(found$begins)], "3 split")
  expect_identical(paste(found$graph, found$ends)[!is.na(found$ends)], "4 merge")
  soft <- memberships(fit, soft = TRUE, level = "lineage")[[5]]
  expect_equal(unname(rowSums(soft)), rep(1, 96))
  expect_identical(max.col(soft), unname(lineages[[5]]))
})

test_that("the flow plot draws the lineages and their events, or the blocks on request", {
  chart <- plot(fit, "flow")
  found <- community_summary(fit)
  bars <- chart$layers[[2]]$data
  expect_setequal(paste(bars$time, bars$lane, bars$n), with(found, paste(graph, lineage, size)))
  for (own in split(bars, bars$time)) {
    own <- own[order(own$top), ]
    expect_true(all(diff(own$top) > utils::head(own$n, -1)))
  }
  lineages <- matrix(by_name(memberships(fit, level = "lineage")), 96)
  ribbons <- chart$layers[[1]]$data
  ribbons <- ribbons[!duplicated(ribbons$flow), ]
  expect_equal(sum(ribbons$n[ribbons$moves]), sum(lineages[, -1] != lineages[, -5]))
  marks <- chart$layers[[3]]$data
  expect_identical(paste(round(marks$x), marks$event), c("3 split", "4 merge"))
  expect_equal(marks$lane, found$lineage[!is.na(found$begins) | !is.na(found$ends)])
  expect_draws(chart)
  expect_equal(plot(fit, "flow", level = "block")$layers[[2]]$data$n, rep(96, 5))
  expect_error(plot(fit, "flow", level = "community"), "`level` must be one of")
})

test_that("the other plots show the communities inside a block", {
  expect_equal(plot(fit, what = "within")$data$theta, unname(connectivity(fit, "within")))
  own <- memberships(fit, level = "community")[[1]]
  gaps <- as.matrix(stats::dist(plot(fit, "network", graphs = graphs)$data[c("x", "y")]))
  expect_identical(own[max.col(-gaps - diag(Inf, 96), "first")], own, ignore_attr = TRUE)
  cells <- plot(fit, "adjacency", graphs = graphs)$data
  expect_gt(mean(abs(cells$row - cells$column) < 16), 0.9)
})

test_that("undivided blocks are their own lineages, and a fit without names has none", {
  flat <- seeded(joint_sbm, graphs, 3, track = "name", chains = 1, draws = 10)
  expect_identical(memberships(flat, level = "lineage"), memberships(flat))
  expect_identical(memberships(flat, TRUE, "lineage"), memberships(flat, TRUE))
  # A nested fit may leave every block whole, too.
  whole <- fit
  whole$k <- 7L
  whole$labels <- community_labels(fit)
  expect_identical(memberships(whole, level = "lineage"), memberships(whole))
  untracked <- seeded(joint_sbm, graphs, 2, chains = 1, draws = 0)
  expect_error(memberships(untracked, level = "lineage"), "did not track")
  expect_error(plot(untracked, "flow", level = "lineage"), "did not track")
})
