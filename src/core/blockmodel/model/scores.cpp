#include "core/blockmodel/model/scores.h"

#include <cmath>

namespace jointsbm::blockmodel {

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
      side.per_mass[b] =
          std::log(scales.weights[s][b]) - parameters.weight_shape * scales.weights[s][b];
    }
  }
  for (std::size_t b = 0; b < k; ++b) {
    for (std::size_t l = model.first_column(b); l < k; ++l) {
      const Cell cell = model.family->scores(scales.density * parameters.theta(b, l));
      scores.sides[0].per_edge(l, b) = scores.sides[in].per_edge(b, l) = cell.edges;
      scores.sides[0].per_pair(l, b) = scores.sides[in].per_pair(b, l) =
          cell.pairs * scales.weights[0][b] * scales.weights[in][l];
    }
  }
  scores.per_feature = parameters.features;
}

void set_own_scores(const Model& model, const Counts& counts, double mean_rate, double weight_shape,
                    Scores& scores) {
  const std::size_t k = counts.sizes.size();
  Parameters own{
      Table(k, k), std::vector<double>(k, 1.0), Table(model.n_features(), k), {}, weight_shape};
  Scales scales;
  for (std::size_t s = 0; s < model.n_sides(); ++s) {
    scales.weights[s].assign(k, 1.0);
    for (std::size_t b = 0; b < k && model.degree_correct; ++b) {
      scales.weights[s][b] = (counts.sizes[b] + 1e-3) / (counts.masses[s][b] + 1e-3);
    }
  }
  for (std::size_t b = 0; b < k; ++b) {
    for (std::size_t l = 0; l < k; ++l) {
      const double pairs = counts.pairs(b, l) * exposure(model, scales, b, l);
      own.theta(b, l) =
          model.family->limit((counts.edges(b, l) + 0.5) / (pairs + 0.5 / mean_rate), 0.99);
    }
  }
  set_scores(model, own, scales, scores);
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

}  // namespace jointsbm::blockmodel
