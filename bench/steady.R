# Does auto_sbm() choose alike on every seed? It chooses before it draws, so the draws are left out.
# Rscript bench/steady.R [COLLECTION ...]

for (file in c("common", "collections")) source(paste0("bench/", file, ".R"))

choices <- function(name, about) {
  graphs <- read_collection(name, about)
  seconds <- cpu_seconds(fits <- lapply(seeds_up_to(5L), function(seed) {
    set.seed(seed)
    suppressMessages(
      auto_sbm(graphs, track = about$track, time = about$time, draws = 0L, threads = 1L)
    )
  }))
  options <- sort(table(vapply(fits, options_in_words, "")), decreasing = TRUE)
  ks <- vapply(fits, `[[`, 0L, "k")
  report(paste0(name, ": different options"), length(options), at_most = 1)
  report("  k, furthest from its median", max(abs(ks / stats::median(ks) - 1)), at_most = 0.2)
  keep_row(
    Collection = titles[[name]], k = toString(ks),
    Options = paste0(names(options), " (", options, ")", collapse = "; "),
    Seconds = round(seconds / length(fits))
  )
  print(results$rows, row.names = FALSE)
}

run_parts(for_each_collection(choices))
