#include "core/blockmodel/graph/first_labels.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/blockmodel/graph/sharpen.h"
#include "core/parallel.h"
#include "core/spectral/embedding.h"
#include "core/spectral/kmeans.h"

namespace jointsbm::blockmodel {
namespace {

// k-means on the directions of the nodes in the graph's regularised spectral embedding.
std::vector<Label> spectral_groups(const Graph& graph, std::size_t k, Random& random) {
  constexpr double kStartTolerance = 1e-2;  // Starts need only rough eigenvectors.
  constexpr std::size_t kStarts = 2;        // Sharpening mends most of what more would avoid.
  if (k == 1 || graph.n_nodes == 0) return std::vector<Label>(graph.n_nodes, 0);
  Embedding embedding = regularised_eigenvectors(graph, k, kStartTolerance);
  for (std::size_t i = 0; i < graph.n_nodes; ++i) {
    double* row = embedding.rows.data() + i * k;
    // A graph that lacks some blocks has small eigenvalues, whose vectors are noise.
    for (std::size_t d = 0; d < k; ++d) row[d] *= embedding.values[d];
    const double length = std::sqrt(std::inner_product(row, row + k, row, 0.0));
    for (std::size_t d = 0; d < k && length > 0.0; ++d) row[d] /= length;
  }
  return kmeans(embedding.rows, k, k, kStarts, random).labels;
}

}  // namespace

const std::vector<Label>& own_groups(GraphState& graph, std::size_t n_groups, GraphFitter& fitter,
                                     Random& random) {
  if (n_groups != graph.n_own_groups && n_groups > 0) {
    graph.own_groups =
        sharpen(fitter.model(), graph.data, spectral_groups(*graph.data.graph, n_groups, random),
                fitter.sweeper());
    graph.n_own_groups = n_groups;
  }
  return graph.own_groups;
}

void assign_by_density(const GraphData& data, const std::vector<Label>& groups, std::size_t k,
                       Sweeper& sweeper, Memberships& memberships) {
  memberships.assign(groups, k);
  Counts counts;
  sweeper.count(data, memberships, counts);
  const auto density = [&](std::size_t g) {
    return counts.edges(g, g) / (counts.sizes[g] * (counts.sizes[g] - 1.0) + 1.0);
  };
  std::vector<std::size_t> order(k);
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t g, std::size_t h) { return density(g) > density(h); });
  std::vector<std::size_t> ranks(k);
  for (std::size_t rank = 0; rank < k; ++rank) ranks[order[rank]] = rank;
  memberships.relabel(ranks, k);
}

void spread_known_labels(const GraphData& data, std::size_t k, Memberships& memberships) {
  constexpr std::size_t kRounds = 20;  // The longest path along which a label spreads.
  std::vector<Label> labels = data.known;
  labels.resize(data.n_nodes, kUnknown);
  memberships.assign(labels, k);
  std::vector<double> votes(k);
  for (std::size_t round = 0; round < kRounds && !data.known.empty(); ++round) {
    for (std::size_t i = 0; i < data.n_nodes; ++i) {
      if (labels[i] != kUnknown) continue;
      votes.assign(k, 0.0);
      for (std::size_t s = 0; s < data.n_sides; ++s) {
        const Adjacency& edges = *data.sides[s].edges;
        for (std::size_t e = edges.offsets[i]; e < edges.offsets[i + 1]; ++e) {
          const double* other = memberships.row(edges.targets[e]);
          for (std::size_t b = 0; b < k; ++b) votes[b] += edges.weight(e) * other[b];
        }
      }
      const double total = std::accumulate(votes.begin(), votes.end(), 0.0);
      for (std::size_t b = 0; b < k && total > 0.0; ++b) memberships.row(i)[b] = votes[b] / total;
    }
    checkpoint();
  }
  // Shares stay near each label's mean, so a node takes the label that most exceeds its mean.
  Counts counts;
  Sweeper::weigh(data, memberships, counts);
  for (std::size_t i = 0; i < data.n_nodes && !data.known.empty(); ++i) {
    if (labels[i] != kUnknown || memberships.row(i)[0] == 1.0 / static_cast<double>(k)) continue;
    for (std::size_t b = 0; b < k; ++b) {
      votes[b] = memberships.row(i)[b] - counts.sizes[b] / static_cast<double>(data.n_nodes);
    }
    labels[i] = static_cast<Label>(std::max_element(votes.begin(), votes.end()) - votes.begin());
  }
  memberships.assign(labels, k);
}

}  // namespace jointsbm::blockmodel
