# Installs jointsbm and whatever it lacks, and runs the README's example: Rscript tools/demo.R

source("tools/setup.R")
install_jointsbm(optional = "cheddar")
library(jointsbm)

if (nzchar(system.file(package = "cheddar"))) {
  readme <- readLines("README.md", encoding = "UTF-8")
  first <- match("```r", readme)
  example <- readme[first + seq_len(match("```", readme[-seq_len(first)]) - 1L)]
  figure <- "Rplots.pdf"
  grDevices::pdf(figure, width = 7, height = 3.5)
  source(exprs = parse(text = example), echo = TRUE, max.deparse.length = Inf)
  invisible(grDevices::dev.off())
  message("The plot is in ", figure, ".")
} else {
  message("The food webs need cheddar, which could not be installed. These graphs are simulated.")
  set.seed(1)
  fit <- joint_sbm(sample_joint_sbm(n_graphs = 40, n_nodes = 100), k = 6)
  print(summary(fit))
  print(agreement(fit, truth = "block"))
}
