test_that("words are joined by the share of texts that hold both", {
  text <- c("a b", "a b b", "a c", "a", "a", "a", "d")
  edges <- function(...) edge_lines(cooccurrence_graphs(text, "x", ...)$x)
  expect_identical(edges(), "a b 1")
  expect_identical(edges(threshold = 1 / 6), "a b 1")
  expect_identical(edges(threshold = 0.16), c("a b 1", "a c 1"))
  expect_identical(edges(relative_to = "rarer", threshold = 0.9), c("a b 1", "a c 1"))
  expect_identical(
    igraph::ecount(cooccurrence_graphs(text, "x", threshold = 0.3, relative_to = "all")$x), 0
  )
  expect_identical(igraph::V(cooccurrence_graphs(text, "x", min_count = 2)$x)$count, c(6L, 2L))
})

test_that("Unicode text is folded and cut into words in any locale", {
  text <- "N\u00c3O na\u0303o #Fora don\u2019t https://t.co/x \u041c\u0438\u0440, THE"
  wanted <- c("#fora", "don't", "n\u00e3o", "\u043c\u0438\u0440")
  words <- function() igraph::V(cooccurrence_graphs(text, "x", stop_words = "The")$x)$name
  expect_identical(words(), wanted)
  expect_identical(withr::with_locale(c(LC_CTYPE = "C"), words()), wanted)
})

test_that("authors without words are named, and bad text is refused", {
  expect_message(graphs <- cooccurrence_graphs(c("hi", "!"), c("a", "{b}")), "{b}", fixed = TRUE)
  expect_named(graphs, "a")
  expect_error(cooccurrence_graphs(c("hi", NA), "a"), "Element 2")
  expect_error(cooccurrence_graphs(c("a", "b", "c"), 1:2), "`author`")
})

test_that("entropy and top words follow names across graphs", {
  clique <- function(names) structure(1 - diag(length(names)), dimnames = list(names, names))
  matrices <- list(x = clique(c("a", "b", "c")), y = clique(c("b", "a")), z = clique(c("a", "b")))
  fit <- fit_from_labels(matrices, list(c(1, 2, 2), c(2, 1), c(1, 1)), 2)
  expect_equal(label_entropy(fit)$entropy, c(0, log(3) - 2 / 3 * log(2)))
  expect_identical(top_words(fit, n = 1)$word, c("a", "b"))
  top <- top_words(fit, c(z = "right", x = "left", y = "left"))
  expect_identical(paste(top$group, top$block, top$word), c(
    "left 1 a", "left 2 b", "left 2 c", "right 1 a", "right 1 b"
  ))
})
