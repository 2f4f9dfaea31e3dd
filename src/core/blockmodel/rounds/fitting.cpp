#include "core/blockmodel/rounds/fitting.h"

#include "core/blockmodel/graph/first_labels.h"
#include "core/blockmodel/graph/levels.h"
#include "core/blockmodel/rounds/workspace.h"

namespace jointsbm::blockmodel {

namespace {

void reply(const GraphState& graph, Workspace& work, double bound) {
  Totals::add(work.model(), work.parameters(), work.fitter.fitted(graph.data, bound), work.reply);
  Totals::add_nodes(work.model(), work.k(), graph.memberships, graph.first_node, graph.data.n_nodes,
                    work.reply);
}

}  // namespace

void Sweep::answer(GraphState& graph, Workspace& work) const {
  const double bound = work.fitter.sweep(graph.data, graph.memberships, {max_sweeps});
  reply(graph, work, bound);
  if (max_sweeps > 0) refit_levels(work.fitter, graph.memberships, graph.data);
}

void KeepBound::answer(GraphState& graph, Workspace& work) const {
  graph.data.ties = nullptr;
  graph.bound = work.fitter.sweep(graph.data, graph.memberships, {0});
}

void Rematch::check(const Shape& shape) const {
  require(n_own_groups <= kMostBlocks, "too many groups");
  require(n_own_groups != 1 || !shape.model.two_mode(), "too few groups");
}

void Rematch::answer(GraphState& graph, Workspace& work) const {
  if (!work.rematcher) work.rematcher.emplace(work.fitter, effort == Effort::kThorough);
  const std::vector<Label>& groups = own_groups(graph, n_own_groups, work.fitter, work.random);
  const double bound = work.rematcher->rematch(graph.data, groups, graph.memberships, work.random);
  reply(graph, work, bound);
  refit_levels(work.fitter, graph.memberships, graph.data);
}

}  // namespace jointsbm::blockmodel
