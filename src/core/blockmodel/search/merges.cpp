#include "core/blockmodel/search/merges.h"

#include <algorithm>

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

std::vector<Merge> rank_merges(const Model& model, const Estimator& estimator, const Totals& totals,
                               const Table& graph_changes, std::size_t n_fixed) {
  const std::size_t k = totals.sizes.size();
  std::vector<Merge> merges;
  for (std::size_t b = n_fixed; b < k; ++b) {
    for (std::size_t a = 0; a < b; ++a) {
      merges.push_back({a, b,
                        graph_changes(a, b) + change_in_edges(model, estimator, totals, a, b) +
                            change_in_features(estimator, totals.features, a, b)});
    }
  }
  std::stable_sort(merges.begin(), merges.end(),
                   [](const Merge& x, const Merge& y) { return x.change > y.change; });
  return merges;
}

}  // namespace jointsbm::blockmodel
