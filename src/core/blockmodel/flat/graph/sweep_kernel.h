// The inner loops of a sweep, written once for every register width.
#ifndef JOINTSBM_CORE_BLOCKMODEL_FLAT_GRAPH_SWEEP_KERNEL_H
#define JOINTSBM_CORE_BLOCKMODEL_FLAT_GRAPH_SWEEP_KERNEL_H

#include <algorithm>
#include <cmath>

#include "core/blockmodel/flat/graph/sweep.h"
#include "core/blockmodel/terms/field.h"
#include "core/lanes.h"
#include "core/parallel.h"

namespace jointsbm::blockmodel {

// All pointers are to padded rows. A pair is counted when the later of its nodes is visited, as
// both are then up to date; this spares a second pass over the edges.
struct Sweeper::Pass {
  struct SideRows {
    double* neighbours;  // The node's sums over its edges and over its unobserved pairs,
    double* unobserved;
    double* earlier_neighbours;  // and the same over earlier nodes only.
    double* earlier_unobserved;
    double* live_mass;  // Of all nodes as they stand; with terms, as the node in hand sees them.
    double* new_mass;   // Of the nodes visited.
    double* edges;      // k rows, by the earlier node's block.
    double* non_pairs;  // The same for unobserved pairs, and half of each node with itself.
  };
  // For the sums of the edges' values, and of their squares.
  struct ValueRows {
    double* neighbours;
    double* earlier_neighbours;
    double* edges;
  };

  const Model* model;
  const GraphData* data;
  const Scores* scores;  // Null to count only.
  const Label* pinned;   // Null if no node is.
  Memberships* memberships;
  std::array<SideRows, 2> sides{};
  std::array<std::array<ValueRows, 2>, 2> values{};  // By side.
  double* log_prior = nullptr;                       // A row for each mode.
  double* score = nullptr;
  double* moment = nullptr;
  double* sizes = nullptr;
  double* features = nullptr;
  Field* field = nullptr;  // Null unless terms multiply the rates.
  double entropy = 0.0;
  double agreement = 0.0;
};

template <typename Lanes, bool kOneChunk>
class SweepKernel {
 public:
  JOINTSBM_INLINE explicit SweepKernel(Sweeper::Pass& pass)
      : pass_(pass),
        data_(*pass.data),
        shares_(pass.memberships->row(0)),
        k_(pass.memberships->k()),
        stride_(pass.memberships->stride()),
        valued_(pass.model->values.used) {}

  JOINTSBM_INLINE void run() {
    constexpr std::size_t kNodesInCache = 10000;
    constexpr std::size_t kNodesAhead = 3;
    // A pair is counted by the nodes' own order, so a sweep in another leaves that to a second
    // pass.
    const NodeId* order = pass_.scores == nullptr ? nullptr : data_.order;
    for (std::size_t at = 0; at < data_.n_nodes; ++at) {
      const std::size_t i = order == nullptr ? at : order[at];
      double* own = shares(i);
      if (at + kNodesAhead < data_.n_nodes && data_.n_nodes > kNodesInCache)
        prefetch(order == nullptr ? at + kNodesAhead : order[at + kNodesAhead]);
      for (std::size_t side = 0; side < data_.n_sides; ++side) gather(i, side);
      if (pass_.scores != nullptr) {
        shift_mass(i, own, -1.0);
        score(i);
        const bool pinned = pass_.pinned != nullptr && pass_.pinned[i] >= 0;
        pinned ? judge(static_cast<std::size_t>(pass_.pinned[i])) : normalise(own);
        shift_mass(i, own, 1.0);
      }
      if (order == nullptr) record(i, own);
      if ((at + 1) % kNodesPerCheckpoint == 0) checkpoint();
    }
    pass_.entropy += std::log(normalisers_);
  }

 private:
  JOINTSBM_INLINE std::size_t stride() const { return kOneChunk ? Lanes::kSize : stride_; }
  JOINTSBM_INLINE double* shares(std::size_t node) const { return shares_ + node * stride(); }

  JOINTSBM_INLINE void prefetch(std::size_t node) const {
    for (std::size_t s = 0; s < data_.n_sides; ++s) {
      const Side& side = data_.sides[s];
      for (std::size_t e = side.edges->offsets[node]; e < end_of_gathering(side, node); ++e) {
        __builtin_prefetch(shares(side.edges->targets[e]));
        __builtin_prefetch(shares(side.edges->targets[e]) + stride() - 1);
      }
    }
  }

