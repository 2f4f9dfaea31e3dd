# Builds the website with pkgdown: Rscript tools/site.R FOLDER [--no-examples]
#
# Run it from the repository's root, with jointsbm installed from this checkout. It works on a copy
# without vignettes/source, which pkgdown would take for more articles, and knit.

arguments <- commandArgs(trailingOnly = TRUE)
folder <- setdiff(arguments, "--no-examples")
if (length(folder) != 1L || !file.exists("_pkgdown.yml")) {
  stop("From the repository's root: Rscript tools/site.R FOLDER [--no-examples]", call. = FALSE)
}
dir.create(folder, recursive = TRUE, showWarnings = FALSE)

copy <- tempfile("site")
dir.create(copy)
parts <- c(
  "DESCRIPTION", "NAMESPACE", "README.md", "NEWS.md", "CONTRIBUTING.md", "_pkgdown.yml", "inst",
  "man", "vignettes"
)
stopifnot(file.copy(parts, copy, recursive = TRUE))
unlink(file.path(copy, "vignettes", "source"), recursive = TRUE)
readme <- readLines("README.md", encoding = "UTF-8")
readme <- gsub("\\(vignettes/([a-z-]+)\\.Rmd\\)", "(articles/\\1.html)", readme)
writeLines(readme, file.path(copy, "README.md"), useBytes = TRUE)

# Else pkgdown looks the package up in public repositories, and stops if it can't reach them.
options(pkgdown.internet = FALSE)
pkgdown::build_site(
  copy,
  examples = !"--no-examples" %in% arguments, install = FALSE, new_process = FALSE, preview = FALSE,
  override = list(destination = normalizePath(folder))
)
