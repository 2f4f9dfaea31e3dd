# Does auto_sbm() choose alike on every seed? It chooses before it draws, so the collections' parts
# leave the draws out, and have one chain. `voted` has the two that vote on k by default, where one
# was not steady.
# Rscript bench/steady.R [voted] [classes] [COLLECTION ...]

for (file in c("common", "collections")) source(paste0("bench/", file, ".R"))

fits_by_seed <- function(name, ..., n_seeds = 5L) {
  about <- collections[[name]]
  graphs <- read_collection(name, about)
  lapply(seeds_up_to(n_seeds), function(seed) {
    set.seed(seed)
    suppressMessages(auto_sbm(graphs, track = about$track, time = about$time, ...))
  })
}

keep_choices <- function(title, fits, nmi = "") {
  options <- sort(table(vapply(fits, options_in_words, "")), decreasing = TRUE)
  ks <- vapply(fits, `[[`, 0L, "k")
  report(paste0(title, ": different options"), length(options), at_most = 1)
  report("  k, furthest from its median", max(abs(ks / stats::median(ks) - 1)), at_most = 0.2)
  keep_row(
    Collection = title, k = toString(ks),
    Options = paste0(names(options), " (", options, ")", collapse = "; "), NMI = nmi
  )
}

classes <- function() {
  truth <- attribute_list(read_data("school_hours"), "class")
  for (nested in c(FALSE, TRUE)) {
    fits <- if (nested) {
      fits_by_seed("school_hours", nested = TRUE, chains = 1L, n_seeds = 3L)
    } else {
      fits_by_seed("school_hours")
    }
    nmis <- vapply(fits, \(fit) overall_nmi(memberships(fit, level = "lineage"), truth), 0)
    title <- paste0(titles[["school_hours"]], if (nested) ", told to nest" else ", in full")
    keep_choices(title, fits, as_range(nmis))
    report("  least NMI of lineages with class", min(nmis), at_least = 0.82)
  }
}

choices <- function(name, about) {
  keep_choices(titles[[name]], fits_by_seed(name, draws = 0L, chains = 1L))
}

voted <- function() {
  for (name in c("karnataka", "foodwebs_cheddar", "frontal")) {
    keep_choices(paste0(titles[[name]], ", two chains"), fits_by_seed(name, chains = 2L))
  }
}

run_parts(c(for_each_collection(choices), voted = voted, classes = classes))
