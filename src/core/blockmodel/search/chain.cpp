#include "core/blockmodel/search/chain.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/blockmodel/model/matching.h"

namespace jointsbm::blockmodel {
namespace {

void add_scaled(std::vector<double>& sums, const std::vector<double>& terms, double weight) {
  for (std::size_t i = 0; i < terms.size(); ++i) sums[i] += weight * terms[i];
}

}  // namespace

void Average::add(const Parameters& centre, const Table& theta_variance, double weight) {
  const std::size_t k = centre.k();
  if (total_ == 0.0) {
    sums_ = {Table(k, k), std::vector<double>(k), Table(centre.features.rows(), k), Table(k, k),
             0.0};
    squares_.reset(k, k);
  }
  add_scaled(sums_.theta.cells(), centre.theta.cells(), weight);
  add_scaled(sums_.concentration, centre.concentration, weight);
  add_scaled(sums_.features.cells(), centre.features.cells(), weight);
  add_scaled(sums_.scatter.cells(), centre.scatter.cells(), weight);
  for (std::size_t cell = 0; cell < k * k; ++cell) {
    const double theta = centre.theta.cells()[cell];
    squares_.cells()[cell] += weight * (theta * theta + theta_variance.cells()[cell]);
  }
  sums_.weight_shape += weight * centre.weight_shape;
  total_ += weight;
}

void Average::add(const Average& other) { add(other.mean(), other.theta_variance(), other.total_); }

// The error in the mean counts twice: the steps spread too little about it, and it is off by as
// much.
void Average::allow_for_drift(const std::vector<Table>& batch_means) {
  const auto n = static_cast<double>(batch_means.size());
  if (n < 2.0) return;
  for (const Table& batch : batch_means) {
    for (std::size_t cell = 0; cell < batch.cells().size(); ++cell) {
      const double off = batch.cells()[cell] - sums_.theta.cells()[cell] / total_;
      squares_.cells()[cell] += total_ * 2.0 * off * off / (n * (n - 1.0));
    }
  }
}

Parameters Average::mean() const {
  Parameters mean = sums_;
  for (std::vector<double>* sums :
       {&mean.theta.cells(), &mean.concentration, &mean.features.cells(), &mean.scatter.cells()}) {
    for (double& sum : *sums) sum /= total_;
  }
  mean.weight_shape /= total_;
  if (mean.scatter(0, 0) == 0.0) mean.scatter = Table();
  return mean;
}

Table Average::theta_variance() const {
  Table variance = squares_;
  for (std::size_t cell = 0; cell < variance.cells().size(); ++cell) {
    const double mean = sums_.theta.cells()[cell] / total_;
    variance.cells()[cell] = std::max(0.0, variance.cells()[cell] / total_ - mean * mean);
  }
  return variance;
}

Chain::Chain(Ascent& ascent, Freedom freedom) : ascent_(&ascent), freedom_(freedom) {
  if (!freedom.theta) least_scatter_ = ascent.parameters().scatter;
  // One graph can't differ from its own Theta.
  if (freedom.theta && ascent.census().n_graphs < 2.0) freedom_.scatter = false;
  next_.target.resize(ascent.k());
  std::iota(next_.target.begin(), next_.target.end(), std::size_t{0});
  next_.weight_factors.fill(std::vector<double>(ascent.k(), 1.0));
  ascent.ask(BeginChain{});
}

Average Chain::run(std::size_t n_steps, double tally_weight) {
  constexpr std::size_t kBatches = 4;  // More would be too short to show a slow drift.
  Average average;
  next_.tally_weight = tally_weight;
  std::vector<Table> batch_means;
  for (std::size_t done = 0; done < n_steps;) {
    Average batch;
    for (const std::size_t end = std::min(n_steps, done + (n_steps + kBatches - 1) / kBatches);
         done < end; ++done) {
      draw_parameters(ascent_->ask(next_), batch, tally_weight > 0.0 ? tally_weight : 1.0);
    }
    batch_means.push_back(batch.mean().theta);
    average.add(batch);
  }
  average.allow_for_drift(batch_means);
  return average;
}

void Chain::end(const Parameters& parameters) {
  ascent_->ask(EndChain{});
  ascent_->set_parameters(parameters);
}

// Densities, and each block's degree weights, are made to average 1. Theta takes up the rest.
void Chain::set_factors(const Totals& totals) {
  next_.density_factor = totals.n_graphs / totals.density;
  for (std::size_t s = 0; s < ascent_->model().n_weight_sides(); ++s) {
    for (std::size_t b = 0; b < totals.sizes.size(); ++b) {
      next_.weight_factors[s][b] =
          totals.sizes[b] > 0.0 ? totals.sizes[b] / (totals.weights[s][b] + 1e-6) : 1.0;
    }
  }
}

// Theta is drawn from its conditional. The others take one step towards their best for these
// labels.
void Chain::draw_parameters(const DrawnTotals& drawn, Average& average, double weight) {
  const Model& model = ascent_->model();
  const Parameters& old = ascent_->parameters();
  const Totals& totals = drawn.totals;
  const std::size_t k = old.k();
  const std::size_t in = model.n_sides() - 1;
  Parameters centre = freedom_.theta ? ascent_->estimator().improve(old, totals, kEvenness) : old;
  if (!freedom_.concentration) centre.concentration = old.concentration;
  if (freedom_.scatter) centre.scatter = drawn.scatter.rows() > 0 ? drawn.scatter : least_scatter_;
  for (std::size_t cell = 0; cell < least_scatter_.cells().size(); ++cell) {
    centre.scatter.cells()[cell] =
        std::max(centre.scatter.cells()[cell], least_scatter_.cells()[cell]);
  }
  if (freedom_.theta) set_factors(totals);

  // A block's nodes only sample the weights that such nodes have, so their mean is noisy too.
  const double weight_variance =
      drawn.squared_weights / (totals.n_nodes * static_cast<double>(model.n_sides()) + 1.0);
  const auto mean_weight_variance = [&](std::size_t b) {
    return weight_variance / (totals.sizes[b] + 1.0);
  };
  const EdgeFamily& family = model.family->pooled();
  Parameters next = centre;
  Parameters variance = centre;
  // About the posterior's own spread, which Theta feels through the labels.
  const auto jitter = [&](double curvature) {
    return std::exp(ascent_->random().normal() / std::sqrt(curvature));
  };
  for (std::size_t b = 0; b < k && freedom_.concentration; ++b)
    next.concentration[b] *= jitter(totals.bends[b] + kEvenness);
  if (freedom_.theta && ascent_->estimator().estimates_shape())
    next.weight_shape *= jitter(totals.shape_score.bend + 10.0);
  for (std::size_t b = 0; b < k; ++b) {
    for (std::size_t l = model.first_column(b); l < k; ++l) {
      const double factor =
          next_.density_factor * next_.weight_factors[0][b] * next_.weight_factors[in][l];
      const Cell belief =
          ascent_->estimator().belief({totals.edges(b, l), totals.pairs(b, l) * factor});
      const double mean = belief.edges / belief.pairs;
      const double from_weights =
          (mean_weight_variance(b) + mean_weight_variance(l)) * (b == l && in == 0 ? 2.0 : 1.0);
      centre.theta(b, l) = mean;
      variance.theta(b, l) = family.belief_variance(belief) + mean * mean * from_weights;
      if (freedom_.theta) next.theta(b, l) = family.draw_mean(belief, ascent_->random());
      if (model.directed) continue;
      for (Parameters* mirrored : {&centre, &variance, &next})
        mirrored->theta(l, b) = mirrored->theta(b, l);
    }
  }

  // The likelihood is the same under any numbering of all graphs at once, so the tallies fix one.
  if (freedom_.theta) next_.target = match_rows(drawn.overlap, ascent_->n_fixed_blocks());
  std::vector<std::size_t> source(k);
  for (std::size_t b = 0; b < k; ++b) source[next_.target[b]] = b;
  agreement_ = 0.0;
  for (std::size_t b = 0; b < k; ++b)
    agreement_ += drawn.overlap(b, next_.target[b]) / std::max(totals.n_nodes, 1.0);
  average.add(select_blocks(centre, source), select_blocks(variance, source).theta, weight);
  ascent_->set_parameters(select_blocks(next, source));
}

}  // namespace jointsbm::blockmodel
