# Shows the tables that the repository's benchmarks write into this folder.

read_results <- function(script, parts = NULL) {
  rows <- utils::read.csv(
    file.path("tables", paste0(script, ".csv")),
    colClasses = "character", check.names = FALSE
  )
  stopifnot(parts %in% rows$part)
  rows[is.null(parts) | rows$part %in% parts, -1L]
}

# Leading blanks mark a row that goes with the one above.
show_results <- function(script, parts = NULL, columns = NULL) {
  rows <- read_results(script, parts)
  if (!is.null(columns)) rows <- rows[columns]
  rows[[1L]] <- gsub("\\G  ", "&emsp;", rows[[1L]], perl = TRUE)
  knitr::kable(Filter(\(column) any(nzchar(column)), rows), row.names = FALSE)
}
