// All that the graphs leave unknown, by draws about the ends of the search.
#ifndef JOINTSBM_CORE_BLOCKMODEL_SEARCH_POSTERIOR_H
#define JOINTSBM_CORE_BLOCKMODEL_SEARCH_POSTERIOR_H

#include "core/blockmodel/search/ascent.h"

namespace jointsbm::blockmodel {

// `searched` is the sample on which the ends were found.
void draw_posterior(Ascent& ascent, const Plan& plan, const Sample& searched, Outcome& outcome);

}  // namespace jointsbm::blockmodel

#endif
