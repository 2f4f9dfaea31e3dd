// What a check of fit counts in one graph: ties returned, partners shared, and paths.
#ifndef JOINTSBM_CORE_GOODNESS_STRUCTURE_H
#define JOINTSBM_CORE_GOODNESS_STRUCTURE_H

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/graph.h"

namespace jointsbm::check {

// Who is joined to whom, in either direction. Rows are in no order.
class Skeleton {
 public:
  // An arc leads from from[e] to to[e]. None is a loop or a repeat.
  Skeleton(std::size_t n_nodes, const std::vector<Label>& from, const std::vector<Label>& to);

  std::size_t n_nodes() const { return offsets_.size() - 1; }
  std::size_t n_joined_pairs() const { return targets_.size() / 2; }
  std::size_t degree(std::size_t node) const { return offsets_[node + 1] - offsets_[node]; }

  template <typename Visit>
  void for_each_neighbour(std::size_t node, const Visit& visit) const {
    const NodeId* end = targets_.data() + offsets_[node + 1];
    for (const NodeId* other = targets_.data() + offsets_[node]; other != end; ++other)
      visit(*other);
  }

 private:
  std::vector<std::size_t> offsets_;
  std::vector<NodeId> targets_;
};

// Entry s is the number of ties whose ends have s neighbours in common.
std::vector<double> partners_of_edges(const Skeleton& graph);

// Entry s, from 1, is the number of pairs of `nodes` that have s neighbours in common. The nodes
// are all those of one mode.
std::vector<double> partners_of_pairs(const Skeleton& graph, const std::vector<Label>& nodes);

// The paths of two steps, or of three if there are two modes, each counted once.
double count_short_paths(const Skeleton& graph, bool two_modes);

// From up to 64 evenly spaced nodes to all that they reach. NaN if they reach none.
double mean_distance(const Skeleton& graph);

}  // namespace jointsbm::check

#endif
