#include "core/blockmodel/model/family.h"

#include <stdexcept>

#include "core/blockmodel/model/bernoulli.h"
#include "core/blockmodel/model/complete.h"
#include "core/blockmodel/model/first_event.h"
#include "core/blockmodel/model/poisson.h"
#include "core/blockmodel/model/scaled_bernoulli.h"

namespace jointsbm::blockmodel {

const EdgeFamily& family_named(const std::string& name) {
  static const Bernoulli bernoulli;
  static const ScaledBernoulli scaled_bernoulli;
  static const Poisson poisson;
  static const FirstEvent first_event;
  static const Complete complete;
  if (name == "bernoulli") return bernoulli;
  if (name == "scaled_bernoulli") return scaled_bernoulli;
  if (name == "poisson") return poisson;
  if (name == "first_event") return first_event;
  if (name == "complete") return complete;
  throw std::invalid_argument("There is no edge family called " + name + ".");
}

}  // namespace jointsbm::blockmodel
