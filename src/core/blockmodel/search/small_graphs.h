// The search goes on by draws where graphs are small and hold few of the blocks. Each then has
// several labellings, of which the bound sees one, and so it can prefer a wrong Theta.
#ifndef JOINTSBM_CORE_BLOCKMODEL_SEARCH_SMALL_GRAPHS_H
#define JOINTSBM_CORE_BLOCKMODEL_SEARCH_SMALL_GRAPHS_H

#include "core/blockmodel/search/ascent.h"

namespace jointsbm::blockmodel {

bool bound_may_mislead(const Ascent& ascent);

// About the standard error of the merits that the next gives.
double likelihood_error(const Census& census);

// Replaces the ends with its own, whose merit is the likelihood itself, and stands on the best.
void search_by_draws(Ascent& ascent);

}  // namespace jointsbm::blockmodel

#endif
