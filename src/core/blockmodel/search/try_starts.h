// Which starts are tried for one number of blocks, and for how long.
#ifndef JOINTSBM_CORE_BLOCKMODEL_SEARCH_TRY_STARTS_H
#define JOINTSBM_CORE_BLOCKMODEL_SEARCH_TRY_STARTS_H

#include <cstddef>

#include "core/blockmodel/search/ascent.h"

namespace jointsbm::blockmodel {

// Fits the spectral start, and one from any known labels. Saves over `best` any that is
// better.
void try_first_starts(Ascent& ascent, std::size_t k, Solution& best);

// Whether the search should begin with try_brief_starts(), in place of those.
bool suits_brief_starts(const Ascent& ascent);

// Where the model fits large graphs badly, fresh starts gain more than splits and merges do, for
// far less. Tries a few, and returns whether it does, which ends the search.
bool try_brief_starts(Ascent& ascent, std::size_t k, Solution& best);

// The same as try_first_starts() for the plan's start, or for one block, led to the plan's k by
// splits or merges.
void try_only_start(Ascent& ascent, const Plan& plan, Solution& best);

// Tries further starts while the graphs fit `best` worse than chance explains, or while that is
// cheap.
// Only `most_cheap` are tried for being cheap.
void try_further_starts(Ascent& ascent, Solution& best, std::size_t most_cheap);

// Fits one start of each kind, only to see where else the search can end.
void add_ends(Ascent& ascent);

// Fits the one start that has the fewest blocks the model allows.
void start_smallest(Ascent& ascent);

// Fits the plan's initial labels or parameters.
void start_from_plan(Ascent& ascent, const Plan& plan);

}  // namespace jointsbm::blockmodel

#endif
