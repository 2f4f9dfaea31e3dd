// The sparse form of a graph that every algorithm reads.
#ifndef JOINTSBM_CORE_GRAPH_H
#define JOINTSBM_CORE_GRAPH_H

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

namespace jointsbm {

using NodeId = std::uint32_t;
using Label = std::int32_t;  // A block, counted from 0.

// Compressed rows. Each row is sorted and has no repeat and no self-loop.
struct Adjacency {
  std::vector<std::uint32_t> offsets;  // One more than the nodes; empty if the list is unused.
  std::vector<NodeId> targets;
  std::vector<double> weights;  // Not 0, one per target; empty if all are 1.

  bool empty() const { return targets.empty(); }
  double weight(std::size_t entry) const { return weights.empty() ? 1.0 : weights[entry]; }
};

// An undirected graph lists each edge from both ends in `out` and leaves `in` unused.
struct Graph {
  std::size_t n_nodes = 0;
  bool directed = false;
  Adjacency out;  // Always has its offsets, as has `in` when the graph is directed.
  Adjacency in;
  Adjacency missing_out;  // Unobserved pairs, which are never also edges.
  Adjacency missing_in;

  std::size_t n_edges() const { return directed ? out.targets.size() : out.targets.size() / 2; }
};

using Collection = std::vector<Graph>;

// Threads that take the largest graphs first finish at about the same time.
inline std::vector<std::size_t> largest_first(const Collection& graphs) {
  std::vector<std::size_t> order(graphs.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  const auto cost = [&](std::size_t g) { return 16 * graphs[g].n_nodes + graphs[g].n_edges(); };
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return cost(a) > cost(b); });
  return order;
}

// Where each graph's nodes start when all are stacked; the last entry is their number.
inline std::vector<std::size_t> node_offsets(const Collection& graphs) {
  std::vector<std::size_t> offsets(graphs.size() + 1, 0);
  for (std::size_t g = 0; g < graphs.size(); ++g) offsets[g + 1] = offsets[g] + graphs[g].n_nodes;
  return offsets;
}

}  // namespace jointsbm

#endif
