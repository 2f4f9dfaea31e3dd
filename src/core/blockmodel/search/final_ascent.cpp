#include "core/blockmodel/search/final_ascent.h"

#include <cmath>
#include <cstddef>

namespace jointsbm::blockmodel {
namespace {

// Estimation steps are not all exact maximisations, so each is checked before it is kept.
void estimate_safely(Ascent& ascent) {
  const Parameters old = ascent.parameters();
  const double before = ascent.bound();
  ascent.estimate();
  ascent.score();
  if (ascent.bound() >= before) return;
  Parameters cautious = ascent.parameters();
  cautious.concentration = old.concentration;
  cautious.weight_shape = old.weight_shape;
  for (const Parameters& fallback : {cautious, old}) {
    ascent.set_parameters(fallback);
    ascent.score();
    if (ascent.bound() >= before) return;
  }
}

// Theta is to describe a graph of average density. Its prior alone pulls against that.
void centre_densities(Ascent& ascent) {
  constexpr std::size_t kMaxRounds = 20;  // Each leaves a small part of the error before it.
  for (std::size_t round = 0; round < kMaxRounds; ++round) {
    const double mean = ascent.totals().density / ascent.totals().n_graphs;
    if (std::fabs(mean - 1.0) < 1e-8) return;
    Parameters centred = ascent.parameters();
    for (double& theta : centred.theta.cells()) theta *= mean;
    ascent.set_parameters(centred);
    ascent.score();
  }
}

}  // namespace

void final_ascent(Ascent& ascent, const Plan& plan, Outcome& outcome) {
  constexpr std::size_t kMaxSweeps =
      5;  // Between estimates; more would settle under stale parameters.
  constexpr std::size_t kMaxRematches = 3;  // They cover all graphs, and so are the dearest rounds.
  constexpr double kFewGraphs = 20.0;       // Fewer can hide a misfit in Theta itself.
  ascent.set_own_groups(ascent.k());
  // The final ascent is of the bound alone, and so must leave the weighted choices as they are.
  const double known_weight = ascent.known_weight();
  bool rematching = known_weight == 0.0;
  if (!rematching) {
    ascent.rematch_once(Effort::kThorough);
    ascent.set_known_weight(0.0);
    ascent.score();
  }
  // Its starts have rematched huge graphs until that gained nothing.
  if (plan.initial_k == 0 && ascent.census().has_huge_graphs()) rematching = false;
  // The search's own starts end on a thorough round, which a good fit need not repeat. Nor need a
  // bad one, whose ends all count alike.
  const Misfit misfit = ascent.misfit();
  const bool many = plan.initial_k == 0 && ascent.census().n_graphs > kFewGraphs;
  const bool settled = many && (misfit.is_chance() || misfit.is_hopeless(ascent.census()));
  for (std::size_t iteration = 0; iteration < plan.max_iterations && !outcome.converged;
       ++iteration) {
    ascent.announce("Converging",
                    static_cast<double>(iteration) / static_cast<double>(iteration + 10));
    const double before = ascent.bound();
    if (rematching) {
      ascent.rematch_once(settled ? Effort::kQuick : Effort::kThorough);
    } else {
      ascent.sweep_once(kMaxSweeps);
    }
    if (!plan.hold_parameters) estimate_safely(ascent);
    const double gain = ascent.bound() - before;
    outcome.converged = !rematching && gain <= plan.tolerance * (ascent.census().n_nodes +
                                                                 ascent.census().total_weight);
    rematching = rematching && iteration + 1 < kMaxRematches &&
                 gain > 30.0 * ascent.tolerance() + (many ? 0.1 * misfit.excess() : 0.0);
    outcome.trace.push_back(ascent.bound());
    ascent.mark_milestone();
  }
  if (!plan.hold_parameters) centre_densities(ascent);
  ascent.set_known_weight(known_weight);
}

}  // namespace jointsbm::blockmodel
