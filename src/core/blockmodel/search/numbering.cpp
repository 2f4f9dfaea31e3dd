#include "core/blockmodel/search/numbering.h"

#include <algorithm>
#include <numeric>
#include <vector>

namespace jointsbm::blockmodel {

// Greedy matching is enough: where it is not the best, the labels agree too little to matter.
void align(Ascent& ascent, Reference reference) {
  const std::size_t k = ascent.k();
  const std::vector<double> confusion = ascent.ask(CrossLabels{{}, reference}).cells();
  std::vector<std::size_t> cells(k * k);
  std::iota(cells.begin(), cells.end(), std::size_t{0});
  std::stable_sort(cells.begin(), cells.end(),
                   [&](std::size_t x, std::size_t y) { return confusion[x] > confusion[y]; });
  std::vector<std::size_t> target(k, k);
  std::vector<bool> taken(k, false);
  for (std::size_t b = 0; b < ascent.n_fixed_blocks() && reference == Reference::kInitial; ++b) {
    target[b] = b;
    taken[b] = true;
  }
  for (const std::size_t cell : cells) {
    if (target[cell / k] < k || taken[cell % k]) continue;
    target[cell / k] = cell % k;
    taken[cell % k] = true;
  }
  ascent.permute(target);
}

void number_by_connectivity(Ascent& ascent) {
  const Table& theta = ascent.parameters().theta;
  std::vector<std::size_t> order(ascent.k());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::stable_sort(order.begin() + static_cast<std::ptrdiff_t>(ascent.n_fixed_blocks()),
                   order.end(),
                   [&](std::size_t a, std::size_t b) { return theta(a, a) > theta(b, b); });
  std::vector<std::size_t> target(order.size());
  for (std::size_t rank = 0; rank < order.size(); ++rank) target[order[rank]] = rank;
  ascent.permute(target);
}

}  // namespace jointsbm::blockmodel
