# Installs jointsbm and whatever it lacks, and fits simulated graphs: Rscript tools/demo.R

source("tools/setup.R")
install_jointsbm()
library(jointsbm)

set.seed(1)
graphs <- sample_joint_sbm(n_graphs = 100, n_nodes = 100)
methods <- c("joint_sbm", "joint_spec", "iso_spec")
results <- compare_methods(graphs, k = 6, truth = "block", methods = methods)

print(summary(attr(results, "fits")$joint_sbm))
cat("\nAgainst the true blocks, over all nodes and in the median graph:\n")
print(results, digits = 2L, row.names = FALSE)
