#include "core/blockmodel/nested/community_moves.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "core/blockmodel/nested/community_scores.h"
#include "core/blockmodel/terms/strata.h"
#include "core/parallel.h"

namespace jointsbm::blockmodel {
namespace {

// Turns log weights into weights of at most 1, and returns the log of what they were divided by.
double exponentiate(std::vector<double>& weights) {
  constexpr double kNothing = -40.0;
  const double most = *std::max_element(weights.begin(), weights.end());
  for (double& weight : weights) weight = weight - most < kNothing ? 0.0 : std::exp(weight - most);
  return most;
}

std::size_t pick(const std::vector<double>& weights, double total, Random& random) {
  double left = total * random.uniform();
  std::size_t chosen = 0;
  for (std::size_t at = 0; at < weights.size() && left >= 0.0; ++at) {
    if (weights[at] > 0.0) chosen = at;
    left -= weights[at];
  }
  return chosen;
}

// A node is weighed against the places near it, and a few drawn from all the others. The latter
// count in inverse proportion to their chance, and the node's old place is one of them unless it is
// near. That makes the step exact (Neal 2000, algorithm 8).
class NodeMover {
 public:
  NodeMover(Communities& communities, const Laws& laws, Random& random)
      : all_(&communities), laws_(&laws), random_(&random), scorer_(communities, laws) {
    const GraphData& data = communities.data();
    if (data.design != nullptr && data.design->n_strata > 1)
      strata_.emplace(data, communities.draw().labels);
  }

  double move(NodeId node) {
    if (strata_) strata_->add(node, all_->of(node), -1.0);
    const Place old = scorer_.take(node);
    find_near(node);
    const std::size_t n_near = places_.size();
    const bool old_is_far = !is_near(old, n_near);
    if (old_is_far) places_.push_back(old);
    const std::size_t first_drawn = places_.size();
    for (std::size_t slot = first_drawn; slot < n_near + kFar; ++slot) {
      const Place far = draw_far(node);
      if (!is_near(far, n_near)) places_.push_back(far);
    }
    weights_.clear();
    for (const Place& place : places_) weights_.push_back(scorer_.rough_gain(place));
    const auto at_old =
        static_cast<std::size_t>(std::find(places_.begin(), places_.end(), old) - places_.begin());
    const double old_gain = weights_[at_old];
    const double scale = exponentiate(weights_);

    double total = 0.0;
    double unbiased_total = 0.0;
    for (std::size_t at = 0; at < places_.size(); ++at) {
      if (at < first_drawn) unbiased_total += weights_[at];
      if (at >= n_near) weights_[at] /= kFar * chance_of_far(places_[at]);
      if (at >= first_drawn && !(places_[at] == old))
        unbiased_total += weights_[at] * (old_is_far ? kFar / (kFar - 1.0) : 1.0);
      total += weights_[at];
    }
    const Place chosen = places_[pick(weights_, total, *random_)];
    const bool stays =
        chosen == old || !random_->accepts(correction(node, chosen) - correction(node, old));
    // Communities have no names, so where one node of each goes is no choice at all.
    const double others = size_of(old);
    scorer_.put(stays ? old : chosen);
    if (strata_) strata_->add(node, all_->of(node), 1.0);
    // A node that the start misplaced says nothing of the posterior's spread.
    constexpr double kMostSurprise = 15.0;
    return others / (others + 1.0) *
           std::clamp(scale + std::log(unbiased_total) - old_gain, 0.0, kMostSurprise);
  }

 private:
  static constexpr std::size_t kNear = 6;
  static constexpr std::size_t kFar = 2;
  static constexpr double kNewChance = 0.4;

  double size_of(const Place& place) const {
    return place.community == kNone ? 0.0 : (*all_)[place.community].size;
  }

  // What the rough gain of a place leaves out.
  double correction(NodeId node, const Place& place) {
    return scorer_.correction(place) +
           (strata_ ? strata_->log_chance(node, place.community, size_of(place)) : 0.0);
  }

  bool is_near(const Place& place, std::size_t n_near) const {
    const auto end = places_.begin() + static_cast<std::ptrdiff_t>(n_near);
    return std::find(places_.begin(), end, place) != end;
  }

  void add_near(CommunityId c) {
    if (c == kNone) return;
    const Place place{c, all_->block(c)};
    if (!is_near(place, places_.size())) places_.push_back(place);
  }

