// The inner loops of drawing labels, written once for every register width.
#ifndef JOINTSBM_CORE_BLOCKMODEL_FLAT_GRAPH_GIBBS_KERNEL_H
#define JOINTSBM_CORE_BLOCKMODEL_FLAT_GRAPH_GIBBS_KERNEL_H

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "core/blockmodel/flat/graph/gibbs.h"
#include "core/blockmodel/terms/field.h"
#include "core/blockmodel/terms/strata.h"
#include "core/lanes.h"
#include "core/parallel.h"

namespace jointsbm::blockmodel {

constexpr std::size_t kGibbsScratchRows = 14;

// A node with the label k is lifted out of the graph, and counts in no block. The tables have a
// row of zeros for it.
template <typename Lanes, bool kOneChunk>
class Conditionals {
 public:
  JOINTSBM_INLINE explicit Conditionals(GibbsJob& job)
      : job_(job),
        data_(*job.data),
        draw_(*job.draw),
        labels_(job.draw->labels.data()),
        k_(job.draw->k()),
        stride_(job.mask.size()),
        n_sides_(job.data->n_sides),
        crowding_(job.scratch.row(0)),
        logs_(job.scratch.row(1)),
        chances_(job.scratch.row(2)),
        spared_(job.scratch.row(3)) {
    job.near_logs.assign(n_sides_ * k_, {});
    if (data_.is_exposed()) exposures_ = draw_.field(data_);
    if (data_.design != nullptr && data_.design->n_strata > 1)
      strata_.emplace(data_, draw_.labels, k_);
    for (std::size_t b = 0; b < k_; ++b)
      crowding_[b] = job.parameters->concentration[b] + draw_.counts.sizes[b];
    for (std::size_t s = 0; s < n_sides_; ++s) {
      sides_[s] = {job.per_edge[s].row(0),     job.per_pair[s].row(0),
                   job.scratch.row(4 + 5 * s), job.scratch.row(5 + 5 * s),
                   job.scratch.row(6 + 5 * s), job.scratch.row(7 + 5 * s),
                   job.scratch.row(8 + 5 * s)};
      std::fill_n(sides_[s].field, stride(), 0.0);
      for (std::size_t l = 0; l < k_; ++l)
        add_row(sides_[s].field, sides_[s].per_pair, l, draw_.counts.masses[data_.opposite(s)][l]);
    }
  }

 protected:
  struct SideRows {
    const double* per_edge;
    const double* per_pair;
    double* field;       // The score of pairs with all nodes,
    double* own_field;   // and with those observed with the node in hand.
    double* neighbours;  // Its edges to each block.
    double* pull;        // In each block, its effect has the mean pull / precision.
    double* precision;
  };

  JOINTSBM_INLINE std::size_t stride() const { return kOneChunk ? Lanes::kSize : stride_; }
  JOINTSBM_INLINE bool is_pinned(std::size_t node) const {
    return job_.pinned != nullptr && job_.pinned[node] >= 0;
  }

  JOINTSBM_INLINE void add_row(double* to, const double* table, std::size_t row,
                               double factor) const {
    for (std::size_t c = 0; c < stride(); c += Lanes::kSize) {
      Lanes term;
      term.load(table + row * stride() + c);
      add_to(to + c, term, factor);
    }
  }

  JOINTSBM_INLINE void shift(std::size_t node, std::size_t block, double sign) {
    add_row(crowding_, job_.unit_rows.row(0), block, sign);
    if (strata_ && block < k_) strata_->add(node, block, sign);
    for (std::size_t s = 0; s < n_sides_; ++s) {
      if (exposures_ && block < k_) exposures_->add(node, s, block, sign * draw_.weight(s, node));
      add_row(sides_[s].field, sides_[s].per_pair, block,
              sign * draw_.weight(data_.opposite(s), node));
    }
  }
  JOINTSBM_INLINE void lift(std::size_t node) {
    shift(node, std::exchange(labels_[node], static_cast<DrawnLabel>(k_)), -1.0);
  }
  JOINTSBM_INLINE void place(std::size_t node, std::size_t block) {
    labels_[node] = static_cast<DrawnLabel>(block);
    shift(node, block, 1.0);
  }

