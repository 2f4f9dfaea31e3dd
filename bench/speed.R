# Speed and memory against their targets. Run it on an idle machine.
# Rscript bench/speed.R [eigensolver] [real] [one_graph] [folder] [cluster] [growth] [large] [rival]

source("bench/common.R")
for (file in list.files("bench/speed", full.names = TRUE)) source(file)

run_parts(list(
  eigensolver = eigensolver, real = real, one_graph = one_graph, folder = folder, cluster = cluster,
  growth = growth, large = large, rival = rival
))
