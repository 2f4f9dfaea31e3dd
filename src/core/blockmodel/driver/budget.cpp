#include "core/blockmodel/driver/budget.h"

#include <algorithm>
#include <cmath>

#include "core/blockmodel/tuning.h"

namespace jointsbm::blockmodel {
namespace {

bool is_large(const Census& census) { return census.n_nodes >= kManyNodes; }

// Enough graphs, and enough nodes, to show k blocks. A smaller sample is faster but misses rare
// blocks; a sample of most graphs would save too little.
Sample search_sample(const Census& census, const Plan& plan) {
  // A sample would throw away the initial labels of the graphs outside it, or break the chains of
  // namesakes that run through them.
  if (census.n_labelled_graphs > 0.0 || plan.hold_parameters) return {};
  if (plan.nested ? plan.initial_k > 0 : plan.tracks->n_names > 0) return {};
  // A walk over k is dear, and is repeated on all the graphs, so fewer large ones will do.
  const double n_graphs = plan.stop_early ? 16.0 : 60.0;
  const double scale =
      plan.stop_early ? 1.0 : std::max(1.0, static_cast<double>(plan.candidates.back()) / 6.0);
  const double share = plan.nested
                           ? std::max(8.0 / census.n_graphs, 7000.0 / census.n_nodes)
                           : scale * std::max(n_graphs / census.n_graphs, 15000.0 / census.n_nodes);
  return {0.0, share > 0.7 ? 1.0 : share};
}

}  // namespace

Budget::Budget(const Model& model, const Census& census, const Plan& plan)
    : searched(search_sample(census, plan)), is_dear(is_large(census)), plan_(&plan) {
  const auto passes = static_cast<double>(model.n_sides() * (model.has_own_scores() ? 2 : 1));
  edge_work_ = std::min(census.total_weight, census.n_pairs) * (plan.nested ? 1.0 : passes);
  // A graph costs as much as some nodes do.
  node_work_ = plan.nested ? census.n_nodes : passes * (census.n_nodes + 20.0 * census.n_graphs);
  // The larger a graph, the clearer its blocks, and the more each step of a chain says.
  const double size = std::max(census.n_nodes / census.n_graphs, 1.0);
  warm_up = scaled(static_cast<std::size_t>(std::clamp(200.0 / std::sqrt(size), 4.0, 20.0)));
  kept_draws = most_kept(census) / (plan.chains == std::size_t{1} ? 1 : kChainsInBatch);
  // Among small graphs a poor search can look like a poor model. In a small collection, care is
  // cheap.
  may_hurry = size > kLargeGraph && is_dear;
  has_small_graphs_ = size <= kSmallGraph && census.n_graphs > 1.0;
  if (has_small_graphs_ && plan.draws != 0 && !plan.brief && plan.initial_k == 0)
    evening_steps = scaled(kEveningSteps);
}

std::size_t Budget::scaled(std::size_t usual) const {
  return static_cast<std::size_t>(std::ceil(plan_->budget * static_cast<double>(usual)));
}

double Budget::spare_starts(std::size_t k) const {
  if (plan_->brief || plan_->nested) return 0.0;
  // There a wrong optimum leaves no misfit to show it, and two chains often share one.
  if (has_small_graphs_) return HUGE_VAL;
  return plan_->budget * kSpareWork /
         (searched.to * (edge_work_ + node_work_ * static_cast<double>(k * k)));
}

// Small collections have slow chains and cheap steps. In large ones Theta hardly moves.
std::size_t Budget::draws(std::size_t k) const {
  if (plan_->draws) return scaled(*plan_->draws);
  const double step = plan_->nested
                          ? 33.0 * node_work_ + 6.7 * edge_work_
                          : node_work_ * (4.0 + 2.0 * static_cast<double>(k)) + 0.3 * edge_work_;
  const double fewest =
      plan_->nested ? (is_dear ? 48.0 : 96.0)
                    : std::clamp(8.0 * static_cast<double>(warm_up) / plan_->budget, 40.0, 100.0);
  const std::size_t sharing = plan_->held.empty()
                                  ? std::min(plan_->chains.value_or(kChainsInBatch), kChainsInBatch)
                                  : plan_->held.size();
  return scaled(static_cast<std::size_t>(std::clamp(kDrawingWork / step, fewest, 400.0)) / sharing +
                1);
}

std::size_t most_chains(const Census& census, const Score& shape) {
  return shape.nested || shape.k > kManyBlocks || is_large(census) ||
                 census.total_weight > kManyEdges
             ? kMostDearChains
             : kMostCheapChains;
}

// Pairs are predicted from them, and each takes about the memory of the graphs.
std::size_t most_kept(const Census& census) { return is_large(census) ? 24 : 48; }

}  // namespace jointsbm::blockmodel
