#include "core/blockmodel/search.h"

#include <algorithm>
#include <numeric>

#include "core/blockmodel/choose_k.h"
#include "core/blockmodel/explore.h"
#include "core/blockmodel/moves.h"
#include "core/blockmodel/residuals.h"
#include "core/blockmodel/restarts.h"

namespace jointsbm::blockmodel {
namespace {

// The share of the graphs on which to search: enough of them, and of their nodes, to show k blocks.
double search_share(const Census& census, std::size_t k) {
  constexpr double kGraphs = 60.0;
  constexpr double kNodes = 15000.0;
  const double scale = std::max(1.0, static_cast<double>(k) / 6.0);
  const double share =
      scale * std::max(kGraphs / census.n_graphs, kNodes / std::max(census.n_nodes, 1.0));
  return share > 0.7 ? 1.0 : share;
}

// Edges that vary many times more than the model allows overstate their evidence as many times,
// and would outvote the known labels on what a group is called. The search makes up for that.
void weigh_known_labels(Ascent& ascent) {
  constexpr double kHeaviest = 20.0;
  start(ascent, Action::kStartKnown, ascent.model().n_named);
  ascent.climb(10);
  const double ratio = ascent.misfit().ratio();
  ascent.set_known_weight(ratio < 2.0 ? 0.0 : std::min(ratio - 1.0, kHeaviest));
}

// Labels the graphs that the search left out, and then fits all.
void extend(Ascent& ascent, const Solution& found) {
  ascent.announce("Labelling all graphs", 0.0);
  ascent.set_sample({});
  ascent.set_groups(found.parameters.k());
  ascent.restore(found);
  ascent.fit_graphs(Action::kRematch, 1);
  ascent.announce("Labelling all graphs", 0.5);
  ascent.estimate();
  ascent.converge(3);
}

void search_one_k(Ascent& ascent, const Plan& plan, double share) {
  const std::size_t k = plan.candidates.front();
  Solution best{kFirstFreeSlot, {}, kNoBound};
  if (plan.initial_k > 0 || k == 1) {
    plan.initial_k > 0 ? start_from_plan(ascent, plan) : start_smallest(ascent);
    ascent.set_groups(k);
    walk_to(ascent, k);
    ascent.improve(best);
  } else {
    try_starts(ascent, k, best);
  }
  ascent.announce("Splitting and merging", 0.5);
  refine(ascent, best, 2);
  if (plan.initial_k == 0 && k > 1) persist(ascent, best, 12);
  if (share < 1.0) extend(ascent, best);
}

std::vector<Tried> search_many_k(Ascent& ascent, const Plan& plan, double share) {
  plan.initial_k > 0 ? start_from_plan(ascent, plan) : start_smallest(ascent);
  Ladder ladder(ascent, plan);
  ladder.walk();
  ladder.challenge();
  if (share < 1.0) {
    extend(ascent, ladder.best());
    ladder = Ladder(ascent, plan);
    ladder.walk();
  }
  ascent.restore(ladder.best());
  return ladder.tried();
}

// Estimation steps are not all exact maximisations, so each is checked before it is kept.
void estimate_safely(Ascent& ascent) {
  const Parameters old = ascent.parameters();
  const double before = ascent.bound();
  ascent.estimate();
  ascent.fit_graphs(Action::kSweep, 0);
  if (ascent.bound() >= before) return;
  Parameters cautious = ascent.parameters();
  cautious.concentration = old.concentration;
  for (const Parameters& fallback : {cautious, old}) {
    ascent.set_parameters(fallback);
    ascent.fit_graphs(Action::kSweep, 0);
    if (ascent.bound() >= before) return;
  }
}

void polish(Ascent& ascent, const Plan& plan, Outcome& outcome) {
  constexpr std::size_t kMaxSweeps = 5;
  constexpr std::size_t kMaxRematches = 3;
  ascent.set_groups(ascent.k());
  // The final ascent is of the bound alone, and so must leave the weighted choices as they are.
  bool rematching = ascent.known_weight() == 0.0;
  if (!rematching) {
    ascent.fit_graphs(Action::kRematch, 1);
    ascent.set_known_weight(0.0);
    ascent.fit_graphs(Action::kSweep, 0);
  }
  for (std::size_t iteration = 0; iteration < plan.max_iterations && !outcome.converged;
       ++iteration) {
    ascent.announce("Converging",
                    static_cast<double>(iteration) / static_cast<double>(iteration + 10));
    const double before = ascent.bound();
    if (rematching) {
      ascent.fit_graphs(Action::kRematch, 1);
    } else {
      ascent.fit_graphs(Action::kSweep, kMaxSweeps);
    }
    if (!plan.hold_parameters) estimate_safely(ascent);
    const double gain = ascent.bound() - before;
    outcome.converged = !rematching && gain <= plan.tolerance * ascent.census().n_nodes;
    rematching = rematching && iteration + 1 < kMaxRematches && gain > 30.0 * ascent.tolerance();
    outcome.trace.push_back(ascent.bound());
    ascent.mark_milestone();
  }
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

double degree_dispersion(Ascent& ascent) {
  const std::size_t n = n_residuals(ascent.model(), ascent.k());
  double seen = 1.0;
  double expected = 1.0;
  for (std::size_t block = 0; block < ascent.k(); ++block) {
    const PooledResiduals residuals(n,
                                    ascent.ask(Action::kResiduals, residual_sums_size(n), block));
    seen += residuals.degree_variation(ascent.k());
    expected += residuals.degree_variance();
  }
  return seen / expected;
}

}  // namespace

Outcome fit(Shards& shards, const Model& model, const Plan& plan, std::uint64_t seed,
            const Observer& observer) {
  Ascent ascent(shards, model, seed, observer);
  Outcome outcome;
  // A sample would throw away the initial labels of the graphs outside it.
  const double share =
      ascent.census().n_labelled_graphs > 0.0 || plan.hold_parameters
          ? 1.0
          : search_share(ascent.census(), plan.stop_early ? 1 : plan.candidates.back());
  ascent.set_sample({0.0, share});
  if (model.n_named > 0) weigh_known_labels(ascent);
  if (plan.hold_parameters) {
    start_from_plan(ascent, plan);
  } else if (plan.candidates.size() == 1) {
    search_one_k(ascent, plan, share);
  } else {
    outcome.tried = search_many_k(ascent, plan, share);
  }
  polish(ascent, plan, outcome);
  if (!plan.hold_parameters)
    plan.keep_numbers ? align(ascent, false) : number_by_connectivity(ascent);

  const std::size_t k = ascent.k();
  const Tried last{k, ascent.bound(), ascent.bound() - penalty(model, ascent.census(), k)};
  if (outcome.tried.empty()) outcome.tried.push_back(last);
  for (Tried& tried : outcome.tried) tried = tried.k == k ? last : tried;
  outcome.parameters = ascent.parameters();
  outcome.log_likelihood = ascent.totals().bound;
  outcome.n_pairs = ascent.census().n_pairs;
  if (!model.degree_correct) outcome.degree_dispersion = degree_dispersion(ascent);
  return outcome;
}

}  // namespace jointsbm::blockmodel
