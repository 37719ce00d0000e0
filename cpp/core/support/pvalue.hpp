// Monte Carlo p-values.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

namespace clusterscan {

class NullDistribution {
 public:
  explicit NullDistribution(std::vector<double> maxima) : sorted_(std::move(maxima)) {
    std::sort(sorted_.begin(), sorted_.end());
  }

  // (1 + #{null >= index}) / (M + 1), or NaN without replicates. A replicate within a relative
  // 1e-10 of the index counts as equal: rank statistics tie exactly, their sums do not.
  double pvalue(double index) const {
    if (sorted_.empty()) return std::numeric_limits<double>::quiet_NaN();
    const double least = std::isinf(index) ? index : index - 1e-10 * std::abs(index);
    const auto above = sorted_.end() - std::lower_bound(sorted_.begin(), sorted_.end(), least);
    return static_cast<double>(above + 1) / static_cast<double>(sorted_.size() + 1);
  }

 private:
  std::vector<double> sorted_;
};

}  // namespace clusterscan
