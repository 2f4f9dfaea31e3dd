#include "core/blockmodel/driver/average.h"

#include <algorithm>
#include <utility>

namespace jointsbm::blockmodel {
namespace {

void add_scaled(Parameters& sums, Parameters terms, double weight) {
  if (sums.k() == 0) sums.weight_shape = sums.values.effect_variance = 0.0;
  for (std::size_t t = 0; t < sums.squares().size(); ++t)
    sums.squares()[t]->add(*terms.squares()[t], weight);
  sums.features.add(terms.features, weight);
  sums.traits.add(terms.traits, weight);
  sums.coefficients.add(terms.coefficients, weight);
  sums.concentration.resize(terms.k());
  for (std::size_t b = 0; b < terms.k(); ++b)
    sums.concentration[b] += weight * terms.concentration[b];
  sums.weight_shape += weight * terms.weight_shape;
  sums.values.effect_variance += weight * terms.values.effect_variance;
  sums.modes = terms.modes;
}

// Adds `factor` times the squares of the cells whose variance is wanted.
void add_squares(Parameters& sums, const Parameters& terms, double factor) {
  for (const auto& [to, from] :
       {std::pair{&sums.theta, &terms.theta}, std::pair{&sums.values.mean, &terms.values.mean},
        std::pair{&sums.coefficients, &terms.coefficients}}) {
    for (std::size_t cell = 0; cell < to->cells().size(); ++cell) {
      to->cells()[cell] =
          std::max(0.0, to->cells()[cell] + factor * from->cells()[cell] * from->cells()[cell]);
    }
  }
}

}  // namespace

void Average::add(const Parameters& centre, const Parameters& variance, double weight) {
  add_scaled(sums_, centre, weight);
  add_scaled(variances_, variance, weight);
  if (squares_.k() == 0) add_scaled(squares_, centre, 0.0);
  add_squares(squares_, centre, weight);
  total_ += weight;
}

Parameters Average::mean() const {
  Parameters mean;
  add_scaled(mean, sums_, 1.0 / total_);
  return mean;
}

Parameters Average::variance(double factor) const {
  Parameters variance;
  add_scaled(variance, squares_, factor / total_);
  add_squares(variance, mean(), -factor);
  add_scaled(variance, variances_, 1.0 / total_);
  return variance;
}

}  // namespace jointsbm::blockmodel
