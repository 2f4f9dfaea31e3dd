twins <- 0.05 + diag(0.4, 2L)
moves <- rbind(c(0.9, 0.1), c(0.05, 0.95))
draw_series <- function(n_graphs = 8, n_nodes = 40, theta = twins, ..., time = TRUE) {
  sample_joint_sbm(n_graphs, n_nodes, theta, ..., alpha = 0, transitions = moves, time = time)
}
fit_tracked <- function(graphs, k = 2, ..., time = "time", draws = 60) {
  withr::with_seed(2, joint_sbm(graphs, k, ..., track = "name", time = time, draws = draws))
}
overall <- \(fit) agreement(fit, "block")$overall[["nmi"]]
renamed <- \(graph, names) igraph::set_vertex_attr(graph, "name", value = names)

set.seed(1)
graphs <- draw_series()
truth <- vapply(graphs, igraph::vertex_attr, integer(40L), "block")
fit <- fit_tracked(graphs)
fit <- relabel_blocks(fit, if (mean(fit$labels == truth) > 0.5) 1:2 else 2:1)

test_that("twins are matched over time, and without tracking the note suggests it", {
  expect_gt(mean(fit$labels == truth), 0.98)
  expect_length(summary(fit)$notes, 0L)
  expect_output(print(fit), "40 names over 8 times")
  untracked <- seeded(joint_sbm, graphs, 2, draws = 30)
  expect_match(summary(untracked)$notes[["twins"]], "track = \"name\"")
  expect_identical(fit_tracked(graphs, NULL, draws = 0)$k, 2L)
})

test_that("transitions are those of the true labels, with their Beta intervals", {
  counts <- table(truth[, -8L], truth[, -1L])
  expect_equal(c(transitions(fit)), c(proportions(counts, 1L)), tolerance = 0.02)
  found <- tidy(transitions(fit))
  expect_identical(as.integer(found$to), c(1L, 2L, 1L, 2L))
  expect_equal(found$conf.high[[2L]], stats::qbeta(0.975, counts[1, 2] + 0.5, counts[1, 1] + 0.5),
    tolerance = 0.1
  )
  expect_output(print(transitions(fit)), "from")
})

test_that("node_summary() counts each name's changes", {
  nodes <- node_summary(fit)
  labels <- matrix(fit$labels, 40L)
  expect_identical(nodes$node, paste0("n", 1:40))
  expect_equal(nodes$changes, rowSums(labels[, -1L] != labels[, -8L]))
  expect_equal(nodes$share, rowMeans(labels == as.integer(nodes$block)))
  changed <- apply(truth, 1L, stats::sd) > 0
  expect_gt(mean((nodes$changed > 0.5) == changed), 0.9)
})

test_that("the order of the list and the class of the times change nothing that matters", {
  hours <- as.POSIXct("2020-01-01", tz = "UTC") + 3600 * 1:8
  plain <- fit_tracked(graphs, time = TRUE)
  for (time in list(hours, as.Date("2020-01-01") + 7 * 1:8, ordered(letters[1:8]))) {
    expect_identical(fit_tracked(graphs, time = time)$soft, plain$soft)
  }
  mixed <- fit_tracked(graphs[c(5, 2, 8, 1, 3, 7, 4, 6)])
  expect_equal(sort(diag(transitions(mixed))), sort(diag(transitions(fit))),
    tolerance = 0.02, ignore_attr = TRUE
  )
})

test_that("a longer gap is several steps, and graphs of one time are layers", {
  set.seed(3)
  gappy <- fit_tracked(draw_series(8, 150, twins / 2, time = cumsum(c(0, 1, rep(5, 6)))))
  expect_equal(sort(unname(diag(transitions(gappy)))), c(0.9, 0.95), tolerance = 0.03)
  layers <- fit_tracked(draw_series(12, 40, 0.05 + diag(0.15, 2L), time = rep(1:3, each = 4L)))
  expect_gt(overall(layers), 0.75)
})

test_that("a series too long for an untracked search to see whole is matched from end to end", {
  set.seed(1)
  long <- sample_joint_sbm(200, 250, 0.005 + diag(0.1, 2L),
    alpha = 0, transitions = 0.04 + diag(0.92, 2L), time = TRUE
  )
  expect_gt(overall(fit_tracked(long, draws = 0)), 0.95)
})

