// What a graph keeps between requests, and how it answers one.
#ifndef JOINTSBM_CORE_BLOCKMODEL_GRAPH_STATE_H
#define JOINTSBM_CORE_BLOCKMODEL_GRAPH_STATE_H

#include <cstddef>
#include <map>
#include <memory>
#include <vector>

#include "core/blockmodel/rematch.h"
#include "core/blockmodel/request.h"
#include "core/jointspec/jointspec.h"

namespace jointsbm::blockmodel {

// One thread's tools for one request. The padding keeps two threads off one cache line.
struct alignas(64) Workspace {
  Workspace(const Model& model, const Request& request, bool wide)
      : fitter(model, request.parameters, request.use_known, wide),
        rematcher(fitter, request.target == 1),
        reply(request.reply_size) {
    fitter.set_known_weight(request.known_weight);
  }
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;

  GraphFitter fitter;
  Rematcher rematcher;
  Sums reply;
};

class GraphState {
 public:
  void answer(const Request& request, Workspace& workspace);

  // Frees all but the memberships.
  void forget_search();

  std::size_t index = 0;  // In the whole collection; it picks the graph's random streams.
  GraphData data;
  std::vector<Label> initial;  // Empty if the graph has no initial labels.
  Memberships memberships;

 private:
  void report(const Request& request, Workspace& workspace, Random& random);
  void sketch(const Request& request, Workspace& workspace, Random& random);
  void start_sketched(const Request& request);
  void change(const Request& request, Workspace& workspace, Random& random);
  std::vector<bool> split_marks(const Request& request, GraphFitter& fitter, Random& random);
  const std::vector<Label>& own_groups(std::size_t n_groups, GraphFitter& fitter, Random& random);

  std::size_t n_groups_ = 0;
  std::vector<Label> groups_;
  std::size_t sketch_slot_ = 0;
  std::vector<Label> sketched_;  // The groups of the latest sketch, until they are mapped.
  std::map<std::size_t, Snapshot> saved_;
  std::unique_ptr<jointspec::GraphRun> spectral_;
};

}  // namespace jointsbm::blockmodel

#endif
