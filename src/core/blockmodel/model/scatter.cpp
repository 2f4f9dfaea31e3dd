#include "core/blockmodel/model/scatter.h"

#include <algorithm>
#include <cmath>

namespace jointsbm::blockmodel {
namespace {

// A scatter of 2% is too slight to matter.
constexpr double kFaintScatter = 4e-4;

}  // namespace

void add_scatter(const Model& model, const Parameters& parameters, double density, Counts& counts,
                 Sums& sums, std::size_t at) {
  const std::size_t k = parameters.k();
  double excess = 0.0;
  double chance = 0.0;
  for (std::size_t b = 0; b < k; ++b) {
    for (std::size_t l = model.first_column(b); l < k; ++l, at += 2) {
      if (counts.pairs(b, l) == 0.0) continue;
      const double share = b == l ? model.pair_share() : 1.0;
      const double mean = model.family->mean(density * parameters.theta(b, l));
      const double noise = information(model, share * counts.pairs(b, l), mean);
      const double residual = share * (counts.edges(b, l) - counts.pairs(b, l) * mean);
      // Dividing keeps one large cell from deciding the test.
      const double damping = 1.0 / (1.0 + kFaintScatter * noise);
      excess += damping * (residual * residual - noise);
      chance += damping * damping * noise * (2.0 * noise + 1.0);
      const double scatter = parameters.scatter.rows() > 0 ? parameters.scatter(b, l) : 0.0;
      const double kept = 1.0 / (1.0 + scatter * noise);
      const double weight = std::min(kept, damping);
      sums.add(at, weight * weight * (residual * residual - noise));
      sums.add(at + 1, weight * weight * noise * noise);
      counts.edges(b, l) *= kept;
      counts.pairs(b, l) *= kept;
    }
  }
  sums.add(at, excess);
  sums.add(at + 1, chance);
}

// Each cell's moment estimate, drawn towards that of all cells.
Table estimate_scatter(const Model& model, std::size_t k, const Sums& sums, std::size_t at) {
  // Standard deviations. Fewer would slow, and blur, fits that have no scatter.
  constexpr double kClear = 4.0;
  // The common estimate counts for this many graphs in each cell.
  constexpr double kCommonGraphs = 10.0;
  // Beyond this a cell's rate says nothing, and its distribution piles up at 0.
  constexpr double kWidest = 2.0;
  const std::size_t end = at + 2 * model.n_cells(k);
  if (!(sums[end] > kClear * std::sqrt(sums[end + 1] + 1.0))) return {};
  double excess = 0.0;
  double weight = 1e-9;
  for (std::size_t cell = at; cell < end; cell += 2) {
    excess += sums[cell];
    weight += sums[cell + 1];
  }
  const double common = std::clamp(excess / weight, kFaintScatter, kWidest);
  const double common_weight = kCommonGraphs / (common * common);
  Table scatter(k, k);
  for (std::size_t b = 0; b < k; ++b) {
    for (std::size_t l = model.first_column(b); l < k; ++l, at += 2) {
      const double own = (sums[at] + common_weight * common) / (sums[at + 1] + common_weight);
      scatter(b, l) = std::clamp(own, 0.25 * common, kWidest);
      if (!model.directed) scatter(l, b) = scatter(b, l);
    }
  }
  return scatter;
}

}  // namespace jointsbm::blockmodel
