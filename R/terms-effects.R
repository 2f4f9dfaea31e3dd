#' What distance, homophily and sampling effort explain
#'
#' `joint_sbm(terms = ~ nodematch("grade") + absdiff("age"))` lets what is known of a pair act on it
#' beside its blocks. The two are fitted together, so the blocks are what the terms leave, and an
#' effect is what the blocks leave. `term_effects()` gives the effects.
#'
#' @section The terms:
#' They have ergm's names and meanings (Morris et al. 2008), and need no ergm. A string names a
#' vertex attribute.
#'
#' | Term | Its value for a pair from i to j |
#' |---|---|
#' | `nodematch(attr, diff = FALSE)` | 1 if equal; with `diff`, an effect for each level |
#' | `absdiff(attr)` | the absolute difference |
#' | `diff(attr)` | sender less receiver, or row less column |
#' | `nodecov(attr)`, `nodeocov()`, `nodeicov()` | the sum; the sender's or row's; the other's |
#' | `nodefactor(attr)`, `nodeofactor()`, `nodeifactor()` | those ends at each level but the first |
#' | `edgecov(x)` | `x[i, j]` |
#' | `offset(x)` | `x[i, j]`, with a coefficient of 1, such as the log of the sampling effort |
#'
#' `x` is a list with a matrix for each graph, one matrix for all, or the name of a graph attribute.
#' It may be sparse, and for two modes it is rows x columns. Where the offset is `-Inf` a pair can't
#' occur: it is left out of the fit, has probability 0, and is never simulated.
#'
#' Three things differ from ergm. Effects multiply a rate, which matches its log odds only in sparse
#' graphs. Matrices are matched to the nodes by name, and by position only if either has no names.
#' `offset(edgecov(x))` is written `offset(x)`. `edges` is accepted and not needed. Terms that
#' depend on other edges, such as `mutual` and `triangle`, have no place in a block model.
#'
#' @section What an effect means:
#' | `edges` | One more of a term | With one block, this is |
#' |---|---|---|
#' | `"binary"` | multiplies a rate by `exp(estimate)` | `glm()` with the `"cloglog"` link |
#' | `"count"` | multiplies the mean count by that | `glm()` with `poisson` |
#' | `"gaussian"` | adds `estimate` to the mean weight | `lm()` |
#' | `"lognormal"` | does the first, and the third to log weights | both |
#'
#' A binary edge has the probability `1 - exp(-rate)`, which is about the rate if that is small. In
#' a lognormal fit the effects on log weights have names that begin with `weight.`, and an offset
#' acts on the rate alone.
#'
#' Theta is then for a pair whose terms are all 0. A number whose mean lies over three standard
#' deviations from 0 is measured from that mean, as is an offset whose mean is below -3 or above 15;
#' [summary()] says when. Under degree correction, a term of single nodes is the mean of their
#' weights, and is known only as well as so many nodes can show it.
#'
#' The collection has one effect, in which graphs count by their information. Its interval allows
#' for doubt about the labels, unless `draws = 0`, for counts that vary too much, and for the
#' `spread` of the effect between graphs. With one graph nothing can show that spread, and the
#' interval takes pairs as independent given their blocks. A graph's own effect is found with its
#' own Theta, but with the labels and degree weights of the whole fit, which draw it and `spread` a
#' little towards the shared effect. These also enter [graph_features()] and [compare_graphs()].
#'
#' An attribute may go with the blocks. A flat model's draws allow for that, so that labels in doubt
#' do not hand the blocks' part to the terms. There is no need to list it in `attributes` too, which
#' tends to make the blocks the attribute itself.
#'
#' An effect is `NA`, with a note in [summary()], if its term is constant, follows from the other
#' terms or from the blocks, or separates edges from other pairs perfectly.
#'
#' @section Missing values:
#' A node with a missing attribute is kept, and a message counts such nodes. It matches nothing, is
#' at the first level in `nodefactor()`, and has the attribute's mean in `nodecov()` and `diff()`.
#' In `absdiff()` its pairs have the mean difference of the other pairs. If whole graphs lack an
#' attribute, give `density = "per_graph"`, so that their density says nothing of its effect.
#'
#' A matrix may have `NA` only on its diagonal, and at pairs that are unobserved or can't occur.
#' Such a pair, and one across two graphs, is predicted with the mean of the term.
#'
#' @section Cost:
#' Terms of vertex attributes keep the fit sparse. Its cost grows with the number of different
#' combinations of the values that `nodematch()` and `absdiff()` compare. If a graph has over 256,
#' the numbers in `absdiff()` are rounded to the means of narrow bins, with a message. That hides an
#' effect which acts only within a bin, for which a sparse `edgecov()` is better. A matrix costs its
#' entries that are not 0.
#'
#' @param fit A fit from [joint_sbm()] with `terms`.
#' @param level `"collection"` for the shared effects, or `"graph"` for each graph's own.
#' @return A data frame with a row for each coefficient: its `term`, `estimate` and `std.error`, the
#'   95% interval from `conf.low` to `conf.high`, the `p.value` against 0, and `spread`, the
#'   standard deviation of the effect between graphs. By graph it begins with `graph`, and is `NA`
#'   where a graph says too little.
#' @seealso `plot(fit, "terms")`, [compare_models()] for whether the terms or the blocks are needed,
#'   and `vignette("terms")`.
#' @references
#' `r references("morris2008")`
#' @examples
#' set.seed(1)
#' graphs <- lapply(1:6, function(school) {
#'   grade <- sample(9:12, 80, replace = TRUE)
#'   club <- sample(2, 80, replace = TRUE)
#'   rate <- ifelse(outer(club, club, "=="), 0.15, 0.02) * exp(outer(grade, grade, "=="))
#'   edges <- matrix(runif(80^2) < 1 - exp(-rate), 80) & upper.tri(rate)
#'   graph <- igraph::graph_from_adjacency_matrix(edges + t(edges), "undirected")
#'   igraph::set_vertex_attr(graph, "grade", value = grade)
#' })
#' fit <- joint_sbm(graphs, 2, terms = ~ nodematch("grade"))
#' term_effects(fit)
#' term_effects(fit, "graph")
#' plot(fit, "terms")
#' @export
term_effects <- function(fit, level = c("collection", "graph")) {
  fit <- check_fit(fit)
  level <- check_choice(level, c("collection", "graph"))
  fitted <- check_has_terms(fit, rlang::current_env())
  effects <- fitted$effects
  if (level == "collection") {
    return(coefficient_table(effects))
  }
  at <- rep(seq_len(nrow(effects)), length(fit$sizes))
  own <- list(
    term = effects$term[at], estimate = c(t(fitted$own)), std.error = c(t(fitted$own_se)),
    df = Inf, spread = effects$spread[at]
  )
  cbind(graph = rep(fit$graph_names, each = nrow(effects)), coefficient_table(own))
}

