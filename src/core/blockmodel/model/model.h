// The model's options, and the parameters that all graphs share.
#ifndef JOINTSBM_CORE_BLOCKMODEL_MODEL_MODEL_H
#define JOINTSBM_CORE_BLOCKMODEL_MODEL_MODEL_H

#include <array>
#include <cstddef>
#include <memory>
#include <vector>

#include "core/blockmodel/families/family.h"
#include "core/blockmodel/families/normal.h"
#include "core/blockmodel/model/modes.h"
#include "core/blockmodel/terms/model.h"
#include "core/blockmodel/tracks/name_priors.h"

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
  bool degree_correct = false;  // These two act on the family's rates.
  bool per_graph_density = false;
  std::size_t n_named = 0;  // Known labels name the first so many blocks.
  std::vector<Attribute> attributes;
  ValueModel values;
  TermModel terms;
  Modes first_modes;  // Of the named blocks, and then of one block for each mode that has none.
  std::size_t n_tracked = 0;  // If any node is tracked, the nodes of all the graphs.

  bool has(Part part) const { return part == kRates ? !family->is_complete() : values.used; }
  std::size_t n_coefficients() const {
    return terms.n_columns() * ((has(kRates) ? 1U : 0U) + (has(kValues) ? 1U : 0U));
  }
  bool has_scales() const { return degree_correct || per_graph_density; }
  bool has_offsets() const { return values.shifts || values.effects; }
  // Whether graphs differ in their scores.
  bool has_own_scores() const { return has_scales() || has_offsets(); }
  bool two_mode() const { return first_modes.two(); }
  std::size_t n_sides() const { return directed ? 2 : 1; }

  // On how many sides a node has a degree weight, and how many densities a graph has.
  std::size_t n_weight_sides() const { return degree_correct ? n_sides() : 0; }
  std::size_t n_effect_sides() const { return values.effects ? n_sides() : 0; }
  std::size_t n_densities() const { return per_graph_density ? 1 : 0; }

  // The parameters of how nodes vary, and those that each graph has to itself.
  std::size_t n_node_spreads() const { return (n_weight_sides() + n_effect_sides()) / n_sides(); }
  std::size_t n_graph_levels() const { return n_densities() + (values.shifts ? 1 : 0); }
  // The free cells of Theta in row b start at this column.
  std::size_t first_column(std::size_t b) const { return directed ? 0 : b; }
  std::size_t n_cells(std::size_t k) const { return directed ? k * k : k * (k + 1) / 2; }

  // Sums run over ordered pairs, which hold each undirected pair twice.
  double pair_share() const { return directed ? 1.0 : 0.5; }

  double cell_share(std::size_t b, std::size_t l) const { return b == l ? pair_share() : 1.0; }
  std::size_t n_features() const {
    return attributes.empty() ? 0
                              : attributes.back().first_feature + attributes.back().n_features();
  }
};

struct Parameters {
  Table theta;                        // k x k
  std::vector<double> concentration;  // Of the Dirichlet distribution of proportions in each mode.
  Table features;                     // Features x k: a log density is features times these.
  Table scatter;  // k x k, of each graph's own Theta about the shared one; empty if there is none.
  // Under degree correction a node's weight is Gamma with mean 1 and this shape.
  double weight_shape = 1.0;
  ValueParameters values;
  Modes modes;
  Table traits{};  // Blocks x traits if blocks hold communities, and else empty. See traits.h.
  std::shared_ptr<const NamePriors> name_priors{};  // Null unless names inform the blocks.
  Table coefficients{};                             // Parts x columns of the terms.

  std::size_t k() const { return concentration.size(); }
  // The tables that are k x k unless they are empty.
  std::array<Table*, 5> squares() {
    return {&theta, &scatter, &values.mean, &values.variance, &values.scatter};
  }
  void mirror() {
    for (Table* table : squares()) table->mirror();
  }
};

// Block b of the result has the parameters of block source[b].
inline Parameters select_blocks(const Parameters& from, const std::vector<std::size_t>& source) {
  Parameters to = from;
  for (Table* table : to.squares()) *table = table->select(source);
  to.concentration = select(from.concentration, source);
  to.modes.of = select(from.modes.of, source);
  to.features = from.features.select_columns(source);
  to.traits = from.traits.select_rows(source);
  if (from.name_priors && source != first_numbers(from.k()))
    to.name_priors = std::make_shared<const NamePriors>(from.name_priors->select(source));
  return to;
}

}  // namespace jointsbm::blockmodel

#endif
