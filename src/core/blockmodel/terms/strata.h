// Lets the attributes that terms read go with the blocks. A label in doubt would otherwise be drawn
// as if they did not, and the terms would get the credit for some of what the blocks do.
#ifndef JOINTSBM_CORE_BLOCKMODEL_TERMS_STRATA_H
#define JOINTSBM_CORE_BLOCKMODEL_TERMS_STRATA_H

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "core/blockmodel/graph/data.h"

namespace jointsbm::blockmodel {

constexpr double kStratumPrior = 2.0;  // In nodes, for each stratum.

// Each group of a graph has its own shares of the strata, which are Dirichlet about the graph's and
// integrated out. That favours no name for a group. It is one variable, so it favours no groups.
class Strata {
 public:
  template <typename Labels>
  Strata(const GraphData& data, const Labels& labels, std::size_t k)
      : of_(data.design->strata.data()),
        counts_(data.design->n_strata, k),
        totals_(k, kStratumPrior * static_cast<double>(data.design->n_strata)) {
    for (std::size_t i = 0; i < data.n_nodes; ++i) {
      const double share = totals_[0] / data.mode_sizes[data.modes[i]];
      for (std::size_t b = 0; b < k; ++b) counts_(of_[i], b) += share;
    }
    for (std::size_t i = 0; i < data.n_nodes; ++i) add(i, labels[i], 1.0);
  }

  void add(std::size_t node, std::size_t block, double sign) {
    counts_(of_[node], block) += sign;
    totals_[block] += sign;
  }

  // Multiplies a node's chances by those of its stratum. It is counted in block `own`, if in any.
  void weigh(std::size_t node, std::size_t own, double* chances) const {
    const double* counts = counts_.row(of_[node]);
    for (std::size_t b = 0; b < totals_.size(); ++b) {
      const double itself = b == own ? 1.0 : 0.0;
      chances[b] *= (counts[b] - itself) / (totals_[b] - itself);
    }
  }

 private:
  const std::uint32_t* of_;
  Table counts_;  // Strata x blocks, with the prior.
  std::vector<double> totals_;
};

// The same for communities, which are too many for a table.
class SparseStrata {
 public:
  template <typename Labels>
  SparseStrata(const GraphData& data, const Labels& labels)
      : of_(data.design->strata.data()),
        priors_(data.design->n_strata, 0.0),
        total_(kStratumPrior * static_cast<double>(priors_.size())) {
    for (std::size_t i = 0; i < data.n_nodes; ++i) {
      priors_[of_[i]] += total_ / data.mode_sizes[data.modes[i]];
      add(i, labels[i], 1.0);
    }
  }

  void add(std::size_t node, std::uint64_t group, double sign) {
    counts_[key(node, group)] += sign;
  }

  // Of a node's stratum, in a group of so many other nodes.
  double log_chance(std::size_t node, std::uint64_t group, double size) const {
    const auto found = counts_.find(key(node, group));
    const double count = found == counts_.end() ? 0.0 : found->second;
    return std::log((count + priors_[of_[node]]) / (size + total_));
  }

 private:
  std::uint64_t key(std::size_t node, std::uint64_t group) const {
    return group * priors_.size() + of_[node];
  }

  const std::uint32_t* of_;
  std::vector<double> priors_;
  double total_;
  std::unordered_map<std::uint64_t, double> counts_;
};

}  // namespace jointsbm::blockmodel

#endif
