// The nested model, in which a block holds communities, as the driver sees it.
#ifndef JOINTSBM_CORE_BLOCKMODEL_NESTED_STATE_H
#define JOINTSBM_CORE_BLOCKMODEL_NESTED_STATE_H

#include <cstddef>
#include <optional>
#include <vector>

#include "core/blockmodel/flat/state.h"
#include "core/blockmodel/nested/block_moves.h"

namespace jointsbm::blockmodel {

class NestedState final : public NestedSteps {
 public:
  using NestedSteps::NestedSteps;

  Starts begin() override;
  Starts begin_again() override { return {}; }
  bool split() override { return split_nested_block(*this, cuts_); }
  bool merge() override;
  State& rival_or_self(std::vector<Score>& tried) override;
  void widen() override;
  void settle(Run& run) override;
  void warm_up(std::size_t n_draws) override;
  Drawn draw(bool keep) override;
  void close(Run& run) override;

 private:
  double clear_lead() const { return noise() + kClearLead * census().n_nodes; }
  void start(std::size_t source, std::size_t n_levels);
  void start_afresh();
  void label_afresh();
  bool flat_does_as_well(std::vector<Score>& tried);
  NestedEstimator::Step draw_step(const DrawCommunities& request);

  std::size_t n_levels_ = 1;  // Of Louvain's method.
  std::vector<BlockCut> cuts_;
  std::optional<FlatState> flat_;
};

}  // namespace jointsbm::blockmodel

#endif
