set.seed(1)
drawn <- dense_collection(distinct_theta(), 9, 50)

local_cluster <- function(make = parallel::makeCluster, frame = parent.frame()) {
  cluster <- make(2L)
  withr::defer(
    for (worker in seq_along(cluster)) {
      stopped <- try(parallel::stopCluster(cluster[worker]), silent = TRUE)
      if (inherits(stopped, "try-error")) try(close(cluster[[worker]]$con), silent = TRUE)
    },
    frame
  )
  parallel::clusterCall(cluster, eval, call(".libPaths", .libPaths()))
  cluster
}

fit_with <- function(cluster, graphs = drawn$matrices, ...) {
  withr::with_seed(2, suppressMessages(joint_sbm(graphs, ..., cluster = cluster, threads = 1)))
}

# The second worker kills itself in the middle of its nth answer.
fit_until_death <- function(cluster, n_answers) {
  parallel::clusterCall(cluster[2], eval, bquote({
    tally <- list2env(list(answers = 0))
    trace("host_answer", where = asNamespace("jointsbm"), print = FALSE, function() {
      tally$answers <- tally$answers + 1
      if (tally$answers == .(n_answers)) tools::pskill(Sys.getpid())
    })
  }), globalenv())
  tryCatch(fit_with(cluster, k = 3), jointsbm_cluster_error = identity)
}

test_that("a cluster gives the local fit, from graphs or from files", {
  cluster <- local_cluster()
  fit <- fit_with(cluster, k = 3)
  expect_identical(fit, fit_with(NULL, k = 3))
  expect_identical(fit_with(cluster, drawn$matrices[1], 2), fit_with(NULL, drawn$matrices[1], 2))
  expect_identical(
    withr::with_seed(3, predict(fit, drawn$matrices, cluster = cluster, threads = 1)),
    withr::with_seed(3, predict(fit, drawn$matrices))
  )

  # Only the last graph is directed, so only one worker can see that the collection is.
  values <- list(x = stats::rnorm(450), tag = replace(unlist(drawn$truth), -(1:20 * 22), NA))
  graphs <- with_node_values(drawn$matrices, values)
  graphs[9] <- with_node_values(drawn$matrices, values, directed = TRUE)[9]
  fit_all <- function(cluster) {
    fit_with(cluster, graphs, 3:4,
      degree_correct = TRUE, density = "per_graph", attributes = "x", known = "tag"
    )
  }
  expect_identical(fit_all(cluster), fit_all(NULL))

  expect_error(fit_with(cluster, c(drawn$matrices, list(bad = matrix(-1, 2, 2))), 3), "bad")

  paths <- file.path(withr::local_tempdir(), paste0(names(drawn$matrices), ".csv"))
  Map(utils::write.table, drawn$matrices, paths, sep = ",", row.names = FALSE, col.names = FALSE)
  expect_identical(fit_with(cluster, paths, 3), fit_with(NULL, paths, 3))
})

for (provider in c("parallel", "parallelly")) {
  test_that(paste("a worker from", provider, "that dies leaves parameters to resume from"), {
    skip_if_not_installed(provider)
    cluster <- local_cluster(
      if (provider == "parallel") parallel::makeCluster else parallelly::makeClusterPSOCK
    )
    expect_identical(fit_with(cluster, k = 2), fit_with(NULL, k = 2))
    error <- fit_until_death(cluster, 120)
    expect_match(conditionMessage(error), "has died")
    resumed <- joint_sbm(drawn$matrices, 3, init = error$parameters)
    expect_gt(overall_nmi(resumed, memberships(fit_with(NULL, k = 3))), 0.98)
    expect_equal(
      connectivity(resumed), error$parameters$theta, tolerance = 0.05, ignore_attr = TRUE
    )
  })
}

test_that("a worker listed twice is refused, and the cluster still works", {
  cluster <- local_cluster()
  expect_error(fit_with(cluster[c(1, 1)], k = 3), "one worker twice")
  expect_identical(fit_with(cluster, k = 2), fit_with(NULL, k = 2))
})

test_that("every item goes to one share, and the shares are about even", {
  set.seed(4)
  sizes <- stats::rexp(200, 0.01)
  shares <- share_out(sizes, 4)
  expect_identical(unlist(shares), 1:200)
  expect_lt(diff(range(vapply(shares, function(s) sum(sizes[s]), 0))), 2 * max(sizes))
})
