#include <cmath>
#include <utility>

#include "core/jointspec/jointspec.h"
#include "core/jointspec/nearest.h"

namespace jointsbm::jointspec {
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
  tiles_.resize((embedding_.n_nodes + kTile - 1) / kTile * kTile * k);
  for (std::size_t i = 0; i < embedding_.n_nodes; ++i) {
    for (std::size_t d = 0; d < k; ++d) {
      const double x = embedding_.rows[i * k + d];
      tiles_[tiled(i, d, k)] = x;
      squares_[d] += x * x;
    }
  }
  embedding_.rows = std::vector<double>();
}

Embedding GraphRun::embedding() const {
  Embedding whole = embedding_;
  whole.rows.resize(whole.n_nodes * k_);
  for (std::size_t i = 0; i < whole.n_nodes; ++i) {
    for (std::size_t d = 0; d < k_; ++d) whole.rows[i * k_ + d] = tiles_[tiled(i, d, k_)];
  }
  return whole;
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
  for (std::size_t d = 0; d < k_; ++d) sums_[block * k_ + d] += sign * tiles_[tiled(node, d, k_)];
}

void GraphRun::move(std::size_t node, std::size_t block) {
  shift(node, -1.0);
  labels_[node] = static_cast<Label>(block);
  shift(node, 1.0);
}

std::size_t GraphRun::assign(const double* totals, const double* centres) {
  const double share = static_cast<double>(labels_.size()) / total_nodes_;
  const std::vector<Move> moves =
      find_moves(tiles_, labels_, {k_, sizes_.data(), totals, centres, std::sqrt(share)});
  for (const Move& found : moves) move(found.node, found.block);
  return moves.size();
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
