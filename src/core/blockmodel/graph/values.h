// Turns a graph's weights into values.
#ifndef JOINTSBM_CORE_BLOCKMODEL_GRAPH_VALUES_H
#define JOINTSBM_CORE_BLOCKMODEL_GRAPH_VALUES_H

#include "core/blockmodel/graph/data.h"

namespace jointsbm::blockmodel {

// Sets the sides' values and first effects, and the graphs that go with them.
void take_values(const Graph& source, const Model& model, GraphData& data);

}  // namespace jointsbm::blockmodel

#endif
