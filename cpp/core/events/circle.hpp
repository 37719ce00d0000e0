// Kulldorff's circle as spatclus locates it: every point of the pool is one person and a centre.
#pragma once

#include <limits>
#include <vector>

#include "core/events/space.hpp"
#include "core/support/job.hpp"

namespace clusterscan::events {

// All NaN where the model was not asked for, or no circle has more cases than expected.
struct Circle {
  static constexpr double kNone = std::numeric_limits<double>::quiet_NaN();

  double lambda = kNone, log_lambda = kNone;  // the likelihood ratio, and its logarithm
  double center[3] = {kNone, kNone, kNone};
  double radius = kNone;
};

struct Circles {
  Circle poisson, bernoulli;
};

// Circles hold a centre's 1 to N / 2 nearest points, ties in row order. The first best is kept.
Circles best_circles(MatrixView<double> pool, const std::vector<bool>& is_case, const Space& space,
                     Job& job);

}  // namespace clusterscan::events
