// Splits and merges the blocks of a nested model. Each move goes on from the current state.
#ifndef JOINTSBM_CORE_BLOCKMODEL_NESTED_BLOCK_MOVES_H
#define JOINTSBM_CORE_BLOCKMODEL_NESTED_BLOCK_MOVES_H

#include <cstddef>
#include <vector>

#include "core/blockmodel/nested/steps.h"

namespace jointsbm::blockmodel {

// Makes each block whole, or divides it if it is, where that raises the criterion.
void revise_blocks(NestedSteps& state);

// The best way found to cut a block, and what it gained while the communities stood still.
struct BlockCut {
  std::size_t aspect = 0;
  double gain = kNoBound;
};

// `cuts` remembers those of the blocks that a split leaves alone.
bool split_nested_block(NestedSteps& state, std::vector<BlockCut>& cuts);
bool merge_nested_blocks(NestedSteps& state);

}  // namespace jointsbm::blockmodel

#endif
