#include "core/blockmodel/edge_model.h"

#include <algorithm>
#include <cmath>

#include "core/blockmodel/saturation.h"

namespace jointsbm::blockmodel {

Cell cell_scores(const Model& model, double rate) {
  if (model.poisson()) return {std::log(rate), -rate};
  if (!model.per_graph_density) {
    const double log_absence = std::log1p(-rate);
    return {std::log(rate) - log_absence, log_absence};
  }
  const Saturation link(rate);
  const double log_absence = link.log_absence();
  return {std::log(link.probability) - log_absence, log_absence};
}

void set_scores(const Model& model, const Parameters& parameters, const Scales& scales,
                Scores& scores) {
  const std::size_t k = parameters.k();
  const std::size_t in = model.n_sides() - 1;
  for (std::size_t s = 0; s <= in; ++s) {
    SideScores& side = scores.sides[s];
    side.per_edge.reset(k, padded(k));
    side.per_pair.reset(k, padded(k));
    side.per_mass.assign(padded(k), 0.0);
    for (std::size_t b = 0; b < k && model.degree_correct; ++b) {
      side.per_mass[b] = std::log(scales.weights[s][b]) - kWeightShape * scales.weights[s][b];
    }
  }
  for (std::size_t b = 0; b < k; ++b) {
    for (std::size_t l = model.directed ? 0 : b; l < k; ++l) {
      const Cell cell = cell_scores(model, scales.density * parameters.theta(b, l));
      scores.sides[0].per_edge(l, b) = scores.sides[in].per_edge(b, l) = cell.edges;
      scores.sides[0].per_pair(l, b) = scores.sides[in].per_pair(b, l) =
          cell.pairs * scales.weights[0][b] * scales.weights[in][l];
    }
  }
  scores.per_feature = parameters.features;
}

double log_likelihood(const Model& model, const Counts& counts, const Scales& scales,
                      const Scores& scores) {
  const std::size_t k = counts.sizes.size();
  const SideScores& incoming = scores.sides[model.n_sides() - 1];
  double sum = 0.0;
  for (std::size_t b = 0; b < k; ++b) {
    for (std::size_t l = 0; l < k; ++l) {
      sum += counts.edges(b, l) * incoming.per_edge(b, l) +
             counts.pairs(b, l) * incoming.per_pair(b, l);
    }
  }
  sum *= model.pair_share();
  for (std::size_t s = 0; s < model.n_sides(); ++s) {
    for (std::size_t b = 0; b < k; ++b) sum += counts.masses[s][b] * scores.sides[s].per_mass[b];
  }
  for (std::size_t cell = 0; cell < counts.features.cells().size(); ++cell) {
    sum += counts.features.cells()[cell] * scores.per_feature.cells()[cell];
  }
  if (model.per_graph_density) sum += std::log(scales.density) - scales.density + 1.0;
  return sum;
}

Cell evidence(const Model& model, const Table& theta, const Counts& counts, const Scales& scales,
              std::size_t b, std::size_t l) {
  const Cell seen{counts.edges(b, l), counts.pairs(b, l)};
  if (model.poisson() || !model.per_graph_density) {
    return {seen.edges, seen.pairs * exposure(model, scales, b, l)};
  }
  // Binary edges with a density have no closed form, so the ratio makes one step of scoring.
  const double old = theta(b, l);
  const Saturation link(scales.density * old);
  const double weight = scales.density * (1.0 - old);
  const double pairs = weight * seen.pairs / link.absence;
  const double gaps = std::max(0.0, seen.pairs - seen.edges);
  return {std::max(0.0, old * (pairs + weight * link.gradient(seen.edges, gaps))), pairs};
}

}  // namespace jointsbm::blockmodel
