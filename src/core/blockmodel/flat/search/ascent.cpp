// The rounds that raise the bound, and the one rule for when they stop.
#include "core/blockmodel/flat/search/ascent.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/blockmodel/model/matching.h"

namespace jointsbm::blockmodel {

namespace {

struct Notes {
  double bound, bonus;
  Misfit misfit;
};

}  // namespace

Ascent::Ascent(const Channel& channel, Plan plan, Observer observer)
    : State(channel, std::move(plan), std::move(observer)), estimator_(model(), mean_rate()) {}

Score Ascent::score() const {
  const Model& own = model();
  const Census& seen = census();
  const Modes& modes = parameters().modes;
  const auto blocks = static_cast<double>(k());
  const auto cells =
      static_cast<double>(modes.two() ? modes.count(0) * modes.count(1) : own.n_cells(k()));
  // An attribute has one parameter fewer than it has features, of either kind.
  const auto profile = static_cast<double>(own.n_features() - own.attributes.size());
  const auto columns = static_cast<double>(own.terms.n_columns());
  const double of_edges = own.values.used ? 2.0 * cells + columns : 0.0;
  const double of_pairs = own.has(kRates) ? cells + columns : 0.0;
  const double of_nodes = blocks * profile + static_cast<double>(own.n_node_spreads());
  const double of_graphs = (seen.n_graphs - 1.0) * static_cast<double>(own.n_graph_levels());
  const double penalty =
      0.5 * (of_pairs * std::log1p(seen.n_pairs) + of_edges * std::log1p(seen.total_weight) +
             blocks * std::log(seen.n_graphs) + of_nodes * std::log1p(seen.n_nodes) +
             of_graphs * std::log1p(seen.total_weight / seen.n_graphs));
  const double plain = bound_ - totals_.bonus;
  return {k(), modes.count(0), false, plain, plain - penalty};
}

bool Ascent::is_suspect() const {
  return effort() == Effort::kThorough && !misfit_.groups.is_chance();
}

const Misfit& Ascent::diagnose() { return misfit_ = ask(MeasureMisfit{}); }

// Where the model fits badly, as on most real networks, small gains never run out.
double Ascent::least_gain(double cost) const {
  const double missed = misfit_.excess() / (misfit_.nodes.expected + 1.0);
  return cost * (kLeastGain + census().n_nodes * (kLeastGainOfNode + kLeastGainOfMisfit * missed));
}

Effort Ascent::effort() const {
  const bool hurries = plan().brief || (budget().may_hurry && misfit_.is_widespread());
  return hurries ? Effort::kQuick : Effort::kThorough;
}

void Ascent::note(Totals totals, bool fitted) {
  totals_ = std::move(totals);
  Names::Reading read;
  if (is_tracked()) read = names().read(totals_.nodes, parameters(), fitted);
  next_name_priors_ = read.name_priors;
  const double bonus = hint_weight() * (read.gain - read.in_graphs - read.cost);
  totals_.bonus += bonus;
  totals_.bound += read.gain - read.in_graphs + bonus;
  bound_ = totals_.bound + estimator_.log_prior(parameters()) - read.cost;
}

void Ascent::recount() {
  count();
  estimate();
}

double Ascent::estimate_terms() {
  if (model().terms.n_columns() == 0 || plan().hold_parameters) return 0.0;
  const double gain = terms().find(*this, ScoreTerms::kMemberships);
  Parameters next = parameters();
  terms().take(next);
  set_parameters(std::move(next));
  return gain;
}

void Ascent::sweep(std::size_t max_rounds, double rival) {
  // A model with scales spends a pass on finding them, so it makes more of each round.
  const std::size_t n_sweeps = model().has_own_scores() ? 2 : 1;
  bool terms_move = true;
  for (std::size_t round = 0; round < max_rounds; ++round) {
    const double before = bound_;
    sweep_once(n_sweeps);
    estimate();
    // A step of the terms costs several sweeps, and they soon settle.
    if (terms_move) terms_move = estimate_terms() > least_gain(1.0);
    const double gain = bound_ - before;
    if (round > 0 && (!(gain > least_gain(1.0)) || bound_ + kSweepsAhead * gain < rival)) return;
  }
}

bool Ascent::rematch(std::size_t max_rounds, double rival, Effort effort) {
  for (std::size_t round = 0; round < max_rounds; ++round) {
    const double before = bound_;
    rematch_once(effort);
    estimate();
    sweep(kSettlingRounds);
    const double gain = bound_ - before;
    if (!(gain > least_gain(kRematchCost)) || bound_ + kRematchesAhead * gain < rival) return false;
  }
  return true;
}

void Ascent::climb(double rival) {
  sweep(kSettlingRounds);
  if (rematch(2, rival)) diagnose();
}

void Ascent::align(Reference reference) {
  const std::size_t n_fixed = reference == Reference::kInitial ? n_fixed_blocks() : 0;
  const std::vector<std::size_t> target = match_rows(ask(CrossLabels{{}, reference}), n_fixed, {});
  ask(Relabel{{}, target});
  set_parameters(select_blocks(parameters(), inverse(target)));
}

Solution Ascent::save() {
  Solution solution = describe(Notes{bound_, totals_.bonus, misfit_});
  ask(Save{{}, *solution.slot});
  return solution;
}

void Ascent::restore(const Solution& solution) {
  set_parameters(solution.parameters);
  ask(Restore{{}, *solution.slot});
  const auto& notes = std::any_cast<const Notes&>(solution.notes);
  bound_ = notes.bound;
  totals_.bonus = notes.bonus;
  misfit_ = notes.misfit;
}

}  // namespace jointsbm::blockmodel
