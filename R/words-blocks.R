#' Follow node names that recur across graphs
#'
#' Where graphs share node names, as word graphs do, a good fit should put a name in much the same
#' block everywhere. `label_entropy()` measures that, and `top_words()` shows which names stand for
#' each block. A fit that puts nearly all nodes in one block also has low entropy, so look at the
#' block sizes too.
#'
#' @param fit A fit to graphs whose nodes have names.
#' @param group `NULL`, or a vector with the group of each graph, such as its author's party. It is
#'   matched to the graphs by name if it has names.
#' @param ... Must be empty.
#' @param n The most words to give for each group and block.
#' @return A data frame.
#' * `label_entropy()` has a row for each `node` name that is in several graphs: their number
#'   `n_graphs`, its most frequent `block`, and the `entropy` of its blocks in nats, from 0 to
#'   `log(k)`.
#' * `top_words()` has `group`, `block`, `rank` and `word`. Within a group, each word goes to its
#'   most frequent block, and is ranked by `n_graphs`, the number of graphs that put it there.
#'   `share` is that number over all the group's graphs that have the word, and breaks ties.
#' @examples
#' text <- c("cats chase mice", "mice fear cats", "stocks fell today", "stocks rose today")
#' graphs <- cooccurrence_graphs(rep(text, 2), rep(c("a", "b"), each = 4))
#' fit <- joint_sbm(graphs, 2)
#' label_entropy(fit)
#' top_words(fit, c(a = "left", b = "right"), n = 2)
#' @export
label_entropy <- function(fit) {
  fit <- check_fit(fit)
  counts <- blocks_by_name(fit, named_graphs(fit, rlang::current_env()))
  counts <- counts[rowSums(counts) > 1L, , drop = FALSE]
  data.frame(
    node = as.character(rownames(counts)), n_graphs = as.integer(rowSums(counts)),
    block = block_factor(fit, max.col(counts, "first")),
    entropy = vapply(seq_len(nrow(counts)), \(row) entropy_of(counts[row, ]), 0)
  )
}

#' @rdname label_entropy
#' @export
top_words <- function(fit, group = NULL, ..., n = 3L) {
  rlang::check_dots_empty()
  fit <- check_fit(fit)
  n <- check_whole(n)
  named <- named_graphs(fit)
  if (is.null(group)) {
    group <- rep("all", length(named))
  }
  given <- if (is.null(names(group))) group else group[match(fit$graph_names, names(group))]
  if (!is.atomic(given) || length(given) != length(named) || anyNA(given)) {
    abort_argument("group", "a vector with a group for each graph", group, rlang::current_env())
  }
  tables <- lapply(levels_present(given[named]), function(level) {
    counts <- blocks_by_name(fit, named & given == level)
    block <- max.col(counts, "first")
    most <- counts[cbind(seq_along(block), block)]
    table <- data.frame(
      group = level, block = block_factor(fit, block), rank = 0L, word = rownames(counts),
      n_graphs = most, share = unname(most / rowSums(counts))
    )
    table <- table[order(block, -most, -table$share), ]
    table$rank <- sequence(tabulate(block, fit$k))
    table[table$rank <= n, ]
  })
  data.frame(do.call(rbind, tables), row.names = NULL)
}

named_graphs <- function(fit, call = rlang::caller_env()) {
  named <- lengths(fit$node_names) > 0L
  if (!any(named)) {
    cli::cli_abort(c(
      "The nodes of this fit have no names to follow across graphs.",
      i = "Fit graphs that have the vertex attribute {.field name}."
    ), call = call)
  }
  named
}

# Names x blocks, over the chosen graphs.
blocks_by_name <- function(fit, chosen) {
  used <- unlist(fit$node_names[chosen], use.names = FALSE)
  distinct <- sort(unique(enc2utf8(used)), method = "radix")
  cells <- match(used, distinct) + length(distinct) * (fit$labels[rep(chosen, fit$sizes)] - 1L)
  matrix(tabulate(cells, length(distinct) * fit$k), ncol = fit$k, dimnames = list(distinct, NULL))
}
