// Chooses the number of blocks, walking from each k to the next by splits and merges.
#ifndef JOINTSBM_CORE_BLOCKMODEL_SEARCH_CHOOSE_K_H
#define JOINTSBM_CORE_BLOCKMODEL_SEARCH_CHOOSE_K_H

#include <cstddef>
#include <map>

#include "core/blockmodel/search/ascent.h"

namespace jointsbm::blockmodel {

// What the criterion takes from the bound: half the log of the observations for each parameter.
double penalty(const Model& model, const Census& census, const Parameters& parameters);

// Keeps the best solution found for each k, for one share of the graphs.
class Ladder {
 public:
  // `rematches` is the most rounds of those after a merge.
  Ladder(Ascent& ascent, const Plan& plan, std::size_t rematches)
      : ascent_(&ascent), plan_(&plan), rematches_(rematches) {}

  // Walks up from the ascent's current state, and then down through every candidate.
  void walk();

  // Tries fresh starts at the best k, and walks again if one of them wins.
  void retry_best();

  const Solution& best() const;
  std::vector<Tried> tried() const;

 private:
  Solution& rung(std::size_t k);
  double criterion(const Solution& solution) const;
  bool has_peaked() const;
  void descend();
  void raise_next(std::size_t k);

  Ascent* ascent_;
  const Plan* plan_;
  std::size_t rematches_;
  std::map<std::size_t, Solution> rungs_;
};

}  // namespace jointsbm::blockmodel

#endif
