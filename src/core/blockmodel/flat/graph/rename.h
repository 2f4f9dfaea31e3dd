// Metropolis moves that rename whole groups of one graph, and rescale them to suit.
#ifndef JOINTSBM_CORE_BLOCKMODEL_FLAT_GRAPH_RENAME_H
#define JOINTSBM_CORE_BLOCKMODEL_FLAT_GRAPH_RENAME_H

#include <array>
#include <cstddef>
#include <vector>

#include "core/blockmodel/flat/graph/draw.h"
#include "core/blockmodel/flat/model/naming.h"
#include "core/random.h"

namespace jointsbm::blockmodel {

// Each thread has one.
class Renamer {
 public:
  Renamer(const Model& model, const Parameters& parameters)
      : model_(&model),
        modes_(&parameters.modes),
        scattered_(parameters.scatter.rows() > 0),
        posterior_(model, parameters) {}

  // Blocks that hold a pinned node keep their names.
  void update(Draw& draw, const NodePriors& name_priors, const std::vector<Label>& pinned,
              Random& random);

 private:
  void propose_names(Random& random);
  void propose_scales(Random& random);
  void decide(Random& random);

  const Model* model_;
  const Modes* modes_;
  bool scattered_;
  NamingModel posterior_;
  Table from_names_;
  Naming current_, proposed_;
  double log_posterior_ = 0.0;
  std::vector<std::size_t> free_;  // The groups that may be renamed, those with nodes first.
  std::size_t n_free_present_ = 0;
  std::array<std::vector<double>, 2> factors_;
};

}  // namespace jointsbm::blockmodel

#endif
