// Spectra's Lanczos method, with checks for what it gets wrong and fallbacks for where it fails.
#include <Spectra/SymEigsSolver.h>

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <optional>
#include <stdexcept>
#include <utility>

#include "core/parallel.h"
#include "core/spectral/eigenpairs.h"

namespace jointsbm::spectral {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr Index kMaxRestarts = 150;
constexpr std::size_t kLargestDenseFallback = 1500;
constexpr double kRoughTolerance = 1e-4;

void remove_span(const MatrixXd& basis, Index n_columns, Eigen::Ref<VectorXd> x) {
  for (Index j = 0; j < n_columns; ++j) x -= basis.col(j).dot(x) * basis.col(j);
}

// The matrix with the eigenvalues of `found` set to 0, under the names that Spectra calls.
struct Deflated {
  const Component* matrix;
  const MatrixXd* found;

  Index rows() const { return static_cast<Index>(matrix->size()); }
  void perform_op(const double* x, double* y) const {
    matrix->multiply(x, y);
    remove_span(*found, found->cols(), Eigen::Map<VectorXd>(y, rows()));
  }
};

struct Lanczos {
  Eigenpairs pairs;
  Index n_products = 0;
};

std::optional<Lanczos> run_lanczos(Deflated matrix, Index k, double tolerance, Random& random) {
  VectorXd start = random_matrix(matrix.rows(), 1, random);
  remove_span(*matrix.found, matrix.found->cols(), start);
  try {
    const Index width = std::min(matrix.rows(), std::max<Index>(2 * k + 1, k + 14));
    Spectra::SymEigsSolver<double, Spectra::LARGEST_MAGN, Deflated> solver(&matrix, k, width);
    solver.init(start.data());
    if (solver.compute(kMaxRestarts, tolerance, Spectra::LARGEST_MAGN) < k) return std::nullopt;
    return Lanczos{{solver.eigenvalues(), solver.eigenvectors()}, solver.num_operations()};
  } catch (const std::runtime_error&) {
    return std::nullopt;
  } catch (const std::logic_error&) {
    return std::nullopt;
  }
}

// One run sees a repeated eigenvalue once, and residuals don't show that. A plain Lanczos
// recurrence from a new start does: a pivot changes sign when a Ritz value passes `bound`.
bool exceeds(const Deflated& matrix, double bound, Index n_steps, Random& random) {
  VectorXd current = random_matrix(matrix.rows(), 1, random);
  remove_span(*matrix.found, matrix.found->cols(), current);
  current.normalize();
  VectorXd previous = VectorXd::Zero(matrix.rows());
  VectorXd next(matrix.rows());
  double beta = 0.0;
  double upper_pivot = 1.0;
  double lower_pivot = 1.0;
  for (Index step = 0; step < n_steps; ++step) {
    matrix.perform_op(current.data(), next.data());
    const double alpha = next.dot(current);
    upper_pivot = bound - alpha - beta * beta / upper_pivot;
    lower_pivot = bound + alpha - beta * beta / lower_pivot;
    if (upper_pivot <= 0.0 || lower_pivot <= 0.0) return true;
    next -= alpha * current + beta * previous;
    beta = next.norm();
    if (beta < 1e-6 * bound) break;
    previous.swap(current);
    current = next / beta;
  }
  return false;
}

std::optional<Eigenpairs> checked_lanczos(const Component& matrix, Index k, double tolerance,
                                          Random& random) {
  const auto n = static_cast<Index>(matrix.size());
  Eigenpairs best{VectorXd(0), MatrixXd(n, 0)};
  const Deflated rest{&matrix, &best.vectors};
  for (Index round = 0; round <= k; ++round) {
    std::optional<Lanczos> run = run_lanczos(rest, k, tolerance, random);
    if (!run) break;
    if (round > 0) {
      Eigenpairs both{VectorXd(2 * k), MatrixXd(n, 2 * k)};
      both.values << best.values, run->pairs.values;
      both.vectors << best.vectors, run->pairs.vectors;
      run->pairs = std::move(both);
    }
    if (!run->pairs.values.allFinite()) break;
    best = keep_leading(run->pairs, k);
    if (!is_sound(matrix, best, 10.0 * tolerance)) break;
    const double bound = std::fabs(best.values[k - 1]) + tolerance * std::fabs(best.values[0]);
    if (tolerance >= kRoughTolerance || !exceeds(rest, bound, run->n_products / 2, random)) {
      return best;
    }
  }
  return std::nullopt;
}

// A column that lies in the span of those before it is drawn afresh.
void orthonormalise(MatrixXd& basis, Random& random) {
  for (Index j = 0; j < basis.cols(); ++j) {
    const double length = basis.col(j).norm();
    remove_span(basis, j, basis.col(j));
    if (!(basis.col(j).norm() > 1e-10 * length)) {
      basis.col(j) = random_matrix(basis.rows(), 1, random);
      remove_span(basis, j, basis.col(j));
    }
    remove_span(basis, j, basis.col(j));
    basis.col(j).normalize();
  }
}

// Slow, but it can't break down, and repeated eigenvalues don't trouble it.
Eigenpairs iterate_subspace(const Component& matrix, Index k, double tolerance, Random& random) {
  constexpr int kMaxRounds = 60;
  constexpr int kProductsPerRound = 6;
  const auto n = static_cast<Index>(matrix.size());
  const Index width = std::min(n, k + 6);
  MatrixXd basis = random_matrix(n, width, random);
  VectorXd product(n);
  Eigenpairs pairs;
  for (int round = 0; round < kMaxRounds; ++round) {
    for (Index j = 0; j < width; ++j) {
      for (int power = 0; power < (round < 3 ? 1 : kProductsPerRound); ++power) {
        matrix.multiply(basis.col(j).data(), product.data());
        basis.col(j) = product.normalized();
      }
    }
    orthonormalise(basis, random);
    MatrixXd projected(width, width);
    for (Index j = 0; j < width; ++j) {
      matrix.multiply(basis.col(j).data(), product.data());
      projected.col(j) = basis.transpose() * product;
    }
    const Eigen::SelfAdjointEigenSolver<MatrixXd> small(projected);
    basis *= keep_leading({small.eigenvalues(), small.eigenvectors()}, width).vectors;
    pairs = {keep_leading({small.eigenvalues(), small.eigenvectors()}, k).values,
             basis.leftCols(k)};
    pairs.converged = is_sound(matrix, pairs, 10.0 * tolerance);
    if (pairs.converged) break;
    checkpoint();
  }
  return pairs;
}

}  // namespace

Eigenpairs solve_sparse(const Component& matrix, Index k, double tolerance) {
  Random random(0);
  std::optional<Eigenpairs> pairs = checked_lanczos(matrix, k, tolerance, random);
  if (pairs) return std::move(*pairs);
  if (matrix.size() <= kLargestDenseFallback) return solve_dense(matrix, k);
  Eigenpairs slow = iterate_subspace(matrix, k, tolerance, random);
  if (slow.converged || tolerance >= kRoughTolerance) return slow;
  pairs = checked_lanczos(matrix, k, kRoughTolerance, random);
  if (!pairs) return slow;
  pairs->converged = false;
  return std::move(*pairs);
}

}  // namespace jointsbm::spectral
