// The little linear algebra that the features need, for matrices with few columns.
#pragma once

#include <vector>

#include "core/support/job.hpp"
#include "core/support/matrix.hpp"

namespace clusterscan {

// x = scaled_left * right, where `scaled_left` has orthogonal columns whose norms are `values`,
// and the rows of `right` are orthonormal. The values are in no order.
struct Svd {
  Matrix<double> scaled_left;
  std::vector<double> values;
  Matrix<double> right;
};

// By Jacobi rotations of the columns, which never form x'x and so keep small values accurate.
Svd svd(MatrixView<double> x, const Job& job);

// x * map': each row of x, mapped. Equal rows give equal rows, bit for bit.
Matrix<double> map_rows(MatrixView<double> x, MatrixView<double> map);

Matrix<double> transposed(MatrixView<double> x);
Matrix<double> product(MatrixView<double> a, MatrixView<double> b);
Matrix<double> identity(std::size_t size);

// Makes a symmetric matrix diagonal in place. The rows of `vectors`, if given, take the same turns.
void diagonalize(Matrix<double>& symmetric, Matrix<double>* vectors);

}  // namespace clusterscan
