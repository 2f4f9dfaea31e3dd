#include "core/blockmodel/nested/block_moves.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>
#include <utility>

namespace jointsbm::blockmodel {
namespace {

// How far the rates and values of two blocks lie apart.
double distance(const Parameters& parameters, std::size_t a, std::size_t b) {
  const auto square = [](double x) { return x * x; };
  const Table& traits = parameters.traits;
  const Table& theta = parameters.theta;
  const Table& mean = parameters.values.mean;
  double outside = 0.0;
  for (std::size_t l = 0; l < parameters.k(); ++l) {
    if (l == a || l == b) continue;
    outside += square(std::log(theta(a, l) / theta(b, l))) +
               (mean.empty() ? 0.0 : square(mean(a, l) - mean(b, l)));
  }
  return outside / static_cast<double>(parameters.k()) +
         square(std::log(traits(a, kRate) / traits(b, kRate))) +
         square(traits(a, kMean) - traits(b, kMean));
}

void revise_block(NestedSteps& state, std::size_t block) {
  const Solution before = state.save();
  const bool was_whole = is_whole(before.parameters, block);
  // Most of these lose by far more than settling could make up.
  const double reach = state.noise() + 0.3 * state.totals().nodes[block];
  state.run({}, 1);
  const double standing = state.score().bound;
  Parameters changed = before.parameters;
  changed.traits(block, kOdds) = was_whole ? 0.05 : kWholeOdds;
  state.set_parameters(changed);
  state.ask(RegroupBlock{{}, block});
  state.estimate();
  // Noise must not divide a block.
  const double margin = (was_whole ? 1.0 : -1.0) * state.noise();
  const bool gains = (was_whole || state.totals().bound + 5.0 * reach >= standing) &&
                     state.mix(kTrialSteps) + reach >= before.merit &&
                     state.mix(kSettlingSteps) > before.merit + margin;
  if (!gains) state.restore(before);
}

void cut(NestedSteps& state, std::size_t block, std::size_t aspect) {
  std::vector<std::size_t> source = first_numbers(state.k());
  source.push_back(block);
  state.rename(first_numbers(state.k()), source);
  const double mean = state.ask(CutBlock{{}, block, aspect, std::numeric_limits<double>::max()});
  state.ask(CutBlock{{}, block, aspect, mean});
  state.estimate();
  state.run(NestedSteps::naming_step(), kNamingSteps);
}

BlockCut best_cut(NestedSteps& state, const Solution& from, std::size_t block) {
  const double before = state.run(NestedSteps::naming_step(), 2);
  BlockCut best;
  for (std::size_t aspect = 0; aspect < kCutAspects; ++aspect) {
    state.restore(from);
    cut(state, block, aspect);
    if (state.merit() - before > best.gain) best = {aspect, state.merit() - before};
  }
  state.restore(from);
  return best;
}

void merge_pair(NestedSteps& state, std::size_t kept, std::size_t dropped) {
  Parameters parameters = state.parameters();
  const NestedTotals& totals = state.totals();
  parameters.traits(kept, kOdds) = (totals.communities[kept] + totals.communities[dropped] + 1.0) /
                                   (2.0 * (totals.nodes[kept] + totals.nodes[dropped]) + 20.0);
  if (is_whole(state.parameters(), kept)) {
    for (Table* table : parameters.squares()) {
      if (!table->empty()) (*table)(kept, kept) = (*table)(kept, dropped);
    }
  }
  state.set_parameters(parameters);
  std::vector<std::size_t> source = first_numbers(state.k());
  source.erase(source.begin() + static_cast<std::ptrdiff_t>(dropped));
  std::vector<std::size_t> target = first_numbers(state.k());
  for (std::size_t& b : target) b = b == dropped ? kept : b - (b > dropped ? 1 : 0);
  state.rename(target, source);
  state.estimate();
}

}  // namespace

void revise_blocks(NestedSteps& state) {
  for (std::size_t b = 0; b < state.k(); ++b) revise_block(state, b);
}

bool split_nested_block(NestedSteps& state, std::vector<BlockCut>& cuts) {
  const Solution from = state.save();
  const std::size_t k = state.k();
  cuts.resize(k);
  std::size_t chosen = k;
  for (std::size_t b = 0; b < k; ++b) {
    if (!state.may_split(b)) continue;
    if (cuts[b].gain == kNoBound) cuts[b] = best_cut(state, from, b);
    if (chosen == k || cuts[b].gain > cuts[chosen].gain) chosen = b;
  }
  if (chosen == k) return false;
  cut(state, chosen, std::exchange(cuts[chosen], {}).aspect);
  // A rung that can't be chosen needs no exact score.
  state.mix(state.k() < state.plan().candidates.front() ? kSettlingSteps / 3 : kSettlingSteps);
  for (const std::size_t b : {chosen, k}) {
    if (!is_whole(state.parameters(), b)) revise_block(state, b);
  }
  return true;
}

bool merge_nested_blocks(NestedSteps& state) {
  const std::vector<double>& nodes = state.totals().nodes;
  std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
  for (std::size_t b = 0; b < state.k(); ++b) {
    for (std::size_t a = 0; a < b; ++a) {
      // A small block costs little to merge, however strange it is.
      const double size = 1.0 / (1.0 / (nodes[a] + 1.0) + 1.0 / (nodes[b] + 1.0));
      if (state.may_merge(a, b))
        pairs.emplace_back(size * distance(state.parameters(), a, b), a, b);
    }
  }
  if (pairs.empty()) return false;
  std::sort(pairs.begin(), pairs.end());
  pairs.resize(std::min(pairs.size(), kMergesTried));
  const Solution from = state.save();
  Solution best;
  for (const auto& [cost, kept, dropped] : pairs) {
    state.restore(from);
    merge_pair(state, kept, dropped);
    if (state.run(NestedSteps::naming_step(), 3) <= best.merit && best.slot) continue;
    best = state.save();
  }
  state.restore(best);
  state.mix(kSettlingSteps);
  return true;
}

}  // namespace jointsbm::blockmodel
