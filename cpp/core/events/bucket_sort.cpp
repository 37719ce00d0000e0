#include "core/events/bucket_sort.hpp"

#include <algorithm>

namespace clusterscan::events {
namespace {

constexpr std::int32_t kCrowdedBucket = 24;

// Insertion sort. The last two values stay in registers and are ordered without a branch, which
// leaves the unpredictable loop to the few values that are further out of place.
void finish(double* values, std::size_t size) {
  if (size < 2) return;
  double second = std::min(values[0], values[1]), last = std::max(values[0], values[1]);
  double written = 0;
  for (std::size_t i = 2; i < size; ++i) {
    const double value = values[i], least = std::min(value, second);
    second = std::min(std::max(value, second), last);
    last = std::max(value, last);
    std::size_t j = i - 2;
    if (least < written) {
      for (; j > 0 && values[j - 1] > least; --j) values[j] = values[j - 1];
    }
    values[j] = least;
    written = std::max(written, least);
  }
  values[size - 2] = second;
  values[size - 1] = last;
}

}  // namespace

const double* BucketSort::least(const double* values, std::size_t size, std::size_t count,
                                double limit) {
  if (sorted_.size() < size) {
    sorted_.resize(size);
    bucket_.resize(size);
    rank_.resize(size);
  }
  starts_.clear();
  starts_.resize(size + 2);
  std::int32_t *bucket = bucket_.data(), *rank = rank_.data(), *starts = starts_.data();
  double* sorted = sorted_.data();
  const double scale = static_cast<double>(size) / limit;
  for (std::size_t i = 0; i < size; ++i) bucket[i] = static_cast<std::int32_t>(values[i] * scale);

  for (std::size_t i = 0; i < size; ++i) rank[i] = starts[bucket[i]]++;
  std::int32_t total = 0, any_size = 0;  // any_size is at least the fullest bucket's
  for (std::size_t b = 0; b < size + 2; ++b) {
    const std::int32_t held = starts[b];
    any_size |= held;
    starts[b] = total;
    total += held;
  }
  for (std::size_t i = 0; i < size; ++i) sorted[starts[bucket[i]] + rank[i]] = values[i];

  const std::int32_t needed =
      *std::lower_bound(starts_.begin(), starts_.end(), static_cast<std::int32_t>(count));
  for (std::size_t b = 0; any_size > kCrowdedBucket && starts[b] < needed; ++b) {
    if (starts[b + 1] - starts[b] > kCrowdedBucket) {
      std::sort(sorted + starts[b], sorted + starts[b + 1]);
    }
  }
  finish(sorted, static_cast<std::size_t>(needed));
  return sorted;
}

}  // namespace clusterscan::events
