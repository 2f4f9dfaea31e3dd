#include "core/blockmodel/driver/choose_k.h"

#include <algorithm>

#include "core/blockmodel/tuning.h"

namespace jointsbm::blockmodel {

void walk_to_candidates(State& state) {
  const Plan& plan = state.plan();
  const std::size_t k = std::clamp(state.k(), plan.candidates.front(), plan.candidates.back());
  const Modes& modes = state.parameters().modes;
  bool can = true;
  while (can && (state.k() < k || plan.mode_limits.lack_blocks(modes))) can = state.split();
  while (can && (state.k() > k || plan.mode_limits.are_exceeded(modes))) can = state.merge();
  while (can && state.k() < k) can = state.split();
  require(can, "no number of blocks can be reached from the start");
}

void merge_tried(std::vector<Score>& tried, const std::vector<Score>& more) {
  for (const Score& score : more) {
    const auto at = std::find_if(tried.begin(), tried.end(),
                                 [&](const Score& own) { return own.k >= score.k; });
    if (at == tried.end() || at->k > score.k) {
      tried.insert(at, score);
    } else if (score.criterion > at->criterion) {
      *at = score;
    }
  }
}

std::vector<Score> Ladder::tried() const {
  const std::vector<std::size_t>& candidates = state_->plan().candidates;
  std::vector<Score> tried;
  for (const auto& [k, rung] : rungs_) {
    if (std::binary_search(candidates.begin(), candidates.end(), k)) tried.push_back(rung.score);
  }
  return tried;
}

const Solution& Ladder::best() const {
  const std::vector<Score> all = tried();
  const auto is_worse = [](const Score& x, const Score& y) { return x.criterion < y.criterion; };
  return all.empty() ? rungs_.rbegin()->second
                     : rungs_.at(std::max_element(all.begin(), all.end(), is_worse)->k);
}

bool Ladder::may_rise() const {
  const Plan& plan = state_->plan();
  return state_->k() < plan.candidates.back() &&
         (!plan.stop_early || state_->k() < best().score.k + kStepsPastPeak);
}

// Keeps the current solution if it is the best for its k, and else goes back to the one that is.
bool Ladder::note() {
  Solution& rung = rungs_[state_->k()];
  const bool is_best = !rung.slot || state_->merit() > rung.merit;
  if (is_best) {
    rung = state_->save();
    state_->mark_milestone();
  } else {
    state_->restore(rung);
  }
  return is_best;
}

// Merging down often finds a better solution than splitting up did.
void Ladder::merge_down(bool through_all) {
  const std::size_t smallest = state_->plan().candidates.front();
  while (state_->k() > smallest && state_->merge()) {
    state_->announce("choosing k by merges", 1.0 / static_cast<double>(state_->k()));
    const bool has_seen_all = rungs_.count(smallest) > 0;
    const bool improved = note();
    if (state_->k() < best().score.k && (!through_all || (!improved && has_seen_all))) return;
  }
}

void Ladder::walk() {
  note();
  while (may_rise() && state_->split()) {
    state_->announce(
        "choosing k by splits",
        static_cast<double>(state_->k()) / static_cast<double>(state_->plan().candidates.back()));
    note();
  }
  merge_down(true);
  state_->restore(best());
}

void Ladder::descend() {
  note();
  merge_down(false);
  state_->restore(best());
}

}  // namespace jointsbm::blockmodel
