#' @section Where to start:
#' `vignette("jointsbm")` is a first analysis, and `vignette("coming-from")` translates from ergm,
#' sbm, igraph and graph-tool. `vignette("method")` has the model, the algorithm and a glossary, and
#' `vignette("evidence")` how well they work.
#'
#' @section Functions by task:
#' * **Read networks:** [read_graphs()], [slice_graphs()], and the forms in [jointsbm-input].
#' * **Choose and fit a model:** [auto_sbm()], [joint_sbm()], [update()][update.jointsbm_fit()],
#'   [compare_models()].
#' * **Read a fit:** [summary()][summary.jointsbm_fit()], [memberships()], [connectivity()],
#'   [block_proportions()], [block_profiles()], [confint()][confint.jointsbm_fit()],
#'   [term_effects()], [community_summary()], and the [tidiers][as.data.frame.jointsbm_fit()].
#' * **Follow nodes across graphs:** [transitions()], [node_summary()].
#' * **Check a fit:** [diagnostics()], [goodness_of_fit()], [graph_summary()],
#'   [residuals()][residuals.jointsbm_fit()], [logLik()][logLik.jointsbm_fit()], [jointsbm-notes].
#' * **Score against known labels:** [agreement()], [nmi()], [ari()].
#' * **Plot and export:** [plot()][plot.jointsbm_fit()], [block_colours()], [relabel_blocks()],
#'   [add_blocks()].
#' * **Compare and group graphs:** [compare_graphs()], [graph_features()], [cluster_graphs()] and
#'   [its methods][predict.jointsbm_groups()].
#' * **Predict and simulate:** [predict()][predict.jointsbm_fit()], [edge_probability()],
#'   [missing_edges()], [simulate()][simulate.jointsbm_fit()], [sample_joint_sbm()].
#'
#' @section Reproducing the paper:
#' These repeat the analyses of Gomes, Rao and Neville (2019). A new analysis needs none of them.
#' * **Its methods:** [joint_spec()], [iso_spec()], [iso_node2vec()], [estimate_theta()].
#' * **Its simulations:** [example_theta()], [compare_methods()], [mcr()], [theta_sse()].
#' * **Its villages and word graphs:** [read_karnataka()], [cooccurrence_graphs()],
#'   [label_entropy()], [top_words()].
#'
#' @section Options:
#' `jointsbm.threads` sets the default number of threads, which is otherwise 2.
#' The number of threads never changes a result; [set.seed()] governs all randomness.
#' `jointsbm.vectorise = FALSE` turns off the AVX2 path of [joint_sbm()], which changes no result.
#' @references `r references("gomes2019")`
#' @useDynLib jointsbm, .registration = TRUE
#' @importFrom Rcpp evalCpp
#' @importFrom rlang %||%
"_PACKAGE"
