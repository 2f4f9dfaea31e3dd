#' Plot a fit
#'
#' @description
#' | `type` | shows | needs | takes |
#' |---|---|---|---|
#' | `"theta"` | the connectivity matrix as a heat map | | `what`, `scale` |
#' | `"blocks"` | the same as a network of blocks, sized by share | | |
#' | `"communities"` | every community by its size and density | | |
#' | `"flow"` | blocks or lineages over time, and the nodes that move | `track` | `level` |
#' | `"proportions"` | each graph's share of each block | | `by`, `soft` |
#' | `"map"` | the graphs in two dimensions, with the odd ones named | | `by` |
#' | `"adjacency"` | matrices, sorted by community | `graphs` | `graph`, `labels`, `scale` |
#' | `"network"` | graphs, with nodes coloured by block | `graphs` | `graph`, `labels`, `layout` |
#' | `"embedding"` | nodes in spectral coordinates | `graphs`, unless kept | `graph`, `dims` |
#' | `"attribute"` | the blocks against a vertex attribute | `attribute` | |
#' | `"criterion"` | how far each `k` falls below the best | [joint_sbm()] | |
#' | `"chains"` | each chain's draws; see [diagnostics()] | [joint_sbm()] | |
#' | `"terms"` | each graph's effects, and the collection's; see [term_effects()] | `terms` | |
#' | `"graphs"` | each graph's misfit and match | [joint_sbm()] | |
#' | `"check"` | the real graphs against simulated ones | `graphs` | `graph`, `nsim` |
#'
#' A block has the same colour in every plot: see [block_colours()]. [relabel_blocks()] sets the
#' blocks' names and order. The check's simulations are random, so call [set.seed()] first to
#' repeat them.
#'
#' @section The network:
#' By default each community fills a disc, and a block lies in the same direction in every graph.
#' That separates the blocks even where the edges don't. To judge how distinct they are, use a
#' layout that ignores them, such as `layout = igraph::layout_with_fr`.
#'
#' @section The flow:
#' Each block or lineage runs level, beside those with which it trades most nodes. A bar counts its
#' named nodes at one time, and a ribbon those that are present at the next time too. A node that is
#' in several graphs at one time counts once, where most of them put it. Lineages have marks for the
#' births, splits, merges and deaths in [community_summary()]. The 12 largest have colours, which
#' are not their blocks'.
#'
#' @section Checking a fit:
#' `"graphs"` draws `misfit` and `match` from [graph_summary()]. A graph that stands apart is one
#' that the model describes badly, or whose blocks may carry the wrong names.
#'
#' `"check"` is the plot of [goodness_of_fit()], which also has the numbers and says what would
#' help. Each statistic of each graph is a point in the envelope of its simulations.
#'
#' @section The map:
#' The axes are the first two principal components of [graph_features()], in which a feature counts
#' by how far it varies beyond chance. Up to eight graphs are named, whose distance from the middle
#' is an outlier. That distance is over all the features, so an odd graph may not lie at the rim.
#'
#' @section The embedding:
#' A fit from [joint_spec()] or [iso_spec()] keeps the coordinates that it clustered, and those are
#' drawn. For other fits they are each graph's leading eigenvectors, after the edges of busy nodes
#' are weighted down. Negative weights are left out, and under degree correction each node is
#' scaled to length 1. Eigenvectors have no direction in common across graphs, so each graph is
#' rotated to line up its blocks with the others', and the coordinates are the principal components
#' of the result. That uses the labels: judge by it how distinct the blocks are, and not whether
#' their names match across graphs.
#'
#' @section Large data:
#' These are condensed, and a caption then says how. Over 40 graphs go without their names, and over
#' 400 are averaged in batches. An adjacency matrix of over 300 nodes is drawn in cells of several
#' nodes. A dense weighted network shows its strongest edges, and the network of blocks its
#' strongest links. The embedding shows 20,000 evenly spaced nodes and the check 100 graphs. An
#' attribute's rarest levels beyond 25 are joined, and far outliers are left off the axes. The flow
#' shows 40 evenly spaced times, and the 200 largest lineages.
#'
#' @param x A fit.
#' @param type A string that names the plot, from the table above.
#' @param ... Must be empty: name the options that follow.
#' @param graphs The graphs that were fitted, matched to the fit as in [add_blocks()].
#' @param graph The names or numbers of the graphs to draw. The adjacency and network plots give
#'   each a panel, up to 36, and by default draw the first. The others by default take them all.
#' @param attribute The name of a vertex attribute, a list like [memberships()], or another fit.
#'   Numbers with over 12 distinct values give box plots, on a log scale if they are positive and
#'   very skewed. Anything else gives bars.
#' @param dims The two coordinates of the embedding to draw; by default the first two.
#' @param by What orders the graphs' proportions, or colours the map: the name of a graph attribute
#'   or of another column of [graph_summary()], or a vector with a value for each graph. Up to 12
#'   categories give a panel of proportions each. With over 40 graphs, categories that are more or
#'   too small for a panel give one bar each, of their mean. By default, like graphs stand together.
#' @param soft `TRUE` for expected shares, as in [block_proportions()]. By default the labels are
#'   counted.
#' @param labels `TRUE` to write the nodes' names, or other text in the forms of `attribute`, with
#'   `NA` for nodes to leave bare. Text that would cover other text is left out.
#' @param scale How values become shades: `"linear"`, `"sqrt"` or `"log"`. `NULL` is linear, unless
#'   most values would then look alike: Theta then takes the square root, and weights the log.
#'   Values of both signs get two hues about a white 0, and can't take the log.
#' @param nsim The number of collections to simulate. `NULL` is 39, whose range would hold a
#'   further simulation 19 times in 20.
#' @param what A string, as in [connectivity()]: `"theta"` (the default), `"mean"`, `"sd"` or
#'   `"within"`, which is drawn on Theta's diagonal.
#' @param layout Where the nodes go, in place of the discs. One of:
#'   * a numeric matrix or data frame with two columns, x and y, for every graph drawn. Its rows are
#'     matched to the nodes by name if both have names, and otherwise by position;
#'   * a list of those, named by graph, or else with one for each graph of the fit, or for each
#'     that is drawn;
#'   * a function that returns one, given an igraph object as from [add_blocks()].
#'
#'   Coordinates keep their units, unless several graphs each have their own.
#' @param level `"block"` or `"lineage"`, as in [memberships()]. `NULL` is lineages if some block
#'   holds several communities in one graph, and otherwise blocks.
#' @return A ggplot object.
#' @examples
#' set.seed(1)
#' theta <- rbind(c(0.6, 0.05, 0.1), c(0.05, 0.35, 0.02), c(0.1, 0.02, 0.15))
#' graphs <- sample_joint_sbm(6, 40, theta, alpha = 0.2)
#' fit <- joint_sbm(graphs, 3, chains = 1, draws = 20)
#' plot(fit)
#' plot(fit, "proportions", by = "edges")
#' plot(fit, "network", graphs = graphs, graph = 2, labels = TRUE)
#' plot(fit, "network", graphs = graphs, graph = 2, layout = igraph::layout_with_fr)
#' plot(fit, "attribute", attribute = "block") + ggplot2::labs(y = "True block")
#' @importFrom rlang .data
#' @export
plot.jointsbm_fit <- function(x, type = c(
                                "theta", "proportions", "adjacency", "network", "embedding",
                                "criterion", "attribute", "blocks", "graphs", "check", "map",
                                "communities", "flow", "chains", "terms"
                              ), ..., graphs = NULL, graph = NULL, attribute = NULL, dims = NULL,
                              by = NULL, labels = NULL, scale = NULL, nsim = NULL, soft = NULL,
                              what = NULL, layout = NULL, level = NULL) {
  rlang::check_dots_empty()
  fit <- check_fit(x)
  type <- check_choice(type, eval(formals(plot.jointsbm_fit)$type))
  call <- rlang::current_env()
  check_plot_arguments(type, call)
  if (!is.null(scale)) {
    scale <- check_choice(scale, c("linear", "sqrt", "log"))
  }
  switch(type,
    theta = plot_theta(fit, what, scale, call),
    blocks = plot_blocks(fit),
    proportions = plot_proportions(fit, by, soft, call),
    communities = plot_communities(fit, call),
    flow = plot_flow(fit, level, call),
    map = plot_map(fit, by, call),
    adjacency = plot_adjacency(fit, drawn_graphs(fit, graphs, graph, labels, call), scale, call),
    network = plot_network(fit, drawn_graphs(fit, graphs, graph, labels, call), layout, call),
    embedding = plot_embedding(fit, graphs, graph, dims, call),
    attribute = plot_attribute(fit, attribute, call),
    criterion = plot_criterion(fit, call),
    chains = plot_chains(fit, call),
    terms = plot_terms(fit, call),
    graphs = plot_graph_fits(fit, call),
    check = plot_check(fit, graphs, graph, nsim, call)
  )
}

# `call` is the method's frame, which holds the arguments.
check_plot_arguments <- function(type, call) {
  used_by <- list(
    graph = c("adjacency", "network", "embedding", "check"), attribute = "attribute",
    dims = "embedding", by = c("proportions", "map"), labels = c("adjacency", "network"),
    scale = c("theta", "adjacency"), nsim = "check", soft = "proportions", what = "theta",
    layout = "network", level = "flow"
  )
  for (arg in names(used_by)) {
    if (!is.null(call[[arg]]) && !type %in% used_by[[arg]]) {
      cli::cli_abort(c(
        "The {.val {type}} plot does not use {.arg {arg}}.",
        i = "Set {.arg type} to a plot that does: {.val {used_by[[arg]]}}."
      ), call = call)
    }
  }
}
