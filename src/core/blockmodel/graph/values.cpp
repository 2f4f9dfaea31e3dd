#include "core/blockmodel/graph/values.h"

#include <cmath>
#include <memory>
#include <numeric>

#include "core/parallel.h"

namespace jointsbm::blockmodel {

namespace {

// Every observed pair, with a weight of 0 where there is no edge.
Adjacency completed(const Adjacency& edges, const Adjacency& missing, const Modes& modes) {
  const std::size_t n_nodes = edges.offsets.size() - 1;
  Adjacency all{{0}, {}, {}};
  for (std::size_t i = 0; i < n_nodes; ++i) {
    std::size_t edge = edges.offsets[i];
    std::size_t gap = missing.empty() ? 0 : missing.offsets[i];
    const std::size_t last_gap = missing.empty() ? 0 : missing.offsets[i + 1];
    for (NodeId j = 0; j < n_nodes; ++j) {
      if (gap < last_gap && missing.targets[gap] == j) {
        ++gap;
      } else if (j != i && modes.pair_up(i, j)) {
        const bool listed = edge < edges.offsets[i + 1] && edges.targets[edge] == j;
        all.targets.push_back(j);
        all.weights.push_back(listed ? edges.weight(edge++) : 0.0);
      }
    }
    all.offsets.push_back(static_cast<std::uint32_t>(all.targets.size()));
    checkpoint();
  }
  return all;
}

// Calls visit(value) with each of a node's values less the effect of its other end.
template <typename Visit>
void for_each_value(const GraphData& data, std::size_t s, std::size_t node, const Visit& visit) {
  const Side& side = data.sides[s];
  const std::vector<double>& others = data.sides[data.opposite(s)].effects;
  for (std::size_t e = side.edges->offsets[node]; e < side.edges->offsets[node + 1]; ++e) {
    visit(side.values[e] - others[side.edges->targets[e]]);
  }
}

Moments residuals_of(const GraphData& data) {
  Moments all{1e-9, 0.0, 0.0};
  for (std::size_t i = 0; i < data.n_nodes; ++i) {
    for_each_value(data, 0, i, [&](double value) {
      all = all + Moments{1.0}.moved(value - data.sides[0].effects[i]);
    });
  }
  return all;
}

// As if there were one block, and effects varied as much as the noise.
void fit_first_effects(GraphData& data) {
  constexpr std::size_t kRounds = 4;  // The search refits them anyway.
  const Moments raw = residuals_of(data);
  for (std::size_t round = 0; round < kRounds; ++round) {
    for (std::size_t s = 0; s < data.n_sides; ++s) {
      for (std::size_t i = 0; i < data.n_nodes; ++i) {
        Moments own{1.0};
        for_each_value(data, s, i, [&](double value) {
          own = own + Moments{1.0, value - raw.sum / raw.n};
        });
        data.sides[s].effects[i] = own.sum / own.n;
        data.sides[s].effect_variances[i] = NormalFit::kPriorVariance / own.n;
      }
    }
  }
  for (const Side& side : data.sides) {
    for (const double variance : side.effect_variances)
      data.effect_entropy += 0.5 * (kLogTwoPi + 1.0 + std::log(variance));
  }
}

}  // namespace

void take_values(const Graph& source, const Model& model, GraphData& data) {
  // Weights are then nearly 0 or 1, like the edges for which the cuts were made.
  constexpr double kSteepness = 3.0;
  const auto valued = std::make_shared<ValuedGraph>();
  valued->bare = source;
  for (std::size_t s = 0; s < data.n_sides; ++s) {
    Adjacency& edges = s == 0 ? valued->bare.out : valued->bare.in;
    if (model.family->is_complete())
      edges = completed(edges, s == 0 ? source.missing_out : source.missing_in, data.modes);
    Side& side = data.sides[s];
    side.edges = &edges;
    side.values.resize(edges.targets.size());
    for (std::size_t e = 0; e < side.values.size(); ++e) {
      side.values[e] = model.values.value_of(edges.weight(e));
      if (s == 0) data.constant += model.pair_share() * model.values.log_jacobian(edges.weight(e));
    }
    edges.weights = std::vector<double>();
    side.effects.assign(data.n_nodes, 0.0);
    side.effect_variances = side.effects;
  }
  if (model.values.effects) fit_first_effects(data);

  const Moments all = residuals_of(data);
  const double slope = kSteepness / std::sqrt(all.spread() / all.n + 1e-9);
  valued->weighted = valued->bare;
  for (std::size_t s = 0; s < data.n_sides; ++s) {
    std::vector<double>& weights = (s == 0 ? valued->weighted.out : valued->weighted.in).weights;
    for (std::size_t i = 0; i < data.n_nodes; ++i) {
      const double usual = data.sides[s].effects[i] + all.sum / all.n;
      for_each_value(data, s, i, [&](double value) {
        weights.push_back(0.01 + 1.0 / (1.0 + std::exp(slope * (usual - value))));
      });
    }
  }
  data.valued = valued;
  data.graph = &valued->weighted;
}

}  // namespace jointsbm::blockmodel
