// All that the search can ask of the graphs, wherever they are held.
#ifndef JOINTSBM_CORE_BLOCKMODEL_REQUEST_H
#define JOINTSBM_CORE_BLOCKMODEL_REQUEST_H

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "core/blockmodel/model.h"
#include "core/sums.h"

namespace jointsbm::blockmodel {

enum class Action : std::uint8_t {
  // These fit the graphs under the parameters, and reply with Totals.
  kSweep,    // At most `target` times.
  kRematch,  // Thoroughly if `target` is 1.

  // These reply with other sums.
  kDescribe,   // Graphs, nodes, edge weight, observed pairs, and graphs with initial labels.
  kResiduals,  // Of block `target`.
  kGroupResiduals,
  kMisfit,
  kSketch,  // Each graph whose index is in `values`, a rising list, fills that slot.
  kMergeChanges,
  kConfusion,      // Blocks by known labels if `target` is 1, else by initial labels.
  kSpectralRound,  // Passes `values` to JointSpec.

  // These change the memberships, and reply with nothing.
  kStartEqual,
  kStartGroups,
  kStartSketched,  // `values` holds the blocks of the groups in each slot.
  kStartInitial,
  kStartKnown,
  kBeginSpectral,  // `values` holds the number of nodes.
  kEndSpectral,
  kAnchor,  // Makes the current labels the initial ones.
  kSave,    // In slot `target`.
  kRestore,
  kRelabel,           // Block b becomes block values[b].
  kSplitResiduals,    // Block `target`, along the direction in `values`.
  kSplitGroups,       // The same, but keeping each graph's part of it whole.
  kSplitCommunities,  // Block `target`.
  kSplitAttribute,    // Block `target`: nodes whose attribute values[0] is above values[1],
                      // or is that level.
};

// Multiples of the golden ratio spread evenly over [0, 1), so any range of keys is a sample of
// nearly the right size that follows no period in the order of the graphs.
inline double sampling_key(std::size_t index) {
  return static_cast<double>((index * 0x9e3779b97f4a7c15ULL) >> 11U) * 0x1.0p-53;
}

// Each graph has a key in [0, 1), and takes part if it lies in [from, to) and is not too late.
struct Sample {
  double from = 0.0;
  double to = 1.0;
  std::size_t last_index = std::numeric_limits<std::uint32_t>::max();

  bool holds(std::size_t index) const {
    return index <= last_index && sampling_key(index) >= from && sampling_key(index) < to;
  }
};

struct Request {
  Action action = Action::kDescribe;
  std::size_t target = 0;
  std::size_t reply_size = 0;
  std::size_t n_groups = 0;  // Into which each graph cuts itself, for starts and rematching.
  std::uint64_t seed = 0;    // Below 2^53.
  Sample sample;
  bool use_known = true;
  double known_weight = 0.0;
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
