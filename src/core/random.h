// Random streams that are the same under every compiler and any number of threads.
#ifndef JOINTSBM_CORE_RANDOM_H
#define JOINTSBM_CORE_RANDOM_H

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace jointsbm {

// SplitMix64. Give each task its own stream, so that the order of tasks does not matter.
class Random {
 public:
  explicit Random(std::uint64_t seed, std::uint64_t task = 0)
      : state_(mix(mix(seed + kStep) ^ (task * kStep))) {}

  std::uint64_t next() { return mix(state_ += kStep); }

  // In [0, 1).
  double uniform() { return static_cast<double>(next() >> 11U) * 0x1.0p-53; }

  // In 0 .. n - 1, for n below 2^32.
  std::size_t below(std::size_t n) {
    return static_cast<std::size_t>(((next() >> 32U) * n) >> 32U);
  }

  // By the polar method.
  double normal() {
    while (true) {
      const double x = 2.0 * uniform() - 1.0;
      const double y = 2.0 * uniform() - 1.0;
      const double radius = x * x + y * y;
      if (radius > 0.0 && radius < 1.0) return x * std::sqrt(-2.0 * std::log(radius) / radius);
    }
  }

  // With scale 1, by the method of Marsaglia and Tsang (2000).
  double gamma(double shape) {
    if (shape < 1.0) {
      const double shrink = std::pow(1.0 - uniform(), 1.0 / shape);
      return gamma(shape + 1.0) * shrink;
    }
    const double d = shape - 1.0 / 3.0;
    const double c = 1.0 / std::sqrt(9.0 * d);
    while (true) {
      const double x = normal();
      const double root = 1.0 + c * x;
      if (root <= 0.0) continue;
      const double v = root * root * root;
      const double u = uniform();
      if (u < 1.0 - 0.0331 * (x * x) * (x * x)) return d * v;
      // Negated, so that a shape that is not a number ends the loop too.
      if (!(std::log(u) >= 0.5 * x * x + d * (1.0 - v + std::log(v)))) return d * v;
    }
  }

  template <typename Items>
  void shuffle(Items& items) {
    for (std::size_t n = items.size(); n > 1; --n) std::swap(items[n - 1], items[below(n)]);
  }

  // A Metropolis decision.
  bool accepts(double log_ratio) {
    return log_ratio >= 0.0 || (log_ratio > -40.0 && uniform() < std::exp(log_ratio));
  }

 private:
  static constexpr std::uint64_t kStep = 0x9e3779b97f4a7c15ULL;

  static std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9ULL;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111ebULL;
    return z ^ (z >> 31U);
  }

  std::uint64_t state_;
};

}  // namespace jointsbm

#endif
