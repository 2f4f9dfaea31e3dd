#include "core/blockmodel/rounds/shard.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "core/blockmodel/rounds/workspace.h"
#include "core/memory.h"

namespace jointsbm::blockmodel {

Shard::Shard(const Collection& graphs, std::vector<GivenNodes> nodes, std::size_t first_index,
             Model model, bool wide)
    : graphs_(&graphs),
      nodes_(std::move(nodes)),
      first_index_(first_index),
      model_(std::move(model)),
      wide_(wide),
      chains_(kMostChains) {}

GraphData Shard::data_of(std::size_t g) const {
  const Design* design = nodes_[g].design.get();
  GraphData data(design != nullptr && design->graph ? *design->graph : (*graphs_)[g],
                 nodes_[g].modes, design, model_);
  data.known = nodes_[g].known;
  data.attributes = nodes_[g].attributes;
  return data;
}

void Shard::open(Chain& chain, Runner& runner) const {
  chain.tallies = std::vector<Tally>();
  chain.states.resize(graphs_->size());
  runner.for_each(graphs_->size(), [&](std::size_t g, std::size_t) {
    GraphState& state = chain.states[g];
    state.index = first_index_ + g;
    state.first_node = nodes_[g].first;
    state.initial = nodes_[g].initial;
    state.data = data_of(g);
  });
}

// Small graphs go out in batches, which cost less to hand out than a graph does to sweep.
void Shard::select(Chain& chain, const Sample& sample) const {
  constexpr std::size_t kNodesPerBatch = 200;
  if (sample.from == chain.sample.from && sample.to == chain.sample.to &&
      sample.last_index == chain.sample.last_index)
    return;
  chain.sample = sample;
  chain.selected.clear();
  chain.batches.assign(1, 0);
  std::size_t n_nodes = 0;
  for (const std::size_t g : largest_first(*graphs_)) {
    if (!sample.holds(first_index_ + g)) continue;
    chain.selected.push_back(g);
    n_nodes += (*graphs_)[g].n_nodes;
    if (n_nodes < kNodesPerBatch) continue;
    chain.batches.push_back(chain.selected.size());
    n_nodes = 0;
  }
  if (chain.batches.back() < chain.selected.size()) chain.batches.push_back(chain.selected.size());
}

void Shard::check(const Parameters& parameters) const {
  const std::size_t k = parameters.k();
  const ValueParameters& values = parameters.values;
  const Modes& modes = parameters.modes;
  const auto is_square = [k](const Table& table, bool used) {
    return used ? table.rows() == k && table.columns() == k : table.empty();
  };
  const bool modes_suit = model_.two_mode()
                              ? modes.of.size() == k && modes.count(0) > 0 && modes.count(1) > 0 &&
                                    modes.count(0) + modes.count(1) == k
                              : !modes.two();
  const NamePriors* name_priors = parameters.name_priors.get();
  require(name_priors == nullptr || (name_priors->offsets.rows() == model_.n_tracked &&
                                     name_priors->offsets.columns() == k),
          "the name_priors don't suit the model");
  const auto is_positive = [](double x) { return x > 0.0; };
  require(k >= 1 && parameters.weight_shape > 0.0 && k <= kMostBlocks &&
              is_square(parameters.theta, true) &&
              parameters.features.rows() == model_.n_features() &&
              parameters.features.columns() == k &&
              is_square(parameters.scatter, !parameters.scatter.empty()) &&
              is_square(values.mean, model_.values.used) &&
              is_square(values.variance, model_.values.used) &&
              is_square(values.scatter, !values.scatter.empty()) && modes_suit &&
              parameters.coefficients.rows() == kParts &&
              parameters.coefficients.columns() == model_.terms.n_columns() &&
              std::all_of(parameters.concentration.begin(), parameters.concentration.end(),
                          is_positive),
          "the parameters don't suit the model");
}

std::vector<Tally*> Shard::tallies_of(const Pool& pool, std::size_t g, std::size_t k) {
  require(pool.weights.size() == pool.chains.size(), "no such pool");
  std::vector<Tally*> tallies;
  for (const std::size_t c : pool.chains) {
    require(c < kMostChains && !chains_[c].tallies.empty() && chains_[c].tallies[g].k() == k,
            "no such chain was closed");
    tallies.push_back(&chains_[c].tallies[g]);
  }
  return tallies;
}

template <typename Typed>
void Shard::answer(const Typed& request, const Round& round, std::size_t g, Workspace& work) {
  GraphState& state = chains_[round.chain].states[g];
  if (Typed::kNeedsMemberships) {
    require(state.memberships.k() == work.k(), "a graph has no memberships in these blocks");
    require(!round.use_known || model_.n_named <= work.k(), "too few blocks for the known labels");
  }
  state.data.set_weight_shape(round.parameters.weight_shape);
  if (state.data.set_coefficients(model_, round.parameters.coefficients)) {
    if (state.draw.k() > 0) state.draw.count_nodes(model_, state.data);
    if (state.communities.draw().k > 0) state.communities.recount();
  }
  const NamePriors* name_priors = round.parameters.name_priors.get();
  state.data.name_priors = {};
  if (name_priors != nullptr) {
    work.heard.reset(state.data.n_nodes, work.k());
    state.data.name_priors = {name_priors->offsets.row(state.first_node), work.k(),
                              1.0 + round.hint_weight, &work.heard};
  }
  work.random = Random(round.seed, state.index);
  request.answer(state, work);
  if (!Typed::kCloses) return;
  Tally closed = std::move(state.tally);
  closed.own_effects = std::move(state.own_effects);
  state = GraphState();
  state.tally = std::move(closed);
}

void Shard::answer(const CrossChains& request, const Round& round, std::size_t g, Workspace& work) {
  request.answer(*tallies_of({{round.chain}, {1.0}}, g, work.k()).front(),
                 tallies_of(request.pool, g, work.k()), work.reply);
}

Sums Shard::answer(const Round& round, const Request& request, Runner& runner) {
  check(round.parameters);
  require(round.chain < kMostChains, "no such chain");
  const Shape shape{model_, round.parameters.k()};
  std::visit([&](const auto& typed) { typed.check(shape); }, request);
  const std::size_t size = reply_size(request, shape);
  Chain& chain = chains_[round.chain];
  if (chain.states.empty() && !std::holds_alternative<CrossChains>(request)) open(chain, runner);
  select(chain, round.sample);
  std::vector<std::unique_ptr<Workspace>> workspaces(runner.threads());
  runner.for_each(chain.batches.size() - 1, [&](std::size_t batch, std::size_t worker) {
    std::unique_ptr<Workspace>& work = workspaces[worker];
    if (!work) work = std::make_unique<Workspace>(model_, round, size, wide_);
    for (std::size_t at = chain.batches[batch]; at < chain.batches[batch + 1]; ++at)
      std::visit([&](const auto& typed) { answer(typed, round, chain.selected[at], *work); },
                 request);
  });
  Sums reply(size);
  for (const std::unique_ptr<Workspace>& work : workspaces) {
    if (work) reply.merge(work->reply);
  }
  if (std::visit([](const auto& typed) { return typed.kCloses; }, request)) {
    chain.tallies.reserve(chain.states.size());
    for (GraphState& state : chain.states) chain.tallies.push_back(std::move(state.tally));
    chain.states = std::vector<GraphState>();
  }
  return reply;
}

void Shard::finish(const Pool& pool, std::size_t k, const Report& report, Runner& runner) {
  constexpr std::size_t kGraphsPerReturn = 4096;
  const std::size_t n_chains = pool.chains.size();
  require(n_chains > 0, "no such pool");
  const std::vector<std::size_t> offsets = node_offsets(*graphs_);
  return_freed_memory();
  runner.for_each(graphs_->size(), [&](std::size_t g, std::size_t /*worker*/) {
    Tally pooled;
    KeptDraws kept;
    const std::vector<Tally*> tallies = tallies_of(pool, g, k);
    for (std::size_t c = 0; c < n_chains; ++c) {
      Tally own = std::exchange(*tallies[c], {});
      require(own.k() == k && (c == 0 || (own.fitted.empty() && pooled.fitted.empty() &&
                                          own.named.rows() == pooled.named.rows())),
              "these chains can't be pooled");
      if (c < report.by_chain.size()) write_results(own, g, offsets[g], report.by_chain[c]);
      const std::size_t n_kept =
          std::min(own.kept.size(), (report.most_kept + n_chains - 1) / n_chains);
      for (std::size_t d = 1; d <= n_kept; ++d)
        kept.append(std::move(own.kept[d * own.kept.size() / n_kept - 1]));
      own.scale(pool.weights[c]);
      pooled.add(std::move(own));
    }
    pooled.name_groups();
    write_results(pooled, g, offsets[g], report.pooled);
    if (report.communities != nullptr) {
      require(kept.size() > 0, "no communities were drawn");
      const Consensus& found = report.communities[g] =
          find_communities(data_of(g), model_, pooled, std::move(kept));
      for (std::size_t i = 0; i < found.labels.size(); ++i)
        report.pooled.labels[offsets[g] + i] =
            static_cast<std::int32_t>(found.blocks[found.labels[i]] + 1);
    }
    if ((g + 1) % kGraphsPerReturn == 0) return_freed_memory();
  });
}

}  // namespace jointsbm::blockmodel
