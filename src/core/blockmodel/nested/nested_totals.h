// The sums that graphs give back in the nested model, and the parameters that they point to.
#ifndef JOINTSBM_CORE_BLOCKMODEL_NESTED_NESTED_TOTALS_H
#define JOINTSBM_CORE_BLOCKMODEL_NESTED_NESTED_TOTALS_H

#include <cstddef>
#include <vector>

#include "core/blockmodel/model/weight_shape.h"
#include "core/blockmodel/nested/traits.h"
#include "core/random.h"
#include "core/sums.h"

namespace jointsbm::blockmodel {

struct NestedTotals {
  NestedTotals() = default;
  NestedTotals(const Model& model, std::size_t k);

  std::size_t size();
  void add_to(Sums& sums);
  void read(const Sums& sums);

  // The log probability of the edges and the draw, less that of each part of the draw given the
  // rest. Its mean is a lower bound on the likelihood.
  double bound = 0.0;
  double n_graphs = 0.0;
  double presences = 0.0;  // Of a block in a graph.
  double variety = 0.0;    // Each graph's effective number of communities.
  double density = 0.0, shift = 0.0;
  double n_effects = 0.0, squared_effects = 0.0;
  ShapeScore shape_score;
  std::vector<double> nodes, communities;         // In each block.
  Table slopes, bends;                            // Terms x traits: derivatives of the likelihood.
  std::vector<double> share_slopes, share_bends;  // As in Totals.
  Table features;

 private:
  template <typename Visit>
  void each(const Visit& visit);
};

class NestedEstimator {
 public:
  // `mean_rate` is the collection's edges for each pair.
  NestedEstimator(const Model& model, double mean_rate) : model_(&model), mean_rate_(mean_rate) {}

  // Parameters under which all blocks look alike, with these modes and features.
  Parameters neutral(Parameters flat) const;

  // One Newton step for each parameter, and its variance on the scale of that step.
  struct Step {
    Parameters centre, variance;
  };
  // The spread of the nodes' levels needs totals for which those were `drawn`.
  Step improve(const Parameters& old, const NestedTotals& totals, bool drawn) const;
  Parameters draw(const Step& step, Random& random) const;

  // What the criterion takes from the bound.
  double penalty(const Parameters& parameters, const NestedTotals& totals) const;

 private:
  double prior_centre(const Terms& terms, std::size_t term, std::size_t trait) const;
  bool is_free(const Parameters& parameters, std::size_t term, std::size_t trait) const;
  void tidy(Parameters& parameters) const;

  const Model* model_;
  double mean_rate_;
};

}  // namespace jointsbm::blockmodel

#endif
