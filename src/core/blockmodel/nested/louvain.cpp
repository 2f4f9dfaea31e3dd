#include "core/blockmodel/nested/louvain.h"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <utility>

#include "core/parallel.h"

namespace jointsbm::blockmodel {
namespace {

class Louvain {
 public:
  Louvain(const Graph& graph, const std::vector<std::size_t>& parts)
      : graph_(&graph), parts_(&parts), groups_(graph.n_nodes), weights_to_(graph.n_nodes, 0.0) {
    std::iota(groups_.begin(), groups_.end(), NodeId{0});
    totals_.assign(graph.n_nodes, 0.0);
    part_totals_.assign(*std::max_element(parts.begin(), parts.end()) + 1, 1e-300);
    for (NodeId node = 0; node < graph.n_nodes; ++node) {
      for_each_weighted_edge(node,
                             [&](NodeId /*other*/, double weight) { totals_[node] += weight; });
      part_totals_[parts[node]] += totals_[node];
    }
  }

  // Moves the present groups as wholes. Returns whether any moved.
  bool climb(Random& random) {
    constexpr std::size_t kMostSweeps = 8;
    std::vector<std::vector<NodeId>> units(groups_.size());
    for (NodeId node = 0; node < groups_.size(); ++node) units[groups_[node]].push_back(node);
    units.erase(std::remove(units.begin(), units.end(), std::vector<NodeId>()), units.end());
    random.shuffle(units);
    std::size_t sweep = 0;
    for (; sweep < kMostSweeps; ++sweep) {
      checkpoint();
      bool moved = false;
      for (const std::vector<NodeId>& unit : units) moved = move(unit) || moved;
      if (!moved) break;
    }
    return sweep > 0;
  }

  const std::vector<NodeId>& groups() const { return groups_; }

 private:
  static constexpr NodeId kLifted = UINT32_MAX;

  template <typename Visit>
  void for_each_weighted_edge(NodeId node, const Visit& visit) const {
    for (const Adjacency* edges : {&graph_->out, &graph_->in}) {
      if (edges->empty()) continue;
      for (std::size_t e = edges->offsets[node]; e < edges->offsets[node + 1]; ++e) {
        const NodeId other = edges->targets[e];
        if ((*parts_)[other] == (*parts_)[node]) visit(other, edges->weight(e));
      }
    }
  }

  bool move(const std::vector<NodeId>& unit) {
    const NodeId old = groups_[unit.front()];
    for (const NodeId node : unit) groups_[node] = kLifted;
    double total = 0.0;
    near_.assign(1, old);
    for (const NodeId node : unit) {
      for_each_weighted_edge(node, [&](NodeId other, double weight) {
        total += weight;
        const NodeId group = groups_[other];
        if (group == kLifted) return;
        if (weights_to_[group] == 0.0) near_.push_back(group);
        weights_to_[group] += weight;
      });
    }
    totals_[old] -= total;
    const double share = total / part_totals_[(*parts_)[unit.front()]];
    const auto gain = [&](NodeId group) { return weights_to_[group] - share * totals_[group]; };
    NodeId best = old;
    for (const NodeId group : near_) best = gain(group) > gain(best) + 1e-9 ? group : best;
    for (const NodeId group : near_) weights_to_[group] = 0.0;
    totals_[best] += total;
    for (const NodeId node : unit) groups_[node] = best;
    return best != old;
  }

  const Graph* graph_;
  const std::vector<std::size_t>* parts_;
  std::vector<NodeId> groups_, near_;
  std::vector<double> weights_to_, totals_, part_totals_;
};

}  // namespace

std::vector<NodeId> louvain(const Graph& graph, const std::vector<std::size_t>& parts,
                            std::size_t n_levels, Random& random) {
  if (graph.n_nodes == 0) return {};
  Louvain search(graph, parts);
  std::size_t level = 0;
  while (level < n_levels && search.climb(random)) ++level;
  return search.groups();
}

}  // namespace jointsbm::blockmodel
