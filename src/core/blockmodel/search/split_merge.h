// Splitting and merging blocks in all graphs at once.
#ifndef JOINTSBM_CORE_BLOCKMODEL_SEARCH_SPLIT_MERGE_H
#define JOINTSBM_CORE_BLOCKMODEL_SEARCH_SPLIT_MERGE_H

#include <cstddef>
#include <vector>

#include "core/blockmodel/search/ascent.h"

namespace jointsbm::blockmodel {

// Each move starts from the ascent's current state, and leaves its result there.

// Adds a block by the most promising split.
void split_one(Ascent& ascent);

// Removes a block by the cheapest merge.
constexpr std::size_t kRematchesAfterMerge = 3;  // Rounds; later ones hardly gain.
void merge_one(Ascent& ascent, std::size_t rematches = kRematchesAfterMerge);

// Trades a split for a merge for as long as that raises the bound. A pass ends at `patience`
// failures.
void split_and_merge(Ascent& ascent, Solution& best, std::size_t patience);

// These two merge a pair of blocks and split one block by its groups, and fit nothing.
// The closest pair is cut anew, along what divides it most.
void recut_closest_pair(Ascent& ascent);

// Two blocks that differ mainly in their edges to a third are traded for two kinds of the third.
void hand_over_distinction(Ascent& ascent);

// Splits or merges until there are k blocks.
void walk_to(Ascent& ascent, std::size_t k);

}  // namespace jointsbm::blockmodel

#endif
