# Speed and memory against their targets. Run it on an idle machine.
# Rscript bench/speed.R [eigensolver] [real] [tiny] [one_graph] [folder] [cluster] [many] [growth]
#   [shapes] [large] [rival]

source("bench/common.R")
for (file in list.files("bench/speed", full.names = TRUE)) source(file)

run_parts(list(
  eigensolver = eigensolver, real = real, tiny = tiny, one_graph = one_graph, folder = folder,
  cluster = cluster, many = many, growth = growth, shapes = odd_shapes, large = large, rival = rival
), keep_reports = TRUE)
