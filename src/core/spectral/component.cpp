#include "core/spectral/component.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

#include "core/parallel.h"

namespace jointsbm::spectral {
namespace {

template <typename Visit>
void for_each_neighbour(const Graph& graph, std::size_t node, const Visit& visit) {
  for (const Adjacency* side : {&graph.out, &graph.in}) {
    if (side->empty()) continue;
    for (std::size_t e = side->offsets[node]; e < side->offsets[node + 1]; ++e) {
      visit(side->targets[e], side->weight(e));
    }
  }
}

// Four chains of additions overlap in time.
double sum_at(const double* x, const NodeId* index, const NodeId* end) {
  double first = 0.0;
  double second = 0.0;
  double third = 0.0;
  double fourth = 0.0;
  for (; end - index >= 4; index += 4) {
    first += x[index[0]];
    second += x[index[1]];
    third += x[index[2]];
    fourth += x[index[3]];
  }
  for (; index < end; ++index) first += x[*index];
  return (first + second) + (third + fourth);
}

}  // namespace

std::vector<std::vector<NodeId>> find_components(const Graph& graph) {
  constexpr std::uint32_t kUnseen = std::numeric_limits<std::uint32_t>::max();
  std::vector<std::uint32_t> owners(graph.n_nodes, kUnseen);
  std::vector<NodeId> stack;
  std::uint32_t n_found = 0;
  for (std::size_t root = 0; root < graph.n_nodes; ++root) {
    if (owners[root] != kUnseen) continue;
    stack.assign(1, static_cast<NodeId>(root));
    while (!stack.empty()) {
      const NodeId node = stack.back();
      stack.pop_back();
      for_each_neighbour(graph, node, [&](NodeId other, double) {
        if (owners[other] != kUnseen) return;
        owners[other] = n_found;
        stack.push_back(other);
      });
    }
    if (owners[root] != kUnseen) ++n_found;
  }
  std::vector<std::vector<NodeId>> components(n_found);
  for (std::size_t i = 0; i < graph.n_nodes; ++i) {
    if (owners[i] != kUnseen) components[owners[i]].push_back(static_cast<NodeId>(i));
  }
  std::stable_sort(components.begin(), components.end(),
                   [](const auto& x, const auto& y) { return x.size() > y.size(); });
  return components;
}

Component::Component(const Graph& graph, const std::vector<NodeId>& nodes,
                     const std::vector<double>& scales, std::vector<NodeId>& positions)
    : size_(nodes.size()) {
  for (std::size_t i = 0; i < size_ && !scales.empty(); ++i) scales_.push_back(scales[nodes[i]]);
  if (size_ == graph.n_nodes && !graph.directed) {
    whole_ = &graph.out;
    return;
  }
  own_.offsets.assign(size_ + 1, 0);
  for (std::size_t i = 0; i < size_; ++i) {
    positions[nodes[i]] = static_cast<NodeId>(i);
    own_.offsets[i + 1] = own_.offsets[i];
    for_each_neighbour(graph, nodes[i], [&](NodeId, double) { ++own_.offsets[i + 1]; });
  }
  own_.targets.reserve(own_.offsets.back());
  const bool weighted = !graph.out.weights.empty();
  if (weighted) own_.weights.reserve(own_.offsets.back());
  for (const NodeId node : nodes) {
    for_each_neighbour(graph, node, [&](NodeId other, double weight) {
      own_.targets.push_back(positions[other]);
      if (weighted) own_.weights.push_back(weight);
    });
  }
}

void Component::multiply(const double* x, double* y) const {
  const Adjacency& matrix = rows();
  if (!scales_.empty()) {
    scaled_.resize(size_);
    for (std::size_t i = 0; i < size_; ++i) scaled_[i] = scales_[i] * x[i];
    x = scaled_.data();
  }
  const NodeId* targets = matrix.targets.data();
  share_nodes(size_, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      double sum = 0.0;
      if (matrix.weights.empty()) {
        sum = sum_at(x, targets + matrix.offsets[i], targets + matrix.offsets[i + 1]);
      } else {
        for (std::size_t e = matrix.offsets[i]; e < matrix.offsets[i + 1]; ++e) {
          sum += matrix.weights[e] * x[targets[e]];
        }
      }
      y[i] = scale(i) * sum;
    }
  });
  checkpoint();
}

void Component::add_to(double* dense) const {
  const Adjacency& matrix = rows();
  for (std::size_t i = 0; i < size_; ++i) {
    for (std::size_t e = matrix.offsets[i]; e < matrix.offsets[i + 1]; ++e) {
      const std::size_t j = matrix.targets[e];
      dense[i * size_ + j] += scale(i) * scale(j) * matrix.weight(e);
    }
  }
}

// The root of the largest row sum of the squared matrix.
double Component::radius_bound() const {
  std::vector<double> x(size_, 1.0);
  std::vector<double> y(size_);
  multiply(x.data(), y.data());
  multiply(y.data(), x.data());
  return std::sqrt(*std::max_element(x.begin(), x.end()));
}

}  // namespace jointsbm::spectral
