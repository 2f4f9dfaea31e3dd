// All that the model needs to know of one graph's labels.
#ifndef JOINTSBM_CORE_BLOCKMODEL_MODEL_COUNTS_H
#define JOINTSBM_CORE_BLOCKMODEL_MODEL_COUNTS_H

#include <array>
#include <vector>

#include "core/blockmodel/model/table.h"
#include "core/blockmodel/model/weight_shape.h"

namespace jointsbm::blockmodel {

// Expected counts under the memberships. Edges and pairs run over ordered pairs.
struct Counts {
  Table edges;
  Table pairs;  // Observed ones, times the masses of both nodes.
  Table features;
  std::vector<double> sizes;
  std::array<std::vector<double>, 2> masses;
  ShapeScore shape_score;
  double entropy = 0.0;
  double agreement = 0.0;  // The log probability that a sweep would have given the pinned labels.
};

}  // namespace jointsbm::blockmodel

#endif
