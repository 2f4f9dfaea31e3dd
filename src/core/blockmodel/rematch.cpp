#include "core/blockmodel/rematch.h"

#include <algorithm>
#include <utility>

#include "core/blockmodel/bisect.h"
#include "core/blockmodel/knob.h"

namespace jointsbm::blockmodel {
namespace {

// Renumbers the groups without gaps, and returns their number.
std::size_t compact(std::vector<Label>& groups) {
  const Label largest = *std::max_element(groups.begin(), groups.end());
  std::vector<Label> numbers(static_cast<std::size_t>(largest) + 1, kUnknown);
  Label n_groups = 0;
  for (Label& group : groups) {
    Label& number = numbers[static_cast<std::size_t>(group)];
    if (number == kUnknown) number = n_groups++;
    group = number;
  }
  return static_cast<std::size_t>(n_groups);
}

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
      thorough_(thorough),
      k_(fitter.parameters().k()),
      search_(fitter.model(), fitter.parameters()) {}

double Rematcher::rematch(const GraphData& data, const std::vector<Label>& own_groups,
                          Memberships& memberships, Random& random) {
  if (k_ == 1 || data.n_nodes == 0) return fitter_->settle(data, memberships, {1});
  Attempt attempt{data, memberships, random, fitter_->settle(data, memberships, {4})};
  if (!own_groups.empty()) try_groups(attempt, own_groups, false);
  try_groups(attempt, memberships.labels(), true);

  std::vector<Label> halves = memberships.labels();
  const std::size_t draw = random.below(4);
  const Cut cut = draw < 2 ? Cut::kCommunities : draw == 2 ? Cut::kStrongest : Cut::kDegree;
  const std::vector<bool> marked = bisect(*data.graph, halves, k_, cut, random);
  for (std::size_t i = 0; i < halves.size(); ++i) halves[i] = 2 * halves[i] + (marked[i] ? 1 : 0);
  try_groups(attempt, std::move(halves), true);

  if (thorough_) {
    trial_ = memberships;
    try_trial(attempt, 3);
  }
  return fitter_->settle(data, memberships, {1});
}

// A known node outside its group's block costs about as much as its edges are worth.
Table Rematcher::known_bonus(const GraphData& data, const std::vector<Label>& groups,
                             std::size_t n_groups) const {
  Table bonus(n_groups, k_);
  const std::vector<Label>& known = fitter_->pinned(data);
  const double worth = 2.0 + 4.0 * data.total_weight / static_cast<double>(data.n_nodes);
  for (std::size_t i = 0; i < known.size(); ++i) {
    if (known[i] < 0) continue;
    bonus(static_cast<std::size_t>(groups[i]), static_cast<std::size_t>(known[i])) += worth;
  }
  return bonus;
}

// Best first.
std::vector<Map> Rematcher::find_maps(const std::vector<std::size_t>& current, Random& random) {
  const std::size_t n_restarts = thorough_ ? std::min<std::size_t>(2 * k_, 16) : std::min<std::size_t>(k_, 4);
  std::vector<Map> maps{search_.climb_from(current)};
  const std::size_t first = random.below(k_);
  for (std::size_t restart = 0; restart < n_restarts; ++restart) {
    Map map = search_.climb_from_anchor((first + restart) % k_, random);
    const auto same = [&](const Map& other) { return other.blocks == map.blocks; };
    if (std::none_of(maps.begin(), maps.end(), same)) maps.push_back(std::move(map));
  }
  std::stable_sort(maps.begin(), maps.end(),
                   [](const Map& x, const Map& y) { return x.score > y.score; });
  return maps;
}

// Groups that are `nested` in the current blocks can express the current labels, so a map must
// score about as well as those do to be worth sweeping.
void Rematcher::try_groups(Attempt& attempt, std::vector<Label> groups, bool nested) {
  const double margin = thorough_ ? knob("MARGIN", 12.0) : 0.0;
  const std::size_t n_groups = compact(groups);
  trial_.assign(groups, n_groups);
  fitter_->sweeper().count(attempt.data, trial_, group_counts_);
  search_.set_groups(group_counts_, known_bonus(attempt.data, groups, n_groups));
  const std::vector<std::size_t> current = majority_blocks(groups, n_groups, attempt.memberships);
  const double current_score = search_.score(current);
  std::size_t tries_left = thorough_ ? 2 : 1;
  std::vector<Label> labels(groups.size());
  for (const Map& map : find_maps(current, attempt.random)) {
    if (tries_left == 0 || map.score < current_score - margin) break;
    if (map.blocks == current && (nested || !thorough_)) continue;
    --tries_left;
    for (std::size_t i = 0; i < labels.size(); ++i) {
      labels[i] = static_cast<Label>(map.blocks[static_cast<std::size_t>(groups[i])]);
    }
    trial_.assign(labels, k_);
    try_trial(attempt, 1);
  }
}

void Rematcher::try_trial(Attempt& attempt, std::size_t open_sweeps) {
  const std::size_t max_sweeps = thorough_ ? 20 : 8;
  const double bound = fitter_->settle(attempt.data, trial_, {max_sweeps, open_sweeps, attempt.bound});
  if (!(bound > attempt.bound)) return;
  attempt.bound = bound;
  attempt.memberships = trial_;
}

}  // namespace jointsbm::blockmodel
