#include "core/sampler.h"

#include <algorithm>
#include <cmath>

#include "core/parallel.h"

namespace jointsbm {
namespace {

// The others come by falling weight, so the last probability bounds all that follow. Skip a
// geometric number of them under that bound, and thin to the true probability.
void draw_row(const Blueprint& blueprint, NodeId node, double rate, const NodeId* other,
              const NodeId* end, Random& random, DrawnEdges& drawn) {
  const auto rate_with = [&](NodeId j) { return rate * blueprint.in_weights[j]; };
  const auto probability_with = [&](NodeId j) {
    return blueprint.family->edge_chance(rate_with(j));
  };
  for (; other < end; ++other) {
    const double bound = probability_with(*other);
    if (!(bound > 0.0)) return;
    const double skip = std::log(1.0 - random.uniform()) / std::log1p(-bound);
    if (!(skip < static_cast<double>(end - other))) return;
    other += static_cast<std::ptrdiff_t>(skip);
    if (*other == node || random.uniform() * bound >= probability_with(*other)) continue;
    drawn.ends.push_back(node);
    drawn.ends.push_back(*other);
    drawn.rates.push_back(rate_with(*other));
  }
}

}  // namespace

DrawnEdges draw_edges(const Blueprint& blueprint, Random& random) {
  std::vector<std::vector<NodeId>> members(blueprint.k);
  for (std::size_t i = 0; i < blueprint.labels.size(); ++i) {
    members[static_cast<std::size_t>(blueprint.labels[i])].push_back(static_cast<NodeId>(i));
  }
  for (std::vector<NodeId>& block : members) {
    std::stable_sort(block.begin(), block.end(), [&](NodeId i, NodeId j) {
      return blueprint.in_weights[i] > blueprint.in_weights[j];
    });
  }
  DrawnEdges drawn;
  for (std::size_t b = 0; b < blueprint.k; ++b) {
    for (std::size_t at = 0; at < members[b].size(); ++at) {
      const NodeId node = members[b][at];
      for (std::size_t l = blueprint.directed ? 0 : b; l < blueprint.k; ++l) {
        const std::size_t first = !blueprint.directed && l == b ? at + 1 : 0;
        const double rate = blueprint.out_weights[node] * blueprint.rates[l * blueprint.k + b];
        const NodeId* others = members[l].data();
        draw_row(blueprint, node, rate, others + first, others + members[l].size(), random, drawn);
      }
      if (at % 256 == 0) checkpoint();
    }
  }
  return drawn;
}

}  // namespace jointsbm
