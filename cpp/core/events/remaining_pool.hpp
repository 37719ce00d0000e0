// The points of the pool that a walk has not yet swept away.
#pragma once

#include <cstdint>
#include <vector>

#include "core/geometry/kd_tree.hpp"

namespace clusterscan::events {

constexpr std::size_t kPoolLeafSize = 48;

// One thread's view of a shared tree of points with three coordinates. The points that remain in
// a leaf are kept at its front, and every node counts them, so searches skip what is gone.
class RemainingPool {
 public:
  explicit RemainingPool(const KdTree& tree);

  std::size_t size() const { return counts_[0]; }

  // Puts every point back.
  void refill();

  // Removes the points whose squared distance from `point` is at most `limit`.
  void remove(const double* point, double limit) { remove_below(0, point, limit); }

  // The `count` least squared distances from `point`, rising, for a count from 1 to size().
  // The caller may overwrite them; the next call does.
  double* nearest(const double* point, std::size_t count);

 private:
  void remove_below(std::uint32_t node, const double* point, double limit);
  double* gather(std::uint32_t node, const double* point, double limit, double* out) const;
  void sort_gathered(std::size_t found, std::size_t count, double limit);

  const KdTree& tree_;
  Matrix<double> points_;
  std::vector<std::uint32_t> counts_, buckets_;
  std::vector<double> gathered_, sorted_;
  double area_per_point_ = 0;  // of the last search: only a first guess for the next one
};

}  // namespace clusterscan::events
