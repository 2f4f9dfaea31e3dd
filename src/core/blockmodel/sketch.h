// One graph reduced to the counts between its own groups, with no regard to the shared blocks.
#ifndef JOINTSBM_CORE_BLOCKMODEL_SKETCH_H
#define JOINTSBM_CORE_BLOCKMODEL_SKETCH_H

#include <cstddef>
#include <vector>

#include "core/blockmodel/edge_model.h"
#include "core/random.h"
#include "core/sums.h"

namespace jointsbm::blockmodel {

// The cells between groups that are not empty, row by row. Those of an undirected graph are there
// twice, and count each pair once.
void group_cells(const Model& model, const Counts& counts, std::vector<Cell>& cells);

struct Sketch {
  Sketch(const Model& model, const Counts& counts);

  // Reads what write() wrote, without the empty groups.
  Sketch(const Sums& sums, std::size_t slot, std::size_t max_groups);
  void write(Sums& sums, std::size_t slot, std::size_t max_groups) const;
  static std::size_t slot_size(std::size_t max_groups) { return max_groups * (2 * max_groups + 1); }

  std::size_t n_groups() const { return sizes.size(); }
  const Cell& cell(std::size_t g, std::size_t h) const { return cells[g * n_groups() + h]; }

  std::vector<double> sizes;
  std::vector<Cell> cells;
};

// From at most k groups, finds at most k that the graph alone can tell apart.
std::vector<Label> distinct_groups(const Model& model, const GraphData& data,
                                   std::vector<Label> groups, std::size_t k, Sweeper& sweeper,
                                   Random& random);

}  // namespace jointsbm::blockmodel

#endif
