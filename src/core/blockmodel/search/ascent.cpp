#include "core/blockmodel/search/ascent.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace jointsbm::blockmodel {

Ascent::Ascent(Shards& shards, const Model& model, const ModeLimits& limits, std::uint64_t seed,
               Observer observer)
    : shards_(&shards),
      model_(&model),
      limits_(limits),
      observer_(std::move(observer)),
      random_(seed),
      estimator_(model, 0.5) {
  flatten(std::max<std::size_t>(model.first_modes.of.size(), 1), model.first_modes);
  set_sample({});
  estimator_ = Estimator(model, (census_.total_weight + 0.5) / (census_.n_pairs + 1.0));
}

double Ascent::tolerance() const { return 0.05 + 2e-4 * census_.n_nodes; }

void Ascent::set_sample(Sample sample) {
  round_.sample = sample;
  census_ = ask(Describe{});
}

void Ascent::set_parameters(Parameters parameters) { round_.parameters = std::move(parameters); }

bool Ascent::may_split(std::size_t block) const {
  const Modes& modes = parameters().modes;
  const std::size_t own = modes[block];
  return !modes.two() || modes.count(own) < limits_.least[own] ||
         (modes.count(own) < limits_.most[own] && modes.count(1 - own) >= limits_.least[1 - own]);
}

bool Ascent::may_merge(std::size_t a, std::size_t b) const {
  const Modes& modes = parameters().modes;
  const std::size_t own = modes[a];
  if (b < n_fixed_blocks() || !modes.alike(a, b)) return false;
  return !modes.two() || modes.count(own) > limits_.most[own] ||
         (modes.count(own) > limits_.least[own] && modes.count(1 - own) <= limits_.most[1 - own]);
}

bool Ascent::lacks_blocks() const {
  const Modes& modes = parameters().modes;
  return modes.two() && (modes.count(0) < limits_.least[0] || modes.count(1) < limits_.least[1]);
}

bool Ascent::has_excess_blocks() const {
  const Modes& modes = parameters().modes;
  return modes.count(0) > limits_.most[0] || modes.count(1) > limits_.most[1];
}

void Ascent::note(Totals totals) {
  totals_ = std::move(totals);
  bound_ = totals_.bound + estimator_.log_prior(parameters());
}

void Ascent::recount() {
  score();
  estimate();
}

void Ascent::sweep(std::size_t max_rounds, double rival) {
  // Further rounds' worth of the latest gain. Fewer give up on slow climbers that would have won.
  constexpr double kPatience = 30.0;
  // A model with scales spends a pass on finding them, so it makes more of each round.
  const std::size_t n_sweeps = model_->has_own_scores() ? 2 : 1;
  for (std::size_t round = 0; round < max_rounds; ++round) {
    const double before = bound_;
    sweep_once(n_sweeps);
    estimate();
    const double gain = bound_ - before;
    if (round > 0 && (gain < tolerance() || bound_ + kPatience * gain < rival)) return;
  }
}

void Ascent::rematch(std::size_t max_rounds, double rival, Effort effort) {
  // A round costs about five of sweeps, so it must gain more, and its gains fade sooner.
  constexpr double kDearness = 5.0;
  constexpr double kPatience = 3.0;
  for (std::size_t round = 0; round < max_rounds; ++round) {
    const double before = bound_;
    rematch_once(effort);
    estimate();
    sweep(kSettlingRounds);
    const double gain = bound_ - before;
    if (gain < kDearness * tolerance() || bound_ + kPatience * gain < rival) return;
  }
}

void Ascent::permute(const std::vector<std::size_t>& target) {
  ask(Relabel{{}, target});
  set_parameters(select_blocks(parameters(), inverse(target)));
}

Solution Ascent::save(std::size_t slot) {
  ask(Save{{}, slot});
  return {slot, parameters(), bound_, totals_.bonus};
}

void Ascent::restore(const Solution& solution) {
  set_parameters(solution.parameters);
  ask(Restore{{}, solution.slot});
  bound_ = solution.bound;
  totals_.bonus = solution.bonus;
}

void Ascent::keep_end(double merit) {
  const auto rank = [&](const Solution& end) {
    return std::make_pair(end.parameters.k() == k(), end.bound);
  };
  std::size_t slot = kFirstEndSlot;
  while (std::any_of(ends_.begin(), ends_.end(),
                     [&](const Solution& end) { return end.slot == slot; }))
    ++slot;
  if (ends_.size() < kMostEnds) ends_.push_back({slot, {}, kNoBound});
  Solution& worst =
      *std::min_element(ends_.begin(), ends_.end(),
                        [&](const Solution& x, const Solution& y) { return rank(x) < rank(y); });
  if (worst.parameters.k() == k() && worst.bound >= merit) return;
  worst = save(worst.slot);
  worst.bound = merit;
}

std::vector<Solution> Ascent::ends() const {
  std::vector<Solution> ends;
  std::copy_if(ends_.begin(), ends_.end(), std::back_inserter(ends),
               [&](const Solution& end) { return end.parameters.k() == k(); });
  std::stable_sort(ends.begin(), ends.end(),
                   [](const Solution& x, const Solution& y) { return x.bound > y.bound; });
  return ends;
}

bool Ascent::improve(Solution& solution, double margin) {
  if (!(bound_ > solution.bound + margin)) return false;
  solution = save(solution.slot);
  mark_milestone();
  return true;
}

}  // namespace jointsbm::blockmodel
