apart <- rbind(c(0.6, 0.05), c(0.05, 0.3))
closer <- rbind(c(0.6, 0.15), c(0.15, 0.3))
set.seed(1)
graphs <- unname(c(
  sample_joint_sbm(6, c(40, 50, 60, 70, 80, 90), apart, alpha = 0.05),
  sample_joint_sbm(6, 60, closer, alpha = 0.05)
))
arm <- rep(c("control", "treated"), each = 6L)
graphs <- Map(igraph::set_graph_attr, graphs, "arm", arm)
fit <- joint_sbm(graphs, 2, threads = 1)
row_of <- \(tests, term) as.list(tests[tests$term == term, ])

test_that("it finds the cell that differs, and by how much", {
  tests <- compare_graphs(fit, "arm")
  expect_identical(names(tests)[1:4], c("term", "estimate", "p.value", "p.adjusted"))
  expect_identical(tests$term, c(
    "proportions", "connectivity", "block[1]", "block[2]", "theta[1,1]", "theta[1,2]", "theta[2,2]"
  ))
  expect_identical(tests$term[tests$p.adjusted < 0.05], c("connectivity", "theta[1,2]"))
  cell <- row_of(tests, "theta[1,2]")
  expect_equal(c(cell$mean.control, cell$mean.treated, cell$estimate), c(0.05, 0.15, 0.1),
    tolerance = 0.15
  )
  expect_equal(cell$p.value, 2 / choose(12, 6))
  expect_true(all(tests$p.adjusted >= tests$p.value))
})

test_that("estimates and exact p-values agree with lm() over every arrangement", {
  seven <- replace(rep(NA, 12L), c(1:4, 7:9), c(1, 1, 2, 5, 5, 2, 5))
  for (by in list(seven, factor(seven))) {
    tests <- suppressMessages(compare_graphs(fit, by))
    about <- attr(tests, "comparison")
    y <- about$measures$values[, "theta[2,2]"]
    w <- about$measures$weights[, match("theta[2,2]", colnames(about$measures$values))]
    x <- by[!is.na(by)]
    grid <- as.matrix(expand.grid(rep(list(c(1, 2, 5)), 7L)))
    grid <- grid[rowSums(grid == 1) == 2L & rowSums(grid == 2) == 2L, ]
    explained <- \(x) summary(stats::lm(y ~ x, weights = w))$r.squared
    every <- apply(grid, 1L, \(own) explained(if (is.factor(by)) factor(own) else own))
    cell <- row_of(tests, "theta[2,2]")
    expect_equal(cell$r.squared, explained(x))
    expect_equal(cell$p.value, mean(every >= explained(x) - 1e-9))
    slopes <- stats::coef(stats::lm(y ~ x, weights = w))[-1L]
    expect_equal(cell$estimate, if (is.factor(by)) diff(range(0, slopes)) else unname(slopes))
  }
})

test_that("p-values are uniform over the arrangements, with absent blocks too", {
  set.seed(2)
  sparse <- joint_sbm(sample_joint_sbm(7, c(20, 30, 40, 50, 60, 70, 80), apart, alpha = 1.5), 2)
  results <- apply(utils::combn(7L, 3L), 2L, simplify = FALSE, function(treated) {
    suppressWarnings(suppressMessages(compare_graphs(sparse, 1:7 %in% treated)))
  })
  expect_lt(min(results[[1L]]$n_graphs), 7L)
  overall <- vapply(results, \(tests) tests$p.value[[2L]], 0)
  expect_equal(sort(overall), 1:35 / 35)
  any_single <- vapply(results, \(tests) min(tests$p.adjusted[-(1:2)], na.rm = TRUE), 0)
  expect_true(all(sort(any_single) >= 1:35 / 35 - 1e-9))
})

test_that("large graphs count for more, until scatter outweighs chance", {
  noise <- c(1, 1, 4, 4)
  expect_equal(precision_weights(c(0, 0.1, 0, 0.1), noise), c(1, 1, 0.25, 0.25))
  expect_equal(precision_weights(c(0, 1e3, 0, 1e3), noise), rep(1, 4), tolerance = 1e-4)
  expect_identical(precision_weights(c(1, NA, 1, 1), noise), c(1, 0, 1, 1))
})

