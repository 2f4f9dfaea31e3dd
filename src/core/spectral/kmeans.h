// Lloyd's algorithm from k-means++ starts.
#ifndef JOINTSBM_CORE_SPECTRAL_KMEANS_H
#define JOINTSBM_CORE_SPECTRAL_KMEANS_H

#include <cstddef>
#include <vector>

#include "core/graph.h"
#include "core/random.h"

namespace jointsbm {

// With fewer than k different points, some clusters stay empty.
struct Clustering {
  std::vector<Label> labels;
  double loss = 0.0;
};

// `rows` holds the points one after another. Gives the best of `n_starts` runs.
Clustering kmeans(const std::vector<double>& rows, std::size_t n_dims, std::size_t k,
                  std::size_t n_starts, Random& random);

// One run from the given labels.
Clustering kmeans_from(const std::vector<double>& rows, std::size_t n_dims, std::size_t k,
                       std::vector<Label> labels);

}  // namespace jointsbm

#endif
