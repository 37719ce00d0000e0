#include "core/grid/blocks.hpp"

#include <algorithm>
#include <cstdlib>

namespace clusterscan::grid {

BlockSums::BlockSums(Shape mask)
    : rows_{Axis(mask.rows - 1), Axis(2 * mask.rows - 2)},
      cols_{Axis(mask.cols - 1), Axis(2 * mask.cols - 2)} {}

std::array<double, 4> BlockSums::operator()(const std::vector<Position>& hits, Position planted) {
  row_offsets_.clear();
  col_offsets_.clear();
  for (const Position hit : hits) {
    const auto row = static_cast<std::ptrdiff_t>(hit.row - planted.row);
    const auto col = static_cast<std::ptrdiff_t>(hit.col - planted.col);
    if (static_cast<std::size_t>(std::abs(row)) >= rows_[1].size) continue;
    if (static_cast<std::size_t>(std::abs(col)) >= cols_[1].size) continue;
    row_offsets_.push_back(row);
    col_offsets_.push_back(col);
  }
  for (Axis& axis : rows_) axis.divide(row_offsets_);
  for (Axis& axis : cols_) axis.divide(col_offsets_);
  return {sum(rows_[0], cols_[0]), sum(rows_[0], cols_[1]), sum(rows_[1], cols_[0]),
          sum(rows_[1], cols_[1])};
}

// The block whose far end is `way` past the planted window holds a hit at `offset` from it if
// offset <= way < offset + size.
void BlockSums::Axis::divide(const std::vector<std::ptrdiff_t>& offsets) {
  const auto end = static_cast<std::ptrdiff_t>(size);
  const auto clip = [&](std::ptrdiff_t way) {
    return static_cast<std::size_t>(std::clamp<std::ptrdiff_t>(way, 0, end));
  };
  std::fill(stretch_at.begin(), stretch_at.end(), 0);
  spans.resize(offsets.size());
  for (std::size_t hit = 0; hit < offsets.size(); ++hit) {
    spans[hit] = {clip(offsets[hit]), clip(offsets[hit] + end)};
    stretch_at[spans[hit][0]] = stretch_at[spans[hit][1]] = 1;
  }
  lengths.clear();
  stretch_at[0] = 0;
  for (std::size_t way = 1, start = 0; way <= size; ++way) {
    if (!stretch_at[way]) continue;
    lengths.push_back(static_cast<double>(way - start));
    stretch_at[way] = lengths.size();
    start = way;
  }
  for (auto& span : spans) span = {stretch_at[span[0]], stretch_at[span[1]]};
}

// Each hit adds 1 to a rectangle of stretches: mark its corners, then accumulate along both axes.
double BlockSums::sum(const Axis& rows, const Axis& cols) {
  const std::size_t stride = cols.lengths.size() + 1;
  counts_.assign((rows.lengths.size() + 1) * stride, 0);
  for (std::size_t hit = 0; hit < rows.spans.size(); ++hit) {
    const auto [top, bottom] = rows.spans[hit];
    const auto [left, right] = cols.spans[hit];
    ++counts_[top * stride + left], --counts_[top * stride + right];
    --counts_[bottom * stride + left], ++counts_[bottom * stride + right];
  }
  double total = 0;
  for (std::size_t row = 0; row < rows.lengths.size(); ++row) {
    int* const marks = counts_.data() + row * stride;
    int count = 0;
    double along = 0;
    for (std::size_t col = 0; col < cols.lengths.size(); ++col) {
      marks[col + stride] += marks[col];
      count += marks[col];
      along += cols.lengths[col] / count;
    }
    total += rows.lengths[row] * along;
  }
  return total;
}

}  // namespace clusterscan::grid
