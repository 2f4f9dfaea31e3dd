#include "core/blockmodel/search/choose_k.h"

#include <algorithm>
#include <cmath>

#include "core/blockmodel/search/split_merge.h"
#include "core/blockmodel/search/try_starts.h"

namespace jointsbm::blockmodel {

double penalty(const Model& model, const Census& census, const Parameters& parameters) {
  const Modes& modes = parameters.modes;
  const auto blocks = static_cast<double>(parameters.k());
  const auto cells = static_cast<double>(modes.two() ? modes.count(0) * modes.count(1)
                                                     : model.n_cells(parameters.k()));
  // An attribute has one parameter fewer than it has features, of either kind.
  const auto profile = static_cast<double>(model.n_features() - model.attributes.size());
  const double of_edges = model.values.used ? 2.0 * cells : 0.0;
  const double of_pairs = model.family->is_complete() ? 0.0 : cells;
  const double of_nodes = blocks * profile + static_cast<double>(model.n_node_spreads());
  const double of_graphs = (census.n_graphs - 1.0) * static_cast<double>(model.n_graph_levels());
  return 0.5 * (of_pairs * std::log1p(census.n_pairs) + of_edges * std::log1p(census.total_weight) +
                blocks * std::log(census.n_graphs) + of_nodes * std::log1p(census.n_nodes) +
                of_graphs * std::log1p(census.total_weight / census.n_graphs));
}

Solution& Ladder::rung(std::size_t k) {
  Solution& solution = rungs_[k];
  solution.slot = kFirstFreeSlot + k;
  return solution;
}

double Ladder::criterion(const Solution& solution) const {
  return solution.bound - solution.bonus -
         penalty(ascent_->model(), ascent_->census(), solution.parameters);
}

const Solution& Ladder::best() const {
  const Solution* best = nullptr;
  for (const std::size_t k : plan_->candidates) {
    const auto found = rungs_.find(k);
    if (found == rungs_.end()) continue;
    if (best == nullptr || criterion(found->second) > criterion(*best)) best = &found->second;
  }
  return best == nullptr ? rungs_.rbegin()->second : *best;
}

std::vector<Tried> Ladder::tried() const {
  std::vector<Tried> tried;
  for (const std::size_t k : plan_->candidates) {
    const auto found = rungs_.find(k);
    if (found != rungs_.end())
      tried.push_back({k, found->second.parameters.modes.count(0),
                       found->second.bound - found->second.bonus, criterion(found->second)});
  }
  return tried;
}

bool Ladder::has_peaked() const {
  constexpr std::size_t kStepsPastPeak = 2;  // With one, a single poor split would end the walk.
  return plan_->stop_early && ascent_->k() >= best().parameters.k() + kStepsPastPeak;
}

// Merging down often finds a better solution than splitting up did.
void Ladder::descend() {
  while (ascent_->k() > plan_->candidates.front()) {
    ascent_->announce("Choosing k: merging", 1.0 / static_cast<double>(ascent_->k()));
    merge_one(*ascent_, rematches_);
    Solution& solution = rung(ascent_->k());
    if (ascent_->improve(solution)) continue;
    if (ascent_->k() < best().parameters.k() && rungs_.count(plan_->candidates.front()) > 0) return;
    ascent_->restore(solution);
  }
}

void Ladder::walk() {
  const std::size_t largest = plan_->candidates.back();
  ascent_->improve(rung(ascent_->k()));
  std::size_t top = 0;
  // The descent can move the peak up, and then the walk goes on from the top.
  while (ascent_->k() > top) {
    while (ascent_->k() < largest && !has_peaked()) {
      ascent_->announce("Choosing k: splitting",
                        static_cast<double>(ascent_->k()) / static_cast<double>(largest));
      // Finding the graphs' own groups is dear, and a few too many do no harm.
      ascent_->set_own_groups(std::min(largest, (ascent_->k() / 3 + 1) * 3));
      split_one(*ascent_);
      ascent_->rematch(3);
      if (!ascent_->improve(rung(ascent_->k()))) ascent_->restore(rung(ascent_->k()));
    }
    top = ascent_->k();
    descend();
    ascent_->restore(rung(top));
    if (top < largest && !has_peaked()) top = 0;
  }
}

// The rung above the best must not lose for want of the same care.
void Ladder::raise_next(std::size_t k) {
  Solution& next = rung(k + 1);
  ascent_->restore(rung(k));
  ascent_->set_own_groups(k + 1);
  split_one(*ascent_);
  ascent_->rematch(3, kNoBound, Effort::kThorough);
  ascent_->improve(next);
  const double grown = next.bound;
  try_first_starts(*ascent_, k + 1, next);
  if (next.bound == grown) return;
  ascent_->restore(next);
  ascent_->rematch(3, kNoBound, Effort::kThorough);
  ascent_->improve(next);
}

void Ladder::retry_best() {
  constexpr std::size_t kMaxRetries =
      3;  // Each costs a search at one k, and seldom moves the peak.
  for (std::size_t retry = 0; retry < kMaxRetries; ++retry) {
    const std::size_t k = best().parameters.k();
    const double before = best().bound;
    if (k == 1) return;
    // Where the model fits badly and the criterion is still rising, a better end settles nothing.
    ascent_->restore(best());
    if (plan_->stop_early && k == plan_->candidates.back() &&
        ascent_->misfit().is_hopeless(ascent_->census()))
      return;
    try_first_starts(*ascent_, k, rung(k));
    split_and_merge(*ascent_, rung(k), 1);
    try_further_starts(*ascent_, rung(k), 2);
    if (rung(k).bound > before + 10.0 * ascent_->tolerance()) walk();
    if (best().parameters.k() == k && k < plan_->candidates.back()) {
      raise_next(k);
      if (best().parameters.k() != k) walk();
    }
    if (best().parameters.k() == k) return;
  }
}

}  // namespace jointsbm::blockmodel
