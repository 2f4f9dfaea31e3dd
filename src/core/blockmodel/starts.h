// First labels that a graph can find by itself.
#ifndef JOINTSBM_CORE_BLOCKMODEL_STARTS_H
#define JOINTSBM_CORE_BLOCKMODEL_STARTS_H

#include <cstddef>
#include <vector>

#include "core/blockmodel/graph_data.h"
#include "core/blockmodel/memberships.h"
#include "core/blockmodel/sweep.h"
#include "core/random.h"

namespace jointsbm::blockmodel {

// Starts need only rough eigenvectors.
constexpr double kStartTolerance = 1e-2;

// k-means on the directions of the nodes in the graph's regularised spectral embedding.
std::vector<Label> spectral_groups(const Graph& graph, std::size_t k, Random& random);

// Numbers the groups by falling density, as a first guess at which is which across graphs.
void assign_by_density(const GraphData& data, const std::vector<Label>& groups, std::size_t k,
                       Sweeper& sweeper, Memberships& memberships);

// Spreads the known labels along the edges. A node that none reaches gets equal shares.
void spread_known_labels(const GraphData& data, std::size_t k, Memberships& memberships);

}  // namespace jointsbm::blockmodel

#endif
