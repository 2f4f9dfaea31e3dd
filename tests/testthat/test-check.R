theta <- rbind(c(0.5, 0.08), c(0.08, 0.2))
quick_fit <- \(graphs, k = 2, ...) seeded(joint_sbm, graphs, k, ..., chains = 1, draws = 30)
observed_in <- function(check, graph) {
  stats::setNames(check$observed, check$statistic)[check$graph == graph]
}
# The ranges of a distribution, as their labels give them.
count_in_bins <- function(values, found, family) {
  bins <- found[startsWith(names(found), paste0(family, "."))]
  starts <- as.integer(sub("^.*\\.([0-9]+).*$", "\\1", names(bins)))
  testthat::expect_equal(unname(bins), tabulate(findInterval(values, starts), length(starts)))
}

set.seed(1)
graphs <- sample_joint_sbm(6, 40, theta, alpha = 0.1)
fit <- quick_fit(graphs)
check <- goodness_of_fit(fit, graphs, nsim = 49)

test_that("real graphs are measured as igraph measures them", {
  set.seed(2)
  arcs <- sample_joint_sbm(2, c(50, 60), theta / 3, edges = "lognormal", directed = TRUE)
  one <- arcs$graph2 <- igraph::add_vertices(arcs$graph2, 2)
  found <- goodness_of_fit(quick_fit(arcs, edges = "lognormal"), arcs, nsim = 2)
  found <- observed_in(found, "graph2")
  plain <- igraph::make_graph(t(igraph::as_edgelist(one)), n = 62, directed = FALSE)
  plain <- igraph::simplify(plain)
  expect_equal(found[1:8], c(
    edges = igraph::ecount(one), out_degree_sd = sd(igraph::degree(one, mode = "out")),
    in_degree_sd = sd(igraph::degree(one, mode = "in")), isolates = sum(igraph::degree(one) == 0),
    transitivity = igraph::transitivity(plain), reciprocity = igraph::reciprocity(one),
    path_length = igraph::mean_distance(plain), weight_sd = sd(log(igraph::E(one)$weight))
  ))
  count_in_bins(igraph::degree(one, mode = "in"), found, "in_degrees")
  a <- igraph::as_adjacency_matrix(plain, sparse = FALSE)
  count_in_bins((a %*% a)[a > 0 & upper.tri(a)], found, "shared_partners")
})

test_that("two modes have closed paths and the partners of rows, even from square matrices", {
  set.seed(3)
  webs <- replicate(2, matrix(rbinom(400, 1, 0.3), 20), simplify = FALSE)
  found <- seeded(goodness_of_fit, quick_fit(webs, bipartite = TRUE), webs, nsim = 2)
  found <- observed_in(found, "1")
  a <- webs[[1]]
  shared <- tcrossprod(a)[upper.tri(a)]
  paths <- sum(a * outer(rowSums(a) - 1, colSums(a) - 1))
  expect_equal(found[["closure"]], 4 * sum(choose(shared, 2)) / paths)
  expect_equal(found[["column_degree_sd"]], sd(colSums(a)))
  count_in_bins(shared[shared > 0], found, "shared_partners")
})

test_that("the numbers are those of simulate() under the same seed", {
  own <- list("edges", density = igraph::edge_density)
  found <- withr::with_seed(4, goodness_of_fit(fit, graphs, statistics = own, nsim = 30))
  expect_named(found, c("graph", "statistic", "observed", "expected", "sd", "residual", "p.value"))
  drawn <- vapply(simulate(fit, 30, seed = 4), \(again) igraph::ecount(again$graph3), 0)
  real <- igraph::ecount(graphs$graph3)
  expect_equal(unlist(found[5, -(1:2)], use.names = FALSE), c(
    real, mean(drawn), sd(drawn), (real - mean(drawn)) / sd(drawn),
    min(2 * (1 + min(sum(drawn >= real), sum(drawn <= real))) / 31, 1)
  ))
  expect_equal(found$residual[[6]], found$residual[[5]])
})

test_that("a true model passes, also with degree weights", {
  expect_lt(mean(check$p.value < 0.05), 0.08)
  expect_match(printed(check), "fails no statistic")
  set.seed(5)
  uneven <- sample_joint_sbm(8, 80, theta / 4, alpha = 0.1, degree_sd = 0.7)
  found <- goodness_of_fit(quick_fit(uneven, degree_correct = TRUE), uneven, nsim = 49)
  expect_lt(abs(mean(found$residual[found$statistic == "degree_sd"])), 0.5)
  expect_match(printed(found), "fails no statistic")
  expect_match(
    printed(goodness_of_fit(quick_fit(uneven), uneven, nsim = 49)),
    "isolates: higher than simulated.*Try `degree_correct = TRUE`"
  )
})

test_that("the one graph that returns its ties is named first, and no option is promised", {
  set.seed(6)
  arcs <- sample_joint_sbm(20, 30, theta, alpha = 0.1, directed = TRUE)
  both_ways <- sample_joint_sbm(1, 30, theta, alpha = 0.1)[[1]]
  arcs$graph13 <- igraph::make_graph(
    c(t(igraph::as_edgelist(both_ways)), t(igraph::as_edgelist(both_ways)[, 2:1])), n = 30
  )
  text <- printed(goodness_of_fit(quick_fit(arcs), arcs, nsim = 49))
  expect_identical(regmatches(text, regexpr("graph[0-9]+", text)), "graph13")
  expect_match(text, "reciprocity: far higher in graph13 .*No block model returns arcs.*wider")
})

