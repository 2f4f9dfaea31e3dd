// Requests that draw labels from their posterior, and average them.
#ifndef JOINTSBM_CORE_BLOCKMODEL_FLAT_REQUESTS_SAMPLING_H
#define JOINTSBM_CORE_BLOCKMODEL_FLAT_REQUESTS_SAMPLING_H

#include <array>
#include <cstddef>
#include <vector>

#include "core/blockmodel/flat/model/totals.h"
#include "core/blockmodel/rounds/round.h"

namespace jointsbm::blockmodel {

// From the memberships, which it frees.
struct OpenDraws : BasicRequest {
  bool begins_tally = false;

  template <typename Visit>
  void fields(Visit& visit) {
    visit(begins_tally);
  }
  void answer(GraphState& graph, Workspace& work) const;
};

struct ChainRequest : BasicRequest {
  static constexpr bool kNeedsMemberships = false;
};

// Makes the latest draw the memberships.
struct CloseDraws : ChainRequest {
  void answer(GraphState& graph, Workspace& work) const;
};

struct DrawnTotals {
  Totals totals;                 // Its cells are shrunk to allow for the round's scatter, and
                                 // its bound is the edges' log likelihood given the draw.
  Table scatter, value_scatter;  // As these draws show them.
  Table overlap;                 // Nodes, by their block in the draws and in the tallies.
  double squared_weights = 0.0;
};

// One step of each graph's chain. The first three fields bring the last draw into line with the
// round's parameters, which were renumbered and rescaled since.
struct DrawLabels : ChainRequest {
  std::vector<std::size_t> target;
  std::array<std::vector<double>, 2> weight_factors;
  double density_factor = 1.0;
  bool tallies = false;
  bool scatters = true;  // If not, the reply says nothing of scatter.

  template <typename Visit>
  void fields(Visit& visit) {
    visit(target, weight_factors[0], weight_factors[1], density_factor, tallies, scatters);
  }
  void check(const Shape& shape) const;
  std::size_t reply_size(const Shape& shape) const;
  DrawnTotals read(const Shape& shape, const Sums& sums) const;
  void answer(GraphState& graph, Workspace& work) const;
};

// From the draws if any were tallied, and else from the memberships.
struct CloseLabels : ChainRequest {
  static constexpr bool kCloses = true;
  void answer(GraphState& graph, Workspace& work) const;
};

}  // namespace jointsbm::blockmodel

#endif
