// The nested model, in which a block holds communities.
//
// A block's nodes in one graph are cut into communities at random: a cut follows each node with the
// block's odds, and its evenness says how alike the sizes are. Inside a community the rate is Gamma
// about the block's. Between two communities edges come in bundles, which makes their count
// negative binomial with a variance in proportion to its mean. An empty cell's score is then linear
// in its pairs, so all of them are summed by block. The bundles' term takes a cell as sparse and
// wholly observed; where it is not, it understates the scatter.
#ifndef JOINTSBM_CORE_BLOCKMODEL_NESTED_TRAITS_H
#define JOINTSBM_CORE_BLOCKMODEL_NESTED_TRAITS_H

#include <cmath>
#include <cstddef>
#include <vector>

#include "core/blockmodel/model/model.h"
#include "core/blockmodel/model/special.h"

namespace jointsbm::blockmodel {

// The columns of Parameters::traits. The first five are of the cell inside a community; the cells
// between communities have theirs in Theta, the scatter and the values.
enum Trait : std::size_t { kRate, kSpread, kMean, kVariance, kScatter, kOdds, kEven, kTraits };

// The odds of a whole block, which is one community in each graph, as in the flat model.
constexpr double kWholeOdds = 1e-12;

inline bool is_nested(const Parameters& parameters) { return !parameters.traits.empty(); }
inline bool is_whole(const Parameters& parameters, std::size_t block) {
  return parameters.traits(block, kOdds) < 2.0 * kWholeOdds;
}
bool suits_nesting(const Parameters& parameters);

// The terms of the likelihood that have parameters of their own: one for each cell between blocks,
// and then for each block one for its insides and one for its sizes.
struct Terms {
  std::size_t k;

  std::size_t between(std::size_t a, std::size_t b) const { return a * k + b; }
  std::size_t inside(std::size_t block) const { return k * k + block; }
  std::size_t sizes(std::size_t block) const { return k * k + k + block; }
  std::size_t count() const { return k * k + 2 * k; }
};

// Null if the term has no such parameter. The sizes' two stand in the places of the first two.
double* parameter_of(Parameters& parameters, std::size_t term, std::size_t trait);
inline std::size_t n_cell_traits(const Model& model) { return model.values.used ? kOdds : kMean; }
// Means move by a step, and the other traits by its exponential.
inline double stepped(double value, std::size_t trait, double step) {
  return trait == kMean ? value + step : value * std::exp(step);
}

// A sum of logarithms that takes few of them.
class LogSum {
 public:
  void add(double term) { sum_ += term; }
  void add_log(double factor) {
    product_ *= factor;
    if (product_ < 1e100 && product_ > 1e-100) return;
    sum_ += std::log(product_);
    product_ = 1.0;
  }
  // log(1 + j / shape), for so many j from `first` on.
  void add_rising(double first, double count, double shape) {
    constexpr double kShort = 12.0;
    if (count > kShort) {
      sum_ += log_gamma(shape + first + count) - log_gamma(shape + first) - count * std::log(shape);
    } else if (first + count > 1.5) {
      const double step = 1.0 / shape;
      for (int j = 0; j < static_cast<int>(count); ++j) add_log(1.0 + (first + j) * step);
    }
  }
  double value() const { return product_ == 1.0 ? sum_ : sum_ + std::log(product_); }

 private:
  double sum_ = 0.0;
  double product_ = 1.0;
};

// A cell's values, whose own mean is normal about the shared one.
struct ValueLaw {
  double score(const Moments& seen) const {
    if (seen.n < 0.5) return 0.0;
    const Moments own = seen.moved(-mean);
    const double total = variance + seen.n * scatter;
    return -0.5 * (seen.n * log_variance + std::log(total / variance) +
                   (own.squares - scatter * own.sum * own.sum / total) / variance);
  }
  double own_variance(const Moments& seen) const {
    return 1.0 / (1.0 / scatter + seen.n / variance);
  }
  double own_mean(const Moments& seen) const {
    return own_variance(seen) * (mean / scatter + seen.sum / variance);
  }

  double mean = 0.0, variance = 1.0, scatter = 1.0;
  double log_variance = 0.0;  // With that of 2 pi.
};

struct BetweenLaw {
  double rate = 0.0, spread = 0.0;
  double log_edge = 0.0;   // What each edge adds, besides the bundles' term.
  double bundles = 0.0;    // The rate at which bundles come.
  double shape = 0.0;      // Of the count, for each pair.
  double followers = 0.0;  // The share of edges that are not the first of their bundle.
  ValueLaw values;
};

struct InsideLaw {
  double rate = 0.0, shape = 1.0;
  ValueLaw values;
};

struct SizeLaw {
  // For a block with so many nodes and communities in a graph.
  double block(double n_nodes, double n_communities) const;
  double community(double size) const;
  // The ratio by which both change when a node joins a community of this size.
  double joining(double n_nodes, double n_communities, double size) const {
    return (concentration + n_nodes) * n_nodes * (size + 1.0) * (size - 1.0 + even) /
           ((n_nodes + 1.0) * (1.0 + odds) * (n_nodes + n_communities * (even - 1.0)) * size);
  }

  double concentration = 1.0, odds = 1.0, even = 1.0;
  double log_gamma_concentration = 0.0, log_gamma_even = 0.0, log_odds = 0.0, log_uncut = 0.0;
};

// The parameters in the form that scores need, at one graph's density.
class Laws {
 public:
  Laws(const Model& model, const Parameters& parameters);
  void set_density(double density);

  const Model& model() const { return *model_; }
  const Parameters& parameters() const { return parameters_; }
  std::size_t k() const { return k_; }
  bool has_rates() const { return has_rates_; }
  bool has_values() const { return model_->values.used; }
  bool has_insides() const { return !parameters_.modes.two(); }

  // From block a to b on the first side, and the other way on the second.
  const BetweenLaw& between(std::size_t side, std::size_t a, std::size_t b) const {
    return between_[side == 0 ? a * k_ + b : b * k_ + a];
  }
  const InsideLaw& inside(std::size_t block) const { return inside_[block]; }
  const SizeLaw& sizes(std::size_t block) const { return sizes_[block]; }

  // What `added` edges bring to a cell between communities whose weights multiply to `pairs`. The
  // cell's score also has minus its bundles times its observed pairs.
  void add_between(const BetweenLaw& law, const Moments& cell, const Moments& added, double pairs,
                   LogSum& sum) const {
    if (has_rates_) {
      sum.add(added.n * law.log_edge);
      sum.add_rising(cell.n, added.n, law.shape * pairs);
    }
    if (has_values()) sum.add(law.values.score(cell + added) - law.values.score(cell));
  }

  // What edges and observed pairs bring to the cell inside a community.
  void add_inside(std::size_t block, const Moments& cell, double pairs, const Moments& added,
                  double added_pairs, LogSum& sum) const;

  // The mean rates of cells, given their edges.
  static double own_rate(const BetweenLaw& law, double edges, double pairs) {
    return (law.rate + (edges > 0.0 ? law.spread * edges / pairs : 0.0)) / (1.0 + law.spread);
  }
  static double own_rate(const InsideLaw& law, double edges, double pairs) {
    return law.rate * (law.shape + edges) / (law.shape + law.rate * pairs);
  }

 private:
  const Model* model_;
  Parameters parameters_;
  std::size_t k_;
  bool has_rates_;
  double density_ = 1.0;
  std::vector<BetweenLaw> between_, unit_between_;
  std::vector<InsideLaw> inside_;
  std::vector<SizeLaw> sizes_;
};

}  // namespace jointsbm::blockmodel

#endif
