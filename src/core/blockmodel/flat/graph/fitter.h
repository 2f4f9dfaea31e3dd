// Fits one graph's memberships under fixed shared parameters: the operation all else rests on.
#ifndef JOINTSBM_CORE_BLOCKMODEL_FLAT_GRAPH_FITTER_H
#define JOINTSBM_CORE_BLOCKMODEL_FLAT_GRAPH_FITTER_H

#include <cstddef>
#include <limits>
#include <vector>

#include "core/blockmodel/flat/graph/sweep.h"
#include "core/blockmodel/flat/model/totals.h"

namespace jointsbm::blockmodel {

struct SweepLimits {
  std::size_t max_sweeps = 0;

  // Sweeps that let a node enter a block which its graph lacks. Only these can lower the bound.
  std::size_t open_sweeps = 0;
  double open_size = 0.5;  // The nodes that they credit each block with, besides its own.

  // Stop early if `patience` more sweeps, each gaining as the latest did, would not reach `rival`.
  double rival = -std::numeric_limits<double>::infinity();
  double patience = 0.0;
};

// Each thread has one. Its counts, scales and scores describe the graph that it saw last.
class GraphFitter {
 public:
  GraphFitter(const Model& model, const Parameters& parameters, bool use_known, bool wide);

  // Adds this many times the agreement with the known labels and with namesakes to every bound.
  void set_hint_weight(double weight) { hint_weight_ = weight; }
  double bonus() const { return hint_weight_ * (counts_.agreement + from_names_); }

  // Finds the graph's block sizes, masses and scales.
  void prepare(const GraphData& data, Memberships& memberships);

  // The same, with all its counts but the entropy.
  void count(const GraphData& data, Memberships& memberships);

  // Sweeps until the graph's bound stops rising, and returns it.
  double sweep(const GraphData& data, Memberships& memberships, const SweepLimits& limits);

  const std::vector<Label>& pinned(const GraphData& data) const {
    return use_known_ ? data.known : none_;
  }
  const Model& model() const { return *model_; }
  const Parameters& parameters() const { return *parameters_; }
  const Counts& counts() const { return counts_; }
  const Scales& scales() const { return scales_; }
  const Scores& scores() const { return scores_; }
  Sweeper& sweeper() { return sweeper_; }

  // The mean of a pair, for each unit of both nodes' masses.
  double rate(std::size_t from, std::size_t to) const {
    if (!parameters_->modes.pair_up(from, to)) return 0.0;
    return model_->family->mean(parameters_->theta(from, to) *
                                exposure(*model_, scales_, from, to));
  }
  // Values between two blocks, less their mean and over their standard deviation.
  Moments standardised(const Moments& seen, std::size_t from, std::size_t to) const {
    const ValueParameters& values = parameters_->values;
    const Moments centred =
        seen.moved(-values.mean(from, to) - scales_.offsets.of_cell(*model_, from, to));
    const double variance = values.variance(from, to);
    return {centred.n, centred.sum / std::sqrt(variance), centred.squares / variance};
  }

  FittedGraph fitted(const GraphData& data, double bound) {
    counts_.shape_score = {};
    for (std::size_t s = 0; s < model_->n_weight_sides(); ++s) {
      for (std::size_t b = 0; b < counts_.sizes.size(); ++b) {
        counts_.shape_score.add(data.weight_shape, counts_.sizes[b], counts_.masses[s][b],
                                scales_.weights[s][b],
                                std::log(data.weight_shape * scales_.weights[s][b]));
      }
    }
    return {counts_,
            scales_,
            gammas_,
            data.mode_sizes,
            bound,
            bonus(),
            data.degree_slope + data.boost_slope,
            nullptr};
  }

  // For counts in which the degree weights are already multiplied out.
  FittedGraph drawn(const GraphData& data, const Counts& counts, const Counts& shrunk,
                    double density, double shift, double log_likelihood) {
    drawn_scales_.offsets.shift = shift;
    drawn_scales_.density = density;
    return {shrunk,         drawn_scales_, gammas_,           data.mode_sizes,
            log_likelihood, 0.0,           data.degree_slope, &counts};
  }

 private:
  void refit_scales();
  double bound(const GraphData& data, const Memberships& memberships);

  const Model* model_;
  const Parameters* parameters_;
  bool use_known_;
  double hint_weight_ = 0.0;
  double from_names_ = 0.0;
  std::vector<Label> none_;
  std::vector<Gammas> gammas_;

  Sweeper sweeper_;
  ScaleFitter scale_fitter_;
  OffsetFitter offset_fitter_;
  Counts counts_;
  Scales scales_, drawn_scales_;
  Scores scores_;
  std::vector<double> log_prior_;
};

}  // namespace jointsbm::blockmodel

#endif
