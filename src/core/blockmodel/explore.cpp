#include "core/blockmodel/explore.h"

#include <algorithm>
#include <functional>
#include <numeric>

#include "core/blockmodel/knob.h"
#include "core/blockmodel/moves.h"
#include "core/jointspec/jointspec.h"

namespace jointsbm::blockmodel {
namespace {

constexpr std::size_t kMaxRematches = 6;

void start(Ascent& ascent, Action action, std::size_t k) {
  ascent.set_parameters(ascent.estimator().flat(k));
  ascent.ask(action);
  ascent.recount();
}

void start_from_jointspec(Ascent& ascent, std::size_t k) {
  ascent.set_parameters(ascent.estimator().flat(k));
  ascent.ask(Action::kBeginSpectral, 0, 0, {ascent.census().n_nodes});
  jointspec::Settings settings;
  settings.max_iterations = 20;
  settings.tolerance = 1e-3;
  jointspec::iterate(k, settings, [&](const std::vector<double>& request, std::size_t reply_size) {
    return ascent.ask(Action::kSpectralRound, reply_size, 0, request);
  });
  start(ascent, Action::kEndSpectral, k);
}

void settle_start(Ascent& ascent, double rival) {
  ascent.climb(static_cast<std::size_t>(knob("C0", 5)));
  ascent.converge(kMaxRematches, rival);
}

}  // namespace

void try_starts(Ascent& ascent, std::size_t k, bool with_growth, Solution& best) {
  ascent.set_groups(k);
  const bool has_known = ascent.model().n_named > 0;
  std::vector<std::function<void()>> starts{[&] { start(ascent, Action::kStartGroups, k); },
                                            [&] { start_from_jointspec(ascent, k); }};
  if (with_growth) {
    starts.emplace_back([&] {
      start(ascent, Action::kStartEqual, 1);
      walk_to(ascent, k);
    });
  }
  if (has_known && with_growth) {
    start_smallest(ascent);
    walk_to(ascent, k);
    ascent.improve(best);
  }
  for (std::size_t s = 0; s < starts.size(); ++s) {
    if ((int(knob("STARTS", 7)) >> s & 1) == 0) continue;
    ascent.announce("Trying starts", static_cast<double>(s) / static_cast<double>(starts.size()));
    // These starts number their blocks without regard to the known labels.
    ascent.use_known(false);
    starts[s]();
    settle_start(ascent, has_known ? kNoBound : best.bound);
    ascent.use_known(true);
    if (has_known) {
      align(ascent, true);
      settle_start(ascent, best.bound);
    }
    if (knob("V", 0) > 0) std::fprintf(stderr, "start %zu: %.1f\n", s, ascent.bound());
    ascent.improve(best);
  }
}

void start_smallest(Ascent& ascent) {
  const std::size_t n_named = ascent.model().n_named;
  start(ascent, n_named > 0 ? Action::kStartKnown : Action::kStartEqual, std::max<std::size_t>(n_named, 1));
  settle_start(ascent, kNoBound);
}

void start_from_plan(Ascent& ascent, const Plan& plan) {
  ascent.set_groups(plan.initial_k);
  if (plan.initial.k() == 0) {
    start(ascent, Action::kStartInitial, plan.initial_k);
    ascent.climb(10);
  } else {
    ascent.set_parameters(plan.initial);
    ascent.ask(Action::kStartInitial);
    ascent.fit_graphs(Action::kRematch, 1);
  }
  if (plan.keep_numbers) ascent.ask(Action::kAnchor);
  if (!plan.hold_parameters) ascent.converge(kMaxRematches);
}

void walk_to(Ascent& ascent, std::size_t k) {
  while (ascent.k() < k) grow(ascent);
  while (ascent.k() > k) shrink(ascent);
}

// Greedy matching is enough: where it is not the best, the labels agree too little to matter.
void align(Ascent& ascent, bool with_known) {
  const std::size_t k = ascent.k();
  const Sums confusion = ascent.ask(Action::kConfusion, k * k, with_known ? 1 : 0);
  std::vector<std::size_t> cells(k * k);
  std::iota(cells.begin(), cells.end(), std::size_t{0});
  std::stable_sort(cells.begin(), cells.end(),
                   [&](std::size_t x, std::size_t y) { return confusion[x] > confusion[y]; });
  std::vector<std::size_t> target(k, k);
  std::vector<bool> taken(k, false);
  for (std::size_t b = 0; b < ascent.n_fixed_blocks() && !with_known; ++b) {
    target[b] = b;
    taken[b] = true;
  }
  for (const std::size_t cell : cells) {
    if (target[cell / k] < k || taken[cell % k]) continue;
    target[cell / k] = cell % k;
    taken[cell % k] = true;
  }
  ascent.permute(target);
}

}  // namespace jointsbm::blockmodel
