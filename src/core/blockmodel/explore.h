// Finds a good solution for one number of blocks.
#ifndef JOINTSBM_CORE_BLOCKMODEL_EXPLORE_H
#define JOINTSBM_CORE_BLOCKMODEL_EXPLORE_H

#include <cstddef>

#include "core/blockmodel/search.h"

namespace jointsbm::blockmodel {

// Fits the two spectral starts, and one from any known labels. Saves over `best` any that is
// better.
void try_starts(Ascent& ascent, std::size_t k, Solution& best);

// Tries further starts while the graphs fit `best` worse than chance explains, or while that is
// cheap.
// Only `most_cheap` are tried for being cheap.
void persist(Ascent& ascent, Solution& best, std::size_t most_cheap);

// Fits the one start that has the fewest blocks the model allows.
void start_smallest(Ascent& ascent);

// Fits the plan's initial labels or parameters.
void start_from_plan(Ascent& ascent, const Plan& plan);

// Splits or merges until there are k blocks.
void walk_to(Ascent& ascent, std::size_t k);

// Renumbers the blocks to agree with the known labels, or else with the initial ones.
void align(Ascent& ascent, bool with_known);

}  // namespace jointsbm::blockmodel

#endif
