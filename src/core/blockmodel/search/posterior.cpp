#include "core/blockmodel/search/posterior.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "core/blockmodel/search/chain.h"
#include "core/blockmodel/search/numbering.h"
#include "core/blockmodel/search/small_graphs.h"
#include "core/blockmodel/search/try_starts.h"

namespace jointsbm::blockmodel {
namespace {

struct Rival {
  Solution end;
  double weight = 0.0;  // Beside 1 for the best end.
};

// Small collections have slow chains and cheap steps. In large ones Theta hardly moves, and the
// fewest draws still give a node's probabilities to about 0.05. The larger the graphs, the fewer
// names are in doubt, and the more each draw says.
std::size_t default_draws(const Census& census, std::size_t k) {
  constexpr double kWork = 1e8;  // About a second.
  const auto blocks = static_cast<double>(k);
  const double step = census.n_nodes * (4.0 + 2.0 * blocks) +
                      census.n_graphs * 4.0 * blocks * blocks +
                      0.3 * std::min(census.total_weight, census.n_pairs);
  const bool large = census.has_large_graphs() && census.is_dear();
  const double fewest = census.has_huge_graphs() ? 30.0 : large ? 60.0 : 100.0;
  return static_cast<std::size_t>(std::clamp(kWork / step, fewest, 400.0));
}

// Where the model fits badly, a lower bound says little against an end unless the gap is large
// beside what the model misses anyway. All such ends then count alike.
std::vector<Rival> rivals_in_misfit(Ascent& ascent, const Misfit& by_group, const Misfit& by_node) {
  constexpr std::size_t kEnoughEnds = 4;  // With fewer, their agreement is too rough a measure.
  // The second term is about the noise in a sum over nodes, which is all that one graph can show.
  const double widest_gap = 2.0 * by_group.excess() + 5.0 * std::sqrt(by_node.seen);
  std::vector<Solution> ends = ascent.ends();
  const std::size_t own_slot = ends.empty() ? kChallengerSlot : ends.front().slot;
  if (ends.size() < kEnoughEnds) {
    const Solution own = ascent.save(kChallengerSlot);
    add_ends(ascent);
    ascent.restore(own);
    ends = ascent.ends();
  }
  std::vector<Rival> rivals;
  for (const Solution& end : ends) {
    const bool near = ends.front().bound - end.bound < widest_gap;
    if (near && end.slot != own_slot) rivals.push_back({end, 1.0});
  }
  // Even under one Theta, each graph has several ends of its own.
  const Solution own = ascent.save(kChallengerSlot);
  for (std::size_t slot = kFirstFreeSlot; rivals.size() + 1 < kEnoughEnds; ++slot) {
    ascent.ask(StartFromKnown{});
    ascent.rematch_once(Effort::kThorough);
    ascent.estimate();
    ascent.rematch(2, kNoBound, Effort::kThorough);
    rivals.push_back({ascent.save(slot), 1.0});
    ascent.restore(own);
  }
  return rivals;
}

// Where it fits, ends count by their likelihood, with room for the `error` in ours.
std::vector<Rival> rivals_by_likelihood(const Ascent& ascent, double error) {
  constexpr double kLeastWeight = 0.15;  // Less would not repay a chain.
  const std::vector<Solution> ends = ascent.ends();
  std::vector<Rival> rivals;
  for (std::size_t e = 1; e < ends.size(); ++e) {
    const double weight = std::exp((ends[e].bound - ends.front().bound) / error);
    // The search often keeps one end twice.
    const bool is_new = ends[e].bound < ends[e - 1].bound;
    if (is_new && weight >= kLeastWeight) rivals.push_back({ends[e], weight});
  }
  return rivals;
}

// Fits all the graphs afresh under the current parameters. Those outside `searched` have no labels.
void relabel_all(Ascent& ascent, const Sample& searched, Effort effort) {
  ascent.set_sample({searched.to, 1.0});
  ascent.ask(StartEqual{});
  ascent.set_sample({});
  ascent.rematch_once(effort);
}

// Labels that are fitted, and not drawn, would bias the first draws of Theta.
void loosen_labels(Ascent& ascent) {
  constexpr std::size_t kSteps = 15;
  Chain chain(ascent, {false, false, false});
  chain.run(kSteps);
  chain.end(ascent.parameters());
}

// Pools chains, each in proportion to its weight.
class Mixture {
 public:
  Mixture(Ascent& ascent, std::size_t n_draws, std::size_t n_chains, Freedom freedom)
      : ascent_(&ascent),
        n_each_((n_draws + n_chains - 1) / n_chains),
        n_chains_(n_chains),
        freedom_(freedom) {}

