#include "core/input/slices.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "core/input/codes.h"
#include "core/parallel.h"

namespace jointsbm::input {
namespace {

constexpr std::ptrdiff_t kAhead = 16;

// Contacts that follow one another.
struct Run {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

// How many of some evenly spaced bounds lie at or below a time.
class Ruler {
 public:
  explicit Ruler(const std::vector<double>& bounds)
      : bounds_(bounds),
        last_(static_cast<double>(bounds.size() - 1)),
        scale_(last_ > 0.0 ? last_ / (bounds.back() - bounds.front()) : 0.0) {}

  std::size_t passed(double time) const {
    const double guess = (time - bounds_.front()) * scale_;
    std::size_t n = guess > 0.0 ? static_cast<std::size_t>(std::min(guess, last_)) + 1 : 0;
    while (n > 0 && bounds_[n - 1] > time) --n;
    while (n < bounds_.size() && bounds_[n] <= time) ++n;
    return n;
  }

 private:
  const std::vector<double>& bounds_;
  double last_;
  double scale_;
};

// Calls visit(run, first, last) for each run of contacts that lie in the same windows.
// Contacts mostly come in the order of their times, so the runs are long.
template <typename Visit>
void for_each_run(const Contacts& contacts, const Windows& windows, const Visit& visit) {
  const Ruler starts(windows.starts);
  const Ruler ends(windows.ends);
  const auto bound = [](const std::vector<double>& all, std::size_t at) {
    return at < all.size() ? all[at] : HUGE_VAL;
  };
  for (std::size_t begin = 0, end = 0; begin < contacts.onsets.size; begin = end) {
    const double onset = contacts.onsets[end++];
    const bool lasts = contacts.termini.given() && contacts.termini[begin] > onset;
    const std::size_t first = ends.passed(onset);
    const std::size_t last =
        starts.passed(lasts ? std::nextafter(contacts.termini[begin], onset) : onset);
    if (!contacts.termini.given()) {
      const double until = std::min(bound(windows.ends, first), bound(windows.starts, last));
      while (end < contacts.onsets.size && contacts.onsets[end] >= onset &&
             contacts.onsets[end] < until) {
        ++end;
      }
    }
    visit(Run{static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)}, first, last);
  }
}

// `position` has a 0 for each node, and is left so.
void renumber(Slice& slice, std::vector<int>& position) {
  const auto own = [&](int node) -> int& { return position[static_cast<std::size_t>(node - 1)]; };
  for (const int node : slice.ends) {
    if (std::exchange(own(node), 1) == 0) slice.nodes.push_back(node);
  }
  std::sort(slice.nodes.begin(), slice.nodes.end());
  int next = 0;
  for (const int node : slice.nodes) own(node) = ++next;
  for (int& node : slice.ends) node = own(node);
  for (const int node : slice.nodes) own(node) = 0;
}

Slice add_up(const Source& edges, const Run* first, const Run* last) {
  const std::size_t n_edges = edges.first.size / 2;
  const auto node = [&](std::size_t at) {
    const int found = edges.first.integers[at];
    if (found < 1 || static_cast<std::size_t>(found) > edges.n_nodes) {
      throw std::invalid_argument("A contact has an end that is no node.");
    }
    return found;
  };
  Slice slice;
  std::vector<int> receivers;
  Codes pairs;
  for (const Run* run = first; run != last; ++run) {
    // Contacts that come in no order lie far apart.
    if (last - run > kAhead) {
      __builtin_prefetch(edges.first.integers + run[kAhead].begin);
      __builtin_prefetch(edges.first.integers + n_edges + run[kAhead].begin);
    }
    for (std::size_t e = run->begin; e < run->end; ++e) {
      int from = node(e);
      int to = node(n_edges + e);
      if (edges.direction == Direction::kUndirected && from > to) std::swap(from, to);
      const auto key = static_cast<std::uint64_t>(from) << 32U | static_cast<std::uint64_t>(to);
      const int next = static_cast<int>(receivers.size()) + 1;
      const int code = pairs.find_or_add(key, next, [](int) { return true; });
      const double weight = edges.values[e];
      if (code == next) {
        slice.ends.push_back(from);
        receivers.push_back(to);
        slice.weights.push_back(weight);
      } else if (!std::isnan(weight)) {
        double& sum = slice.weights[static_cast<std::size_t>(code - 1)];
        sum = std::isnan(sum) ? weight : sum + weight;
      }
    }
  }
  slice.ends.insert(slice.ends.end(), receivers.begin(), receivers.end());
  return slice;
}

}  // namespace

Slices slice(const Contacts& contacts, const Windows& windows, std::size_t max_placed) {
  const Source& edges = contacts.edges;
  const std::size_t n = contacts.onsets.size;
  const auto fits = [n](const Numbers& numbers) { return !numbers.given() || numbers.size == n; };
  if (edges.first.size != 2 * n || (n > 0 && edges.first.integers == nullptr) ||
      !fits(edges.values) || !fits(contacts.termini) || windows.starts.empty() ||
      windows.starts.size() != windows.ends.size()) {
    throw std::invalid_argument("The contacts' arrays differ in length.");
  }
  Slices result;
  std::vector<std::size_t> offsets(windows.starts.size() + 1, 0);
  for_each_run(contacts, windows, [&](Run run, std::size_t first, std::size_t last) {
    if (first >= last) result.n_unplaced += run.end - run.begin;
    if (first >= last || result.n_placed > max_placed) return;
    result.n_placed += (last - first) * (run.end - run.begin);
    for (std::size_t w = first; w < last; ++w) ++offsets[w + 1];
  });
  if (result.n_placed > max_placed) return result;
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  std::vector<Run> runs(offsets.back());
  std::vector<std::size_t> next = offsets;
  for_each_run(contacts, windows, [&](Run run, std::size_t first, std::size_t last) {
    for (std::size_t w = first; w < last; ++w) runs[next[w]++] = run;
  });
  std::vector<int> position(edges.n_nodes, 0);
  for (std::size_t w = 0; w < windows.starts.size(); ++w) {
    if (offsets[w] == offsets[w + 1]) continue;
    checkpoint();
    result.slices.push_back(add_up(edges, runs.data() + offsets[w], runs.data() + offsets[w + 1]));
    result.slices.back().window = w;
    renumber(result.slices.back(), position);
  }
  return result;
}

}  // namespace jointsbm::input
