// Turns what each graph says of its nodes into what their namesakes say of them.
//
// A node's block follows its name's habits, tilted by how far its graph's proportions differ from
// those that the habits lead one to expect there. Habits that say nothing leave the untracked
// model.
#ifndef JOINTSBM_CORE_BLOCKMODEL_TRACKS_NAMES_H
#define JOINTSBM_CORE_BLOCKMODEL_TRACKS_NAMES_H

#include <cstddef>
#include <memory>
#include <vector>

#include "core/blockmodel/model/model.h"
#include "core/blockmodel/tracks/name_pass.h"

namespace jointsbm::blockmodel {

// Means over the draws.
struct NameSummary {
  NameSummary select(const std::vector<std::size_t>& source) const {
    return {used, mean.select(source), variance.select(source), latest.select_columns(source)};
  }

  bool used = false;  // Whether the names said anything.
  Habits mean, variance;
  Table latest;  // See NamePass.
};

// Over draws, or over chains.
class NameAverage {
 public:
  void add(NameSummary summary, double weight);
  NameSummary mean() const;

 private:
  NameSummary sums_;  // With second moments for variances.
  double total_ = 0.0;
};

class Names {
 public:
  struct Reading {
    std::shared_ptr<const NamePriors> name_priors;  // Null if they gain less than they cost.
    double gain = 0.0;       // In the bound, beyond that of graphs without offsets.
    double cost = 0.0;       // Of estimating the habits.
    double in_graphs = 0.0;  // What the old offsets added to the graphs' bounds.
  };

  explicit Names(const Tracks& tracks) : tracks_(&tracks) {}
  const Tracks& tracks() const { return *tracks_; }

  // `shares` is nodes x k, with zeros where a graph took no part. If they were `fitted` under the
  // name priors of `parameters`, those are taken out of them. If not, the habits are found afresh.
  Reading read(const Table& shares, const Parameters& parameters, bool fitted);

  // Draws the names' blocks and then the habits. `chances` were found under the parameters' name
  // priors.
  std::shared_ptr<const NamePriors> draw(const Table& chances, const Parameters& parameters,
                                         Random& random);

  // Adds the latest reading or draw to the summary, whose block b is block source[b] of that.
  void tally(const std::vector<std::size_t>& source);
  NameSummary summary() const { return average_.mean(); }

 private:
  Table evidence(const Table& shares, const Table& priors) const;
  Table crowding(Table& priors, const Parameters& parameters) const;
  std::shared_ptr<const NamePriors> priors_from(Habits habits, const Parameters& parameters);

  const Tracks* tracks_;
  NamePass pass_;
  Modes modes_;
  bool used_ = false;
  NameAverage average_;
};

}  // namespace jointsbm::blockmodel

#endif
