#include "core/blockmodel/flat/search/settle.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace jointsbm::blockmodel {
namespace {

// Estimation steps are not all exact maximisations, so each is checked before it is kept.
void estimate_safely(Ascent& ascent) {
  const Parameters old = ascent.parameters();
  const double before = ascent.bound();
  ascent.estimate();
  Parameters cautious = ascent.parameters();
  cautious.concentration = old.concentration;
  cautious.weight_shape = old.weight_shape;
  for (const Parameters& next : {ascent.parameters(), cautious, old}) {
    ascent.set_parameters(next);
    ascent.count();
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
    ascent.count();
  }
}

void ascend(Ascent& ascent, Run& run) {
  const Plan& plan = ascent.plan();
  constexpr std::size_t kMaxSweeps = 5;  // More would settle under stale parameters.
  const double least_gain =
      plan.tolerance * (ascent.census().n_nodes + ascent.census().total_weight);
  // The bound alone is raised here, by steps too small to undo what the known labels decided.
  // Namesakes keep their weight, since single nodes would soon undo what they decided.
  const double hint_weight = ascent.hint_weight();
  if (!ascent.uses_names()) ascent.set_hint_weight(0.0);
  ascent.count();
  double best = ascent.bound();
  std::size_t idle = 0;
  while (run.trace.size() < plan.max_iterations && !run.converged) {
    const auto done = static_cast<double>(run.trace.size());
    ascent.announce("converging", done / (done + 10.0));
    const bool terms_move = ascent.estimate_terms() > least_gain;
    ascent.sweep_once(kMaxSweeps);
    if (ascent.uses_names()) {
      ascent.estimate();
    } else if (!plan.hold_parameters) {
      estimate_safely(ascent);
    }
    // All graphs answer their namesakes at once, so a few nodes may swing to and fro for ever.
    const std::size_t patience = ascent.uses_names() ? 2 : 1;
    idle = ascent.bound() - best <= least_gain && !terms_move ? idle + 1 : 0;
    best = run.trace.empty() ? ascent.bound() : std::max(best, ascent.bound());
    run.converged = idle >= patience;
    run.trace.push_back(ascent.bound() - ascent.totals().bonus);
    ascent.mark_milestone();
  }
  if (!plan.hold_parameters) centre_densities(ascent);
  ascent.set_hint_weight(hint_weight);
}

double degree_dispersion(Ascent& ascent) {
  Variation degrees;
  for (std::size_t block = 0; block < ascent.k(); ++block) {
    const PooledResiduals residuals = ascent.ask(PoolResiduals{{}, block});
    degrees.seen += residuals.degree_variation(ascent.k(), ascent.model().n_sides());
    degrees.expected += residuals.degree_variance(ascent.k(), ascent.model().n_sides());
  }
  return degrees.ratio();
}

}  // namespace

void converge(Ascent& ascent, Run& run) {
  // What misfit there was may have been the first start's, and not the model's.
  const bool is_weighed = ascent.uses_names() && ascent.hint_weight() > 0.0;
  if (is_weighed && ascent.diagnose().groups.ratio() < kLeastOverstated) {
    ascent.set_hint_weight(0.0);
    ascent.climb();
  }
  ascend(ascent, run);
  if (ascent.plan().keep_numbers) ascent.align(Reference::kInitial);
  // The names are read from labels that were just fitted, in their last numbering.
  if (ascent.is_tracked()) ascent.sweep_once(ascent.uses_names() ? 1 : 0);

  run.score = ascent.score();
  for (Score& tried : run.tried) {
    if (tried.k == run.score.k) tried = run.score;
  }
  ascent.ask(KeepBound{});
  if (!ascent.plan().hold_parameters)
    ascent.terms().find_separation(ascent, ScoreTerms::kMemberships);
  if (ascent.budget().draws(ascent.k()) == 0)
    ascent.terms().find(ascent, ScoreTerms::kMemberships, true);
  run.parameters = ascent.parameters();
  run.log_likelihood = ascent.totals().bound - ascent.totals().bonus;
  if (ascent.model().n_weight_sides() == 0) run.degree_dispersion = degree_dispersion(ascent);
}

}  // namespace jointsbm::blockmodel
