#include "core/blockmodel/rounds/shard.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "core/blockmodel/rounds/workspace.h"
#include "core/memory.h"

namespace jointsbm::blockmodel {
namespace {

void check_memberships(const GraphState& state, std::size_t k) {
  require(state.memberships.k() == k, "a graph has no memberships in these blocks");
}

}  // namespace

Shard::Shard(const Collection& graphs, std::vector<Modes> modes, std::size_t first_index,
             Model model, bool wide, Runner& runner)
    : graphs_(&graphs), model_(std::move(model)), wide_(wide), states_(graphs.size()) {
  runner.for_each(graphs.size(), [&](std::size_t g, std::size_t) {
    states_[g].index = first_index + g;
    states_[g].data = GraphData(graphs[g], std::move(modes[g]), model_);
  });
}

// Small graphs go out in batches, which cost less to hand out than a graph does to sweep.
void Shard::select(const Sample& sample) {
  constexpr std::size_t kNodesPerBatch = 200;
  if (sample.from == sample_.from && sample.to == sample_.to &&
      sample.last_index == sample_.last_index)
    return;
  sample_ = sample;
  selected_.clear();
  batches_.assign(1, 0);
  std::size_t n_nodes = 0;
  for (const std::size_t g : largest_first(*graphs_)) {
    if (!sample.holds(states_[g].index)) continue;
    selected_.push_back(g);
    n_nodes += states_[g].data.n_nodes;
    if (n_nodes < kNodesPerBatch) continue;
    batches_.push_back(selected_.size());
    n_nodes = 0;
  }
  if (batches_.back() < selected_.size()) batches_.push_back(selected_.size());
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
  const Ties* ties = parameters.ties.get();
  require(
      ties == nullptr || (ties->offsets.rows() == model_.n_tracked && ties->offsets.columns() == k),
      "the ties don't suit the model");
  const auto is_positive = [](double x) { return x > 0.0; };
  require(k >= 1 && parameters.weight_shape > 0.0 && k <= kMostBlocks &&
              is_square(parameters.theta, true) &&
              parameters.features.rows() == model_.n_features() &&
              parameters.features.columns() == k &&
              is_square(parameters.scatter, !parameters.scatter.empty()) &&
              is_square(values.mean, model_.values.used) &&
              is_square(values.variance, model_.values.used) &&
              is_square(values.scatter, !values.scatter.empty()) && modes_suit &&
              std::all_of(parameters.concentration.begin(), parameters.concentration.end(),
                          is_positive),
          "the parameters don't suit the model");
}

Sums Shard::answer(const Round& round, const Request& request, Runner& runner) {
  check(round.parameters);
  const Shape shape{model_, round.parameters.k()};
  std::visit([&](const auto& typed) { typed.check(shape); }, request);
  const std::size_t size = reply_size(request, shape);
  const auto answer_graph = [&](const auto& typed, GraphState& state, Workspace& workspace) {
    if (typed.kNeedsMemberships) {
      check_memberships(state, shape.k);
      require(!round.use_known || model_.n_named <= shape.k, "too few blocks for the known labels");
    }
    state.data.set_weight_shape(round.parameters.weight_shape);
    const Ties* ties = round.parameters.ties.get();
    state.data.ties = {};
    if (ties != nullptr) {
      workspace.heard.reset(state.data.n_nodes, shape.k);
      state.data.ties = {ties->offsets.row(state.first_node), shape.k, 1.0 + round.hint_weight,
                         &workspace.heard};
    }
    workspace.random = Random(round.seed, state.index);
    typed.answer(state, workspace);
  };
  select(round.sample);
  std::vector<std::unique_ptr<Workspace>> workspaces(runner.threads());
  runner.for_each(batches_.size() - 1, [&](std::size_t batch, std::size_t worker) {
    std::unique_ptr<Workspace>& workspace = workspaces[worker];
    if (!workspace) workspace = std::make_unique<Workspace>(model_, round, size, wide_);
    for (std::size_t at = batches_[batch]; at < batches_[batch + 1]; ++at) {
      std::visit(
          [&](const auto& typed) { answer_graph(typed, states_[selected_[at]], *workspace); },
          request);
    }
  });
  Sums reply(size);
  for (const std::unique_ptr<Workspace>& workspace : workspaces) {
    if (workspace) reply.merge(workspace->reply);
  }
  return reply;
}

void Shard::finish(const Parameters& parameters, const Results& results, Runner& runner) {
  constexpr std::size_t kGraphsPerReturn = 4096;
  check(parameters);
  require(model_.n_named <= parameters.k(), "too few blocks for the known labels");
  const std::vector<std::size_t> offsets = node_offsets(*graphs_);
  std::vector<std::unique_ptr<GraphFitter>> fitters(runner.threads());
  runner.for_each(states_.size(), [&](std::size_t g, std::size_t worker) {
    GraphState& state = states_[g];
    state.data.ties = {};
    if (results.communities != nullptr) {
      CommunityTally& tally = state.community_tally;
      require(tally.edges.rows() == parameters.k() && tally.kept.size() > 0,
              "no communities were drawn");
      return write_communities(state.data, model_, tally, g, offsets[g], results);
    }
    std::unique_ptr<GraphFitter>& fitter = fitters[worker];
    if (!fitter) fitter = std::make_unique<GraphFitter>(model_, parameters, true, wide_);
    if (results.groups == nullptr) check_memberships(state, parameters.k());
    require(
        results.groups == nullptr || (state.tally.k() == parameters.k() && state.tally.has_draws()),
        "no labels were drawn");
    state.data.set_weight_shape(parameters.weight_shape);
    write_results(state, *fitter, g, offsets[g], results);
    state.memberships = Memberships();
    state.tally = Tally();
    if ((g + 1) % kGraphsPerReturn == 0) return_freed_memory();
  });
}

}  // namespace jointsbm::blockmodel
