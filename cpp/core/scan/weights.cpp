#include "core/scan/weights.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace clusterscan {
namespace {

// The relative error that `count` float32 operations can build up (Higham 2002).
double rounding(std::size_t count) {
  const double error = static_cast<double>(count) * 0x1p-24;
  return error < 0.5 ? error / (1 - error) : 1e30;
}

// Gives a run of steps their largest weight, once, where that overstates no window by over 2%.
void merge_runs(std::vector<float>& weights) {
  std::size_t kept = 0, k = 0;
  for (; k + kRunSteps <= weights.size(); k += kRunSteps) {
    float most = 0, least = INFINITY;
    for (std::size_t step = k; step < k + kRunSteps; ++step) {
      most = std::max(most, weights[step]);
      if (weights[step] > 0) least = std::min(least, weights[step]);
    }
    if (most > 0 && most <= 1.02f * least) {
      weights[kept++] = -most;
    } else {
      for (std::size_t step = k; step < k + kRunSteps; ++step) weights[kept++] = weights[step];
    }
  }
  while (k < weights.size()) weights[kept++] = weights[k++];
  weights.resize(kept);
}

}  // namespace

WeightedGroup::WeightedGroup(const PathGroup& group, const Model& model, std::size_t weighting)
    : group_(&group) {
  const std::size_t width = model.shape().width;
  std::vector<std::size_t> starts;
  std::vector<float> own;
  double gain = 0;
  for (std::size_t i = 0; i < group.size(); ++i) {
    const Path path = group[i];
    own.resize(path.length);
    gain = std::max(gain, model.weigh(path, weighting, own.data()));
    if (width == 1) {
      merge_runs(own);
    } else {
      for (float& weight : own) weight *= weight;
    }
    // Weights that depend on the size alone repeat from path to path, and are kept once.
    const std::size_t last = starts.empty() ? 0 : starts.back();
    const bool repeats =
        own.empty() || (weights_.size() - last >= own.size() &&
                        std::memcmp(own.data(), &weights_[last], own.size() * sizeof(float)) == 0);
    starts.push_back(repeats ? last : weights_.size());
    if (!repeats) weights_.insert(weights_.end(), own.begin(), own.end());
    longest_ = std::max(longest_, path.length);
  }
  for (std::size_t i = 0; i < group.size(); ++i) {
    paths_.push_back({group[i].sites, weights_.data() + starts[i], group[i].length});
  }
  // A sum of k rows is off by at most rounding(k) * sum |row|, and by Cauchy and Schwarz
  // sum |row| <= sqrt(mass) * spread. The norm and the weight add a relative error of their own.
  sum_error_ = rounding(longest_ + 2) * gain;
  norm_error_ = rounding(width + 16);
}

float WeightedGroup::least_peak(double value, double spread) const {
  const double least = (value - sum_error_ * spread) * (1 - norm_error_);
  return least > 1e-15 ? static_cast<float>(std::min(least * least, 1e38))
                       : 0;  // else it underflows
}

}  // namespace clusterscan
