#include "core/block_counts.h"

#include <vector>

namespace jointsbm {
namespace {

void add_entries(const Adjacency& rows, const Label* labels, std::size_t k, double sign,
                 double* cells) {
  for (std::size_t i = 0; i + 1 < rows.offsets.size(); ++i) {
    for (std::size_t e = rows.offsets[i]; e < rows.offsets[i + 1] && labels[i] >= 0; ++e) {
      const Label to = labels[rows.targets[e]];
      if (to < 0) continue;
      cells[static_cast<std::size_t>(to) * k + static_cast<std::size_t>(labels[i])] +=
          sign * rows.weight(e);
    }
  }
}

}  // namespace

void count_blocks(const Graph& graph, const Label* labels, std::size_t k, double* edges,
                  double* pairs) {
  std::vector<double> sizes(k, 0.0);
  for (std::size_t i = 0; i < graph.n_nodes; ++i) {
    if (labels[i] >= 0) sizes[static_cast<std::size_t>(labels[i])] += 1.0;
  }
  add_entries(graph.out, labels, k, 1.0, edges);
  add_entries(graph.missing_out, labels, k, -1.0, pairs);
  for (std::size_t b = 0; b < k; ++b) {
    for (std::size_t l = 0; l < k; ++l) pairs[l * k + b] += sizes[b] * sizes[l];
    pairs[b * k + b] -= sizes[b];
    if (graph.directed) continue;
    edges[b * k + b] /= 2.0;
    pairs[b * k + b] /= 2.0;
  }
}

}  // namespace jointsbm
