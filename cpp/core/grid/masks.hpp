// Shapes as 0/1 matrices, rasterized in integer arithmetic. Each fills its bounding box.
#pragma once

#include <cstdint>
#include <vector>

#include "core/support/matrix.hpp"

namespace clusterscan::grid {

using Mask = Matrix<std::uint8_t>;
using MaskView = MatrixView<std::uint8_t>;

struct Point {
  std::int64_t row = 0;
  std::int64_t col = 0;
};

Mask rectangle_mask(std::int64_t rows, std::int64_t cols);
Mask ellipse_mask(std::int64_t row_radius, std::int64_t col_radius);

// The outer disc less the inner.
Mask annulus_mask(std::int64_t inner, std::int64_t outer);

// At each step along the longer axis the nearest cell, or both on a tie.
Mask line_mask(Point start, Point end);

// The lines between the vertices, and the cells whose centres they wind around.
Mask polygon_mask(std::vector<Point> vertices);

}  // namespace clusterscan::grid
