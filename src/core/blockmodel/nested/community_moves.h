// The steps of one graph's chain in the nested model. Each keeps the posterior.
#ifndef JOINTSBM_CORE_BLOCKMODEL_NESTED_COMMUNITY_MOVES_H
#define JOINTSBM_CORE_BLOCKMODEL_NESTED_COMMUNITY_MOVES_H

#include <cstddef>
#include <vector>

#include "core/blockmodel/nested/communities.h"
#include "core/blockmodel/nested/nested_totals.h"
#include "core/random.h"

namespace jointsbm::blockmodel {

// Redraws each node's community. Returns minus the log probability of each old one, given the rest.
double move_nodes(Communities& communities, const Laws& laws, Random& random);

// Proposes to cut communities in two and to join them. A `greedy` one takes any join that makes the
// state more probable, and so does not keep the posterior.
void split_and_join(Communities& communities, const Laws& laws, bool greedy, Random& random);

// Proposes that pairs of blocks trade all their communities, and then redraws each community's
// block. Gives the chances of those blocks, and returns minus the log probability of those drawn.
double name_communities(Communities& communities, const Laws& laws, Random& random, Table& chances);

// Redraws the graph's density and shift, and all that single nodes and edges have.
void draw_levels(Communities& communities, Laws& laws, Random& random, NestedTotals& totals);

// Calls visit(neighbour) for each of a node's edges, in either direction.
template <typename Visit>
void for_each_neighbour(const GraphData& data, std::size_t node, const Visit& visit) {
  for (std::size_t s = 0; s < data.n_sides; ++s) {
    const Adjacency& edges = *data.sides[s].edges;
    for (std::size_t e = edges.offsets[node]; e < edges.offsets[node + 1]; ++e)
      visit(edges.targets[e]);
  }
}

inline std::size_t n_neighbours(const GraphData& data, std::size_t node, std::size_t side) {
  if (side >= data.n_sides) return 0;
  return data.sides[side].edges->offsets[node + 1] - data.sides[side].edges->offsets[node];
}

// The node itself if it has none.
inline NodeId random_neighbour(const GraphData& data, NodeId node, Random& random) {
  const std::size_t n_out = n_neighbours(data, node, 0);
  const std::size_t n_all = n_out + n_neighbours(data, node, 1);
  if (n_all == 0) return node;
  const std::size_t at = random.below(n_all);
  const Adjacency& edges = *data.sides[at < n_out ? 0 : 1].edges;
  return edges.targets[edges.offsets[node] + (at < n_out ? at : at - n_out)];
}

}  // namespace jointsbm::blockmodel

#endif
