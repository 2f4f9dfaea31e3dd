#include "core/blockmodel/search/small_graphs.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/blockmodel/model/concentration.h"
#include "core/blockmodel/search/chain.h"
#include "core/blockmodel/search/split_merge.h"
#include "core/blockmodel/search/starts.h"

namespace jointsbm::blockmodel {
namespace {

// With fewer, Theta is too vague for a longer search to repay its time.
constexpr double kFewGraphs = 100.0;

// So many steps for graphs of 25 nodes. Larger ones say more in each, and need fewer.
std::size_t steps(const Ascent& ascent, double for_small) {
  return static_cast<std::size_t>(for_small *
                                  std::clamp(25.0 / ascent.census().mean_size(), 0.4, 1.0));
}

void hold_concentration(Ascent& ascent, double concentration, double n_steps) {
  Parameters parameters = ascent.parameters();
  parameters.concentration.assign(parameters.k(), concentration);
  ascent.set_parameters(parameters);
  Chain chain(ascent, {true, false, false});
  chain.run(steps(ascent, n_steps));
  chain.end(ascent.parameters());
}

// With every graph made to use every block, no block can be spent on special cases.
void even_out(Ascent& ascent) { hold_concentration(ascent, 2.0, 150.0); }

void anneal_and_even_out(Ascent& ascent) {
  start_by_annealing(ascent, ascent.k());
  ascent.rematch_once(Effort::kQuick);
  even_out(ascent);
}

void restart_and_even_out(Ascent& ascent) {
  start_from_groups(ascent, ascent.k());
  even_out(ascent);
}

// Fits the parameters to the labels that a move left, and returns their log likelihood.
double settle_and_measure(Ascent& ascent, double effort = 1.0) {
  ascent.rematch_once(Effort::kQuick);
  Chain chain(ascent, {true, true, false});
  chain.run(steps(ascent, 60.0));
  chain.end(chain.run(steps(ascent, 80.0 * effort)).mean());
  return ascent.ask(MeasureLikelihood{{}, steps(ascent, 100.0 * effort)}) +
         evenness_prior(ascent.parameters().concentration, kEvenness);
}

// A smaller gap between two first measures may be their noise.
double clear_gap(const Census& census) { return 2.0 + 1.5 * std::sqrt(census.n_graphs); }

// Measures the leading ends again, with more care. Among few graphs the first measure is enough.
void run_off(Ascent& ascent) {
  constexpr std::size_t kMostFinalists = 5;
  constexpr double kEffort = 3.0;
  const std::vector<Solution> ends = ascent.ends();
  const auto is_close = [&](std::size_t e) {
    return e < std::min(ends.size(), kMostFinalists) &&
           ends.front().bound - ends[e].bound < clear_gap(ascent.census());
  };
  if (ascent.census().n_graphs < kFewGraphs || !is_close(1)) return;
  std::vector<Solution> finalists;
  for (std::size_t e = 0; is_close(e); ++e) {
    ascent.restore(ends[e]);
    const double likelihood = settle_and_measure(ascent, kEffort);
    finalists.push_back(ascent.save(ends[e].slot));
    finalists.back().bound = likelihood;
  }
  ascent.set_ends(finalists);
}

}  // namespace

bool bound_may_mislead(const Ascent& ascent) {
  // Above either limit, bound and likelihood chose alike in our simulations.
  constexpr double kLargestSize = 120.0;
  constexpr double kLargestConcentration = 0.5;
  const std::vector<double>& concentration = ascent.parameters().concentration;
  return ascent.k() > 2 && ascent.census().n_graphs > 1.0 &&
         ascent.census().mean_size() <= kLargestSize &&
         *std::min_element(concentration.begin(), concentration.end()) < kLargestConcentration;
}

double likelihood_error(const Census& census) { return 2.5 + 0.2 * std::sqrt(census.n_graphs); }

void search_by_draws(Ascent& ascent) {
  using Move = void (*)(Ascent&);
  constexpr std::array<Move, 8> kMoves{hand_over_distinction, recut_closest_pair,   even_out,
                                       anneal_and_even_out,   restart_and_even_out, even_out,
                                       anneal_and_even_out,   restart_and_even_out};
  // Below this size a move finds the right Theta only about half of the time.
  constexpr double kTinySize = 35.0;
  const bool hard =
      ascent.census().n_graphs >= kFewGraphs && ascent.census().mean_size() <= kTinySize;
  const std::size_t patience = hard ? kMoves.size() : kMoves.size() / 2;
  const std::size_t max_trials =
      patience + 6;  // Each costs about as much as the search by the bound.
  const std::vector<double>& found = ascent.parameters().concentration;
  const double usual =
      std::accumulate(found.begin(), found.end(), 0.0) / static_cast<double>(ascent.k());
  ascent.set_ends({});
  ascent.keep_end(settle_and_measure(ascent));
  for (std::size_t trial = 0, failures = 0; trial < max_trials && failures < patience; ++trial) {
    ascent.announce("Searching by draws",
                    static_cast<double>(trial) / static_cast<double>(max_trials));
    const Solution best = ascent.ends().front();
    ascent.restore(best);
    kMoves[trial % patience](ascent);
    hold_concentration(ascent, usual, 30.0);
    const double likelihood = settle_and_measure(ascent);
    ascent.keep_end(likelihood);
    failures = likelihood > best.bound + 0.5 * clear_gap(ascent.census()) ? 1 : failures + 1;
  }
  run_off(ascent);
  ascent.restore(ascent.ends().front());
}

}  // namespace jointsbm::blockmodel
