// All that the driver knows of a model: one chain's state, and the steps that it can take.
#ifndef JOINTSBM_CORE_BLOCKMODEL_DRIVER_STATE_H
#define JOINTSBM_CORE_BLOCKMODEL_DRIVER_STATE_H

#include <any>
#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "core/blockmodel/driver/budget.h"
#include "core/blockmodel/driver/run.h"
#include "core/blockmodel/rounds/channel.h"
#include "core/blockmodel/terms/steps.h"

namespace jointsbm::blockmodel {

// Its labels are in a slot of the graphs', which is free again once no copy is left.
struct Solution {
  std::shared_ptr<const std::size_t> slot;
  Parameters parameters;
  Score score;
  double merit = kNoBound;
  std::any notes;  // The model's own.
};

// Leaves the state fitted from a new beginning. It may give up once it can't reach `rival`.
using Start = std::function<void(double rival)>;

struct Starts {
  std::vector<Start> first;  // All are tried.
  Start further;             // If there is one, it is repeated while that pays.
};

// What one step of the draws says.
struct Drawn {
  Parameters centre, variance;  // Given the labels.
  std::vector<double> sizes;
  double log_likelihood = 0.0;
};

class State : public Channel {
 public:
  State(const Channel& channel, Plan plan, Observer observer);
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  virtual ~State() = default;

  // The search, on a sample of the graphs ----

  // The first leave it with one of the plan's numbers of blocks, and the second keep that number.
  virtual Starts begin() = 0;
  virtual Starts begin_again() = 0;
  // Each returns whether there was a way.
  virtual bool split() = 0;
  virtual bool merge() = 0;
  virtual Score score() const = 0;
  virtual double merit() const = 0;  // By which solutions with one k are compared.
  virtual double noise() const = 0;  // A smaller gain in that does not repay a start.
  // Whether the graphs fit worse than chance explains, and more searching may mend that.
  virtual bool is_suspect() const = 0;
  virtual Solution save() = 0;
  virtual void restore(const Solution& solution) = 0;
  // The state to go on with, which may be a simpler model's. Keeps `tried` in step.
  virtual State& rival_or_self(std::vector<Score>& /*tried*/) { return *this; }

  // The rest, on all the graphs ----

  // Labels those outside the sample.
  virtual void widen() = 0;
  // Runs until the bound stops rising, and fills in all of the run that needs no draws.
  virtual void settle(Run& run) = 0;
  virtual void warm_up(std::size_t n_draws) = 0;
  // The graphs tally each draw, and may `keep` it whole.
  virtual Drawn draw(bool keep) = 0;
  // Has the graphs close their tallies.
  virtual void close(Run& run) = 0;

  // What every model has ----

  const Plan& plan() const { return plan_; }
  const Budget& budget() const { return budget_; }
  const Observer& observer() const { return observer_; }
  Names& names() { return names_; }
  TermSteps& terms() { return terms_; }
  bool is_tracked() const { return model().n_tracked > 0; }
  bool uses_names() const { return parameters().name_priors != nullptr; }
  void announce(const std::string& stage, double done) const { observer_.on_progress(stage, done); }
  void mark_milestone() const { observer_.on_milestone(parameters()); }

  // Parameters under which k blocks look alike, or as few as the known labels and modes allow.
  // They keep the coefficients.
  void flatten(std::size_t k, const Modes& modes);
  void flatten();

  bool may_split(std::size_t block) const;
  bool may_merge(std::size_t a, std::size_t b) const;

 protected:
  // The current state, with a free slot.
  Solution describe(std::any notes);
  double mean_rate() const { return mean_rate_; }

 private:
  Plan plan_;
  Observer observer_;
  Budget budget_;
  Names names_;
  TermSteps terms_;
  double mean_rate_ = 0.5;
  std::vector<std::shared_ptr<const std::size_t>> slots_;
};

}  // namespace jointsbm::blockmodel

#endif
