# Every threaded path of the core, for tools/sanitize.sh to watch.

library(jointsbm)
options(jointsbm.threads = 4L)
set.seed(1)
graphs <- sample_joint_sbm(24, 70, dispersion = 2, degree_sd = 0.5, known = 0.1)
steps <- sample_joint_sbm(6, 60, 0.05 + diag(0.3, 2), transitions = 0.1 + diag(0.8, 2), time = TRUE)
fits <- suppressMessages(list(
  joint_spec(graphs, 4),
  iso_spec(graphs, 4, align = "match"),
  iso_node2vec(graphs, 4, n_walks = 2),
  joint_sbm(graphs, 2:4),
  joint_sbm(sample_joint_sbm(8, c(20, 30), diag(0.4, 2, 3) + 0.1, edges = "lognormal"), 4:5,
    edges = "lognormal", degree_correct = TRUE, density = "per_graph"
  ),
  joint_sbm(sample_joint_sbm(1, 4e4, (2 + diag(c(30, 20))) / 4e4, alpha = 0), 2, draws = 2),
  joint_sbm(graphs, 6,
    directed = TRUE, degree_correct = TRUE, density = "per_graph", attributes = "block",
    known = "known"
  ),
  joint_sbm(steps, 2:3, track = "name", time = "time"),
  joint_sbm(steps, 2, nested = TRUE, degree_correct = TRUE, track = "name")
))
print(predict(fits[[4L]], graphs))
