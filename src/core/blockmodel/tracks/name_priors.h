// What joins the nodes that have one name.
#ifndef JOINTSBM_CORE_BLOCKMODEL_TRACKS_NAME_PRIORS_H
#define JOINTSBM_CORE_BLOCKMODEL_TRACKS_NAME_PRIORS_H

#include <cstddef>
#include <vector>

#include "core/blockmodel/model/table.h"

namespace jointsbm::blockmodel {

// A name has a block at each time, and its nodes at that time take theirs from it.
struct Habits {
  Table first;   // One row: the blocks that names begin in, within each mode.
  Table steps;   // From a name's block to that one step later.
  Table strays;  // From a name's block to a node's. Empty if no name is twice at one time.

  Habits select(const std::vector<std::size_t>& source) const {
    return {first.select_columns(source), steps.select(source), strays.select(source)};
  }
};

// Its tables are nodes x k, over all the graphs. Only the offsets travel to them.
struct NamePriors {
  Habits habits;
  Table priors;   // What a node's namesakes say of its block.
  Table offsets;  // The log of that, less what the graph's proportions are expected to say.

  NamePriors select(const std::vector<std::size_t>& source) const {
    return {habits.select(source), priors.select_columns(source), offsets.select_columns(source)};
  }
};

}  // namespace jointsbm::blockmodel

#endif
