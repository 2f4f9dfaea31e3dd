// Raises the bound of the whole collection, by turns between the graphs and the parameters.
#ifndef JOINTSBM_CORE_BLOCKMODEL_ASCENT_H
#define JOINTSBM_CORE_BLOCKMODEL_ASCENT_H

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <string>
#include <vector>

#include "core/blockmodel/estimator.h"
#include "core/blockmodel/request.h"
#include "core/random.h"

namespace jointsbm::blockmodel {

constexpr double kNoBound = -std::numeric_limits<double>::infinity();

// The memberships that go with these parameters are in the graphs' slot of that number.
struct Solution {
  std::size_t slot = 0;
  Parameters parameters;
  double bound = kNoBound;
  double bonus = 0.0;  // See Totals.
};

struct Census {
  double n_graphs = 0.0;
  double n_nodes = 0.0;
  double total_weight = 0.0;
  double n_pairs = 0.0;
  double n_labelled_graphs = 0.0;
};

// The squared residuals of the graphs' edge counts between blocks, and what the model expects.
struct Misfit {
  double seen = 0.0;
  double expected = 0.0;

  double ratio() const { return (seen + 1.0) / (expected + 1.0); }

  // Roughly what a faultless fit would add to the bound.
  double excess() const { return std::max(seen - expected, 0.0) / 4.0; }
};

struct Observer {
  std::function<void(const std::string& stage, double done)> on_progress;
  std::function<void(const Parameters&)> on_milestone;  // Parameters worth resuming from.
};

class Ascent {
 public:
  Ascent(Shards& shards, const Model& model, std::uint64_t seed, Observer observer);

  const Model& model() const { return *model_; }
  const Estimator& estimator() const { return estimator_; }
  const Census& census() const { return census_; }  // Of the graphs that take part.
  const Parameters& parameters() const { return request_.parameters; }
  const Totals& totals() const { return totals_; }
  double bound() const { return bound_; }
  std::size_t k() const { return parameters().k(); }
  std::size_t n_fixed_blocks() const { return request_.use_known ? model_->n_named : 0; }
  Random& random() { return random_; }

  // Gains below this are not worth another round of the search.
  double tolerance() const;

  const Sample& sample() const { return request_.sample; }
  void set_sample(Sample sample);
  void set_groups(std::size_t n_groups) { request_.n_groups = n_groups; }
  void use_known(bool use) { request_.use_known = use; }
  double known_weight() const { return request_.known_weight; }
  void set_known_weight(double weight) { request_.known_weight = weight; }
  void set_parameters(Parameters parameters);
  void announce(const std::string& stage, double done) const { observer_.on_progress(stage, done); }
  void mark_milestone() const { observer_.on_milestone(parameters()); }

  Sums ask(Action action, std::size_t reply_size = 0, std::size_t target = 0,
           std::vector<double> values = {});

  // Has the graphs sweep or rematch, and notes the bound. The parameters stay as they are.
  void fit_graphs(Action action, std::size_t target);
  void estimate() { set_parameters(estimator_.improve(parameters(), totals_)); }

  // Estimates the parameters afresh after the memberships were changed.
  void recount();

  // Sweeps and estimates by turns until the bound stops rising, or can't reach `rival`.
  void climb(std::size_t max_rounds, double rival = kNoBound);

  // The same with rematching.
  void converge(std::size_t max_rematches, double rival = kNoBound, bool thorough = false);

  Misfit misfit();

  // Block b becomes block target[b].
  void permute(const std::vector<std::size_t>& target);

  Solution save(std::size_t slot);
  void restore(const Solution& solution);

  // Saves over `solution`, and returns true, if the bound is now higher by `margin`.
  bool improve(Solution& solution, double margin = 0.0);

 private:
  Shards* shards_;
  const Model* model_;
  Observer observer_;
  Random random_;
  Request request_;
  Census census_;
  Estimator estimator_;
  Totals totals_;
  double bound_ = kNoBound;
};

}  // namespace jointsbm::blockmodel

#endif
