#include "core/blockmodel/model/sketch.h"

namespace jointsbm::blockmodel {

void group_cells(const Model& model, const Counts& counts, std::vector<Cell>& cells) {
  const std::size_t in = model.n_sides() - 1;
  const std::vector<double>& sizes = counts.sizes;
  cells.clear();
  for (std::size_t g = 0; g < sizes.size(); ++g) {
    for (std::size_t h = 0; h < sizes.size(); ++h) {
      // Degree weights average 1 in each group.
      const double scale = sizes[g] / counts.masses[0][g] * sizes[h] / counts.masses[in][h];
      const double share = g == h ? model.pair_share() : 1.0;
      cells.push_back({share * counts.edges(g, h), share * scale * counts.pairs(g, h)});
    }
  }
}

Sketch::Sketch(const Model& model, const Counts& counts) : sizes(counts.sizes) {
  group_cells(model, counts, cells);
}

Sketch::Sketch(const Sums& sums, std::size_t slot, std::size_t max_groups) {
  std::size_t at = slot * slot_size(max_groups);
  while (n_groups() < max_groups && sums[at + n_groups()] > 0.0)
    sizes.push_back(sums[at + n_groups()]);
  for (at += max_groups; cells.size() < n_groups() * n_groups(); at += 2) {
    cells.push_back({sums[at], sums[at + 1]});
  }
}

void Sketch::write(Sums& sums, std::size_t slot, std::size_t max_groups) const {
  std::size_t at = slot * slot_size(max_groups);
  for (std::size_t g = 0; g < n_groups(); ++g) sums.add(at + g, sizes[g]);
  at += max_groups;
  for (const Cell& seen : cells) {
    sums.add(at++, seen.edges);
    sums.add(at++, seen.pairs);
  }
}

double Sketch::density(const Model& model) const {
  Cell all{1.0, 1.0};
  for (const Cell& seen : cells) all = all + seen;
  return model.per_graph_density ? all.edges / all.pairs : 1.0;
}

}  // namespace jointsbm::blockmodel
