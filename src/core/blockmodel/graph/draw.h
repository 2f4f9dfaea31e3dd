// One draw of a graph's labels and scales, from which its chain goes on.
#ifndef JOINTSBM_CORE_BLOCKMODEL_GRAPH_DRAW_H
#define JOINTSBM_CORE_BLOCKMODEL_GRAPH_DRAW_H

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/blockmodel/graph/fitter.h"

namespace jointsbm::blockmodel {

// Not a byte, since the compiler must assume that writing one changes anything.
using DrawnLabel = std::uint16_t;

struct Draw {
  // Takes each node's likeliest block, and the scales that suit those.
  void start(const GraphData& data, Memberships& memberships, GraphFitter& fitter);

  std::size_t k() const { return counts.sizes.size(); }
  double weight(std::size_t side, std::size_t node) const {
    return weights[side].empty() ? 1.0 : weights[side][node];
  }

  // Each brings a part of the counts up to date with the labels and weights.
  void count_edges(const GraphData& data);
  void count_nodes(const Model& model, const GraphData& data);

  // Multiplies the weights in block b by factors[side][b], and then calls it target[b].
  void rename(const std::vector<std::size_t>& target,
              const std::array<std::vector<double>, 2>& factors);

  std::vector<DrawnLabel> labels;
  std::array<std::vector<double>, 2> weights;  // Empty without degree correction.
  double density = 1.0;
  Counts counts;  // Pairs and masses are weighted by the degree weights.
};

}  // namespace jointsbm::blockmodel

#endif
