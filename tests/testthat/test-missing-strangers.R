# The large eat the small, in webs whose masses lie about these `centres`.
sized_webs <- function(centres, n = 30L) {
  lapply(centres, function(centre) {
    mass <- centre + stats::rnorm(n)
    a <- (stats::runif(n^2) < stats::plogis(2 * outer(-mass, mass, "+") - 2)) * (1 - diag(n))
    web <- igraph::graph_from_adjacency_matrix(a)
    igraph::vertex_attr(web) <- list(name = c("detritus", paste0(centre, "-", 2:n)), mass = mass)
    web
  })
}

sketch_of <- function(fit, web, ...) suppressMessages(predict(fit, web, observed = FALSE, ...))
by_blocks <- function(sketch, pairs) {
  sketch$details$strangers <- NULL
  edge_probability(sketch, pairs)
}
every_pair <- subset(expand.grid(graph = 1, from = 1:30, to = 1:30), from != to)

test_that("a web unlike the fitted ones is ranked as well as by glm()", {
  set.seed(1)
  webs <- sized_webs(c(-4, -3.9, -3.8, 3.8, 3.9, 4))
  site <- sized_webs(0)[[1L]]
  table_of <- function(web) {
    mass <- igraph::V(web)$mass
    with(every_pair, data.frame(edge = web[from = from, to = to], x = mass[from], y = mass[to]))
  }
  rival <- stats::glm(edge ~ x + y, stats::binomial(), do.call(rbind, lapply(webs, table_of)))
  auc <- function(scores) {
    edge <- table_of(site)$edge > 0
    mean(sign(outer(scores[edge], scores[!edge], "-")) + 1) / 2
  }
  sketch <- sketch_of(quick_fit(webs, 6, attributes = "mass"), site)
  chances <- edge_probability(sketch, every_pair)
  expect_gt(auc(chances), auc(stats::predict(rival, table_of(site))) - 0.03)
  expect_gt(auc(chances), auc(by_blocks(sketch, every_pair)) + 0.1)
  expect_equal(suppressMessages(missing_edges(sketch, site, n = 1))$probability, max(chances))
})

test_that("the blocks are left alone where they explain the attributes", {
  set.seed(2)
  graphs <- lapply(sample_joint_sbm(8, 30, diag(2L) * 0.5 + 0.1, alpha = 0.5), function(graph) {
    igraph::V(graph)$age <- igraph::V(graph)$block + stats::rnorm(30L, 0, 0.4)
    graph
  })
  sketch <- sketch_of(quick_fit(graphs[-1L], 2, attributes = "age"), graphs[[1L]])
  expect_identical(edge_probability(sketch, every_pair), by_blocks(sketch, every_pair))
})

test_that("names that were met, known labels, symmetry and impossible pairs all hold", {
  set.seed(3)
  webs <- lapply(sized_webs(c(-3, -2, 2, 3)), function(web) {
    web <- igraph::graph_from_adjacency_matrix(web[], "max") |>
      igraph::set_vertex_attr("mass", value = igraph::V(web)$mass)
    web$barred <- replace(matrix(0, 30L, 30L), cbind(29:30, 30:29), -Inf)
    igraph::delete_edges(web, igraph::E(web)[29 %--% 30])
  })
  fit <- quick_fit(webs, 2, attributes = "mass", track = "name", terms = ~ offset("barred"))
  site <- igraph::set_vertex_attr(webs[[1L]], "name", 6:30, paste0("new", 6:30))
  sketch <- sketch_of(fit, site, known = list(replace(rep(NA, 30L), 6:10, "1")))
  chances <- edge_probability(sketch, every_pair)
  is_moved <- chances != by_blocks(sketch, every_pair)
  with(every_pair, {
    expect_identical(is_moved, pmax(from, to) > 10 & pmin(from, to) < 29)
    expect_identical(chances == 0, pmin(from, to) == 29)
    expect_equal(edge_probability(sketch, data.frame(graph, from = to, to = from)), chances)
  })
})