  JOINTSBM_INLINE void count_neighbours(std::size_t node, std::size_t s) const {
    const Adjacency& edges = *data_.sides[s].edges;
    const NodeId* targets = edges.targets.data();
    double* neighbours = sides_[s].neighbours;
    std::size_t entry = edges.offsets[node];
    const std::size_t end = edges.offsets[node + 1];
    if (!edges.weights.empty()) {
      std::fill_n(neighbours, k_ + 1, 0.0);
      for (; entry < end; ++entry) neighbours[labels_[targets[entry]]] += edges.weights[entry];
      return;
    }
    std::uint32_t* tallies = job_.tallies.data();
    for (; entry < end; ++entry) ++tallies[labels_[targets[entry]]];
    for (std::size_t l = 0; l < k_; ++l) neighbours[l] = std::exchange(tallies[l], 0U);
  }

  // As the next, where terms multiply the rates.
  JOINTSBM_INLINE void find_exposed_field(std::size_t node, std::size_t s) {
    const Side& side = data_.sides[s];
    const std::size_t other = data_.opposite(s);
    double* pairs = spared_;
    const auto take = [&](std::size_t j, double exposure) {
      pairs[labels_[j]] -= exposure * draw_.weight(other, j);
    };
    exposures_->write(node, s, pairs);
    take(node, data_.self_exposure(node));
    for (std::size_t e = side.edges->offsets[node];
         e < side.edges->offsets[node + 1] && !draw_.spared[s].empty(); ++e)
      take(side.edges->targets[e], draw_.spared[s][e] * side.exposures[e]);
    for (std::size_t e = side.missing->offsets[node]; e < side.missing->offsets[node + 1]; ++e)
      take(side.missing->targets[e], side.losses[e]);
    std::fill_n(sides_[s].own_field, stride(), 0.0);
    for (std::size_t l = 0; l < k_; ++l)
      add_row(sides_[s].own_field, sides_[s].per_pair, l, pairs[l]);
  }

  // The field without the node itself, or the pairs of it that are unobserved.
  JOINTSBM_INLINE void find_own_field(std::size_t node, std::size_t s) {
    if (exposures_) return find_exposed_field(node, s);
    const SideRows& rows = sides_[s];
    const std::size_t other = data_.opposite(s);
    for (std::size_t c = 0; c < stride(); c += Lanes::kSize) {
      Lanes field;
      field.load(rows.field + c);
      add_from(field, rows.per_pair + labels_[node] * stride() + c, -draw_.weight(other, node));
      field.store(rows.own_field + c);
    }
    if (!draw_.spared[s].empty()) {
      const Adjacency& edges = *data_.sides[s].edges;
      std::fill_n(spared_, k_ + 1, 0.0);
      for (std::size_t e = edges.offsets[node]; e < edges.offsets[node + 1]; ++e) {
        spared_[labels_[edges.targets[e]]] +=
            draw_.spared[s][e] * draw_.weights[other][edges.targets[e]];
      }
      for (std::size_t l = 0; l < k_; ++l) add_row(rows.own_field, rows.per_pair, l, -spared_[l]);
    }
    const Adjacency& missing = *data_.sides[s].missing;
    if (missing.empty()) return;
    for (std::size_t e = missing.offsets[node]; e < missing.offsets[node + 1]; ++e) {
      add_row(rows.own_field, rows.per_pair, labels_[missing.targets[e]],
              -draw_.weight(other, missing.targets[e]));
    }
  }

  void add_value_scores(std::size_t node, std::size_t s, bool keep_effect) const {
    const Side& side = data_.sides[s];
    const std::vector<double>& others = draw_.effects[data_.opposite(s)];
    std::vector<Moments>& seen = job_.seen_values;
    std::fill(seen.begin(), seen.end(), Moments{});
    const bool integrated = job_.model->values.effects && !keep_effect;
    const double own = integrated ? 0.0 : draw_.effects[s][node];
    for (std::size_t e = side.edges->offsets[node]; e < side.edges->offsets[node + 1]; ++e) {
      const std::size_t j = side.edges->targets[e];
      const double value = side.values[e] - own - others[j];
      seen[labels_[j]] = seen[labels_[j]] + Moments{1.0, value, value * value};
    }
    for (std::size_t b = 0; b < k_; ++b) {
      const Moments* scores = job_.per_value[s].data() + b * k_;
      double& pull = sides_[s].pull[b] = 0.0;
      double& precision = sides_[s].precision[b] = 1.0 / job_.parameters->values.effect_variance;
      for (std::size_t l = 0; l < k_; ++l) {
        chances_[b] += seen[l].dot(scores[l]);
        pull -= seen[l].n * scores[l].sum + 2.0 * seen[l].sum * scores[l].squares;
        precision -= 2.0 * seen[l].n * scores[l].squares;
      }
      if (integrated) chances_[b] += 0.5 * (pull * pull / precision - std::log(precision));
    }
  }

