// All that the search can ask of the graphs, wherever they are held.
#ifndef JOINTSBM_CORE_BLOCKMODEL_REQUEST_H
#define JOINTSBM_CORE_BLOCKMODEL_REQUEST_H

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/blockmodel/model.h"
#include "core/sums.h"

namespace jointsbm::blockmodel {

enum class Action : std::uint8_t {
  // These fit the graphs under the parameters, and reply with Totals.
  kSweep,    // At most `target` times.
  kRematch,  // Thoroughly if `target` is 1.

  // These reply with other sums.
  kDescribe,       // Graphs, nodes, edge weight, observed pairs, and graphs with initial labels.
  kResiduals,      // Of block `target`.
  kMergeChanges,
  kConfusion,      // Blocks by known labels if `target` is 1, else by initial labels.
  kSpectralRound,  // Passes `values` to JointSpec.

  // These change the memberships, and reply with nothing.
  kStartEqual,
  kStartGroups,
  kStartInitial,
  kStartKnown,
  kBeginSpectral,  // `values` holds the number of nodes.
  kEndSpectral,
  kAnchor,  // Makes the current labels the initial ones.
  kSave,    // In slot `target`.
  kRestore,
  kRelabel,           // Block b becomes block values[b].
  kSplitResiduals,    // Block `target`, along the direction in `values`.
  kSplitCommunities,  // Block `target`.
  kSplitAttribute,    // Block `target`: nodes whose attribute values[0] is above values[1],
                      // or is that level.
};

struct Request {
  Action action = Action::kDescribe;
  std::size_t target = 0;
  std::size_t reply_size = 0;
  std::size_t n_groups = 0;  // Into which each graph cuts itself, for starts and rematching.
  std::uint64_t seed = 0;    // Below 2^53.
  double share = 1.0;        // Of the graphs that take part; a larger share holds any smaller.
  bool use_known = true;
  Parameters parameters;
  std::vector<double> values;
};

std::vector<double> encode(const Request& request);
Request decode(const std::vector<double>& message);

// The whole collection, on this machine or spread over others.
class Shards {
 public:
  virtual ~Shards() = default;
  virtual Sums answer(const Request& request) = 0;
};

}  // namespace jointsbm::blockmodel

#endif