  // Nothing here may depend on where the node was.
  void find_near(NodeId node) {
    const GraphData& data = all_->data();
    places_.clear();
    if (all_->count() <= kNear) {
      for (CommunityId c = 0; c < all_->n_ids(); ++c) {
        if ((*all_)[c].size > 0.0) add_near(c);
      }
      return;
    }
    const auto step = [&](NodeId from) { return random_neighbour(data, from, *random_); };
    if (data.modes.two()) {
      for (std::size_t n = 0; n < kNear; ++n) add_near(all_->of(step(step(node))));
      return;
    }
    if (n_neighbours(data, node, 0) + n_neighbours(data, node, 1) <= kNear) {
      for_each_neighbour(data, node, [&](NodeId other) { add_near(all_->of(other)); });
    } else {
      for (std::size_t n = 0; n < kNear; ++n) add_near(all_->of(step(node)));
    }
    add_near(all_->of(step(step(node))));
  }

  // A new community, or that of another node.
  Place draw_far(NodeId node) {
    const std::size_t n_others = all_->data().n_nodes - 1;
    if (n_others == 0 || random_->uniform() < kNewChance)
      return {kNone, random_->below(laws_->k())};
    const std::size_t other = random_->below(n_others);
    const CommunityId c = all_->of(other < node ? other : other + 1);
    return {c, all_->block(c)};
  }

  double chance_of_far(const Place& place) const {
    if (place.community == kNone) return kNewChance / static_cast<double>(laws_->k());
    return (1.0 - kNewChance) * (*all_)[place.community].size /
           static_cast<double>(all_->data().n_nodes - 1);
  }

  Communities* all_;
  const Laws* laws_;
  Random* random_;
  NodeScorer scorer_;
  std::optional<SparseStrata> strata_;
  std::vector<Place> places_;
  std::vector<double> weights_;
};

void trade_blocks(Communities& all, const Laws& laws, Random& random) {
  std::vector<std::vector<CommunityId>> held(laws.k());
  for (CommunityId c = 0; c < all.n_ids(); ++c) {
    if (all[c].size > 0.0) held[all.block(c)].push_back(c);
  }
  std::vector<std::size_t> order = first_numbers(laws.k());
  random.shuffle(order);
  CommunityScorer scorer(all, laws);
  for (std::size_t at = 0; at + 1 < order.size(); at += 2) {
    const std::array<std::size_t, 2> pair{order[at], order[at + 1]};
    // Redrawing single communities does as well where blocks may hold several.
    const Parameters& parameters = laws.parameters();
    if (!parameters.modes.alike(pair[0], pair[1]) ||
        !(is_whole(parameters, pair[0]) || is_whole(parameters, pair[1])))
      continue;
    double change = 0.0;
    for (std::size_t from = 0; from < 2; ++from) {
      for (const CommunityId c : held[pair[from]]) {
        scorer.take(c);
        change += scorer.gain(pair[1 - from]) - scorer.gain(pair[from]);
        all.rename(c, pair[1 - from]);
      }
    }
    if (random.accepts(change)) continue;
    for (const std::size_t block : pair) {
      for (const CommunityId c : held[block]) all.rename(c, block);
    }
  }
}

}  // namespace

double move_nodes(Communities& communities, const Laws& laws, Random& random) {
  communities.count_followers(laws);
  NodeMover mover(communities, laws, random);
  double surprise = 0.0;
  for (NodeId node = 0; node < communities.data().n_nodes; ++node) {
    if (node % kNodesPerCheckpoint == 0) checkpoint();
    surprise += mover.move(node);
  }
  return surprise;
}

double name_communities(Communities& communities, const Laws& laws, Random& random,
                        Table& chances) {
  const std::size_t k = laws.k();
  chances.reset(communities.n_ids(), k, 1.0);
  if (k == 1) return 0.0;
  trade_blocks(communities, laws, random);
  CommunityScorer scorer(communities, laws);
  std::vector<double> weights(k);
  double surprise = 0.0;
  for (CommunityId c = 0; c < communities.n_ids(); ++c) {
    if (c % kNodesPerCheckpoint == 0) checkpoint();
    if (communities[c].size == 0.0) continue;
    scorer.take(c);
    for (std::size_t b = 0; b < k; ++b) weights[b] = scorer.gain(b);
    exponentiate(weights);
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (std::size_t b = 0; b < k; ++b) chances(c, b) = weights[b] / total;
    const std::size_t block = pick(weights, total, random);
    surprise -= std::log(chances(c, block));
    communities.rename(c, block);
  }
  return surprise;
}

}  // namespace jointsbm::blockmodel
