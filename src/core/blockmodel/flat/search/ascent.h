// Raises the bound of the whole collection, by turns between the graphs and the parameters.
#ifndef JOINTSBM_CORE_BLOCKMODEL_FLAT_SEARCH_ASCENT_H
#define JOINTSBM_CORE_BLOCKMODEL_FLAT_SEARCH_ASCENT_H

#include <cstddef>
#include <memory>
#include <vector>

#include "core/blockmodel/driver/state.h"
#include "core/blockmodel/flat/model/estimator.h"
#include "core/blockmodel/tuning.h"

namespace jointsbm::blockmodel {

class Ascent : public State {
 public:
  Ascent(const Channel& channel, Plan plan, Observer observer);

  // The criterion is the bound less half the log of the observations for each parameter.
  Score score() const override;
  double merit() const override { return bound_; }
  double noise() const override { return least_gain(kMoveCost); }
  bool is_suspect() const override;
  Solution save() override;
  void restore(const Solution& solution) override;

  const Estimator& estimator() const { return estimator_; }
  void hold_shape() { estimator_.hold_shape(); }
  const Totals& totals() const { return totals_; }
  double bound() const { return bound_; }
  void set_own_groups(std::size_t n_groups) { n_own_groups_ = n_groups; }

  // Measures how the graphs fit now. The next two go by that, and it is saved with a solution.
  const Misfit& diagnose();
  const Misfit& misfit() const { return misfit_; }

  // What a step that costs so many rounds of sweeps must gain, to be worth another.
  double least_gain(double cost) const;

  // Thorough, unless that is dear and the fault lies with the model, which no search can mend.
  Effort effort() const;

  // One round each. They note the bound, and leave the parameters as they are.
  void count() { sweep_once(0); }
  void sweep_once(std::size_t max_sweeps) { note(ask(Sweep{{}, max_sweeps}), max_sweeps > 0); }
  void rematch_once(Effort effort) { note(ask(Rematch{{}, effort, n_own_groups_}), true); }

  void estimate() {
    if (!plan().hold_parameters) set_parameters(estimator_.improve(parameters(), totals_));
    set_name_priors(next_name_priors_);
  }

  // One step for the coefficients of any terms. Returns about what it gains.
  double estimate_terms();
  // Estimates the parameters afresh after the memberships were changed.
  void recount();

  // Rounds of sweeps, each with new estimates, until the bound stops rising or can't reach `rival`.
  void sweep(std::size_t max_rounds, double rival = kNoBound);

  // The same with rematching, and sweeps after each. Returns whether the last was worthwhile.
  bool rematch(std::size_t max_rounds, double rival = kNoBound, Effort effort = Effort::kQuick);

  // Both, as a fresh start needs them.
  void climb(double rival = kNoBound);

  // Numbers the blocks so as to agree with the known labels, or with the initial ones.
  void align(Reference reference);

 private:
  void note(Totals totals, bool fitted);

  std::size_t n_own_groups_ = 0;
  Estimator estimator_;
  std::shared_ptr<const NamePriors> next_name_priors_;
  Misfit misfit_;
  Totals totals_;
  double bound_ = kNoBound;
};

}  // namespace jointsbm::blockmodel

#endif
