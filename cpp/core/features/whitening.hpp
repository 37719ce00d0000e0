// Centring and whitening, in the subspace in which the data vary.
#pragma once

#include "core/support/job.hpp"
#include "core/support/matrix.hpp"

namespace clusterscan {

// Singular values below this share of the largest are collinearity, not information.
constexpr double kCollinear = 1e-7;

// Whether a column has two different values. NaN is no value.
bool varies(MatrixView<double> x, std::size_t column);

// Subtracts each column's mean. A constant column and a missing value become exactly 0.
Matrix<double> centered(MatrixView<double> x);

struct Whitening {
  Matrix<double> scores;  // orthonormal columns, one for each direction that varies
  Matrix<double> map;     // scores = x * map'
};

// Whitens centred data. A single variable keeps its sign.
Whitening whiten(MatrixView<double> x, const Job& job);

}  // namespace clusterscan
