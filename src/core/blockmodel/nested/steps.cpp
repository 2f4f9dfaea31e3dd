#include "core/blockmodel/nested/steps.h"

#include <cmath>
#include <utility>

namespace jointsbm::blockmodel {

NestedSteps::NestedSteps(const Channel& channel, Plan plan, Observer observer)
    : State(channel, std::move(plan), std::move(observer)),
      estimator_(model(), mean_rate()),
      held_(this->plan().hold_parameters) {}

NestedEstimator::Step NestedSteps::step(const DrawCommunities& request) {
  totals_ = ask(request);
  NestedEstimator::Step next = estimator_.improve(parameters(), totals_, request.levels);
  Names::Reading read;
  if (is_tracked()) read = names().read(ask(ReadBlocks{}), parameters(), request.names);
  totals_.bound += read.gain - read.cost;
  next.centre.name_priors = next.variance.name_priors = nullptr;
  Parameters moved = next.centre;
  if (request.levels && (!held_ || request.tally) &&
      terms().find_in_chain(*this, ScoreTerms::kCommunities, request.tally))
    terms().take(moved);
  if (!held_) set_parameters(moved);
  set_name_priors(read.name_priors);
  return next;
}

Score NestedSteps::score_of(double bound) const {
  return {k(), parameters().modes.count(0), true, bound,
          bound - estimator_.penalty(parameters(), totals_)};
}

void NestedSteps::estimate() {
  double before = kNoBound;
  for (std::size_t n = 0; n < kMostEstimates && !held_; ++n) {
    step({});
    if (totals_.bound < std::exchange(before, totals_.bound) + noise()) return;
  }
}

double NestedSteps::run(const DrawCommunities& request, std::size_t n_steps) {
  const std::size_t n_scored = (n_steps + 1) / 2;
  double bound = 0.0;
  for (std::size_t left = n_steps; left > 0; --left) {
    step(request);
    if (left <= n_scored) bound += totals_.bound / static_cast<double>(n_scored);
  }
  if (n_steps > 0) score_ = score_of(bound);
  return merit();
}

double NestedSteps::mix(std::size_t n_steps, std::size_t n_greedy) {
  DrawCommunities greedy = full_step();
  greedy.greedy = true;
  run(greedy, n_greedy);
  return run(full_step(), n_steps - n_greedy);
}

double NestedSteps::noise() const { return 2.0 + 0.25 * std::sqrt(census().n_nodes); }

Solution NestedSteps::save() {
  Solution solution = describe(totals_);
  ask(SaveCommunities{{}, *solution.slot, false});
  return solution;
}

void NestedSteps::restore(const Solution& solution) {
  set_parameters(solution.parameters);
  ask(SaveCommunities{{}, *solution.slot, true});
  totals_ = std::any_cast<const NestedTotals&>(solution.notes);
  score_ = solution.score;
}

void NestedSteps::rename(const std::vector<std::size_t>& target,
                         const std::vector<std::size_t>& source) {
  set_parameters(select_blocks(parameters(), source));
  ask(RenameBlocks{{}, target});
}

}  // namespace jointsbm::blockmodel
