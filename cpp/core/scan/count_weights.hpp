// Screening likelihood ratios without logarithms: a threshold on the excess, for each window.
#pragma once

#include <algorithm>
#include <cstring>
#include <vector>

#include "core/scan/counts.hpp"

namespace clusterscan {

// Gives each window a weight such that, with r = weight * its excess of cases,
//
//     log likelihood ratio <= level * max(r, r^2),   for r up to 1.6.
//
// This holds at any level. It is tightest just above r = 1, so the level should be a little
// below most null maxima.
class CountWeights {
 public:
  // With `low`, the excess is the lack of cases.
  CountWeights(const Counts& counts, double level, bool low);

  // For a window with this share of the mass. Each bin of shares has the weight of its worst case.
  float operator()(double share) const {
    return share <= 0.5 ? small_[bin(share)] : large_[bin(1 - share)];
  }

  // The least r at which a window can reach this ratio.
  static double screen_value(double ratio, double level);

 private:
  // A positive double's bits rise with it: the exponent and six more make 64 bins an octave.
  static constexpr int kDroppedBits = 46;
  static std::int64_t key(double share) {
    std::int64_t bits;
    std::memcpy(&bits, &share, sizeof bits);
    return bits >> kDroppedBits;
  }
  static double least_share(std::int64_t key);
  std::size_t bin(double share) const {
    return static_cast<std::size_t>(std::max<std::int64_t>(key(share) - zero_key_, 0));
  }

  std::int64_t zero_key_;             // this and all below make bin 0, where the least share is 0
  std::vector<float> small_, large_;  // by the share inside, and by the share outside
};

}  // namespace clusterscan
