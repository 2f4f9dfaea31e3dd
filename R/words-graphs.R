#' Make a word graph for each author
#'
#' The nodes of an author's graph are the words of that author's texts. Two words are joined if
#' they occur together in more than `threshold` of the author's texts that hold either of them. A
#' word counts once in a text, however often it is there. Gomes, Rao and Neville (2019) join words
#' "co-tweeted more than 20% of the time" without saying of which texts, so `relative_to` offers the
#' other readings.
#'
#' A word is a run of Unicode letters, marks and digits, perhaps with apostrophes, hyphens or
#' underscores inside and `#` or `@` before. Words are normalised and case-folded, and web addresses
#' are dropped. Put spaces between the words of a script that has none.
#'
#' The work grows with the square of a text's length, so cut long documents into sentences.
#'
#' @param text A character vector of short texts, such as posts or sentences.
#' @param author A vector as long as `text`, or one value: whose each text is.
#' @param ... Must be empty: name the options that follow.
#' @param threshold A number from 0 to 1.
#' @param relative_to The texts of which `threshold` is a share: those with `"either"` word, those
#'   with the `"rarer"` word, or `"all"` of the author's.
#' @param stop_words A character vector of words to leave out.
#' @param min_count The fewest of an author's texts that a word must be in to be a node.
#' @return A named list of undirected igraph objects, one for each author in order of appearance.
#'   The vertex and edge attributes `count` are numbers of texts. An author who is left with no word
#'   has no graph, and is named in a message.
#' @seealso [top_words()] and [label_entropy()] to read a fit to these graphs.
#' @examples
#' text <- c("Cats chase mice", "cats eat mice!", "Dogs chase cats", "The rain in Spain")
#' graphs <- cooccurrence_graphs(text, c("a", "a", "a", "b"), stop_words = c("the", "in"))
#' igraph::as_data_frame(graphs$a)
#' @export
cooccurrence_graphs <- function(text, author, ..., threshold = 0.2,
                                relative_to = c("either", "rarer", "all"),
                                stop_words = character(), min_count = 1L) {
  rlang::check_dots_empty()
  call <- rlang::current_env()
  rule <- list(
    threshold = check_number(threshold, 0, 1), relative_to = rlang::arg_match(relative_to),
    min_count = check_whole(min_count)
  )
  text <- checked_text(text, "text", call)
  if (!is.atomic(author) || anyNA(author) || !length(author) %in% c(1L, length(text))) {
    abort_argument("author", "one value, or one for each text, and never NA", author, call)
  }
  stop_words <- fold_words(checked_text(c(character(), stop_words), "stop_words", call))
  author <- as_ids(rep_len(author, length(text)), failure("`author`", call))
  texts <- split(words_of(text), in_order_of_appearance(author))
  graphs <- Map(function(own, name) {
    word_graph(own, stop_words, rule, failure(paste("Author", quoted(name)), call))
  }, texts, names(texts))
  wordless <- vapply(graphs, is.null, NA)
  if (all(wordless)) {
    cli::cli_abort(
      c("No author has any word.", i = "Check {.arg text}, or lower {.arg min_count}.")
    )
  }
  if (any(wordless)) {
    cli::cli_inform("There is no graph for {.val {names(graphs)[wordless]}}, left with no word.")
  }
  graphs[!wordless]
}

checked_text <- function(text, arg, call) {
  if (is.factor(text)) text <- as.character(text)
  if (!is.character(text)) {
    abort_argument(arg, "a character vector", text, call)
  }
  bad <- is.na(text) | !utf8::utf8_valid(text)
  if (any(bad)) {
    cli::cli_abort(c(
      "Element {which(bad)[[1L]]} of {.arg {arg}} is {.code NA}, or not valid UTF-8.",
      i = "Drop it, or convert it with {.fn iconv}."
    ), call = call)
  }
  utf8::as_utf8(as.vector(text))
}

fold_words <- function(text) {
  # In one call, some versions of utf8 fold only ASCII.
  utf8::utf8_normalize(
    utf8::utf8_normalize(text, map_compat = TRUE), map_case = TRUE, map_quote = TRUE
  )
}

# The different words of each text.
words_of <- function(text) {
  text <- gsub("\\b(https?://|www\\.)\\S+", " ", fold_words(text), perl = TRUE)
  run <- "[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N}]*"
  found <- gregexpr(paste0("[#@]?", run, "(?:['_-]", run, ")*"), text, perl = TRUE)
  lapply(regmatches(text, found), unique)
}

word_graph <- function(texts, stop_words, rule, fail) {
  used <- unlist(texts, use.names = FALSE)
  words <- sort(setdiff(used, stop_words), method = "radix")
  counts <- tabulate(match(used, words), length(words))
  words <- words[counts >= rule$min_count]
  counts <- counts[counts >= rule$min_count]
  if (length(words) == 0L) {
    return(NULL)
  }
  word <- match(used, words)
  text <- rep.int(seq_along(texts), lengths(texts))[!is.na(word)]
  if (min(sum(tabulate(text)^2), length(words)^2) > 4e8) {
    fail(
      "has texts so long that there are over 200 million pairs of words", "Cut them into sentences"
    )
  }
  holds <- Matrix::sparseMatrix(text, word[!is.na(word)], x = 1)
  pairs <- Matrix::summary(Matrix::triu(Matrix::crossprod(holds), 1L))
  base <- switch(rule$relative_to,
    either = counts[pairs$i] + counts[pairs$j] - pairs$x,
    rarer = pmin(counts[pairs$i], counts[pairs$j]),
    all = length(texts)
  )
  joined <- pairs$x / base > rule$threshold
  new_igraph(
    rbind(pairs$i[joined], pairs$j[joined]), length(words), FALSE,
    vertex = list(name = words, count = counts), edge = list(count = pairs$x[joined])
  )
}
