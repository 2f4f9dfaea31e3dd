#include "core/blockmodel/flat/requests/fitting.h"

#include "core/blockmodel/flat/graph/first_labels.h"
#include "core/blockmodel/flat/graph/levels.h"
#include "core/blockmodel/rounds/workspace.h"

namespace jointsbm::blockmodel {

void Sweep::answer(GraphState& graph, Workspace& work) const {
  const double bound = work.fitter.sweep(graph.data, graph.memberships, {max_sweeps});
  Totals::add(work.model(), work.parameters(), work.fitter.fitted(graph.data, bound), work.reply);
  work.report_nodes(graph, max_sweeps > 0 ? &work.fitter.counts() : nullptr);
  if (max_sweeps > 0) refit_levels(work.fitter, graph.memberships, graph.data);
}

void KeepBound::answer(GraphState& graph, Workspace& work) const {
  graph.data.name_priors = {};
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
  Totals::add(work.model(), work.parameters(), work.fitter.fitted(graph.data, bound), work.reply);
  work.report_nodes(graph, &work.fitter.counts());
  refit_levels(work.fitter, graph.memberships, graph.data);
}

}  // namespace jointsbm::blockmodel
