// The ways to start afresh with k blocks. Each leaves labels and parameters that are yet to be
// fitted.
#ifndef JOINTSBM_CORE_BLOCKMODEL_SEARCH_STARTS_H
#define JOINTSBM_CORE_BLOCKMODEL_SEARCH_STARTS_H

#include <cstddef>

#include "core/blockmodel/search/ascent.h"

namespace jointsbm::blockmodel {

// Estimates the parameters from the labels that `request` gives.
template <typename Starting>
void start(Ascent& ascent, const Starting& request, std::size_t k) {
  ascent.flatten(k);
  ascent.ask(request);
  ascent.recount();
}

// With as few blocks as the known labels and the modes allow.
void start_from_known(Ascent& ascent);

// From each graph's regularised eigenvectors, with its groups ranked by density.
void start_from_groups(Ascent& ascent, std::size_t k);

// Fitted together from the start, graphs can settle on a blur of their blocks that suits none of
// them. A few graphs agree on sharp blocks, which those that join them then have to match.
void start_from_few(Ascent& ascent, std::size_t k);

// Keeps each graph's current groups, sharpened, and matches them across the graphs anew.
void start_by_annealing(Ascent& ascent, std::size_t k);
void start_by_brief_annealing(Ascent& ascent, std::size_t k);

}  // namespace jointsbm::blockmodel

#endif
