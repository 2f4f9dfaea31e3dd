#include <algorithm>

#include "core/node2vec/node2vec.h"

namespace jointsbm::node2vec {
namespace {

// Draws a neighbour evenly and accepts it by its bias, so that no table of pairs is needed.
NodeId step(const Adjacency& edges, NodeId previous, NodeId current, const Settings& settings,
            Random& random) {
  const NodeId* targets = edges.targets.data();
  const std::size_t degree = edges.offsets[current + 1] - edges.offsets[current];
  const double largest = std::max({1.0 / settings.p, 1.0, 1.0 / settings.q});
  const bool unbiased =
      previous == current || degree == 1 || (settings.p == 1.0 && settings.q == 1.0);
  while (true) {
    const NodeId next = targets[edges.offsets[current] + random.below(degree)];
    if (unbiased) return next;
    double bias = 1.0 / settings.p;
    if (next != previous) {
      const bool near = std::binary_search(targets + edges.offsets[previous],
                                           targets + edges.offsets[previous + 1], next);
      bias = near ? 1.0 : 1.0 / settings.q;
    }
    if (random.uniform() * largest < bias) return next;
  }
}

}  // namespace

void walk(const Adjacency& edges, NodeId start, const Settings& settings, Random& random,
          std::vector<NodeId>& path) {
  path.assign(1, start);
  if (edges.offsets[start] == edges.offsets[start + 1]) return;
  NodeId previous = start;
  while (path.size() < settings.walk_length) {
    const NodeId current = path.back();
    path.push_back(step(edges, previous, current, settings, random));
    previous = current;
  }
}

}  // namespace jointsbm::node2vec
