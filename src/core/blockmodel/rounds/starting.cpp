#include "core/blockmodel/rounds/starting.h"

#include <utility>

#include "core/blockmodel/graph/first_labels.h"
#include "core/blockmodel/rounds/workspace.h"
#include "core/spectral/embedding.h"

namespace jointsbm::blockmodel {

void StartEqual::answer(GraphState& graph, Workspace& work) const {
  graph.memberships.assign(std::vector<Label>(graph.data.n_nodes, kUnknown), work.k());
}

void StartFromOwnGroups::answer(GraphState& graph, Workspace& work) const {
  assign_by_density(graph.data, own_groups(graph, work.k(), work.fitter, work.random), work.k(),
                    work.fitter.sweeper(), graph.memberships);
}

void StartFromInitial::answer(GraphState& graph, Workspace& work) const {
  if (graph.initial.empty()) return StartEqual().answer(graph, work);
  require(all_below(graph.initial, static_cast<Label>(work.k())),
          "too few blocks for the initial labels");
  graph.memberships.assign(graph.initial, work.k());
}

void StartFromKnown::answer(GraphState& graph, Workspace& work) const {
  require(work.model().n_named <= work.k(), "too few blocks for the known labels");
  spread_known_labels(graph.data, work.k(), graph.memberships);
}

void StartFromSketches::check(const Shape& shape) const {
  require(blocks.size() % shape.k == 0 && all_below(blocks, shape.k), "no such block");
}

void StartFromSketches::answer(GraphState& graph, Workspace& work) const {
  std::vector<Label> labels = std::exchange(graph.sketched, {});
  if (labels.empty() || graph.sketch_slot * work.k() >= blocks.size())
    return StartEqual().answer(graph, work);
  require(all_below(labels, static_cast<Label>(work.k())), "the sketch has too many groups");
  const std::size_t* map = blocks.data() + graph.sketch_slot * work.k();
  for (Label& label : labels) label = static_cast<Label>(map[label]);
  graph.memberships.assign(labels, work.k());
}

void Restore::answer(GraphState& graph, Workspace& work) const {
  const auto found = graph.saved.find(slot);
  if (found == graph.saved.end()) return StartEqual().answer(graph, work);
  graph.memberships.assign(found->second);
}

void BeginJointSpec::answer(GraphState& graph, Workspace& work) const {
  graph.memberships = Memberships();
  graph.spectral = std::make_unique<jointspec::GraphRun>(
      adjacency_eigenvectors(*graph.data.graph, work.k(), kStartTolerance), work.k(), n_nodes,
      work.random);
}

void StepJointSpec::check(const Shape& shape) const {
  require(jointspec::is_valid(step, shape.k), "no such step of JointSpec");
}

std::size_t StepJointSpec::reply_size(const Shape& shape) const {
  return jointspec::reply_size(step, shape.k);
}

void StepJointSpec::answer(GraphState& graph, Workspace& work) const {
  require(graph.spectral && graph.spectral->k() == work.k(), "JointSpec has not begun");
  require(step.front() == static_cast<double>(jointspec::Step::kScatter) ||
              graph.spectral->labels().size() == graph.data.n_nodes,
          "JointSpec has no labels yet");
  graph.spectral->answer(step, work.reply);
}

void StartFromJointSpec::answer(GraphState& graph, Workspace& work) const {
  require(graph.spectral && graph.spectral->k() == work.k(), "JointSpec has not begun");
  require(graph.spectral->labels().size() == graph.data.n_nodes, "JointSpec has no labels yet");
  graph.memberships.assign(graph.spectral->labels(), work.k());
  graph.spectral.reset();
}

}  // namespace jointsbm::blockmodel
