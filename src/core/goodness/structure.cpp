#include "core/goodness/structure.h"

#include <algorithm>
#include <bitset>
#include <limits>
#include <numeric>
#include <utility>

#include "core/parallel.h"

namespace jointsbm::check {
namespace {

void add_one(std::vector<double>& counts, std::size_t at) {
  if (counts.size() <= at) counts.resize(at + 1, 0.0);
  counts[at] += 1.0;
}

}  // namespace

Skeleton::Skeleton(std::size_t n_nodes, const std::vector<Label>& from,
                   const std::vector<Label>& to)
    : offsets_(n_nodes + 1, 0), targets_(2 * from.size()) {
  for (const std::vector<Label>* ends : {&from, &to}) {
    for (const Label node : *ends) ++offsets_.at(static_cast<NodeId>(node) + std::size_t{1});
  }
  std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
  std::vector<std::size_t> ends(offsets_.begin(), offsets_.end() - 1);
  for (std::size_t e = 0; e < from.size(); ++e) {
    const auto i = static_cast<NodeId>(from[e]);
    const auto j = static_cast<NodeId>(to.at(e));
    targets_[ends[i]++] = j;
    targets_[ends[j]++] = i;
  }
  // A returned arc is now listed twice.
  std::vector<std::size_t> last_seen_by(n_nodes, n_nodes);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < n_nodes; ++i) {
    for (std::size_t e = std::exchange(offsets_[i], kept); e < ends[i]; ++e) {
      if (std::exchange(last_seen_by[targets_[e]], i) != i) targets_[kept++] = targets_[e];
    }
  }
  offsets_.back() = kept;
  targets_.resize(kept);
}

// Each tie goes through the neighbours of its lesser end, so that hubs cost little.
std::vector<double> partners_of_edges(const Skeleton& graph) {
  std::vector<double> counts;
  std::vector<std::uint8_t> is_neighbour(graph.n_nodes(), 0);
  for (std::size_t i = 0; i < graph.n_nodes(); ++i) {
    if ((i + 1) % kNodesPerCheckpoint == 0) checkpoint();
    graph.for_each_neighbour(i, [&](NodeId j) { is_neighbour[j] = 1; });
    graph.for_each_neighbour(i, [&](std::size_t j) {
      if (std::pair(graph.degree(j), j) > std::pair(graph.degree(i), i)) return;
      std::size_t shared = 0;
      graph.for_each_neighbour(j, [&](NodeId other) { shared += is_neighbour[other]; });
      add_one(counts, shared);
    });
    graph.for_each_neighbour(i, [&](NodeId j) { is_neighbour[j] = 0; });
  }
  return counts;
}

std::vector<double> partners_of_pairs(const Skeleton& graph, const std::vector<Label>& nodes) {
  std::vector<double> counts;
  std::vector<std::uint32_t> shared(graph.n_nodes(), 0);
  std::vector<NodeId> met;
  for (std::size_t at = 0; at < nodes.size(); ++at) {
    if ((at + 1) % kNodesPerCheckpoint == 0) checkpoint();
    const auto i = static_cast<NodeId>(nodes[at]);
    graph.for_each_neighbour(i, [&](NodeId partner) {
      graph.for_each_neighbour(partner, [&](NodeId j) {
        if (j > i && shared[j]++ == 0) met.push_back(j);
      });
    });
    for (const NodeId j : met) add_one(counts, std::exchange(shared[j], 0U));
    met.clear();
  }
  return counts;
}

double count_short_paths(const Skeleton& graph, bool two_modes) {
  const auto onward = [&](std::size_t node) { return static_cast<double>(graph.degree(node) - 1); };
  double paths = 0.0;
  for (std::size_t i = 0; i < graph.n_nodes(); ++i) {
    graph.for_each_neighbour(i,
                             [&](NodeId j) { paths += onward(j) * (two_modes ? onward(i) : 1); });
  }
  return paths / 2.0;
}

// All the searches go at once, each in one bit of a word.
double mean_distance(const Skeleton& graph) {
  constexpr std::size_t kSearches = 64;
  const std::size_t n = graph.n_nodes();
  const std::size_t n_searches = std::min(n, kSearches);
  std::vector<std::uint64_t> reached(n, 0);
  std::vector<std::uint64_t> arriving(n, 0);
  std::vector<std::pair<std::size_t, std::uint64_t>> front;
  for (std::size_t search = 0; search < n_searches; ++search) {
    const std::size_t start = search * n / n_searches;
    front.emplace_back(start, reached[start] = std::uint64_t{1} << search);
  }
  double n_paths = 0.0;
  double steps = 0.0;
  std::vector<NodeId> next;
  for (std::size_t distance = 1; !front.empty(); ++distance) {
    if (front.size() > kNodesPerCheckpoint) checkpoint();
    for (const auto& entry : front) {
      graph.for_each_neighbour(entry.first, [&](NodeId j) {
        const std::uint64_t fresh = entry.second & ~reached[j];
        if (fresh != 0 && arriving[j] == 0) next.push_back(j);
        arriving[j] |= fresh;
      });
    }
    front.clear();
    for (const NodeId j : next) {
      const auto found = static_cast<double>(std::bitset<kSearches>(arriving[j]).count());
      n_paths += found;
      steps += found * static_cast<double>(distance);
      reached[j] |= arriving[j];
      front.emplace_back(j, std::exchange(arriving[j], std::uint64_t{0}));
    }
    next.clear();
  }
  return n_paths > 0.0 ? steps / n_paths : std::numeric_limits<double>::quiet_NaN();
}

}  // namespace jointsbm::check
