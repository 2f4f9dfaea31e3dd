# The fixtures are never written again: they stand for the fits that users have saved.
formats <- lapply(test_path("fixtures", paste0("fits-format-", 1:4, ".rds")), readRDS)

for (saved in formats) {
  for (name in names(saved$fits)) {
    version <- saved$fits[[name]]$format_version
    test_that(paste("a", name, "fit of format", version, "opens whole, and every method runs"), {
      fit <- saved$fits[[name]]
      graphs <- saved$matrices
      expect_identical(memberships(fit, soft = TRUE), saved$soft[[name]])
      expect_identical(connectivity(fit), saved$theta[[name]])
      expect_identical(coef(fit), connectivity(fit))
      expect_equal(unname(rowSums(block_proportions(fit))), rep(1, 3))
      expect_type(block_profiles(fit), "list")
      expect_output(print(fit), "3 graphs")
      expect_output(print(summary(fit)), "Connectivity")
      expect_identical(nrow(tidy(fit, conf.int = TRUE)), nrow(confint(fit, method = "bootstrap")))
      expect_identical(augment(fit)$.block, as.data.frame(fit)$block)
      expect_identical(glance(fit)$k, 2L)
      expect_lt(logLik(fit), 0)
      expect_gt(nobs(fit), 0)
      expect_equal(agreement(fit, "block")$overall[["nmi"]], saved$nmi[[name]])
      expect_identical(nrow(label_entropy(fit)), 24L)
      expect_gt(edge_probability(fit, data.frame(graph = 1, from = 1, to = 2)), 0)
      expect_length(simulate(fit)[[1]], 3)
      expect_identical(igraph::V(add_blocks(graphs, fit)[[1]])$block, unname(memberships(fit)[[1]]))
      expect_identical(connectivity(seeded(predict, fit, graphs)), connectivity(fit))
      expect_identical(seeded(joint_sbm, graphs, init = fit)$block_names, fit$block_names)
      for (type in c("theta", "proportions", "adjacency", "network", "embedding")) {
        expect_draws(plot(fit, type, graphs = graphs))
      }
      expect_draws(plot(fit, "attribute", attribute = "block"))
      expect_identical(sum(community_summary(fit)$size), sum(fit$sizes))
      expect_identical(graph_summary(fit)$nodes, fit$sizes)
    })
  }
}

test_that("a fit of format 1 keeps its intervals, and says that its certainty is not from draws", {
  fit <- formats[[1]]$fits$full
  expect_match(printed(summary(fit)), "earlier version.*not from draws")
  expect_identical(confint(fit), confint(fit, method = "formula"))
  expect_no_match(printed(summary(formats[[2]]$fits$full)), "not from draws")
})

test_that("a fit from before the chains says that it has one, and that it has no call", {
  for (saved in formats[1:3]) {
    expect_message(table <- diagnostics(saved$fits$full), "earlier version, and has one chain")
    expect_identical(table$weight, 1)
    expect_error(update(saved$fits$full), "has no call")
  }
})

test_that("a fit of format 4 keeps its chains", {
  expect_equal(as.data.frame(diagnostics(formats[[4]]$fits$full)), formats[[4]]$diagnostics)
  expect_draws(plot(formats[[4]]$fits$full, "chains"))
})

test_that("a new fit has the saved fields, and holds nothing but plain data", {
  saved <- formats[[fit_format_version]]
  set.seed(1)
  fit <- joint_sbm(sample_joint_sbm(2, 20), 2, attributes = "block")
  expect_identical(names(fit), names(saved$fits$plain))
  expect_setequal(names(fit$details), c(names(saved$fits$full$details), "fingerprints"))
  expect_identical(names(fit$details$posterior), names(saved$fits$full$details$posterior))
  expect_true(is_plain_data(fit))
  fit$format_version <- fit$format_version + 1L
  expect_error(memberships(fit), "later version")
})

test_that("a two-mode fit of format 2 opens whole", {
  saved <- formats[[2]]$two_mode
  expect_identical(connectivity(saved$fit), saved$theta)
  expect_identical(connectivity(seeded(predict, saved$fit, saved$matrices)), saved$theta)
  expect_output(print(summary(saved$fit)), "two-mode")
})

test_that("a nested fit of format 3 opens whole", {
  saved <- formats[[3]]$nested
  expect_identical(community_summary(saved$fit), saved$communities)
  expect_equal(edge_probability(saved$fit, saved$pairs), saved$chances)
  expect_output(print(summary(saved$fit)), "communities inside blocks")
  again <- seeded(predict, saved$fit, simulate(saved$fit, seed = 1)[[1]], draws = 10)
  expect_identical(connectivity(again), connectivity(saved$fit))
})

test_that("a tracked fit of format 3 opens whole", {
  saved <- readRDS(test_path("fixtures", "fits-format-3-tracked.rds"))
  expect_identical(node_summary(saved$fit), saved$nodes)
  expect_equal(tidy(transitions(saved$fit)), saved$transitions)
  expect_equal(edge_probability(saved$fit, saved$pairs), saved$chances)
  expect_output(print(saved$fit), "20 names over 4 times")
  again <- suppressMessages(seeded(predict, saved$fit, simulate(saved$fit, seed = 1)[[1]][4]))
  expect_gt(mean(again$labels == memberships(saved$fit)[[4]]), 0.9)
})

test_that("degree-corrected binary edges of format 1 are still the Poisson rates that they were", {
  fit <- formats[[1]]$fits$full
  fit$model$edges <- "binary"
  soft <- memberships(fit, soft = TRUE)[[1]]
  scale <- fit$details$out_weights[[1]] * fit$details$in_weights[[2]] *
    fit$details$graph_density[[1]]
  expect_equal(
    edge_probability(fit, data.frame(graph = 1, from = 1, to = 2)),
    drop(soft[1, ] %*% saturate(scale * fit$theta) %*% soft[2, ])
  )
  again <- suppressMessages(seeded(predict, fit, formats[[1]]$matrices))
  expect_gt(mean(again$labels == fit$labels), 0.9)
})
