test_that("numbers are told from other text, and read as R reads them", {
  set.seed(1)
  signs <- c(0:9, ".", ",", "e", "E", "-", "+", " ", "x", "Inf")
  texts <- c(NA, "", replicate(3000, paste(sample(signs, sample(5, 1), TRUE), collapse = "")))
  for (marks in list(NULL, ".", ",")) {
    mark <- paste0("[", marks %||% ".,", "]")
    pattern <- sprintf("^[-+]?(([0-9]+%s?[0-9]*|%s[0-9]+)([eE][-+]?[0-9]+)?|Inf)$", mark, mark)
    wanted <- as.numeric(sub(",", ".", replace(texts, !grepl(pattern, texts), NA)))
    expect_identical(numbers_of(texts, marks), wanted)
  }
})

test_that("short numbers keep their spelling, and are put in order", {
  ids <- c("10", "010", "01", "1", "999", "1000", "+10", "-1", "1e1")
  grid <- cut_text(charToRaw(paste(c(ids, ids), collapse = ",")), ",")
  expect_identical(grid$texts[grid$cells], c(ids, ids))
  expect_identical(natural_order(c("100", "9", "20", "10")), c(2L, 4L, 3L, 1L))
})

test_that("a file is read whole on either side of the size that counts as small", {
  path <- withr::local_tempfile()
  for (size in c(0, 65535, 65536, 65537)) {
    bytes <- rep_len(charToRaw("1,2\n"), size)
    writeBin(bytes, path)
    expect_identical(read_bytes(path, NULL), bytes)
  }
})

test_that("times are read as R reads them, in any zone", {
  set.seed(1)
  seconds <- 1.7e9 + sample(4e7, 300)
  for (tz in c("UTC", "America/New_York", "Asia/Kathmandu")) {
    times <- .POSIXct(seconds, tz)
    expect_identical(as.double(parse_times(format(times, "%FT%T%z"), "Europe/Paris")), seconds)
    expect_identical(parse_times(format(times, "%F %T"), tz), as.POSIXct(format(times), tz))
  }
  odd <- c("2024-02-30", "2024-02-03 25:00", "2024-02-03x", "02/03/2024", NA)
  expect_identical(which(!is.na(parse_times(c(odd, "2024/02/03 9:30"), "UTC"))), 6L)
})
