#include <algorithm>
#include <cmath>

#include "core/jointspec/jointspec.h"

namespace jointsbm::jointspec {
namespace {

class Driver {
 public:
  Driver(std::size_t k, const Exchange& exchange)
      : k_(k), exchange_(&exchange), sizes_(k), centres_(k * k, 0.0) {}

  // Returns the number of labels that changed, for a step that counts them.
  double relabel(const std::vector<double>& request) {
    const Sums reply = (*exchange_)(request, k_ + 1);
    for (std::size_t b = 0; b < k_; ++b) sizes_[b] = reply[b];
    return reply[k_];
  }

  double assign() { return relabel(with_state(Step::kAssign)); }

  // Returns the loss under the old centres.
  double move_centres() {
    const Sums reply = (*exchange_)(with_state(Step::kWeigh), k_ + k_ * k_ + 1);
    for (std::size_t cell = 0; cell < k_ * k_; ++cell) {
      const double weight = reply[cell / k_];
      centres_[cell] = weight > 0.0 ? reply[k_ + cell] / weight : 0.0;
    }
    return reply[k_ + k_ * k_];
  }

  // An empty block takes half of the largest. One node would not do, since omega repels nodes
  // from a tiny block. Returns whether any block was empty.
  bool reseed() {
    bool any = false;
    for (std::size_t b = 0; b < k_; ++b) {
      if (sizes_[b] > 0.0) continue;
      const auto largest = std::max_element(sizes_.begin(), sizes_.end()) - sizes_.begin();
      relabel({static_cast<double>(Step::kReseed), static_cast<double>(largest),
               static_cast<double>(b)});
      any = true;
    }
    return any;
  }

  const std::vector<double>& centres() const { return centres_; }

 private:
  std::vector<double> with_state(Step step) const {
    std::vector<double> request{static_cast<double>(step)};
    request.insert(request.end(), sizes_.begin(), sizes_.end());
    request.insert(request.end(), centres_.begin(), centres_.end());
    return request;
  }

  std::size_t k_;
  const Exchange* exchange_;
  std::vector<double> sizes_;
  std::vector<double> centres_;
};

}  // namespace

Run iterate(std::size_t k, const Settings& settings, const Exchange& exchange) {
  // Data with fewer than k different rows would empty a block for ever.
  std::size_t reseeds_left = 10;
  Driver driver(k, exchange);
  const auto reseed = [&](std::size_t iteration) {
    const bool done = iteration < settings.max_iterations && reseeds_left > 0 && driver.reseed();
    if (done) --reseeds_left;
    return done;
  };
  driver.relabel({static_cast<double>(settings.scatter ? Step::kScatter : Step::kCount)});
  reseed(0);
  Run run;
  run.loss = driver.move_centres();
  while (run.iterations < settings.max_iterations && run.stop == Stop::kMaxIterations) {
    const double n_changed = driver.assign();
    const bool reseeded = reseed(++run.iterations);
    const double before = run.loss;
    run.loss = driver.move_centres();
    if (reseeded) continue;
    if (n_changed == 0.0) {
      run.stop = Stop::kSettled;
    } else if (std::fabs(run.loss - before) < settings.tolerance * before) {
      run.stop = Stop::kTolerance;
    }
  }
  run.loss = driver.move_centres();
  run.centres = driver.centres();
  return run;
}

}  // namespace jointsbm::jointspec
