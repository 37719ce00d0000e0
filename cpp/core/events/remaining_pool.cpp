#include "core/events/remaining_pool.hpp"

#include <limits>

namespace clusterscan::events {
namespace {

// Gathering a few points too many is cheaper than searching twice.
constexpr double kMargin = 1.25;

}  // namespace

RemainingPool::RemainingPool(const KdTree& tree)
    : tree_(tree),
      axes_(3, tree.points().rows),
      counts_(tree.nodes().size()),
      gathered_(tree.points().rows + 1) {
  for (std::size_t i = 0; i < axes_.cols; ++i) {
    for (std::size_t axis = 0; axis < 3; ++axis) axes_(axis, i) = tree.points()(i, axis);
  }
  refill();
}

void RemainingPool::refill() {
  for (std::size_t node = 0; node < counts_.size(); ++node) {
    counts_[node] = tree_.nodes()[node].end - tree_.nodes()[node].begin;
  }
}

void RemainingPool::measure(std::uint32_t leaf, const double* point, double* squares) const {
  const std::size_t begin = tree_.nodes()[leaf].begin, count = counts_[leaf];
  const double *xs = &axes_(0, begin), *ys = &axes_(1, begin), *zs = &axes_(2, begin);
  const double center[3] = {point[0], point[1], point[2]};
  for (std::size_t i = 0; i < count; ++i) {
    const double x = xs[i] - center[0], y = ys[i] - center[1], z = zs[i] - center[2];
    squares[i] = x * x + y * y + z * z;
  }
}

void RemainingPool::remove_below(std::uint32_t node, const double* point, double limit) {
  if (counts_[node] == 0 || tree_.nearest_squared(node, point) > limit) return;
  const KdTree::Node& here = tree_.nodes()[node];
  if (here.right != 0) {
    remove_below(node + 1, point, limit);
    remove_below(here.right, point, limit);
    counts_[node] = counts_[node + 1] + counts_[here.right];
    return;
  }
  double squares[kPoolLeafSize];
  measure(node, point, squares);
  for (std::uint32_t i = counts_[node]; i-- > 0;) {
    if (squares[i] > limit) continue;
    const std::uint32_t last = here.begin + --counts_[node];
    for (std::size_t axis = 0; axis < 3; ++axis) {
      std::swap(axes_(axis, here.begin + i), axes_(axis, last));
    }
  }
}

double* RemainingPool::gather(std::uint32_t node, const double* point, double limit,
                              double* out) const {
  if (counts_[node] == 0 || tree_.nearest_squared(node, point) > limit) return out;
  const KdTree::Node& here = tree_.nodes()[node];
  if (here.right != 0) return gather(here.right, point, limit, gather(node + 1, point, limit, out));
  const std::size_t count = counts_[node];
  if (tree_.farthest_squared(node, point) <= limit) {
    measure(node, point, out);
    return out + count;
  }
  double squares[kPoolLeafSize + 3];
  measure(node, point, squares);
  std::fill_n(squares + count, 3, std::numeric_limits<double>::quiet_NaN());
  for (std::size_t i = 0; i < count; i += 4) {
    const double four[4] = {squares[i], squares[i + 1], squares[i + 2], squares[i + 3]};
    for (const double square : four) {
      *out = square;
      out += square <= limit;
    }
  }
  return out;
}

const double* RemainingPool::nearest(const double* point, std::size_t count) {
  const auto wanted = static_cast<double>(count);
  const double farthest = farthest_squared(point);
  if (area_per_point_ == 0) area_per_point_ = farthest / static_cast<double>(size());
  double limit = count == size() ? farthest : kMargin * area_per_point_ * wanted;
  for (;;) {
    limit = std::max(std::min(limit, farthest), 1e-280);
    const double reach = limit < farthest ? limit : std::numeric_limits<double>::infinity();
    const auto found =
        static_cast<std::size_t>(gather(0, point, reach, gathered_.data()) - gathered_.data());
    if (found >= count) {
      const double* sorted = sorter_.least(gathered_.data(), found, count, limit);
      area_per_point_ = sorted[count - 1] / wanted;
      return sorted;
    }
    limit *= std::min(kMargin * wanted / (static_cast<double>(found) + 0.5), 4.0);
  }
}

}  // namespace clusterscan::events
