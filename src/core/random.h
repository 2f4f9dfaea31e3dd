// Random streams that are the same under every compiler and any number of threads.
#ifndef JOINTSBM_CORE_RANDOM_H
#define JOINTSBM_CORE_RANDOM_H

#include <cstddef>
#include <cstdint>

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
