#include "core/blockmodel/nested/nesting.h"

#include <utility>

#include "core/blockmodel/nested/community_moves.h"
#include "core/blockmodel/nested/community_starts.h"
#include "core/blockmodel/nested/community_tally.h"
#include "core/blockmodel/rounds/workspace.h"

namespace jointsbm::blockmodel {
namespace {

static_assert(kCutAspects == kAspects);

Laws& laws_of(Workspace& work) {
  if (!work.counter) {
    require(suits_nesting(work.parameters()) && work.model().n_named <= work.k(),
            "the parameters don't suit a nested model");
    work.counter.emplace(work.model(), work.parameters());
  }
  return work.counter->laws();
}

}  // namespace

Laws& ready(const GraphState& graph, Workspace& work) {
  require(graph.communities.draw().k == work.k(), "a graph has no communities in these blocks");
  Laws& laws = laws_of(work);
  laws.set_density(graph.communities.draw().density);
  return laws;
}

void StartCommunities::answer(GraphState& graph, Workspace& work) const {
  std::vector<Label> given;
  if (source == kMemberships) {
    require(graph.memberships.k() == work.k(), "a graph has no memberships in these blocks");
    given = graph.memberships.labels();
  } else if (source == kInitial) {
    require(all_below(graph.initial, static_cast<Label>(work.k())),
            "too few blocks for the initial labels");
    given = graph.initial;
  }
  graph.communities.assign(
      graph.data, first_communities(graph.data, laws_of(work), given, n_levels, work.random));
}

void RegroupBlock::answer(GraphState& graph, Workspace& work) const {
  require(block < work.k(), "no such block");
  regroup_block(graph.communities, ready(graph, work), block, work.random);
}

void RenameBlocks::check(const Shape& shape) const {
  require(!target.empty() && all_below(target, shape.k), "no such block");
}

void RenameBlocks::answer(GraphState& graph, Workspace& work) const {
  require(graph.communities.draw().k == target.size(),
          "a graph has no communities in these blocks");
  graph.communities.rename_blocks(target, work.k());
}

void CutBlock::check(const Shape& shape) const {
  require(block < shape.k && aspect < kAspects, "no such block or aspect");
}

void CutBlock::answer(GraphState& graph, Workspace& work) const {
  Communities& communities = graph.communities;
  for (const Appearance& own : appearances(communities, ready(graph, work), block, work.random)) {
    const double size = communities[own.community].size;
    work.reply.add(0, size * own.aspects[aspect]);
    work.reply.add(1, size);
    if (own.aspects[aspect] > threshold) communities.rename(own.community, work.k() - 1);
  }
}

void SaveCommunities::answer(GraphState& graph, Workspace& /*work*/) const {
  if (!restore) {
    graph.saved_communities[slot] = graph.communities.draw();
    return;
  }
  const auto found = graph.saved_communities.find(slot);
  require(found != graph.saved_communities.end() && found->second.k > 0,
          "no communities were saved there");
  graph.communities.assign(graph.data, found->second);
}

NestedTotals DrawCommunities::read(const Shape& shape, const Sums& sums) const {
  NestedTotals totals(shape.model, shape.k);
  totals.read(sums);
  return totals;
}

void DrawCommunities::answer(GraphState& graph, Workspace& work) const {
  Laws& laws = ready(graph, work);
  Communities& communities = graph.communities;
  if (tally && graph.tally.k() == 0) {
    graph.tally = Tally(work.model(), graph.data.n_nodes, work.parameters(), false);
    graph.saved_communities.clear();
  }
  require(tally ? names && graph.tally.k() == work.k() : !keep, "the tally is of other blocks");
  NestedTotals totals(work.model(), work.k());
  if (nodes) {
    split_and_join(communities, laws, greedy, work.random);
    totals.bound += move_nodes(communities, laws, work.random);
  }
  if (levels) draw_levels(communities, laws, work.random, totals);
  Table chances;
  if (names) totals.bound += name_communities(communities, laws, work.random, chances);
  const Table pairs = communities.pairs_between();
  work.counter->add(communities, pairs, totals);
  if (tally) {
    tally_communities(communities, laws, chances, pairs, graph.tally);
    graph.tally.bound += totals.bound;
  }
  if (keep) keep_communities(communities, laws, graph.tally);
  totals.add_to(work.reply);
}

void CloseCommunities::answer(GraphState& graph, Workspace& work) const {
  require(!graph.tally.kept.empty(), "no communities were drawn");
  close_communities(work.model(), graph.tally);
}

void CrossInitial::answer(GraphState& graph, Workspace& work) const {
  ready(graph, work);
  for (std::size_t i = 0; i < graph.initial.size(); ++i) {
    const auto label = static_cast<std::size_t>(graph.initial[i]);
    const std::size_t block = graph.communities.block(graph.communities.of(i));
    if (label < work.k()) work.reply.add(block * work.k() + label, 1.0);
  }
}

}  // namespace jointsbm::blockmodel
