// A graph's leading eigenvectors, as coordinates for its nodes.
#ifndef JOINTSBM_CORE_SPECTRAL_EMBEDDING_H
#define JOINTSBM_CORE_SPECTRAL_EMBEDDING_H

#include <cstddef>
#include <vector>

#include "core/graph.h"

namespace jointsbm {

constexpr double kTightTolerance = 1e-8;

struct Embedding {
  std::size_t n_nodes = 0;
  std::size_t n_dims = 0;
  std::vector<double> rows;    // Node by node. A column is a unit vector, or 0 if its value is.
  std::vector<double> values;  // By falling magnitude, and padded with zeros.
  bool converged = true;       // Otherwise the vectors are the best that were found.
};

// Both take the k eigenvalues largest in magnitude, and add a directed graph to its reverse.
// `tolerance` bounds each residual, relative to the largest eigenvalue.
Embedding adjacency_eigenvectors(const Graph& graph, std::size_t k, double tolerance);

// Of (D + dI)^-1/2 A (D + dI)^-1/2, with D the degrees and d their mean.
Embedding regularised_eigenvectors(const Graph& graph, std::size_t k, double tolerance);

}  // namespace jointsbm

#endif
