// What an edge family supplies. Its log likelihood must be linear in edges and pairs, so that the
// loops over nodes and edges need only tables of its scores, and never call it.
#ifndef JOINTSBM_CORE_BLOCKMODEL_MODEL_FAMILY_H
#define JOINTSBM_CORE_BLOCKMODEL_MODEL_FAMILY_H

#include <string>
#include <vector>

namespace jointsbm::blockmodel {

// Edges and pairs between two blocks, or what each of them adds to the log likelihood.
struct Cell {
  double edges = 0.0;
  double pairs = 0.0;
};

inline Cell operator+(const Cell& x, const Cell& y) {
  return {x.edges + y.edges, x.pairs + y.pairs};
}
inline Cell operator-(const Cell& x, const Cell& y) {
  return {x.edges - y.edges, x.pairs - y.pairs};
}
inline Cell operator*(const Cell& x, const Cell& y) {
  return {x.edges * y.edges, x.pairs * y.pairs};
}

class EdgeFamily {
 public:
  virtual ~EdgeFamily() = default;

  // Sums: an edge adds its weight to its cell, and this to the log likelihood whatever the blocks.
  virtual double constant(double weight) const = 0;

  // Scores: for pairs whose mean is `rate`.
  virtual Cell scores(double rate) const = 0;

  // What the pairs without an edge add to the log likelihood of a cell that has its own rate.
  virtual double gap_score(const Cell& seen, double rate) const = 0;

  // Estimates: `rate`, or `ceiling` if it is a probability above that.
  virtual double limit(double rate, double ceiling) const = 0;

  // Minus the divergence of `rate` from `mean_rate`.
  virtual double prior(double rate, double mean_rate) const = 0;

  // One graph's cell, weighted so that edges over pairs, each pooled, is the next `theta`.
  // `exposure` is what all the graph's scales multiply `theta` by.
  virtual Cell evidence(const Cell& seen, double /*theta*/, double exposure) const {
    return {seen.edges, seen.pairs * exposure};
  }

  // The best density for a graph with these cells, given the one that matches its total.
  virtual double best_density(const std::vector<Cell>& /*cells*/,
                              const std::vector<double>& /*theta*/, double matching) const {
    return matching;
  }

  // Variance: of a pair, over its mean.
  virtual double dispersion(double rate) const = 0;

  // The rate on a scale where one pair has a variance of 1/4.
  virtual double stabilised(double rate) const = 0;

  // Draws: the chance that a pair has an edge.
  virtual double edge_chance(double rate) const = 0;
};

const EdgeFamily& family_named(const std::string& name);

}  // namespace jointsbm::blockmodel

#endif
