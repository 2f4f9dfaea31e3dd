#include "core/blockmodel/merge.h"

#include <algorithm>
#include <cmath>

#include "core/blockmodel/special.h"

namespace jointsbm::blockmodel {
namespace {

double change_in_edges(const Model& model, const Estimator& estimator, const Totals& totals,
                       std::size_t a, std::size_t b) {
  Cell pool;
  double change = 0.0;
  const auto take = [&](std::size_t from, std::size_t to) {
    const Cell cell{totals.edges(from, to), totals.pairs(from, to)};
    pool = {pool.edges + cell.edges, pool.pairs + cell.pairs};
    change -= estimator.best_cell(cell);
  };
  const auto close_pool = [&] {
    change += estimator.best_cell(pool);
    pool = Cell{};
  };
  for (std::size_t l = 0; l < totals.sizes.size(); ++l) {
    if (l == a || l == b) continue;
    take(a, l);
    take(b, l);
    close_pool();
    if (!model.directed) continue;
    take(l, a);
    take(l, b);
    close_pool();
  }
  take(a, a);
  take(a, b);
  take(b, b);
  if (model.directed) take(b, a);
  close_pool();
  return change;
}

double change_in_features(const Estimator& estimator, const Table& features, std::size_t a,
                          std::size_t b) {
  const std::vector<double> first = features.column(a);
  const std::vector<double> second = features.column(b);
  std::vector<double> both = first;
  for (std::size_t f = 0; f < both.size(); ++f) both[f] += second[f];
  return estimator.best_features(both) - estimator.best_features(first) -
         estimator.best_features(second);
}

}  // namespace

void add_merge_changes(const Parameters& parameters, const Memberships& memberships, Sums& sums) {
  constexpr double kNegligibleShare = 1e-3;
  const std::size_t k = parameters.k();
  Table changes(k, k);
  std::vector<double> sizes(k, 0.0);
  std::vector<std::size_t> shared;
  for (std::size_t i = 0; i < memberships.n_nodes(); ++i) {
    const double* row = memberships.row(i);
    shared.clear();
    for (std::size_t b = 0; b < k; ++b) {
      sizes[b] += row[b];
      if (row[b] < kNegligibleShare) continue;
      for (const std::size_t a : shared) {
        const double both = row[a] + row[b];
        changes(a, b) += row[a] * std::log(row[a] / both) + row[b] * std::log(row[b] / both);
      }
      shared.push_back(b);
    }
  }
  const auto crowding = [](double size, double c) {
    return size == 0.0 ? 0.0 : log_gamma(size + c) - log_gamma(c);
  };
  const std::vector<double>& c = parameters.concentration;
  std::vector<double> alone(k);
  for (std::size_t b = 0; b < k; ++b) {
    alone[b] = crowding(sizes[b], c[b]);
    for (std::size_t a = 0; a < b; ++a) {
      sums.add(a * k + b,
               changes(a, b) + crowding(sizes[a] + sizes[b], c[a] + c[b]) - alone[a] - alone[b]);
    }
  }
}

std::vector<Merge> rank_merges(const Model& model, const Estimator& estimator, const Totals& totals,
                               const Sums& graph_changes, std::size_t n_fixed) {
  const std::size_t k = totals.sizes.size();
  std::vector<Merge> merges;
  for (std::size_t b = n_fixed; b < k; ++b) {
    for (std::size_t a = 0; a < b; ++a) {
      merges.push_back({a, b,
                        graph_changes[a * k + b] + change_in_edges(model, estimator, totals, a, b) +
                            change_in_features(estimator, totals.features, a, b)});
    }
  }
  std::stable_sort(merges.begin(), merges.end(),
                   [](const Merge& x, const Merge& y) { return x.change > y.change; });
  return merges;
}

}  // namespace jointsbm::blockmodel
