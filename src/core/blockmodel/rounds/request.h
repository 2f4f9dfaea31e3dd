// All that the search can ask of the graphs, wherever they are held.
#ifndef JOINTSBM_CORE_BLOCKMODEL_ROUNDS_REQUEST_H
#define JOINTSBM_CORE_BLOCKMODEL_ROUNDS_REQUEST_H

#include <cstddef>
#include <functional>
#include <variant>
#include <vector>

#include "core/blockmodel/flat/requests/changing.h"
#include "core/blockmodel/flat/requests/fitting.h"
#include "core/blockmodel/flat/requests/reporting.h"
#include "core/blockmodel/flat/requests/sampling.h"
#include "core/blockmodel/flat/requests/starting.h"
#include "core/blockmodel/nested/nesting.h"
#include "core/blockmodel/rounds/common.h"
#include "core/blockmodel/terms/request.h"
#include "core/blockmodel/tracks/tracking.h"

namespace jointsbm::blockmodel {

using Request =
    std::variant<Describe, MeasureMisfit, PoolResiduals, PriceMerges, CrossLabels, DrawSketches,
                 Sweep, Rematch, StartEqual, StartFromOwnGroups, StartFromInitial, StartFromKnown,
                 StartFromSketches, Restore, Save, Anchor, Relabel, SplitByResiduals, SplitByEdges,
                 SplitByAttribute, KeepBound, OpenDraws, CloseDraws, DrawLabels, StartCommunities,
                 RegroupBlock, RenameBlocks, CutBlock, SaveCommunities, DrawCommunities,
                 CrossInitial, StartFromLabels, SumOverNeighbours, ReadBlocks, CloseLabels,
                 CloseCommunities, CrossChains, ScoreTerms>;

inline std::size_t reply_size(const Request& request, const Shape& shape) {
  return std::visit([&](const auto& typed) { return typed.reply_size(shape); }, request);
}

// The form in which requests travel to a worker. Decoding throws on any other.
struct Message {
  Round round;
  Request request;
};

std::vector<double> encode(Message message);
Message decode(const std::vector<double>& numbers);

// The whole collection, on this machine or spread over others.
class Shards {
 public:
  virtual ~Shards() = default;
  virtual Sums answer(const Round& round, const Request& request) = 0;

  // Runs the chains from 0 to count - 1, side by side if that is the best use of the threads.
  virtual void run_chains(std::size_t count, const std::function<void(std::size_t)>& chain) {
    for (std::size_t at = 0; at < count; ++at) chain(at);
  }
};

}  // namespace jointsbm::blockmodel

#endif
