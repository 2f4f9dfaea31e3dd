#include "core/blockmodel/terms/steps.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/blockmodel/nested/traits.h"

namespace jointsbm::blockmodel {
namespace {

void eliminate_cells(TermEvidence& evidence) {
  for (std::size_t c = 0; c < evidence.cells.rows(); ++c)
    evidence.eliminate(evidence.cells.row(c), 0.0, 0.0);
}

}  // namespace

void TermSteps::find_aliases(Channel& channel) {
  const Model& model = channel.model();
  least_.assign(model.terms.n_columns(), 0.0);
  if (least_.empty()) return;
  channel.ask(StartEqual{});
  TermEvidence found = channel.ask(
      ScoreTerms{{}, ScoreTerms::kMemberships, false, true})[model.has(kRates) ? kRates : kValues];
  // Each graph's sums are rounded.
  std::vector<double> rounding(least_.size(), 1e-7 * channel.census().n_graphs);
  for (std::size_t q = 0; q < least_.size(); ++q) rounding[q] += 1e-7 * found.information(q, q);
  eliminate_cells(found);
  const Newton newton(found.information, 0.0, rounding);
  for (std::size_t q = 0; q < least_.size(); ++q) least_[q] = newton.holds(q) ? HUGE_VAL : 0.0;
}

double TermSteps::find(Channel& channel, ScoreTerms::Source source, bool own) {
  const Model& model = channel.model();
  const std::size_t n = model.terms.n_columns();
  step_.reset(kParts, n);
  variances_.reset(kParts, n);
  if (n == 0) return 0.0;
  least_.resize(n);
  separates_.resize(n);
  directed_ = model.directed;
  std::array<TermEvidence, kParts> parts = channel.ask(ScoreTerms{{}, source, own, false});
  double gain = 0.0;
  for (const Part part : {kRates, kValues}) {
    if (!model.has(part)) continue;
    TermEvidence& found = parts[part];
    const double* coefficients = channel.parameters().coefficients.row(part);
    eliminate_cells(found);
    means_[part].reset(found.cells.rows(), n);
    for (std::size_t q = 0; q < n; ++q) {
      found.score[q] -= kCoefficientPrecision * coefficients[q];
      for (std::size_t c = 0; c < found.cells.rows(); ++c) {
        const double information = found.cells(c, TermEvidence::kInformation);
        if (information > 1e-5)
          means_[part](c, q) = found.cells(c, TermEvidence::kCross + q) / information;
      }
    }
    const Newton& newton = newtons_[part].emplace(found.information, kCoefficientPrecision, least_);
    std::vector<double> step = newton.solve(found.score);
    gain += 0.5 * std::inner_product(step.begin(), step.end(), found.score.begin(), 0.0);
    if (part == kRates) limit_step(model.terms, coefficients, step);
    std::copy(step.begin(), step.end(), step_.row(part));
    std::copy_n(newton.variances().data(), n, variances_.row(part));
  }
  return gain;
}

// The graphs' own effects cost several steps each time, and change little.
bool TermSteps::find_in_chain(Channel& channel, ScoreTerms::Source source, bool counts) {
  if (channel.model().terms.n_columns() == 0) return false;
  const bool is_dear = source == ScoreTerms::kDraw && channel.census().n_nodes > 3e4;
  if (is_dear && n_steps_++ % 4 != 0 && !(counts && n_counted_ == 0)) return false;
  if (counts) ++n_counted_;
  find(channel, source, counts && (n_counted_ == 1 || n_counted_ % 24 == 0));
  return true;
}

// Where a term separates, the likelihood does not fall however far its coefficient goes.
void TermSteps::find_separation(Channel& channel, ScoreTerms::Source source) {
  const Model& model = channel.model();
  const std::size_t n = model.terms.n_columns();
  if (n == 0 || !model.has(kRates)) return;
  find(channel, source);
  const Parameters fitted = channel.parameters();
  for (std::size_t q = 0; q < n; ++q) {
    const double own = fitted.coefficients(kRates, q);
    if (std::fabs(own) < 1.0) continue;
    std::vector<double> step(n, 0.0);
    step[q] = std::copysign(2.0, own);
    limit_step(model.terms, fitted.coefficients.row(kRates), step);
    Table change(kParts, n);
    change(kRates, q) = step[q];
    Parameters further = fitted;
    follow(further, change);
    further.coefficients.add(change, 1.0);
    channel.set_parameters(further);
    TermEvidence found = channel.ask(ScoreTerms{{}, source, false, false})[kRates];
    eliminate_cells(found);
    // One pair against it would pull back by about 1.
    const double pull = -found.score[q] * std::copysign(1.0, own);
    separates_[q] = pull < 0.02 * std::min(1.0, std::fabs(step[q]) / variances_(kRates, q));
  }
  channel.set_parameters(fitted);
}

void TermSteps::follow(Parameters& parameters, const Table& change) const {
  const std::size_t k = parameters.k();
  for (const Part part : {kRates, kValues}) {
    const Table& means = means_[part];
    if (means.empty()) continue;
    const auto taken = [&](std::size_t cell) {
      return std::inner_product(change.row(part), change.row(part + 1), means.row(cell), 0.0);
    };
    const double by_levels = taken(means.rows() - 1);
    const auto move = [&](double& level, double by) {
      level = part == kRates ? level * std::exp(-by) : level - by;
    };
    Table& cells = part == kRates ? parameters.theta : parameters.values.mean;
    for (std::size_t cell = 0; cell < k * k; ++cell)
      move(cells.cells()[cell], taken(cell) - by_levels);
    if (!directed_) cells.mirror();
    for (std::size_t b = 0; b < parameters.traits.rows(); ++b) {
      const bool scaled = part == kValues || is_whole(parameters, b);
      move(parameters.traits(b, part == kRates ? kRate : kMean),
           taken(k * k + b) - (scaled ? by_levels : 0.0));
    }
  }
}

Table TermSteps::variances() const {
  Table variances = variances_;
  for (std::size_t q = 0; q < separates_.size(); ++q) {
    if (separates_[q]) variances(kRates, q) = HUGE_VAL;
  }
  return variances;
}

void TermSteps::take(Parameters& parameters) const {
  if (step_.empty()) return;
  follow(parameters, step_);
  parameters.coefficients.add(step_, 1.0);
}

void TermSteps::draw(Parameters& centre, Parameters& variance, Parameters& next,
                     Random& random) const {
  // Beyond this variance the posterior is far from normal, and a draw would leave the parts that
  // edges spare far behind.
  constexpr double kWidest = 0.25;
  Table change = step_;
  for (const Part part : {kRates, kValues}) {
    if (!newtons_[part]) continue;
    std::vector<double> noise(step_.columns());
    for (double& own : noise) own = random.normal();
    noise = newtons_[part]->spread(noise);
    for (std::size_t q = 0; q < noise.size(); ++q)
      change(part, q) +=
          variances_(part, q) < kWidest && !(part == kRates && separates_[q]) ? noise[q] : 0.0;
  }
  follow(centre, change);
  follow(next, change);
  centre.coefficients.add(step_, 1.0);
  next.coefficients.add(change, 1.0);
  variance.coefficients = variances_;
}

}  // namespace jointsbm::blockmodel