test_that("every form of `by` gives one answer, and the seed governs the permutations", {
  tests <- tidy(compare_graphs(fit, "arm"))
  expect_identical(class(tests), "data.frame")
  expect_identical(tidy(compare_graphs(fit, factor(arm))), tests)
  expect_identical(tidy(compare_graphs(fit, rev(stats::setNames(arm, 1:12)))), tests)
  seeded <- \(by) withr::with_seed(1, tidy(compare_graphs(fit, by, n_permutations = 199)))
  expect_equal(seeded(as.Date("2020-01-01") + 1:12), seeded(1:12))
  holm <- compare_graphs(fit, arm, adjust = "holm")
  expect_equal(holm$p.adjusted[-(1:2)], stats::p.adjust(tests$p.value[-(1:2)], "holm"))
})

test_that("it says what was left out, and how small a p-value can be", {
  by <- replace(arm, c(4:6, 10:12), NA)
  expect_message(
    expect_message(tests <- compare_graphs(fit, by), "Left out 6 graphs"),
    "smallest possible p-value is 0.1, so no test can reach 0.05"
  )
  expect_equal(min(tests$p.value), 0.1)
  expect_output(print(tests), "6 with\\s+NA\\s+left\\s+out")
})

test_that("it warns when block names can't be trusted", {
  set.seed(3)
  twins <- joint_sbm(sample_joint_sbm(12, 40, rbind(c(0.5, 0.05), c(0.05, 0.5)), alpha = 0.05), 2)
  expect_warning(tests <- compare_graphs(twins, arm), class = "jointsbm_names_warning")
  expect_output(print(tests), "wrong\\s+block")
  expect_warning(compare_graphs(joint_spec(graphs, 2), arm), "no draws")
})

test_that("a graph's own density is a term, and is taken out of the cells", {
  set.seed(4)
  counts <- sample_joint_sbm(12, 40, 3 * rbind(c(0.6, 0.05), c(0.2, 0.3)),
    alpha = 0.05, edges = "count", density = rep(c(1, 2), each = 6L)
  )
  tests <- compare_graphs(joint_sbm(counts, 2, edges = "count", density = "per_graph"), arm)
  expect_identical(tests$term[tests$p.adjusted < 0.05], "density")
  expect_true("theta[2,1]" %in% tests$term)
})

test_that("it says when cells are net of the nodes' degrees", {
  corrected <- joint_sbm(graphs, init = fit, degree_correct = TRUE, draws = 20, threads = 1)
  tests <- compare_graphs(corrected, "arm")
  expect_output(print(tests), "net of the nodes' degrees")
  expect_match(plot(tests)$labels$caption, "net of the nodes' degrees")
  expect_false(any(grepl("net of", capture.output(compare_graphs(fit, "arm")))))
})

test_that("a fit's mean values are compared too", {
  valued <- fit
  means <- array(rep(c(0, 0, 0, 1), 12L) * rep(1:12, each = 4L), dim(fit$edge_counts))
  valued$details$values <- list(sums = means * fit$edge_counts, sd = matrix(1, 2L, 2L))
  valued$details$values$mean <- rowMeans(means, dims = 2L)
  cell <- row_of(compare_graphs(valued, 1:12, n_permutations = 199), "mean[2,2]")
  expect_equal(c(cell$estimate, cell$r.squared, cell$p.value), c(1, 1, 1 / 200))
})

test_that("the plot shows each graph's values", {
  tests <- compare_graphs(fit, "arm")
  expect_equal(
    ggplot2::layer_data(plot(tests, "block[1]"))$y,
    unname(block_proportions(fit, soft = TRUE)[, 1L])
  )
  trend <- plot(compare_graphs(fit, 1:12, n_permutations = 199))
  expect_identical(nrow(ggplot2::layer_data(trend)), 5L * 12L)
  expect_error(plot(tests, "proportions"), "single terms")
})

test_that("bad input is refused", {
  expect_error(compare_graphs(fit, "age"), "no graph has")
  expect_error(compare_graphs(fit, 1:3), "12 graphs")
  expect_error(compare_graphs(fit, as.list(arm)), "one value for each graph")
  expect_error(compare_graphs(fit, rep("a", 12)), "same for every graph")
  expect_error(compare_graphs(fit, letters[1:12]), "a level for each graph")
  expect_error(compare_graphs(fit, c(Inf, 1:11)), "infinite for graph \"1\"")
  expect_error(compare_graphs(fit, c(1, 2, rep(NA, 10))), "at least three")
  expect_error(compare_graphs(fit, arm, 99), "must be empty")
  expect_error(compare_graphs(fit, arm, n_permutations = 5), "from 19")
  expect_error(compare_graphs(graphs, arm), "must be a fit")
})
