// Solves each component apart, since one Lanczos run would miss the eigenvalues that they share.
#include "core/spectral/embedding.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/spectral/eigenpairs.h"

namespace jointsbm {
namespace {

using spectral::Component;

struct Column {
  double value;
  const std::vector<NodeId>* nodes;
  Eigen::VectorXd vector;
};

spectral::Eigenpairs solve(const Component& matrix, std::size_t k, double tolerance) {
  // Lanczos wins sooner when rough vectors will do.
  const std::size_t largest_dense = std::max<std::size_t>(4 * k, tolerance > 1e-4 ? 32 : 80);
  const auto wanted = static_cast<Eigen::Index>(std::min(k, matrix.size()));
  if (matrix.size() <= largest_dense) return spectral::solve_dense(matrix, wanted);
  return spectral::solve_sparse(matrix, wanted, tolerance);
}

void keep_leading(std::vector<Column>& columns, std::size_t k) {
  Eigen::VectorXd values(columns.size());
  std::transform(columns.begin(), columns.end(), values.data(),
                 [](const Column& column) { return column.value; });
  std::vector<Column> kept;
  for (const Eigen::Index at : spectral::leading(values, static_cast<Eigen::Index>(k))) {
    kept.push_back(std::move(columns[static_cast<std::size_t>(at)]));
  }
  columns = std::move(kept);
}

Embedding embed(const Graph& graph, const std::vector<double>& scales, std::size_t k,
                double tolerance) {
  Embedding embedding{graph.n_nodes, k, {}, std::vector<double>(k, 0.0)};
  const std::vector<std::vector<NodeId>> components = spectral::find_components(graph);
  std::vector<NodeId> positions(graph.n_nodes);
  std::vector<Column> columns;
  for (const std::vector<NodeId>& nodes : components) {
    const Component matrix(graph, nodes, scales, positions);
    if (columns.size() == k && matrix.radius_bound() < std::fabs(columns.back().value)) continue;
    const spectral::Eigenpairs pairs = solve(matrix, k, tolerance);
    embedding.converged = embedding.converged && pairs.converged;
    for (Eigen::Index j = 0; j < pairs.values.size(); ++j) {
      if (std::fabs(pairs.values[j]) < 1e-9 * std::fabs(pairs.values[0])) break;
      columns.push_back({pairs.values[j], &nodes, pairs.vectors.col(j)});
    }
    keep_leading(columns, k);
  }
  embedding.rows.assign(graph.n_nodes * k, 0.0);
  for (std::size_t d = 0; d < columns.size(); ++d) {
    embedding.values[d] = columns[d].value;
    const double* entry = columns[d].vector.data();
    for (const NodeId node : *columns[d].nodes) embedding.rows[node * k + d] = *entry++;
  }
  return embedding;
}

}  // namespace

Embedding adjacency_eigenvectors(const Graph& graph, std::size_t k, double tolerance) {
  return embed(graph, {}, k, tolerance);
}

Embedding regularised_eigenvectors(const Graph& graph, std::size_t k, double tolerance) {
  std::vector<double> scales(graph.n_nodes, 0.0);
  for (const Adjacency* side : {&graph.out, &graph.in}) {
    for (std::size_t i = 0; i < graph.n_nodes && !side->empty(); ++i) {
      for (std::size_t e = side->offsets[i]; e < side->offsets[i + 1]; ++e) {
        scales[i] += side->weight(e);
      }
    }
  }
  const double mean =
      std::accumulate(scales.begin(), scales.end(), 0.0) / static_cast<double>(graph.n_nodes);
  for (double& scale : scales) scale = scale > 0.0 ? 1.0 / std::sqrt(scale + mean) : 0.0;
  return embed(graph, scales, k, tolerance);
}

}  // namespace jointsbm
