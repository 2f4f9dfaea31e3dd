// What the search is asked for, and what it gives back.
#ifndef JOINTSBM_CORE_BLOCKMODEL_SEARCH_PLAN_H
#define JOINTSBM_CORE_BLOCKMODEL_SEARCH_PLAN_H

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "core/blockmodel/model/model.h"

namespace jointsbm::blockmodel {

struct Plan {
  std::vector<std::size_t> candidates;  // For k, rising.
  bool stop_early = false;              // Once the criterion has clearly peaked.

  // The initial labels or parameters, if there are any, have this many blocks.
  std::size_t initial_k = 0;
  Parameters initial;
  bool keep_numbers = false;     // Of the initial blocks.
  bool hold_parameters = false;  // Only label the graphs.

  std::size_t max_iterations = 0;  // Of the final ascent.
  double tolerance = 0.0;          // Its least gain in the bound, for each node.
};

struct Tried {
  std::size_t k = 0;
  double bound = 0.0;
  double criterion = 0.0;
};

// The memberships stay with the graphs.
struct Outcome {
  Parameters parameters;
  double log_likelihood = 0.0;  // The bound without the priors of the shared parameters.
  double n_pairs = 0.0;
  double degree_dispersion = 0.0;
  std::vector<double> trace;  // The bound along the final ascent.
  bool converged = false;
  std::vector<Tried> tried;
};

struct Observer {
  std::function<void(const std::string& stage, double done)> on_progress;
  std::function<void(const Parameters&)> on_milestone;  // Parameters worth resuming from.
};

}  // namespace jointsbm::blockmodel

#endif
