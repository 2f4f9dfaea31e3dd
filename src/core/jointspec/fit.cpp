#include "core/jointspec/fit.h"

#include <algorithm>
#include <utility>

namespace jointsbm::jointspec {
namespace {

// Where each batch of neighbouring graphs starts. A small graph costs less than handing it out.
std::vector<std::size_t> batches_of(const std::vector<std::size_t>& offsets) {
  constexpr std::size_t kNodesPerBatch = 500;
  std::vector<std::size_t> starts{0};
  for (std::size_t g = 1; g < offsets.size(); ++g) {
    if (g + 1 == offsets.size() || offsets[g] - offsets[starts.back()] >= kNodesPerBatch) {
      starts.push_back(g);
    }
  }
  return starts;
}

}  // namespace

Fit fit(const Collection& graphs, std::size_t k, std::size_t n_starts, Settings settings,
        const std::vector<Label>& initial, std::uint64_t seed, Runner& runner) {
  const std::vector<std::size_t> offsets = node_offsets(graphs);
  const auto total_nodes = static_cast<double>(offsets.back());
  Fit best;
  best.graphs.assign(graphs.size(), GraphRun({}, k, total_nodes, Random(seed)));
  runner.announce("Finding eigenvectors");
  for_each_graph(graphs, runner, [&](std::size_t g) {
    best.graphs[g] = GraphRun(adjacency_eigenvectors(graphs[g], k, kTightTolerance), k, total_nodes,
                              Random(seed, g));
    if (initial.empty()) return;
    best.graphs[g].set_labels({initial.data() + offsets[g], initial.data() + offsets[g + 1]});
  });

  const std::vector<std::size_t> batches = batches_of(offsets);
  const Exchange exchange = [&](const std::vector<double>& request, std::size_t reply_size) {
    std::vector<Sums> replies(runner.threads());
    runner.for_each(batches.size() - 1, [&](std::size_t batch, std::size_t worker) {
      if (replies[worker].size() == 0) replies[worker] = Sums(reply_size);
      for (std::size_t g = batches[batch]; g < batches[batch + 1]; ++g) {
        best.graphs[g].answer(request, replies[worker]);
      }
    });
    Sums total(reply_size);
    for (const Sums& reply : replies) {
      if (reply.size() > 0) total.merge(reply);
    }
    return total;
  };
  for (std::size_t start = 0; start < n_starts; ++start) {
    runner.announce("Clustering", start, n_starts);
    settings.scatter = start > 0 || initial.empty();
    Run run = iterate(k, settings, exchange);
    if (start > 0 && !(run.loss < best.run.loss)) continue;
    best.run = std::move(run);
    best.labels.clear();
    for (const GraphRun& graph : best.graphs) {
      best.labels.insert(best.labels.end(), graph.labels().begin(), graph.labels().end());
    }
  }
  return best;
}

}  // namespace jointsbm::jointspec
