#include "core/events/remaining_pool.hpp"

#include <limits>

#include "core/events/space.hpp"

namespace clusterscan::events {
namespace {

// Gathering a few points too many is cheaper than searching twice.
constexpr double kMargin = 1.25;
constexpr std::uint32_t kCrowdedBucket = 24;

}  // namespace

RemainingPool::RemainingPool(const KdTree& tree)
    : tree_(tree),
      points_(tree.points()),
      counts_(tree.nodes().size()),
      gathered_(tree.points().rows + 1),
      sorted_(tree.points().rows) {
  refill();
}

void RemainingPool::refill() {
  for (std::size_t node = 0; node < counts_.size(); ++node) {
    counts_[node] = tree_.nodes()[node].end - tree_.nodes()[node].begin;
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
  for (std::uint32_t i = counts_[node]; i-- > 0;) {
    double* candidate = points_.row(here.begin + i);
    if (squared_chord(candidate, point) <= limit && i != --counts_[node]) {
      std::swap_ranges(candidate, candidate + 3, points_.row(here.begin + counts_[node]));
    }
  }
}

double* RemainingPool::gather(std::uint32_t node, const double* point, double limit,
                              double* out) const {
  if (counts_[node] == 0 || tree_.nearest_squared(node, point) > limit) return out;
  const KdTree::Node& here = tree_.nodes()[node];
  if (here.right != 0) return gather(here.right, point, limit, gather(node + 1, point, limit, out));
  const double center[3] = {point[0], point[1], point[2]};
  const double* candidate = points_.row(here.begin);
  for (std::uint32_t left = counts_[node]; left > 0; --left, candidate += 3) {
    const double square = squared_chord(candidate, center);
    *out = square;
    out += square <= limit;
  }
  return out;
}

double* RemainingPool::nearest(const double* point, std::size_t count) {
  const auto wanted = static_cast<double>(count);
  const double farthest = tree_.farthest_squared(0, point);
  if (area_per_point_ == 0) area_per_point_ = farthest / static_cast<double>(size());
  double limit = count == size() ? farthest : kMargin * area_per_point_ * wanted;
  for (;;) {
    limit = std::max(std::min(limit, farthest), 1e-280);
    const double reach = limit < farthest ? limit : std::numeric_limits<double>::infinity();
    const auto found =
        static_cast<std::size_t>(gather(0, point, reach, gathered_.data()) - gathered_.data());
    if (found >= count) {
      sort_gathered(found, count, limit);
      area_per_point_ = sorted_[count - 1] / wanted;
      return sorted_.data();
    }
    limit *= std::min(kMargin * wanted / (static_cast<double>(found) + 0.5), 4.0);
  }
}

// Squared distances in a plane are close to uniform, so a bucket each all but sorts them.
void RemainingPool::sort_gathered(std::size_t found, std::size_t count, double limit) {
  const double scale = static_cast<double>(found) / limit;
  const auto bucket = [&](double square) { return static_cast<std::uint32_t>(square * scale); };
  buckets_.assign(found + 2, 0);
  for (std::size_t i = 0; i < found; ++i) ++buckets_[bucket(gathered_[i])];
  std::uint32_t total = 0, fullest = 0;
  for (std::uint32_t& slot : buckets_) {
    const std::uint32_t held = slot;
    fullest = std::max(fullest, held);
    slot = total;
    total += held;
  }
  double* sorted = sorted_.data();
  for (std::size_t i = 0; i < found; ++i) sorted[buckets_[bucket(gathered_[i])]++] = gathered_[i];
  // Each slot now holds the end of its bucket.
  const std::uint32_t needed = *std::lower_bound(buckets_.begin(), buckets_.end(), count);
  if (fullest > kCrowdedBucket) {
    for (std::uint32_t b = 0, begin = 0; begin < needed; begin = buckets_[b++]) {
      if (buckets_[b] - begin > kCrowdedBucket) std::sort(sorted + begin, sorted + buckets_[b]);
    }
  }
  for (std::size_t i = 1; i < needed; ++i) {
    const double square = sorted[i];
    std::size_t j = i;
    for (; j > 0 && sorted[j - 1] > square; --j) sorted[j] = sorted[j - 1];
    sorted[j] = square;
  }
}

}  // namespace clusterscan::events
