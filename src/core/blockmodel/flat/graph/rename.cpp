#include "core/blockmodel/flat/graph/rename.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace jointsbm::blockmodel {

void Renamer::update(Draw& draw, const NodePriors& name_priors, const std::vector<Label>& pinned,
                     Random& random) {
  const std::size_t k = draw.k();
  if (draw.labels.empty()) return;
  from_names_.reset(name_priors ? k : 0, k);
  for (std::size_t i = 0; i < draw.labels.size() && name_priors; ++i) {
    for (std::size_t b = 0; b < k; ++b)
      from_names_(draw.labels[i], b) += name_priors.weight * name_priors(i, b);
  }
  posterior_.set_groups(draw.counts, from_names_);
  current_.blocks.resize(k);
  std::iota(current_.blocks.begin(), current_.blocks.end(), std::size_t{0});
  current_.log_density = std::log(draw.density);
  for (std::size_t s = 0; s < model_->n_weight_sides(); ++s) current_.log_factors[s].assign(k, 0.0);
  log_posterior_ = posterior_.log_posterior(current_);

  free_ = current_.blocks;
  for (const Label label : pinned) {
    if (label >= 0) free_[static_cast<std::size_t>(label)] = k;
  }
  free_.erase(std::remove(free_.begin(), free_.end(), k), free_.end());
  n_free_present_ = 0;
  for (std::size_t& group : free_) {
    if (draw.counts.sizes[group] > 0.0) std::swap(group, free_[n_free_present_++]);
  }
  // An odd number at random, since two blocks that swap freely would otherwise swap back.
  const std::size_t n_proposals = modes_->n_modes() * free_.size() + random.below(2);
  for (std::size_t p = 0; p < n_proposals && n_free_present_ > 0 && free_.size() > 1; ++p)
    propose_names(random);
  propose_scales(random);

  draw.density = std::exp(current_.log_density);
  for (std::size_t s = 0; s < model_->n_weight_sides(); ++s) {
    factors_[s] = current_.log_factors[s];
    for (double& factor : factors_[s]) factor = std::exp(factor);
  }
  draw.rename(current_.blocks, factors_);
}

// One swap of names, or several in a row. Each involves a group that has nodes.
void Renamer::propose_names(Random& random) {
  proposed_ = current_;
  posterior_.shift_scales(proposed_, -1.0);
  do {
    const std::size_t first = random.below(n_free_present_);
    const std::size_t other = random.below(free_.size() - 1);
    const std::size_t second = free_[other + (other >= first ? 1 : 0)];
    if (modes_->alike(free_[first], second))
      std::swap(proposed_.blocks[free_[first]], proposed_.blocks[second]);
  } while (random.below(5) < 2);
  posterior_.shift_scales(proposed_, 1.0);
  decide(random);
}

// A sweep moves the weights only as far as the graph's own Theta allows, which follows them in
// turn.
void Renamer::propose_scales(Random& random) {
  constexpr double kStride = 2.0;  // In standard deviations, at which about half are accepted.
  for (std::size_t p = 0; p < 2 * model_->n_densities(); ++p) {
    proposed_ = current_;
    proposed_.log_density += kStride * posterior_.density_step() * random.normal();
    decide(random);
  }
  for (std::size_t s = 0; s < model_->n_weight_sides() && scattered_; ++s) {
    for (const std::size_t group : posterior_.present()) {
      proposed_ = current_;
      proposed_.log_factors[s][group] +=
          kStride * posterior_.factor_step(s, group) * random.normal();
      decide(random);
    }
  }
}

void Renamer::decide(Random& random) {
  const double reached = posterior_.log_posterior(proposed_);
  if (!random.accepts(reached - log_posterior_)) return;
  log_posterior_ = reached;
  std::swap(current_, proposed_);
}

}  // namespace jointsbm::blockmodel