test_that("graphs of unlike density, and counts that vary too much, get their option", {
  set.seed(7)
  unlike <- sample_joint_sbm(6, 40, matrix(0.2), density = rep(c(0.5, 1.5), 3))
  text <- printed(goodness_of_fit(quick_fit(unlike, 1), unlike[1:5], nsim = 49))
  expect_match(text, "5 of 6 graphs.*simulated from its own.*per_graph")
  text <- printed(goodness_of_fit(joint_sbm(unlike, 1, draws = 0), unlike, nsim = 49))
  expect_match(text, "edges: .*far (higher|lower) in.*per_graph")
  heavy <- lapply(graphs, function(graph) {
    igraph::set_edge_attr(graph, "weight", value = ceiling(rlnorm(igraph::ecount(graph), 1)))
  })
  found <- goodness_of_fit(quick_fit(heavy, edges = "count"), heavy, nsim = 49)
  expect_match(printed(found), "weight_sd: higher.*lognormal")
})

test_that("other graphs are refused, and the same in another order are not", {
  ask <- \(fit, graphs) seeded(goodness_of_fit, fit, graphs, nsim = 3)
  named <- lapply(graphs, igraph::set_vertex_attr, "name", value = paste0("v", 1:40))
  own <- quick_fit(named)
  expect_equal(ask(own, rev(lapply(named, igraph::permute, 40:1))), ask(own, named))
  named$graph2 <- igraph::rewire(named$graph2, igraph::keeping_degseq(niter = 20))
  expect_error(ask(own, named), "\"graph2\" has other edges")
  expect_error(ask(fit, lapply(graphs, igraph::delete_edges, 1)), "edges here, but")
  expect_error(goodness_of_fit(fit), "as `graphs`")

  holed <- list(1 - diag(12))
  holed[[1]][1:6, 7:12] <- holed[[1]][7:12, 1:6] <- NA
  own <- quick_fit(holed, 1)
  expect_lte(ask(own, holed)$expected[[1]], 30)
  zeros <- lapply(holed, \(a) replace(a, is.na(a), 0))
  expect_error(ask(own, zeros), "unobserved pairs")
  own$details$fingerprints <- NULL
  expect_error(ask(own, zeros), "unobserved pairs")
  expect_s3_class(ask(own, holed), "jointsbm_goodness")
  counts <- list(2 * (1 - diag(5)))
  expect_error(ask(quick_fit(counts, 1, edges = "count"), list(3 * (1 - diag(5)))), "weights")
})

test_that("a function of the user's sees the attributes, and its faults are named", {
  ask <- \(...) goodness_of_fit(fit, graphs, statistics = list(...), nsim = 3)
  mixing <- function(graph) {
    ends <- matrix(igraph::V(graph)$block[igraph::as_edgelist(graph)], ncol = 2)
    c(inside = sum(ends[, 1] == ends[, 2]), across = sum(ends[, 1] != ends[, 2]))
  }
  found <- ask(mix = mixing)
  expect_equal(observed_in(found, "graph2"), mixing(graphs$graph2), ignore_attr = TRUE)
  expect_identical(found$statistic[1:2], c("mix.inside", "mix.across"))
  expect_equal(found$expected, found$observed, tolerance = 0.15)
  expect_draws(plot(found))
  expect_error(ask(mixing), "has no name")
  expect_error(ask("reciprocity"), "no built-in statistic for this model")
  expect_error(ask("edges", edges = igraph::ecount), "twice")
  expect_error(ask(3), "`statistics` must be")
  expect_error(ask(bad = \(graph) stop("no")), "\"bad\" failed on graph \"graph1\"")
  expect_error(ask(bad = \(graph) "text"), "must give a number")
  expect_error(ask(bad = \(graph) table(igraph::degree(graph))), "other parts")
  expect_match(printed(ask(none = \(graph) NA, "edges")), "at least 19")
})

test_that("the plots show the table's numbers", {
  chart <- plot(check)
  edges <- chart$data[chart$data$statistic == "edges", ]
  expect_setequal(edges$observed, vapply(graphs, igraph::ecount, 0))
  expect_true(all(edges$low < edges$expected & edges$expected < edges$high))
  expect_equal(sum(chart$data$observed[chart$data$panel == "degrees"]), 240)
  expect_draws(chart)
  against <- plot(check, by = 6:1)$data
  expect_equal(against$residual[against$by == 6], check$residual[1:5])
  expect_draws(plot(check, by = rep(c("a", "b", NA), 2)))
  expect_error(plot(check, by = "pH"), "no graph has")
  expect_identical(class(check[1:2, ]), "data.frame")
  expect_identical(
    seeded(plot, fit, "check", graphs = graphs, nsim = 5)$data,
    plot(seeded(goodness_of_fit, fit, graphs, nsim = 5))$data
  )
})

test_that("fits of earlier formats can be checked", {
  for (file in paste0("fits-format-", 1:3, ".rds")) {
    saved <- readRDS(test_path("fixtures", file))
    for (old in saved$fits) {
      found <- goodness_of_fit(old, saved$matrices, statistics = "edges", nsim = 2)
      expect_equal(found$observed, old$n_edges)
    }
  }
})
