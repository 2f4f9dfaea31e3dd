#include "core/blockmodel/flat/graph/fitter.h"

#include <cmath>

namespace jointsbm::blockmodel {

GraphFitter::GraphFitter(const Model& model, const Parameters& parameters, bool use_known,
                         bool wide)
    : model_(&model),
      parameters_(&parameters),
      use_known_(use_known),
      sweeper_(model, wide),
      scale_fitter_(model, parameters),
      offset_fitter_(model, parameters, false),
      log_prior_(parameters.k()) {
  std::array<double, 2> totals{};
  for (std::size_t b = 0; b < parameters.k(); ++b) {
    gammas_.emplace_back(parameters.concentration[b]);
    totals[parameters.modes[b]] += parameters.concentration[b];
  }
  for (std::size_t mode = 0; mode < parameters.modes.n_modes(); ++mode)
    gammas_.emplace_back(totals[mode]);
  scales_.weights.fill(std::vector<double>(parameters.k(), 1.0));
  drawn_scales_ = scales_;
  scores_.are_shared = true;
  set_scores(model, parameters, scales_, scores_);
}

void GraphFitter::refit_scales() {
  if (!model_->has_own_scores()) return;
  if (model_->has_scales()) scale_fitter_.fit(counts_, scales_);
  if (model_->has_offsets()) offset_fitter_.fit(counts_, scales_.offsets);
  set_scores(*model_, *parameters_, scales_, scores_);
}

double GraphFitter::bound(const GraphData& data, const Memberships& memberships) {
  const std::size_t k = parameters_->k();
  from_names_ = 0.0;
  for (std::size_t i = 0; i < data.n_nodes && data.name_priors; ++i) {
    for (std::size_t b = 0; b < k; ++b)
      from_names_ += memberships.row(i)[b] * data.name_priors(i, b);
  }
  double proportions = 0.0;
  for (std::size_t mode = 0; mode < parameters_->modes.n_modes(); ++mode) {
    const Gammas& total = gammas_[parameters_->k() + mode];
    proportions += total.log - log_gamma(total.at + data.mode_sizes[mode]);
  }
  for (std::size_t b = 0; b < parameters_->k(); ++b) {
    if (counts_.sizes[b] == 0.0) continue;
    proportions += log_gamma(counts_.sizes[b] + parameters_->concentration[b]) - gammas_[b].log;
  }
  return data.constant + data.degree_constant + data.spared_entropy + data.effect_entropy +
         log_likelihood(*model_, *parameters_, counts_, scales_, scores_) + proportions +
         counts_.entropy + bonus() + from_names_;
}

void GraphFitter::prepare(const GraphData& data, Memberships& memberships) {
  if (model_->has_own_scores()) return count(data, memberships);
  memberships.confine(data.modes, parameters_->modes);
  Sweeper::weigh(data, memberships, counts_);
}

void GraphFitter::count(const GraphData& data, Memberships& memberships) {
  memberships.confine(data.modes, parameters_->modes);
  sweeper_.count(data, memberships, counts_);
  refit_scales();
}

double GraphFitter::sweep(const GraphData& data, Memberships& memberships,
                          const SweepLimits& limits) {
  constexpr double kSettledGainPerNode = 2e-4;  // Lower costs sweeps; higher stops on plateaus.
  memberships.pin(pinned(data));
  if (limits.max_sweeps == 0) {
    count(data, memberships);
    counts_.entropy = memberships.entropy();
    return bound(data, memberships);
  }
  prepare(data, memberships);
  double reached = 0.0;
  for (std::size_t sweep = 0; sweep < limits.max_sweeps; ++sweep) {
    for (std::size_t b = 0; b < log_prior_.size(); ++b) {
      const double weight = counts_.sizes[b] + parameters_->concentration[b];
      log_prior_[b] =
          sweep < limits.open_sweeps ? std::log(weight + limits.open_size) : digamma(weight);
    }
    sweeper_.sweep(data, scores_, log_prior_, pinned(data), memberships, counts_);
    refit_scales();
    const double before = reached;
    reached = bound(data, memberships);
    if (sweep == 0 || sweep < limits.open_sweeps) continue;
    const double gain = reached - before;
    if (sweep > limits.open_sweeps || gain > 0.0) {
      if (gain < kSettledGainPerNode * static_cast<double>(data.n_nodes)) break;
      if (reached + limits.patience * gain < limits.rival) break;
    }
  }
  return reached;
}

}  // namespace jointsbm::blockmodel
