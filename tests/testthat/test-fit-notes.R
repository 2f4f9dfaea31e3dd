notes_of <- \(fit) summary(fit)$notes

test_that("tracking is suggested for what recurs, and not for ids that are counted out", {
  set.seed(1)
  webs <- lapply(c(20, 25, 30), function(n) {
    web <- igraph::sample_gnp(n, 0.2)
    igraph::V(web)$name <- paste0("n", seq_len(n) - 1)
    igraph::set_vertex_attr(web, "diet", value = rep_len(c("meat", "plants"), n))
  })
  hint <- \(graphs) tracking_hint(seeded(joint_sbm, graphs, 2, draws = 0, chains = 1))
  expect_null(hint(webs))
  expect_null(hint(lapply(webs, igraph::induced_subgraph, 1:20)))
  species <- paste(letters, rep(c("major", "minor"), each = 26))
  taxa <- lapply(webs, function(web) {
    igraph::set_vertex_attr(web, "taxon", value = sample(species, igraph::vcount(web)))
  })
  expect_match(hint(taxa), "track = \"taxon\"")
})

test_that("known labels are not blamed on the search", {
  set.seed(2)
  graphs <- lapply(rep(c(0.02, 0.08, 0.15), 2), function(between) {
    theta <- rbind(c(0.7, between), c(between, 0.4))
    sample_joint_sbm(1, 60, theta, alpha = 0.02, known = 0.98)[[1]]
  })
  quick <- \(...) seeded(joint_sbm, graphs, 2, chains = 1, draws = 30, ...)
  expect_true("ends" %in% names(notes_of(quick())))
  expect_length(notes_of(quick(known = "known")), 0)
})

test_that("no note offers what auto_sbm() has rejected", {
  set.seed(3)
  graphs <- sample_joint_sbm(4, 40, rbind(c(0.6, 0.05), c(0.05, 0.3)), alpha = 0.05)
  fit <- seeded(auto_sbm, graphs, 2, nested = FALSE, density = "shared", chains = 1, draws = 30)
  expect_false(fit$model$degree_correct)
  fit$details$degree_dispersion <- 3
  expect_false("degrees" %in% names(notes_of(fit)))
  fit$candidates <- NULL
  expect_match(notes_of(fit)[["degrees"]], "degree_correct = TRUE")
})

test_that("print() shows two notes at most, and the summary all", {
  notes <- c(chains = "First.", names = "Second.", new_graphs = "Third.", counts = "Fourth.")
  expect_named(leading_notes(notes), c("new_graphs", "chains"))
  told <- replace(summary(tiny_fit()), "notes", list(notes))
  expect_match(printed(told), "! Third. ! First. .*Notes: \\* Second. \\* Fourth.")
})
