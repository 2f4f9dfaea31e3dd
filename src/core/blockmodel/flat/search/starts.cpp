// Gives the graphs their first labels, in each of several ways.
#include "core/blockmodel/flat/search/starts.h"

#include <algorithm>
#include <vector>

#include "core/blockmodel/flat/search/anneal.h"
#include "core/blockmodel/tracks/name_starts.h"

namespace jointsbm::blockmodel {
namespace {

// Estimates the parameters from the labels that `request` gives.
template <typename Starting>
void start(Ascent& ascent, const Starting& request) {
  ascent.flatten(ascent.k(), ascent.parameters().modes);
  ascent.ask(request);
  ascent.recount();
}

}  // namespace

void start_from_known(Ascent& ascent) {
  ascent.flatten();
  start(ascent, StartFromKnown{});
}

void start_from_plan(Ascent& ascent) {
  const Plan& plan = ascent.plan();
  ascent.set_own_groups(plan.initial_k);
  if (plan.initial.k() == 0) {
    ascent.flatten(plan.initial_k, plan.initial_modes);
    start(ascent, StartFromInitial{});
    ascent.sweep(2 * kSettlingRounds);
  } else {
    ascent.set_parameters(plan.initial);
    if (plan.tracks->is_held()) {
      const Table unseen(plan.tracks->names.size(), ascent.k());
      ascent.set_name_priors(ascent.names().read(unseen, plan.initial, false).name_priors);
    }
    ascent.ask(StartFromInitial{});
    ascent.rematch_once(Effort::kThorough);
  }
  if (plan.keep_numbers) ascent.ask(Anchor{});
}

void start_from_groups(Ascent& ascent) { start(ascent, StartFromOwnGroups{}); }

void sketch_and_anneal(Ascent& ascent) {
  // Many rounds of annealing matter more than many graphs, whose reply is the largest of a search.
  const bool careful = ascent.effort() == Effort::kThorough;
  const std::size_t most = careful ? kMostSketches : kMostQuickSketches;
  const std::size_t k = ascent.k();
  const Sample whole = ascent.sample();
  const std::size_t n_sketches = std::min(
      {most, kSketchWork / (k * k * k) + 1, static_cast<std::size_t>(ascent.census().n_graphs)});
  std::vector<std::size_t> chosen;
  for (std::size_t index = 0; chosen.size() < n_sketches; ++index) {
    if (whole.holds(index)) chosen.push_back(index);
  }
  const double n_evaluations = careful ? kAnnealingWork : 0.1 * kAnnealingWork;
  std::vector<std::size_t> blocks;
  for (std::vector<std::size_t>& map :
       anneal(ascent.model(), ascent.ask(DrawSketches{{}, chosen}), k, ascent.parameters().modes,
              n_evaluations, ascent.random())) {
    map.resize(k);
    blocks.insert(blocks.end(), map.begin(), map.end());
  }
  // The graphs that have no sketch would blur Theta, so they join once it is estimated.
  ascent.flatten(k, ascent.parameters().modes);
  ascent.ask(StartFromSketches{{}, blocks});
  ascent.set_sample({whole.from, whole.to, chosen.back()});
  ascent.recount();
  ascent.set_sample(whole);
}

void start_again(Ascent& ascent) {
  if (!ascent.uses_names()) return sketch_and_anneal(ascent);
  const bool by_union = !ascent.model().two_mode() && ascent.random().below(2) == 0;
  by_union ? start_from_union(ascent) : start_from_matched_groups(ascent);
}

}  // namespace jointsbm::blockmodel