check_has_terms <- function(fit, call) {
  terms_of(fit) %||% cli::cli_abort(c(
    "This fit has no terms.",
    i = "Give {.fn joint_sbm} some, as in {.code terms = ~ nodematch(\"grade\")}."
  ), call = call)
}

coefficient_table <- function(effects, level = 0.95) {
  reach <- stats::qt((1 + level) / 2, effects$df) * effects$std.error
  data.frame(
    term = effects$term, estimate = effects$estimate, std.error = effects$std.error,
    conf.low = effects$estimate - reach, conf.high = effects$estimate + reach,
    p.value = 2 * stats::pt(-abs(effects$estimate / effects$std.error), effects$df),
    spread = effects$spread
  )
}

# As a piece of graph_measures().
term_measures <- function(fit) {
  fitted <- terms_of(fit)
  shown <- which(!is.na(fitted$effects$estimate))
  if (length(shown) > 0L) {
    list(list(
      term = fitted$effects$term[shown], part = NA_character_,
      centre = fitted$effects$estimate[shown],
      values = fitted$own[, shown], noise = fitted$own_se[, shown]^2
    ))
  }
}

# The rows of `cells` from tidy(), and then those of the effects.
with_effect_rows <- function(cells, fit, level) {
  if (is.null(terms_of(fit))) {
    return(cells)
  }
  effects <- coefficient_table(terms_of(fit)$effects, level)
  cells <- cbind(term = theta_cells(fit)$name, cells, p.value = NA_real_, spread = NA_real_)
  shared <- intersect(names(effects), names(cells))
  rows <- nrow(cells) + seq_len(nrow(effects))
  if (length(rows) > 0L) cells[rows, shared] <- effects[shared]
  `rownames<-`(cells, NULL)
}
