#include "core/blockmodel/graph/distinct_groups.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/blockmodel/graph/bisect.h"
#include "core/blockmodel/graph/sharpen.h"
#include "core/blockmodel/model/sketch.h"
#include "core/blockmodel/model/special.h"

namespace jointsbm::blockmodel {
namespace {

// The log probability of a cell's edges, with its rate integrated out to first order.
double cell_evidence(const Model& model, const Cell& cell) {
  const double rate = (cell.edges + 0.2) / (cell.pairs + 1.0);
  return cell.edges * std::log(rate) + model.family->gap_score(cell, rate) -
         0.5 * std::log1p(cell.pairs);
}

double merge_gain(const Model& model, const Sketch& sketch, std::size_t a, std::size_t b) {
  const auto pooling = [&](const Cell& x, const Cell& y) {
    return cell_evidence(model, x + y) - cell_evidence(model, x) - cell_evidence(model, y);
  };
  const auto nodes = [](double size) { return log_gamma(size + 1.0); };
  double gain =
      nodes(sketch.sizes[a] + sketch.sizes[b]) - nodes(sketch.sizes[a]) - nodes(sketch.sizes[b]);
  for (std::size_t g = 0; g < sketch.n_groups(); ++g) {
    if (g == a || g == b) continue;
    gain += pooling(sketch.cell(a, g), sketch.cell(b, g));
    if (model.directed) gain += pooling(sketch.cell(g, a), sketch.cell(g, b));
  }
  const Cell within = sketch.cell(a, a) + sketch.cell(b, b);
  gain += pooling(sketch.cell(a, a), sketch.cell(b, b)) + pooling(within, sketch.cell(a, b));
  return model.directed ? gain + pooling(within + sketch.cell(a, b), sketch.cell(b, a)) : gain;
}

// Merges the groups that the graph alone can't tell apart, and more if too many are left.
std::vector<Label> merge_alike(const Model& model, const GraphData& data, std::vector<Label> groups,
                               std::size_t max_groups, Sweeper& sweeper) {
  Memberships memberships;
  Counts counts;
  for (std::size_t n_groups = compact(groups); n_groups > 1; n_groups = compact(groups)) {
    memberships.assign(groups, n_groups);
    sweeper.count(data, memberships, counts);
    const Sketch sketch(model, counts);
    double best_gain = n_groups > max_groups ? -std::numeric_limits<double>::infinity() : 0.0;
    Label kept = kUnknown;
    Label dropped = kUnknown;
    for (std::size_t b = 1; b < n_groups; ++b) {
      for (std::size_t a = 0; a < b; ++a) {
        const double gain = merge_gain(model, sketch, a, b);
        if (!(gain > best_gain)) continue;
        best_gain = gain;
        kept = static_cast<Label>(a);
        dropped = static_cast<Label>(b);
      }
    }
    if (kept == kUnknown) break;
    std::replace(groups.begin(), groups.end(), dropped, kept);
  }
  return groups;
}

}  // namespace

std::vector<Label> distinct_groups(const Model& model, const GraphData& data,
                                   std::vector<Label> groups, std::size_t k, Sweeper& sweeper,
                                   Random& random) {
  for (int round = 0; round < 2; ++round) {
    groups = sharpen(model, data, halves_of(*data.graph, groups, k, random), sweeper);
    groups = sharpen(model, data, merge_alike(model, data, groups, k, sweeper), sweeper);
  }
  return groups;
}

}  // namespace jointsbm::blockmodel
