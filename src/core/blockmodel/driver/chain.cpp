#include "core/blockmodel/driver/chain.h"

#include <algorithm>
#include <functional>

#include "core/blockmodel/driver/average.h"
#include "core/blockmodel/driver/choose_k.h"
#include "core/blockmodel/driver/search.h"
#include "core/blockmodel/tuning.h"

namespace jointsbm::blockmodel {
namespace {

// Whether the draw with so many `left` is one of `wanted`, spread evenly up to the last.
bool is_kept(std::size_t left, std::size_t n_draws, std::size_t wanted) {
  return left % ((n_draws + wanted - 1) / wanted) == 0;
}

void summarise(Drawn drawn, double n_nodes, double* row) {
  std::sort(drawn.sizes.begin(), drawn.sizes.end(), std::greater<>());
  *row = drawn.log_likelihood;
  for (const double size : drawn.sizes) *++row = size / std::max(n_nodes, 1.0);
}

void draw(State& state, std::size_t n_draws, Run& run) {
  state.announce("drawing labels", 0.0);
  state.warm_up(n_draws);
  Average average;
  run.summaries.reset(n_draws, 1 + state.k());
  for (std::size_t done = 0; done < n_draws; ++done) {
    state.announce("drawing labels", static_cast<double>(done) / static_cast<double>(n_draws));
    const std::size_t left = n_draws - 1 - done;
    const Drawn drawn = state.draw(is_kept(left, n_draws, state.budget().kept_draws));
    average.add(drawn.centre, drawn.variance, 1.0);
    summarise(drawn, run.census.n_nodes, run.summaries.row(done));
    if (!is_kept(left, n_draws, kKeptDraws)) continue;
    run.kept.push_back(state.parameters());
    run.kept.back().name_priors = nullptr;
  }
  run.mean = average.mean();
  const bool has_weights = state.model().n_weight_sides() > 0 && !state.plan().nested;
  run.variance = average.variance(has_weights ? kCorrectedDoubt : 1.0);
  if (!state.plan().hold_parameters) run.parameters = run.mean;
  run.parameters.scatter = run.mean.scatter;
  run.parameters.values.scatter = run.mean.values.scatter;
}

}  // namespace

Run run_chain(State& state) {
  Run run;
  run.census = state.census();
  run.tried = search(state);
  State& chosen = state.rival_or_self(run.tried);
  chosen.announce("labelling all graphs", 0.0);
  chosen.widen();
  chosen.settle(run);
  run.draws = chosen.budget().draws(chosen.k());
  // A nested model has no fitted labels, so its point estimate is one draw.
  if (run.draws > 0 || chosen.plan().nested) draw(chosen, std::max<std::size_t>(run.draws, 1), run);
  run.term_variances = chosen.terms().variances();
  chosen.close(run);
  run.parameters.name_priors = nullptr;
  if (chosen.is_tracked()) run.names = chosen.names().summary();
  return run;
}

}  // namespace jointsbm::blockmodel
