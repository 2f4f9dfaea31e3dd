#include "core/blockmodel/graph_state.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "core/blockmodel/bisect.h"
#include "core/blockmodel/merge.h"
#include "core/blockmodel/residuals.h"
#include "core/blockmodel/sharpen.h"
#include "core/blockmodel/sketch.h"
#include "core/blockmodel/starts.h"
#include "core/blockmodel/totals.h"
#include "core/spectral/embedding.h"

namespace jointsbm::blockmodel {

void GraphState::answer(const Request& request, Workspace& workspace) {
  Random random(request.seed, index);
  if (request.action == Action::kSweep || request.action == Action::kRematch) {
    const double bound = request.action == Action::kSweep
                             ? workspace.fitter.settle(data, memberships, {request.target})
                             : workspace.rematcher.rematch(
                                   data, own_groups(request.n_groups, workspace.fitter, random),
                                   memberships, random);
    Totals::add(workspace.fitter, data, bound, workspace.reply);
  } else if (request.action <= Action::kSpectralRound) {
    report(request, workspace, random);
  } else {
    change(request, workspace, random);
  }
}

void GraphState::forget_search() {
  n_groups_ = 0;
  groups_ = std::vector<Label>();
  saved_.clear();
}

const std::vector<Label>& GraphState::own_groups(std::size_t n_groups, GraphFitter& fitter,
                                                 Random& random) {
  if (n_groups != n_groups_)
    groups_ = sharpen(fitter.model(), data, spectral_groups(*data.graph, n_groups, random),
                      fitter.sweeper());
  n_groups_ = n_groups;
  return groups_;
}

void GraphState::report(const Request& request, Workspace& workspace, Random& random) {
  Sums& reply = workspace.reply;
  switch (request.action) {
    case Action::kDescribe:
      reply.add(0, 1.0);
      reply.add(1, static_cast<double>(data.n_nodes));
      reply.add(2, data.total_weight);
      reply.add(3, data.n_pairs);
      reply.add(4, initial.empty() ? 0.0 : 1.0);
      break;
    case Action::kResiduals:
      workspace.fitter.prepare(data, memberships);
      add_residuals(workspace.fitter, data, memberships, request.target, reply);
      break;
    case Action::kGroupResiduals:
      workspace.fitter.count(data, memberships);
      add_group_residuals(workspace.fitter, memberships, request.target, reply);
      break;
    case Action::kMisfit:
      workspace.fitter.count(data, memberships);
      add_misfit(workspace.fitter, memberships, reply);
      break;
    case Action::kSketch:
      return sketch(request, workspace, random);
    case Action::kMergeChanges:
      add_merge_changes(request.parameters, memberships, reply);
      break;
    case Action::kConfusion: {
      const std::vector<Label>& reference = request.target == 1 ? data.known : initial;
      for (std::size_t i = 0; i < reference.size(); ++i) {
        const auto label = static_cast<std::size_t>(reference[i]);
        if (label < memberships.k())
          reply.add(memberships.likeliest(i) * memberships.k() + label, 1.0);
      }
      break;
    }
    default:
      spectral_->answer(request.values, reply);
  }
}

void GraphState::sketch(const Request& request, Workspace& workspace, Random& random) {
  const std::vector<double>& chosen = request.values;
  const auto found = std::lower_bound(chosen.begin(), chosen.end(), static_cast<double>(index));
  if (found == chosen.end() || *found != static_cast<double>(index)) return;
  sketch_slot_ = static_cast<std::size_t>(found - chosen.begin());
  const Model& model = workspace.fitter.model();
  Sweeper& sweeper = workspace.fitter.sweeper();
  const std::size_t k = memberships.k();
  sketched_ = distinct_groups(model, data, memberships.labels(), k, sweeper, random);
  Memberships groups;
  groups.assign(sketched_, compact(sketched_));
  Counts counts;
  sweeper.count(data, groups, counts);
  Sketch(model, counts).write(workspace.reply, sketch_slot_, k);
}

void GraphState::start_sketched(const Request& request) {
  const std::size_t k = request.parameters.k();
  if (sketched_.empty() || sketch_slot_ * k >= request.values.size()) {
    sketched_.assign(data.n_nodes, kUnknown);
  } else {
    const double* blocks = request.values.data() + sketch_slot_ * k;
    for (Label& label : sketched_) label = static_cast<Label>(blocks[label]);
  }
  memberships.assign(std::exchange(sketched_, {}), k);
}

void GraphState::change(const Request& request, Workspace& workspace, Random& random) {
  const std::size_t k = request.parameters.k();
  const auto start_equal = [&] {
    memberships.assign(std::vector<Label>(data.n_nodes, kUnknown), k);
  };
  switch (request.action) {
    case Action::kStartEqual:
      return start_equal();
    case Action::kStartGroups:
      return assign_by_density(data, own_groups(k, workspace.fitter, random), k,
                               workspace.fitter.sweeper(), memberships);
    case Action::kStartSketched:
      return start_sketched(request);
    case Action::kStartInitial:
      return initial.empty() ? start_equal() : memberships.assign(initial, k);
    case Action::kStartKnown:
      return spread_known_labels(data, k, memberships);
    case Action::kBeginSpectral:
      memberships = Memberships();
      spectral_ = std::make_unique<jointspec::GraphRun>(
          adjacency_eigenvectors(*data.graph, k, kStartTolerance), k, request.values.at(0), random);
      return;
    case Action::kEndSpectral:
      memberships.assign(spectral_->labels(), k);
      return spectral_.reset();
    case Action::kAnchor:
      initial = memberships.labels();
      return;
    case Action::kSave:
      saved_[request.target] = memberships.snapshot();
      return;
    case Action::kRestore: {
      const auto found = saved_.find(request.target);
      return found == saved_.end() ? start_equal() : memberships.assign(found->second);
    }
    case Action::kRelabel: {
      const std::vector<std::size_t> target(request.values.begin(), request.values.end());
      return memberships.relabel(target, *std::max_element(target.begin(), target.end()) + 1);
    }
    default:
      memberships.split(request.target, split_marks(request, workspace.fitter, random));
  }
}

std::vector<bool> GraphState::split_marks(const Request& request, GraphFitter& fitter,
                                          Random& random) {
  if (request.action == Action::kSplitResiduals) {
    fitter.prepare(data, memberships);
    return mark_by_residuals(fitter, data, memberships, request.target, request.values);
  }
  if (request.action == Action::kSplitGroups) {
    fitter.count(data, memberships);
    return mark_by_group(fitter, memberships, request.target, request.values);
  }
  if (request.action == Action::kSplitCommunities) {
    std::vector<Label> members = memberships.labels();
    for (Label& label : members) label = label == static_cast<Label>(request.target) ? 0 : kUnknown;
    return bisect(*data.graph, members, 1,
                  request.values.at(0) > 0 ? Cut::kStrongest : Cut::kCommunities, random);
  }
  if (request.action != Action::kSplitAttribute) throw std::invalid_argument("unknown request");
  const auto attribute = static_cast<std::size_t>(request.values.at(0));
  const bool numeric = fitter.model().attributes.at(attribute).numeric();
  std::vector<bool> marked(data.n_nodes);
  for (std::size_t i = 0; i < data.n_nodes; ++i) {
    const double value = data.attributes(i, attribute);
    marked[i] = numeric ? value > request.values.at(1) : value == request.values.at(1);
  }
  return marked;
}

}  // namespace jointsbm::blockmodel
