# Runs lintr on every R file and vignette source. Needs jointsbm installed from this checkout.

# The tests, benchmarks and tools share helpers, which lintr must be able to see.
library(jointsbm)
library(testthat)
helpers <- list.files("tests/testthat", "^helper", full.names = TRUE)
parts <- list.files("bench/speed", full.names = TRUE)
shared <- file.path("bench", c("common.R", "hidden.R", "collections.R"))
for (file in c(helpers, parts, shared, "tools/setup.R")) source(file)

files <- list.files(
  c("R", "tests", "bench", "tools", "vignettes/source", "vignettes/tables"), "\\.(R|Rmd)$",
  recursive = TRUE, full.names = TRUE
)
files <- setdiff(files, "R/RcppExports.R")
lints <- unlist(parallel::mclapply(files, lintr::lint, mc.cores = 2L), recursive = FALSE)
for (lint in lints) cat(lint$filename, ":", lint$line_number, ": ", lint$message, "\n", sep = "")
cat(length(files), "files,", length(lints), "lints\n")

# R lets a later file replace a function of the same name in silence.
code <- unlist(lapply(list.files("R", full.names = TRUE), readLines))
defined <- regmatches(code, regexpr("^[[:alnum:]_.]+(?= <- )", code, perl = TRUE))
for (name in defined[duplicated(defined)]) cat(name, "is defined twice in R/\n")
quit(status = as.integer(length(lints) > 0L || anyDuplicated(defined) > 0L))
