// The probability of a binary edge whose graph's density times Theta is x.
#ifndef JOINTSBM_CORE_BLOCKMODEL_SATURATION_H
#define JOINTSBM_CORE_BLOCKMODEL_SATURATION_H

#include <cmath>

namespace jointsbm::blockmodel {

// It is x up to the knee, then bends smoothly towards 1. The likelihood stays concave in x.
struct Saturation {
  static constexpr double kKnee = 0.95;
  static constexpr double kRoom = 1.0 - kKnee;

  explicit Saturation(double x) : probability(x), absence(1.0 - x) {
    if (x <= kKnee) return;
    excess = (x - kKnee) / kRoom;
    slope = std::exp(-excess);
    absence = kRoom;
    probability = 1.0 - kRoom * slope;
  }

  double log_absence() const { return std::log(absence) - excess; }

  // The first derivative in x of the log likelihood of so many edges and gaps; minus the second.
  double gradient(double edges, double gaps) const {
    return edges * slope / probability - gaps / absence;
  }
  double curvature(double edges, double gaps) const {
    const double ratio = slope / probability;
    return edges * ratio * ratio +
           (excess > 0.0 ? edges * ratio / kRoom : gaps / (absence * absence));
  }

  double probability;
  double absence;  // 1 - x, held at its value at the knee.
  double slope = 1.0;
  double excess = 0.0;
};

}  // namespace jointsbm::blockmodel

#endif
