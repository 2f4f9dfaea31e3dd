// JointSpec, the embeddings, and the baselines that cluster each graph alone.
#include <functional>

#include "bindings.h"
#include "core/jointspec/fit.h"
#include "core/node2vec/node2vec.h"
#include "core/spectral/kmeans.h"

using jointsbm::Collection;
using jointsbm::Embedding;
using jointsbm::Label;

namespace {

// Stacks the graphs' embeddings in R's memory. Threads may store different graphs at once.
class Stack {
 public:
  Stack(const Collection& graphs, int k)
      : offsets_(jointsbm::node_offsets(graphs)),
        rows_(Rcpp::no_init(static_cast<int>(offsets_.back()), k)),
        values_(k, static_cast<int>(graphs.size())),
        converged_(static_cast<R_xlen_t>(graphs.size())),
        row_cells_(rows_.begin()),
        value_cells_(values_.begin()),
        flags_(converged_.begin()) {}

  void store(std::size_t graph, const Embedding& embedding) const {
    const std::size_t k = embedding.n_dims;
    for (std::size_t d = 0; d < k; ++d) {
      double* column = row_cells_ + d * offsets_.back() + offsets_[graph];
      for (std::size_t i = 0; i < embedding.n_nodes; ++i) column[i] = embedding.rows[i * k + d];
      value_cells_[graph * k + d] = embedding.values[d];
    }
    flags_[graph] = embedding.converged ? 1 : 0;
  }

  Rcpp::List to_r() const {
    return Rcpp::List::create(Rcpp::Named("rows") = rows_, Rcpp::Named("values") = values_,
                              Rcpp::Named("converged") = converged_);
  }

 private:
  std::vector<std::size_t> offsets_;
  Rcpp::NumericMatrix rows_, values_;
  Rcpp::LogicalVector converged_;
  double* row_cells_;
  double* value_cells_;
  int* flags_;
};

using Embedder = std::function<std::vector<double>(std::size_t graph, jointsbm::Random& random)>;

// `plan` holds k, n_starts, and the initial labels or none.
Rcpp::IntegerVector cluster_each(const Collection& graphs, std::size_t n_dims,
                                 const Embedder& embed, const Rcpp::List& plan,
                                 const Rcpp::List& run) {
  const auto k = Rcpp::as<std::size_t>(plan["k"]);
  const auto n_starts = Rcpp::as<std::size_t>(plan["n_starts"]);
  const std::vector<Label> initial = jointsbm::labels_from_r(plan["initial"]);
  const std::vector<std::size_t> offsets = jointsbm::node_offsets(graphs);
  const std::uint64_t seed = jointsbm::seed_of(run);
  std::vector<Label> labels(offsets.back());
  jointsbm::Runner runner = jointsbm::runner_of(run);
  runner.announce("Clustering each graph");
  jointsbm::for_each_graph(graphs, runner, [&](std::size_t g) {
    jointsbm::Random random(seed, g);
    const std::vector<double> rows = embed(g, random);
    const jointsbm::Clustering found =
        initial.empty()
            ? jointsbm::kmeans(rows, n_dims, k, n_starts, random)
            : jointsbm::kmeans_from(rows, n_dims, k,
                                    {initial.data() + offsets[g], initial.data() + offsets[g + 1]});
    std::copy(found.labels.begin(), found.labels.end(), labels.data() + offsets[g]);
  });
  return jointsbm::labels_to_r(labels);
}

// From iso_node2vec().
jointsbm::node2vec::Settings walk_settings(const Rcpp::List& list) {
  const auto whole = [&](const char* name) { return Rcpp::as<std::size_t>(list[name]); };
  return {list["p"],      list["q"], whole("n_dims"), whole("n_walks"), whole("walk_length"),
          whole("window")};
}

}  // namespace

// Gives the unit eigenvectors, or with `transformed` the paper's Q*.
// [[Rcpp::export(rng = false)]]
Rcpp::List embed_graphs(SEXP handle, int k, bool transformed, const Rcpp::List& run) {
  const Collection& graphs = jointsbm::collection_of(handle);
  const auto total_nodes = static_cast<double>(jointsbm::node_offsets(graphs).back());
  const Stack stack(graphs, k);
  jointsbm::Runner runner = jointsbm::runner_of(run);
  runner.announce("Finding eigenvectors");
  jointsbm::for_each_graph(graphs, runner, [&](std::size_t g) {
    Embedding embedding = jointsbm::adjacency_eigenvectors(graphs[g], static_cast<std::size_t>(k),
                                                           jointsbm::kTightTolerance);
    if (transformed) jointsbm::jointspec::transform(embedding, total_nodes);
    stack.store(g, embedding);
  });
  return stack.to_r();
}

