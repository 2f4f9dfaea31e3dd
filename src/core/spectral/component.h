// One connected component of a graph, as a symmetric matrix that can multiply vectors.
#ifndef JOINTSBM_CORE_SPECTRAL_COMPONENT_H
#define JOINTSBM_CORE_SPECTRAL_COMPONENT_H

#include <cstddef>
#include <vector>

#include "core/graph.h"

namespace jointsbm::spectral {

// The nodes of each component that has an edge, in rising order; the largest component first.
std::vector<std::vector<NodeId>> find_components(const Graph& graph);

class Component {
 public:
  // The matrix is S A S, where S holds `scales` (one for each node of the graph; empty for 1).
  // `positions` is scratch space with an entry for each node of the graph.
  Component(const Graph& graph, const std::vector<NodeId>& nodes, const std::vector<double>& scales,
            std::vector<NodeId>& positions);

  std::size_t size() const { return size_; }
  void multiply(const double* x, double* y) const;

  // Adds the entries to a size() x size() matrix.
  void add_to(double* dense) const;

  // No eigenvalue is larger in magnitude.
  double radius_bound() const;

 private:
  const Adjacency& rows() const { return whole_ == nullptr ? own_ : *whole_; }
  double scale(std::size_t node) const { return scales_.empty() ? 1.0 : scales_[node]; }

  std::size_t size_;
  const Adjacency* whole_ = nullptr;  // A connected, undirected graph needs no copy.
  Adjacency own_;
  std::vector<double> scales_;
  mutable std::vector<double> scaled_;
};

}  // namespace jointsbm::spectral

#endif
