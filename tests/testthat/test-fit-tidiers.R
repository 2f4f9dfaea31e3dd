test_that("as.data.frame has a row for each node and k levels", {
  expect_identical(as.data.frame(tiny_fit()), data.frame(
    graph = rep(c("{path}", "triangle"), 4:3),
    node = c(letters[1:4], 1:3),
    block = factor(c(1, 1, 2, 2, 1, 1, 1), levels = 1:3)
  ))
})

test_that("augment adds attributes without losing any to a clash of names", {
  nodes <- augment(tiny_fit(attributes = list(list(age = 1:4, graph = letters[1:4]), NULL)))
  expect_named(nodes, c("graph", "node", "age", "graph.1", ".block", ".probability"))
  expect_identical(nodes$age, c(1:4, NA, NA, NA))
  expect_identical(nodes$.probability, rep(1, 7))
  expect_named(augment(tiny_fit()), c("graph", "node", ".block", ".probability"))
})

test_that("tidy lists each free cell with its standard error", {
  cells <- tidy(tiny_fit(), conf.int = TRUE, conf.level = 0.9)
  expect_identical(paste0(cells$from, cells$to), c("11", "12", "13", "22", "23", "33"))
  expect_equal(cells$std.error[2:3], c(sqrt(0.25 * 0.75 / 4), NA))
  expect_equal(cells$conf.high, unname(confint(tiny_fit(), level = 0.9)[, 2]))
  expect_error(tidy(tiny_fit(), conf.itn = TRUE), "conf.itn")
})

test_that("tidy keeps the direction of a directed fit", {
  arcs <- rbind(c(0, 3), c(0, 0))
  cells <- tidy(fit_from_labels(list(arcs), list(1:2), 2, model = list(directed = TRUE)))
  expect_identical(cells$edges[cells$from == 1 & cells$to == 2], 3)
  expect_identical(cells$edges[cells$from == 2 & cells$to == 1], 0)
})

test_that("glance has the same columns for every method", {
  details <- list(
    bound = -5, log_lik = -4, df = 7, criterion = data.frame(k = 2:3, criterion = 8:9)
  )
  both <- rbind(glance(tiny_fit(method = "joint_spec")), glance(tiny_fit(details = details)))
  expect_identical(both$criterion, c(NA, 9))
  expect_identical(both$logLik, c(NA, -4))
  expect_identical(both$n_nodes, c(7L, 7L))
})
