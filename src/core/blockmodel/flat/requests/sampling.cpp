#include "core/blockmodel/flat/requests/sampling.h"

#include <algorithm>
#include <cmath>

#include "core/blockmodel/flat/graph/tallying.h"
#include "core/blockmodel/flat/model/scatter.h"
#include "core/blockmodel/rounds/workspace.h"

namespace jointsbm::blockmodel {
namespace {

void take_up(GraphState& graph, Workspace& work) {
  require(graph.draw.k() == work.k(), "no chain has begun");
  require(work.model().n_named <= work.k(), "too few blocks for the known labels");
  if (!work.sampler) {
    work.sampler.emplace(work.model(), work.parameters(), work.fitter.sweeper().wide());
    work.renamer.emplace(work.model(), work.parameters());
  }
  work.sampler->take(graph.data, work.fitter.pinned(graph.data), graph.draw, work.random);
}

void move_groups(GraphState& graph, Workspace& work) {
  work.sampler->reallocate();
  work.renamer->update(graph.draw, graph.data.name_priors, work.fitter.pinned(graph.data),
                       work.random);
  work.sampler->draw_offsets();
}

}  // namespace

void OpenDraws::answer(GraphState& graph, Workspace& work) const {
  graph.draw.start(graph.data, graph.memberships, work.fitter);
  if (begins_tally) graph.tally = begin_tally(work.fitter, graph.memberships);
  graph.memberships = Memberships();
  if (begins_tally) graph.saved.clear();
}

void CloseDraws::answer(GraphState& graph, Workspace& work) const {
  require(graph.draw.k() == work.k(), "no chain has begun");
  graph.memberships.assign({graph.draw.labels.begin(), graph.draw.labels.end()}, work.k());
  graph.draw = Draw();
}

void DrawLabels::check(const Shape& shape) const {
  require(is_numbering(target, shape.k), "no such numbering");
  for (std::size_t s = 0; s < shape.model.n_weight_sides(); ++s)
    require(weight_factors[s].size() == shape.k, "no such factors");
}

std::size_t DrawLabels::reply_size(const Shape& shape) const {
  return Totals::size(shape.model, shape.k) + shape.k * shape.k + 1 +
         (shape.model.values.used ? 2 : 1) * scatter_sums_size(shape.model, shape.k);
}

DrawnTotals DrawLabels::read(const Shape& shape, const Sums& sums) const {
  DrawnTotals drawn{{shape.model, shape.k, sums}, {}, {}, Table(shape.k, shape.k)};
  std::size_t at = Totals::size(shape.model, shape.k);
  for (double& cell : drawn.overlap.cells()) cell = sums[at++];
  drawn.squared_weights = sums[at++];
  drawn.scatter = estimate_scatter(shape.model, shape.k, sums, at);
  at += scatter_sums_size(shape.model, shape.k);
  if (shape.model.values.used)
    drawn.value_scatter = estimate_scatter(shape.model, shape.k, sums, at);
  return drawn;
}

void DrawLabels::answer(GraphState& graph, Workspace& work) const {
  Draw& draw = graph.draw;
  const bool tallying = graph.tally.k() == work.k();
  require(draw.k() == work.k() && (tallying || !tallies), "no chain has begun");
  for (std::size_t b = 0; b < work.k(); ++b)
    require(draw.counts.modes[b] == work.parameters().modes[target[b]], "a block changed its mode");
  draw.rename(target, weight_factors);
  draw.density *= density_factor;
  take_up(graph, work);
  // What a graph tells its nodes' namesakes must be of the labels that it keeps.
  const auto uses_names = static_cast<bool>(graph.data.name_priors);
  if (uses_names) {
    move_groups(graph, work);
    take_up(graph, work);
  }
  work.sampler->sweep();
  if (uses_names) work.report_nodes(graph, &draw.counts);
  // Before any group is renamed, since the search has yet to bring such names into line.
  if (tallies) tally_draw(work.model(), draw, *work.sampler, graph.tally);
  const double log_likelihood = tallies ? work.sampler->log_likelihood() : 0.0;
  if (!uses_names) move_groups(graph, work);

  const std::size_t at = Totals::size(work.model(), work.k());
  const std::size_t n_cells = work.k() * work.k();
  if (tallying) cross_blocks(graph.tally, draw, work.overlap);
  for (std::size_t cell = 0; cell < n_cells && tallying; ++cell) {
    if (work.overlap.cells()[cell] > 1e-3) work.reply.add(at + cell, work.overlap.cells()[cell]);
  }
  double squares = 0.0;
  for (const std::vector<double>& weights : draw.weights) {
    for (const double weight : weights) squares += (weight - 1.0) * (weight - 1.0);
  }
  work.reply.add(at + n_cells, squares);
  if (scatters) {
    work.counts = draw.counts;
    add_scatter(work.model(), work.parameters(), draw.density, work.counts, work.reply,
                at + n_cells + 1);
  }
  if (scatters && work.model().values.used) {
    add_value_scatter(work.model(), work.parameters(), draw.shift, draw.counts, work.reply,
                      at + n_cells + 1 + scatter_sums_size(work.model(), work.k()));
  }
  const Counts& shrunk = scatters ? work.counts : draw.counts;
  Totals::add(
      work.model(), work.parameters(),
      work.fitter.drawn(graph.data, draw.counts, shrunk, draw.density, draw.shift, log_likelihood),
      work.reply);
}

void CloseLabels::answer(GraphState& graph, Workspace& work) const {
  require((graph.tally.total > 0.0 ? graph.tally.k() : graph.memberships.k()) == work.k() &&
              work.model().n_named <= work.k(),
          "a graph has no labels in these blocks");
  graph.draw = Draw();
  close_tally(work.fitter, graph.data, graph.memberships, graph.tally);
  graph.tally.bound = graph.bound;
}

}  // namespace jointsbm::blockmodel
