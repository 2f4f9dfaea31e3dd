#include "core/blockmodel/flat/state.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/blockmodel/driver/choose_k.h"
#include "core/blockmodel/flat/search/settle.h"
#include "core/blockmodel/flat/search/split_merge.h"
#include "core/blockmodel/flat/search/starts.h"
#include "core/blockmodel/model/concentration.h"
#include "core/blockmodel/tracks/name_starts.h"

namespace jointsbm::blockmodel {

// Edges that vary many times more than the model allows overstate their evidence as many times,
// and would outvote known labels and namesakes on what a group is called. The search makes up for
// that. With known labels it also keeps the first, wide distribution of degree weights, so that
// degrees have little say either.
void FlatState::weigh_hints() {
  const bool has_known = model().n_named > 0;
  if (!has_known && (!is_tracked() || plan().hold_parameters)) return;
  start_from_known(*this);
  if (!has_known && !model().two_mode()) {
    flatten(std::clamp(kUsualBlocks, plan().candidates.front(), plan().candidates.back()), {});
    set_own_groups(k());
    start_from_matched_groups(*this);
    rematch(2);
  }
  sweep(2 * kSettlingRounds);
  const double ratio = diagnose().groups.ratio();
  node_misfit_ = misfit().nodes.ratio();
  if (ratio < kLeastOverstated || !(has_known || uses_names())) return;
  set_hint_weight(std::min(ratio - 1.0, kHeaviestHint));
  if (has_known) hold_shape();
}

void FlatState::fit_start(double rival) {
  climb(rival);
  if (bound() < rival) return;
  mark_milestone();
  diagnose();
  if (effort() == Effort::kThorough) polish(*this);
}

// Such starts ignore the known labels, and name their blocks by them afterwards. With two modes the
// known labels fix those, and so can't be left out.
Start FlatState::afresh(Labelling labelling) {
  return [this, labelling](double rival) {
    const bool names_later = model().n_named > 0 && !model().two_mode();
    use_known(!names_later);
    labelling(*this);
    if (names_later) {
      climb();
      use_known(true);
      align(Reference::kKnown);
    }
    fit_start(rival);
  };
}

Starts FlatState::with_fresh_starts(std::vector<Start> first) {
  if (is_tracked()) {
    if (!model().two_mode()) first.push_back(afresh(start_from_union));
    first.push_back(afresh(start_from_matched_groups));
  }
  first.push_back(afresh(start_from_groups));
  return {std::move(first), afresh(start_again)};
}

Starts FlatState::begin() {
  weigh_hints();
  const Start hold = [this](double /*rival*/) {
    start_from_plan(*this);
    rematch(3, kNoBound, Effort::kThorough);
  };
  if (plan().hold_parameters) return {{hold}, nullptr};
  const bool chooses_k = plan().candidates.size() > 1;
  const Start grow = [this, chooses_k](double rival) {
    plan().initial_k > 0 ? start_from_plan(*this) : start_from_known(*this);
    climb();
    walk_to_candidates(*this);
    set_own_groups(k());
    chooses_k ? static_cast<void>(diagnose()) : fit_start(rival);
  };
  const std::size_t wanted = plan().candidates.front();
  if (chooses_k || plan().initial_k > 0 || wanted == 1) return {{grow}, nullptr};
  // Growing keeps to the known labels, and shares out the blocks between two modes.
  if (model().n_named > 0 || model().two_mode()) return with_fresh_starts({grow});
  flatten(wanted, {});
  set_own_groups(wanted);
  return with_fresh_starts({});
}

Starts FlatState::begin_again() {
  if (k() == 1) return {};
  set_own_groups(k());
  return with_fresh_starts({[this](double rival) { fit_start(rival); }});
}

bool FlatState::split() {
  // Finding the graphs' own groups is dear, and a few too many do no harm.
  set_own_groups(
      std::clamp((k() / 3 + 1) * 3, plan().candidates.front(), plan().candidates.back()));
  return split_one(*this);
}

bool FlatState::merge() { return merge_one(*this); }

// On small graphs the bound favours blocks that few graphs use, more than the likelihood does. So
// every graph is made to use every block for a while, and draws then find the parameters.
void FlatState::even_out() {
  const std::vector<double>& found = parameters().concentration;
  const std::size_t n_steps = budget().evening_steps;
  if (n_steps == 0 || uses_names() || misfit().nodes.is_gross() || k() == 1 ||
      *std::min_element(found.begin(), found.end()) >= kLeastCommon)
    return;
  Parameters even = parameters();
  even.concentration.assign(k(), kUsualConcentration);
  set_parameters(even);
  Draws(*this, {true, false, false}).wander(3 * n_steps);
  rematch_once(Effort::kQuick);
  Draws(*this, {true, true, false}).wander(2 * n_steps);
  evened_ = parameters();
}

void FlatState::widen() {
  if (!plan().hold_parameters && !evened_) even_out();
  set_own_groups(k());
  if (sample().to >= 1.0) return;
  set_sample({sample().to, 1.0});
  ask(StartEqual{});
  set_sample({});
  rematch_once(Effort::kThorough);
  climb();
}

void FlatState::settle(Run& run) {
  if (evened_) climb();
  converge(*this, run);
  // What the model misses anyway, and the noise in a sum over the nodes that it leaves in doubt.
  diagnose();
  const Variation& nodes = misfit().nodes;
  const double doubt =
      1.0 + std::max(nodes.seen - nodes.expected, 0.0) + kDoubtful * nodes.expected;
  run.slack = 2.0 * misfit().excess() + kFailingDeviations * std::sqrt(doubt);
  if (is_tracked() && (budget().draws(k()) == 0 || !uses_names()))
    names().tally(first_numbers(k()));
}

void FlatState::warm_up(std::size_t n_draws) {
  // The draws allow for each graph's own Theta, so names need make up only for what single nodes
  // miss.
  const bool overstates = uses_names() && misfit().nodes.is_gross();
  set_hint_weight(overstates ? std::max(std::min(node_misfit_, misfit().nodes.ratio()) - 1.0, 0.0)
                             : 0.0);
  const bool is_free = !plan().hold_parameters;
  if (evened_) {
    set_parameters(*evened_);
    Draws(*this, {false, false, false}).wander(budget().warm_up / 2);
  }
  draws_.emplace(*this, Freedom{is_free, is_free, true}, true);
  draws_->run(budget().warm_up + n_draws / 5);
}

void FlatState::close(Run& run) {
  set_hint_weight(0.0);
  set_parameters(run.parameters);
  set_name_priors(nullptr);
  ask(CloseLabels{});
}

}  // namespace jointsbm::blockmodel
