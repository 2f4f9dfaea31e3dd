// Operations on compressed rows whose weights may be NaN, for an unobserved pair.
#ifndef JOINTSBM_CORE_INPUT_ROWS_H
#define JOINTSBM_CORE_INPUT_ROWS_H

#include <cstddef>

#include "core/graph.h"

namespace jointsbm::input {

// Sorts each row and adds up its repeats, whose number it returns. An edge outweighs a NaN.
std::size_t sort_rows(Adjacency& rows);

Adjacency transpose(const Adjacency& rows);

// One weight for each pair of sorted rows. If the two directions `agree` wherever both were
// observed, either stands for the pair. Otherwise the weight is their sum, which needs both: to
// keep an edge beside a NaN, and not a 0, would inflate the density.
Adjacency symmetrise(const Adjacency& rows, bool agree);

// Removes the NaN entries, and returns them as a pattern; unused if there are none.
Adjacency take_missing(Adjacency& rows);

}  // namespace jointsbm::input

#endif
