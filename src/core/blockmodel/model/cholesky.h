// Solves the small systems of Newton steps inside worker threads, where LAPACK may not be safe.
#ifndef JOINTSBM_CORE_BLOCKMODEL_MODEL_CHOLESKY_H
#define JOINTSBM_CORE_BLOCKMODEL_MODEL_CHOLESKY_H

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "core/blockmodel/model/table.h"

namespace jointsbm::blockmodel {

// Overwrites the positive definite `matrix` with its factor, and `x` with the solution.
inline void solve_in_place(Table& matrix, std::vector<double>& x) {
  constexpr double kLeastPivot = 1e-12;
  const std::size_t n = x.size();
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      double sum = matrix(i, j);
      for (std::size_t l = 0; l < j; ++l) sum -= matrix(i, l) * matrix(j, l);
      matrix(i, j) = i == j ? std::sqrt(std::max(sum, kLeastPivot)) : sum / matrix(j, j);
    }
    for (std::size_t l = 0; l < i; ++l) x[i] -= matrix(i, l) * x[l];
    x[i] /= matrix(i, i);
  }
  for (std::size_t i = n; i-- > 0;) {
    for (std::size_t l = i + 1; l < n; ++l) x[i] -= matrix(l, i) * x[l];
    x[i] /= matrix(i, i);
  }
}

}  // namespace jointsbm::blockmodel

#endif
