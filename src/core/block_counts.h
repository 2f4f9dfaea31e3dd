// Edges and pairs between the blocks of one graph, under hard labels.
#ifndef JOINTSBM_CORE_BLOCK_COUNTS_H
#define JOINTSBM_CORE_BLOCK_COUNTS_H

#include <cstddef>

#include "core/graph.h"

namespace jointsbm {

// Adds to two k x k matrices of zeros, stored by column, with senders as rows. Each edge and each
// observed pair counts once. Nodes with a negative label are left out.
void count_blocks(const Graph& graph, const Label* labels, std::size_t k, double* edges,
                  double* pairs);

}  // namespace jointsbm

#endif
