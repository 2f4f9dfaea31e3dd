// The graphs that one process holds: the whole collection, or a cluster worker's share.
#ifndef JOINTSBM_CORE_BLOCKMODEL_ROUNDS_SHARD_H
#define JOINTSBM_CORE_BLOCKMODEL_ROUNDS_SHARD_H

#include <cstddef>
#include <vector>

#include "core/blockmodel/graph/results.h"
#include "core/blockmodel/rounds/request.h"
#include "core/parallel.h"

namespace jointsbm::blockmodel {

class Shard {
 public:
  // The graphs follow `first_index` others in the whole collection, and must outlive the shard.
  // `modes` has one entry for each graph.
  Shard(const Collection& graphs, std::vector<Modes> modes, std::size_t first_index, Model model,
        bool wide, Runner& runner);

  const Model& model() const { return model_; }
  std::vector<GraphState>& states() { return states_; }

  Sums answer(const Round& round, const Request& request, Runner& runner);

  // Frees each graph's memberships once they are written.
  void finish(const Parameters& parameters, const Results& results, Runner& runner);

 private:
  void check(const Parameters& parameters) const;
  void select(const Sample& sample);

  const Collection* graphs_;
  Model model_;
  bool wide_;
  std::vector<GraphState> states_;
  Sample sample_{0.0, 0.0};              // Which holds no graph.
  std::vector<std::size_t> selected_;    // Largest first.
  std::vector<std::size_t> batches_{0};  // Where in selected_ each task starts.
};

}  // namespace jointsbm::blockmodel

#endif
