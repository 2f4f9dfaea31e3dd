// One graph's communities, with the cells inside them and those between them that have an edge.
#ifndef JOINTSBM_CORE_BLOCKMODEL_NESTED_COMMUNITIES_H
#define JOINTSBM_CORE_BLOCKMODEL_NESTED_COMMUNITIES_H

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "core/blockmodel/graph/data.h"
#include "core/blockmodel/nested/kept_draws.h"
#include "core/blockmodel/nested/traits.h"
#include "core/blockmodel/terms/profiles.h"

namespace jointsbm::blockmodel {

constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();

// All that a chain goes on from.
struct CommunityDraw {
  double weight(std::size_t side, std::size_t node) const {
    return weights[side].empty() ? 1.0 : weights[side][node];
  }
  // What an edge's value is taken less of.
  double offset(std::size_t side, std::size_t node, std::size_t opposite, std::size_t other) const {
    return effects[side].empty() ? shift : shift + effects[side][node] + effects[opposite][other];
  }

  std::size_t k = 0;                // 0 before the start.
  std::vector<CommunityId> labels;  // kNone for a node that is lifted out.
  std::vector<std::size_t> blocks;  // Of each community.
  std::array<std::vector<double>, 2> weights, effects, spared;  // Each empty if unused.
  double density = 1.0;
  double shift = 0.0;
  double level_bound = 0.0;  // What those five add to the bound.
};

struct Link {
  CommunityId other;
  std::uint32_t cell;
};

struct Community {
  double size = 0.0;
  std::size_t n_ends = 0;  // Of edges, at its members.
  std::array<double, 2> weight{};
  std::array<double, 2> followers{};  // Roughly; see Communities::count_followers().
  Moments inside;
  double pairs = 0.0;  // Observed ones inside it, times their weights and less what edges spare.
  NodeId first = kNone;
  std::array<std::vector<Link>, 2> links;  // Sorted. A cell may have lost all its edges.
};

struct BlockTotal {
  double nodes = 0.0;
  double communities = 0.0;
  std::array<double, 2> weight{};
};

// One node's pairs with the nodes that are in a community.
class Contacts {
 public:
  struct Contact {
    CommunityId community;
    Moments edges;
  };

  NodeId node = 0;
  std::size_t n_ends = 0;
  std::array<double, 2> weight{};
  std::array<std::vector<Contact>, 2> edges;
  // The weights of pairs that are unobserved or spared: by community, and by side and block.
  std::vector<double> lost;
  Table lost_by_block;
  // What terms add to its listed pairs, by side; a community may come several times.
  struct Gain {
    CommunityId community;
    double pairs;
  };
  std::array<std::vector<Gain>, 2> gains;

 private:
  friend class Communities;
  std::vector<std::uint32_t> place_;
  std::vector<CommunityId> losers_;
};

class Communities {
 public:
  // Counts everything afresh, and numbers the communities without gaps.
  void assign(const GraphData& data, CommunityDraw draw);
  void recount() { assign(*data_, std::move(draw_)); }

  const GraphData& data() const { return *data_; }
  const CommunityDraw& draw() const { return draw_; }
  CommunityDraw& levels() { return draw_; }  // A change to it needs a recount.

  std::size_t n_ids() const { return draw_.blocks.size(); }  // Some may be empty.
  std::size_t count() const { return n_ids() - free_.size(); }
  const Community& operator[](CommunityId c) const { return all_[c]; }
  CommunityId of(std::size_t node) const { return draw_.labels[node]; }
  std::size_t block(CommunityId c) const { return draw_.blocks[c]; }
  const BlockTotal& total(std::size_t block) const { return totals_[block]; }
  const Moments& cell(const Link& link) const { return cells_[link.cell]; }
  std::size_t n_cells() const { return cells_.size(); }

  // Null if the two never had an edge.
  const Link* find(CommunityId c, std::size_t side, CommunityId other) const {
    const std::vector<Link>& links = all_[c].links[side];
    const auto at = lower_bound(links, other);
    return at != links.end() && at->other == other ? &*at : nullptr;
  }

  // Of a cell on the first side; the lower comes first if they have no direction.
  std::array<std::size_t, 2> blocks_of_cell(CommunityId c, const Link& link) const {
    const std::size_t a = block(c);
    const std::size_t b = block(link.other);
    return data_->n_sides == 1 && b < a ? std::array{b, a} : std::array{a, b};
  }

