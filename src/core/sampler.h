// Draws one graph's edges in time that grows with the edges drawn, not with the pairs.
#ifndef JOINTSBM_CORE_SAMPLER_H
#define JOINTSBM_CORE_SAMPLER_H

#include <cstddef>
#include <vector>

#include "core/graph.h"
#include "core/random.h"

namespace jointsbm {

// The pair (i, j) has the rate out_weights[i] * in_weights[j] * rates[labels[i], labels[j]].
struct Blueprint {
  std::vector<Label> labels;
  std::size_t k = 0;
  std::vector<double> rates;  // By column.
  std::vector<double> out_weights;
  std::vector<double> in_weights;
  bool counts = false;  // A rate is then a Poisson mean, and otherwise a probability.
  bool directed = false;
};

struct DrawnEdges {
  std::vector<NodeId> ends;   // Two for each edge.
  std::vector<double> rates;  // For counts, the rate of each pair whose count is above 0.
};

DrawnEdges draw_edges(const Blueprint& blueprint, Random& random);

}  // namespace jointsbm

#endif
