// Embeds one graph's nodes by skip-gram on biased random walks (Grover and Leskovec, 2016).
#ifndef JOINTSBM_CORE_NODE2VEC_NODE2VEC_H
#define JOINTSBM_CORE_NODE2VEC_NODE2VEC_H

#include <cstddef>
#include <vector>

#include "core/graph.h"
#include "core/random.h"

namespace jointsbm::node2vec {

struct Settings {
  double p = 1.0;  // A step back is 1 / p times as likely as one to a neighbour of the last node,
  double q = 1.0;  // and a step further away is 1 / q times as likely.
  std::size_t n_dims = 0;
  std::size_t n_walks = 0;  // From each node.
  std::size_t walk_length = 0;
  std::size_t window = 0;
};

// Replaces `path` by a walk on an undirected graph. An isolated node's walk is the node alone.
void walk(const Adjacency& edges, NodeId start, const Settings& settings, Random& random,
          std::vector<NodeId>& path);

// Node by node. An isolated node is at the origin.
std::vector<double> embed(const Graph& graph, const Settings& settings, Random& random);

}  // namespace jointsbm::node2vec

#endif
