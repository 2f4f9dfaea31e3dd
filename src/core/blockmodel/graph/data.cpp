#include "core/blockmodel/graph/data.h"

#include <algorithm>

#include "core/blockmodel/model/special.h"

namespace jointsbm::blockmodel {
namespace {

Side make_side(const Adjacency& edges, const Adjacency& missing, std::size_t n_nodes,
               bool has_weights) {
  Side side{&edges, &missing, std::vector<std::uint32_t>(n_nodes), {}, {}};
  if (has_weights) side.degrees.assign(n_nodes, 0.0);
  const NodeId* targets = edges.targets.data();
  for (std::size_t i = 0; i < n_nodes; ++i) {
    const std::uint32_t begin = edges.offsets[i];
    const std::uint32_t end = edges.offsets[i + 1];
    side.later[i] =
        static_cast<std::uint32_t>(std::lower_bound(targets + begin, targets + end, i) - targets);
    if (!has_weights) continue;
    for (std::size_t e = begin; e < end; ++e) side.degrees[i] += edges.weight(e);
  }
  return side;
}

}  // namespace

GraphData::GraphData(const Graph& source, const Model& model)
    : graph(&source), n_nodes(source.n_nodes), n_sides(model.n_sides()) {
  sides[0] = make_side(source.out, source.missing_out, n_nodes, model.n_weight_sides() > 0);
  if (model.directed) {
    sides[1] = make_side(source.in, source.missing_in, n_nodes, model.n_weight_sides() > 0);
  }
  const auto n = static_cast<double>(n_nodes);
  const double share = model.pair_share();
  n_pairs = share * (n * (n - 1.0) - static_cast<double>(source.missing_out.targets.size()));
  if (source.out.weights.empty()) total_weight = static_cast<double>(source.n_edges());
  for (const double weight : source.out.weights) {
    total_weight += share * weight;
    constant += share * model.family->constant(weight);
  }
  for (const Side& side : sides) {
    for (const double degree : side.degrees) n_of_degree[degree] += 1.0;
  }
}

void GraphData::set_weight_shape(double shape) {
  if (shape == weight_shape) return;
  weight_shape = shape;
  for (Side& side : sides) {
    side.masses = side.degrees;
    for (double& mass : side.masses) mass += shape;
  }
  const Gammas prior(shape);
  degree_constant = degree_slope = 0.0;
  for (const auto& [degree, n] : n_of_degree) {
    const double mass = shape + degree;
    degree_constant += n * (shape * std::log(shape) - prior.log + log_gamma(mass) + mass);
    degree_slope += n * shape * (digamma(mass) - prior.first);
  }
}

}  // namespace jointsbm::blockmodel