  // For the cell from c on this side: its pairs times their weights, observed or not.
  double all_pairs(CommunityId c, std::size_t side, CommunityId other) const {
    return exposed_ ? exposed_pairs(c, side, other)
                    : all_[c].weight[side] * all_[other].weight[data_->opposite(side)];
  }
  // The same were no pair listed by a term; and that for all the nodes of a block.
  double plain_pairs(CommunityId c, std::size_t side, CommunityId other) const {
    return exposed_ ? profiles_.pairs(c, side, profiles_, other) : all_pairs(c, side, other);
  }
  double block_pairs(CommunityId c, std::size_t side, std::size_t block) const {
    return profiles_.pairs(c, side, block_profiles_, block);
  }
  // A node's exposure to a community or a block, as a Field gives it.
  double exposure(std::size_t node, std::size_t side, CommunityId c) const {
    return exposed_ ? profiles_.exposure(node, side, c) : all_[c].weight[data_->opposite(side)];
  }
  double block_exposure(std::size_t node, std::size_t side, std::size_t block) const {
    return exposed_ ? block_profiles_.exposure(node, side, block)
                    : totals_[block].weight[data_->opposite(side)];
  }
  // What all_pairs() gains on this side if the node, which is lifted, joins the first community.
  double added_pairs(const Contacts& contacts, std::size_t side, CommunityId other) const;
  bool is_exposed() const { return exposed_; }
  // Adds to a node's weight in the exposures of its community and block.
  void reweigh(std::size_t node, std::size_t side, double change);

  template <typename Visit>
  void for_each_member(CommunityId c, const Visit& visit) const {
    for (NodeId node = all_[c].first; node != kNone; node = next_[node]) visit(node);
  }

  // Calls visit(from, link) once for each cell between communities that has an edge.
  template <typename Visit>
  void for_each_cell(const Visit& visit) const {
    for (CommunityId c = 0; c < n_ids(); ++c) {
      for (const Link& link : all_[c].links[0]) {
        if ((data_->n_sides == 2 || c < link.other) && cell(link).n > 0.0) visit(c, link);
      }
    }
  }

  // Calls visit(other, weight) for the node's pairs that are unobserved or spared.
  template <typename Visit>
  void for_each_loss(std::size_t node, std::size_t s, const Visit& visit) const {
    const Side& side = data_->sides[s];
    const std::size_t opposite = data_->opposite(s);
    const double own = draw_.weight(s, node);
    if (!draw_.spared[s].empty()) {
      for (std::size_t e = side.edges->offsets[node]; e < side.edges->offsets[node + 1]; ++e) {
        const NodeId other = side.edges->targets[e];
        visit(other, own * draw_.weight(opposite, other) * draw_.spared[s][e] * side.exposure(e));
      }
    }
    if (side.missing->empty()) return;
    for (std::size_t e = side.missing->offsets[node]; e < side.missing->offsets[node + 1]; ++e) {
      const NodeId other = side.missing->targets[e];
      visit(other, own * draw_.weight(opposite, other) * side.loss(e));
    }
  }

  // k x k: the observed pairs between communities, like Community::pairs. Each counts once, in
  // the upper triangle if they have no direction.
  Table pairs_between() const;

  // An estimate of how many of each community's edges follow another in their bundle. It depends
  // on the state alone, and moves keep it up to date.
  void count_followers(const Laws& laws);

  void gather(NodeId node, Contacts& contacts) const;
  void lift(const Contacts& contacts);
  void put(const Contacts& contacts, CommunityId c);
  CommunityId open(std::size_t block);            // A node must be put there next.
  void rename(CommunityId c, std::size_t block);  // The followers then need counting.
  void rename_blocks(const std::vector<std::size_t>& target, std::size_t k);

 private:
  static std::vector<Link>::const_iterator lower_bound(const std::vector<Link>& links,
                                                       CommunityId other) {
    return std::lower_bound(links.begin(), links.end(), other,
                            [](const Link& link, CommunityId id) { return link.other < id; });
  }
  double exposed_pairs(CommunityId c, std::size_t side, CommunityId other) const;
  double followers(CommunityId c, std::size_t side, CommunityId other, double edges) const;
  void shift(const Contacts& contacts, CommunityId c, double sign);
  std::uint32_t cell_of(CommunityId c, std::size_t side, CommunityId other);

  const GraphData* data_ = nullptr;
  CommunityDraw draw_;
  std::vector<Community> all_;
  std::vector<Moments> cells_;
  std::vector<BlockTotal> totals_;
  std::vector<NodeId> next_, previous_;
  std::vector<CommunityId> free_;
  Table follower_shares_;

  bool exposed_ = false;  // Whether terms multiply the rates. The rest is empty otherwise.
  Profiles profiles_, block_profiles_;
  std::vector<double> gains_;  // For each cell, what terms add to its listed pairs.
};

}  // namespace jointsbm::blockmodel

#endif
