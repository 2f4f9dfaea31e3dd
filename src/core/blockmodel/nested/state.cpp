#include "core/blockmodel/nested/state.h"

#include <algorithm>
#include <cmath>

#include "core/blockmodel/driver/choose_k.h"
#include "core/blockmodel/driver/search.h"
#include "core/blockmodel/model/matching.h"

namespace jointsbm::blockmodel {

void NestedState::start(std::size_t source, std::size_t n_levels) {
  ask(StartCommunities{{}, source, n_levels});
  estimate();
  run(level_step(), 3);
  mix(kFirstSteps, 4);
}

// Small communities are hard to cut out of large ones, and large ones to gather from small.
void NestedState::start_afresh() {
  Solution best;
  for (const std::size_t n_levels : {std::size_t{1}, kAllLevels}) {
    flatten();
    set_parameters(estimator().neutral(parameters()));
    start(StartCommunities::kNowhere, n_levels);
    if (best.slot && merit() < best.merit) return restore(best);
    best = save();
    n_levels_ = n_levels;
  }
}

// Leaves the parameters as they are.
void NestedState::label_afresh() {
  hold(true);
  ask(StartCommunities{{}, StartCommunities::kInitial, n_levels_});
  run(naming_step(), 1);
  run(level_step(), 2);
  mix(budget().is_dear ? kFirstSteps / 3 : kFirstSteps);
  hold(false);
}

Starts NestedState::begin() {
  const Start own = [this](double /*rival*/) {
    cuts_.clear();
    if (is_nested(plan().initial)) {
      set_parameters(plan().initial);
      label_afresh();
      if (plan().hold_parameters) return;
      mix(kFirstSteps, 0);
    } else if (plan().initial_k > 0) {
      flatten(plan().initial_k, plan().initial_modes);
      set_parameters(estimator().neutral(parameters()));
      start(StartCommunities::kInitial, 1);
    } else {
      start_afresh();
    }
    revise_blocks(*this);
    walk_to_candidates(*this);
    if (plan().brief || plan().candidates.size() > 1) return;
    // To split once more and merge again often mends an early cut.
    const Solution before = save();
    if (!split() || !merge() || merit() < before.merit) restore(before);
  };
  return {{own}, plan().initial_k > 0 ? nullptr : own};
}

bool NestedState::merge() {
  cuts_.clear();
  return merge_nested_blocks(*this);
}

// Whether the flat fit's blocks, as they are, do as well as any others. If not, ends on the best.
bool NestedState::flat_does_as_well(std::vector<Score>& tried) {
  Solution best = save();
  flatten(flat_->k(), flat_->parameters().modes);
  Parameters whole = estimator().neutral(parameters());
  for (std::size_t b = 0; b < k(); ++b) whole.traits(b, kOdds) = kWholeOdds;
  set_parameters(whole);
  start(StartCommunities::kMemberships, 0);
  const double flat_merit = merit();
  const double flat_variety = totals().variety;
  if (best.merit - flat_merit <= clear_lead()) {
    revise_blocks(*this);
    Ladder ladder(*this);
    ladder.descend();
    merge_tried(tried, ladder.tried());
    if (merit() > best.merit) best = save();
  }
  restore(best);
  bool has_communities = false;
  for (std::size_t b = 0; b < k(); ++b) has_communities |= !is_whole(parameters(), b);
  // A bound from draws sells faint blocks short, so it takes more to run them together.
  const bool coarser = totals().variety < 0.9 * flat_variety;
  return merit() - flat_merit <= (coarser || !has_communities ? clear_lead() : 0.5 * noise());
}

State& NestedState::rival_or_self(std::vector<Score>& tried) {
  const double most = plan().stop_early ? kMostFlatCommunities
                                        : 2.0 * static_cast<double>(plan().candidates.back()) + 1.0;
  if (!plan().may_be_flat || plan().initial_k > 0 || plan().brief ||
      totals().variety / totals().n_graphs >= most)
    return *this;
  Plan flat_plan = plan();
  flat_plan.nested = false;
  flat_.emplace(*this, flat_plan, observer());
  random() = Random(random().next());
  const std::vector<Score> flat_tried = search(*flat_);
  flat_->widen();
  if (!flat_does_as_well(tried)) return *this;
  tried = flat_tried;
  return *flat_;
}

void NestedState::widen() {
  if (sample().to >= 1.0) return;
  set_sample({sample().to, 1.0});
  label_afresh();
  set_sample({});
}

// The bound is drawn, so it has settled when some steps in a row gain no more than its noise.
void NestedState::settle(Run& run) {
  double before = kNoBound;
  double sum = 0.0;
  while (run.trace.size() < plan().max_iterations && !run.converged) {
    const auto done = static_cast<double>(run.trace.size());
    announce("converging", done / (done + 10.0));
    draw_step(full_step());
    run.trace.push_back(totals().bound);
    sum += totals().bound;
    if (run.trace.size() % kTrialSteps != 0) continue;
    const double mean = std::exchange(sum, 0.0) / static_cast<double>(kTrialSteps);
    run.converged = mean - std::exchange(before, mean) <= noise();
  }
  if (plan().keep_numbers) {
    const std::vector<std::size_t> target =
        match_rows(ask(CrossInitial{}), model().n_named, parameters().modes);
    rename(target, inverse(target));
  }
  if (!plan().hold_parameters) terms().find_separation(*this, ScoreTerms::kCommunities);
  run.parameters = parameters();
  run.slack = clear_lead();
}

NestedEstimator::Step NestedState::draw_step(const DrawCommunities& request) {
  NestedEstimator::Step next = step(request);
  const std::shared_ptr<const NamePriors> name_priors = parameters().name_priors;
  if (!plan().hold_parameters) {
    Parameters drawn = estimator().draw(next, random());
    if (model().terms.n_columns() > 0) terms().draw(next.centre, next.variance, drawn, random());
    set_parameters(drawn);
  }
  set_name_priors(name_priors);
  return next;
}

void NestedState::warm_up(std::size_t n_draws) {
  for (std::size_t n = 0; n < n_draws / 10; ++n) draw_step(full_step());
}

Drawn NestedState::draw(bool keep) {
  DrawCommunities request = full_step();
  request.tally = true;
  request.keep = keep;
  NestedEstimator::Step next = draw_step(request);
  if (is_tracked()) names().tally(first_numbers(k()));
  // A whole block has no pairs between its communities, so Theta gives its inside there.
  for (std::size_t b = 0; b < k() && !model().two_mode(); ++b) {
    for (std::size_t trait = 0; trait < kOdds && is_whole(parameters(), b); ++trait) {
      for (Parameters* own : {&next.centre, &next.variance}) {
        if (double* value = parameter_of(*own, Terms{k()}.between(b, b), trait))
          *value = own->traits(b, trait);
      }
    }
  }
  // A rate's variance was that of its logarithm.
  for (std::size_t cell = 0; cell < k() * k(); ++cell)
    next.variance.theta.cells()[cell] *= std::pow(next.centre.theta.cells()[cell], 2.0);
  return {next.centre, next.variance, totals().nodes, totals().bound};
}

void NestedState::close(Run& run) {
  const std::vector<double> bounds = run.summaries.column(0);
  run.log_likelihood =
      std::accumulate(bounds.begin(), bounds.end(), 0.0) / static_cast<double>(bounds.size());
  run.score = score_of(run.log_likelihood);
  // The search saw a sample, so its scores are moved to meet that of all the graphs.
  const Score searched = *std::find_if(run.tried.begin(), run.tried.end(),
                                       [&](const Score& tried) { return tried.k == k(); });
  for (Score& tried : run.tried) {
    tried.bound += run.score.bound - searched.bound;
    tried.criterion += run.score.criterion - searched.criterion;
  }
  ask(CloseCommunities{});
}

}  // namespace jointsbm::blockmodel
