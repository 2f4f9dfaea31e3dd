// Requests that describe the graphs, and leave their memberships alone.
#ifndef JOINTSBM_CORE_BLOCKMODEL_FLAT_REQUESTS_REPORTING_H
#define JOINTSBM_CORE_BLOCKMODEL_FLAT_REQUESTS_REPORTING_H

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/blockmodel/flat/model/pooled_residuals.h"
#include "core/blockmodel/flat/model/sketch.h"
#include "core/blockmodel/rounds/round.h"

namespace jointsbm::blockmodel {

// The squared residuals of edge counts, and what the model expects.
struct Variation {
  double seen = 0.0;
  double expected = 0.0;

  double ratio() const { return (seen + 1.0) / (expected + 1.0); }

  // A lower limit would restart fits that are right.
  bool is_chance() const { return ratio() < 1.15; }

  // Beyond this the model or the search is clearly at fault.
  bool is_gross() const { return ratio() > 1.5; }
};

struct Misfit {
  Variation groups;             // Of each graph's part of a block, as a whole.
  Variation nodes;              // Its expectation is the number of nodes.
  double in_gross_cells = 0.0;  // The part of what is expected of the groups.

  // A fault of the search shows in the cells of a few blocks, and one of the model in most.
  bool is_widespread() const { return in_gross_cells > 0.5 * groups.expected; }

  // Roughly what a faultless fit would add to the bound.
  double excess() const { return std::max(groups.seen - groups.expected, 0.0) / 4.0; }
};

struct MeasureMisfit : BasicRequest {
  std::size_t reply_size(const Shape& shape) const {
    return 2 + 2 * shape.k * n_residuals(shape.model, shape.k);
  }
  Misfit read(const Shape& shape, const Sums& sums) const;
  void answer(GraphState& graph, Workspace& work) const;
};

struct PoolResiduals : BasicRequest {
  std::size_t block = 0;

  template <typename Visit>
  void fields(Visit& visit) {
    visit(block);
  }
  void check(const Shape& shape) const;
  std::size_t reply_size(const Shape& shape) const {
    return residual_sums_size(n_residuals(shape.model, shape.k));
  }
  PooledResiduals read(const Shape& shape, const Sums& sums) const {
    return {n_residuals(shape.model, shape.k), sums};
  }
  void answer(GraphState& graph, Workspace& work) const;
};

// The reply has the kept blocks as rows and the dropped ones as columns.
struct PriceMerges : TableRequest {
  void answer(GraphState& graph, Workspace& work) const;
};

enum class Reference : std::uint8_t { kInitial, kKnown };

// The reply counts nodes, with their blocks as rows and their other labels as columns.
struct CrossLabels : TableRequest {
  Reference reference = Reference::kInitial;

  template <typename Visit>
  void fields(Visit& visit) {
    visit(reference);
  }
  void answer(GraphState& graph, Workspace& work) const;
};

struct DrawSketches : BasicRequest {
  std::vector<std::size_t> graphs;  // Their indices, rising.

  template <typename Visit>
  void fields(Visit& visit) {
    visit(graphs);
  }
  std::size_t reply_size(const Shape& shape) const {
    return graphs.size() * Sketch::slot_size(shape.model, shape.k);
  }
  std::vector<Sketch> read(const Shape& shape, const Sums& sums) const;
  void answer(GraphState& graph, Workspace& work) const;
};

}  // namespace jointsbm::blockmodel

#endif