  void add_chain(double weight) {
    // Steps that are not tallied, while the scatter and the concentrations find their level.
    const std::size_t n_first = (ascent_->census().has_large_graphs() ? 8 : 20) + n_each_ / 5;
    ascent_->announce("Drawing labels",
                      static_cast<double>(ends_.size()) / static_cast<double>(n_chains_));
    if (ends_.empty()) ascent_->ask(BeginTally{});
    Chain chain(*ascent_, freedom_);
    chain.run(n_first);
    if (!ends_.empty()) agreement_ += chain.agreement() / static_cast<double>(n_chains_ - 1);
    const Average own = chain.run(n_each_, weight);
    ends_.push_back({own.mean(), weight});
    pooled_.add(own);
  }

  void report(Outcome& outcome) {
    outcome.draws = n_each_ * n_chains_;
    outcome.end_agreement = n_chains_ > 1 ? agreement_ : 1.0;
    outcome.mean = pooled_.mean();
    outcome.variance = pooled_.variance();
    if (freedom_.theta) outcome.parameters = outcome.mean;
    outcome.parameters.scatter = outcome.mean.scatter;
    outcome.parameters.values.scatter = outcome.mean.values.scatter;
    outcome.ends = std::move(ends_);
  }

 private:
  Ascent* ascent_;
  std::size_t n_each_;
  std::size_t n_chains_;
  Freedom freedom_;
  double agreement_ = 0.0;
  Average pooled_;
  std::vector<End> ends_;
};

void draw_under_held_ends(Ascent& ascent, const Plan& plan, std::size_t n_draws, Outcome& outcome) {
  const std::vector<End> ends =
      plan.ends.empty() ? std::vector<End>{{ascent.parameters(), 1.0}} : plan.ends;
  Mixture mixture(ascent, n_draws, ends.size(), {false, false, true});
  for (const End& end : ends) {
    ascent.set_parameters(end.parameters);
    if (ends.size() > 1) {
      ascent.ask(StartEqual{});
      ascent.rematch_once(Effort::kThorough);
    }
    mixture.add_chain(end.weight);
  }
  mixture.report(outcome);
}

}  // namespace

void draw_posterior(Ascent& ascent, const Plan& plan, const Sample& searched, Outcome& outcome) {
  const std::size_t n_draws = plan.draws.value_or(default_draws(ascent.census(), ascent.k()));
  if (n_draws == 0) return;
  if (plan.hold_parameters) return draw_under_held_ends(ascent, plan, n_draws, outcome);
  // Each costs a chain.
  const std::size_t most_rivals = ascent.census().has_large_graphs() ? 3 : 4;
  constexpr double kBoundError = 2.5;
  const bool sampled = searched.to < 1.0;
  std::vector<Rival> rivals;
  if (plan.initial_k == 0 && ascent.k() > 1) {
    ascent.set_sample(searched);
    Misfit by_group = ascent.misfit();
    const Misfit by_node = ascent.ask(MeasureMisfit{{}, Unit::kNode});
    // If only whole groups fit badly, the fault may yet be the search's.
    const bool by_draws = !by_node.is_gross() && bound_may_mislead(ascent);
    if (by_draws) search_by_draws(ascent);
    if (by_draws && by_group.is_gross()) by_group = ascent.misfit();
    outcome.ends_count_alike = by_group.is_gross() || by_node.is_gross();
    if (outcome.ends_count_alike) {
      rivals = rivals_in_misfit(ascent, by_group, by_node);
    } else if (by_draws || !sampled) {
      rivals =
          rivals_by_likelihood(ascent, by_draws ? likelihood_error(ascent.census()) : kBoundError);
    }
    if (by_draws) {
      relabel_all(ascent, searched, Effort::kThorough);
      loosen_labels(ascent);
    }
    ascent.set_sample({});
  }
  const Modes modes = ascent.parameters().modes;
  const auto has_other_modes = [&](const Rival& rival) {
    return rival.end.parameters.modes.count(0) != modes.count(0);
  };
  rivals.erase(std::remove_if(rivals.begin(), rivals.end(), has_other_modes), rivals.end());
  rivals.resize(std::min(rivals.size(), most_rivals));
  Mixture mixture(ascent, n_draws, 1 + rivals.size(), {});
  mixture.add_chain(1.0);
  for (const Rival& rival : rivals) {
    ascent.restore(rival.end);
    if (sampled)
      relabel_all(ascent, searched, outcome.ends_count_alike ? Effort::kQuick : Effort::kThorough);
    if (sampled && !outcome.ends_count_alike) loosen_labels(ascent);
    align_modes(ascent, modes);
    mixture.add_chain(rival.weight);
  }
  mixture.report(outcome);
}

}  // namespace jointsbm::blockmodel
