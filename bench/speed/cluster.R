# Fits on a default cluster of two local workers.

# Counts the bytes of each job and reply as R serialises them, without the transport's own framing.
traffic <- function() {
  set.seed(1)
  graphs <- small_graphs(2000)
  workers <- parallel::makeCluster(2L)
  on.exit(parallel::stopCluster(workers))
  seen <- new.env()
  note <- function(step, jobs, replies) {
    bytes <- length(serialize(jobs[[1L]], NULL)) + length(serialize(replies[[1L]], NULL))
    seen[[step]] <- c(seen[[step]], bytes)
  }
  watch <- bquote(.(note)(step, jobs, replies))
  suppressMessages(
    trace("on_workers", exit = watch, where = asNamespace("jointsbm"), print = FALSE)
  )
  on.exit(suppressMessages(untrace("on_workers", where = asNamespace("jointsbm"))), add = TRUE)
  fit <- function(...) {
    set.seed(2)
    joint_sbm(graphs, 6, ..., threads = 1)
  }
  seconds <- system.time(remote <- fit(cluster = workers))[["elapsed"]]
  heading("2,000 graphs of 50 nodes on two workers, k = 6")
  report("  the same fit as in one process", identical(remote, fit()), at_least = 1)
  report("  seconds", seconds)
  report("  rounds", length(seen$host_answer))
  report("  kB to and from a worker in the median round", stats::median(seen$host_answer) / 1e3)
  report("  kB in the largest round", max(seen$host_answer) / 1e3)
  report("  MB in all rounds", sum(seen$host_answer) / 1e6)
  report("  MB to send a worker its graphs", seen$host_load / 1e6)
  report("  MB to fetch its results", seen$host_finish / 1e6)
}

# On small graphs the rounds are short, so what counts is the cost of each message.
many_blocks <- function() {
  workers <- parallel::makeCluster(2L)
  on.exit(parallel::stopCluster(workers))
  parallel::clusterCall(workers, requireNamespace, "jointsbm")
  for (n_graphs in c(20L, 200L)) {
    set.seed(1)
    graphs <- sample_joint_sbm(n_graphs, 50, alpha = 0.1)
    seconds <- time_calls(list(
      local = function() joint_sbm(graphs, 20),
      remote = function() joint_sbm(graphs, 20, cluster = workers)
    ))
    report_ratio(
      sprintf("%d graphs of 50 nodes, k = 20: cluster against local", n_graphs),
      seconds[["remote"]], seconds[["local"]], at_most = 3
    )
  }
}

cluster <- function() {
  many_blocks()
  traffic()
}
