local_cluster <- function(make = parallel::makeCluster, frame = parent.frame()) {
  testthat::skip_if(nzchar(Sys.getenv("ASAN_OPTIONS")), "workers lack the sanitizer's runtime")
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
