#include "core/blockmodel/ascent.h"

#include <algorithm>
#include <utility>

namespace jointsbm::blockmodel {

Ascent::Ascent(Shards& shards, const Model& model, std::uint64_t seed, Observer observer)
    : shards_(&shards),
      model_(&model),
      observer_(std::move(observer)),
      random_(seed),
      estimator_(model, 0.5) {
  set_parameters(estimator_.flat(1));
  set_sample({});
  estimator_ = Estimator(model, (census_.total_weight + 0.5) / (census_.n_pairs + 1.0));
}

double Ascent::tolerance() const { return 0.05 + 2e-4 * census_.n_nodes; }

void Ascent::set_sample(Sample sample) {
  request_.sample = sample;
  const Sums sums = ask(Action::kDescribe, 5);
  census_ = {sums[0], sums[1], sums[2], sums[3], sums[4]};
}

void Ascent::set_parameters(Parameters parameters) { request_.parameters = std::move(parameters); }

Sums Ascent::ask(Action action, std::size_t reply_size, std::size_t target,
                 std::vector<double> values) {
  request_.action = action;
  request_.reply_size = reply_size;
  request_.target = target;
  request_.values = std::move(values);
  request_.seed = random_.next() >> 11U;
  return shards_->answer(request_);
}

void Ascent::fit_graphs(Action action, std::size_t target) {
  totals_ = Totals(*model_, k(), ask(action, Totals::size(*model_, k()), target));
  bound_ = totals_.bound + estimator_.log_prior(parameters());
}

void Ascent::recount() {
  fit_graphs(Action::kSweep, 0);
  estimate();
}

void Ascent::climb(std::size_t max_rounds, double rival) {
  constexpr double kPatience = 30.0;  // Further rounds' worth of the latest gain.
  // A model with scales spends a pass on finding them, so it makes more of each round.
  const std::size_t n_sweeps = model_->has_scales() ? 2 : 1;
  for (std::size_t round = 0; round < max_rounds; ++round) {
    const double before = bound_;
    fit_graphs(Action::kSweep, n_sweeps);
    estimate();
    const double gain = bound_ - before;
    if (round > 0 && (gain < tolerance() || bound_ + kPatience * gain < rival)) return;
  }
}

void Ascent::converge(std::size_t max_rematches, double rival, bool thorough) {
  for (std::size_t round = 0; round < max_rematches; ++round) {
    const double before = bound_;
    fit_graphs(Action::kRematch, thorough ? 1 : 0);
    estimate();
    climb(5);
    const double gain = bound_ - before;
    if (gain < 5.0 * tolerance() || bound_ + 3.0 * gain < rival) return;
  }
}

Misfit Ascent::misfit() {
  const Sums sums = ask(Action::kMisfit, 2);
  return {sums[0], sums[1]};
}

void Ascent::permute(const std::vector<std::size_t>& target) {
  ask(Action::kRelabel, 0, 0, std::vector<double>(target.begin(), target.end()));
  std::vector<std::size_t> source(k());
  for (std::size_t b = 0; b < k(); ++b) source[target[b]] = b;
  set_parameters(select_blocks(parameters(), source));
}

Solution Ascent::save(std::size_t slot) {
  ask(Action::kSave, 0, slot);
  return {slot, parameters(), bound_, totals_.bonus};
}

void Ascent::restore(const Solution& solution) {
  set_parameters(solution.parameters);
  ask(Action::kRestore, 0, solution.slot);
  bound_ = solution.bound;
  totals_.bonus = solution.bonus;
}

bool Ascent::improve(Solution& solution, double margin) {
  if (!(bound_ > solution.bound + margin)) return false;
  solution = save(solution.slot);
  mark_milestone();
  return true;
}

}  // namespace jointsbm::blockmodel
