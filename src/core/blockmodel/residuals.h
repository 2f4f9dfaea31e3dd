// How a block's nodes differ from what the model expects of them, and the split that follows.
#ifndef JOINTSBM_CORE_BLOCKMODEL_RESIDUALS_H
#define JOINTSBM_CORE_BLOCKMODEL_RESIDUALS_H

#include <cstddef>
#include <vector>

#include "core/blockmodel/graph_fit.h"
#include "core/sums.h"

namespace jointsbm::blockmodel {

// A node's residuals are its edges to each block, on each side, less their expectation.
inline std::size_t n_residuals(const Model& model, std::size_t k) { return model.n_sides() * k; }

// The sums hold the products of the residuals, then the variance that the model gives each.
inline std::size_t residual_sums_size(std::size_t n_residuals) {
  return n_residuals * (n_residuals + 1);
}

// These two need the fitter to have just prepared this graph.
void add_residuals(const GraphFitter& fitter, const GraphData& data, const Memberships& memberships,
                   std::size_t block, Sums& sums);
std::vector<bool> mark_by_residuals(const GraphFitter& fitter, const GraphData& data,
                                    const Memberships& memberships, std::size_t block,
                                    const std::vector<double>& direction);

// The same two for each graph's part of the block as a whole, which tell blocks apart that share a
// label but seldom a graph. The fitter must have counted the graph.
void add_group_residuals(const GraphFitter& fitter, const Memberships& memberships,
                         std::size_t block, Sums& sums);
std::vector<bool> mark_by_group(const GraphFitter& fitter, const Memberships& memberships,
                                std::size_t block, const std::vector<double>& direction);

// Adds the squared residuals of all of a graph's cells, and then what the model expects of them.
void add_misfit(const GraphFitter& fitter, const Memberships& memberships, Sums& sums);

class PooledResiduals {
 public:
  PooledResiduals(std::size_t n_residuals, const Sums& sums);

  // The combination of residuals that varies most beyond the model.
  std::vector<double> main_direction() const;

  // The squared residuals beyond what the model expects, in rough units of their noise.
  double excess() const;

  // The squared residuals of the degrees, summed over the sides, and what the model expects.
  double degree_variation(std::size_t k) const;
  double degree_variance() const;

 private:
  Table products_;
  std::vector<double> variances_;
};

}  // namespace jointsbm::blockmodel

#endif
