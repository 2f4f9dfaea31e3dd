# One fit in a process of its own, so that its peak memory is its own. Linux only.
# Rscript bench/measure.R GRAPHS.rds METHOD K [nested | tracked]
# It prints seconds, extra bytes and NMI.

library(jointsbm)
arguments <- commandArgs(trailingOnly = TRUE)
graphs <- readRDS(arguments[[1L]])
invisible(igraph::vcount(graphs[[1L]]))

resident_bytes <- function(field) {
  line <- grep(field, readLines("/proc/self/status"), value = TRUE)
  1024 * as.numeric(gsub("\\D", "", line))
}

invisible(gc())
# This resets the kernel's record of the peak.
cat("5", file = "/proc/self/clear_refs")
before <- resident_bytes("^VmRSS")
set.seed(1)
method <- match.fun(arguments[[2L]])
models <- list(nested = list(nested = TRUE), tracked = list(track = "name", time = "time"))
options <- c(list(as.integer(arguments[[3L]])), models[[arguments[4L]]])
seconds <- system.time(fit <- rlang::exec(method, graphs, !!!options))[["elapsed"]]
extra <- resident_bytes("^VmHWM") - before
truth <- unlist(lapply(graphs, igraph::vertex_attr, "block"), use.names = FALSE)
cat(seconds, extra, nmi(fit$labels, truth), "\n")
