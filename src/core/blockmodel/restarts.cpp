#include "core/blockmodel/restarts.h"

#include <algorithm>
#include <vector>

#include "core/blockmodel/anneal.h"
#include "core/blockmodel/moves.h"
#include "core/jointspec/jointspec.h"

namespace jointsbm::blockmodel {
namespace {

// The indices of the first graphs that take part.
std::vector<double> graphs_to_sketch(const Ascent& ascent, std::size_t k) {
  constexpr std::size_t kMostSketches = 200;
  constexpr std::size_t kMostNumbers = 500000;
  const std::size_t n_slots = std::min({kMostSketches, kMostNumbers / Sketch::slot_size(k),
                                        static_cast<std::size_t>(ascent.census().n_graphs)});
  std::vector<double> chosen;
  for (std::size_t index = 0; chosen.size() < n_slots; ++index) {
    if (ascent.sample().holds(index)) chosen.push_back(static_cast<double>(index));
  }
  return chosen;
}

}  // namespace

void start(Ascent& ascent, Action action, std::size_t k) {
  ascent.set_parameters(ascent.estimator().flat(k));
  ascent.ask(action);
  ascent.recount();
}

void start_from_groups(Ascent& ascent, std::size_t k) { start(ascent, Action::kStartGroups, k); }

void start_from_jointspec(Ascent& ascent, std::size_t k) {
  ascent.set_parameters(ascent.estimator().flat(k));
  ascent.ask(Action::kBeginSpectral, 0, 0, {ascent.census().n_nodes});
  jointspec::Settings settings;
  settings.max_iterations = 20;
  settings.tolerance = 1e-3;
  jointspec::iterate(k, settings, [&](const std::vector<double>& request, std::size_t reply_size) {
    return ascent.ask(Action::kSpectralRound, reply_size, 0, request);
  });
  start(ascent, Action::kEndSpectral, k);
}

void start_by_growth(Ascent& ascent, std::size_t k) {
  start(ascent, Action::kStartEqual, 1);
  while (ascent.k() < k) grow(ascent);
}

void start_from_few(Ascent& ascent, std::size_t k) {
  constexpr double kFewGraphs = 8.0;
  const Sample whole = ascent.sample();
  const double n_graphs = ascent.census().n_graphs;
  start(ascent, Action::kStartEqual, k);
  const double centre = whole.to * ascent.random().uniform();
  double n_seen = 0.0;
  for (std::size_t size = 1; static_cast<double>(size) < n_graphs; size *= 2) {
    const double width = whole.to * static_cast<double>(size) / n_graphs;
    const double from = std::clamp(centre - width / 2.0, 0.0, whole.to - width);
    ascent.set_sample({from, from + width});
    if (ascent.census().n_graphs == n_seen) continue;
    if (n_seen == 0.0) start_from_groups(ascent, k);
    ascent.converge(2, kNoBound, n_seen <= kFewGraphs);
    n_seen = ascent.census().n_graphs;
    if (n_seen == 1.0 || n_seen > kFewGraphs) continue;
    Solution few = ascent.save(kFewSlot);
    refine(ascent, few, 1);
  }
  ascent.set_sample(whole);
  if (n_seen == 0.0) return start_from_groups(ascent, k);
  ascent.fit_graphs(Action::kRematch, 0);
  ascent.estimate();
}

void start_by_annealing(Ascent& ascent, std::size_t k) {
  const std::vector<double> chosen = graphs_to_sketch(ascent, k);
  const Sums sums = ascent.ask(Action::kSketch, chosen.size() * Sketch::slot_size(k), 0, chosen);
  std::vector<Sketch> sketches;
  // Many rounds matter more than many graphs.
  constexpr std::size_t kMostWork = 150000;
  for (std::size_t work = 0; sketches.size() < chosen.size() && work < kMostWork;) {
    sketches.emplace_back(sums, sketches.size(), k);
    work += sketches.back().cells.size() * k;
  }
  std::vector<double> blocks;
  for (std::vector<std::size_t>& map : anneal(ascent.model(), sketches, k, ascent.random())) {
    map.resize(k);
    blocks.insert(blocks.end(), map.begin(), map.end());
  }
  // The graphs that have no sketch would blur Theta, so they join once it is estimated.
  ascent.set_parameters(ascent.estimator().flat(k));
  ascent.ask(Action::kStartSketched, 0, 0, blocks);
  const Sample whole = ascent.sample();
  ascent.set_sample({whole.from, whole.to, static_cast<std::size_t>(chosen[sketches.size() - 1])});
  ascent.recount();
  ascent.set_sample(whole);
}

}  // namespace jointsbm::blockmodel