  // Leaves in chances_ the node's posterior over the blocks, times total_ and over the exponential
  // of the result. Unless it keeps its degree weights and effects, those are integrated out.
  JOINTSBM_INLINE double weigh(std::size_t node, bool keep_weights) {
    const double* before = job_.mask.data();
    for (std::size_t s = 0; s < n_sides_; ++s, before = chances_) {
      count_neighbours(node, s);
      find_own_field(node, s);
      const double* field = sides_[s].own_field;
      double factor = draw_.weight(s, node);
      if (!keep_weights && !draw_.weights[s].empty()) {
        for (std::size_t b = 0; b < k_; ++b) logs_[b] = log_weight_rate(s, b);
        field = logs_;
        factor = -data_.weight_shape - data_.sides[s].degrees[node];
      }
      for (std::size_t c = 0; c < stride(); c += Lanes::kSize) {
        Lanes score;
        score.load(before + c);
        for (std::size_t l = 0; l < k_; ++l)
          add_from(score, sides_[s].per_edge + l * stride() + c, sides_[s].neighbours[l]);
        add_from(score, field + c, factor);
        score.store(chances_ + c);
      }
      if (job_.model->values.used) add_value_scores(node, s, keep_weights);
    }
    if (data_.modes.two()) add_row(chances_, job_.mode_masks.row(0), data_.modes[node], 1.0);
    for_each_feature(*job_.model, data_, node, [this](std::size_t feature, double value) {
      for (std::size_t b = 0; b < k_; ++b)
        chances_[b] += value * job_.parameters->features(feature, b);
    });
    for (std::size_t b = 0; b < k_ && data_.name_priors; ++b) {
      chances_[b] += data_.name_priors.weight * data_.name_priors(node, b);
      if (keep_weights) continue;
      const double crowding = crowding_[b] - (labels_[node] == b ? 1.0 : 0.0);
      (*data_.name_priors.heard)(node, b) = chances_[b] + std::log(crowding);
    }
    const double top = largest_of(chances_, stride());
    Lanes unused;
    for (std::size_t c = 0; c < stride(); c += Lanes::kSize) {
      Lanes chance;
      Lanes crowding;
      chance.load(chances_ + c);
      chance.exponentiate(top, unused);
      crowding.load(crowding_ + c);
      add_from(crowding, job_.unit_rows.row(labels_[node]) + c, -1.0);
      chance.multiply(crowding);
      chance.store(chances_ + c);
    }
    if (strata_) strata_->weigh(node, labels_[node], chances_);
    total_ = sum_of(chances_, stride());
    return top;
  }

  JOINTSBM_INLINE double weight_rate(std::size_t side, std::size_t block) const {
    return data_.weight_shape - std::min(sides_[side].own_field[block], 0.0);
  }

  // In a large graph the rate hardly moves from node to node, and a series is quicker.
  JOINTSBM_INLINE double log_weight_rate(std::size_t side, std::size_t block) const {
    NearLog& near = job_.near_logs[side * k_ + block];
    const double rate = weight_rate(side, block);
    const double x = rate * near.inverse - 1.0;
    if (std::fabs(x) < 0.06)
      return near.log + x * (1.0 - x * (0.5 - x * (1.0 / 3 - x * (0.25 - x * 0.2))));
    near = {1.0 / rate, std::log(rate)};
    return near.log;
  }

  // Counts without branching, which a processor could not foresee.
  JOINTSBM_INLINE std::size_t pick(double point) const {
    std::size_t block = 0;
    for (std::size_t b = 0; b + 1 < k_; ++b) {
      point -= chances_[b];
      block += point >= 0.0 ? 1 : 0;
    }
    return block;
  }

  // Just short of the total, so that rounding never reaches a block without a chance.
  JOINTSBM_INLINE double draw_point() const {
    return (1.0 - 1e-12) * job_.random->uniform() * total_;
  }

