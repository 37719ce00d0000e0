// Exact binomial and hypergeometric draws, in time that does not grow with their parameters.
// Counts may be as large as 2^53.
#pragma once

#include <cstdint>

#include "core/support/random.hpp"

namespace clusterscan {

// A probability of success, with what every draw at it would otherwise compute again.
class Binomial {
 public:
  explicit Binomial(double probability);
  std::int64_t operator()(Random& random, std::int64_t trials) const;

 private:
  double invert(Random& random, double trials) const;
  double reject(Random& random, double trials) const;

  bool mirrored_;  // above one half, the failures are drawn
  double p_, odds_, log_q_;
};

// How many of `marked` items among `total` fall in a sample of `sample`, without replacement.
std::int64_t hypergeometric(Random& random, std::int64_t total, std::int64_t marked,
                            std::int64_t sample);

}  // namespace clusterscan
