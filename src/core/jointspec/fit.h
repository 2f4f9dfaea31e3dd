// JointSpec on a collection that this process holds.
#ifndef JOINTSBM_CORE_JOINTSPEC_FIT_H
#define JOINTSBM_CORE_JOINTSPEC_FIT_H

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/jointspec/jointspec.h"
#include "core/parallel.h"

namespace jointsbm::jointspec {

struct Fit {
  Run run;
  std::vector<Label> labels;     // Of all nodes, stacked.
  std::vector<GraphRun> graphs;  // For their embeddings.
};

// Keeps the run with the lowest loss. `initial`, unless empty, labels all nodes for the first run.
Fit fit(const Collection& graphs, std::size_t k, std::size_t n_starts, Settings settings,
        const std::vector<Label>& initial, std::uint64_t seed, Runner& runner);

}  // namespace jointsbm::jointspec

#endif
