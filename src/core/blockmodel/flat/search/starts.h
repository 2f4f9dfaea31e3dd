// The ways to start. Each leaves labels and parameters that are yet to be fitted.
#ifndef JOINTSBM_CORE_BLOCKMODEL_FLAT_SEARCH_STARTS_H
#define JOINTSBM_CORE_BLOCKMODEL_FLAT_SEARCH_STARTS_H

#include "core/blockmodel/flat/search/ascent.h"

namespace jointsbm::blockmodel {

// With as few blocks as the known labels and the modes allow.
void start_from_known(Ascent& ascent);

// From the plan's initial labels or parameters.
void start_from_plan(Ascent& ascent);

// The rest keep the current number of blocks, and their modes.

// From each graph's regularised eigenvectors, with its groups ranked by density.
void start_from_groups(Ascent& ascent);

// Keeps each graph's current groups, sharpened, and matches them across the graphs anew.
void sketch_and_anneal(Ascent& ascent);

// The same, unless names join the graphs together. Then it is a start that goes by them.
void start_again(Ascent& ascent);

}  // namespace jointsbm::blockmodel

#endif
