// Ranks the ways to split a block, and tries them.
#include "core/blockmodel/flat/search/split_merge.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

#include "core/blockmodel/flat/search/merges.h"
#include "core/blockmodel/tracks/name_starts.h"

namespace jointsbm::blockmodel {
namespace {

enum class SplitBy : std::uint8_t { kResiduals, kEdges, kAttribute, kUnion };

struct Split {
  SplitBy by = SplitBy::kResiduals;
  std::size_t block = 0;
  double bound = kNoBound;  // After a few sweeps.
};

// One attribute at random: at the block's mean if it is numeric, else at its commonest level.
SplitByAttribute attribute_cut(Ascent& ascent, std::size_t block) {
  const std::size_t index = ascent.random().below(ascent.model().attributes.size());
  const Attribute& attribute = ascent.model().attributes[index];
  const std::vector<double> all = ascent.parameters().features.column(block);
  const double* scores = all.data() + attribute.first_feature;
  const double cut =
      attribute.numeric()
          ? -0.5 * scores[1] / scores[2]
          : static_cast<double>(std::max_element(scores, scores + attribute.n_levels) - scores);
  return {{}, block, index, cut};
}

void apply_split(Ascent& ascent, const Split& split) {
  const std::size_t k = ascent.k();
  const bool allow_sides = k == 1 && ascent.random().below(2) == 0;
  StartFromLabels by_union;
  if (split.by == SplitBy::kUnion) {
    by_union.labels = cut_union(ascent, split.block);
  } else if (split.by == SplitBy::kEdges) {
    ascent.ask(SplitByEdges{{}, split.block, !allow_sides});
  } else if (split.by == SplitBy::kAttribute) {
    ascent.ask(attribute_cut(ascent, split.block));
  } else {
    const PooledResiduals residuals = ascent.ask(PoolResiduals{{}, split.block});
    ascent.ask(SplitByResiduals{{}, split.block, residuals.main_direction()});
  }
  std::vector<std::size_t> source(k + 1, split.block);
  std::iota(source.begin(), source.end() - 1, std::size_t{0});
  const Parameters halves = select_blocks(ascent.parameters(), source);
  ascent.set_parameters(halves);
  if (split.by == SplitBy::kUnion) ascent.ask(by_union);
  ascent.recount();
  // Each graph cut the block by itself, so only names can say which half is which.
  const bool may_use_names = halves.name_priors != nullptr || k == halves.modes.n_modes();
  if (split.by == SplitBy::kEdges && ascent.is_tracked() && may_use_names)
    match_by_names(ascent, {split.block, k});
}

// The last block takes the place of the dropped one, so that the others keep their numbers.
void apply_merge(Ascent& ascent, const Merge& merge) {
  const std::size_t k = ascent.k();
  std::vector<std::size_t> target(k);
  std::iota(target.begin(), target.end(), std::size_t{0});
  target[k - 1] = merge.dropped;
  target[merge.dropped] = merge.kept;
  ascent.ask(Relabel{{}, target});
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

// Trying every block would cost k^3 a node. With many, take those whose nodes fit worst, and as
// many more at random, since communities within a block leave no mark on its residuals.
std::vector<std::size_t> blocks_to_split(Ascent& ascent, const Solution& base, bool for_good) {
  const std::size_t n_tried = ascent.effort() == Effort::kThorough ? kBlocksScreened : 2;
  std::vector<std::size_t> blocks;
  for (std::size_t block = 0; block < base.parameters.k(); ++block) {
    if (!for_good || ascent.may_split(block)) blocks.push_back(block);
  }
  if (blocks.size() <= n_tried) return blocks;

  ascent.restore(base);
  std::vector<double> excess(base.parameters.k());
  for (const std::size_t block : blocks) {
    excess[block] = ascent.ask(PoolResiduals{{}, block}).excess();
  }
  std::stable_sort(blocks.begin(), blocks.end(),
                   [&](std::size_t a, std::size_t b) { return excess[a] > excess[b]; });
  for (std::size_t at = n_tried / 2; at < n_tried; ++at) {
    std::swap(blocks[at], blocks[at + ascent.random().below(blocks.size() - at)]);
  }
  blocks.resize(n_tried);
  return blocks;
}

// Most promising first. The ascent must stand on `base`. A split is `for_good` unless a merge
// follows.
std::vector<Split> screen_splits(Ascent& ascent, const Solution& base, bool for_good) {
  std::vector<SplitBy> ways{SplitBy::kResiduals, SplitBy::kEdges};
  if (!ascent.model().attributes.empty()) ways.push_back(SplitBy::kAttribute);
  if (ascent.is_tracked()) ways.push_back(SplitBy::kUnion);
  std::vector<Split> splits;
  for (const std::size_t block : blocks_to_split(ascent, base, for_good)) {
    for (const SplitBy by : ways) {
      Split split{by, block};
      ascent.restore(base);
      apply_split(ascent, split);
      ascent.sweep(kScreeningRounds);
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
  ascent.sweep(kSettlingRounds);
  ascent.rematch(2);
}

// Saves over `best` if the trade is better, and returns whether it was worthwhile.
bool trade(Ascent& ascent, Solution& best, const Split& split) {
  const std::size_t k = best.parameters.k();
  fit_split(ascent, best, split);
  const std::vector<Merge> merges = rank_merges(ascent);
  if (merges.empty()) return false;
  // Undoing the split shakes the labels, and any other merge changes the blocks. Both help.
  const bool undoes = merges.front().kept == split.block && merges.front().dropped == k;
  apply_merge(ascent, merges[undoes && merges.size() > 1 ? ascent.random().below(2) : 0]);
  ascent.sweep(kSettlingRounds, best.merit);
  ascent.rematch(4, best.merit);
  const bool paid = ascent.bound() - best.merit > ascent.noise();
  if (paid) ascent.diagnose();
  if (ascent.bound() > best.merit) best = ascent.save();
  return paid;
}

void trade_blocks(Ascent& ascent) {
  if (ascent.k() == 1) return;
  Solution best = ascent.save();
  bool paid = true;
  for (std::size_t pass = 0; pass < kMostTradePasses && std::exchange(paid, false); ++pass) {
    std::size_t failures = 0;
    for (const Split& split : screen_splits(ascent, best, false)) {
      if (trade(ascent, best, split)) {
        paid = true;
      } else if (++failures == kPatientTrades) {
        break;
      }
    }
    ascent.restore(best);
  }
}

}  // namespace

bool split_one(Ascent& ascent) {
  const Solution base = ascent.save();
  const std::vector<Split> splits = screen_splits(ascent, base, true);
  if (splits.empty()) return false;
  fit_split(ascent, base, splits.front());
  if (ascent.effort() == Effort::kThorough) ascent.rematch(3);
  ascent.diagnose();
  return true;
}

bool merge_one(Ascent& ascent) {
  ascent.sweep(1);
  const std::vector<Merge> merges = rank_merges(ascent);
  if (merges.empty()) return false;
  apply_merge(ascent, merges.front());
  ascent.sweep(kSettlingRounds);
  if (ascent.effort() == Effort::kThorough) ascent.rematch(3);
  ascent.diagnose();
  return true;
}

void polish(Ascent& ascent) {
  trade_blocks(ascent);
  if (ascent.rematch(1, kNoBound, Effort::kThorough)) ascent.diagnose();
}

}  // namespace jointsbm::blockmodel
