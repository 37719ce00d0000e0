// A mask as the scan uses it: runs of cells along its rows.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "core/grid/masks.hpp"

namespace clusterscan::grid {

struct Shape {
  std::size_t rows = 0;
  std::size_t cols = 0;

  std::size_t size() const { return rows * cols; }
};

struct Position {
  std::size_t row = 0;
  std::size_t col = 0;
};

struct Run {
  std::size_t row, col, length;
};

class Window {
 public:
  // Refuses a mask that is empty or does not fit in the field. `name` is for the message.
  Window(MaskView mask, Shape field, const std::string& name = "mask");

  Shape shape() const { return shape_; }
  Shape field() const { return field_; }
  std::size_t area() const { return area_; }

  // In row-major order.
  const std::vector<Run>& runs() const { return runs_; }

  // The places of the mask's first corner in a field of this shape.
  Shape positions(Shape field) const {
    return {field.rows - shape_.rows + 1, field.cols - shape_.cols + 1};
  }
  Shape positions() const { return positions(field_); }

  // The cells under a block of positions.
  Shape cover(Shape positions) const {
    return {positions.rows + shape_.rows - 1, positions.cols + shape_.cols - 1};
  }

  // The same positions, without the mask's empty margins and the cells that only they reach.
  Window trimmed() const;

  // For a window of one row or one column: the same window, laid along one such line of the field.
  Window on_one_line() const;

  // The same window on a field of another shape, which must hold it.
  Window on(Shape field) const;

  // About the time to draw and scan this many cells, in additions.
  double work(std::size_t cells) const {
    return static_cast<double>(cells) * static_cast<double>(runs_.size() + 16);
  }

 private:
  Shape shape_;
  Shape field_;
  std::size_t area_ = 0;
  std::vector<Run> runs_;
};

}  // namespace clusterscan::grid
