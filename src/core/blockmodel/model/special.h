// Gamma functions of positive numbers. std::lgamma() writes to a global, so threads can't use it.
#ifndef JOINTSBM_CORE_BLOCKMODEL_MODEL_SPECIAL_H
#define JOINTSBM_CORE_BLOCKMODEL_MODEL_SPECIAL_H

#include <cmath>

namespace jointsbm::blockmodel {

// Each function recurs up to here, where its asymptotic series is good to about 1e-13.
constexpr double kSeriesFrom = 10.0;

inline double log_gamma(double x) {
  constexpr double kHalfLogTwoPi = 0.91893853320467274178;
  double product = 1.0;
  while (x < kSeriesFrom) {
    product *= x;
    x += 1.0;
  }
  const double r = 1.0 / x;
  const double s = r * r;
  const double tail =
      r * (1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s * (1.0 / 1680 - s * (1.0 / 1188)))));
  return (x - 0.5) * std::log(x) - x + kHalfLogTwoPi + tail -
         (product == 1.0 ? 0.0 : std::log(product));
}

inline double digamma(double x) {
  double sum = 0.0;
  while (x < kSeriesFrom) {
    sum -= 1.0 / x;
    x += 1.0;
  }
  const double r = 1.0 / x;
  const double s = r * r;
  return sum + std::log(x) - 0.5 * r -
         s * (1.0 / 12 - s * (1.0 / 120 - s * (1.0 / 252 - s * (1.0 / 240 - s * (1.0 / 132)))));
}

inline double trigamma(double x) {
  double sum = 0.0;
  while (x < kSeriesFrom) {
    sum += 1.0 / (x * x);
    x += 1.0;
  }
  const double r = 1.0 / x;
  const double s = r * r;
  return sum + r + 0.5 * s +
         r * s * (1.0 / 6 - s * (1.0 / 30 - s * (1.0 / 42 - s * (1.0 / 30 - s * (5.0 / 66)))));
}

// log Gamma(x) and its first two derivatives.
struct Gammas {
  explicit Gammas(double x) : at(x), log(log_gamma(x)), first(digamma(x)), second(trigamma(x)) {}

  double at;
  double log;
  double first;
  double second;
};

}  // namespace jointsbm::blockmodel

#endif
