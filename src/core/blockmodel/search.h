// The likelihood fit from start to end.
#ifndef JOINTSBM_CORE_BLOCKMODEL_SEARCH_H
#define JOINTSBM_CORE_BLOCKMODEL_SEARCH_H

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/blockmodel/ascent.h"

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

Outcome fit(Shards& shards, const Model& model, const Plan& plan, std::uint64_t seed,
            const Observer& observer);

}  // namespace jointsbm::blockmodel

#endif
