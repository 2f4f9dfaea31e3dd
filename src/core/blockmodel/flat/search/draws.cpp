#include "core/blockmodel/flat/search/draws.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/blockmodel/model/concentration.h"
#include "core/blockmodel/model/matching.h"

namespace jointsbm::blockmodel {
namespace {

// A block's nodes only sample the weights and effects that such nodes have, so their mean is noisy
// too. This is what a cell's variance gains, for each unit of theirs.
double sampling_of_nodes(const Model& model, const Totals& totals, std::size_t b, std::size_t l) {
  return (1.0 / (totals.sizes[b] + 1.0) + 1.0 / (totals.sizes[l] + 1.0)) / model.cell_share(b, l);
}

// A table without scatter is empty.
Table at_least(Table scatter, const Table& least) {
  if (scatter.empty()) return least;
  for (std::size_t cell = 0; cell < least.cells().size(); ++cell) {
    scatter.cells()[cell] = std::max(scatter.cells()[cell], least.cells()[cell]);
  }
  return scatter;
}

}  // namespace

Draws::Draws(Ascent& ascent, Freedom freedom, bool begins_tally)
    : ascent_(&ascent), freedom_(freedom) {
  if (!freedom.theta) {
    least_scatter_ = ascent.parameters().scatter;
    least_value_scatter_ = ascent.parameters().values.scatter;
  }
  // One graph can't differ from its own Theta.
  if (freedom.theta && ascent.census().n_graphs < 2.0) freedom_.scatter = false;
  next_.scatters = freedom_.scatter;
  next_.target = first_numbers(ascent.k());
  next_.weight_factors.fill(std::vector<double>(ascent.k(), 1.0));
  ascent.ask(OpenDraws{{}, begins_tally});
}

void Draws::wander(std::size_t n_steps) {
  run(n_steps);
  ascent_->ask(CloseDraws{});
}

// Densities, and each block's degree weights, are made to average 1. Theta takes up the rest.
void Draws::set_factors(const Totals& totals) {
  next_.density_factor = totals.n_graphs / totals.density;
  for (std::size_t s = 0; s < ascent_->model().n_weight_sides(); ++s) {
    for (std::size_t b = 0; b < totals.sizes.size(); ++b) {
      next_.weight_factors[s][b] =
          totals.sizes[b] > 0.0 ? totals.sizes[b] / (totals.weights[s][b] + 1e-6) : 1.0;
    }
  }
}

void Draws::draw_theta(const DrawnTotals& drawn, Step& step) {
  const Model& model = ascent_->model();
  const Totals& totals = drawn.totals;
  const std::size_t k = totals.sizes.size();
  const std::size_t in = model.n_sides() - 1;
  const double weight_variance =
      drawn.squared_weights / (totals.n_nodes * static_cast<double>(model.n_sides()) + 1.0);
  const EdgeFamily& family = model.family->pooled();
  for (std::size_t b = 0; b < k; ++b) {
    for (std::size_t l = model.first_column(b); l < k; ++l) {
      const double factor =
          next_.density_factor * next_.weight_factors[0][b] * next_.weight_factors[in][l];
      const Cell belief =
          ascent_->estimator().belief({totals.edges(b, l), totals.pairs(b, l) * factor});
      const double mean = belief.edges / belief.pairs;
      step.centre.theta(b, l) = mean;
      step.variance.theta(b, l) =
          family.belief_variance(belief) +
          mean * mean * weight_variance * sampling_of_nodes(model, totals, b, l);
      if (freedom_.theta) step.next.theta(b, l) = family.draw_mean(belief, ascent_->random());
    }
  }
}

void Draws::draw_values(const Totals& totals, Step& step) {
  const Model& model = ascent_->model();
  const std::size_t k = totals.sizes.size();
  const ValueParameters shown =
      estimate_values(model, totals.values, totals.sizes, totals.n_graphs);
  const double effect_variance = model.values.effects ? shown.effect_variance : 0.0;
  Random& random = ascent_->random();
  for (std::size_t b = 0; b < k; ++b) {
    for (std::size_t l = model.first_column(b); l < k; ++l) {
      const double variance =
          shown.variance(b, l) / (totals.values.telling[b * k + l].n + NormalFit::kMeanWeight);
      step.centre.values.mean(b, l) = shown.mean(b, l);
      step.variance.values.mean(b, l) =
          variance + effect_variance * sampling_of_nodes(model, totals, b, l);
      if (!freedom_.theta) continue;
      step.next.values.mean(b, l) += std::sqrt(variance) * random.normal();
      step.next.values.variance(b, l) *=
          std::exp(random.normal() / std::sqrt(0.5 * totals.values.cells[b * k + l].n + 1.0));
    }
  }
}

// Theta is drawn from its conditional. The others take one step towards their best for these
// labels.
Drawn Draws::step(bool tallies) {
  next_.tallies = tallies;
  const DrawnTotals drawn = ascent_->ask(next_);
  const Parameters& old = ascent_->parameters();
  const Totals& totals = drawn.totals;
  const std::size_t k = old.k();
  const double evenness = evenness_of(old.concentration);
  Parameters centre = freedom_.theta ? ascent_->estimator().improve(old, totals, evenness) : old;
  centre.name_priors = nullptr;
  if (!freedom_.concentration) centre.concentration = old.concentration;
  if (freedom_.scatter) {
    centre.scatter = at_least(drawn.scatter, least_scatter_);
    centre.values.scatter = at_least(drawn.value_scatter, least_value_scatter_);
  }
  if (freedom_.theta) set_factors(totals);

  Step step{centre, centre, centre};
  step.variance.coefficients.reset(kParts, old.coefficients.columns());
  // About the posterior's own spread, which Theta feels through the labels.
  const auto jitter = [&](double curvature) {
    return std::exp(ascent_->random().normal() / std::sqrt(curvature));
  };
  // An empty block has no curvature, and must not jump further than one step can bring it back.
  for (std::size_t b = 0; b < k && freedom_.concentration; ++b)
    step.next.concentration[b] *= jitter(totals.bends[b] + evenness + 1.0);
  if (freedom_.theta && ascent_->estimator().estimates_shape())
    step.next.weight_shape *= jitter(totals.shape_score.bend + 10.0);
  draw_theta(drawn, step);
  if (ascent_->model().values.used) draw_values(totals, step);
  for (Parameters* parameters : {&step.centre, &step.variance, &step.next}) {
    if (!ascent_->model().directed) parameters->mirror();
  }

  if ((freedom_.theta || tallies) &&
      ascent_->terms().find_in_chain(*ascent_, ScoreTerms::kDraw, tallies) && freedom_.theta)
    ascent_->terms().draw(step.centre, step.variance, step.next, ascent_->random());

  // The likelihood is the same under any numbering of all graphs at once, so the tallies fix one.
  if (freedom_.theta)
    next_.target = match_rows(drawn.overlap, ascent_->n_fixed_blocks(), old.modes);
  const std::vector<std::size_t> source = inverse(next_.target);
  if (old.name_priors) {
    step.next.name_priors = ascent_->names().draw(totals.nodes, old, ascent_->random());
    if (tallies) ascent_->names().tally(source);
  }
  ascent_->set_parameters(select_blocks(step.next, source));
  return {select_blocks(step.centre, source), select_blocks(step.variance, source), totals.sizes,
          totals.bound};
}

}  // namespace jointsbm::blockmodel
