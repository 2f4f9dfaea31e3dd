#' Notes and warnings, and what to do about them
#'
#' A fit that should not be trusted says so. This page explains each note and warning, with its
#' remedy. A fit's notes are in `summary(fit)$notes`, under the names given here in brackets. To
#' silence a message or warning that you have understood, give its class to the argument `classes`
#' of [suppressMessages()] or [suppressWarnings()].
#'
#' A note leaves out a remedy that can't apply, such as an option that [auto_sbm()] has tried and
#' rejected. Notes need no graphs, and so can't tell all that a model misses: [goodness_of_fit()]
#' does that.
#'
#' @section Notes that come first:
#' These put the labels themselves in doubt, so `print()` shows them too, two at most.
#' * **The chains disagree** (`chains`). Each labels under 85% of nodes as the others do, so another
#'   seed would give other labels too. The probabilities and intervals allow for that, but Theta is
#'   a mean of fits that may differ. Most often the data don't determine so many blocks: try
#'   the smaller `k` that the note offers. If one chain did far better than the rest, the search is
#'   what is hard, and more `chains` or a larger `budget` help. See [diagnostics()].
#' * **Block names can't be matched reliably across graphs** (`names`). Under 85% of nodes are
#'   expected to be in a community with the right block. Each graph may still be split well, but
#'   block 2 of one need not be block 2 of the next. Give a few labels in `known`, or informative
#'   `attributes`, or try a smaller `k`. Until then, don't compare blocks between graphs.
#'   [graph_summary()] has each graph's `match`. If communities are alike, as those of a social
#'   network are, fit with `nested = TRUE`. If the graphs hold the same nodes, give `track`. The
#'   note names a vertex attribute that could serve, but not ids that each graph counts out afresh.
#' * **Blocks are in doubt** (also `names`), in a nested fit. The blocks shade into each
#'   other, though the communities themselves may be clear: see their `stability`.
#' * **Blocks are twins** (`twins`). Swapping them leaves Theta almost unchanged, as for two equally
#'   dense communities, so edges can't say which is which. Give `known` or `attributes`, or fit
#'   with `nested = TRUE`, which makes them two communities of one block.
#' * **New graphs fit far worse than the graphs that were fitted** (`new_graphs`, and a message of
#'   class `jointsbm_misfit_message` from `predict()`). The blocks may not apply to them. Fit all
#'   the graphs together or the new ones alone, or look for groups with [cluster_graphs()].
#'
#' @section Notes on the search:
#' * **Other starts may fit as well as `init`** (`ends`). The graphs differ more than the model
#'   allows, and every chain began at `init`. Fit without it, and compare the two by [agreement()].
#' * **The graphs differ from Theta by more than chance** (also `ends`), in a fit with one chain.
#'   That may be so, but it is also the trace of a search that has matched some graphs' blocks
#'   wrongly, and is then too sure. Fit with several `chains`.
#' * **The search found several optima** (also `ends`), in a fit saved before there were chains.
#'   Another seed will give other labels. Fit again.
#' * **No effect is given for a term** (`terms`). It is constant, follows from the other terms or
#'   from the blocks, or separates the edges from the other pairs. The other effects stand. See
#'   [term_effects()].
#' * **The fit did not converge** (`convergence`). Pass it as `init` to go on, or raise `max_iter`.
#'   With draws it is only **the search** that did not, which matters for the likelihood alone.
#' * **The best k is the largest tried** (`k_at_limit`, and a message). Try larger values. Large
#'   real networks reward more blocks than anyone can interpret, so a smaller `k` may be offered
#'   too. `plot(fit, "criterion")` shows the gain from each block, and [compare_models()] how steady
#'   the labels are.
#' * **A block is empty in every graph** (`empty_blocks`). Use a smaller `k`, or leave the block out
#'   of [relabel_blocks()].
#'
#' @section Notes on the model:
#' * **Degrees within blocks vary too much** (`degrees`): over twice as much as the model allows.
#'   The blocks may only rank nodes by their number of edges. Set `degree_correct = TRUE`, unless
#'   such ranks are what you want.
#' * **Counts vary too much** (`counts`): over twice as much as Poisson counts. A few large ones
#'   can then decide the blocks, and make `k` too large. Use `edges = "lognormal"`.
#' * **No block gained from several communities**, or **a graph has at most one** of some block
#'   (`flat`). Nothing is wrong: such a block is that of a fit without `nested`.
#' * **The names were not used for the blocks** (`track`). They gained less than estimating the
#'   transitions costs, so the blocks are those of a fit without `track`. Check the names.
#' * **Arcs are returned more often than the model expects** (`returned_ties`). A directed fit takes
#'   a pair's two arcs as separate evidence, so it may find blocks that aren't there and be too sure
#'   of them. Check `k` with [compare_models()], which hides both arcs together, or set
#'   `directed = FALSE`.
#' * **Theta is near 1 in some cells** (`full_cells`). With `density = "per_graph"` Theta describes
#'   a graph of average density, where these cells would be full, but in sparse graphs they are
#'   not. Read those from [fitted()][residuals.jointsbm_fit], or set `degree_correct = TRUE`.
#' * **This is the quick point estimate**, or **was saved by an earlier version** (`certainty`). The
#'   fit has no draws, so its probabilities and intervals claim too much. Fit again with the default
#'   `draws` before you report them.
#' * **Blocks were merged or dropped after fitting** (`merged`), so the fit has no likelihood. If
#'   you need one, pass the fit to [joint_sbm()] as `init`.
#'
#' @section Reading files:
#' * **Read so many graphs** (`jointsbm_read_message`) says how the files were read, and what was
#'   skipped. Check its counts against what you expect.
#' * **Some input may not be read as you meant it** (`jointsbm_read_warning`). Another reading is
#'   about as likely, or the result is one that is hardly ever meant. Give [read_graphs()] the
#'   argument that the warning names, such as `columns` or `header`.
#'
#' @section Input to a fit:
#' Messages about these have the class `jointsbm_input_message`, and warnings
#' `jointsbm_input_warning`.
#' * **To suit the model** lists what the model does not use, such as self-loops, weights or
#'   direction. If you meant them to count, set `edges` or `directed`. [jointsbm-input] has the
#'   rules.
#' * **Every graph is complete.** A binary model takes any weight above 0 as an edge, so it sees no
#'   structure. Model the weights with `edges`, or keep only the pairs that are edges.
#' * **No weights were found**, though the model is one of weights. Call the column or edge
#'   attribute `weight`, or name it in the argument `columns` of [read_graphs()].
#' * **No name recurs**, or **names differ only in case or blanks.** `track` matches names exactly.
#'   Spell them alike, or leave it out.
#' * **Took pairs without an edge as having the weight 0.** A Gaussian fit gives every pair a
#'   weight. Make pairs that were not measured `NA`. If 0 means no edge, and the other weights are
#'   positive, use `edges = "lognormal"`.
#'
#' @section Two modes:
#' These have the class `jointsbm_modes_message`.
#' * **Fitting one mode, since...** The graphs look as if they had two modes, but something stands
#'   in the way, such as an edge within one side or a graph without `type`. Mend what the message
#'   names, or set `bipartite = FALSE` if one mode is right.
#' * **This method treats two-mode graphs as having one mode.** Use [joint_sbm()], which gives each
#'   side its own blocks.
#'
#' @section From compare_graphs():
#' * **Differences may be missed, or put down to the wrong block or cell**
#'   (`jointsbm_names_warning`). Names can't be matched across graphs, the fit has no draws by
#'   which to tell, or many graphs are too small or sparse to show their blocks. A small p-value
#'   still shows that the graphs differ, but not how. The remedies are those
#'   for `names` and `certainty` above.
#' * **The blocks' shares are not tested** (`jointsbm_shares_warning`). They are mostly guesses in
#'   some graphs, and those go with `by`. Compare graphs of like size and density.
#' * **A factor in `subject` is ignored** (`jointsbm_subject_warning`). `by` is constant within
#'   another, whose graphs are averaged. The tests take those averages to be independent.
#' * **The smallest possible p-value is...** There are too few graphs, or too few permutations, for
#'   a smaller one. Raise `n_permutations` if that is the limit; otherwise only more graphs help.
#' * **Left out graphs whose `by` is NA.** Fill in their values if they should count.
#' * **Cells are net of the nodes' degrees.** Degree correction absorbs much of a difference in how
#'   many edges a block has. To test that too, fit without it, giving this fit as `init`.
#'
#' @section From compare_models() and cluster_graphs():
#' * **Fitting each graph alone predicts better.** The graphs differ in their connectivity. See
#'   where with [graph_summary()] and [residuals()][residuals.jointsbm_fit], or look for groups with
#'   [cluster_graphs()].
#' * **Degrees alone predict better, or about as well.** The blocks add little. Try other values of
#'   `k`, and be ready to report that there are none.
#' * **The labels differ from fold to fold**, with an NMI under 0.7. Try a smaller `k`.
#' * **This k is the largest tried**, or **no more groups were tried.** Widen `k` or `n_groups`.
#' * **The group is under 90% certain** for some graphs. See their rows of `probabilities`.
#'
#' @section Others:
#' * **The new graphs have no such attribute**, or **the fit never saw a value.** `predict()` does
#'   without it. Check that names and values are spelt as in the graphs that were fitted.
#' * **Too many pairs recur to look each one up** (`jointsbm_simulate_message`). The simulations of
#'   this tracked fit ignore what each pair did in other graphs. Fit fewer graphs if that matters.
#' * **The eigenvectors are only approximate.** A graph's leading eigenvalues lie very close
#'   together, as in a path or a lattice, so its spectral labels mean little. Use [joint_sbm()].
#' * **The cluster was interrupted in mid-call** (`jointsbm_cluster_warning`). Its next calls could
#'   return stale replies. Stop it, and make a new one.
#'
#' @seealso [summary.jointsbm_fit()], and `vignette("models")` for several of these at work.
#' @name jointsbm-notes
#' @examples
#' set.seed(1)
#' twins <- rbind(c(0.5, 0.05), c(0.05, 0.5))
#' graphs <- sample_joint_sbm(10, 40, twins, alpha = 0.1, known = 0.1)
#' names(summary(joint_sbm(graphs, 2))$notes)
#' names(summary(joint_sbm(graphs, 2, known = "known"))$notes)
NULL
