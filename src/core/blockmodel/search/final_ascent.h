// Raises the bound of all the graphs until it stops rising.
#ifndef JOINTSBM_CORE_BLOCKMODEL_SEARCH_FINAL_ASCENT_H
#define JOINTSBM_CORE_BLOCKMODEL_SEARCH_FINAL_ASCENT_H

#include "core/blockmodel/search/ascent.h"

namespace jointsbm::blockmodel {

// Fills in the trace of `outcome`, and whether it converged.
void final_ascent(Ascent& ascent, const Plan& plan, Outcome& outcome);

}  // namespace jointsbm::blockmodel

#endif
