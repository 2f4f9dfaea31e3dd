# For a question that the files of a folder mostly answer alike, such as what a header means.
remember_last <- function(answer_to) {
  last <- NULL
  function(question) {
    if (is.null(last) || !identical(question, last$question)) {
      last <<- list(question = question, answer = answer_to(question))
    }
    last$answer
  }
}
