// How much effort each step of a fit gets. Nothing else in the search looks at sizes.
#ifndef JOINTSBM_CORE_BLOCKMODEL_DRIVER_BUDGET_H
#define JOINTSBM_CORE_BLOCKMODEL_DRIVER_BUDGET_H

#include <cstddef>

#include "core/blockmodel/driver/plan.h"
#include "core/blockmodel/driver/run.h"
#include "core/blockmodel/rounds/common.h"

namespace jointsbm::blockmodel {

class Budget {
 public:
  Budget() = default;
  Budget(const Model& model, const Census& census, const Plan& plan);

  // So many, times what the user allows.
  std::size_t scaled(std::size_t usual) const;
  // Starts that cost so little that they are tried even if nothing seems wrong.
  double spare_starts(std::size_t k) const;
  std::size_t draws(std::size_t k) const;

  Sample searched;
  bool is_dear = false;  // Whether a round takes long enough to economise.
  // Whether a misfit in most cells is put down to the model, and cuts the search short.
  bool may_hurry = false;
  std::size_t warm_up = 0;        // Steps of a chain before its draws count.
  std::size_t kept_draws = 0;     // Of the labels, whole.
  std::size_t evening_steps = 0;  // See FlatState::even_out().

 private:
  const Plan* plan_ = nullptr;
  bool has_small_graphs_ = false;
  // The work that goes with the edges, and with the nodes for each cell of Theta, in all graphs.
  double edge_work_ = 0.0, node_work_ = 0.0;
};

// The chains to run while they disagree, and the draws that all of them keep whole.
std::size_t most_chains(const Census& census, const Score& shape);
std::size_t most_kept(const Census& census);

}  // namespace jointsbm::blockmodel

#endif
