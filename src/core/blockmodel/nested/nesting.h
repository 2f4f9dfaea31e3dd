// The requests of the nested model. They leave the flat model's memberships alone.
#ifndef JOINTSBM_CORE_BLOCKMODEL_NESTED_NESTING_H
#define JOINTSBM_CORE_BLOCKMODEL_NESTED_NESTING_H

#include <cstddef>
#include <vector>

#include "core/blockmodel/nested/nested_totals.h"
#include "core/blockmodel/nested/traits.h"
#include "core/blockmodel/rounds/round.h"

namespace jointsbm::blockmodel {

// What a block's communities can be told apart by. The requests count them from 0.
constexpr std::size_t kCutAspects = 4;

// The laws at the graph's density. Throws unless it has communities in the round's blocks.
Laws& ready(const GraphState& graph, Workspace& work);

struct NestedRequest : BasicRequest {
  static constexpr bool kNeedsMemberships = false;
};

struct StartCommunities : NestedRequest {
  // Where the nodes' blocks come from.
  enum Source : std::size_t { kNowhere, kMemberships, kInitial };

  std::size_t source = kNowhere;
  std::size_t n_levels = 0;  // Of Louvain's method.

  template <typename Visit>
  void fields(Visit& visit) {
    visit(source, n_levels);
  }
  void answer(GraphState& graph, Workspace& work) const;
};

// After the block became whole, or ceased to be.
struct RegroupBlock : NestedRequest {
  std::size_t block = 0;

  template <typename Visit>
  void fields(Visit& visit) {
    visit(block);
  }
  void answer(GraphState& graph, Workspace& work) const;
};

// Block b becomes block target[b] of the round's.
struct RenameBlocks : NestedRequest {
  std::vector<std::size_t> target;

  template <typename Visit>
  void fields(Visit& visit) {
    visit(target);
  }
  void check(const Shape& shape) const;
  void answer(GraphState& graph, Workspace& work) const;
};

// Moves to the last block those communities of `block` whose aspect is above the threshold. The
// reply is the mean of the aspect over the block's nodes.
struct CutBlock : NestedRequest {
  std::size_t block = 0;
  std::size_t aspect = 0;
  double threshold = 0.0;

  template <typename Visit>
  void fields(Visit& visit) {
    visit(block, aspect, threshold);
  }
  void check(const Shape& shape) const;
  std::size_t reply_size(const Shape& /*shape*/) const { return 2; }
  double read(const Shape& /*shape*/, const Sums& sums) const { return sums[0] / (sums[1] + 1e-9); }
  void answer(GraphState& graph, Workspace& work) const;
};

struct SaveCommunities : NestedRequest {
  std::size_t slot = 0;
  bool restore = false;  // The other way round.

  template <typename Visit>
  void fields(Visit& visit) {
    visit(slot, restore);
  }
  void answer(GraphState& graph, Workspace& work) const;
};

// One step of each graph's chain. With no move, it only counts.
struct DrawCommunities : NestedRequest {
  bool nodes = false;   // Whether nodes move, and communities split and join.
  bool greedy = false;  // See split_and_join().
  bool levels = false;
  bool names = false;
  bool tally = false;
  bool keep = false;

  template <typename Visit>
  void fields(Visit& visit) {
    visit(nodes, greedy, levels, names, tally, keep);
  }
  std::size_t reply_size(const Shape& shape) const {
    return NestedTotals(shape.model, shape.k).size();
  }
  NestedTotals read(const Shape& shape, const Sums& sums) const;
  void answer(GraphState& graph, Workspace& work) const;
};

struct CloseCommunities : NestedRequest {
  static constexpr bool kCloses = true;
  void answer(GraphState& graph, Workspace& work) const;
};

// Counts nodes, with their blocks as rows and their initial labels as columns.
struct CrossInitial : TableRequest {
  static constexpr bool kNeedsMemberships = false;
  void answer(GraphState& graph, Workspace& work) const;
};

}  // namespace jointsbm::blockmodel

#endif
