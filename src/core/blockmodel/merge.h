// What the bound loses when two blocks become one.
#ifndef JOINTSBM_CORE_BLOCKMODEL_MERGE_H
#define JOINTSBM_CORE_BLOCKMODEL_MERGE_H

#include <cstddef>
#include <vector>

#include "core/blockmodel/estimator.h"
#include "core/sums.h"

namespace jointsbm::blockmodel {

struct Merge {
  std::size_t kept = 0;
  std::size_t dropped = 0;  // Always the later block.
  double change = 0.0;
};

// Adds, at kept * k + dropped, one graph's change in entropy and in the Dirichlet term.
void add_merge_changes(const Parameters& parameters, const Memberships& memberships, Sums& sums);

// Cheapest first. Two of the first `n_fixed` blocks are never merged.
std::vector<Merge> rank_merges(const Model& model, const Estimator& estimator, const Totals& totals,
                               const Sums& graph_changes, std::size_t n_fixed);

}  // namespace jointsbm::blockmodel

#endif
