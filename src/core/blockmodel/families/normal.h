// Edges may carry a value, their weight or its logarithm, which is normal in each cell.
// Values are standardised over the whole collection.
#ifndef JOINTSBM_CORE_BLOCKMODEL_FAMILIES_NORMAL_H
#define JOINTSBM_CORE_BLOCKMODEL_FAMILIES_NORMAL_H

#include <algorithm>
#include <cmath>

#include "core/blockmodel/model/table.h"

namespace jointsbm::blockmodel {

constexpr double kLogTwoPi = 1.83787706640934548356;

// Sums of 1, of values and of their squares, or what each adds to the log likelihood.
struct Moments {
  double n = 0.0;
  double sum = 0.0;
  double squares = 0.0;

  // With `by` added to every value.
  Moments moved(double by) const { return {n, sum + by * n, squares + by * (2.0 * sum + by * n)}; }
  Moments times(double factor) const { return {factor * n, factor * sum, factor * squares}; }
  double dot(const Moments& other) const {
    return n * other.n + sum * other.sum + squares * other.squares;
  }
  // The squares about the values' own mean.
  double spread() const { return n > 0.0 ? std::max(0.0, squares - sum * sum / n) : 0.0; }
};

inline Moments operator+(const Moments& x, const Moments& y) {
  return {x.n + y.n, x.sum + y.sum, x.squares + y.squares};
}

inline Moments normal_scores(double mean, double variance) {
  return {-0.5 * (kLogTwoPi + std::log(variance) + mean * mean / variance), mean / variance,
          -0.5 / variance};
}

struct ValueModel {
  bool used = false;
  bool logs = false;
  bool whole = false;    // Whether all weights are whole numbers.
  bool shifts = false;   // Whether each graph adds its own to all its values,
  bool effects = false;  // and each node to those of its edges.
  double centre = 0.0;
  double scale = 1.0;

  double value_of(double weight) const {
    return ((logs ? std::log(weight) : weight) - centre) / scale;
  }
  // What turns the density of a value into that of its weight.
  double log_jacobian(double weight) const { return -std::log(scale * (logs ? weight : 1.0)); }

  // Equal values would otherwise repay blocks without limit. Whole weights vary as much as rounding
  // does.
  double least_variance(double mean) const {
    const double step =
        whole ? (logs ? std::exp(-std::max(centre + scale * mean, 0.0)) : 1.0) : 0.0;
    return std::max(1e-3, step * step / (12.0 * scale * scale));
  }
};

// The tables are k x k, or empty if edges have no values.
struct ValueParameters {
  Table mean;
  Table variance;
  Table scatter;  // The variance of each graph's own mean about the shared one; empty if it is 0.
  double effect_variance = 1.0;
};

// A cell's best mean and variance. The prior is worth a tenth of a value for the mean, and one
// value for the variance.
struct NormalFit {
  static constexpr double kMeanWeight = 0.1;
  static constexpr double kPriorVariance = 0.25;

  // `telling` counts the values by what they say of the mean.
  NormalFit(const ValueModel& model, const Moments& seen, const Moments& telling)
      : mean(telling.sum / (telling.n + kMeanWeight)),
        variance(std::max(model.least_variance(mean),
                          (seen.moved(-mean).squares + prior_squares(mean)) / (seen.n + 1.0))) {}

  static double prior_squares(double mean) { return kPriorVariance + kMeanWeight * mean * mean; }
  // At most 0.
  static double prior(double mean, double variance) {
    return 0.5 * (1.0 + std::log(kPriorVariance / variance) - prior_squares(mean) / variance);
  }

  double mean;
  double variance;
};

// The likelihood and prior of a cell's values, at their best.
inline double best_values(const ValueModel& model, const Moments& seen) {
  const NormalFit fit(model, seen, seen);
  return seen.dot(normal_scores(fit.mean, fit.variance)) + NormalFit::prior(fit.mean, fit.variance);
}

}  // namespace jointsbm::blockmodel

#endif
