#include "core/blockmodel/search/starts.h"

#include <algorithm>
#include <vector>

#include "core/blockmodel/search/anneal.h"
#include "core/blockmodel/search/split_merge.h"

namespace jointsbm::blockmodel {
namespace {

// The indices of the first graphs that take part.
std::vector<std::size_t> graphs_to_sketch(const Ascent& ascent, std::size_t k) {
  // More sketches would steady the annealing little, and swell the one large reply of a search.
  constexpr std::size_t kMostSketches = 200;
  constexpr std::size_t kMostNumbers = 500000;
  const std::size_t n_slots =
      std::min({kMostSketches, kMostNumbers / Sketch::slot_size(ascent.model(), k),
                static_cast<std::size_t>(ascent.census().n_graphs)});
  std::vector<std::size_t> chosen;
  for (std::size_t index = 0; chosen.size() < n_slots; ++index) {
    if (ascent.sample().holds(index)) chosen.push_back(index);
  }
  return chosen;
}

void match_by_annealing(Ascent& ascent, std::size_t k, double most_evaluations) {
  const std::vector<std::size_t> chosen = graphs_to_sketch(ascent, k);
  std::vector<Sketch> sketches = ascent.ask(DrawSketches{{}, chosen});
  // Many rounds matter more than many graphs.
  constexpr std::size_t kMostWork = 150000;
  auto end = sketches.begin();
  for (std::size_t work = 0; end != sketches.end() && work < kMostWork; ++end)
    work += end->cells.size() * k;
  sketches.erase(end, sketches.end());
  std::vector<std::size_t> blocks;
  for (std::vector<std::size_t>& map :
       anneal(ascent.model(), sketches, k, ascent.parameters().modes, most_evaluations,
              ascent.random())) {
    map.resize(k);
    blocks.insert(blocks.end(), map.begin(), map.end());
  }
  // The graphs that have no sketch would blur Theta, so they join once it is estimated.
  ascent.flatten(k);
  ascent.ask(StartFromSketches{{}, blocks});
  const Sample whole = ascent.sample();
  ascent.set_sample({whole.from, whole.to, chosen[sketches.size() - 1]});
  ascent.recount();
  ascent.set_sample(whole);
}

}  // namespace

void start_from_known(Ascent& ascent) {
  const Model& model = ascent.model();
  ascent.flatten(std::max({model.n_named, model.first_modes.of.size(), std::size_t{1}}),
                 model.first_modes);
  start(ascent, StartFromKnown{}, ascent.k());
}

void start_from_groups(Ascent& ascent, std::size_t k) { start(ascent, StartFromOwnGroups{}, k); }

void start_from_few(Ascent& ascent, std::size_t k) {
  constexpr double kFewGraphs = 8.0;  // Up to here thorough moves are cheap, and decide the blocks.
  const Sample whole = ascent.sample();
  const double n_graphs = ascent.census().n_graphs;
  start(ascent, StartEqual{}, k);
  const double centre = whole.to * ascent.random().uniform();
  double n_seen = 0.0;
  for (std::size_t size = 1; static_cast<double>(size) < n_graphs; size *= 2) {
    const double width = whole.to * static_cast<double>(size) / n_graphs;
    const double from = std::clamp(centre - width / 2.0, 0.0, whole.to - width);
    ascent.set_sample({from, from + width});
    if (ascent.census().n_graphs == n_seen) continue;
    if (n_seen == 0.0) start_from_groups(ascent, k);
    ascent.rematch(2, kNoBound, n_seen <= kFewGraphs ? Effort::kThorough : Effort::kQuick);
    n_seen = ascent.census().n_graphs;
    if (n_seen == 1.0 || n_seen > kFewGraphs) continue;
    Solution few = ascent.save(kFewSlot);
    split_and_merge(ascent, few, 1);
  }
  ascent.set_sample(whole);
  if (n_seen == 0.0) return start_from_groups(ascent, k);
  ascent.rematch_once(Effort::kQuick);
  ascent.estimate();
}

// These evaluations take some tenths of a second, on one thread.
void start_by_annealing(Ascent& ascent, std::size_t k) { match_by_annealing(ascent, k, 2e8); }

void start_by_brief_annealing(Ascent& ascent, std::size_t k) { match_by_annealing(ascent, k, 2e7); }

}  // namespace jointsbm::blockmodel
