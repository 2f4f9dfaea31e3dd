#include "core/blockmodel/rounds/workspace.h"

#include <cmath>

namespace jointsbm::blockmodel {

void Workspace::report_nodes(const GraphState& graph, const Counts* swept) {
  constexpr double kNegligible = -21.0;  // A reply would round it away.
  const GraphData& data = graph.data;
  if (model().n_tracked == 0) return;
  const std::size_t at = Totals::size(model(), k()) - (model().n_tracked - graph.first_node) * k();
  const bool was_heard = swept != nullptr && data.name_priors;
  // The scores hold the graph's proportions once, and these make that as many times as the names
  // count.
  std::vector<double> crowding(k());
  for (std::size_t b = 0; b < k() && was_heard; ++b)
    crowding[b] =
        (data.name_priors.weight - 1.0) * std::log(parameters().concentration[b] + swept->sizes[b]);
  const std::vector<Label>& pinned = fitter.pinned(data);
  for (std::size_t i = 0; i < data.n_nodes; ++i) {
    if (!pinned.empty() && pinned[i] >= 0) {
      reply.add(at + i * k() + static_cast<std::size_t>(pinned[i]), 1.0);
      continue;
    }
    double total = was_heard ? 0.0 : 1.0;
    if (was_heard) {
      for (std::size_t b = 0; b < k(); ++b) heard(i, b) += crowding[b];
      const double top = heard(i, heard.largest_in_row(i));
      for (std::size_t b = 0; b < k(); ++b) {
        const double score = (heard(i, b) - top) / data.name_priors.weight;
        total += heard(i, b) = score > kNegligible ? std::exp(score) : 0.0;
      }
    }
    const double* shares = was_heard ? heard.row(i) : graph.memberships.row(i);
    for (std::size_t b = 0; b < k(); ++b) {
      if (shares[b] > 0.0) reply.add(at + i * k() + b, shares[b] / total);
    }
  }
}

}  // namespace jointsbm::blockmodel
