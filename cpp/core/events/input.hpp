// Checks and messages that clus() and the scan share.
#pragma once

#include <string>

#include "core/support/matrix.hpp"
#include "core/support/text.hpp"

namespace clusterscan::events {

// Two or three columns of finite numbers. Messages count rows from `first_row`.
void require_places(MatrixView<double> coords, const std::string& name, std::size_t first_row);

void require_same_axes(MatrixView<double> coords, const std::string& name, MatrixView<double> cases,
                       const std::string& cases_name);

// The rows of one matrix, then those of the other.
Matrix<double> stacked(MatrixView<double> top, MatrixView<double> bottom);

// The rows at some positions.
template <class Rows>
Matrix<double> rows_of(MatrixView<double> matrix, const Rows& rows) {
  Matrix<double> result(0, matrix.cols);
  for (const auto row : rows) {
    result.values.insert(result.values.end(), matrix.row(row), matrix.row(row) + matrix.cols);
    ++result.rows;
  }
  return result;
}

double largest_size(MatrixView<double> coords);

struct Strays {
  std::size_t count = 0;
  std::string message;  // names the first
};

// The places that lie outside the bounds by more than `tolerance`.
Strays outside(MatrixView<double> coords, const std::string& name, const Matrix<double>& bounds,
               double tolerance, std::size_t first_row);

}  // namespace clusterscan::events
