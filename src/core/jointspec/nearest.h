// The block that is nearest to each node of a graph, by the paper's omega.
#ifndef JOINTSBM_CORE_JOINTSPEC_NEAREST_H
#define JOINTSBM_CORE_JOINTSPEC_NEAREST_H

#include <cstddef>
#include <vector>

#include "core/graph.h"

namespace jointsbm::jointspec {

// Points are kept in tiles of this many nodes, a dimension at a time, and padded with zeros.
constexpr std::size_t kTile = 8;

inline std::size_t tiled(std::size_t node, std::size_t d, std::size_t k) {
  return (node / kTile * k + d) * kTile + node % kTile;
}

struct Blocks {
  std::size_t k;
  const double* sizes;    // In this graph.
  const double* totals;   // In all graphs.
  const double* centres;  // W, row by row.
  double root_share;      // Of all nodes that this graph has.
};

struct Move {
  std::size_t node;
  std::size_t block;
};

// The nodes that are nearer to another block than their own, in order.
std::vector<Move> find_moves(const std::vector<double>& tiles, const std::vector<Label>& labels,
                             const Blocks& blocks);

}  // namespace jointsbm::jointspec

#endif
