#include "core/blockmodel/moves.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/blockmodel/merge.h"
#include "core/blockmodel/residuals.h"

namespace jointsbm::blockmodel {
namespace {

struct Split {
  Action action = Action::kSplitResiduals;
  std::size_t block = 0;
  double bound = kNoBound;  // After a few sweeps.
};

// One attribute at random: at the block's mean if it is numeric, else at its commonest level.
std::vector<double> attribute_cut(Ascent& ascent, std::size_t block) {
  const std::size_t index = ascent.random().below(ascent.model().attributes.size());
  const Attribute& attribute = ascent.model().attributes[index];
  const std::vector<double> all = ascent.parameters().features.column(block);
  const double* scores = all.data() + attribute.first_feature;
  const double cut =
      attribute.numeric()
          ? -0.5 * scores[1] / scores[2]
          : static_cast<double>(std::max_element(scores, scores + attribute.n_levels) - scores);
  return {static_cast<double>(index), cut};
}

void apply_split(Ascent& ascent, const Split& split) {
  const std::size_t k = ascent.k();
  std::vector<double> values{k == 1 && ascent.random().below(2) == 0 ? 1.0 : 0.0};
  if (split.action == Action::kSplitResiduals || split.action == Action::kSplitGroups) {
    const std::size_t n = n_residuals(ascent.model(), k);
    const Sums sums = ascent.ask(
        split.action == Action::kSplitGroups ? Action::kGroupResiduals : Action::kResiduals,
        residual_sums_size(n), split.block);
    values = PooledResiduals(n, sums).main_direction();
  } else if (split.action == Action::kSplitAttribute) {
    values = attribute_cut(ascent, split.block);
  }
  ascent.ask(split.action, 0, split.block, values);
  std::vector<std::size_t> source(k + 1, split.block);
  std::iota(source.begin(), source.end() - 1, std::size_t{0});
  Parameters halves = select_blocks(ascent.parameters(), source);
  halves.concentration[k] = halves.concentration[split.block] *= 0.75;
  ascent.set_parameters(halves);
  ascent.recount();
}

// The last block takes the place of the dropped one, so that the others keep their numbers.
void apply_merge(Ascent& ascent, const Merge& merge) {
  const std::size_t k = ascent.k();
  std::vector<double> target(k);
  std::iota(target.begin(), target.end(), 0.0);
  target[k - 1] = static_cast<double>(merge.dropped);
  target[merge.dropped] = static_cast<double>(merge.kept);
  ascent.ask(Action::kRelabel, 0, 0, target);
  std::vector<std::size_t> source(k);
  std::iota(source.begin(), source.end(), std::size_t{0});
  source[merge.dropped] = k - 1;
  source.pop_back();
  const std::vector<double>& sizes = ascent.totals().sizes;
  if (sizes[merge.dropped] > sizes[merge.kept]) source[merge.kept] = merge.dropped;
  const std::vector<double>& old = ascent.parameters().concentration;
  Parameters merged = select_blocks(ascent.parameters(), source);
  merged.concentration[merge.kept] = old[merge.kept] + old[merge.dropped];
  ascent.set_parameters(merged);
  ascent.recount();
}

// Needs totals that were counted for the current blocks.
std::vector<Merge> merges_of(Ascent& ascent) {
  const Sums changes = ascent.ask(Action::kMergeChanges, ascent.k() * ascent.k());
  return rank_merges(ascent.model(), ascent.estimator(), ascent.totals(), changes,
                     ascent.n_fixed_blocks());
}

// Trying every block would cost k^3 a node. With many, take those whose nodes fit worst, and as
// many more at random, since communities within a block leave no mark on its residuals.
std::vector<std::size_t> blocks_to_split(Ascent& ascent, const Solution& base) {
  constexpr std::size_t kMostBlocks = 8;
  const std::size_t k = base.parameters.k();
  std::vector<std::size_t> blocks(k);
  std::iota(blocks.begin(), blocks.end(), std::size_t{0});
  if (k <= kMostBlocks) return blocks;
  ascent.restore(base);
  const std::size_t n = n_residuals(ascent.model(), k);
  std::vector<double> excess(k);
  for (const std::size_t block : blocks) {
    excess[block] =
        PooledResiduals(n, ascent.ask(Action::kResiduals, residual_sums_size(n), block)).excess();
  }
  std::stable_sort(blocks.begin(), blocks.end(),
                   [&](std::size_t a, std::size_t b) { return excess[a] > excess[b]; });
  for (std::size_t at = kMostBlocks / 2; at < kMostBlocks; ++at) {
    std::swap(blocks[at], blocks[at + ascent.random().below(k - at)]);
  }
  blocks.resize(kMostBlocks);
  return blocks;
}

// Most promising first.
std::vector<Split> screen_splits(Ascent& ascent, const Solution& base) {
  std::vector<Action> actions{Action::kSplitResiduals, Action::kSplitCommunities};
  if (ascent.census().n_graphs > 1.0) actions.push_back(Action::kSplitGroups);
  if (!ascent.model().attributes.empty()) actions.push_back(Action::kSplitAttribute);
  std::vector<Split> splits;
  for (const std::size_t block : blocks_to_split(ascent, base)) {
    for (const Action action : actions) {
      Split split{action, block};
      ascent.restore(base);
      apply_split(ascent, split);
      ascent.climb(3);
      split.bound = ascent.bound();
      splits.push_back(split);
    }
  }
  std::stable_sort(splits.begin(), splits.end(),
                   [](const Split& x, const Split& y) { return x.bound > y.bound; });
  return splits;
}

void fit_split(Ascent& ascent, const Solution& base, const Split& split) {
  ascent.restore(base);
  apply_split(ascent, split);
  ascent.climb(5);
  ascent.converge(2);
}

bool trade(Ascent& ascent, Solution& best, const Split& split, double worthwhile) {
  const std::size_t k = best.parameters.k();
  fit_split(ascent, best, split);
  const std::vector<Merge> merges = merges_of(ascent);
  // Undoing the split shakes the labels, and any other merge changes the blocks. Both help.
  const bool undoes = merges.front().kept == split.block && merges.front().dropped == k;
  apply_merge(ascent, merges[undoes && merges.size() > 1 ? ascent.random().below(2) : 0]);
  ascent.climb(5, best.bound);
  ascent.converge(4, best.bound);
  const double before = best.bound;
  ascent.improve(best);
  return best.bound > before + worthwhile;
}

}  // namespace

void grow(Ascent& ascent) {
  const Solution base = ascent.save(kBaseSlot);
  fit_split(ascent, base, screen_splits(ascent, base).front());
}

void shrink(Ascent& ascent) {
  ascent.climb(1);
  apply_merge(ascent, merges_of(ascent).front());
  ascent.climb(5);
  ascent.converge(3);
}

void refine(Ascent& ascent, Solution& best, std::size_t patience) {
  constexpr std::size_t kMaxPasses = 5;
  bool improved = best.parameters.k() > 1;
  for (std::size_t pass = 0; pass < kMaxPasses && improved; ++pass) {
    improved = false;
    ascent.restore(best);
    // Where the model fits badly, as on most real networks, small gains never run out.
    const double worthwhile = 10.0 * ascent.tolerance() + 0.04 * ascent.misfit().excess();
    std::size_t failures = 0;
    for (const Split& split : screen_splits(ascent, best)) {
      if (trade(ascent, best, split, worthwhile)) {
        improved = true;
      } else if (++failures == patience) {
        break;
      }
    }
  }
  ascent.restore(best);
}

}  // namespace jointsbm::blockmodel
