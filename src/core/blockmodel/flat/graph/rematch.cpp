#include "core/blockmodel/flat/graph/rematch.h"

#include <algorithm>
#include <utility>

#include "core/blockmodel/flat/graph/bisect.h"
#include "core/blockmodel/flat/graph/first_labels.h"
#include "core/blockmodel/flat/graph/sharpen.h"

namespace jointsbm::blockmodel {
namespace {

std::vector<std::size_t> majority_blocks(const std::vector<Label>& groups, std::size_t n_groups,
                                         const Memberships& memberships) {
  Table votes(n_groups, memberships.k());
  for (std::size_t i = 0; i < groups.size(); ++i) {
    votes(static_cast<std::size_t>(groups[i]), memberships.likeliest(i)) += 1.0;
  }
  std::vector<std::size_t> blocks(n_groups);
  for (std::size_t g = 0; g < n_groups; ++g) blocks[g] = votes.largest_in_row(g);
  return blocks;
}

}  // namespace

Rematcher::Rematcher(GraphFitter& fitter, bool thorough)
    : fitter_(&fitter),
      may_be_thorough_(thorough),
      k_(fitter.parameters().k()),
      search_(fitter.model(), fitter.parameters()) {}

double Rematcher::rematch(const GraphData& data, const std::vector<Label>& own_groups,
                          Memberships& memberships, Random& random) {
  // The groups of a larger graph are so clear that the best map is the right one.
  constexpr std::size_t kMostNodes = 10000;
  constexpr double kLeastGain = 0.03;  // For each node, if another round is to follow.
  thorough_ = may_be_thorough_ && data.n_nodes <= kMostNodes;
  effort_ = thorough_ ? Effort{4, 3, 16, 40, 20.0} : Effort{1, 1, 4, 8, 6.0};
  if (k_ == 1 || data.n_nodes == 0) return fitter_->sweep(data, memberships, {1});
  Attempt attempt{data, memberships, random, fitter_->sweep(data, memberships, {4}),
                  fitter_->scales().offsets.shift};
  if (!own_groups.empty()) try_groups(attempt, own_groups, false);
  for (std::size_t round = 0; round < effort_.rounds; ++round) {
    const double before = attempt.bound;
    try_groups(attempt, memberships.labels(), true);
    std::vector<Label> halves = halves_of(data, memberships.labels(), k_, random);
    if (thorough_) halves = sharpen(fitter_->model(), data, halves, fitter_->sweeper());
    try_groups(attempt, std::move(halves), true);
    if (thorough_) try_afresh(attempt);
    if (attempt.bound < before + 0.5 + kLeastGain * static_cast<double>(data.n_nodes)) break;
  }
  return fitter_->sweep(data, memberships, {1});
}

// Random labels suit small graphs, whose groups are too noisy to match.
void Rematcher::try_afresh(Attempt& attempt) {
  if (!fitter_->pinned(attempt.data).empty()) {
    spread_known_labels(attempt.data, k_, trial_);
    try_trial(attempt, 1, 0.0);
  }
  std::vector<Label> labels(attempt.data.n_nodes);
  for (Label& label : labels) label = static_cast<Label>(attempt.random.below(k_));
  trial_.assign(labels, k_);
  try_trial(attempt, 3, 0.0);
}

// A known node outside its group's block costs about as much as its edges are worth.
Table Rematcher::group_bonus(const GraphData& data, const std::vector<Label>& groups,
                             std::size_t n_groups) const {
  Table bonus(n_groups, k_);
  const std::vector<Label>& known = fitter_->pinned(data);
  const double worth = 2.0 + 4.0 * data.total_weight / static_cast<double>(data.n_nodes);
  for (std::size_t i = 0; i < known.size(); ++i) {
    if (known[i] < 0) continue;
    bonus(static_cast<std::size_t>(groups[i]), static_cast<std::size_t>(known[i])) += worth;
  }
  for (std::size_t i = 0; i < groups.size() && data.name_priors; ++i) {
    for (std::size_t b = 0; b < k_; ++b)
      bonus(static_cast<std::size_t>(groups[i]), b) +=
          data.name_priors.weight * data.name_priors(i, b);
  }
  return bonus;
}

// Best first.
std::vector<Map> Rematcher::find_maps(const std::vector<std::size_t>& current, Random& random) {
  const std::size_t n_restarts = std::min(thorough_ ? 2 * k_ : k_, effort_.restarts);
  std::vector<Map> maps{search_.best_near(current)};
  const std::size_t first = random.below(k_);
  for (std::size_t restart = 0; restart < n_restarts; ++restart) {
    Map map = search_.best_from_anchor((first + restart) % k_, random);
    const auto same = [&](const Map& other) { return other.blocks == map.blocks; };
    if (std::none_of(maps.begin(), maps.end(), same)) maps.push_back(std::move(map));
  }
  std::stable_sort(maps.begin(), maps.end(),
                   [](const Map& x, const Map& y) { return x.score > y.score; });
  return maps;
}

// Groups that are `nested` in the current blocks can express the current labels, which need no
// trial.
void Rematcher::try_groups(Attempt& attempt, std::vector<Label> groups, bool nested) {
  const std::size_t n_groups = compact(groups);
  trial_.assign(groups, n_groups);
  fitter_->sweeper().count(attempt.data, trial_, group_counts_);
  search_.set_groups(group_counts_, group_bonus(attempt.data, groups, n_groups), attempt.shift);
  const std::vector<std::size_t> current = majority_blocks(groups, n_groups, attempt.memberships);
  const double current_score = search_.score(current);
  std::size_t tries_left = effort_.maps;
  std::vector<Label> labels(groups.size());
  for (const Map& map : find_maps(current, attempt.random)) {
    if (tries_left == 0 || (!thorough_ && map.score < current_score)) break;
    if (map.blocks == current && (nested || !thorough_)) continue;
    --tries_left;
    for (std::size_t i = 0; i < labels.size(); ++i) {
      labels[i] = static_cast<Label>(map.blocks[static_cast<std::size_t>(groups[i])]);
    }
    trial_.assign(labels, k_);
    const bool evenly = thorough_ && attempt.random.below(2) == 0;
    try_trial(attempt, evenly ? 3 : 1, evenly ? 1.0 : 0.0);
  }
}

// `evenness` is how many times its fair share of nodes each block is credited with, while open.
void Rematcher::try_trial(Attempt& attempt, std::size_t open_sweeps, double evenness) {
  const double open_size =
      0.5 + evenness * static_cast<double>(attempt.data.n_nodes) / static_cast<double>(k_);
  const double bound =
      fitter_->sweep(attempt.data, trial_,
                     {effort_.sweeps, open_sweeps, open_size, attempt.bound, effort_.patience});
  if (!(bound > attempt.bound)) return;
  attempt.bound = bound;
  attempt.memberships = trial_;
}

}  // namespace jointsbm::blockmodel
