// What one graph's communities say of the shared parameters.
#ifndef JOINTSBM_CORE_BLOCKMODEL_NESTED_COMMUNITY_TOTALS_H
#define JOINTSBM_CORE_BLOCKMODEL_NESTED_COMMUNITY_TOTALS_H

#include <vector>

#include "core/blockmodel/nested/communities.h"
#include "core/blockmodel/nested/nested_totals.h"

namespace jointsbm::blockmodel {

// Each parameter belongs to one term of the likelihood. So a nudge to one trait of all terms at
// once gives all their derivatives.
class CommunityCounter {
 public:
  CommunityCounter(const Model& model, const Parameters& parameters);

  Laws& laws() { return laws_; }

  // `pairs` is Communities::pairs_between().
  void add(const Communities& communities, const Table& pairs, NestedTotals& totals);

 private:
  Laws laws_;
  std::vector<Laws> nudged_;  // Down and up, for each trait.
};

}  // namespace jointsbm::blockmodel

#endif
