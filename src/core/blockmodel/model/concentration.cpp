#include "core/blockmodel/model/concentration.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace jointsbm::blockmodel {
namespace {

constexpr double kPriorWeight = 0.5;
constexpr double kPriorMode = 2.0;

double mean_log(const std::vector<double>& values) {
  double sum = 0.0;
  for (const double value : values) sum += std::log(value);
  return sum / static_cast<double>(values.size());
}

}  // namespace

double evenness_prior(const std::vector<double>& concentration, double precision) {
  const double centre = mean_log(concentration);
  double sum = 0.0;
  for (const double c : concentration) sum += std::pow(std::log(c) - centre, 2.0);
  return -0.5 * precision * sum;
}

double concentration_prior(const std::vector<double>& concentration) {
  double sum = 0.0;
  for (const double c : concentration) sum += std::log(c / kPriorMode) - c / kPriorMode + 1.0;
  return kPriorWeight * sum;
}

// In the logs of the concentrations, the second derivatives are a diagonal plus a term of rank one
// that moves them all together.
std::vector<double> improve_concentration(const std::vector<double>& old, const Totals& totals,
                                          double precision) {
  constexpr double kLongestStep = 1.0;
  const std::size_t k = old.size();
  const double total = std::accumulate(old.begin(), old.end(), 0.0);
  std::vector<double> gradients(k);
  std::vector<double> curvatures(k);
  const double centre = mean_log(old);
  double pull = 0.0;
  double slack = 1.0;
  for (std::size_t b = 0; b < k; ++b) {
    const double share = old[b] / total;
    gradients[b] = totals.slopes[b] - share * totals.slopes[k] +
                   kPriorWeight * (1.0 - old[b] / kPriorMode) -
                   precision * (std::log(old[b]) - centre);
    curvatures[b] = totals.bends[b] + kPriorWeight + precision + std::max(0.0, -gradients[b]);
    pull += totals.bends[k] * share * gradients[b] / curvatures[b];
    slack -= totals.bends[k] * share * share / curvatures[b];
  }
  const double most = kLongestStep * totals.bends[k];
  const double shared =
      std::clamp(pull / std::max(slack, 1e-12), -std::fabs(most), std::fabs(most));
  std::vector<double> next(k);
  for (std::size_t b = 0; b < k; ++b) {
    const double step = (gradients[b] + shared * old[b] / total) / curvatures[b];
    next[b] = old[b] * std::exp(std::clamp(step, -kLongestStep, kLongestStep));
  }
  return next;
}

}  // namespace jointsbm::blockmodel
