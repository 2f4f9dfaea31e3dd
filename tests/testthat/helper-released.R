# One of each result that has named parts.
named_results <- function() {
  set.seed(1)
  graphs <- sample_joint_sbm(4, 30, distinct_theta(), alpha = 0.1)
  fit <- joint_sbm(graphs, 2:3)
  words <- joint_sbm(cooccurrence_graphs(rep(c("a b c", "c d e"), 2), c(1, 1, 2, 2)), 2)
  scores <- agreement(fit, "block")
  list(
    fit = fit, as.data.frame = as.data.frame(fit), augment = augment(fit),
    tidy = tidy(fit, conf.int = TRUE), glance = glance(fit), summary = summary(fit),
    summary_blocks = summary(fit)$blocks, summary_criterion = summary(fit)$criterion,
    summary_convergence = summary(fit)$convergence, agreement = scores,
    agreement_overall = scores$overall, agreement_per_graph = scores$per_graph,
    compare_methods = compare_methods(graphs, 3, "block", methods = "joint_spec"),
    label_entropy = label_entropy(words), top_words = top_words(words, c("x", "y")),
    add_blocks = igraph::vertex_attr(add_blocks(graphs, fit)[[1]]),
    simulate = igraph::vertex_attr(simulate(fit)[[1]][[1]])
  )
}
