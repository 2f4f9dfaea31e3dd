#include "core/blockmodel/scales.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/blockmodel/cholesky.h"
#include "core/blockmodel/saturation.h"

namespace jointsbm::blockmodel {
namespace {

constexpr std::size_t kMaxSteps = 60;
constexpr double kAbsentMass = 1e-6;

}  // namespace

void ScaleFitter::fit(const Counts& counts, Scales& scales) {
  const std::size_t k = counts.sizes.size();
  const std::size_t in = model_->n_sides() - 1;
  scales.density = 1.0;
  for (std::size_t s = 0; s <= in; ++s) {
    scales.weights[s].assign(k, 1.0);
    for (std::size_t b = 0; b < k && model_->degree_correct; ++b) {
      if (counts.masses[s][b] > 0.0) scales.weights[s][b] = counts.sizes[b] / counts.masses[s][b];
    }
  }
  double n_edges = 0.0;
  double expected = 0.0;
  for (std::size_t b = 0; b < k; ++b) {
    for (std::size_t l = 0; l < k; ++l) {
      n_edges += model_->pair_share() * counts.edges(b, l);
      expected += model_->pair_share() * counts.pairs(b, l) * (*theta_)(b, l) *
                  scales.weights[0][b] * scales.weights[in][l];
    }
  }
  if (model_->per_graph_density) scales.density = (n_edges + 1.0) / (expected + 1.0);
  if (model_->degree_correct) {
    fit_weights(counts, n_edges, scales);
    fill_absent_blocks(counts, scales);
  } else if (model_->per_graph_density && !model_->poisson()) {
    scales.density = binary_density(counts, scales.density);
  }
}

// Newton's method, kept inside a shrinking bracket.
double ScaleFitter::binary_density(const Counts& counts, double start) const {
  double density = start;
  double low = 0.0;
  double high = std::numeric_limits<double>::infinity();
  for (std::size_t step = 0; step < kMaxSteps; ++step) {
    double gradient = 1.0 / density - 1.0;
    double curvature = 1.0 / (density * density);
    for (std::size_t cell = 0; cell < theta_->cells().size(); ++cell) {
      const double theta = theta_->cells()[cell];
      const double edges = model_->pair_share() * counts.edges.cells()[cell];
      const double gaps = std::max(0.0, model_->pair_share() * counts.pairs.cells()[cell] - edges);
      const Saturation link(density * theta);
      gradient += theta * link.gradient(edges, gaps);
      curvature += theta * theta * link.curvature(edges, gaps);
    }
    if (gradient * gradient < 1e-12 * curvature) break;
    (gradient > 0.0 ? low : high) = density;
    const double next = density + gradient / curvature;
    density = next > low && next < high ? next : 0.5 * (low + high);
  }
  return density;
}

// The bound as a function of the logs of the weights, side by side, and last of the density.
// Leaves its gradient and its negated second derivatives in the members.
double ScaleFitter::objective(const Counts& counts, double n_edges,
                              const std::vector<double>& logs) {
  const std::size_t k = counts.sizes.size();
  const std::size_t last = logs.size() - 1;
  values_.resize(logs.size());
  std::transform(logs.begin(), logs.end(), values_.begin(), [](double x) { return std::exp(x); });
  gradient_.resize(logs.size());
  curvature_.reset(logs.size(), logs.size());
  double value = 0.0;
  for (std::size_t v = 0; v <= last; ++v) {
    const double pull = v == last ? n_edges + 1.0 : counts.masses[v / k][v % k];
    const double push = values_[v] * (v == last ? 1.0 : kWeightShape * pull);
    value += pull * logs[v] - push;
    gradient_[v] = pull - push;
    curvature_(v, v) = push + 1e-9;
  }
  for (std::size_t b = 0; b < k; ++b) {
    for (std::size_t l = 0; l < k; ++l) {
      const std::array<std::size_t, 3> factors{b, last - k + l, last};
      const double expected = model_->pair_share() * counts.pairs(b, l) * (*theta_)(b, l) *
                              values_[b] * values_[factors[1]] * values_[last];
      if (expected == 0.0) continue;
      value -= expected;
      for (const std::size_t v : factors) {
        gradient_[v] -= expected;
        for (const std::size_t w : factors) curvature_(v, w) += expected;
      }
    }
  }
  return value;
}

void ScaleFitter::fit_weights(const Counts& counts, double n_edges, Scales& scales) {
  const std::size_t k = counts.sizes.size();
  const std::size_t n_weights = model_->n_sides() * k;
  const std::size_t n_free = n_weights + (model_->per_graph_density ? 1 : 0);
  logs_.assign(n_weights + 1, std::log(scales.density));
  for (std::size_t v = 0; v < n_weights; ++v) logs_[v] = std::log(scales.weights[v / k][v % k]);
  double value = objective(counts, n_edges, logs_);
  for (std::size_t iteration = 0; iteration < kMaxSteps; ++iteration) {
    step_.assign(gradient_.data(), gradient_.data() + n_free);
    solve_in_place(curvature_, step_);
    if (std::inner_product(step_.begin(), step_.end(), gradient_.begin(), 0.0) < 1e-9) break;
    double longest = 2.0;
    for (const double step : step_) longest = std::max(longest, std::fabs(step));
    double length = 2.0 / longest;
    double reached = value;
    for (std::size_t halving = 0; halving < 12 && !(reached > value); ++halving) {
      trial_ = logs_;
      for (std::size_t v = 0; v < n_free; ++v) trial_[v] += length * step_[v];
      reached = objective(counts, n_edges, trial_);
      length *= 0.5;
    }
    if (!(reached > value)) break;
    value = reached;
    logs_.swap(trial_);
  }
  for (std::size_t v = 0; v < n_weights; ++v) scales.weights[v / k][v % k] = std::exp(logs_[v]);
  if (model_->per_graph_density) scales.density = std::exp(logs_.back());
}

// The bound says nothing of a block that the graph lacks; use the scale of a first member.
void ScaleFitter::fill_absent_blocks(const Counts& counts, Scales& scales) const {
  const std::size_t k = counts.sizes.size();
  for (std::size_t s = 0; s < model_->n_sides(); ++s) {
    const std::size_t other = model_->n_sides() - 1 - s;
    for (std::size_t b = 0; b < k; ++b) {
      if (counts.masses[s][b] > kAbsentMass) continue;
      double degree = 0.0;
      for (std::size_t l = 0; l < k; ++l) {
        degree += (s == 0 ? (*theta_)(b, l) : (*theta_)(l, b)) * scales.weights[other][l] *
                  counts.masses[other][l];
      }
      scales.weights[s][b] = 1.0 / (kWeightShape + scales.density * degree);
    }
  }
}

}  // namespace jointsbm::blockmodel
