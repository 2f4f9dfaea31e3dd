// Sums over graphs that come out the same in any order, on any split over threads or machines.
#ifndef JOINTSBM_CORE_SUMS_H
#define JOINTSBM_CORE_SUMS_H

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace jointsbm {

// Each term is cut into a whole part and a multiple of 2^-28. Doubles add both without rounding
// for up to 2^25 terms and totals below 2^53. Terms should therefore be on the scale of counts.
class Sums {
 public:
  explicit Sums(std::size_t size = 0) : parts_(2 * size, 0.0) {}

  std::size_t size() const { return parts_.size() / 2; }

  void add(std::size_t index, double term) {
    if (!(std::fabs(term) < 0x1.0p52)) {
      parts_[2 * index] += term;
      return;
    }
    const double whole = truncate(term);
    const double scaled = (term - whole) * 0x1.0p28;
    parts_[2 * index] += whole;
    parts_[2 * index + 1] += truncate(scaled + std::copysign(0.5, scaled)) * 0x1.0p-28;
  }

  void merge(const Sums& other) {
    for (std::size_t i = 0; i < parts_.size(); ++i) parts_[i] += other.parts_[i];
  }

  double operator[](std::size_t index) const { return parts_[2 * index] + parts_[2 * index + 1]; }

  // The form in which sums travel. Adding two of these element by element merges them.
  std::vector<double>& parts() { return parts_; }

 private:
  static double truncate(double x) { return static_cast<double>(static_cast<std::int64_t>(x)); }

  std::vector<double> parts_;
};

}  // namespace jointsbm

#endif
