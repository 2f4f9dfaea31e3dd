set.seed(1)
drawn <- dense_collection(distinct_theta(), 9, 50)

fit_with <- function(cluster, graphs = drawn$matrices, ...) {
  withr::with_seed(2, suppressMessages(joint_sbm(graphs, ..., cluster = cluster, threads = 1)))
}

# The second worker runs `code` in the middle of its nth answer.
during_answer <- function(cluster, n_answers, code) {
  parallel::clusterCall(cluster[2], eval, bquote({
    tally <- list2env(list(answers = 0))
    trace("host_answer", where = asNamespace("jointsbm"), print = FALSE, function() {
      tally$answers <- tally$answers + 1
      if (tally$answers == .(n_answers)) .(code)
    })
  }), globalenv())
}

fit_until_death <- function(cluster, n_answers) {
  during_answer(cluster, n_answers, quote(tools::pskill(Sys.getpid())))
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

# The same workers, behind a kind of node that is no socket as far as jointsbm knows. `route` picks
# the worker that gets a node's call.
wrap_nodes <- function(cluster, route = identity) {
  methods <- asNamespace("parallel")
  chosen <- list()
  registerS3method("sendData", "wrapped_node", envir = methods, function(node, data) {
    chosen[[node$at]] <<- cluster[[route(node$at)]]
    serialize(data, chosen[[node$at]]$con)
  })
  registerS3method("recvData", "wrapped_node", envir = methods, function(node) {
    unserialize(chosen[[node$at]]$con)
  })
  nodes <- lapply(seq_along(cluster), \(at) structure(list(at = at), class = "wrapped_node"))
  structure(nodes, class = "cluster")
}

n_fits_held <- function(cluster) {
  unlist(parallel::clusterEvalQ(cluster, length(asNamespace("jointsbm")$worker_hosts)))
}

test_that("a socket cluster takes each round in one write, and is left as it was", {
  cluster <- local_cluster()
  before <- list(options(), parallel::clusterEvalQ(cluster, getOption("socketOptions")))
  parallel::clusterEvalQ(cluster, {
    n_writes <- 0
    trace("send_whole", where = asNamespace("jointsbm"), print = FALSE, function() {
      n_writes <<- n_writes + 1
    })
  })
  many_blocks <- \(cluster) fit_with(cluster, drawn$matrices[1:2], 20, draws = 0)
  expect_identical(many_blocks(cluster), many_blocks(NULL))
  expect_gt(min(unlist(parallel::clusterEvalQ(cluster, n_writes))), 100)
  expect_identical(options()[names(before[[1]])], before[[1]])
  expect_identical(parallel::clusterEvalQ(cluster, getOption("socketOptions")), before[[2]])
  expect_identical(n_fits_held(cluster), c(0L, 0L))
})

test_that("mirai's clusters are refused by name", {
  nodes <- list(structure(new.env(), class = "miraiNode"))
  cluster <- structure(nodes, class = c("miraiCluster", "cluster"))
  expect_error(fit_with(cluster, k = 2), "one of mirai's")
})

test_that("other kinds of node work, unless a call reaches the wrong process", {
  cluster <- local_cluster()
  expect_identical(fit_with(wrap_nodes(cluster), k = 2), fit_with(NULL, k = 2))
  n_calls <- 0
  swap_later <- function(at) {
    n_calls <<- n_calls + 1
    if (n_calls > 40) 3L - at else at
  }
  expect_error(
    fit_with(wrap_nodes(cluster, swap_later), k = 2), class = "jointsbm_cluster_error"
  )
  expect_identical(n_calls, 42)
})

test_that("`init` and `known` may themselves be fitted on the cluster", {
  cluster <- local_cluster()
  nested <- function(cluster) {
    inner <- \(graphs) joint_sbm(graphs, 3, cluster = cluster, threads = 1)
    list(
      fit_with(cluster, init = inner(drawn$matrices[1:3])),
      fit_with(cluster, k = 3, known = memberships(inner(drawn$matrices)))
    )
  }
  expect_identical(nested(cluster), nested(NULL))
  expect_identical(n_fits_held(cluster), c(0L, 0L))
})

test_that("an interrupt leaves the cluster in step, or warns that it must be replaced", {
  skip_on_os("windows")
  interrupted_fit <- function(cluster, then, nodes = cluster) {
    during_answer(cluster, 20, bquote({
      tools::pskill(.(Sys.getpid()), tools::SIGINT)
      .(then)
    }))
    tryCatch(fit_with(nodes, k = 3), interrupt = \(condition) "interrupted")
  }
  cluster <- local_cluster()
  # At a terminal the workers are interrupted too, and then never reply.
  also_here <- quote({
    tools::pskill(Sys.getpid(), tools::SIGINT)
    Sys.sleep(1)
  })
  for (then in list(quote(Sys.sleep(0.1)), also_here)) {
    expect_warning(expect_identical(interrupted_fit(cluster, then), "interrupted"), NA)
    expect_identical(parallel::parLapply(cluster, 1:2, sqrt), list(1, sqrt(2)))
    expect_identical(n_fits_held(cluster), c(0L, 0L))
  }
  busy <- withr::local_tempfile(lines = "")
  expect_warning(
    interrupted_fit(cluster, bquote(while (file.exists(.(busy))) Sys.sleep(0.05))), "be replaced"
  )
  unlink(busy)
  cluster <- local_cluster()
  expect_warning(
    interrupted_fit(cluster, quote(Sys.sleep(0.1)), wrap_nodes(cluster)), "be replaced"
  )
})

test_that("weights near the limit give one fit on any threads or workers", {
  set.seed(5)
  graphs <- lapply(dense_collection(distinct_theta(), 12, 250)$matrices, function(a) {
    weights <- a * upper.tri(a) * round(stats::runif(length(a), 5e11, 1e12))
    weights + t(weights)
  })
  fit <- fit_with(NULL, graphs, 2, edges = "count")
  on_threads <- \(threads) seeded(joint_sbm, graphs, 2, edges = "count", threads = threads)
  expect_identical(on_threads(2), on_threads(1))
  expect_identical(fit_with(local_cluster(), graphs, 2, edges = "count"), fit)
})

test_that("every item goes to one share, and the shares are about even", {
  set.seed(4)
  sizes <- stats::rexp(200, 0.01)
  shares <- share_out(sizes, 4)
  expect_identical(unlist(shares), 1:200)
  expect_lt(diff(range(vapply(shares, function(s) sum(sizes[s]), 0))), 2 * max(sizes))
})

test_that("a cluster gives the same fit with values and two modes", {
  workers <- local_cluster()
  set.seed(1)
  graphs <- sample_joint_sbm(4, c(10, 15), diag(0.5, 2, 3) + 0.2, edges = "lognormal")
  fit <- function(...) {
    seeded(joint_sbm, graphs, 3, edges = "lognormal", degree_correct = TRUE, draws = 10, ...)
  }
  expect_identical(fit(cluster = workers, threads = 1), fit())
})