// [[Rcpp::export(rng = false)]]
Rcpp::List run_jointspec(SEXP handle, const Rcpp::List& plan, const Rcpp::List& run) {
  const Collection& graphs = jointsbm::collection_of(handle);
  const int k = plan["k"];
  jointsbm::Runner runner = jointsbm::runner_of(run);
  const jointsbm::jointspec::Fit fit = jointsbm::jointspec::fit(
      graphs, static_cast<std::size_t>(k), Rcpp::as<std::size_t>(plan["n_starts"]),
      {Rcpp::as<std::size_t>(plan["max_iter"]), plan["tol"]},
      jointsbm::labels_from_r(plan["initial"]), jointsbm::seed_of(run), runner);
  const Stack stack(graphs, k);
  jointsbm::for_each_graph(graphs, runner,
                           [&](std::size_t g) { stack.store(g, fit.graphs[g].embedding()); });
  return Rcpp::List::create(Rcpp::Named("labels") = jointsbm::labels_to_r(fit.labels),
                            Rcpp::Named("embedding") = stack.to_r(),
                            Rcpp::Named("centres") = fit.run.centres,
                            Rcpp::Named("loss") = fit.run.loss,
                            Rcpp::Named("iterations") = static_cast<int>(fit.run.iterations),
                            Rcpp::Named("stop") = static_cast<int>(fit.run.stop) + 1);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cluster_eigenvectors(SEXP handle, const Rcpp::List& plan, const Rcpp::List& run) {
  const Collection& graphs = jointsbm::collection_of(handle);
  const auto total_nodes = static_cast<double>(jointsbm::node_offsets(graphs).back());
  const auto k = Rcpp::as<std::size_t>(plan["k"]);
  const Stack stack(graphs, static_cast<int>(k));
  const Embedder embed = [&](std::size_t g, jointsbm::Random&) {
    Embedding embedding = jointsbm::adjacency_eigenvectors(graphs[g], k, jointsbm::kTightTolerance);
    std::vector<double> rows = embedding.rows;
    jointsbm::jointspec::transform(embedding, total_nodes);
    stack.store(g, embedding);
    return rows;
  };
  const Rcpp::IntegerVector labels = cluster_each(graphs, k, embed, plan, run);
  return Rcpp::List::create(Rcpp::Named("labels") = labels,
                            Rcpp::Named("embedding") = stack.to_r());
}

// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cluster_walks(SEXP handle, const Rcpp::List& walks, const Rcpp::List& plan,
                                  const Rcpp::List& run) {
  const Collection& graphs = jointsbm::collection_of(handle);
  const jointsbm::node2vec::Settings settings = walk_settings(walks);
  const Embedder embed = [&](std::size_t g, jointsbm::Random& random) {
    return jointsbm::node2vec::embed(graphs[g], settings, random);
  };
  return cluster_each(graphs, settings.n_dims, embed, plan, run);
}

// One walk on the first graph, from its first node.
// [[Rcpp::export(rng = false)]]
std::vector<double> draw_walk(SEXP handle, const Rcpp::List& walks, const Rcpp::List& run) {
  jointsbm::Random random(jointsbm::seed_of(run));
  std::vector<jointsbm::NodeId> path;
  jointsbm::node2vec::walk(jointsbm::collection_of(handle).at(0).out, 0, walk_settings(walks),
                           random, path);
  std::vector<double> nodes(path.begin(), path.end());
  for (double& node : nodes) node += 1.0;
  return nodes;
}

// `points` has a column for each point.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cluster_points(const Rcpp::NumericMatrix& points, int k, int n_starts,
                                   const Rcpp::List& run) {
  jointsbm::Random random(jointsbm::seed_of(run));
  const jointsbm::Runner interrupts = jointsbm::runner_of(run);
  return jointsbm::labels_to_r(
      jointsbm::kmeans({points.begin(), points.end()}, static_cast<std::size_t>(points.nrow()),
                       static_cast<std::size_t>(k), static_cast<std::size_t>(n_starts), random)
          .labels);
}
