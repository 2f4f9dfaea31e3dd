# Algorithm 1 of the paper, term by term.
plain_embedding <- function(matrices, k) {
  total <- sum(vapply(matrices, nrow, 1L))
  lapply(matrices, function(a) {
    pairs <- eigen(a, symmetric = TRUE)
    top <- order(-abs(pairs$values))[seq_len(k)]
    abs(pairs$vectors[, top] %*% diag(pairs$values[top])) * sqrt(total / nrow(a))
  })
}

plain_state <- function(q, labels, k) {
  x <- lapply(labels, function(z) diag(k)[z, ])
  totals <- Reduce(`+`, lapply(x, colSums))
  gamma <- lapply(x, function(own) sum(colSums(own) / totals))
  weighted <- function(y) {
    Reduce(`+`, Map(function(own, other, g) g * crossprod(own, other), x, y, gamma))
  }
  w <- solve(weighted(x), weighted(q))
  loss <- sum(unlist(Map(function(own, rows, g) {
    stretch <- sqrt(colSums(own) / totals) + sqrt(nrow(own) / sum(totals))
    g * sum((own %*% w - rows)^2) + sum((rows %*% diag(stretch))^2)
  }, x, q, gamma)))
  list(w = w, totals = totals, loss = loss)
}

plain_sweep <- function(q, labels, k) {
  state <- plain_state(q, labels, k)
  Map(function(rows, z) {
    vapply(seq_along(z), function(i) {
      which.min(vapply(seq_len(k), function(b) {
        move <- diag(k)[b, ] - diag(k)[z[[i]], ]
        delta <- sqrt((tabulate(z, k) + move) / (state$totals + move))
        sum((state$w[b, ] - rows[i, ])^2) * sum(delta^2) +
          sum((rows[i, ] * (delta + sqrt(length(z) / sum(state$totals))))^2)
      }, 0))
    }, 0L)
  }, q, labels)
}

test_that("the embedding, the sweeps, the centres and the loss are the paper's", {
  set.seed(1)
  matrices <- lapply(
    c(30, 55, 120), function(n) dense_collection(distinct_theta(), 1, n)$matrices[[1]]
  )
  labels <- lapply(matrices, function(a) sample(3, nrow(a), TRUE))
  start <- joint_spec(matrices, 3, init = labels, max_iter = 0)
  q <- plain_embedding(matrices, 3)
  expect_equal(start$embedding, do.call(rbind, q), tolerance = 1e-6)
  labels <- unname(lapply(memberships(start), unname))
  for (n_sweeps in 1:3) {
    labels <- plain_sweep(q, labels, 3)
    fit <- joint_spec(matrices, 3, init = start, max_iter = n_sweeps, tol = 0)
    state <- plain_state(q, labels, 3)
    expect_identical(fit$labels, unlist(labels))
    expect_equal(fit$details$centres, state$w, tolerance = 1e-6)
    expect_equal(fit$details$loss, state$loss, tolerance = 1e-6)
  }
})

test_that("it mostly recovers clear blocks, numbered by falling connectivity", {
  set.seed(2)
  theta <- rbind(c(0.15, 0.03), c(0.03, 0.6))
  errors <- replicate(9, {
    drawn <- dense_collection(theta, 10, 120, concentration = 30)
    fit <- joint_spec(drawn$matrices, 2)
    expect_equal(connectivity(fit), estimate_theta(drawn$matrices, fit))
    c(1 - overall_nmi(fit, drawn$truth), max(abs(connectivity(fit) - theta[2:1, 2:1])))
  })
  expect_lt(max(apply(errors, 1, stats::median)), 0.02)
})

test_that("it says why it stopped, and more starts never raise the loss", {
  set.seed(3)
  graphs <- sample_joint_sbm(10, 50)
  reason <- function(...) seeded(joint_spec, graphs, 4, ...)$convergence$reason
  expect_match(reason(max_iter = 1), "max_iter")
  expect_match(reason(tol = 0.5), "tol")
  expect_match(reason(tol = 0, max_iter = 1000), "no label")
  losses <- vapply(
    c(1, 3, 8), function(n) seeded(joint_spec, graphs, 4, n_starts = n)$details$loss, 0
  )
  expect_true(all(diff(losses) <= 0))
})

test_that("a block that is empty everywhere is reseeded", {
  set.seed(4)
  drawn <- dense_collection(distinct_theta())
  fit <- joint_spec(drawn$matrices, 3, init = lapply(drawn$truth, pmin, 2))
  expect_true(all(tabulate(fit$labels, 3) > 0))
})

test_that("an earlier fit starts graphs that it has not seen", {
  set.seed(5)
  drawn <- dense_collection(distinct_theta(), 8, 100)
  fit <- joint_spec(drawn$matrices, 3, init = joint_sbm(drawn$matrices[1:4], 3), max_iter = 0)
  expect_gt(overall_nmi(fit, drawn$truth), 0.9)
  expect_error(joint_spec(drawn$matrices, 2, init = fit), "3 blocks")
})
