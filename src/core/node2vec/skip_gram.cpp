// Skip-gram with negative sampling, trained in one thread so that a seed fixes the result.
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/node2vec/node2vec.h"
#include "core/parallel.h"

namespace jointsbm::node2vec {
namespace {

using Floats = float __attribute__((vector_size(16)));

constexpr std::size_t kFloats = 4;
constexpr std::size_t kNegatives = 5;
constexpr double kFirstRate = 0.025;

// Each node appears in proportion to its degree to the power 3/4.
std::vector<NodeId> noise_table(const Graph& graph) {
  std::vector<double> weights(graph.n_nodes);
  for (std::size_t i = 0; i < graph.n_nodes; ++i) {
    weights[i] = std::pow(graph.out.offsets[i + 1] - graph.out.offsets[i], 0.75);
  }
  const double scale = 32.0 * static_cast<double>(graph.n_nodes) /
                       std::accumulate(weights.begin(), weights.end(), 0.0);
  std::vector<NodeId> table;
  double reached = 0.0;
  for (std::size_t i = 0; i < graph.n_nodes; ++i) {
    reached += scale * weights[i];
    table.resize(static_cast<std::size_t>(reached), static_cast<NodeId>(i));
  }
  return table;
}

class SkipGram {
 public:
  SkipGram(const Graph& graph, std::size_t n_dims, Random& random)
      : width_((n_dims + kFloats - 1) / kFloats),
        inputs_(graph.n_nodes * width_, Floats{}),
        outputs_(inputs_),
        noise_(noise_table(graph)) {
    for (std::size_t i = 0; i < graph.n_nodes; ++i) {
      if (graph.out.offsets[i] == graph.out.offsets[i + 1]) continue;
      for (std::size_t d = 0; d < n_dims; ++d) {
        inputs_[i * width_ + d / kFloats][d % kFloats] =
            static_cast<float>((random.uniform() - 0.5) / static_cast<double>(n_dims));
      }
    }
    for (std::size_t bin = 0; bin < logistic_.size(); ++bin) {
      const double x = (static_cast<double>(bin) + 0.5) / kBinsPerUnit - kReach;
      logistic_[bin] = static_cast<float>(1.0 / (1.0 + std::exp(-x)));
    }
  }

  void learn(NodeId node, NodeId context, float rate, Random& random) {
    Floats* input = &inputs_[node * width_];
    std::array<Floats*, kNegatives + 1> outputs{};
    std::array<float, kNegatives + 1> steps{};
    for (std::size_t s = 0; s <= kNegatives; ++s) {
      const NodeId other = s == 0 ? context : noise_[random.below(noise_.size())];
      outputs[s] = &outputs_[other * width_];
      const float error = (s == 0 ? 1.0F : 0.0F) - logistic(dot(input, outputs[s]));
      steps[s] = s > 0 && other == context ? 0.0F : rate * error;
    }
    for (std::size_t c = 0; c < width_; ++c) {
      const Floats old = input[c];
      Floats moved = old;
      for (std::size_t s = 0; s <= kNegatives; ++s) {
        moved += steps[s] * outputs[s][c];
        outputs[s][c] += steps[s] * old;
      }
      input[c] = moved;
    }
  }

  double coordinate(std::size_t node, std::size_t d) const {
    return inputs_[node * width_ + d / kFloats][d % kFloats];
  }

 private:
  static constexpr float kReach = 8.0F;
  static constexpr float kBinsPerUnit = 64.0F;

  float dot(const Floats* x, const Floats* y) const {
    Floats sum{};
    for (std::size_t c = 0; c < width_; ++c) sum += x[c] * y[c];
    return (sum[0] + sum[1]) + (sum[2] + sum[3]);
  }

  float logistic(float x) const {
    if (!(std::fabs(x) < kReach - 0.01F)) return x > 0.0F ? 1.0F : 0.0F;
    return logistic_[static_cast<unsigned>((x + kReach) * kBinsPerUnit)];
  }

  std::size_t width_;
  std::vector<Floats> inputs_, outputs_;
  std::vector<NodeId> noise_;
  std::array<float, 1024> logistic_{};
};

void learn_path(SkipGram& model, const std::vector<NodeId>& path, std::size_t window, float rate,
                Random& random) {
  for (std::size_t at = 0; at < path.size(); ++at) {
    if (at % 64 == 0) checkpoint();
    // A reach drawn afresh for each position gives nearer nodes more weight.
    const std::size_t reach = 1 + random.below(window);
    const std::size_t end = std::min(path.size(), at + reach + 1);
    for (std::size_t other = at - std::min(at, reach); other < end; ++other) {
      if (other != at) model.learn(path[other], path[at], rate, random);
    }
  }
}

}  // namespace

std::vector<double> embed(const Graph& graph, const Settings& settings, Random& random) {
  const std::size_t n = graph.n_nodes;
  std::vector<double> rows(n * settings.n_dims, 0.0);
  if (graph.out.empty()) return rows;
  SkipGram model(graph, settings.n_dims, random);
  std::vector<NodeId> starts(n);
  std::iota(starts.begin(), starts.end(), NodeId{0});
  std::vector<NodeId> path;
  const std::size_t n_paths = n * settings.n_walks;
  for (std::size_t done = 0; done < n_paths; ++done) {
    const std::size_t at = done % n;
    std::swap(starts[at], starts[at + random.below(n - at)]);
    walk(graph.out, starts[at], settings, random, path);
    const double left = 1.0 - static_cast<double>(done) / static_cast<double>(n_paths);
    learn_path(model, path, settings.window, static_cast<float>(kFirstRate * left), random);
  }
  for (std::size_t cell = 0; cell < rows.size(); ++cell) {
    rows[cell] = model.coordinate(cell / settings.n_dims, cell % settings.n_dims);
  }
  return rows;
}

}  // namespace jointsbm::node2vec
