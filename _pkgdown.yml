# Build the site with tools/site.R, which keeps pkgdown out of vignettes/source.
template:
  bootstrap: 5

reference:
- title: Overview
  contents:
  - jointsbm-package
- title: Read networks
  contents:
  - read_graphs
  - slice_graphs
  - jointsbm-input
- title: Choose and fit a model
  contents:
  - auto_sbm
  - joint_sbm
  - update.jointsbm_fit
  - compare_models
- title: Read a fit
  contents:
  - summary.jointsbm_fit
  - memberships
  - confint.jointsbm_fit
  - term_effects
  - community_summary
  - as.data.frame.jointsbm_fit
- title: Follow nodes across graphs
  contents:
  - transitions
- title: Check a fit
  contents:
  - diagnostics
  - goodness_of_fit
  - graph_summary
  - residuals.jointsbm_fit
  - logLik.jointsbm_fit
  - jointsbm-notes
- title: Score against known labels
  contents:
  - agreement
  - nmi
- title: Plot and export
  contents:
  - plot.jointsbm_fit
  - block_colours
  - relabel_blocks
  - add_blocks
- title: Compare and group graphs
  contents:
  - compare_graphs
  - graph_features
  - cluster_graphs
  - predict.jointsbm_groups
- title: Predict and simulate
  contents:
  - predict.jointsbm_fit
  - edge_probability
  - missing_edges
  - simulate.jointsbm_fit
  - sample_joint_sbm
- title: Reproducing the paper
  desc: >
    These repeat the analyses of Gomes, Rao and Neville (2019), with `example_theta()` and `mcr()`
    above. A new analysis needs none of them.
  contents:
  - joint_spec
  - iso_spec
  - iso_node2vec
  - estimate_theta
  - compare_methods
  - theta_sse
  - read_karnataka
  - cooccurrence_graphs
  - label_entropy

articles:
- title: Using the package
  navbar: ~
  contents:
  - jointsbm
  - coming-from
  - models
  - time
  - subjects
  - terms
  - missing
- title: How it works
  navbar: How it works
  contents:
  - method
  - evidence
  - speed
- title: The paper's analyses
  navbar: The paper's analyses
  contents:
  - simulations
  - karnataka
  - word-graphs
