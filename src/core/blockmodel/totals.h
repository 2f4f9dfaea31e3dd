// The small sums that graphs give back after they are fitted.
#ifndef JOINTSBM_CORE_BLOCKMODEL_TOTALS_H
#define JOINTSBM_CORE_BLOCKMODEL_TOTALS_H

#include <array>
#include <cstddef>
#include <vector>

#include "core/blockmodel/graph_fit.h"
#include "core/sums.h"

namespace jointsbm::blockmodel {

struct Totals {
  static std::size_t size(const Model& model, std::size_t k);

  // Adds the graph that `fitter` settled last.
  static void add(const GraphFitter& fitter, const GraphData& data, double bound, Sums& sums);

  Totals() = default;
  Totals(const Model& model, std::size_t k, const Sums& sums);

  double bound = 0.0;
  double bonus = 0.0;  // The part of it that rewards agreement with the known labels.
  double n_graphs = 0.0;
  double n_nodes = 0.0;
  double density = 0.0;
  Table edges;  // See evidence(). Each pair counts once.
  Table pairs;
  Table features;
  std::vector<double> sizes;
  std::array<std::vector<double>, 2> weights;

  // The derivatives of the graphs' log Gamma(size + c) / Gamma(c) in c: the first times c, the
  // second times -c^2. One for each block, and last one for the whole graph.
  std::vector<double> slopes;
  std::vector<double> bends;
};

}  // namespace jointsbm::blockmodel

#endif
