// The points of the pool that a walk has not yet swept away.
#pragma once

#include <cstdint>
#include <vector>

#include "core/events/bucket_sort.hpp"
#include "core/geometry/kd_tree.hpp"

namespace clusterscan::events {

// The tree of a pool has leaves of at most this many points.
constexpr std::size_t kPoolLeafSize = 64;

// One thread's view of a shared tree of points with three coordinates. The points that remain in
// a leaf are kept at its front, and every node counts them, so searches skip what is gone.
class RemainingPool {
 public:
  explicit RemainingPool(const KdTree& tree);

  std::size_t size() const { return counts_[0]; }

  // No point has a larger squared distance from `point`.
  double farthest_squared(const double* point) const { return tree_.farthest_squared(0, point); }

  // Puts every point back.
  void refill();

  // Removes the points whose squared distance from `point` is at most `limit`.
  void remove(const double* point, double limit) { remove_below(0, point, limit); }

  // The `count` least squared distances from `point`, rising, for a count from 1 to size().
  // They are valid until the next call.
  const double* nearest(const double* point, std::size_t count);

 private:
  void measure(std::uint32_t leaf, const double* point, double* squares) const;
  void remove_below(std::uint32_t node, const double* point, double limit);
  double* gather(std::uint32_t node, const double* point, double limit, double* out) const;

  const KdTree& tree_;
  Matrix<double> axes_;  // a row per axis, so that distances vectorize
  std::vector<std::uint32_t> counts_;
  std::vector<double> gathered_;
  BucketSort sorter_;
  double area_per_point_ = 0;  // of the last search: only a first guess for the next one
};

}  // namespace clusterscan::events
