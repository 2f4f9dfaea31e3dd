theta <- rbind(c(0.45, 0.05), c(0.05, 0.2))
chosen <- \(...) suppressMessages(seeded(auto_sbm, ..., draws = 0, threads = 1))

test_that("it picks the model that drew the graphs", {
  set.seed(1)
  draw <- \(...) sample_joint_sbm(6, 70, ..., alpha = 0.05)
  expect_model <- \(graphs, ...) expect_identical(chosen(graphs)$model, new_model(...))
  expect_model(draw(theta))
  expect_model(draw(theta, degree_sd = 0.8), degree_correct = TRUE)
  expect_model(draw(theta, density = rep(c(0.4, 1.6), 3L)), density = "per_graph")
  expect_model(
    draw(theta, degree_sd = 0.8, density = rep(c(0.4, 1.6), 3L)),
    degree_correct = TRUE, density = "per_graph"
  )
  expect_model(draw(4 * theta, edges = "count"), "count")
  expect_model(draw(theta, edges = "lognormal"), "lognormal")
  expect_model(draw(theta, edges = "gaussian", weight_sd = 0.3), "gaussian")
  expect_model(draw(matrix(0.02), within = 0.9, community_size = 6), nested = TRUE)
})

test_that("whole weights with a heavy tail are not counts", {
  set.seed(2)
  graphs <- lapply(sample_joint_sbm(4, 40, theta, edges = "lognormal", weight_mean = 3), \(graph) {
    igraph::set_edge_attr(graph, "weight", value = ceiling(igraph::E(graph)$weight))
  })
  expect_identical(chosen(graphs, 2, nested = FALSE)$model$edges, "lognormal")
})

test_that("the call that it prints repeats the fit, and keeps what was given", {
  set.seed(3)
  webs <- sample_joint_sbm(4, 50, theta, alpha = 0.05, degree_sd = 0.8, known = 0.1)
  set.seed(4)
  said <- capture_messages(fit <- auto_sbm(webs, density = "per_graph", known = "known", draws = 5))
  said <- gsub("\\s+", " ", toString(said))
  expect_no_match(said, "density = \"per_graph\":")
  expect_match(said, "degree_correct = TRUE: the loss is")
  expect_match(said, "nested = FALSE: (a tie|the loss is)")
  set.seed(4)
  again <- eval(str2lang(sub(".*(joint_sbm\\(webs.*\\)).*", "\\1", said)))
  expect_identical(again[c("model", "soft", "theta")], fit[c("model", "soft", "theta")])
  expect_identical(fit$model$density, "per_graph")
  winners <- fit$candidates[fit$candidates$chosen, ]
  expect_identical(winners$option, c("nested", "degree_correct"))
  expect_identical(winners$degree_correct[[2L]], fit$model$degree_correct)
})

test_that("a tie goes to the simpler model, and every step of the bar is counted", {
  weigh <- function(gains, name = "nested", evidence = numeric(4L)) {
    rivals <- lapply(c(FALSE, TRUE), \(value) stats::setNames(list(value), name))
    score <- function(model, n_folds) {
      folds <- seq_len(n_folds)
      rich <- model[[name]]
      sums <- outer(1 + rich * c(-0.001, 0.001), 1 - rich * gains[folds])
      own <- rich * evidence[folds]
      list(
        sums = sums, pairs = sums^0, k = 2L, bounds = own, n_graphs = 3L, node_spreads = own,
        is_density = FALSE
      )
    }
    ticks <- 0L
    verdict <- weigh_rivals(rivals, name, score, 4L, \() ticks <<- ticks + 1L)
    expect_identical(ticks, 4L)
    verdict
  }
  expect_identical(weigh(rep(0.5, 4L))$rows$folds, c(1L, 1L))
  expect_true(weigh(rep(0.05, 4L))$is_clear)
  # The same gain in the first fold, and none that the folds share.
  unsteady <- weigh(c(0.015, -0.03, 0.06, -0.02))
  expect_false(unsteady$is_clear)
  expect_match(unsteady$reason, "a tie with TRUE goes to the simpler")
  # A sure gain that is too small to matter, and what may break the tie.
  small <- rep(0.005, 4L)
  expect_false(weigh(small, evidence = 50:53)$is_clear)
  expect_match(weigh(small, "density", 50:53)$reason, "tie with FALSE, but the graphs")
  expect_false(weigh(small, "density", c(90, 91, 1, 20))$is_clear)
  expect_false(weigh(-10 * small, "density", 50:53)$is_clear)
  expect_match(weigh(small, "degree_correct", 4:7 / 10)$reason, "but degrees vary")
  expect_false(weigh(small, "degree_correct", 4:7 / 100)$is_clear)
})

test_that("it says that the communities of a nested choice are not tracked", {
  set.seed(1)
  graphs <- sample_joint_sbm(4, 60, matrix(0.02), within = 0.9, community_size = 6)
  graphs <- lapply(graphs, igraph::set_vertex_attr, "name", value = paste0("n", 1:60))
  expect_message(auto_sbm(graphs, 1, track = "name", draws = 0), "see their lineages")
})

test_that("it passes on `track` and `time`, and otherwise only says that names recur", {
  set.seed(4)
  graphs <- sample_joint_sbm(6, 30, theta, alpha = 0, transitions = diag(2L), time = TRUE)
  expect_message(fit <- auto_sbm(graphs, 2, nested = FALSE, draws = 0), "track = \"name\"")
  expect_null(tracks_of(fit))
  expect_gt(min(diag(transitions(chosen(graphs, 2, track = "name", time = 6:1)))), 0.9)
})

test_that("it takes two modes, one graph and a few edges, and one seed gives one fit", {
  set.seed(5)
  sided <- sample_joint_sbm(3, list(20, 30), rbind(c(0.7, 0.1)), alpha = 0)
  expect_identical(k_of(chosen(sided)), list(1L, 2L))
  expect_identical(chosen(sided), suppressMessages(seeded(auto_sbm, sided, draws = 0, threads = 2)))
  expect_message(auto_sbm(sample_joint_sbm(1, 40, theta), draws = 0), "only one graph")
  expect_message(auto_sbm(list(igraph::make_ring(5), igraph::make_ring(4))), "too few edges")
})

test_that("bad options are refused", {
  graphs <- sample_joint_sbm(2, 30, theta)
  expect_error(auto_sbm(graphs, degree_corect = TRUE), "degree_corect")
  expect_error(auto_sbm(graphs, 2, "count"), "must be named")
  expect_error(auto_sbm(graphs, edges = "counts"), "must be one of")
  expect_error(auto_sbm(graphs, nested = "yes"), "nested")
  expect_error(auto_sbm(graphs, time = TRUE), "needs `track`")
  expect_error(auto_sbm(graphs, track = "id"), "graph\\d.*no vertex attribute")
})
