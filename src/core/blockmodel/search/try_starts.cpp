#include "core/blockmodel/search/try_starts.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/blockmodel/search/numbering.h"
#include "core/blockmodel/search/split_merge.h"
#include "core/blockmodel/search/starts.h"

namespace jointsbm::blockmodel {
namespace {

using Start = void (*)(Ascent&, std::size_t k);

// Rounds for one start. A start that needs more is seldom the winner.
constexpr std::size_t kMaxRematches = 6;

void fit_labels(Ascent& ascent, double rival) {
  ascent.sweep(kSettlingRounds);
  ascent.rematch(kMaxRematches, rival);
}

// The starts number their blocks without regard to the known labels, unless those fix their modes.
void fit_start(Ascent& ascent, Start begin, std::size_t k, double rival) {
  const bool has_known = ascent.model().n_named > 0 && !ascent.model().two_mode();
  ascent.use_known(!has_known);
  begin(ascent, k);
  if (has_known) {
    fit_labels(ascent, kNoBound);
    ascent.use_known(true);
    align(ascent, Reference::kKnown);
  }
  fit_labels(ascent, rival);
}

// A small collection has many close optima, and further starts cost it next to nothing.
std::size_t n_cheap_starts(const Census& census, std::size_t k) {
  constexpr double kCheapWork = 5e5;  // In edges; raising it buys starts with waiting time.
  const double work =
      std::min(census.total_weight, census.n_pairs) + census.n_nodes * static_cast<double>(k * k);
  return static_cast<std::size_t>(kCheapWork / work);
}

// Returns as soon as the graphs fit well enough to deserve more, and whether they do.
bool fit_briefly(Ascent& ascent) {
  constexpr std::size_t kRematches = 3;
  constexpr std::size_t kRoundsBetween = 2;
  for (std::size_t round = 0;; ++round) {
    ascent.sweep(kRoundsBetween);
    const bool promising = !ascent.misfit().is_gross();
    if (promising || round == kRematches) return promising;
    ascent.rematch_once(Effort::kQuick);
    ascent.estimate();
  }
}

// A fault of the search shows in the cells of a few blocks, and one of the model in nearly all.
bool misfits_in_most_cells(Ascent& ascent) {
  double share = 0.0;
  for (std::size_t block = 0; block < ascent.k(); ++block)
    share += ascent.ask(PoolResiduals{{}, Unit::kGroup, block}).share_beyond(2.0);
  return share > 0.5 * static_cast<double>(ascent.k());
}

}  // namespace

void try_first_starts(Ascent& ascent, std::size_t k, Solution& best) {
  ascent.set_own_groups(k);
  ascent.announce("Trying starts", 0.0);
  // Growing from the smallest start also shares out the blocks between two modes.
  const bool two_mode = ascent.model().two_mode();
  if (ascent.model().n_named > 0 || (two_mode && best.bound == kNoBound)) {
    start_smallest(ascent);
    walk_to(ascent, k);
    ascent.improve(best);
  }
  if (two_mode) ascent.restore(best);
  fit_start(ascent, start_from_groups, k, best.bound);
  ascent.keep_end(ascent.bound());
  ascent.improve(best);
}

bool suits_brief_starts(const Ascent& ascent) {
  return ascent.census().is_dear() && ascent.census().has_large_graphs() &&
         ascent.model().n_named == 0 && !ascent.model().two_mode();
}

bool try_brief_starts(Ascent& ascent, std::size_t k, Solution& best) {
  ascent.set_own_groups(k);
  double done = 0.0;
  for (const Start begin :
       {start_from_groups, start_by_brief_annealing, start_from_few, start_by_brief_annealing}) {
    ascent.announce("Trying starts", std::exchange(done, done + 0.25));
    begin(ascent, k);
    const bool promising = fit_briefly(ascent);
    if (promising) fit_labels(ascent, best.bound);
    ascent.keep_end(ascent.bound());
    if (!ascent.improve(best)) ascent.restore(best);
    if (promising) return false;
  }
  if (!misfits_in_most_cells(ascent)) return false;
  // The best end would else count twice, once as it is and once polished.
  const std::vector<Solution> ends = ascent.ends();
  ascent.set_ends({ends.begin() + 1, ends.end()});
  ascent.rematch(1, kNoBound, Effort::kThorough);
  ascent.improve(best);
  return true;
}

void add_ends(Ascent& ascent) {
  const std::size_t k = ascent.k();
  ascent.set_own_groups(k);
  for (const Start begin : {start_by_annealing, start_from_groups, start_from_few}) {
    fit_start(ascent, begin, k, kNoBound);
    ascent.keep_end(ascent.bound());
  }
}

void try_only_start(Ascent& ascent, const Plan& plan, Solution& best) {
  plan.initial_k > 0 ? start_from_plan(ascent, plan) : start_smallest(ascent);
  ascent.set_own_groups(plan.candidates.front());
  walk_to(ascent, plan.candidates.front());
  ascent.improve(best);
}

void try_further_starts(Ascent& ascent, Solution& best, std::size_t most_cheap) {
  // Starts in a row that end at the best. Fewer would often all share one fault.
  constexpr std::size_t kEnoughRepeats = 3;
  constexpr std::size_t kMaxAttempts = 12;  // Bounds the time on data that no start fits.

  const std::size_t k = best.parameters.k();
  const std::size_t n_cheap = std::min(n_cheap_starts(ascent.census(), k), most_cheap);
  Misfit misfit;
  std::size_t failures = 0;
  std::size_t repeats = 0;
  bool changed = true;
  for (std::size_t attempt = 0; attempt < kMaxAttempts; ++attempt) {
    ascent.restore(best);
    if (changed) {
      if (!ascent.census().has_huge_graphs()) ascent.rematch(1, kNoBound, Effort::kThorough);
      ascent.improve(best);
      misfit = ascent.misfit();
    }
    const std::size_t patience = misfit.is_hopeless(ascent.census()) ? 2 : 4;
    if (repeats == kEnoughRepeats) break;
    if (attempt >= n_cheap && (misfit.is_chance() || failures >= patience)) break;
    ascent.announce("Trying more starts",
                    static_cast<double>(attempt) / static_cast<double>(kMaxAttempts));
    fit_start(ascent, attempt % 2 == 0 ? start_by_annealing : start_from_few, k,
              best.bound - misfit.excess());
    if (attempt < n_cheap || ascent.bound() > best.bound - 0.1 * misfit.excess()) {
      if (attempt < n_cheap) ascent.rematch(1, kNoBound, Effort::kThorough);
      Solution challenger = ascent.save(kChallengerSlot);
      split_and_merge(ascent, challenger, 1);
    }
    ascent.keep_end(ascent.bound());
    failures = ascent.bound() > best.bound + 0.1 * misfit.excess() ? 0 : failures + 1;
    repeats = std::fabs(ascent.bound() - best.bound) < 3.0 * ascent.tolerance() ? repeats + 1 : 0;
    changed = ascent.improve(best);
  }
  ascent.restore(best);
}

void start_smallest(Ascent& ascent) {
  start_from_known(ascent);
  fit_labels(ascent, kNoBound);
}

void start_from_plan(Ascent& ascent, const Plan& plan) {
  ascent.set_own_groups(plan.initial_k);
  if (plan.initial.k() == 0) {
    ascent.flatten(plan.initial_k, plan.initial_modes);
    start(ascent, StartFromInitial{}, plan.initial_k);
    ascent.sweep(10);
  } else {
    ascent.set_parameters(plan.initial);
    ascent.ask(StartFromInitial{});
    ascent.rematch_once(Effort::kThorough);
  }
  if (plan.keep_numbers) ascent.ask(Anchor{});
  if (!plan.hold_parameters) ascent.rematch(kMaxRematches);
}

}  // namespace jointsbm::blockmodel
