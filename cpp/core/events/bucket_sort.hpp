// Sorting of numbers that are spread evenly, as squared distances in a plane are.
#pragma once

#include <cstdint>
#include <vector>

namespace clusterscan::events {

// Linear in time for such numbers, and n log n for any. It keeps its memory between calls.
class BucketSort {
 public:
  // The least `count` of `size` values from 0 to `limit`, rising. Valid until the next call.
  const double* least(const double* values, std::size_t size, std::size_t count, double limit);

 private:
  std::vector<std::int32_t> bucket_, rank_, starts_;
  std::vector<double> sorted_;
};

}  // namespace clusterscan::events
