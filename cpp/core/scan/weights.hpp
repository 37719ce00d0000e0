// A group of paths with the weights that a model gives their steps.
#pragma once

#include <vector>

#include "core/scan/model.hpp"
#include "core/scan/screen.hpp"

namespace clusterscan {

class WeightedGroup {
 public:
  WeightedGroup() = default;
  WeightedGroup(const PathGroup& group, const Model& model, std::size_t weighting);
  WeightedGroup(WeightedGroup&&) = default;  // a copy would point into the original
  WeightedGroup& operator=(WeightedGroup&&) = default;

  const PathGroup& group() const { return *group_; }
  const std::vector<ScreenPath>& paths() const { return paths_; }
  std::size_t longest() const { return longest_; }

  // The least peak that the screen can report for a window whose true screen value is `value`.
  float least_peak(double value, double spread) const;

 private:
  const PathGroup* group_ = nullptr;
  std::vector<float> weights_;
  std::vector<ScreenPath> paths_;
  std::size_t longest_ = 0;
  double sum_error_ = 0, norm_error_ = 0;
};

}  // namespace clusterscan
