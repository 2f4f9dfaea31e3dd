#include "core/blockmodel/totals.h"

#include "core/blockmodel/special.h"

namespace jointsbm::blockmodel {
namespace {

constexpr std::size_t kScalars = 5;

std::size_t n_cells(const Model& model, std::size_t k) {
  return model.directed ? k * k : k * (k + 1) / 2;
}

std::size_t n_weight_sides(const Model& model) {
  return model.degree_correct ? model.n_sides() : 0;
}

}  // namespace

std::size_t Totals::size(const Model& model, std::size_t k) {
  return kScalars + 2 * n_cells(model, k) + (model.n_features() + 1 + n_weight_sides(model)) * k +
         2 * (k + 1);
}

void Totals::add(const GraphFitter& fitter, const GraphData& data, double bound, Sums& sums) {
  const Model& model = fitter.model();
  const Counts& counts = fitter.counts();
  const Parameters& parameters = fitter.parameters();
  const std::size_t k = parameters.k();
  std::size_t at = 0;
  const auto put = [&](double term) {
    if (term != 0.0) sums.add(at, term);
    ++at;
  };
  put(bound);
  put(fitter.bonus());
  put(1.0);
  put(static_cast<double>(data.n_nodes));
  put(fitter.scales().density);
  for (std::size_t b = 0; b < k; ++b) {
    for (std::size_t l = model.directed ? 0 : b; l < k; ++l) {
      const Cell cell = evidence(model, parameters.theta, counts, fitter.scales(), b, l);
      const double share = b == l ? model.pair_share() : 1.0;
      put(share * cell.edges);
      put(share * cell.pairs);
    }
  }
  for (const double sum : counts.features.cells()) put(sum);
  for (const double size : counts.sizes) put(size);
  for (std::size_t s = 0; s < n_weight_sides(model); ++s) {
    for (std::size_t b = 0; b < k; ++b) put(counts.masses[s][b] * fitter.scales().weights[s][b]);
  }
  double total = 0.0;
  for (std::size_t b = 0; b <= k; ++b) {
    const double c = b < k ? parameters.concentration[b] : total;
    const double size = b < k ? counts.sizes[b] : static_cast<double>(data.n_nodes);
    put(size == 0.0 ? 0.0 : c * (digamma(size + c) - fitter.gammas(b).first));
    put(size == 0.0 ? 0.0 : c * c * (fitter.gammas(b).second - trigamma(size + c)));
    total += c;
  }
}

Totals::Totals(const Model& model, std::size_t k, const Sums& sums)
    : edges(k, k), pairs(k, k), features(model.n_features(), k), sizes(k) {
  std::size_t at = 0;
  for (double* scalar : {&bound, &bonus, &n_graphs, &n_nodes, &density}) *scalar = sums[at++];
  for (std::size_t b = 0; b < k; ++b) {
    for (std::size_t l = model.directed ? 0 : b; l < k; ++l) {
      edges(b, l) = sums[at++];
      pairs(b, l) = sums[at++];
      if (model.directed) continue;
      edges(l, b) = edges(b, l);
      pairs(l, b) = pairs(b, l);
    }
  }
  for (double& sum : features.cells()) sum = sums[at++];
  for (double& size : sizes) size = sums[at++];
  for (std::size_t s = 0; s < n_weight_sides(model); ++s) {
    for (std::size_t b = 0; b < k; ++b) weights[s].push_back(sums[at++]);
  }
  for (std::size_t b = 0; b <= k; ++b) {
    slopes.push_back(sums[at++]);
    bends.push_back(sums[at++]);
  }
}

}  // namespace jointsbm::blockmodel
