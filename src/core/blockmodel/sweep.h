// The one pass over a graph that updates its nodes and counts what the blocks hold.
#ifndef JOINTSBM_CORE_BLOCKMODEL_SWEEP_H
#define JOINTSBM_CORE_BLOCKMODEL_SWEEP_H

#include <array>
#include <cstddef>
#include <vector>

#include "core/blockmodel/graph_data.h"
#include "core/blockmodel/memberships.h"

namespace jointsbm::blockmodel {

// How the edge model scores one side of a node. Rows are the other node's block; columns, padded,
// are the node's own.
struct SideScores {
  Table per_edge;
  Table per_pair;  // For each pair, times the masses of both nodes.
  std::vector<double> per_mass;
};

struct Scores {
  std::array<SideScores, 2> sides;
  Table per_feature;  // Features x k.
};

// Expected counts under the memberships. Edges and pairs run over ordered pairs.
struct Counts {
  Table edges;
  Table pairs;  // Observed ones, times the masses of both nodes.
  Table features;
  std::vector<double> sizes;
  std::array<std::vector<double>, 2> masses;
  double entropy = 0.0;
  double agreement = 0.0;  // The log probability that a sweep would have given the pinned labels.
};

// Whether this processor has the vector instructions of the fast path.
bool has_wide_registers();

class Sweeper {
 public:
  Sweeper(const Model& model, bool wide) : model_(&model), wide_(wide && has_wide_registers()) {}

  // Counts all but the entropy.
  void count(const GraphData& data, Memberships& memberships, Counts& counts);

  // Updates each node in turn, except those with a label in `pinned`, and counts the result.
  // `log_prior` has k entries. Takes counts.masses to be those of the memberships given.
  void sweep(const GraphData& data, const Scores& scores, const std::vector<double>& log_prior,
             const std::vector<Label>& pinned, Memberships& memberships, Counts& counts);

  // Counts only the sizes, which is all that a first sweep needs in a model without scales.
  static void weigh(const GraphData& data, const Memberships& memberships, Counts& counts);

  struct Pass;

 private:
  void run(Pass& pass, Counts& counts);

  const Model* model_;
  bool wide_;
  Table scratch_;
};

}  // namespace jointsbm::blockmodel

#endif
