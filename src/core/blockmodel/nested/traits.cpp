#include "core/blockmodel/nested/traits.h"

#include <algorithm>

namespace jointsbm::blockmodel {
namespace {

ValueLaw value_law(double mean, double variance, double scatter) {
  return {mean, variance, scatter, kLogTwoPi + std::log(variance)};
}

BetweenLaw between_law(const Parameters& parameters, std::size_t a, std::size_t b) {
  BetweenLaw law;
  if (!parameters.modes.pair_up(a, b)) return law;
  law.rate = parameters.theta(a, b);
  law.spread = parameters.scatter(a, b);
  const double log_spread = std::log1p(law.spread);
  law.log_edge = std::log(law.rate) - log_spread;
  law.shape = law.rate / law.spread;
  law.bundles = law.shape * log_spread;
  law.followers = 1.0 - log_spread / law.spread;
  const ValueParameters& values = parameters.values;
  if (!values.mean.empty())
    law.values = value_law(values.mean(a, b), values.variance(a, b), values.scatter(a, b));
  return law;
}

}  // namespace

bool suits_nesting(const Parameters& parameters) {
  const std::size_t k = parameters.k();
  const Table& traits = parameters.traits;
  const ValueParameters& values = parameters.values;
  if (traits.rows() != k || traits.columns() != kTraits || parameters.scatter.empty() ||
      values.scatter.empty() != values.mean.empty())
    return false;
  Parameters own = parameters;
  for (std::size_t term = 0; term < Terms{k}.count(); ++term) {
    for (std::size_t trait = 0; trait < kOdds; ++trait) {
      const double* value = parameter_of(own, term, trait);
      if (value != nullptr && !(std::isfinite(*value) && (trait == kMean || *value > 0.0)))
        return false;
    }
  }
  return true;
}

double* parameter_of(Parameters& parameters, std::size_t term, std::size_t trait) {
  const Terms terms{parameters.k()};
  if (term >= terms.sizes(0))
    return trait < 2 ? &parameters.traits(term - terms.sizes(0), kOdds + trait) : nullptr;
  if (term >= terms.inside(0)) return &parameters.traits(term - terms.inside(0), trait);
  Table& table = *parameters.squares()[trait];
  return table.empty() ? nullptr : &table.cells()[term];
}

// The number of communities less one is binomial, and their sizes less one Dirichlet-multinomial.
double SizeLaw::block(double n_nodes, double n_communities) const {
  if (n_nodes == 0.0) return 0.0;
  return log_gamma(concentration + n_nodes) - log_gamma_concentration +
         std::log(n_communities / n_nodes) + (n_communities - 1.0) * log_odds +
         (n_nodes - 1.0) * log_uncut + log_gamma(n_communities * even) -
         log_gamma(n_nodes + n_communities * (even - 1.0));
}

double SizeLaw::community(double size) const {
  return size == 1.0 ? 0.0 : std::log(size) + log_gamma(size - 1.0 + even) - log_gamma_even;
}

Laws::Laws(const Model& model, const Parameters& parameters)
    : model_(&model),
      parameters_(parameters),
      k_(parameters.k()),
      has_rates_(!model.family->is_complete()) {
  for (std::size_t a = 0; a < k_; ++a) {
    for (std::size_t b = 0; b < k_; ++b) {
      between_.push_back(between_law(parameters, a, b));
      if (!has_rates_) between_.back().bundles = between_.back().followers = 0.0;
    }
    const double* own = parameters.traits.row(a);
    inside_.push_back(
        {own[kRate], 1.0 / own[kSpread], value_law(own[kMean], own[kVariance], own[kScatter])});
    const double concentration = parameters.concentration[a];
    sizes_.push_back({concentration, own[kOdds], own[kEven], log_gamma(concentration),
                      log_gamma(own[kEven]), std::log(own[kOdds]), -std::log1p(own[kOdds])});
  }
  unit_between_ = between_;
}

// A sparser graph has fewer edges between its communities, which are themselves as dense as ever.
void Laws::set_density(double density) {
  if (density == density_) return;
  density_ = density;
  const double log_density = std::log(density);
  between_ = unit_between_;
  for (BetweenLaw& law : between_) {
    law.rate *= density;
    law.bundles *= density;
    law.shape *= density;
    law.log_edge += log_density;
  }
  for (std::size_t b = 0; b < k_; ++b) {
    if (is_whole(parameters_, b)) inside_[b].rate = parameters_.traits(b, kRate) * density;
  }
}

void Laws::add_inside(std::size_t block, const Moments& cell, double pairs, const Moments& added,
                      double added_pairs, LogSum& sum) const {
  if (!has_insides()) return;
  const InsideLaw& law = inside_[block];
  if (has_rates_) {
    const double before = law.shape + law.rate * pairs;
    const double after = before + law.rate * added_pairs;
    sum.add((law.shape + cell.n) * std::log(before / after));
    if (added.n > 0.0) {
      sum.add(added.n * std::log(law.rate * law.shape / after));
      sum.add_rising(cell.n, added.n, law.shape);
    }
  }
  if (has_values() && added.n > 0.0)
    sum.add(law.values.score(cell + added) - law.values.score(cell));
}

}  // namespace jointsbm::blockmodel
