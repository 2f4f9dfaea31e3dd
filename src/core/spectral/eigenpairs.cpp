#include "core/spectral/eigenpairs.h"

#include <algorithm>
#include <numeric>

namespace jointsbm::spectral {

std::vector<Eigen::Index> leading(const Eigen::VectorXd& values, Eigen::Index k) {
  const auto rank = [&](Eigen::Index i) {
    return values[i] < 0.0 ? -values[i] * (1.0 - 1e-9) : values[i];
  };
  std::vector<Eigen::Index> order(static_cast<std::size_t>(values.size()));
  std::iota(order.begin(), order.end(), Eigen::Index{0});
  std::stable_sort(order.begin(), order.end(),
                   [&](Eigen::Index i, Eigen::Index j) { return rank(i) > rank(j); });
  order.resize(static_cast<std::size_t>(std::min(k, values.size())));
  return order;
}

Eigenpairs keep_leading(const Eigenpairs& pairs, Eigen::Index k) {
  k = std::min(k, pairs.values.size());
  Eigenpairs kept{Eigen::VectorXd(k), Eigen::MatrixXd(pairs.vectors.rows(), k), pairs.converged};
  Eigen::Index column = 0;
  for (const Eigen::Index from : leading(pairs.values, k)) {
    kept.values[column] = pairs.values[from];
    kept.vectors.col(column++) = pairs.vectors.col(from);
  }
  return kept;
}

bool is_sound(const Component& matrix, const Eigenpairs& pairs, double tolerance) {
  const double limit = tolerance * pairs.values.cwiseAbs().maxCoeff();
  Eigen::VectorXd product(pairs.vectors.rows());
  for (Eigen::Index j = 0; j < pairs.values.size(); ++j) {
    const auto vector = pairs.vectors.col(j);
    matrix.multiply(vector.data(), product.data());
    if (!((product - pairs.values[j] * vector).norm() <= limit)) return false;
    for (Eigen::Index i = 0; i <= j; ++i) {
      const double expected = i == j ? 1.0 : 0.0;
      if (!(std::fabs(pairs.vectors.col(i).dot(vector) - expected) <= tolerance)) return false;
    }
  }
  return true;
}

Eigen::MatrixXd random_matrix(Eigen::Index rows, Eigen::Index columns, Random& random) {
  Eigen::MatrixXd matrix(rows, columns);
  std::generate_n(matrix.data(), matrix.size(), [&] { return random.uniform() - 0.5; });
  return matrix;
}

}  // namespace jointsbm::spectral
