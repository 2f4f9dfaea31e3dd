#include "core/jointspec/nearest.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "core/blockmodel/graph/vector_path.h"
#include "core/parallel.h"

namespace jointsbm::jointspec {
namespace {

constexpr double kFar = std::numeric_limits<double>::infinity();
constexpr std::size_t kNodesPerCheckpoint = 512 * kTile;

// A move changes two entries of Delta, so a block keeps its size, gains the node or loses it.
struct Changes {
  double trace_gain, trace_loss, penalty_gain, penalty_loss;
  double length;  // Of the centre, squared.
};

struct Job {
  const std::vector<double>& tiles;
  const std::vector<Label>& labels;
  std::vector<Changes> changes;
  std::vector<double> slopes;  // The centres times -2.
  double trace;
  std::vector<Move> moves;
};

// Weighs omega, less what is the same for every block, for one node in each lane.
template <typename Lanes, bool /*kOneChunk*/>
class Kernel {
 public:
  explicit Kernel(Job& job)
      : job_(job), k_(job.changes.size()), distances_(k_ * kSize), omegas_(k_ * kSize) {}

  JOINTSBM_INLINE void run() {
    const std::size_t n = job_.labels.size();
    for (std::size_t first = 0; first < n; first += kSize) {
      if (first > 0 && first % kNodesPerCheckpoint == 0) checkpoint();
      const double* q = &job_.tiles[tiled(first, 0, k_)];
      const std::size_t count = std::min(kSize, n - first);
      for (std::size_t lane = 0; lane < count; ++lane) {
        trace_without_[lane] = job_.trace + job_.changes[block_of(first + lane)].trace_loss;
      }
      weigh(q);
      for (std::size_t lane = 0; lane < count; ++lane) {
        omegas_[block_of(first + lane) * kSize + lane] = kFar;
      }
      choose(q, first, count);
    }
  }

 private:
  static constexpr std::size_t kSize = Lanes::kSize;

  std::size_t block_of(std::size_t node) const {
    return static_cast<std::size_t>(job_.labels[node]);
  }

  JOINTSBM_INLINE void weigh(const double* q) {
    const std::size_t k = k_;
    const double* slope = job_.slopes.data();
    const Changes* changes = job_.changes.data();
    double* distances = distances_.data();
    double* omegas = omegas_.data();
    Lanes ones;
    ones.load(kOnes.data());
    Lanes length;
    for (std::size_t d = 0; d < k; ++d) length.add(square(q + d * kTile));
    for (std::size_t b = 0; b < k; ++b) {
      Lanes distance = ones;
      distance.scale(changes[b].length);
      for (std::size_t d = 0; d < k; ++d) add_from(distance, q + d * kTile, *slope++);
      distance.add(length);
      distance.store(distances + b * kSize);
      Lanes omega;
      omega.load(trace_without_.data());
      omega.add(ones, changes[b].trace_gain);
      omega.multiply(distance);
      omega.add(square(q + b * kTile), changes[b].penalty_gain);
      omega.store(omegas + b * kSize);
    }
  }

  JOINTSBM_INLINE void choose(const double* q, std::size_t first, std::size_t count) {
    std::array<double, kSize> stay{};
    for (std::size_t lane = 0; lane < count; ++lane) {
      const std::size_t own = block_of(first + lane);
      const double x = q[own * kTile + lane];
      stay[lane] =
          distances_[own * kSize + lane] * job_.trace - x * x * job_.changes[own].penalty_loss;
    }
    std::array<double, kSize> least = stay;
    for (std::size_t b = 0; b < k_; ++b) {
      const double* omega = &omegas_[b * kSize];
#pragma GCC unroll 8
      for (std::size_t lane = 0; lane < kSize; ++lane) {
        least[lane] = omega[lane] < least[lane] ? omega[lane] : least[lane];
      }
    }
    for (std::size_t lane = 0; lane < count; ++lane) {
      if (!(least[lane] < stay[lane])) continue;
      std::size_t best = 0;
      while (omegas_[best * kSize + lane] != least[lane]) ++best;
      job_.moves.push_back({first + lane, best});
    }
  }

  JOINTSBM_INLINE static Lanes square(const double* from) {
    Lanes x;
    x.load(from);
    x.multiply(x);
    return x;
  }

  static constexpr std::array<double, kTile> kOnes{1, 1, 1, 1, 1, 1, 1, 1};

  Job& job_;
  std::size_t k_;
  std::vector<double> distances_, omegas_;  // A row of lanes for each block.
  std::array<double, kSize> trace_without_{};
};

}  // namespace

std::vector<Move> find_moves(const std::vector<double>& tiles, const std::vector<Label>& labels,
                             const Blocks& blocks) {
  const std::size_t k = blocks.k;
  Job job{tiles, labels, std::vector<Changes>(k), std::vector<double>(k * k), 0.0, {}};
  const auto penalty = [&](double x) { return x + 2.0 * blocks.root_share * std::sqrt(x); };
  for (std::size_t b = 0; b < k; ++b) {
    const auto ratio = [&](double change) {
      const double size = blocks.sizes[b] + change;
      return size > 0.0 ? size / (blocks.totals[b] + change) : 0.0;
    };
    const double now = ratio(0.0);
    const double more = ratio(1.0);
    const double fewer = ratio(-1.0);
    const double usual = penalty(now);
    job.trace += now;
    // A block that is empty everywhere has no centre.
    job.changes[b] = {more - now, fewer - now, penalty(more) - usual, penalty(fewer) - usual,
                      blocks.totals[b] > 0.0 ? 0.0 : kFar};
    for (std::size_t cell = b * k; cell < (b + 1) * k; ++cell) {
      job.changes[b].length += blocks.centres[cell] * blocks.centres[cell];
      job.slopes[cell] = -2.0 * blocks.centres[cell];
    }
  }
  blockmodel::run_kernel<Kernel>(true, kTile, job);
  return std::move(job.moves);
}

}  // namespace jointsbm::jointspec
