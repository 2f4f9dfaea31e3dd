#include "core/blockmodel/graph/draw.h"

#include <algorithm>

namespace jointsbm::blockmodel {

void Draw::start(const GraphData& data, Memberships& memberships, GraphFitter& fitter) {
  memberships.pin(fitter.pinned(data));
  fitter.prepare(data, memberships);
  labels.resize(data.n_nodes);
  for (std::size_t i = 0; i < data.n_nodes; ++i)
    labels[i] = static_cast<DrawnLabel>(memberships.likeliest(i));
  for (std::size_t s = 0; s < fitter.model().n_weight_sides(); ++s) {
    weights[s] = data.sides[s].masses;
    for (std::size_t i = 0; i < data.n_nodes; ++i)
      weights[s][i] *= fitter.scales().weights[s][labels[i]];
  }
  density = fitter.scales().density;
  counts.sizes.resize(memberships.k());
  count_edges(data);
  count_nodes(fitter.model(), data);
}

void Draw::count_edges(const GraphData& data) {
  const Side& side = data.sides[0];
  const Adjacency& out = *side.edges;
  const bool directed = data.n_sides == 2;
  counts.edges.reset(k(), k());
  for (std::size_t i = 0; i < data.n_nodes; ++i) {
    double* row = counts.edges.row(labels[i]);
    const std::size_t end = directed ? out.offsets[i + 1] : side.later[i];
    for (std::size_t e = out.offsets[i]; e < end; ++e) row[labels[out.targets[e]]] += out.weight(e);
  }
  for (std::size_t b = 0; b < k() && !directed; ++b) {
    for (std::size_t l = 0; l <= b; ++l)
      counts.edges(l, b) = counts.edges(b, l) += counts.edges(l, b);
  }
}

void Draw::count_nodes(const Model& model, const GraphData& data) {
  const std::size_t in = data.n_sides - 1;
  const Adjacency& missing = *data.sides[0].missing;
  counts.sizes.assign(k(), 0.0);
  for (std::size_t s = 0; s <= in; ++s) counts.masses[s].assign(k(), 0.0);
  counts.pairs.reset(k(), k());
  counts.features.reset(model.n_features(), k());
  for (std::size_t i = 0; i < data.n_nodes; ++i) {
    const std::size_t b = labels[i];
    counts.sizes[b] += 1.0;
    for (std::size_t s = 0; s <= in; ++s) counts.masses[s][b] += weight(s, i);
    counts.pairs(b, b) -= weight(0, i) * weight(in, i);
    for_each_feature(model, data, i,
                     [&](std::size_t f, double value) { counts.features(f, b) += value; });
    if (missing.empty()) continue;
    for (std::size_t e = missing.offsets[i]; e < missing.offsets[i + 1]; ++e) {
      counts.pairs(b, labels[missing.targets[e]]) -= weight(0, i) * weight(in, missing.targets[e]);
    }
  }
  for (std::size_t b = 0; b < k(); ++b) {
    for (std::size_t l = 0; l < k(); ++l) {
      counts.pairs(b, l) =
          std::max(0.0, counts.pairs(b, l) + counts.masses[0][b] * counts.masses[in][l]);
    }
  }
}

void Draw::rename(const std::vector<std::size_t>& target,
                  const std::array<std::vector<double>, 2>& factors) {
  const std::size_t in = counts.masses[1].empty() ? 0 : 1;
  for (std::size_t s = 0; s <= in && !weights[s].empty(); ++s) {
    for (std::size_t i = 0; i < labels.size(); ++i) weights[s][i] *= factors[s][labels[i]];
    for (std::size_t b = 0; b < k(); ++b) {
      counts.masses[s][b] *= factors[s][b];
      for (std::size_t l = 0; l < k() && s == 0; ++l)
        counts.pairs(b, l) *= factors[0][b] * factors[in][l];
    }
  }
  if (std::is_sorted(target.begin(), target.end())) return;
  for (DrawnLabel& label : labels) label = static_cast<DrawnLabel>(target[label]);
  const Counts old = counts;
  for (std::size_t b = 0; b < k(); ++b) {
    counts.sizes[target[b]] = old.sizes[b];
    for (std::size_t s = 0; s <= in; ++s) counts.masses[s][target[b]] = old.masses[s][b];
    for (std::size_t f = 0; f < old.features.rows(); ++f)
      counts.features(f, target[b]) = old.features(f, b);
    for (std::size_t l = 0; l < k(); ++l) {
      counts.edges(target[b], target[l]) = old.edges(b, l);
      counts.pairs(target[b], target[l]) = old.pairs(b, l);
    }
  }
}

}  // namespace jointsbm::blockmodel
