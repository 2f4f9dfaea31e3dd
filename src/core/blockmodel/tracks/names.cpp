#include "core/blockmodel/tracks/names.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

namespace jointsbm::blockmodel {
namespace {

// The graphs' replies are rounded, so evidence can't be read through a smaller prior.
constexpr double kLeastPrior = 1e-6;

template <typename Of>
Habits from_counts(const Habits& counts, const Modes& modes, const Of& of) {
  return {of(RowBeliefs(counts.first, modes)), of(RowBeliefs(counts.steps, modes)),
          of(RowBeliefs(counts.strays, modes))};
}

Habits mean_of(const Habits& counts, const Modes& modes) {
  return from_counts(counts, modes, [](const RowBeliefs& rows) { return rows.mean(); });
}

std::array<Table*, 3> tables_of(Habits& habits) {
  return {&habits.first, &habits.steps, &habits.strays};
}

Table squared(Table table) {
  for (double& cell : table.cells()) cell *= cell;
  return table;
}

}  // namespace

// Without `priors`, the shares themselves. A node that was not seen favours no block of its mode.
Table Names::evidence(const Table& shares, const Table& priors) const {
  const std::size_t k = shares.columns();
  Table evidence(shares.rows(), k);
  for (const std::size_t node : tracks_->order) {
    const bool seen = shares(node, shares.largest_in_row(node)) > 0.0;
    for (std::size_t b = 0; b < k; ++b) {
      if (modes_[b] != tracks_->modes[node]) continue;
      evidence(node, b) = !seen ? 1.0 : shares(node, b) / (priors.empty() ? 1.0 : priors(node, b));
    }
  }
  return evidence;
}

// Makes the priors sum to 1 in each node's mode. Gives the proportions that each node would see
// among the rest of its graph, if all followed their priors.
Table Names::crowding(Table& priors, const Parameters& parameters) const {
  const std::size_t k = parameters.k();
  const std::vector<double>& concentration = parameters.concentration;
  std::array<double, 2> of_mode{};
  for (std::size_t b = 0; b < k; ++b) of_mode[modes_[b]] += concentration[b];
  Table sizes(tracks_->times.size(), k);
  for (std::size_t node = 0; node < priors.rows(); ++node) {
    const std::size_t mode = tracks_->modes[node];
    double* prior = priors.row(node);
    double total = 0.0;
    for (std::size_t b = 0; b < k; ++b) total += modes_[b] == mode ? prior[b] : 0.0;
    for (std::size_t b = 0; b < k; ++b) {
      const double own = total > 0.0 ? prior[b] / total : concentration[b] / of_mode[mode];
      prior[b] = modes_[b] == mode ? std::max(own, kLeastPrior) : 0.0;
      sizes(tracks_->graphs[node], b) += prior[b];
    }
  }
  Table crowding(priors.rows(), k);
  for (const std::size_t node : tracks_->order) {
    double* own = crowding.row(node);
    double total = 0.0;
    for (std::size_t b = 0; b < k; ++b) {
      own[b] = concentration[b] + std::max(sizes(tracks_->graphs[node], b) - priors(node, b), 0.0);
      if (modes_[b] == tracks_->modes[node]) total += own[b];
    }
    for (std::size_t b = 0; b < k; ++b) own[b] /= total;
  }
  return crowding;
}

std::shared_ptr<const NamePriors> Names::priors_from(Habits habits, const Parameters& parameters) {
  Table offsets = crowding(pass_.priors, parameters);
  for (std::size_t at = 0; at < offsets.cells().size(); ++at) {
    double& cell = offsets.cells()[at];
    const double prior = pass_.priors.cells()[at];
    cell = cell > 0.0 && prior > 0.0 ? std::log(prior / cell) : 0.0;
  }
  return std::make_shared<const NamePriors>(
      NamePriors{std::move(habits), std::move(pass_.priors), std::move(offsets)});
}

Names::Reading Names::read(const Table& shares, const Parameters& parameters, bool fitted) {
  const NamePriors* old = parameters.name_priors.get();
  const bool held = tracks_->is_held();
  modes_ = parameters.modes;
  Reading reading;
  if (old != nullptr) {
    reading.in_graphs = std::inner_product(shares.cells().begin(), shares.cells().end(),
                                           old->offsets.cells().begin(), 0.0);
  }
  if (fitted && old != nullptr) {
    pass_ = pass_over_names(*tracks_, old->habits, evidence(shares, old->priors), nullptr);
    reading.gain = reading.in_graphs;
  } else {
    const Habits habits = held ? tracks_->held : mean_of(count_plainly(*tracks_, shares), modes_);
    // The shares hold the graphs' proportions, and it takes a pass to know what those should be.
    pass_ = pass_over_names(*tracks_, habits, evidence(shares, {}), nullptr);
    pass_ = pass_over_names(*tracks_, habits, evidence(shares, crowding(pass_.priors, parameters)),
                            nullptr);
  }
  reading.gain += pass_.log_likelihood;
  for (const Table* counts : tables_of(pass_.counts))
    reading.cost += held ? 0.0 : RowBeliefs(*counts, modes_).cost();
  used_ = held || (parameters.k() > modes_.n_modes() && reading.gain > reading.cost);
  if (!used_) return {nullptr, 0.0, 0.0, reading.in_graphs};
  reading.name_priors =
      priors_from(held ? tracks_->held : mean_of(pass_.counts, modes_), parameters);
  return reading;
}

std::shared_ptr<const NamePriors> Names::draw(const Table& chances, const Parameters& parameters,
                                              Random& random) {
  const NamePriors& old = *parameters.name_priors;
  modes_ = parameters.modes;
  used_ = true;
  pass_ = pass_over_names(*tracks_, old.habits, evidence(chances, old.priors), &random);
  const auto draw_rows = [&](const RowBeliefs& rows) { return rows.draw(random); };
  return priors_from(tracks_->is_held() ? old.habits : from_counts(pass_.counts, modes_, draw_rows),
                     parameters);
}

void Names::tally(const std::vector<std::size_t>& source) {
  const Habits variance =
      from_counts(pass_.counts, modes_, [](const RowBeliefs& rows) { return rows.variance(); });
  average_.add(
      NameSummary{used_, mean_of(pass_.counts, modes_), variance, pass_.latest}.select(source),
      1.0);
}

void NameAverage::add(NameSummary summary, double weight) {
  for (std::size_t t = 0; t < tables_of(summary.mean).size(); ++t) {
    tables_of(sums_.mean)[t]->add(*tables_of(summary.mean)[t], weight);
    tables_of(sums_.variance)[t]->add(*tables_of(summary.variance)[t], weight);
    tables_of(sums_.variance)[t]->add(squared(*tables_of(summary.mean)[t]), weight);
  }
  sums_.latest.add(summary.latest, weight);
  sums_.used = sums_.used || summary.used;
  total_ += weight;
}

NameSummary NameAverage::mean() const {
  NameSummary sums = sums_;
  NameSummary means;
  means.used = sums.used;
  for (std::size_t t = 0; t < tables_of(sums.mean).size(); ++t) {
    tables_of(means.mean)[t]->add(*tables_of(sums.mean)[t], 1.0 / total_);
    tables_of(means.variance)[t]->add(*tables_of(sums.variance)[t], 1.0 / total_);
    tables_of(means.variance)[t]->add(squared(*tables_of(means.mean)[t]), -1.0);
  }
  means.latest.add(sums.latest, 1.0 / total_);
  return means;
}

}  // namespace jointsbm::blockmodel
