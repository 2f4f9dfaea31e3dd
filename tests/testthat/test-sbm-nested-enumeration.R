expect_exact <- function(drawn, exact) {
  testthat::expect_lt(max(abs(unlist(drawn) - unlist(exact))), 0.025)
}

models <- expand.grid(
  edges = c("binary", "count", "lognormal", "gaussian"), scaled = c(FALSE, TRUE),
  directed = c(FALSE, TRUE), stringsAsFactors = FALSE
)

for (m in seq_len(nrow(models))) {
  scaled <- models$scaled[[m]]
  model <- new_model(
    models$edges[[m]], models$directed[[m]], scaled, if (scaled) "per_graph" else "shared", TRUE
  )
  test_that(paste("communities and blocks are those of exact enumeration:", toString(model)), {
    set.seed(m)
    a <- rbind(c(0, 3, 1, 0), c(3, 0, 2, 1), c(1, 2, 0, 0), c(0, 1, 0, 0))
    if (model$directed) a[cbind(c(1, 4), 3)] <- 0:1
    if (model$edges != "count") {
      a <- with_values((a > 0) + 0, a / 2 - 0.3, model$edges, model$directed)
    }
    if (m %% 3 == 0) a[1, 4] <- a[4, 1] <- NA
    parameters <- nested_parameters(model, odds = c(0.5, if (m %% 5 == 0) 1e-12 else 0.15))
    n_scales <- if (scaled && model$edges != "gaussian") 3000 else 1
    exact <- enumerate_nested(a, parameters, model, n_scales = n_scales)
    expect_exact(draw_nested(a, parameters), exact)
  })
}

test_that("they are so with more communities than a node is weighed against", {
  model <- new_model("count", nested = TRUE)
  a <- matrix(0, 8, 8)
  a[cbind(c(1, 1, 2, 3, 4, 5), c(2, 3, 3, 4, 5, 6))] <- c(2, 1, 1, 3, 1, 2)
  parameters <- nested_parameters(model, k = 1, odds = 4)
  set.seed(1)
  expect_exact(draw_nested(a + t(a), parameters), enumerate_nested(a + t(a), parameters, model))
})

test_that("they are so with an attribute and a known label", {
  model <- new_model(nested = TRUE)
  graph <- igraph::make_graph(c(1, 2, 2, 3, 1, 3, 3, 4, 4, 5), directed = FALSE)
  x <- c(1, 0.5, 2, 2.5, 1)
  parameters <- nested_parameters(model)
  parameters$profiles <- list(x = structure(cbind(mean = 1:2, sd = 1), numeric = TRUE))
  by_node <- outer(x, 1:2, stats::dnorm, log = TRUE)
  by_node[2, 1] <- -Inf
  graph <- igraph::set_vertex_attr(graph, "x", value = x)
  graph <- igraph::set_vertex_attr(graph, "known", value = c(NA, 2, NA, NA, NA))
  set.seed(1)
  expect_exact(
    draw_nested(graph, parameters, known = "known"),
    enumerate_nested(as.matrix(graph[]), parameters, model, by_node = by_node)
  )
})

test_that("they are so with two modes", {
  model <- new_model("count", degree_correct = TRUE, nested = TRUE)
  table <- rbind(c(2, 1, 0), c(3, 0, 1))
  a <- rbind(cbind(diag(0, 2), table), cbind(t(table), diag(0, 3)))
  parameters <- nested_parameters(model, modes = 1:2)
  set.seed(1)
  exact <- enumerate_nested(a, parameters, model, rep(1:2, 2:3), n_scales = 6000)
  expect_exact(draw_nested(table, parameters), exact)
})
