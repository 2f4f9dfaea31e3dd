// One thread's tools for one round.
#ifndef JOINTSBM_CORE_BLOCKMODEL_ROUNDS_WORKSPACE_H
#define JOINTSBM_CORE_BLOCKMODEL_ROUNDS_WORKSPACE_H

#include <optional>

#include "core/blockmodel/flat/graph/gibbs.h"
#include "core/blockmodel/flat/graph/rematch.h"
#include "core/blockmodel/flat/graph/rename.h"
#include "core/blockmodel/nested/community_totals.h"
#include "core/blockmodel/rounds/round.h"
#include "core/blockmodel/rounds/state.h"

namespace jointsbm::blockmodel {

// The padding keeps two threads off one cache line.
class alignas(64) Workspace {
 public:
  Workspace(const Model& model, const Round& round, std::size_t reply_size, bool wide)
      : fitter(model, round.parameters, round.use_known, wide), reply(reply_size) {
    fitter.set_hint_weight(round.hint_weight);
  }
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;

  const Model& model() const { return fitter.model(); }
  const Parameters& parameters() const { return fitter.parameters(); }
  std::size_t k() const { return parameters().k(); }

  // In a tracked fit, tells the search each node's chances: its memberships, or if it was just
  // `swept` under name priors, those that its edges would give if they counted for as little as
  // they should.
  void report_nodes(const GraphState& graph, const Counts* swept);

  GraphFitter fitter;
  Random random{0};  // The stream of the graph in hand.
  Sums reply;

  // Made by the first graph that needs them.
  std::optional<Rematcher> rematcher;
  std::optional<NodeSampler> sampler;
  std::optional<Renamer> renamer;
  std::optional<CommunityCounter> counter;
  Counts counts;
  Table overlap, heard;
};

}  // namespace jointsbm::blockmodel

#endif