  GibbsJob& job_;
  const GraphData& data_;
  Draw& draw_;
  DrawnLabel* labels_;
  std::size_t k_, stride_, n_sides_;
  std::array<SideRows, 2> sides_{};
  double* crowding_;  // Concentration plus size.
  double* logs_;
  double* chances_;
  double* spared_;
  double total_ = 1.0;
  std::optional<Field> exposures_;
  std::optional<Strata> strata_;
};

template <typename Lanes, bool kOneChunk>
struct GibbsSweep : Conditionals<Lanes, kOneChunk> {
  JOINTSBM_INLINE explicit GibbsSweep(GibbsJob& job) : Conditionals<Lanes, kOneChunk>(job) {}

  JOINTSBM_INLINE void run() {
    ShapeScore& shape_score = this->draw_.counts.shape_score = {};
    const double log_shape = std::log(this->data_.weight_shape);
    const std::size_t n_weight_sides = this->job_.model->n_weight_sides();
    for (std::size_t at = 0; at < this->data_.n_nodes; ++at) {
      const std::size_t i = this->data_.in_order(at);
      const std::size_t old = this->labels_[i];
      this->weigh(i, false);
      const std::size_t block = choose(i, old);
      if (block != old || n_weight_sides > 0) {
        this->lift(i);
        for (std::size_t s = 0; s < n_weight_sides; ++s) {
          const double mass = this->data_.weight_shape + this->data_.sides[s].degrees[i];
          const double scale = 1.0 / this->weight_rate(s, block);
          this->draw_.weights[s][i] = this->job_.random->gamma(mass) * scale;
          shape_score.add(this->data_.weight_shape, 1.0, mass, scale,
                          log_shape - this->log_weight_rate(s, block));
        }
        this->place(i, block);
      }
      for (std::size_t s = 0; s < this->job_.model->n_effect_sides(); ++s) {
        const double precision = this->sides_[s].precision[block];
        this->draw_.effects[s][i] = this->sides_[s].pull[block] / precision +
                                    this->job_.random->normal() / std::sqrt(precision);
      }
      if (block != old) move_edges(old, block);
      if ((at + 1) % kNodesPerCheckpoint == 0) checkpoint();
    }
  }

  // Most nodes stay, and testing that first lets the processor go on to the next.
  JOINTSBM_INLINE std::size_t choose(std::size_t node, std::size_t old) const {
    const bool pinned = this->is_pinned(node);
    const double* chances = pinned ? this->job_.unit_rows.row(old) : this->chances_;
    for (std::size_t c = 0; c < this->stride(); c += Lanes::kSize) {
      Lanes chance;
      chance.load(chances + c);
      chance.scale(pinned ? 1.0 : 1.0 / this->total_);
      chance.store(this->job_.chances.row(node) + c);
    }
    const double beyond = this->draw_point() - this->chances_[old];
    if (pinned || beyond < 0.0) return old;
    this->chances_[old] = 0.0;
    return this->pick(beyond);
  }

  JOINTSBM_INLINE void move_edges(std::size_t from, std::size_t to) const {
    Table& edges = this->draw_.counts.edges;
    const double* outgoing = this->sides_[0].neighbours;
    const double* incoming = this->sides_[this->n_sides_ - 1].neighbours;
    for (std::size_t l = 0; l < this->k_; ++l) {
      edges(from, l) = std::max(0.0, edges(from, l) - outgoing[l]);
      edges(l, from) = std::max(0.0, edges(l, from) - incoming[l]);
      edges(to, l) += outgoing[l];
      edges(l, to) += incoming[l];
    }
  }
};

// Puts the lifted nodes back with the given labels, and then with labels drawn. The result is the
// log ratio of the products of their normalisers, drawn over given.
template <typename Lanes, bool kOneChunk>
struct Reallocation : Conditionals<Lanes, kOneChunk> {
  JOINTSBM_INLINE explicit Reallocation(GibbsJob& job) : Conditionals<Lanes, kOneChunk>(job) {}

  JOINTSBM_INLINE void run() {
    GibbsJob& job = this->job_;
    job.result = 0.0;
    for (const bool drawn : {false, true}) {
      for (const std::size_t i : job.lifted) this->lift(i);
      double sum = 0.0;
      double product = 1.0;
      for (const std::size_t i : job.lifted) {
        sum += this->weigh(i, true);
        product *= this->total_;
        if (product > 1e200 || product < 1e-200) sum += std::log(std::exchange(product, 1.0));
        this->place(i, drawn ? this->pick(this->draw_point()) : job.given[i]);
      }
      job.result = sum + std::log(product) - job.result;
    }
  }
};

}  // namespace jointsbm::blockmodel

#endif
