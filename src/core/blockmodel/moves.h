// Splitting and merging blocks in all graphs at once.
#ifndef JOINTSBM_CORE_BLOCKMODEL_MOVES_H
#define JOINTSBM_CORE_BLOCKMODEL_MOVES_H

#include <cstddef>
#include <vector>

#include "core/blockmodel/ascent.h"

namespace jointsbm::blockmodel {

// Where the graphs keep memberships while others are tried.
constexpr std::size_t kBaseSlot = 0;
constexpr std::size_t kFewSlot = 1;
constexpr std::size_t kChallengerSlot = 2;
constexpr std::size_t kFirstFreeSlot = 3;

// Each move starts from the ascent's current state, and leaves its result there.

// Adds a block by the most promising split.
void grow(Ascent& ascent);

// Removes a block by the cheapest merge.
void shrink(Ascent& ascent);

// Trades a split for a merge for as long as that raises the bound.
void refine(Ascent& ascent, Solution& best, std::size_t patience);

}  // namespace jointsbm::blockmodel

#endif
