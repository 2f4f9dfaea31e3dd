#include "core/blockmodel/search/fit.h"

#include <algorithm>

#include "core/blockmodel/search/choose_k.h"
#include "core/blockmodel/search/final_ascent.h"
#include "core/blockmodel/search/nested.h"
#include "core/blockmodel/search/numbering.h"
#include "core/blockmodel/search/posterior.h"
#include "core/blockmodel/search/split_merge.h"
#include "core/blockmodel/search/starts.h"
#include "core/blockmodel/search/try_starts.h"

namespace jointsbm::blockmodel {
namespace {

// Enough graphs, and enough nodes, to show k blocks. A smaller sample is faster but misses rare
// blocks; a sample of most graphs would save too little.
Sample search_sample(const Census& census, const Plan& plan) {
  constexpr double kGraphs = 60.0;
  constexpr double kLargeGraphs = 16.0;
  constexpr double kNodes = 15000.0;
  constexpr double kLargestShare = 0.7;
  // A sample would throw away the initial labels of the graphs outside it.
  if (census.n_labelled_graphs > 0.0 || plan.hold_parameters) return {};
  const std::size_t k = plan.stop_early ? 1 : plan.candidates.back();
  const double scale = std::max(1.0, static_cast<double>(k) / 6.0);
  // A walk over k is dear, and is repeated on all the graphs. At one k, so few would cost accuracy.
  const double size = plan.stop_early ? census.mean_bulk() : census.mean_size();
  const double n_graphs =
      plan.stop_early ? std::clamp(kGraphs * Census::kLargeSize / size, kLargeGraphs, kGraphs)
                      : kGraphs;
  const double share = scale * std::max(n_graphs, kNodes / size) / census.n_graphs;
  return {0.0, share > kLargestShare ? 1.0 : share};
}

// Edges that vary many times more than the model allows overstate their evidence as many times,
// and would outvote the known labels on what a group is called. The search makes up for that,
// and keeps the first, wide distribution of degree weights so that degrees have little say either.
void weigh_known_labels(Ascent& ascent) {
  constexpr double kHeaviest = 20.0;  // Beyond this, one wrong label would rename a group.
  if (ascent.model().n_named == 0) return;
  start_from_known(ascent);
  ascent.sweep(2 * kSettlingRounds);
  const double ratio = ascent.misfit().ratio();
  if (ratio < 2.0) return;
  ascent.set_known_weight(std::min(ratio - 1.0, kHeaviest));
  ascent.hold_shape();
}

// Ends the search of the sample. Returns whether it had left any graphs out.
bool label_the_rest(Ascent& ascent, const Solution& found) {
  ascent.restore(found);
  ascent.keep_end(found.bound);
  if (ascent.sample().to >= 1.0) return false;
  ascent.announce("Labelling all graphs", 0.0);
  ascent.set_sample({});
  ascent.set_own_groups(found.parameters.k());
  ascent.restore(found);
  ascent.rematch_once(Effort::kThorough);
  ascent.announce("Labelling all graphs", 0.5);
  ascent.estimate();
  ascent.rematch(3);
  return true;
}

Solution search_one_k(Ascent& ascent, const Plan& plan) {
  const std::size_t k = plan.candidates.front();
  const bool own_starts = plan.initial_k == 0 && k > 1;
  Solution best{kFirstFreeSlot, {}, kNoBound};
  if (!own_starts) {
    try_only_start(ascent, plan, best);
  } else if (!suits_brief_starts(ascent)) {
    try_first_starts(ascent, k, best);
  } else if (try_brief_starts(ascent, k, best)) {
    return best;
  }
  ascent.announce("Splitting and merging", 0.5);
  split_and_merge(ascent, best, 2);
  if (own_starts) try_further_starts(ascent, best, 12);
  return best;
}

std::vector<Tried> search_many_k(Ascent& ascent, const Plan& plan) {
  plan.initial_k > 0 ? start_from_plan(ascent, plan) : start_smallest(ascent);
  // With two modes, a smaller k may lie outside their limits.
  if (ascent.model().two_mode())
    walk_to(ascent, std::clamp(ascent.k(), plan.candidates.front(), plan.candidates.back()));
  Ladder ladder(ascent, plan, kRematchesAfterMerge);
  ladder.walk();
  ladder.retry_best();
  if (label_the_rest(ascent, ladder.best())) {
    const bool hopeless = ascent.misfit().is_hopeless(ascent.census());
    ladder = Ladder(ascent, plan, hopeless ? 0 : kRematchesAfterMerge);
    ladder.walk();
  }
  ascent.restore(ladder.best());
  return ladder.tried();
}

double degree_dispersion(Ascent& ascent) {
  double seen = 1.0;
  double expected = 1.0;
  for (std::size_t block = 0; block < ascent.k(); ++block) {
    const PooledResiduals residuals = ascent.ask(PoolResiduals{{}, Unit::kNode, block});
    seen += residuals.degree_variation(ascent.k(), ascent.model().n_sides());
    expected += residuals.degree_variance(ascent.k(), ascent.model().n_sides());
  }
  return seen / expected;
}

void describe(Ascent& ascent, Outcome& outcome) {
  const std::size_t k = ascent.k();
  const Tried last{k, ascent.parameters().modes.count(0), ascent.bound(),
                   ascent.bound() - penalty(ascent.model(), ascent.census(), ascent.parameters())};
  if (outcome.tried.empty()) outcome.tried.push_back(last);
  for (Tried& tried : outcome.tried) tried = tried.k == k ? last : tried;
  ascent.ask(KeepBound{});
  outcome.parameters = ascent.parameters();
  outcome.log_likelihood = ascent.totals().bound;
  outcome.n_pairs = ascent.census().n_pairs;
  if (ascent.model().n_weight_sides() == 0) outcome.degree_dispersion = degree_dispersion(ascent);
}

}  // namespace

Outcome fit(Shards& shards, const Model& model, const Plan& plan, std::uint64_t seed,
            const Observer& observer) {
  Ascent ascent(shards, model, plan.mode_limits, seed, observer);
  Outcome outcome;
  const Sample sample = search_sample(ascent.census(), plan);
  const auto search = [&] {
    ascent.set_sample(sample);
    weigh_known_labels(ascent);
    if (plan.hold_parameters) {
      start_from_plan(ascent, plan);
    } else if (plan.candidates.size() == 1) {
      label_the_rest(ascent, search_one_k(ascent, plan));
    } else {
      outcome.tried = search_many_k(ascent, plan);
    }
  };
  if (!plan.nested) {
    search();
  } else if (fit_nested(ascent, plan, search, outcome)) {
    return outcome;
  }
  final_ascent(ascent, plan, outcome);
  if (plan.keep_numbers) align(ascent, Reference::kInitial);
  describe(ascent, outcome);
  draw_posterior(ascent, plan, sample, outcome);
  return outcome;
}

}  // namespace jointsbm::blockmodel
