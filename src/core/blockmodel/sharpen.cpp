#include "core/blockmodel/sharpen.h"

#include <algorithm>
#include <cmath>

#include "core/blockmodel/edge_model.h"

namespace jointsbm::blockmodel {
namespace {

void set_own_scores(const Model& model, const GraphData& data, const Counts& counts,
                    Parameters& own, Scales& scales, Scores& scores) {
  const std::size_t k = own.k();
  const double mean_rate = (data.total_weight + 0.5) / (data.n_pairs + 1.0);
  for (std::size_t s = 0; s < model.n_sides() && model.degree_correct; ++s) {
    for (std::size_t b = 0; b < k; ++b) {
      scales.weights[s][b] = (counts.sizes[b] + 1e-3) / (counts.masses[s][b] + 1e-3);
    }
  }
  for (std::size_t b = 0; b < k; ++b) {
    for (std::size_t l = 0; l < k; ++l) {
      const double pairs = counts.pairs(b, l) * exposure(model, scales, b, l);
      const double rate = (counts.edges(b, l) + 0.5) / (pairs + 0.5 / mean_rate);
      own.theta(b, l) = model.poisson() ? rate : std::min(rate, 0.99);
    }
  }
  set_scores(model, own, scales, scores);
}

}  // namespace

std::size_t compact(std::vector<Label>& groups) {
  const Label largest = *std::max_element(groups.begin(), groups.end());
  std::vector<Label> numbers(static_cast<std::size_t>(largest) + 1, kUnknown);
  Label n_groups = 0;
  for (Label& group : groups) {
    Label& number = numbers[static_cast<std::size_t>(group)];
    if (number == kUnknown) number = n_groups++;
    group = number;
  }
  return static_cast<std::size_t>(n_groups);
}

std::vector<Label> sharpen(const Model& model, const GraphData& data, std::vector<Label> groups,
                           Sweeper& sweeper) {
  constexpr std::size_t kRounds = 10;
  const std::size_t k = compact(groups);
  if (k == 1) return groups;
  Memberships memberships;
  memberships.assign(groups, k);
  Counts counts;
  sweeper.count(data, memberships, counts);
  Parameters own{Table(k, k), std::vector<double>(k, 1.0), Table(model.n_features(), k)};
  Scales scales;
  scales.weights.fill(std::vector<double>(k, 1.0));
  Scores scores;
  std::vector<double> log_prior(k);
  for (std::size_t round = 0; round < kRounds; ++round) {
    set_own_scores(model, data, counts, own, scales, scores);
    for (std::size_t b = 0; b < k; ++b) log_prior[b] = std::log(counts.sizes[b] + 0.5);
    sweeper.sweep(data, scores, log_prior, {}, memberships, counts);
  }
  return memberships.labels();
}

}  // namespace jointsbm::blockmodel
