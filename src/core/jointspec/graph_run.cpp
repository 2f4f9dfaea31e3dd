#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "core/jointspec/jointspec.h"
#include "core/lanes.h"

namespace jointsbm::jointspec {
namespace {

using Four = Pair<Pack<Narrow>>;

// The paper's omega, less what is the same for every block. Moving a node changes two entries of
// Delta, so each block has three cases: it keeps its size, gains the node or loses it.
class Distances {
 public:
  Distances(std::size_t k, const double* sizes, const double* totals, const double* centres,
            double root_share)
      : k_(k), stride_((k + 3) / 4 * 4), space_((k + 6) * stride_, 0.0) {
    for (std::size_t b = 0; b < k; ++b) {
      const auto ratio = [&](double change) {
        return sizes[b] + change > 0.0 ? (sizes[b] + change) / (totals[b] + change) : 0.0;
      };
      const auto penalty = [&](double change) {
        return ratio(change) + 2.0 * root_share * std::sqrt(ratio(change));
      };
      trace_ += ratio(0.0);
      part(kTraceGain)[b] = ratio(1.0) - ratio(0.0);
      part(kTraceLoss)[b] = ratio(-1.0) - ratio(0.0);
      part(kPenaltyGain)[b] = penalty(1.0) - penalty(0.0);
      part(kPenaltyLoss)[b] = penalty(-1.0) - penalty(0.0);
      // A block that is empty everywhere has no centre.
      part(kLength)[b] = totals[b] > 0.0 ? 0.0 : std::numeric_limits<double>::infinity();
      for (std::size_t d = 0; d < k; ++d) {
        part(kLength)[b] += centres[b * k + d] * centres[b * k + d];
        part(kSlopes + d)[b] = -2.0 * centres[b * k + d];
      }
    }
  }

  std::size_t nearest(const double* q, std::size_t current) {
    double* squared = part(kSquared);
    for (std::size_t c = 0; c < stride_; c += Four::kSize) {
      Four sum;
      sum.load(part(kLength) + c);
      for (std::size_t d = 0; d < k_; ++d) add_from(sum, part(kSlopes + d) + c, q[d]);
      sum.store(squared + c);
    }
    const double length = std::inner_product(q, q + k_, q, 0.0);
    const double trace_without = trace_ + part(kTraceLoss)[current];
    double least = (squared[current] + length) * trace_ -
                   q[current] * q[current] * part(kPenaltyLoss)[current];
    squared[current] = std::numeric_limits<double>::infinity();
    std::size_t best = current;
    for (std::size_t b = 0; b < k_; ++b) {
      const double omega = (squared[b] + length) * (trace_without + part(kTraceGain)[b]) +
                           q[b] * q[b] * part(kPenaltyGain)[b];
      if (!(omega < least)) continue;
      least = omega;
      best = b;
    }
    return best;
  }

 private:
  static constexpr std::size_t kTraceGain = 0, kTraceLoss = 1, kPenaltyGain = 2, kPenaltyLoss = 3,
                               kLength = 4, kSquared = 5, kSlopes = 6;

  double* part(std::size_t index) { return space_.data() + index * stride_; }

