// Raises the bound of the whole collection, by turns between the graphs and the parameters.
#ifndef JOINTSBM_CORE_BLOCKMODEL_SEARCH_ASCENT_H
#define JOINTSBM_CORE_BLOCKMODEL_SEARCH_ASCENT_H

#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "core/blockmodel/model/estimator.h"
#include "core/blockmodel/rounds/request.h"
#include "core/blockmodel/search/plan.h"
#include "core/random.h"

namespace jointsbm::blockmodel {

constexpr double kNoBound = -std::numeric_limits<double>::infinity();

// Rounds of sweeps after a large change. More would mostly polish what the next move undoes.
constexpr std::size_t kSettlingRounds = 5;

// Where the graphs keep memberships while others are tried.
constexpr std::size_t kBaseSlot = 0;
constexpr std::size_t kFewSlot = 1;
constexpr std::size_t kChallengerSlot = 2;
constexpr std::size_t kFirstEndSlot = 3;
constexpr std::size_t kMostEnds = 8;  // Each costs a byte for each node and block.
constexpr std::size_t kFirstFreeSlot = kFirstEndSlot + kMostEnds;

// The memberships that go with these parameters are in the graphs' slot of that number.
struct Solution {
  std::size_t slot = 0;
  Parameters parameters;
  double bound = kNoBound;
  double bonus = 0.0;  // See Totals.
};

class Ascent {
 public:
  Ascent(Shards& shards, const Model& model, const ModeLimits& limits, std::uint64_t seed,
         Observer observer);

  const Model& model() const { return *model_; }
  const Estimator& estimator() const { return estimator_; }
  void hold_shape() { estimator_.hold_shape(); }
  const Census& census() const { return census_; }  // Of the graphs that take part.
  const Parameters& parameters() const { return round_.parameters; }
  const Totals& totals() const { return totals_; }
  double bound() const { return bound_; }
  std::size_t k() const { return parameters().k(); }
  std::size_t n_fixed_blocks() const { return round_.use_known ? model_->n_named : 0; }
  Random& random() { return random_; }

  // Gains below this are not worth another round of the search.
  double tolerance() const;

  const Sample& sample() const { return round_.sample; }
  void set_sample(Sample sample);
  void set_own_groups(std::size_t n_groups) { n_own_groups_ = n_groups; }
  void use_known(bool use) { round_.use_known = use; }
  double known_weight() const { return round_.known_weight; }
  void set_known_weight(double weight) { round_.known_weight = weight; }
  void set_parameters(Parameters parameters);
  // Parameters under which k blocks look alike, with the modes that the blocks now have.
  void flatten(std::size_t k) { flatten(k, parameters().modes); }
  void flatten(std::size_t k, const Modes& modes) { set_parameters(estimator_.flat(k, modes)); }

  // Whether a walk from k to k keeps each mode within its limits, or brings it nearer to them.
  bool may_split(std::size_t block) const;
  bool may_merge(std::size_t a, std::size_t b) const;
  bool lacks_blocks() const;
  bool has_excess_blocks() const;
  void announce(const std::string& stage, double done) const { observer_.on_progress(stage, done); }
  void mark_milestone() const { observer_.on_milestone(parameters()); }

  template <typename Typed>
  auto ask(const Typed& request) {
    round_.seed = random_.next() >> 11U;
    return request.read({*model_, k()}, shards_->answer(round_, request));
  }

  // One round each. They note the bound, and leave the parameters as they are.
  void score() { sweep_once(0); }
  void sweep_once(std::size_t max_sweeps) { note(ask(Sweep{{}, max_sweeps})); }
  void rematch_once(Effort effort) { note(ask(Rematch{{}, effort, n_own_groups_})); }

  void estimate() { set_parameters(estimator_.improve(parameters(), totals_)); }

  // Estimates the parameters afresh after the memberships were changed.
  void recount();

  // Rounds of sweeps, each with new estimates, until the bound stops rising or can't reach `rival`.
  void sweep(std::size_t max_rounds, double rival = kNoBound);

  // The same with rematching, and sweeps after each.
  void rematch(std::size_t max_rounds, double rival = kNoBound, Effort effort = Effort::kQuick);

  Misfit misfit() { return ask(MeasureMisfit{}); }

  // Block b becomes block target[b].
  void permute(const std::vector<std::size_t>& target);

  Solution save(std::size_t slot);
  void restore(const Solution& solution);

  // Saves over `solution`, and returns true, if the bound is now higher by `margin`.
  bool improve(Solution& solution, double margin = 0.0);

  // Keeps the current solution as an end of the search, in place of the worst if need be.
  void keep_end(double merit);
  void set_ends(std::vector<Solution> ends) { ends_ = std::move(ends); }

  // Those with the current k, best first. Their merit stands in place of their bound.
  std::vector<Solution> ends() const;

 private:
  void note(Totals totals);

  Shards* shards_;
  const Model* model_;
  ModeLimits limits_;
  Observer observer_;
  Random random_;
  Round round_;
  std::size_t n_own_groups_ = 0;
  Census census_;
  Estimator estimator_;
  Totals totals_;
  double bound_ = kNoBound;
  std::vector<Solution> ends_;
};

}  // namespace jointsbm::blockmodel

#endif
