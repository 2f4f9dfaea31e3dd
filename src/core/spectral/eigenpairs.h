// The eigenpairs of one component that are largest in magnitude.
#ifndef JOINTSBM_CORE_SPECTRAL_EIGENPAIRS_H
#define JOINTSBM_CORE_SPECTRAL_EIGENPAIRS_H

#include <Eigen/Core>
#include <cmath>
#include <cstddef>
#include <vector>

#include "core/random.h"
#include "core/spectral/component.h"

namespace jointsbm::spectral {

struct Eigenpairs {
  Eigen::VectorXd values;
  Eigen::MatrixXd vectors;
  bool converged = true;
};

// The positions of the k values largest in magnitude. Of x and -x, x comes first.
std::vector<Eigen::Index> leading(const Eigen::VectorXd& values, Eigen::Index k);

Eigenpairs keep_leading(const Eigenpairs& pairs, Eigen::Index k);

// Whether the vectors are orthonormal and their residuals within `tolerance`.
bool is_sound(const Component& matrix, const Eigenpairs& pairs, double tolerance);

Eigen::MatrixXd random_matrix(Eigen::Index rows, Eigen::Index columns, Random& random);

// Each solver needs k to be at most the matrix's size.
Eigenpairs solve_dense(const Component& matrix, Eigen::Index k);
Eigenpairs solve_sparse(const Component& matrix, Eigen::Index k, double tolerance);

}  // namespace jointsbm::spectral

#endif