  std::size_t k_;
  std::size_t stride_;
  std::vector<double> space_;
  double trace_ = 0.0;
};

}  // namespace

void transform(Embedding& embedding, double total_nodes) {
  const double scale = std::sqrt(total_nodes / static_cast<double>(embedding.n_nodes));
  for (std::size_t i = 0; i < embedding.n_nodes; ++i) {
    double* row = embedding.rows.data() + i * embedding.n_dims;
    for (std::size_t d = 0; d < embedding.n_dims; ++d) {
      row[d] = scale * std::fabs(row[d] * embedding.values[d]);
    }
  }
}

GraphRun::GraphRun(Embedding eigenvectors, std::size_t k, double total_nodes, Random random)
    : embedding_(std::move(eigenvectors)),
      k_(k),
      total_nodes_(total_nodes),
      random_(random),
      squares_(k, 0.0) {
  transform(embedding_, total_nodes);
  for (std::size_t i = 0; i < embedding_.n_nodes; ++i) {
    for (std::size_t d = 0; d < k; ++d) squares_[d] += row(i)[d] * row(i)[d];
  }
}

void GraphRun::set_labels(std::vector<Label> labels) {
  labels_ = std::move(labels);
  sizes_.assign(k_, 0.0);
  sums_.assign(k_ * k_, 0.0);
  for (std::size_t i = 0; i < labels_.size(); ++i) shift(i, 1.0);
}

void GraphRun::shift(std::size_t node, double sign) {
  const auto block = static_cast<std::size_t>(labels_[node]);
  sizes_[block] += sign;
  for (std::size_t d = 0; d < k_; ++d) sums_[block * k_ + d] += sign * row(node)[d];
}

void GraphRun::move(std::size_t node, std::size_t block) {
  shift(node, -1.0);
  labels_[node] = static_cast<Label>(block);
  shift(node, 1.0);
}

std::size_t GraphRun::assign(const double* totals, const double* centres) {
  const double share = static_cast<double>(labels_.size()) / total_nodes_;
  Distances distances(k_, sizes_.data(), totals, centres, std::sqrt(share));
  std::size_t n_changed = 0;
  for (std::size_t i = 0; i < labels_.size(); ++i) {
    const auto current = static_cast<std::size_t>(labels_[i]);
    const std::size_t best = distances.nearest(row(i), current);
    if (best == current) continue;
    move(i, best);
    ++n_changed;
  }
  return n_changed;
}

void GraphRun::weigh(const double* totals, const double* centres, Sums& reply) const {
  const double root_share = std::sqrt(static_cast<double>(labels_.size()) / total_nodes_);
  double gamma = 0.0;
  double spread = 0.0;
  double penalty = 0.0;
  for (std::size_t b = 0; b < k_; ++b) {
    const double ratio = sizes_[b] > 0.0 ? sizes_[b] / totals[b] : 0.0;
    const double factor = std::sqrt(ratio) + root_share;
    gamma += ratio;
    penalty += squares_[b] * factor * factor;
    spread += squares_[b];
    for (std::size_t cell = b * k_; cell < (b + 1) * k_; ++cell) {
      spread += centres[cell] * (sizes_[b] * centres[cell] - 2.0 * sums_[cell]);
    }
  }
  // A common factor, which W does not feel, puts the weights on the scale that Sums needs.
  const double weight = gamma * total_nodes_;
  for (std::size_t b = 0; b < k_; ++b) {
    if (sizes_[b] == 0.0) continue;
    reply.add(b, weight * sizes_[b]);
    for (std::size_t d = 0; d < k_; ++d) reply.add(k_ + b * k_ + d, weight * sums_[b * k_ + d]);
  }
  reply.add(k_ + k_ * k_, gamma * spread + penalty);
}

void GraphRun::answer(const std::vector<double>& request, Sums& reply) {
  const auto step = static_cast<Step>(static_cast<int>(request.front()));
  const double* values = request.data() + 1;
  if (step == Step::kWeigh) return weigh(values, values + k_, reply);
  if (step == Step::kAssign) reply.add(k_, static_cast<double>(assign(values, values + k_)));
  if (step == Step::kScatter) {
    std::vector<Label> labels(embedding_.n_nodes);
    for (Label& label : labels) label = static_cast<Label>(random_.below(k_));
    set_labels(std::move(labels));
  }
  for (std::size_t i = 0; i < labels_.size() && step == Step::kReseed; ++i) {
    if (labels_[i] == static_cast<Label>(values[0]) && random_.below(2) == 0) {
      move(i, static_cast<std::size_t>(values[1]));
    }
  }
  for (std::size_t b = 0; b < k_; ++b) reply.add(b, sizes_[b]);
}

}  // namespace jointsbm::jointspec
