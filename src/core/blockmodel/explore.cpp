#include "core/blockmodel/explore.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "core/blockmodel/moves.h"
#include "core/blockmodel/restarts.h"

namespace jointsbm::blockmodel {
namespace {

using Start = void (*)(Ascent&, std::size_t k);

constexpr std::size_t kMaxRematches = 6;

void settle_start(Ascent& ascent, double rival) {
  ascent.climb(5);
  ascent.converge(kMaxRematches, rival);
}

// The starts number their blocks without regard to the known labels.
void fit_start(Ascent& ascent, Start begin, std::size_t k, double rival) {
  const bool has_known = ascent.model().n_named > 0;
  ascent.use_known(!has_known);
  begin(ascent, k);
  if (has_known) {
    settle_start(ascent, kNoBound);
    ascent.use_known(true);
    align(ascent, true);
  }
  settle_start(ascent, rival);
}

// A small collection has many close optima, and further starts cost it next to nothing.
std::size_t n_cheap_starts(const Census& census, std::size_t k) {
  constexpr double kCheapWork = 5e5;
  const double work =
      std::min(census.total_weight, census.n_pairs) + census.n_nodes * static_cast<double>(k * k);
  return static_cast<std::size_t>(kCheapWork / work);
}

}  // namespace

void try_starts(Ascent& ascent, std::size_t k, Solution& best) {
  ascent.set_groups(k);
  ascent.announce("Trying starts", 0.0);
  if (ascent.model().n_named > 0) {
    start_smallest(ascent);
    walk_to(ascent, k);
    ascent.improve(best);
  }
  for (const Start begin : {start_from_groups, start_from_jointspec}) {
    fit_start(ascent, begin, k, best.bound);
    ascent.improve(best);
    ascent.announce("Trying starts", 0.5);
  }
}

void persist(Ascent& ascent, Solution& best, std::size_t most_cheap) {
  constexpr std::array<Start, 5> kStarts{start_by_annealing, start_from_few, start_by_annealing,
                                         start_by_growth, start_from_few};
  constexpr std::size_t kMaxAttempts = 12;
  constexpr std::size_t kMostGrown = 10;
  constexpr double kChanceMisfit = 1.15;
  constexpr double kGrossMisfit = 8.0;  // Unless two starts mend it, the model is at fault.
  const std::size_t k = best.parameters.k();
  const std::size_t n_cheap = std::min(n_cheap_starts(ascent.census(), k), most_cheap);
  Misfit misfit;
  std::size_t failures = 0;
  bool changed = true;
  for (std::size_t attempt = 0; attempt < kMaxAttempts; ++attempt) {
    ascent.restore(best);
    if (changed) {
      ascent.converge(1, kNoBound, true);
      ascent.improve(best);
      misfit = ascent.misfit();
    }
    const std::size_t patience = misfit.ratio() < kGrossMisfit ? 4 : 2;
    if (attempt >= n_cheap && (misfit.ratio() < kChanceMisfit || failures >= patience)) break;
    ascent.announce("Trying more starts",
                    static_cast<double>(attempt) / static_cast<double>(kMaxAttempts));
    const Start begin = kStarts[attempt % kStarts.size()];
    const bool too_dear = begin == start_by_growth && k > kMostGrown;
    fit_start(ascent, too_dear ? start_by_annealing : begin, k, best.bound - misfit.excess());
    if (attempt < n_cheap || ascent.bound() > best.bound - 0.1 * misfit.excess()) {
      if (attempt < n_cheap) ascent.converge(1, kNoBound, true);
      Solution challenger = ascent.save(kChallengerSlot);
      refine(ascent, challenger, 1);
    }
    failures = ascent.bound() > best.bound + 0.1 * misfit.excess() ? 0 : failures + 1;
    changed = ascent.improve(best);
  }
  ascent.restore(best);
}

void start_smallest(Ascent& ascent) {
  const std::size_t n_named = ascent.model().n_named;
  start(ascent, n_named > 0 ? Action::kStartKnown : Action::kStartEqual,
        std::max<std::size_t>(n_named, 1));
  settle_start(ascent, kNoBound);
}

void start_from_plan(Ascent& ascent, const Plan& plan) {
  ascent.set_groups(plan.initial_k);
  if (plan.initial.k() == 0) {
    start(ascent, Action::kStartInitial, plan.initial_k);
    ascent.climb(10);
  } else {
    ascent.set_parameters(plan.initial);
    ascent.ask(Action::kStartInitial);
    ascent.fit_graphs(Action::kRematch, 1);
  }
  if (plan.keep_numbers) ascent.ask(Action::kAnchor);
  if (!plan.hold_parameters) ascent.converge(kMaxRematches);
}

void walk_to(Ascent& ascent, std::size_t k) {
  while (ascent.k() < k) grow(ascent);
  while (ascent.k() > k) shrink(ascent);
}

// Greedy matching is enough: where it is not the best, the labels agree too little to matter.
void align(Ascent& ascent, bool with_known) {
  const std::size_t k = ascent.k();
  const Sums confusion = ascent.ask(Action::kConfusion, k * k, with_known ? 1 : 0);
  std::vector<std::size_t> cells(k * k);
  std::iota(cells.begin(), cells.end(), std::size_t{0});
  std::stable_sort(cells.begin(), cells.end(),
                   [&](std::size_t x, std::size_t y) { return confusion[x] > confusion[y]; });
  std::vector<std::size_t> target(k, k);
  std::vector<bool> taken(k, false);
  for (std::size_t b = 0; b < ascent.n_fixed_blocks() && !with_known; ++b) {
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

}  // namespace jointsbm::blockmodel
