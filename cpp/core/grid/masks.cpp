#include "core/grid/masks.hpp"

#include <algorithm>
#include <cstdlib>
#include <string>
#include <utility>

#include "core/support/require.hpp"

namespace clusterscan::grid {
namespace {

// This limit also keeps every product below inside 64 bits.
constexpr std::int64_t kMaxCells = 100'000'000;
constexpr std::int64_t kMaxCoordinate = 1LL << 40;

Mask blank(std::int64_t rows, std::int64_t cols) {
  require(rows <= kMaxCells / cols, "a mask may span at most 100,000,000 cells, not " +
                                        std::to_string(rows) + " x " + std::to_string(cols));
  return Mask(rows, cols);
}

// Sets the ellipse of radii a and b about the mask's centre to `value`. With f = b²i² + a²j² -
// a²b², a cell is in if f(i, j) + f(i - 1, j) < 0 or f(i, j) + f(i, j - 1) < 0. Rows only get
// narrower away from the centre, so one walk along the outline, updating f by differences, finds
// them all.
void paint_ellipse(Mask& mask, std::int64_t a, std::int64_t b, std::uint8_t value) {
  std::int64_t j = b, f = 0;
  for (std::int64_t i = 0; i <= a; ++i) {
    const std::int64_t row_step = i > 0 ? b * b * (2 * i - 1) : 0;
    f += row_step;
    while (j > 0) {
      const std::int64_t col_step = a * a * (2 * j - 1);
      if (2 * f < std::max(row_step, col_step)) break;
      f -= col_step;
      --j;
    }
    for (const std::size_t row : {mask.rows / 2 - i, mask.rows / 2 + i}) {
      std::fill_n(mask.row(row) + mask.cols / 2 - j, 2 * j + 1, value);
    }
  }
}

// Bresenham (1965). `error` is the line's lead over the cell, in units of 1 / (2 * steps) cells.
void paint_line(Mask& mask, Point from, Point to) {
  const std::int64_t rows = std::abs(to.row - from.row), cols = std::abs(to.col - from.col);
  const Point down{to.row < from.row ? -1 : 1, 0}, across{0, to.col < from.col ? -1 : 1};
  const Point along = rows > cols ? down : across, aside = rows > cols ? across : down;
  const std::int64_t steps = std::max(rows, cols);
  Point at = from;
  mask(at.row, at.col) = 1;
  for (std::int64_t step = 0, error = 0; step < steps; ++step) {
    at = {at.row + along.row, at.col + along.col};
    error += 2 * std::min(rows, cols);
    if (error == steps) mask(at.row, at.col) = 1;
    if (error >= steps) {
      at = {at.row + aside.row, at.col + aside.col};
      error -= 2 * steps;
    }
    mask(at.row, at.col) = 1;
  }
}

// Moves the points so that their bounding box starts at (0, 0), and returns that box.
Mask bounding_box(std::vector<Point>& points) {
  Point low = points.front(), high = low;
  for (const Point point : points) {
    low = {std::min(low.row, point.row), std::min(low.col, point.col)};
    high = {std::max(high.row, point.row), std::max(high.col, point.col)};
  }
  require(std::min(low.row, low.col) >= -kMaxCoordinate &&
              std::max(high.row, high.col) <= kMaxCoordinate,
          "a point's row and column must be between -2^40 and 2^40");
  for (Point& point : points) point = {point.row - low.row, point.col - low.col};
  return blank(high.row - low.row + 1, high.col - low.col + 1);
}

void fill_row(Mask& mask, const std::vector<Point>& vertices, std::int64_t row) {
  std::vector<std::pair<std::int64_t, int>> crossings;  // first column past an edge; its direction
  Point last = vertices.back();
  for (const Point next : vertices) {
    if ((last.row <= row) != (next.row <= row)) {
      const Point top = last.row < next.row ? last : next;
      const Point bottom = last.row < next.row ? next : last;
      const std::int64_t weighted = top.col * (bottom.row - row) + bottom.col * (row - top.row);
      crossings.emplace_back(weighted / (bottom.row - top.row) + 1, last.row < next.row ? 1 : -1);
    }
    last = next;
  }
  std::sort(crossings.begin(), crossings.end());
  int winding = 0;
  for (std::size_t k = 0; k + 1 < crossings.size(); ++k) {
    winding += crossings[k].second;
    if (winding != 0) {
      std::fill(mask.row(row) + crossings[k].first, mask.row(row) + crossings[k + 1].first, 1);
    }
  }
}

}  // namespace

Mask rectangle_mask(std::int64_t rows, std::int64_t cols) {
  require(rows >= 1 && cols >= 1, "rows and cols must be at least 1");
  Mask mask = blank(rows, cols);
  std::fill(mask.values.begin(), mask.values.end(), 1);
  return mask;
}

Mask ellipse_mask(std::int64_t row_radius, std::int64_t col_radius) {
  require(std::min(row_radius, col_radius) >= 1 && std::max(row_radius, col_radius) <= kMaxCells,
          "a radius must be from 1 to 100,000,000");
  Mask mask = blank(2 * row_radius + 1, 2 * col_radius + 1);
  paint_ellipse(mask, row_radius, col_radius, 1);
  return mask;
}

Mask annulus_mask(std::int64_t inner, std::int64_t outer) {
  require(1 <= inner && inner < outer,
          "inner must be at least 1 and less than outer, but they are " + std::to_string(inner) +
              " and " + std::to_string(outer));
  Mask mask = ellipse_mask(outer, outer);
  paint_ellipse(mask, inner, inner, 0);
  return mask;
}

Mask line_mask(Point start, Point end) {
  std::vector<Point> ends{start, end};
  Mask mask = bounding_box(ends);
  paint_line(mask, ends[0], ends[1]);
  return mask;
}

Mask polygon_mask(std::vector<Point> vertices) {
  require(vertices.size() >= 3,
          "a polygon needs at least 3 vertices, not " + std::to_string(vertices.size()));
  Mask mask = bounding_box(vertices);
  for (std::size_t k = 0; k < vertices.size(); ++k) {
    paint_line(mask, vertices[k], vertices[(k + 1) % vertices.size()]);
  }
  for (std::size_t row = 0; row < mask.rows; ++row) {
    fill_row(mask, vertices, static_cast<std::int64_t>(row));
  }
  return mask;
}

}  // namespace clusterscan::grid
