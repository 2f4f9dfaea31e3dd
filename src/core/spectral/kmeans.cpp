#include "core/spectral/kmeans.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "core/lanes.h"
#include "core/parallel.h"

namespace jointsbm {
namespace {

using Four = Pair<Pack<Narrow>>;

constexpr double kFar = std::numeric_limits<double>::infinity();

class Lloyd {
 public:
  Lloyd(const std::vector<double>& rows, std::size_t n_dims, std::size_t k)
      : rows_(rows), n_dims_(n_dims), n_(rows.size() / n_dims), k_(k), stride_((k + 3) / 4 * 4) {}

  // Labels each point by the nearest of k seeds, each drawn far from those before it.
  std::vector<Label> seed(Random& random) const {
    std::vector<Label> labels(n_, 0);
    std::vector<double> nearest(n_, kFar);
    std::size_t chosen = random.below(n_);
    for (std::size_t c = 0; c < k_ && n_ > 0; ++c) {
      checkpoint();
      double total = 0.0;
      for (std::size_t i = 0; i < n_; ++i) {
        const double distance = squared_distance(row(i), row(chosen));
        if (distance < nearest[i]) labels[i] = static_cast<Label>(c);
        total += nearest[i] = std::min(nearest[i], distance);
      }
      if (!(total > 1e-20)) break;
      double left = total * random.uniform();
      for (chosen = 0; chosen + 1 < n_ && left >= nearest[chosen]; ++chosen) {
        left -= nearest[chosen];
      }
    }
    return labels;
  }

  Clustering run(std::vector<Label> labels) {
    constexpr std::size_t kMaxIterations = 50;
    Clustering result{std::move(labels), kFar};
    for (std::size_t iteration = 0; iteration < kMaxIterations; ++iteration) {
      const double before = result.loss;
      place_centres(result.labels);
      if (!assign(result) || before - result.loss < 1e-4 * result.loss) break;
    }
    return result;
  }

 private:
  const double* row(std::size_t i) const { return rows_.data() + i * n_dims_; }

  double squared_distance(const double* x, const double* y) const {
    double sum = 0.0;
    for (std::size_t d = 0; d < n_dims_; ++d) sum += (x[d] - y[d]) * (x[d] - y[d]);
    return sum;
  }

  void place_centres(const std::vector<Label>& labels) {
    slopes_.assign(n_dims_ * stride_, 0.0);
    offsets_.assign(stride_, 0.0);
    for (std::size_t i = 0; i < n_; ++i) {
      const auto c = static_cast<std::size_t>(labels[i]);
      offsets_[c] += 1.0;
      for (std::size_t d = 0; d < n_dims_; ++d) slopes_[d * stride_ + c] += row(i)[d];
    }
    for (std::size_t c = 0; c < stride_; ++c) {
      const double size = std::exchange(offsets_[c], offsets_[c] > 0.0 ? 0.0 : kFar);
      for (std::size_t d = 0; d < n_dims_ && size > 0.0; ++d) {
        const double mean = slopes_[d * stride_ + c] / size;
        offsets_[c] += mean * mean;
        slopes_[d * stride_ + c] = -2.0 * mean;
      }
    }
  }

  // Returns whether any label changed.
  bool assign(Clustering& result) {
    bool changed = false;
    scores_.resize(stride_);
    result.loss = std::inner_product(rows_.begin(), rows_.end(), rows_.begin(), 0.0);
    for (std::size_t i = 0; i < n_; ++i) {
      if (i % kNodesPerCheckpoint == 0) checkpoint();
      for (std::size_t c = 0; c < stride_; c += Four::kSize) {
        Four score;
        score.load(&offsets_[c]);
        for (std::size_t d = 0; d < n_dims_; ++d) {
          add_from(score, &slopes_[d * stride_ + c], row(i)[d]);
        }
        score.store(&scores_[c]);
      }
      const double least = *std::min_element(scores_.begin(), scores_.end());
      result.loss += least;
      if (scores_[static_cast<std::size_t>(result.labels[i])] == least) continue;
      result.labels[i] =
          static_cast<Label>(std::min_element(scores_.begin(), scores_.end()) - scores_.begin());
      changed = true;
    }
    return changed;
  }

  const std::vector<double>& rows_;
  std::size_t n_dims_, n_, k_, stride_;
  // The squared distance from x to each centre is |x|^2 + offsets + x * slopes.
  std::vector<double> offsets_, slopes_, scores_;
};

}  // namespace

Clustering kmeans(const std::vector<double>& rows, std::size_t n_dims, std::size_t k,
                  std::size_t n_starts, Random& random) {
  Lloyd lloyd(rows, n_dims, k);
  Clustering best = lloyd.run(lloyd.seed(random));
  for (std::size_t start = 1; start < n_starts; ++start) {
    Clustering next = lloyd.run(lloyd.seed(random));
    if (next.loss < best.loss) best = std::move(next);
  }
  return best;
}

Clustering kmeans_from(const std::vector<double>& rows, std::size_t n_dims, std::size_t k,
                       std::vector<Label> labels) {
  return Lloyd(rows, n_dims, k).run(std::move(labels));
}

}  // namespace jointsbm
