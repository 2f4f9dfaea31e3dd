#include "core/blockmodel/graph/residuals.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/blockmodel/model/pooled_residuals.h"

namespace jointsbm::blockmodel {
namespace {

// Calls visit(node, residuals, variances) for each node whose likeliest block is `block`.
template <typename Visit>
void for_each_residual(const GraphFitter& fitter, const GraphData& data,
                       const Memberships& memberships, std::size_t block, const Visit& visit) {
  const Model& model = fitter.model();
  const std::size_t k = memberships.k();
  std::vector<double> residuals(n_residuals(model, k));
  std::vector<double> variances(residuals.size());
  std::vector<double> others(k);
  std::vector<double> rates(residuals.size());
  std::vector<double> dispersions(residuals.size());
  for (std::size_t r = 0; r < rates.size(); ++r) {
    rates[r] = r < k ? fitter.rate(block, r) : fitter.rate(r - k, block);
    dispersions[r] = model.family->dispersion(rates[r]);
  }
  for (std::size_t i = 0; i < data.n_nodes; ++i) {
    if (memberships.likeliest(i) != block) continue;
    for (std::size_t s = 0; s < data.n_sides; ++s) {
      const Side& side = data.sides[s];
      const Side& opposite = data.sides[data.opposite(s)];
      const auto add = [&](double* sums, std::size_t node, double factor) {
        for (std::size_t l = 0; l < k; ++l) sums[l] += factor * memberships.row(node)[l];
      };
      others = fitter.counts().masses[data.opposite(s)];
      add(others.data(), i, -opposite.mass(i));
      if (!side.missing->empty()) {
        for (std::size_t e = side.missing->offsets[i]; e < side.missing->offsets[i + 1]; ++e) {
          add(others.data(), side.missing->targets[e], -opposite.mass(side.missing->targets[e]));
        }
      }
      for (std::size_t l = 0; l < k; ++l) {
        const double expected = rates[s * k + l] * side.mass(i) * others[l];
        residuals[s * k + l] = -expected;
        variances[s * k + l] = expected * dispersions[s * k + l];
      }
      for (std::size_t e = side.edges->offsets[i]; e < side.edges->offsets[i + 1]; ++e) {
        add(residuals.data() + s * k, side.edges->targets[e], side.edges->weight(e));
      }
    }
    visit(i, residuals, variances);
  }
}

// The block's residuals summed over one graph, in standard deviations, and then their variances.
Table group_residuals(const GraphFitter& fitter, const Memberships& memberships,
                      std::size_t block) {
  const std::size_t k = memberships.k();
  const Counts& counts = fitter.counts();
  Table group(2, n_residuals(fitter.model(), k));
  for (std::size_t r = 0; r < group.columns(); ++r) {
    const std::size_t from = r < k ? block : r - k;
    const std::size_t to = r < k ? r : block;
    const double share = from == to ? fitter.model().pair_share() : 1.0;
    const double rate = fitter.rate(from, to);
    const double expected = share * rate * counts.pairs(from, to);
    const double variance = expected * fitter.model().family->dispersion(rate);
    group(0, r) = (share * counts.edges(from, to) - expected) / std::sqrt(variance + 1.0);
    group(1, r) = variance / (variance + 1.0);
  }
  return group;
}

}  // namespace

void add_group_residuals(const GraphFitter& fitter, const Memberships& memberships,
                         std::size_t block, Sums& sums) {
  const Table group = group_residuals(fitter, memberships, block);
  const std::size_t n = group.columns();
  for (std::size_t r = 0; r < n; ++r) {
    for (std::size_t c = 0; c <= r; ++c) sums.add(r * n + c, group(0, r) * group(0, c));
    sums.add(n * n + r, group(1, r));
  }
}

void add_misfit(const GraphFitter& fitter, const Memberships& memberships, Sums& sums) {
  double squares = 0.0;
  double variance = 0.0;
  for (std::size_t block = 0; block < memberships.k(); ++block) {
    const Table group = group_residuals(fitter, memberships, block);
    for (std::size_t r = 0; r < group.columns(); ++r) {
      squares += group(0, r) * group(0, r);
      variance += group(1, r);
    }
  }
  sums.add(0, squares);
  sums.add(1, variance);
}

double node_misfit(const GraphFitter& fitter, const GraphData& data,
                   const Memberships& memberships) {
  double seen = 1.0;
  double expected = 1.0;
  for (std::size_t block = 0; block < memberships.k(); ++block) {
    for_each_residual(fitter, data, memberships, block,
                      [&](std::size_t, const std::vector<double>& residuals,
                          const std::vector<double>& variances) {
                        for (std::size_t r = 0; r < residuals.size(); ++r) {
                          seen += residuals[r] * residuals[r] / (variances[r] + 1.0);
                          expected += variances[r] / (variances[r] + 1.0);
                        }
                      });
  }
  return seen / expected;
}

std::vector<bool> mark_by_group(const GraphFitter& fitter, const Memberships& memberships,
                                std::size_t block, const std::vector<double>& direction) {
  const Table group = group_residuals(fitter, memberships, block);
  return std::vector<bool>(
      memberships.n_nodes(),
      std::inner_product(direction.begin(), direction.end(), group.row(0), 0.0) > 0.0);
}

void add_residuals(const GraphFitter& fitter, const GraphData& data, const Memberships& memberships,
                   std::size_t block, Sums& sums) {
  const std::size_t n = n_residuals(fitter.model(), memberships.k());
  Table own(n + 1, n);
  for_each_residual(
      fitter, data, memberships, block,
      [&](std::size_t, const std::vector<double>& residuals, const std::vector<double>& variances) {
        for (std::size_t r = 0; r < n; ++r) {
          for (std::size_t c = 0; c <= r; ++c) own(r, c) += residuals[r] * residuals[c];
          own(n, r) += variances[r];
        }
      });
  for (std::size_t cell = 0; cell < own.cells().size(); ++cell) {
    if (own.cells()[cell] != 0.0) sums.add(cell, own.cells()[cell]);
  }
}

std::vector<bool> mark_by_residuals(const GraphFitter& fitter, const GraphData& data,
                                    const Memberships& memberships, std::size_t block,
                                    const std::vector<double>& direction) {
  std::vector<bool> marked(data.n_nodes);
  for_each_residual(
      fitter, data, memberships, block,
      [&](std::size_t node, const std::vector<double>& residuals, const std::vector<double>&) {
        marked[node] =
            std::inner_product(direction.begin(), direction.end(), residuals.begin(), 0.0) > 0.0;
      });
  return marked;
}

}  // namespace jointsbm::blockmodel