test_that("names find blocks that no one graph shows", {
  set.seed(4)
  faint <- sample_joint_sbm(15, 60, 0.06 + diag(0.07, 2L), alpha = 0, transitions = diag(2L))
  expect_gt(overall(fit_tracked(faint, time = NULL)), 0.9)
  expect_lt(overall(seeded(joint_sbm, faint, 2, draws = 0)), 0.1)
})

test_that("names that mean nothing are not used, and a note says so", {
  set.seed(5)
  shuffled <- lapply(sample_joint_sbm(8, 50, distinct_theta()), \(graph) renamed(graph, sample(50)))
  for (time in list(NULL, TRUE)) {
    found <- fit_tracked(shuffled, 3, time = time)
    expect_gt(overall(found), overall(seeded(joint_sbm, shuffled, 3, draws = 60)) - 0.03)
    expect_true("track" %in% names(summary(found)$notes))
    expect_s3_class(predict(found, shuffled[1], draws = 10), "jointsbm_fit")
  }
})

test_that("twins in graphs that share no names are still called twins", {
  apart <- c(graphs[1:4], lapply(graphs[5:8], renamed, paste0("m", 1:40)))
  expect_true("twins" %in% names(summary(fit_tracked(apart))$notes))
})

test_that("it combines with every other option", {
  set.seed(6)
  options <- list(
    list(edges = "count"), list(edges = "lognormal", weight_mean = diag(2L)),
    list(edges = "gaussian", weight_sd = 0.3), list(directed = TRUE), list(unobserved = 0.2)
  )
  for (drawn in options) {
    own <- do.call(draw_series, c(list(5, rep(c(40, 30), length.out = 5L)), drawn))
    found <- suppressMessages(fit_tracked(own,
      edges = drawn$edges %||% "binary", degree_correct = TRUE, density = "per_graph", draws = 20
    ))
    expect_gt(overall(found), 0.75)
    chances <- edge_probability(found, data.frame(graph = 1, from = 1, to = 2:20))
    expect_true(all(chances > 0 & chances < 1))
  }
  known <- fit_tracked(draw_series(5, known = 0.05), known = "known", draws = 20)
  expect_gt(mean(known$labels == node_values("block", known)), 0.95)
  expect_gt(overall(fit_tracked(graphs, init = fit, attributes = "block", draws = 20)), 0.99)
  sided <- sample_joint_sbm(5, list(30, 30), twins,
    alpha = 0, bipartite = TRUE, transitions = kronecker(diag(2L), moves), time = TRUE
  )
  found <- fit_tracked(sided, list(2, 2), draws = 20)
  expect_gt(overall(found), 0.8)
  expect_equal(sum(transitions(found)[1:2, 3:4]), 0)
  expect_equal(unname(rowSums(transitions(found))), rep(1, 4L))
})

test_that("in a nested fit the tie is on the block", {
  set.seed(7)
  kinds <- sample_joint_sbm(5, 80, matrix(0.02, 2L, 2L),
    alpha = 0, within = c(0.9, 0.45), community_size = c(8, 14), transitions = diag(2L)
  )
  found <- fit_tracked(kinds, nested = TRUE, time = NULL, draws = 30)
  expect_true(has_communities(found))
  expect_gt(overall(found), 0.9)
  expect_gt(min(diag(transitions(found))), 0.9)
  expect_gt(overall(predict(found, kinds[1], draws = 20)), 0.9)
})

test_that("threads and workers change nothing", {
  local <- fit_tracked(graphs, threads = 1, draws = 10)
  expect_identical(fit_tracked(graphs, threads = 2, draws = 10), local)
  expect_identical(fit_tracked(graphs, cluster = local_cluster(), threads = 1, draws = 10), local)
})

test_that("a prediction takes a name one step on, or as many as its time says", {
  early <- fit_tracked(graphs[1:7])
  same <- mean(early$labels == truth[, 1:7]) > 0.5
  expect_gt(mean((seeded(predict, early, graphs[8])$labels == truth[, 8L]) == same), 0.95)
  # With every pair unobserved, only the names speak.
  blank <- list(matrix(NA, 40L, 40L, dimnames = rep(list(paste0("n", 1:40)), 2L)))
  last <- memberships(early, soft = TRUE)[[7L]]
  step <- transitions(early)[, ]
  predicted <- \(...) memberships(seeded(predict, early, blank, ...), soft = TRUE)[[1L]]
  expect_equal(predicted(), last %*% step, tolerance = 0.06)
  expect_equal(predicted(time = 10), last %*% step %*% step %*% step, tolerance = 0.1)
  expect_message(predict(early, graphs[2], draws = 0), "taken to be next")
  expect_message(predict(early, list(1 - diag(3L) - diag(3L)[3:1, ] * c(1, 0, 1))), "does without")
})

