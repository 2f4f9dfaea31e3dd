#include "core/blockmodel/nested/nested_totals.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/blockmodel/model/attributes.h"
#include "core/blockmodel/model/concentration.h"

namespace jointsbm::blockmodel {
namespace {

// Every trait's prior is normal on the scale of its steps.
constexpr double kPriorPrecision = 0.2;
constexpr double kLongestStep = 1.0;

}  // namespace

NestedTotals::NestedTotals(const Model& model, std::size_t k)
    : nodes(k),
      communities(k),
      slopes(Terms{k}.count(), n_cell_traits(model)),
      bends(slopes),
      share_slopes(k + model.first_modes.n_modes()),
      share_bends(share_slopes),
      features(model.n_features(), k) {}

template <typename Visit>
void NestedTotals::each(const Visit& visit) {
  std::size_t at = 0;
  for (double* sum : {&bound, &n_graphs, &presences, &variety, &density, &shift, &n_effects,
                      &squared_effects, &shape_score.slope, &shape_score.bend})
    visit(at++, *sum);
  for (std::vector<double>* sums : {&nodes, &communities, &slopes.cells(), &bends.cells(),
                                    &share_slopes, &share_bends, &features.cells()}) {
    for (double& sum : *sums) visit(at++, sum);
  }
}

std::size_t NestedTotals::size() {
  std::size_t count = 0;
  each([&](std::size_t /*at*/, double /*sum*/) { ++count; });
  return count;
}

void NestedTotals::add_to(Sums& sums) {
  each([&](std::size_t at, double sum) {
    if (sum != 0.0) sums.add(at, sum);
  });
}

void NestedTotals::read(const Sums& sums) {
  each([&](std::size_t at, double& sum) { sum = sums[at]; });
}

double NestedEstimator::prior_centre(const Terms& terms, std::size_t term,
                                     std::size_t trait) const {
  if (term >= terms.sizes(0)) return trait == 0 ? 0.05 : 2.0;
  switch (trait) {
    case kRate:
      return term >= terms.inside(0) ? std::max(std::sqrt(mean_rate_), mean_rate_) : mean_rate_;
    case kMean:
      return 0.0;
    case kVariance:
      return 0.5;
    default:
      return 0.05;
  }
}

bool NestedEstimator::is_free(const Parameters& parameters, std::size_t term,
                              std::size_t trait) const {
  const Terms terms{parameters.k()};
  if (term >= terms.sizes(0)) return trait < 2 && !is_whole(parameters, term - terms.sizes(0));
  if (trait < kMean && model_->family->is_complete()) return false;
  if (term >= terms.inside(0)) return !parameters.modes.two();
  const std::size_t a = term / terms.k;
  const std::size_t b = term % terms.k;
  return b >= model_->first_column(a) && parameters.modes.pair_up(a, b);
}

Parameters NestedEstimator::neutral(Parameters flat) const {
  const Terms terms{flat.k()};
  flat.scatter = flat.theta;
  flat.values.scatter = flat.values.mean;
  flat.traits.reset(terms.k, kTraits);
  for (std::size_t term = 0; term < terms.count(); ++term) {
    for (std::size_t trait = 0; trait < kOdds; ++trait) {
      if (double* value = parameter_of(flat, term, trait))
        *value = prior_centre(terms, term, trait);
    }
  }
  return flat;
}

void NestedEstimator::tidy(Parameters& parameters) const {
  // Binary edges are then all but certain. Cliques would drive the rate on without end, and a node
  // could no longer join one, whose edges would all have to have come at once.
  constexpr double kFullRate = 6.0;
  const Terms terms{parameters.k()};
  for (std::size_t term = 0; term < terms.sizes(0) && !model_->family->counts(); ++term) {
    double& rate = *parameter_of(parameters, term, kRate);
    rate = std::min(rate, kFullRate);
  }
  for (std::size_t term = 0; term < terms.sizes(0) && model_->values.used; ++term) {
    double& variance = *parameter_of(parameters, term, kVariance);
    variance =
        std::max(variance, model_->values.least_variance(*parameter_of(parameters, term, kMean)));
  }
  if (!model_->directed) parameters.mirror();
}

NestedEstimator::Step NestedEstimator::improve(const Parameters& old, const NestedTotals& totals,
                                               bool drawn) const {
  const Terms terms{old.k()};
  Step step{old, old};
  Parameters& next = step.centre;
  step.variance.coefficients.reset(kParts, old.coefficients.columns());
  for (std::size_t term = 0; term < terms.count(); ++term) {
    for (std::size_t trait = 0; trait < n_cell_traits(*model_); ++trait) {
      double* value = parameter_of(next, term, trait);
      if (value == nullptr) continue;
      double& variance = *parameter_of(step.variance, term, trait);
      variance = 0.0;
      if (!is_free(old, term, trait)) continue;
      const double centre = prior_centre(terms, term, trait);
      const double slope = totals.slopes(term, trait) -
                           kPriorPrecision * (trait == kMean ? *value : std::log(*value / centre));
      const double bend = std::max(std::max(totals.bends(term, trait), 0.0) + kPriorPrecision,
                                   std::fabs(slope) / kLongestStep);
      *value = stepped(*value, trait, slope / bend);
      variance = 1.0 / bend;
    }
  }
  if (!model_->directed) step.variance.mirror();

  // Densities average 1 and shifts 0. The graphs' next draws of them follow suit.
  const double density = drawn ? totals.density / totals.n_graphs : 1.0;
  const double shift = drawn ? totals.shift / totals.n_graphs : 0.0;
  for (double& rate : next.theta.cells()) rate *= density;
  for (double& mean : next.values.mean.cells()) mean += shift;
  for (std::size_t b = 0; b < terms.k; ++b) {
    if (is_whole(old, b)) next.traits(b, kRate) *= density;
    next.traits(b, kMean) += shift;
  }
  next.features = fit_features(*model_, totals.features);
  Totals shares;
  shares.slopes = totals.share_slopes;
  shares.bends = totals.share_bends;
  next.concentration = improve_concentration(old, shares, 0.0);
  if (drawn && model_->degree_correct)
    next.weight_shape = improve_shape(old.weight_shape, totals.shape_score);
  if (drawn && model_->values.effects) {
    next.values.effect_variance =
        (totals.squared_effects + NormalFit::kPriorVariance) / (totals.n_effects + 1.0);
  }
  tidy(next);
  return step;
}

Parameters NestedEstimator::draw(const Step& step, Random& random) const {
  constexpr double kLongestJump = 2.0;  // The normal approximation fails further out.
  Parameters drawn = step.centre;
  Parameters variance = step.variance;
  for (std::size_t term = 0; term < Terms{drawn.k()}.count(); ++term) {
    for (std::size_t trait = 0; trait < n_cell_traits(*model_); ++trait) {
      if (!is_free(drawn, term, trait)) continue;
      const double jump = std::sqrt(*parameter_of(variance, term, trait)) * random.normal();
      double& value = *parameter_of(drawn, term, trait);
      value = stepped(value, trait, std::clamp(jump, -kLongestJump, kLongestJump));
    }
  }
  tidy(drawn);
  return drawn;
}

// Communities are what the parameters are learned from. Scatters are free, since they shrink to
// nothing unless needed. A block must also be worth a nat in each graph that has it, or it would
// pay to give twins a name each, just to say that there are two.
double NestedEstimator::penalty(const Parameters& parameters, const NestedTotals& totals) const {
  const Terms terms{parameters.k()};
  const auto k = static_cast<double>(terms.k);
  double n_free = k * static_cast<double>(1 + model_->n_features() - model_->attributes.size());
  n_free += static_cast<double>(model_->n_coefficients() + model_->n_node_spreads()) +
            (totals.n_graphs - 1.0) * static_cast<double>(model_->n_graph_levels());
  for (std::size_t term = 0; term < terms.count(); ++term) {
    const std::size_t a = term / terms.k;
    if (a < terms.k && term == terms.between(a, a) && is_whole(parameters, a)) continue;
    for (std::size_t trait = 0; trait < n_cell_traits(*model_); ++trait)
      n_free +=
          is_free(parameters, term, trait) && trait != kSpread && trait != kScatter ? 1.0 : 0.0;
  }
  const double n_communities =
      std::accumulate(totals.communities.begin(), totals.communities.end(), 0.0);
  return 0.5 * n_free * std::log(n_communities + 10.0) + totals.presences;
}

}  // namespace jointsbm::blockmodel
