// Sums of spatial signs over all pairs of sites.
#pragma once

#include "core/support/job.hpp"
#include "core/support/matrix.hpp"

namespace clusterscan {

// Row i is the sum over j of sign(map (x_i - x_j)), where sign(d) = d / |d| and sign(0) = 0. A
// component that either row lacks (NaN) is 0 in their difference. An empty map is the identity.
// The result is the same, bit for bit, on any instruction set and any number of threads.
// The job advances by a step for each entry of x.
Matrix<double> sign_sums(MatrixView<double> x, MatrixView<double> map, const Job& job);

}  // namespace clusterscan
