// A few doubles handled as one, in the vector extensions that GCC and Clang share.
#ifndef JOINTSBM_CORE_LANES_H
#define JOINTSBM_CORE_LANES_H

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>

// Inlining compiles these functions with the instruction set of their caller.
#define JOINTSBM_INLINE inline __attribute__((always_inline))

namespace jointsbm {

struct Narrow {  // SSE2 or NEON, or plain arithmetic where there is neither.
  using Real = double __attribute__((vector_size(16)));
  using Stored __attribute__((aligned(8))) = Real;
  using Bits = std::uint64_t __attribute__((vector_size(16)));
};

struct Wide {  // AVX2
  using Real = double __attribute__((vector_size(32)));
  using Stored __attribute__((aligned(8))) = Real;
  using Bits = std::uint64_t __attribute__((vector_size(32)));
};

// One register. Every operation works lane by lane, so its width never changes a result.
template <typename Register>
class Pack {
 public:
  using Real = typename Register::Real;
  using Bits = typename Register::Bits;
  static constexpr std::size_t kSize = sizeof(Real) / sizeof(double);

  JOINTSBM_INLINE void load(const double* from) { std::memcpy(&value_, from, sizeof value_); }
  // After a memcpy() the compiler would have to reload every pointer and count.
  JOINTSBM_INLINE void store(double* to) const {
    *reinterpret_cast<typename Register::Stored*>(to) = value_;
  }
  JOINTSBM_INLINE void add(const Pack& other) { value_ += other.value_; }
  JOINTSBM_INLINE void add(const Pack& other, double factor) { value_ += other.value_ * factor; }
  JOINTSBM_INLINE void scale(double factor) { value_ *= factor; }
  JOINTSBM_INLINE void multiply(const Pack& other) { value_ *= other.value_; }

  // Replaces x by exp(x - top), to 13 digits, and by 0 where that is negligible.
  // Adds (x - top) * exp(x - top) to `moment`.
  JOINTSBM_INLINE void exponentiate(double top, Pack& moment) {
    constexpr double kNegligible = -30.0;
    constexpr double kLog2E = 1.44269504088896340736;
    constexpr double kLog2 = 0.69314718055994530942;
    constexpr double kRounder = 0x1.8p52;
    const Real shifted = value_ - top;
    const Real margin = kNegligible - shifted;
    const Bits keep = -(reinterpret_cast<Bits>(margin) >> 63U);
    const auto x = reinterpret_cast<Real>(reinterpret_cast<Bits>(shifted) & keep);
    const Real rounded = x * kLog2E + kRounder;
    const Real r = x - (rounded - kRounder) * kLog2;
    const Real r2 = r * r;
    const Real r4 = r2 * r2;
    const Real low = (1.0 + r) + r2 * (1.0 / 2 + r * (1.0 / 6));
    const Real middle = (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720 + r * (1.0 / 5040));
    const Real high = (1.0 / 40320 + r * (1.0 / 362880)) + r2 * (1.0 / 3628800);
    const Real series = (low + r4 * middle) + (r4 * r4) * high;
    const Bits power = reinterpret_cast<Bits>(rounded) << 52U;
    value_ = reinterpret_cast<Real>((reinterpret_cast<Bits>(series) + power) & keep);
    moment.value_ += x * value_;
  }

 private:
  Real value_{};
};

// Two halves side by side, so that a row of registers needs no loop.
template <typename Half>
class Pair {
 public:
  static constexpr std::size_t kSize = 2 * Half::kSize;

  JOINTSBM_INLINE void load(const double* from) {
    low_.load(from);
    high_.load(from + Half::kSize);
  }
  JOINTSBM_INLINE void store(double* to) const {
    low_.store(to);
    high_.store(to + Half::kSize);
  }
  JOINTSBM_INLINE void add(const Pair& other) {
    low_.add(other.low_);
    high_.add(other.high_);
  }
  JOINTSBM_INLINE void add(const Pair& other, double factor) {
    low_.add(other.low_, factor);
    high_.add(other.high_, factor);
  }
  JOINTSBM_INLINE void scale(double factor) {
    low_.scale(factor);
    high_.scale(factor);
  }
  JOINTSBM_INLINE void multiply(const Pair& other) {
    low_.multiply(other.low_);
    high_.multiply(other.high_);
  }
  JOINTSBM_INLINE void exponentiate(double top, Pair& moment) {
    low_.exponentiate(top, moment.low_);
    high_.exponentiate(top, moment.high_);
  }

 private:
  Half low_;
  Half high_;
};

template <typename Lanes>
JOINTSBM_INLINE void add_from(Lanes& sum, const double* from) {
  Lanes term;
  term.load(from);
  sum.add(term);
}

template <typename Lanes>
JOINTSBM_INLINE void add_from(Lanes& sum, const double* from, double factor) {
  Lanes term;
  term.load(from);
  sum.add(term, factor);
}

template <typename Lanes>
JOINTSBM_INLINE void add_to(double* to, const Lanes& term, double factor) {
  Lanes sum;
  sum.load(to);
  sum.add(term, factor);
  sum.store(to);
}

// These two take rows whose length is a multiple of 4.
JOINTSBM_INLINE double sum_of(const double* row, std::size_t length) {
  double sum = (row[0] + row[1]) + (row[2] + row[3]);
  for (std::size_t b = 4; b < length; b += 4) {
    sum += (row[b] + row[b + 1]) + (row[b + 2] + row[b + 3]);
  }
  return sum;
}

JOINTSBM_INLINE double largest_of(const double* row, std::size_t length) {
  double top = row[0];
  for (std::size_t b = 0; b < length; b += 4) {
    top = std::max(top, std::max(std::max(row[b], row[b + 1]), std::max(row[b + 2], row[b + 3])));
  }
  return top;
}

}  // namespace jointsbm

#endif