  // The part of its pair that an edge spares counts as unobserved.
  JOINTSBM_INLINE void add_neighbours(Lanes& sum, Lanes& unobserved, std::size_t s,
                                      std::size_t entry, std::size_t end, std::size_t chunk) const {
    const Side& side = data_.sides[s];
    const NodeId* targets = side.edges->targets.data();
    if (!side.spared.empty() && !side.exposures.empty()) {
      const Side& other = data_.sides[data_.opposite(s)];
      for (; entry < end; ++entry) {
        Lanes share;
        share.load(shares(targets[entry]) + chunk);
        sum.add(share);
        unobserved.add(share,
                       side.spared[entry] * side.exposures[entry] * other.mass(targets[entry]));
      }
    } else if (!side.spared.empty()) {
      const double* masses = data_.sides[data_.opposite(s)].masses.data();
      for (; entry < end; ++entry) {
        Lanes share;
        share.load(shares(targets[entry]) + chunk);
        sum.add(share);
        unobserved.add(share, side.spared[entry] * masses[targets[entry]]);
      }
    } else if (!side.edges->weights.empty()) {
      for (; entry < end; ++entry)
        add_from(sum, shares(targets[entry]) + chunk, side.edges->weights[entry]);
    } else {
      for (; entry < end; ++entry) add_from(sum, shares(targets[entry]) + chunk);
    }
  }

  JOINTSBM_INLINE void gather(std::size_t node, std::size_t s) const {
    const Side& side = data_.sides[s];
    const Sweeper::Pass::SideRows& rows = pass_.sides[s];
    for (std::size_t c = 0; c < stride(); c += Lanes::kSize) {
      Lanes sum;
      Lanes unobserved;
      Lanes later_unobserved;
      if (!side.missing->empty()) add_missing(unobserved, later_unobserved, node, s, c);
      add_neighbours(sum, unobserved, s, side.edges->offsets[node], side.later[node], c);
      sum.store(rows.earlier_neighbours + c);
      unobserved.store(rows.earlier_unobserved + c);
      if (pass_.scores == nullptr) continue;
      add_neighbours(sum, unobserved, s, side.later[node], side.edges->offsets[node + 1], c);
      unobserved.add(later_unobserved);
      sum.store(rows.neighbours + c);
      unobserved.store(rows.unobserved + c);
    }
    if (valued_) gather_values(node, s);
  }

  JOINTSBM_INLINE void add_missing(Lanes& earlier, Lanes& later, std::size_t node, std::size_t s,
                                   std::size_t chunk) const {
    const Side& side = data_.sides[s];
    const Adjacency& missing = *side.missing;
    const Side& other = data_.sides[data_.opposite(s)];
    std::size_t e = missing.offsets[node];
    const std::size_t end = missing.offsets[node + 1];
    for (; e < end && missing.targets[e] < node; ++e)
      add_from(earlier, shares(missing.targets[e]) + chunk,
               side.loss(e) * other.mass(missing.targets[e]));
    for (; e < end && pass_.scores != nullptr; ++e)
      add_from(later, shares(missing.targets[e]) + chunk,
               side.loss(e) * other.mass(missing.targets[e]));
  }

  JOINTSBM_INLINE std::size_t end_of_gathering(const Side& side, std::size_t node) const {
    return pass_.scores == nullptr ? side.later[node] : side.edges->offsets[node + 1];
  }

  JOINTSBM_INLINE void gather_values(std::size_t node, std::size_t s) const {
    const Side& side = data_.sides[s];
    const Side& other = data_.sides[data_.opposite(s)];
    const double effect = side.effects[node];
    const double variance = side.effect_variances[node];
    for (std::size_t c = 0; c < stride(); c += Lanes::kSize) {
      Lanes sums;
      Lanes squares;
      std::size_t e = side.edges->offsets[node];
      for (const bool earlier : {true, false}) {
        for (const std::size_t end = earlier ? side.later[node] : end_of_gathering(side, node);
             e < end; ++e) {
          const std::size_t j = side.edges->targets[e];
          const double value = side.values[e] - effect - other.effects[j];
          add_from(sums, shares(j) + c, value);
          add_from(squares, shares(j) + c, value * value + (variance + other.effect_variances[j]));
        }
        const std::array<Sweeper::Pass::ValueRows, 2>& rows = pass_.values[s];
        sums.store((earlier ? rows[0].earlier_neighbours : rows[0].neighbours) + c);
        squares.store((earlier ? rows[1].earlier_neighbours : rows[1].neighbours) + c);
      }
    }
  }

  JOINTSBM_INLINE void shift_mass(std::size_t node, const double* own, double sign) const {
    if (pass_.field != nullptr) {
      for (std::size_t s = 0; s < data_.n_sides; ++s)
        pass_.field->add(node, s, own, sign * data_.sides[s].mass(node));
      for (std::size_t s = 0; s < data_.n_sides && sign < 0.0; ++s)
        pass_.field->write(node, s, pass_.sides[data_.opposite(s)].live_mass);
      return;
    }
    for (std::size_t c = 0; c < stride(); c += Lanes::kSize) {
      Lanes share;
      share.load(own + c);
      for (std::size_t s = 0; s < data_.n_sides; ++s) {
        add_to(pass_.sides[s].live_mass + c, share, sign * data_.sides[s].mass(node));
      }
    }
  }

