// What sets the edge models apart. Each has a log likelihood that is linear in edges and pairs.
#ifndef JOINTSBM_CORE_BLOCKMODEL_EDGE_MODEL_H
#define JOINTSBM_CORE_BLOCKMODEL_EDGE_MODEL_H

#include <cstddef>

#include "core/blockmodel/scales.h"
#include "core/blockmodel/sweep.h"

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

// For pairs whose mean is `rate`.
Cell cell_scores(const Model& model, double rate);

void set_scores(const Model& model, const Parameters& parameters, const Scales& scales,
                Scores& scores);

// The part of one graph's bound that comes from its edges, attributes and scales.
double log_likelihood(const Model& model, const Counts& counts, const Scales& scales,
                      const Scores& scores);

// The factor by which a graph's scales multiply theta(b, l).
inline double exposure(const Model& model, const Scales& scales, std::size_t b, std::size_t l) {
  return scales.density * scales.weights[0][b] * scales.weights[model.n_sides() - 1][l];
}

// Edges and pairs weighted so that, pooled over graphs, their ratio is the next theta(b, l).
Cell evidence(const Model& model, const Table& theta, const Counts& counts, const Scales& scales,
              std::size_t b, std::size_t l);

}  // namespace jointsbm::blockmodel

#endif
