#include "core/blockmodel/nested/community_scores.h"

#include <cmath>
#include <limits>

namespace jointsbm::blockmodel {

Place NodeScorer::take(NodeId node) {
  Communities& all = *communities_;
  all.gather(node, contacts_);
  block_gains_.assign(laws_->k(), std::numeric_limits<double>::quiet_NaN());
  const CommunityId c = all.of(node);
  if (c == kNone) return {kNone, 0};
  all.lift(contacts_);
  return {all[c].size > 0.0 ? c : kNone, all.block(c)};
}

CommunityId NodeScorer::put(const Place& place) {
  const CommunityId c =
      place.community == kNone ? communities_->open(place.block) : place.community;
  communities_->put(contacts_, c);
  return c;
}

// From the node's attributes, and from its pairs as if all were with other communities.
double NodeScorer::block_gain(std::size_t block) {
  double& gain = block_gains_[block];
  if (!std::isnan(gain)) return gain;
  const GraphData& data = communities_->data();
  const Parameters& parameters = laws_->parameters();
  const NodeId node = contacts_.node;
  const Label known = data.known.empty() ? kUnknown : data.known[node];
  if (parameters.modes[block] != data.modes[node] ||
      (known != kUnknown && known != static_cast<Label>(block)))
    return gain = kForbidden;
  double sum = data.name_priors ? data.name_priors(node, block) : 0.0;
  for_each_feature(laws_->model(), data, node, [&](std::size_t feature, double value) {
    sum += value * parameters.features(feature, block);
  });
  for (std::size_t s = 0; s < data.n_sides; ++s) {
    for (std::size_t b = 0; b < laws_->k(); ++b) {
      sum -= laws_->between(s, block, b).bundles *
             (contacts_.weight[s] * communities_->block_exposure(node, s, b) -
              contacts_.lost_by_block(s, b));
    }
  }
  return gain = sum;
}

double NodeScorer::rough_gain(const Place& place) {
  static const Community kEmpty;
  const Communities& all = *communities_;
  const GraphData& data = all.data();
  const auto [c, block] = place;
  const double from_block = block_gain(block);
  if (from_block == kForbidden) return kForbidden;
  const Community& own = c == kNone ? kEmpty : all[c];
  LogSum sum;
  sum.add(from_block);
  Moments inside;
  double pairs = 0.0;
  for (std::size_t s = 0; s < data.n_sides; ++s) {
    const std::size_t opposite = data.opposite(s);
    const double weight = own.weight[s] + contacts_.weight[s];
    if (c != kNone) pairs += contacts_.weight[s] * all.exposure(contacts_.node, s, c);
    for (const auto& [other, edges] : contacts_.edges[s]) {
      if (other == c) {
        inside = inside + edges;
        continue;
      }
      const Link* link = c == kNone ? nullptr : all.find(c, s, other);
      const Moments cell = link == nullptr ? Moments() : all.cell(*link);
      double between = weight * all[other].weight[opposite];
      // A cell's first edge scores the same whatever its pairs.
      if (all.is_exposed() && cell.n + edges.n > 1.5)
        between =
            all.added_pairs(contacts_, s, other) + (c == kNone ? 0.0 : all.all_pairs(c, s, other));
      laws_->add_between(laws_->between(s, block, all.block(other)), cell, edges, between, sum);
    }
    if (own.followers[s] > 1e-9) sum.add(own.followers[s] * std::log(own.weight[s] / weight));
  }
  const SizeLaw& sizes = laws_->sizes(block);
  const BlockTotal& total = all.total(block);
  if (c == kNone) {
    return sum.value() + sizes.block(total.nodes + 1.0, total.communities + 1.0) -
           sizes.block(total.nodes, total.communities);
  }
  pairs = std::max(pairs - contacts_.lost[c], 0.0);
  sum.add(laws_->between(0, block, block).bundles * pairs);
  laws_->add_inside(block, own.inside, own.pairs, inside, pairs, sum);
  sum.add_log(sizes.joining(total.nodes, total.communities, own.size));
  return sum.value();
}

double NodeScorer::correction(const Place& place) const {
  if (place.community == kNone || !laws_->has_rates()) return 0.0;
  const Communities& all = *communities_;
  const Community& own = all[place.community];
  LogSum before;
  LogSum after;
  for (std::size_t s = 0; s < all.data().n_sides; ++s) {
    const double growth = 1.0 + contacts_.weight[s] / own.weight[s];
    if (own.followers[s] > 1e-9) after.add(own.followers[s] * std::log(growth));
    for (const Link& link : own.links[s]) {
      const double edges = all.cell(link).n;
      if (edges < 2.0) continue;
      const double pairs = all.all_pairs(place.community, s, link.other);
      const double shape = laws_->between(s, place.block, all.block(link.other)).shape * pairs;
      before.add_rising(0.0, edges, shape);
      after.add_rising(
          0.0, edges,
          shape * (all.is_exposed() ? 1.0 + all.added_pairs(contacts_, s, link.other) / pairs
                                    : growth));
    }
  }
  return after.value() - before.value();
}

BlockTotal CommunityScorer::others_in(std::size_t block) const {
  const Communities& all = *communities_;
  BlockTotal total = all.total(block);
  for (const CommunityId c : {c_, absent_}) {
    if (c == kNone || all.block(c) != block) continue;
    total.nodes -= all[c].size;
    total.communities -= 1.0;
    for (std::size_t s = 0; s < 2; ++s) total.weight[s] -= all[c].weight[s];
  }
  return total;
}

void CommunityScorer::take(CommunityId c, CommunityId absent) {
  const Communities& all = *communities_;
  const GraphData& data = all.data();
  const std::size_t k = laws_->k();
  c_ = c;
  absent_ = absent;
  known_ = kUnknown;
  pairs_.reset(data.n_sides, k);
  from_attributes_.assign(k, 0.0);
  for (std::size_t b = 0; b < k; ++b) {
    const BlockTotal others = others_in(b);
    for (std::size_t s = 0; s < data.n_sides; ++s) {
      pairs_(s, b) = all[c].weight[s] * others.weight[data.opposite(s)];
      if (!all.is_exposed()) continue;
      pairs_(s, b) = all.block_pairs(c, s, b);
      for (const CommunityId d : {c, absent}) {
        if (d != kNone && all.block(d) == b) pairs_(s, b) -= all.plain_pairs(c, s, d);
      }
    }
  }
  all.for_each_member(c, [&](NodeId node) {
    if (!data.known.empty() && data.known[node] != kUnknown)
      known_ = known_ == kUnknown || known_ == data.known[node] ? data.known[node] : Label{-2};
    for_each_feature(laws_->model(), data, node, [&](std::size_t feature, double value) {
      const double* scores = laws_->parameters().features.row(feature);
      for (std::size_t b = 0; b < k; ++b) from_attributes_[b] += value * scores[b];
    });
    for (std::size_t b = 0; b < k && data.name_priors; ++b)
      from_attributes_[b] += data.name_priors(node, b);
    for (std::size_t s = 0; s < data.n_sides; ++s) {
      all.for_each_loss(node, s, [&](NodeId other, double weight) {
        const CommunityId d = all.of(other);
        if (d != c && d != absent) pairs_(s, all.block(d)) -= weight;
      });
    }
  });
}

double CommunityScorer::gain(std::size_t block) const {
  const Communities& all = *communities_;
  if (!laws_->parameters().modes.alike(block, all.block(c_)) ||
      (known_ != kUnknown && known_ != static_cast<Label>(block)))
    return kForbidden;
  const Community& own = all[c_];
  const SizeLaw& sizes = laws_->sizes(block);
  const BlockTotal others = others_in(block);
  LogSum sum;
  sum.add(from_attributes_[block] + sizes.community(own.size) +
          sizes.block(others.nodes + own.size, others.communities + 1.0) -
          sizes.block(others.nodes, others.communities));
  laws_->add_inside(block, {}, 0.0, own.inside, own.pairs, sum);
  for (std::size_t s = 0; s < all.data().n_sides; ++s) {
    for (std::size_t b = 0; b < laws_->k(); ++b)
      sum.add(-laws_->between(s, block, b).bundles * pairs_(s, b));
    for (const Link& link : own.links[s]) {
      if (link.other == absent_ || all.cell(link).n == 0.0) continue;
      laws_->add_between(laws_->between(s, block, all.block(link.other)), {}, all.cell(link),
                         all.all_pairs(c_, s, link.other), sum);
    }
  }
  return sum.value();
}

double CommunityScorer::outside_pairs() const {
  double sum = 0.0;
  for (std::size_t s = 0; s < pairs_.rows(); ++s) {
    for (std::size_t b = 0; b < laws_->k(); ++b) {
      if (laws_->parameters().modes.pair_up(communities_->block(c_), b)) sum += pairs_(s, b);
    }
  }
  return std::max(sum, 0.0);
}

}  // namespace jointsbm::blockmodel
