#' Fit one block model to many graphs by likelihood
#'
#' Fits a stochastic block model (Holland et al. 1983) whose blocks, and connectivity matrix Theta,
#' all the graphs share (Gomes et al. 2019). Each graph has its own block proportions, and may lack
#' some blocks. `vignette("method")` has the equations and priors. The options combine freely, and
#' the defaults are the simplest model, which seldom suits real networks: [auto_sbm()] chooses for
#' you.
#'
#' @section The meaning of Theta:
#' `Theta[a, b]` describes a pair of nodes, from block `a` to block `b`, in a graph of average
#' density.
#'
#' | `edges` | Theta is | `density = "per_graph"` | `degree_correct = TRUE` |
#' |---|---|---|---|
#' | `"binary"` | the probability of an edge | multiplies it | gives each node a weight |
#' | `"count"` | the mean count | multiplies it | likewise |
#' | `"lognormal"` | the probability of an edge | also shifts the log weights | also adds to them |
#' | `"gaussian"` | the mean weight | shifts it | adds an effect for each node |
#'
#' Densities and weights average 1, and shifts and effects 0. Under degree correction a binary edge
#' has the probability `1 - exp(-rate)`, the weights and the density multiply the rate, and Theta is
#' that probability averaged over them. Weights, or their logs, have a mean and a standard deviation
#' for each pair of blocks; see [connectivity()].
#'
#' Blocks are numbered by falling `Theta[a, a]`, or density inside their communities, unless `known`
#' or an earlier fit fixes the numbers.
#'
#' @section Communities inside blocks:
#' A social network is many circles that look alike. A flat model must spend a block on each, and
#' can't then say which is which from graph to graph. With `nested = TRUE` each graph has its own
#' communities, as many as it needs, and a block is a type of community that all graphs share: its
#' size, its density inside, and its edges to other blocks. `k` counts the blocks, and may well
#' be 1. The search starts from Louvain's communities (Blondel et al. 2008). See
#' [community_summary()], and `vignette("models")` for an example.
#'
#' Theta is then between nodes of different communities, and `density` multiplies only that. A block
#' is left as one community in each graph unless dividing it raises the criterion. If none is
#' divided, the result is the flat fit. The criterion is estimated from draws, and for a large
#' collection `k` is chosen on a sample of the graphs.
#'
#' @section Nodes that recur:
#' With `track`, the nodes of one name inform each other's blocks. Each name has a usual block, and
#' its nodes stray from it by chances that are estimated, so names that mean nothing cost nothing.
#' Any overlap will do. With `time`, a name's block moves by such chances at each step, and over a
#' longer gap once for each step in it (compare Matias and Miele 2017). Graphs that share a time are
#' layers. See [transitions()], [node_summary()] and `vignette("time")`.
#'
#' What a pair of names did in the other graphs also enters [edge_probability()], so a tracked fit
#' keeps the edges between named nodes. In a nested fit names inform the block, and not the
#' community, which `memberships(level = "lineage")` follows afterwards.
#' In two-mode graphs a row and a column of one name are tracked apart.
#'
#' @section Two modes:
#' In two-mode graphs, such as plants by pollinators, each side has its own blocks and proportions,
#' and only pairs across the sides count. Column blocks are numbered after row blocks, and
#' [connectivity()] is row blocks x column blocks. With `bipartite = NULL`, graphs that can't be
#' fitted so are fitted with one mode, and a message says why.
#'
#' @section Chains and certainty:
#' A chain searches for the blocks from its own starts, and then draws labels and Theta from their
#' posterior. Chains share nothing. Their blocks are matched and their draws pooled, into the
#' probabilities of [memberships()], Theta, its intervals, [edge_probability()] and predictions. So
#' those allow for a node's community and for its block, for graphs whose own connectivity scatters
#' about Theta, and for what another seed would find. They take `k` as given, and with `init` all
#' chains begin there. A chain that stays far below the best is left out, and [logLik()] is the best
#' one's. [diagnostics()] compares the chains, and `print()` says if they disagree. Theta's
#' variance includes that between chains, by Rubin's (1987) rule.
#'
#' @section Choosing k:
#' The criterion is the variational bound on the likelihood (Daudin et al. 2008), with labels and
#' proportions integrated out. It adds the log of weak priors, and takes off half the log of the
#' number of observations for each parameter (Schwarz 1978). `k = NULL` goes up from
#' 1 until two further blocks have not raised it, and stops at 20 (or ten past the number of known
#' labels). Large real networks often reward more blocks than are useful. If the best `k` is the
#' largest tried, a message suggests a smaller one. `plot(fit, "criterion")` shows the whole curve.
#' Each chain makes its own choice, which [summary()] reports. The `k` with the best criterion wins,
#' and chains that chose another run again with it.
#'
#' @section Clusters:
#' With `cluster`, each worker is sent its share of the graphs once, or reads its own files if
#' `graphs` is a vector of paths that all workers can reach. After that only parameters and small
#' sums travel, and the result is the same as on one machine. Every worker needs this version of
#' jointsbm, and uses `threads` threads. mirai's clusters are refused, since their calls are not
#' bound to one process. After Ctrl-C a cluster is left ready for use, or a warning says that it
#' must be replaced.
#'
#' If a worker dies, the error has class `jointsbm_cluster_error`, and its element `parameters`
#' holds the latest parameters (`NULL` if there were none yet). Pass those, or the error itself, as
#' `init` to resume on a new cluster. See `vignette("speed")`.
#'
#' @param graphs A list of igraph objects, or any other form in [jointsbm-input]. An `NA` in an
#'   adjacency matrix is an unobserved pair: it is left out of the fit, and [edge_probability()]
#'   predicts it.
#' @param k The number of blocks: one whole number, several to choose among, or `NULL` to search.
#'   With `init`, `NULL` means as many blocks as `init` has. At most 200. For two-mode graphs
#'   it is the total, or a list of the numbers for rows and for columns, such as `list(3, 2:5)`.
#' @param ... Must be empty: name the options that follow.
#' @param edges `"binary"` notes only whether there is an edge. `"count"` takes edge weights as
#'   Poisson counts. `"lognormal"` suits positive weights with a heavy tail, such as contacts or
#'   synapses. `"gaussian"` gives every pair a weight of either sign, as for correlations.
#' @param directed `TRUE`, `FALSE` to ignore direction, or `NULL` to follow the input.
#' @param bipartite `TRUE` for two-mode graphs, which also makes the rows and columns of any matrix,
#'   or the ends of an edge table, two sides. `FALSE` fits one mode, and `NULL` follows the input.
#' @param degree_correct Whether each node has its own propensity for edges, so that blocks are not
#'   just popular and unpopular nodes (Karrer and Newman 2011).
#' @param density `"per_graph"` lets each graph be denser or sparser as a whole.
#' @param nested `TRUE` lets a block hold several communities in each graph; see below.
#' @param track `NULL`, or the vertex attribute that names a node across graphs, such as `"name"`.
#'   A node whose name is `NA` is not tracked.
#' @param time `NULL` if the graphs have no order. Otherwise the name of a graph attribute, a value
#'   for each graph (numbers, dates, date-times or an ordered factor), or `TRUE` for the list's
#'   order. It needs `track`.
#' @param attributes Names of vertex attributes that inform the blocks. In each block a numeric one
#'   is normal, and a character, factor or logical one (of at most 1,000 values) is categorical.
#'   Missing values add nothing. See [block_profiles()].
#' @param terms `NULL`, or a one-sided formula of what else makes a pair likely, such as
#'   `~ nodematch("grade") + edgecov(distances)`. The blocks are then what those leave, and Theta is
#'   for a pair whose terms are 0. See [term_effects()].
#' @param known Labels to hold fixed: a list like [memberships()] with `NA` for the unknown nodes,
#'   or the name of such a vertex attribute. Labels from 1 to `k` are block numbers. Any others name
#'   the first blocks, in sorted order or that of a factor's levels. The other blocks go by their
#'   numbers, or as "unnamed 1" and so on where the labels are numbers too.
#' @param cluster `NULL`, or a cluster for the parallel package, as from [parallel::makeCluster()].
#' @param init Where to start the search, in place of its own starts: labels (in the forms of
#'   `known`), an earlier fit, or the parameters from a cluster error. An earlier fit keeps its
#'   block numbers, and a factor its levels' names and order. `graphs` may hold graphs that a fit
#'   has not seen. Give the model's options again.
#' @param chains The number of independent chains. `NULL` runs two, and adds two at a time while
#'   they disagree: up to eight, or four for a large collection, a nested fit or over ten blocks.
#'   One is quicker, but can't tell whether a rerun would agree.
#' @param budget A positive number that multiplies each chain's starts and draws.
#' @param draws How many times each chain draws the labels. `NULL` takes 20 to 200, more for a small
#'   collection. `0` gives the best chain's point estimate, which is quicker but far too sure of
#'   itself, and on graphs of under about 100 nodes may have the wrong Theta.
#' @param max_iter,tol A chain has settled when an iteration raises the bound by less than `tol`
#'   for each node and edge, or in a nested fit by less than the bound's own noise. It stops trying
#'   after `max_iter` iterations.
#' @param threads The number of threads, which never changes the result.
#' @param progress Whether to show a progress bar on long work.
#' @return A `jointsbm_fit`, a plain list that [saveRDS()] keeps whole. Read it with [summary()],
#'   [memberships()], [connectivity()], [block_proportions()] and [plot()][plot.jointsbm_fit()].
#' @seealso [update()][update.jointsbm_fit()] to fit again, [joint_spec()] for the spectral method,
#'   [predict.jointsbm_fit()] for new graphs.
#' @references
#' `r references("blondel2008", "daudin2008", "gomes2019", "holland1983", "karrer2011")`
#'
#' `r references("matias2017", "rubin1987", "schwarz1978")`
#' @examples
#' set.seed(1)
#' theta <- rbind(c(0.6, 0.05, 0.2), c(0.05, 0.4, 0.05), c(0.2, 0.05, 0.1))
#' graphs <- sample_joint_sbm(8, 40, theta, alpha = 0.2)
#' fit <- joint_sbm(graphs, 3)
#' fit
#' agreement(fit, "block")
#'
#' # Choose k, with a density for each graph.
#' joint_sbm(graphs, 2:4, density = "per_graph")
#' @export
joint_sbm <- function(graphs, k = NULL, ..., edges = c("binary", "count", "lognormal", "gaussian"),
                      directed = NULL, bipartite = NULL, degree_correct = FALSE,
                      density = c("shared", "per_graph"), nested = FALSE, track = NULL,
                      time = NULL, attributes = NULL, terms = NULL, known = NULL, cluster = NULL,
                      init = NULL, chains = NULL, budget = 1, draws = NULL, max_iter = 200L,
                      tol = 1e-6, threads = getOption("jointsbm.threads", 2L),
                      progress = interactive()) {
  rlang::check_dots_empty()
  call <- rlang::current_env()
  fit <- fit_spec(graphs, new_spec(rlang::env_get_list(call, option_names()), call))
  if (k_is_at_limit(fit)) {
    cli::cli_inform(c(
      "!" = "The best {.arg k}, {fit$k}, is the largest that was tried.",
      i = "More blocks may fit better: give {.arg k} a wider range to see.",
      i = smaller_k_note(fit)
    ), class = "jointsbm_k_message")
  }
  with_call(fit, match.call(), "joint_sbm")
}
