#include "core/scan/count_weights.hpp"

#include <cmath>

namespace clusterscan {
namespace {

// Large enough to send a window to float64, and small enough not to overflow the screen.
constexpr float kLargestWeight = 1e15f;

// The screen values up to which the bound is kept. Few replicates go beyond.
constexpr double kLargestValue = 1.6;

// The rising cells' part of the ratio. It is convex, and grows slower than the square.
double rising_part(const CountTable& table, double excess) {
  double part = 0;
  for (std::size_t i = 0; i < table.size; ++i) {
    part += (table.rising[i] + excess) * std::log1p(excess / table.rising[i]) - excess;
  }
  return part;
}

// A bound on the falling cells' part. It is convex, and grows faster than the square. A cell is e
// times the sum of x^j / (j (j - 1)) from j = 2, with x = excess / e <= 1, and the terms from j = 4
// on add up to at most x^4 / 3.
double falling_part(const CountTable& table, double excess) {
  double part = 0;
  for (std::size_t i = 0; i < table.size; ++i) {
    const double x = excess / table.falling[i];
    part += excess * x * (1.0 / 2 + x * (1.0 / 6 + x / 3));
  }
  return part;
}

// `least` and `most` hold each cell's extremes over a bin; both parts fall as an expectation rises.
// Any threshold gives a valid weight, by convexity below it and by the parts' growth above. The
// search, which starts from the last bin's threshold, only makes it tight.
float weight_for(const CountTable& least, const CountTable& most, double level, double& threshold) {
  const double possible = *std::min_element(most.falling, most.falling + most.size);
  double rising = 0, ratio = 1;
  for (int step = 0; step < 30; ++step) {
    threshold = std::min(threshold / std::sqrt(ratio), possible);
    rising = rising_part(least, threshold);
    ratio = (rising + falling_part(least, threshold)) / level;
    if (std::abs(ratio - 1) < 0.003 || (threshold == possible && ratio < 1)) break;
  }
  double weight = ratio / threshold;
  if (threshold < possible) {
    const double farthest = std::min(kLargestValue * threshold, possible);
    const double curvature =
        rising / (threshold * threshold) + falling_part(least, farthest) / (farthest * farthest);
    weight = std::max({weight, 1 / threshold, std::sqrt(curvature / level)});
  }
  return std::min(static_cast<float>(1.001 * weight), kLargestWeight);
}

}  // namespace

CountWeights::CountWeights(const Counts& counts, double level, bool low)
    : small_{kLargestWeight}, large_{kLargestWeight} {
  double least_mass = counts.total_mass / 2;
  for (const double mass : counts.mass) {
    if (mass > 0) least_mass = std::min(least_mass, mass);
  }
  zero_key_ = key(std::max(least_mass / counts.total_mass, 0x1p-40)) - 2;

  const auto table = [&](double inside, double outside) {
    const CountTable high(counts, inside * counts.total_mass, outside * counts.total_mass);
    return low ? high.mirrored() : high;
  };
  double small_threshold = 1, large_threshold = 1;
  for (std::int64_t bin_key = zero_key_ + 1; bin_key <= key(0.5); ++bin_key) {
    const double from = least_share(bin_key), to = least_share(bin_key + 1);
    small_.push_back(weight_for(table(from, 1 - to), table(to, 1 - from), level, small_threshold));
    large_.push_back(weight_for(table(1 - to, from), table(1 - from, to), level, large_threshold));
  }
}

double CountWeights::least_share(std::int64_t key) {
  const std::int64_t bits = key << kDroppedBits;
  double share;
  std::memcpy(&share, &bits, sizeof share);
  return share;
}

double CountWeights::screen_value(double ratio, double level) {
  return ratio <= level ? ratio / level : std::min(std::sqrt(ratio / level), kLargestValue);
}

}  // namespace clusterscan
