read_released <- function(file) {
  words <- strsplit(readLines(test_path("fixtures", file))[-1L], ":? |:$")
  stats::setNames(lapply(words, `[`, -1L), vapply(words, `[[`, "", 1L))
}

test_that("every released function is there, with its arguments in their places", {
  released <- read_released("released-functions.txt")
  methods <- getNamespaceInfo("jointsbm", "S3methods")
  public <- c(getNamespaceExports("jointsbm"), paste(methods[, 1L], methods[, 2L], sep = "."))
  expect_identical(setdiff(names(released), public), character())
  for (name in names(released)) {
    old <- released[[name]]
    now <- as.character(names(formals(get(name, asNamespace("jointsbm")))))
    positional <- seq_len(match("...", old, nomatch = length(old)))
    expect_identical(now[positional], old[positional], label = name)
    expect_identical(setdiff(old, now), character(), label = name)
  }
})

test_that("every released result has its columns, in their places", {
  released <- read_released("released-results.txt")
  results <- suppressMessages(named_results())
  for (name in names(released)) {
    old <- released[[name]]
    expect_identical(names(results[[name]])[seq_along(old)], old, label = name)
  }
})
