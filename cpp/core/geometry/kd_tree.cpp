#include "core/geometry/kd_tree.hpp"

#include <numeric>

#include "core/support/require.hpp"

namespace clusterscan {

KdTree::KdTree(MatrixView<double> points, std::size_t leaf_size)
    : points_(points.rows, points.cols),
      low_(0, points.cols),
      high_(0, points.cols),
      rows_(points.rows) {
  require(points.size() > 0, "there are no points");
  require(points.rows < (std::size_t{1} << 31), "there are too many points");
  std::iota(rows_.begin(), rows_.end(), 0u);
  split(points, 0, static_cast<std::uint32_t>(points.rows), leaf_size);
  for (std::size_t i = 0; i < points.rows; ++i) {
    std::copy_n(points.row(rows_[i]), points.cols, points_.row(i));
  }
}

void KdTree::split(MatrixView<double> points, std::uint32_t begin, std::uint32_t end,
                   std::size_t leaf_size) {
  const std::size_t node = nodes_.size();
  nodes_.push_back({begin, end, 0});
  low_.rows = high_.rows = nodes_.size();
  std::size_t widest = 0;
  for (std::size_t axis = 0; axis < points.cols; ++axis) {
    double low = points(rows_[begin], axis), high = low;
    for (std::uint32_t i = begin; i < end; ++i) {
      low = std::min(low, points(rows_[i], axis));
      high = std::max(high, points(rows_[i], axis));
    }
    low_.values.push_back(low);
    high_.values.push_back(high);
    if (high - low > high_(node, widest) - low_(node, widest)) widest = axis;
  }
  // A total order, so that the tree is the same under every standard library.
  const auto before = [&](std::uint32_t a, std::uint32_t b) {
    return points(a, widest) != points(b, widest) ? points(a, widest) < points(b, widest) : a < b;
  };
  if (end - begin <= leaf_size) {
    std::sort(rows_.begin() + begin, rows_.begin() + end, before);
    return;
  }
  const std::uint32_t middle = begin + (end - begin) / 2;
  std::nth_element(rows_.begin() + begin, rows_.begin() + middle, rows_.begin() + end, before);
  split(points, begin, middle, leaf_size);
  nodes_[node].right = static_cast<std::uint32_t>(nodes_.size());
  split(points, middle, end, leaf_size);
}

}  // namespace clusterscan
