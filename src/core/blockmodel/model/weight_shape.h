// How much the degree weights vary within a block, estimated by Fisher scoring.
#ifndef JOINTSBM_CORE_BLOCKMODEL_MODEL_WEIGHT_SHAPE_H
#define JOINTSBM_CORE_BLOCKMODEL_MODEL_WEIGHT_SHAPE_H

#include <algorithm>
#include <cmath>

#include "core/blockmodel/model/special.h"

namespace jointsbm::blockmodel {

// The derivative of the log likelihood in the log of the shape, and its expected curvature.
struct ShapeScore {
  // For so many nodes, whose weights have this total `mass` and `scale` given their edges. The
  // part of the slope that only their degrees decide is left to the caller.
  void add(double shape, double n_nodes, double mass, double scale, double log_shape_scale) {
    slope += shape * (n_nodes * log_shape_scale + n_nodes - mass * scale);
    const double from_edges = 1.0 - shape * scale;
    bend += n_nodes * from_edges * from_edges * (0.5 + 1.0 / (6.0 * shape));
  }

  double slope = 0.0;
  double bend = 0.0;
};

inline double improve_shape(double shape, const ShapeScore& score) {
  constexpr double kLongestStep = 0.4;
  // Weights with a standard deviation of 2.2 and of 0.1. The likelihood is flat beyond the second.
  constexpr double kLeast = 0.2;
  constexpr double kMost = 100.0;
  const double step = std::clamp(score.slope / (score.bend + 1.0), -kLongestStep, kLongestStep);
  return std::clamp(shape * std::exp(step), kLeast, kMost);
}

}  // namespace jointsbm::blockmodel

#endif