test_that("simulations keep the names and times, and relabelling keeps the transitions", {
  again <- simulate(fit, seed = 1)[[1L]]
  expect_identical(igraph::V(again[[3L]])$name, paste0("n", 1:40))
  expect_equal(again[[3L]]$time, 3)
  expect_equal(c(transitions(relabel_blocks(fit, 2:1))), rev(c(transitions(fit))))
  expect_equal(c(transitions(relabel_blocks(fit, list(1:2)))), 1)
})

test_that("the flow plot has a bar for each block and time, and a ribbon for each move", {
  plot <- plot(fit, "flow")
  labels <- matrix(fit$labels, 40L)
  bars <- ggplot2::layer_data(plot, 2L)
  expect_equal(bars$ymax - bars$ymin, c(table(labels, col(labels))))
  ribbons <- ggplot2::layer_data(plot, 1L)
  ribbons <- ribbons[!duplicated(ribbons$group), ]
  flows <- table(paste(col(labels)[, -1L], labels[, -8L], labels[, -1L]))
  expect_equal(sort(ribbons$ymax - ribbons$ymin), sort(as.vector(flows)))
  expect_draws(plot(fit_tracked(graphs[1:2], time = NULL, draws = 0), "flow"))
})

test_that("bad names and times are refused, with the graph and the remedy", {
  with_id <- Map(igraph::set_vertex_attr, graphs[1:3], "id", value = list(1:40, c(1:39, 7), 1:40))
  expect_error(joint_sbm(with_id, 2, track = "id"), "graph2.*two nodes.*\"7\".*NA")
  expect_error(joint_sbm(c(with_id[1], graphs[2]), 2, track = "id"), "graph2.*no vertex attribute")
  expect_error(joint_sbm(graphs, 2, time = "time"), "needs `track`")
  expect_error(joint_sbm(graphs, 2, track = TRUE), "name of a vertex attribute")
  expect_error(fit_tracked(graphs, time = replace(1:8, 3L, NA)), "graph3.*no time")
  expect_error(fit_tracked(graphs, time = "year"), "graph1.*no time.*year")
  expect_error(fit_tracked(graphs, time = letters[1:8]), "no order")
  expect_error(fit_tracked(graphs, time = 1:3), "8 graphs")
  untracked <- joint_sbm(graphs[1:2], 2, draws = 0)
  expect_error(transitions(untracked), "did not track")
  expect_error(plot(untracked, "flow"), "did not track")
  expect_error(predict(untracked, graphs[3], track = "name"), "without `track`")
  expect_error(sample_joint_sbm(2, 9, twins, transitions = twins), "rows sum to 1")
  expect_error(sample_joint_sbm(2, 9, twins, time = TRUE), "unless `transitions`")
})

test_that("NA is not tracked, and names that fail to recur are warned of", {
  ids <- replace(1:40, 1:10, NA)
  partly <- lapply(graphs[1:3], igraph::set_vertex_attr, "id", value = ids)
  expect_identical(node_summary(joint_sbm(partly, 2, track = "id", draws = 0))$node, paste(11:40))
  unnamed <- lapply(graphs[1:3], renamed, replace(paste0("n", 1:40), 1:10, NA))
  found <- fit_tracked(unnamed, draws = 0)
  expect_identical(node_summary(found)$node, paste0("n", 11:40))
  expect_identical(igraph::V(add_blocks(unnamed, found)[[2L]])$block, found$labels[41:80])
  pair <- \(names) list(graphs[[1L]], renamed(graphs[[2L]], names))
  expect_warning(alone <- fit_tracked(pair(paste0("m", 1:40)), draws = 0), "No name recurs")
  expect_error(transitions(alone), "No name is in two")
  expect_warning(fit_tracked(pair(c("N1", "n2 ", paste0("n", 3:40))), draws = 0), "2 names differ")
})
