// The model's options, and the parameters that all graphs share.
#ifndef JOINTSBM_CORE_BLOCKMODEL_MODEL_MODEL_H
#define JOINTSBM_CORE_BLOCKMODEL_MODEL_MODEL_H

#include <cstddef>
#include <vector>

#include "core/blockmodel/model/family.h"
#include "core/blockmodel/model/table.h"

namespace jointsbm::blockmodel {

// R allows fewer, which leaves room for the splits of a search.
constexpr std::size_t kMostBlocks = 250;

// An attribute is read through features: one indicator a level, or 1, x and x^2 if it is numeric.
struct Attribute {
  static constexpr std::size_t kNumericFeatures = 3;

  std::size_t n_levels = 0;  // 0 if numeric; its values then have mean 0 and variance 1.
  std::size_t first_feature = 0;

  bool numeric() const { return n_levels == 0; }
  std::size_t n_features() const { return numeric() ? kNumericFeatures : n_levels; }
};

struct Model {
  const EdgeFamily* family = nullptr;
  bool directed = false;
  bool degree_correct = false;
  bool per_graph_density = false;
  std::size_t n_named = 0;  // Known labels name the first so many blocks.
  std::vector<Attribute> attributes;

  bool has_scales() const { return degree_correct || per_graph_density; }
  std::size_t n_sides() const { return directed ? 2 : 1; }

  // On how many sides a node has a degree weight, and how many densities a graph has.
  std::size_t n_weight_sides() const { return degree_correct ? n_sides() : 0; }
  std::size_t n_densities() const { return per_graph_density ? 1 : 0; }

  // The free cells of Theta in row b start at this column.
  std::size_t first_column(std::size_t b) const { return directed ? 0 : b; }
  std::size_t n_cells(std::size_t k) const { return directed ? k * k : k * (k + 1) / 2; }

  // Sums run over ordered pairs, which hold each undirected pair twice.
  double pair_share() const { return directed ? 1.0 : 0.5; }

  std::size_t n_features() const {
    return attributes.empty() ? 0
                              : attributes.back().first_feature + attributes.back().n_features();
  }
};

struct Parameters {
  Table theta;                        // k x k
  std::vector<double> concentration;  // Of the Dirichlet distribution of proportions.
  Table features;                     // Features x k: a log density is features times these.
  Table scatter;  // k x k, of each graph's own Theta about the shared one; empty if there is none.

  // Under degree correction a node's weight is Gamma with mean 1 and this shape.
  double weight_shape = 1.0;

  std::size_t k() const { return concentration.size(); }
};

// Block b of the result has the parameters of block source[b].
inline Parameters select_blocks(const Parameters& from, const std::vector<std::size_t>& source) {
  const std::size_t k = source.size();
  Parameters to{
      Table(k, k), std::vector<double>(k), Table(from.features.rows(), k), {}, from.weight_shape};
  if (from.scatter.rows() > 0) to.scatter.reset(k, k);
  for (std::size_t b = 0; b < k; ++b) {
    to.concentration[b] = from.concentration[source[b]];
    for (std::size_t l = 0; l < k; ++l) to.theta(b, l) = from.theta(source[b], source[l]);
    for (std::size_t l = 0; l < to.scatter.rows(); ++l)
      to.scatter(b, l) = from.scatter(source[b], source[l]);
    for (std::size_t f = 0; f < to.features.rows(); ++f) {
      to.features(f, b) = from.features(f, source[b]);
    }
  }
  return to;
}

}  // namespace jointsbm::blockmodel

#endif
