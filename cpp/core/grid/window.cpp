#include "core/grid/window.hpp"

#include <algorithm>

#include "core/support/require.hpp"

namespace clusterscan::grid {
namespace {

constexpr std::size_t kMaxSide = 2'147'483'647;

std::string text(Shape shape) {
  return std::to_string(shape.rows) + " x " + std::to_string(shape.cols);
}

}  // namespace

Window::Window(MaskView mask, Shape field, const std::string& name)
    : shape_{mask.rows, mask.cols}, field_(field) {
  for (std::size_t row = 0; row < mask.rows; ++row) {
    for (std::size_t col = 0; col < mask.cols; ++col) {
      if (!mask(row, col)) continue;
      if (col == 0 || !mask(row, col - 1)) runs_.push_back({row, col, 0});
      ++runs_.back().length;
      ++area_;
    }
  }
  require(area_ > 0, name + " is empty: at least one of its cells must be 1");
  require(shape_.size() <= kMaxSide && std::max(field.rows, field.cols) <= kMaxSide,
          "a mask's cells, and a field's rows and columns, must number fewer than 2^31");
  require(mask.rows <= field.rows && mask.cols <= field.cols,
          name + " (" + text(shape_) + ") is larger than the field (" + text(field) +
              "): it must fit inside in both directions");
}

Window Window::trimmed() const {
  std::size_t left = shape_.cols, right = 0;
  for (const Run& run : runs_) {
    left = std::min(left, run.col);
    right = std::max(right, run.col + run.length);
  }
  Window tight = *this;
  for (Run& run : tight.runs_) run = {run.row - runs_.front().row, run.col - left, run.length};
  tight.shape_ = {tight.runs_.back().row + 1, right - left};
  tight.field_ = tight.cover(positions());
  return tight;
}

Window Window::on_one_line() const {
  if (shape_.rows == 1) return on({1, field_.cols});
  Mask line(1, shape_.rows);
  for (const Run& run : runs_) line(0, run.row) = 1;
  return Window(line, {1, field_.rows});
}

Window Window::on(Shape field) const {
  Window moved = *this;
  moved.field_ = field;
  return moved;
}

}  // namespace clusterscan::grid