  JOINTSBM_INLINE void score(std::size_t node) const {
    for (std::size_t c = 0; c < stride(); c += Lanes::kSize) {
      Lanes total;
      total.load(pass_.log_prior + data_.modes[node] * stride() + c);
      for (std::size_t s = 0; s < data_.n_sides; ++s) {
        const SideScores& scores = pass_.scores->sides[s];
        const double* per_edge = scores.per_edge.row(0) + c;
        const double* per_pair = scores.per_pair.row(0) + c;
        const double* others = pass_.sides[data_.opposite(s)].live_mass;
        const Sweeper::Pass::SideRows& rows = pass_.sides[s];
        Lanes pairs;
        pairs.load(scores.per_mass.data() + c);
        for (std::size_t l = 0; l < k_; ++l) {
          add_from(total, per_edge + l * stride(), rows.neighbours[l]);
          add_from(pairs, per_pair + l * stride(), others[l] - rows.unobserved[l]);
        }
        const Side& side = data_.sides[s];
        total.add(pairs, side.mass(node));
        if (!side.degrees.empty())
          add_from(total, scores.per_shape.data() + c, data_.weight_shape + side.degrees[node]);
        if (!valued_) continue;
        add_from(total, scores.per_effect.data() + c, side.effects[node]);
        for (std::size_t l = 0; l < k_; ++l) {
          add_from(total, scores.per_value.row(l) + c, pass_.values[s][0].neighbours[l]);
          add_from(total, scores.per_square.row(l) + c, pass_.values[s][1].neighbours[l]);
        }
      }
      total.store(pass_.score + c);
    }
    for_each_feature(*pass_.model, data_, node, [this](std::size_t feature, double value) {
      const double* row = pass_.scores->per_feature.row(feature);
      for (std::size_t b = 0; b < k_; ++b) pass_.score[b] += value * row[b];
    });
    if (!data_.name_priors || !pass_.scores->are_shared) return;
    for (std::size_t b = 0; b < k_; ++b)
      (*data_.name_priors.heard)(node, b) = pass_.score[b] +=
          data_.name_priors.weight * data_.name_priors(node, b);
  }

  JOINTSBM_INLINE void normalise(double* own) {
    double* score = pass_.score;
    const double top = largest_of(score, stride());
    Lanes moment;
    for (std::size_t c = 0; c < stride(); c += Lanes::kSize) {
      Lanes weight;
      weight.load(score + c);
      weight.exponentiate(top, moment);
      weight.store(score + c);
    }
    const double normaliser = sum_of(score, stride());
    const double unit = 1.0 / normaliser;
    for (std::size_t c = 0; c < stride(); c += Lanes::kSize) {
      Lanes share;
      share.load(score + c);
      share.scale(unit);
      share.store(own + c);
    }
    moment.store(pass_.moment);
    pass_.entropy -= unit * sum_of(pass_.moment, Lanes::kSize);
    // One logarithm serves many nodes.
    normalisers_ *= normaliser;
    if (normalisers_ > 1e200) pass_.entropy += std::log(std::exchange(normalisers_, 1.0));
  }

  // The floor keeps one mistaken label from outweighing the others.
  JOINTSBM_INLINE void judge(std::size_t label) const {
    constexpr double kFloor = 0.02;
    double odds = 0.0;
    for (std::size_t b = 0; b < k_; ++b) {
      odds += std::exp(std::min(pass_.score[b] - pass_.score[label], 50.0));
    }
    pass_.agreement += std::log(1.0 / odds + kFloor);
  }

  JOINTSBM_INLINE void record(std::size_t node, const double* own) const {
    const double half_self = 0.5 * data_.self_exposure(node);
    for (std::size_t c = 0; c < stride(); c += Lanes::kSize) {
      if (!kOneChunk && sum_of(own + c, Lanes::kSize) == 0.0) continue;
      Lanes share;
      share.load(own + c);
      add_to(pass_.sizes + c, share, 1.0);
      for (std::size_t s = 0; s < data_.n_sides; ++s) {
        const Sweeper::Pass::SideRows rows = pass_.sides[s];
        const double mass = data_.sides[s].mass(node);
        const double half_other = half_self * data_.sides[data_.opposite(s)].mass(node);
        add_to(rows.new_mass + c, share, mass);
        for (std::size_t l = 0; l < k_; ++l) {
          add_to(rows.edges + l * stride() + c, share, rows.earlier_neighbours[l]);
          add_to(rows.non_pairs + l * stride() + c, share,
                 mass * (rows.earlier_unobserved[l] + half_other * own[l]));
        }
        if (!valued_) continue;
        for (const Sweeper::Pass::ValueRows& values : pass_.values[s]) {
          for (std::size_t l = 0; l < k_; ++l)
            add_to(values.edges + l * stride() + c, share, values.earlier_neighbours[l]);
        }
      }
    }
    for_each_feature(*pass_.model, data_, node, [this, own](std::size_t feature, double value) {
      for (std::size_t b = 0; b < k_; ++b) pass_.features[feature * k_ + b] += value * own[b];
    });
  }

  Sweeper::Pass& pass_;
  const GraphData& data_;
  double* shares_;
  std::size_t k_;
  std::size_t stride_;
  bool valued_;
  double normalisers_ = 1.0;
};

}  // namespace jointsbm::blockmodel

#endif
