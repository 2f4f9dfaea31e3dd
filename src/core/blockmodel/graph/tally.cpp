#include "core/blockmodel/graph/tally.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/blockmodel/model/matching.h"

namespace jointsbm::blockmodel {
namespace {

void select_columns(std::vector<float>& shares, const std::vector<std::size_t>& source) {
  std::vector<float> row(source.size());
  for (std::size_t first = 0; first < shares.size(); first += row.size()) {
    std::copy_n(shares.data() + first, row.size(), row.begin());
    for (std::size_t b = 0; b < row.size(); ++b) shares[first + b] = row[source[b]];
  }
}

template <typename Number>
void add_to(std::vector<Number>& sums, const std::vector<Number>& terms) {
  for (std::size_t at = 0; at < sums.size(); ++at) sums[at] += terms[at];
}

// Sums of floats drift, so each row is divided by its own.
void normalise(const float* shares, std::size_t k, double* row) {
  const double total = std::accumulate(shares, shares + k, 0.0);
  for (std::size_t b = 0; b < k; ++b) row[b] = shares[b] / total;
}

}  // namespace

Tally::Tally(const Model& model, std::size_t n, const Parameters& parameters, bool grouped)
    : n_nodes(n), modes(parameters.modes) {
  const std::size_t n_blocks = parameters.k();
  const auto make = [n_blocks](Table& table, bool used) {
    if (used) table.reset(n_blocks, n_blocks);
  };
  for (Table* table : {&edges, &pairs}) make(*table, true);
  for (Table* table : {&value_sums, &value_squares}) make(*table, model.values.used);
  for (Table* table : {&named, &group_pairs, &group_means}) make(*table, grouped);
  make(group_values, grouped && model.values.used);
  by_block.resize(n * n_blocks);
  if (grouped) by_group = by_block;
  for (std::size_t s = 0; s < model.n_weight_sides(); ++s) weights[s].resize(n);
  for (std::size_t s = 0; s < model.n_effect_sides(); ++s) effects[s].resize(n);
}

std::array<std::vector<double>*, 13> Tally::sums() {
  return {&edges.cells(), &pairs.cells(),       &value_sums.cells(),  &value_squares.cells(),
          &named.cells(), &group_pairs.cells(), &group_means.cells(), &group_values.cells(),
          &weights[0],    &weights[1],          &effects[0],          &effects[1],
          &own_effects};
}

void Tally::renumber_groups(const std::vector<std::size_t>& source) {
  select_columns(by_group, source);
  named = named.select_rows(source);
  for (Table* table : {&group_pairs, &group_means, &group_values}) *table = table->select(source);
}

void Tally::renumber(const std::vector<std::size_t>& source) {
  renumber_groups(source);
  select_columns(by_block, source);
  modes.of = select(modes.of, source);
  for (Table* table : {&named, &fitted}) *table = table->select_columns(source);
  for (Table* table : {&edges, &pairs, &value_sums, &value_squares}) *table = table->select(source);
  const std::vector<std::size_t> target = inverse(source);
  for (KeptDraws& draw : kept) draw.blocks = select(target, draw.blocks);
}

void Tally::name_groups() {
  if (!named.empty()) renumber_groups(inverse(match_rows(named, 0, modes)));
}

void Tally::scale(double factor) {
  for (std::vector<float>* shares : {&by_block, &by_group}) {
    for (float& share : *shares) share *= static_cast<float>(factor);
  }
  for (std::vector<double>* values : sums()) {
    for (double& value : *values) value *= factor;
  }
  for (double* value : {&total, &density, &shift, &dispersion}) *value *= factor;
}

void Tally::add(Tally other) {
  if (k() == 0) {
    *this = std::move(other);
    return;
  }
  const std::size_t n_blocks = k();
  Table overlap(n_blocks, n_blocks);
  for (std::size_t first = 0; first < by_group.size(); first += n_blocks) {
    for (std::size_t g = 0; g < n_blocks; ++g) {
      for (std::size_t h = 0; h < n_blocks; ++h)
        overlap(g, h) += static_cast<double>(other.by_group[first + g]) * by_group[first + h];
    }
  }
  other.renumber_groups(inverse(match_rows(overlap, 0, modes)));
  add_to(by_block, other.by_block);
  add_to(by_group, other.by_group);
  for (std::size_t at = 0; at < sums().size(); ++at) add_to(*sums()[at], *other.sums()[at]);
  total += other.total;
  density += other.density;
  shift += other.shift;
  // One chain's poor labelling is no fault of the graph's.
  misfit = std::min(misfit, other.misfit);
  dispersion += other.dispersion;
}

void Tally::in_blocks(std::size_t node, double* row) const {
  if (fitted.empty()) return normalise(by_block.data() + node * k(), k(), row);
  std::copy_n(fitted.row(node), k(), row);
}

void Tally::in_groups(std::size_t node, double* row) const {
  if (by_group.empty()) return in_blocks(node, row);
  normalise(by_group.data() + node * k(), k(), row);
}

std::size_t Tally::label(std::size_t node) const {
  if (!fitted.empty()) return fitted.largest_in_row(node);
  const auto both = [&](std::size_t b) {
    return by_block[node * k() + b] + (by_group.empty() ? 0.0F : by_group[node * k() + b]);
  };
  std::size_t best = 0;
  for (std::size_t b = 1; b < k(); ++b) {
    if (both(b) > both(best)) best = b;
  }
  return best;
}

}  // namespace jointsbm::blockmodel
