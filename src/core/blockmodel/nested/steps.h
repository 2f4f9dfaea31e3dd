// Draws communities and re-estimates the nested model's parameters by turns.
#ifndef JOINTSBM_CORE_BLOCKMODEL_NESTED_STEPS_H
#define JOINTSBM_CORE_BLOCKMODEL_NESTED_STEPS_H

#include <cstddef>
#include <vector>

#include "core/blockmodel/driver/state.h"
#include "core/blockmodel/tuning.h"

namespace jointsbm::blockmodel {

class NestedSteps : public State {
 public:
  NestedSteps(const Channel& channel, Plan plan, Observer observer);

  // Of the latest run.
  Score score() const override { return score_; }
  double merit() const override { return score_.criterion; }
  double noise() const override;
  bool is_suspect() const override { return false; }
  Solution save() override;
  void restore(const Solution& solution) override;

  const NestedEstimator& estimator() const { return estimator_; }
  const NestedTotals& totals() const { return totals_; }
  void hold(bool held) { held_ = held || plan().hold_parameters; }

  // Returns where the parameters go next, and takes them there unless they are held.
  NestedEstimator::Step step(const DrawCommunities& request);
  Score score_of(double bound) const;

  // Brings the parameters into line with communities that were changed.
  void estimate();
  // Returns the criterion, as a mean over the last half of the steps.
  double run(const DrawCommunities& request, std::size_t n_steps);
  // Full steps, of which the first few join communities greedily.
  double mix(std::size_t n_steps, std::size_t n_greedy = 2);

  // Block b becomes block target[b], and takes the parameters of source[target[b]].
  void rename(const std::vector<std::size_t>& target, const std::vector<std::size_t>& source);

  static DrawCommunities full_step() { return {{}, true, false, true, true}; }
  static DrawCommunities level_step() { return {{}, false, false, true, false}; }
  static DrawCommunities naming_step() { return {{}, false, false, false, true}; }

 private:
  NestedEstimator estimator_;
  NestedTotals totals_;
  Score score_;
  bool held_;
};

}  // namespace jointsbm::blockmodel

#endif
