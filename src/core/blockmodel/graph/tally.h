// One graph's draws, averaged twice: by block, and by group whatever the group was called.
#ifndef JOINTSBM_CORE_BLOCKMODEL_GRAPH_TALLY_H
#define JOINTSBM_CORE_BLOCKMODEL_GRAPH_TALLY_H

#include <array>
#include <cstddef>
#include <vector>

#include "core/blockmodel/graph/draw.h"

namespace jointsbm::blockmodel {

class Tally {
 public:
  // The memberships only serve to tell the first draw's groups and blocks apart.
  void start(const Memberships& memberships, std::size_t n_weight_sides);

  std::size_t k() const { return k_; }
  bool has_draws() const { return total_ > 0.0; }

  // `chances` and `means` are those of the sweep that made the draw.
  void add(const Draw& draw, const Table& chances, const Table& means, double weight);

  // Counts the nodes with their blocks in the draw as rows, and in the tally as columns.
  void cross_blocks(const Draw& draw, Table& overlap) const { cross(draw, by_block_, overlap); }

  // Turns the sums into means, and gives each group the name that it most often had.
  void conclude();

  // The rest are for after that.
  double in_block(std::size_t node, std::size_t block) const {
    return share(by_block_, node, block);
  }
  double in_group(std::size_t node, std::size_t group) const {
    return share(by_group_, node, group);
  }
  std::size_t label(std::size_t node) const;

  Table edges, pairs;  // By block, as in Counts; the pairs times the density too.
  Table group_means;   // Of a pair of nodes whose weights are 1.
  std::array<std::vector<double>, 2> weights;
  double density = 0.0;
  double match = 1.0;  // The share of nodes whose group had the name that it is given.

 private:
  double share(const std::vector<float>& shares, std::size_t node, std::size_t column) const;
  void cross(const Draw& draw, const std::vector<float>& shares, Table& overlap) const;

  std::size_t k_ = 0;
  double total_ = 0.0;
  std::vector<float> by_block_, by_group_;  // Nodes x k.
  Table named_;                             // Nodes, by their group and its name.
  Table group_pairs_;
};

}  // namespace jointsbm::blockmodel

#endif
