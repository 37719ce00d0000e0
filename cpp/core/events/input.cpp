#include "core/events/input.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/require.hpp"

namespace clusterscan::events {

void require_places(MatrixView<double> coords, const std::string& name, std::size_t first_row) {
  require(coords.cols == 2 || coords.cols == 3,
          text(name, " must have 2 or 3 columns of coordinates, not ", coords.cols));
  require(coords.rows < (std::size_t{1} << 30), text(name, " has too many rows"));
  for (std::size_t i = 0; i < coords.size(); ++i) {
    if (std::abs(coords.data[i]) <= 1e300) continue;
    throw std::invalid_argument(text(name, " must be finite and at most 1e300 in size, but has ",
                                     coords.data[i], " at row ", i / coords.cols + first_row,
                                     ", column ", i % coords.cols + first_row));
  }
}

void require_same_axes(MatrixView<double> coords, const std::string& name, MatrixView<double> cases,
                       const std::string& cases_name) {
  require(coords.cols == cases.cols, text(name, " must have the same ", cases.cols, " columns as ",
                                          cases_name, ", not ", coords.cols));
}

Matrix<double> stacked(MatrixView<double> top, MatrixView<double> bottom) {
  Matrix<double> result(top);
  result.values.insert(result.values.end(), bottom.data, bottom.data + bottom.size());
  result.rows += bottom.rows;
  return result;
}

double largest_size(MatrixView<double> coords) {
  double largest = 0;
  for (std::size_t i = 0; i < coords.size(); ++i) {
    largest = std::max(largest, std::abs(coords.data[i]));
  }
  return largest;
}

Strays outside(MatrixView<double> coords, const std::string& name, const Matrix<double>& bounds,
               double tolerance, std::size_t first_row) {
  std::size_t count = 0;
  std::string example;
  for (std::size_t i = 0; i < coords.rows; ++i) {
    for (std::size_t axis = 0; axis < coords.cols; ++axis) {
      const double value = coords(i, axis), low = bounds(axis, 0), high = bounds(axis, 1);
      if (value >= low - tolerance && value <= high + tolerance) continue;
      if (count++ == 0) {
        example = text("row ", i + first_row, " has ", "xyz"[axis], " = ", value, ", not within ",
                       low, " to ", high);
      }
      break;
    }
  }
  const char* noun = count == 1 ? " point" : " points";
  return {count, text(name, " has ", count, noun, " outside the bounds: ", example)};
}

}  // namespace clusterscan::events
