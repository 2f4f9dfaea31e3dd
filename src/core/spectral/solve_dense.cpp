// Reduces the matrix to a tridiagonal one, and finds only the wanted vectors by inverse iteration.
#include <Eigen/Eigenvalues>
#include <utility>

#include "core/spectral/eigenpairs.h"

namespace jointsbm::spectral {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

// Overwrites x with (T - shift)^-1 x, by elimination with row swaps. `floor` stands in for a
// vanishing pivot.
void solve_shifted(const VectorXd& diagonal, const VectorXd& beside, double shift, double floor,
                   VectorXd& x) {
  const Index n = diagonal.size();
  Eigen::Matrix<double, 3, Eigen::Dynamic> upper(3, n);
  Eigen::Vector3d row(diagonal[0] - shift, n > 1 ? beside[0] : 0.0, 0.0);
  for (Index i = 0; i < n; ++i) {
    Eigen::Vector3d next = Eigen::Vector3d::Zero();
    if (i + 1 < n) next << beside[i], diagonal[i + 1] - shift, i + 2 < n ? beside[i + 1] : 0.0;
    if (std::fabs(next[0]) > std::fabs(row[0])) {
      row.swap(next);
      std::swap(x[i], x[i + 1]);
    }
    row[0] = 1.0 / (std::fabs(row[0]) < floor ? floor : row[0]);
    upper.col(i) = row;
    const double factor = next[0] * row[0];
    if (i + 1 < n) x[i + 1] -= factor * x[i];
    row = Eigen::Vector3d(next[1] - factor * row[1], next[2] - factor * row[2], 0.0);
  }
  for (Index i = n - 1; i >= 0; --i) {
    if (i + 1 < n) x[i] -= upper(1, i) * x[i + 1];
    if (i + 2 < n) x[i] -= upper(2, i) * x[i + 2];
    x[i] *= upper(0, i);
  }
}

Eigenpairs solve_partly(const MatrixXd& dense, Index k) {
  const Eigen::Tridiagonalization<MatrixXd> reduced(dense);
  const VectorXd diagonal = reduced.diagonal();
  const VectorXd beside = reduced.subDiagonal();
  Eigen::SelfAdjointEigenSolver<MatrixXd> solver;
  solver.computeFromTridiagonal(diagonal, beside, Eigen::EigenvaluesOnly);
  const double floor = 1e-15 * solver.eigenvalues().cwiseAbs().maxCoeff();

  Random random(0);
  Eigenpairs pairs{VectorXd(k), MatrixXd(dense.rows(), k), solver.info() == Eigen::Success};
  Index column = 0;
  for (const Index chosen : leading(solver.eigenvalues(), k)) {
    pairs.values[column] = solver.eigenvalues()[chosen];
    VectorXd x = random_matrix(dense.rows(), 1, random);
    for (int step = 0; step < 2; ++step) {
      solve_shifted(diagonal, beside, pairs.values[column], floor, x);
      for (Index j = 0; j < column; ++j) x -= pairs.vectors.col(j).dot(x) * pairs.vectors.col(j);
      x.normalize();
    }
    pairs.vectors.col(column++) = x;
  }
  pairs.vectors.applyOnTheLeft(reduced.matrixQ());
  return pairs;
}

}  // namespace

Eigenpairs solve_dense(const Component& matrix, Index k) {
  const auto n = static_cast<Index>(matrix.size());
  MatrixXd dense = MatrixXd::Zero(n, n);
  matrix.add_to(dense.data());
  Eigenpairs pairs = solve_partly(dense, k);
  if (pairs.converged && is_sound(matrix, pairs, 1e-10)) return pairs;
  const Eigen::SelfAdjointEigenSolver<MatrixXd> solver(dense);
  return keep_leading(
      {solver.eigenvalues(), solver.eigenvectors(), solver.info() == Eigen::Success}, k);
}

}  // namespace jointsbm::spectral
