folds_of <- function(graphs, n_folds = 4L, edges = "binary") {
  listed <- list_pairs(graphs, new_model(edges, NULL), NULL, 1L, NULL)
  new_folds(listed, new_model(edges), n_folds)
}

test_that("a dense graph's observed pairs are each hidden once, and no others", {
  set.seed(1)
  for (directed in c(FALSE, TRUE)) {
    a <- matrix(rpois(400, 0.7), 20)
    a[sample(400, 30)] <- NA
    if (!directed) a[lower.tri(a)] <- t(a)[lower.tri(a)]
    diag(a) <- 0
    folds <- folds_of(list(a), edges = "count")
    pairs <- folds$pairs[[1]]
    cells <- pairs$from + 20 * (pairs$to - 1)
    expect_equal(sort(cells), which(!is.na(a) & (upper.tri(a) | directed & lower.tri(a))))
    expect_equal(pairs$weight, a[cells])
    expect_identical(folds$thinning, 1)
    rest <- joint_sbm(graphs_without(folds, 2), 1, edges = "count", draws = 0)
    expect_equal(nobs(rest), sum(pairs$fold != 2))
    expect_equal(sum(rest$edge_counts), sum(pairs$weight[pairs$fold != 2]))
  }
})

test_that("a two-mode graph has pairs only across its sides", {
  set.seed(2)
  graph <- igraph::make_graph(c(1, 2, 3, 2, 3, 4, 5, 4), n = 7, directed = FALSE)
  pairs <- folds_of(list(igraph::set_vertex_attr(graph, "type", value = 1:7 %% 2 == 0)))$pairs[[1]]
  expect_length(pairs$from, 12)
  expect_true(all((pairs$from + pairs$to) %% 2 == 1))
  expect_false(anyDuplicated(edge_keys(cbind(pairs$from, pairs$to), 7, FALSE)) > 0)
})

test_that("a sample of a sparse graph's non-edges gives the loss over all pairs", {
  set.seed(3)
  n <- 50000
  graphs <- list(igraph::sample_gnm(n, 20000))
  chance <- 20000 / choose(n, 2)
  for (edges in c("binary", "count")) {
    if (edges == "count") igraph::E(graphs[[1]])$weight <- rep(1:2, c(19990, 10))
    folds <- folds_of(graphs, 2L, edges)
    expect_lt(length(folds$pairs[[1]]$from), 12 * 20000)
    losses <- Reduce(`+`, lapply(1:2, function(fold) {
      fit <- joint_sbm(graphs_without(folds, fold), 1, edges = edges, draws = 0)
      colSums(fold_loss(fit, folds, fold))
    }))
    expect_equal(losses[["pairs"]], choose(n, 2))
    # Without the correction for thinning, it would be 1.6% more.
    entropy <- -chance * log(chance) - (1 - chance) * log1p(-chance)
    expect_equal(losses[["loss"]] / losses[["pairs"]] / entropy, 1, tolerance = 0.002)
  }
})

test_that("the error from batches is that of a mean over pairs", {
  set.seed(4)
  batch <- sample(200, 20000, replace = TRUE)
  found <- mean_with_error(matrix(rowsum(rexp(20000), batch), 40), matrix(tabulate(batch), 40))
  expect_equal(found[["mean"]], 1, tolerance = 0.03)
  expect_equal(found[["se"]] * sqrt(20000), 1, tolerance = 0.5)
})
