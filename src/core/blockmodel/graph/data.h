// One graph with all that is observed or precomputed about its nodes.
#ifndef JOINTSBM_CORE_BLOCKMODEL_GRAPH_DATA_H
#define JOINTSBM_CORE_BLOCKMODEL_GRAPH_DATA_H

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "core/blockmodel/model/model.h"
#include "core/blockmodel/terms/design.h"
#include "core/graph.h"

namespace jointsbm::blockmodel {

constexpr Label kUnknown = -1;

// A node's outgoing or incoming pairs. An undirected graph has one side.
struct Side {
  const Adjacency* edges = nullptr;
  const Adjacency* missing = nullptr;  // The pairs that are unobserved, or that terms list.
  std::vector<std::uint32_t> later;    // For each node, its first entry that is a later node.
  std::vector<double> degrees;         // Empty without degree correction, as is the next.
  std::vector<double> masses;          // (Shape + degree) * boost.
  std::vector<double> values;          // For each entry, if edges have values.

  // The levels: what is fitted of single nodes and edges, whatever their blocks. See levels.h.
  std::vector<double> boosts;  // Empty while all are 1.
  std::vector<double> spared;  // For each entry, if the family spares.
  std::vector<double> effects,
      effect_variances;  // Zeros if edges have values but nodes no effects.

  // Empty without terms. For each edge, what they multiply its rate by. For each entry of
  // `missing`, what its pair lacks of the exposure that a Field gives it.
  std::vector<double> exposures, losses;
  std::vector<double> given_values;  // Before the terms were taken from them.

  double exposure(std::size_t entry) const { return exposures.empty() ? 1.0 : exposures[entry]; }
  double loss(std::size_t entry) const { return losses.empty() ? 1.0 : losses[entry]; }
  double mass(std::size_t node) const { return masses.empty() ? 1.0 : masses[node]; }
};

// Where edges have values: the edges alone, and with weights that rise with their values.
struct ValuedGraph {
  Graph bare;
  Graph weighted;
};

// What the namesakes of a graph's nodes add to their scores.
struct NodePriors {
  explicit operator bool() const { return offsets != nullptr; }
  double operator()(std::size_t node, std::size_t block) const { return offsets[node * k + block]; }

  const double* offsets = nullptr;
  std::size_t k = 0;
  double weight = 1.0;  // How many times they count, against edges that overstate their evidence.
  Table* heard = nullptr;  // Nodes x k. A sweep leaves each node's whole scores there.
};

struct GraphData {
  GraphData() = default;
  GraphData(const Graph& source, Modes node_modes, const Design* terms, const Model& model);

  // Brings the masses, and all that follows from them, up to date.
  void set_weight_shape(double shape);
  void update_masses();
  // Brings the exposures and the values up to date. Returns whether they changed.
  bool set_coefficients(const Model& model, const Table& wanted);

  // Whether terms multiply the rates.
  bool is_exposed() const { return !multipliers.kernels[0].empty(); }
  // What a Field gives a node's pair with itself.
  double self_exposure(std::size_t node) const {
    return is_exposed() ? multipliers.typed(*design, 0, node, node) : 1.0;
  }
  // The node to visit at this place of a pass that reads a Field.
  std::size_t in_order(std::size_t at) const { return order == nullptr ? at : order[at]; }

  // The side on which the nodes at the other end see these pairs.
  std::size_t opposite(std::size_t side) const { return n_sides - 1 - side; }

  const Graph* graph =
      nullptr;  // For cutting it: its weights rise with the edges' counts or values.
  std::shared_ptr<const ValuedGraph> valued;
  Modes modes;
  std::array<double, 2> mode_sizes{};
  std::size_t n_nodes = 0;
  std::size_t n_sides = 1;
  std::array<Side, 2> sides;
  bool saturates = false;  // Whether its edges may spare clearly more than half of their pairs.
  double total_weight = 0.0;
  double n_pairs = 0.0;   // Observed ones.
  double constant = 0.0;  // The part of the bound that no label or parameter changes.
  double weight_shape = 0.0;
  double degree_constant = 0.0;  // The part that only this shape changes,
  double degree_slope = 0.0;     // and what ShapeScore leaves out of a draw,
  double boost_slope = 0.0;      // and besides that of a fit.
  double spared_entropy = 0.0;   // The parts that only the levels change.
  double effect_entropy = 0.0;
  std::map<double, double> n_of_degree;

  const Design* design = nullptr;  // Null without terms.
  const NodeId* order = nullptr;   // Null if the nodes' own order is as quick.
  Table coefficients;
  Multipliers multipliers;
  double from_terms = 0.0;  // Their part of `constant`.

  Table attributes;          // Nodes x attributes: a level from 0, or a number; NaN if missing.
  std::vector<Label> known;  // Empty if none is.
  NodePriors name_priors;    // For the length of a round.
};

// Calls visit(node, entry, reverse) once for each edge. `entry` is on the node's first side, and
// `reverse` is the other end's entry on the opposite side.
template <typename Visit>
inline void for_each_edge(const GraphData& data, const Visit& visit) {
  const Side& side = data.sides[0];
  const bool directed = data.n_sides == 2;
  std::vector<std::uint32_t> reverse = directed ? data.sides[1].edges->offsets : side.later;
  for (std::size_t i = 0; i < data.n_nodes; ++i) {
    const std::size_t end = directed ? side.edges->offsets[i + 1] : side.later[i];
    for (std::size_t e = side.edges->offsets[i]; e < end; ++e)
      visit(i, e, reverse[side.edges->targets[e]]++);
  }
}

// Calls visit(feature, value) for each of the node's nonzero features.
template <typename Visit>
inline void for_each_feature(const Model& model, const GraphData& data, std::size_t node,
                             const Visit& visit) {
  for (std::size_t a = 0; a < model.attributes.size(); ++a) {
    const double value = data.attributes(node, a);
    if (std::isnan(value)) continue;
    const std::size_t first = model.attributes[a].first_feature;
    if (model.attributes[a].numeric()) {
      visit(first, 1.0);
      visit(first + 1, value);
      visit(first + 2, value * value);
    } else {
      visit(first + static_cast<std::size_t>(value), 1.0);
    }
  }
}

}  // namespace jointsbm::blockmodel

#endif
