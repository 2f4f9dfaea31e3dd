// Sums over graphs that come out the same in any order, on any split over threads or machines.
#ifndef JOINTSBM_CORE_SUMS_H
#define JOINTSBM_CORE_SUMS_H

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace jointsbm {

// Each term, of any size or sign, is rounded to a multiple of 2^-28 and cut into digits of 28 bits.
// Doubles add the digits of one place without rounding, for up to 2^25 terms. That first rounding
// means that terms should be on the scale of counts, or larger.
class Sums {
 public:
  explicit Sums(std::size_t size = 0) : parts_(1 + 2 * size, 0.0) {
    parts_[0] = static_cast<double>(size);
  }

  // 0 if parts() was given something that is not a Sums.
  std::size_t size() const {
    const bool fits =
        !parts_.empty() && parts_[0] >= 0.0 && 2.0 * parts_[0] < static_cast<double>(parts_.size());
    return fits ? stride() : 0;
  }

  void add(std::size_t index, double term) {
    if (!(std::fabs(term) < kBase)) term = add_high_digits(index, term);
    const double whole = truncate(term);
    const double scaled = (term - whole) * kBase;
    parts_[1 + index] += truncate(scaled + std::copysign(0.5, scaled)) / kBase;
    parts_[1 + stride() + index] += whole;
  }

  void merge(const Sums& other) {
    if (parts_.size() < other.parts_.size()) parts_.resize(other.parts_.size(), 0.0);
    for (std::size_t i = 1; i < other.parts_.size(); ++i) parts_[i] += other.parts_[i];
  }

  double operator[](std::size_t index) const {
    const std::size_t step = stride();
    double total = 0.0;
    for (std::size_t end = parts_.size(); end > step; end -= step) {
      total += parts_[end - step + index];
    }
    return total;
  }

  // The form in which sums travel: their number, and then all their digits in each place, from the
  // fractions up to the highest place in use. Adding those digits merges two.
  std::vector<double>& parts() { return parts_; }

 private:
  static constexpr int kBits = 28;
  static constexpr double kBase = 0x1.0p28;

  static double truncate(double x) { return static_cast<double>(static_cast<std::int64_t>(x)); }

  std::size_t stride() const {
    return static_cast<std::size_t>(static_cast<std::int64_t>(parts_[0]));
  }

  // Returns what is left for the two lowest places.
  double add_high_digits(std::size_t index, double term) {
    if (!std::isfinite(term)) {
      parts_[1 + index] += term;
      return 0.0;
    }
    while (std::fabs(term) >= kBase) {
      const int power = std::ilogb(term) / kBits;
      const double rest = std::fmod(term, std::ldexp(1.0, power * kBits));
      const std::size_t start = 1 + static_cast<std::size_t>(power + 1) * stride();
      if (parts_.size() < start + stride()) parts_.resize(start + stride(), 0.0);
      parts_[start + index] += term - rest;
      term = rest;
    }
    return term;
  }

  std::vector<double> parts_;
};

}  // namespace jointsbm

#endif
