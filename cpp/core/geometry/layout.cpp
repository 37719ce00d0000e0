#include "core/geometry/layout.hpp"

#include <algorithm>
#include <numeric>

#include "core/support/require.hpp"

namespace clusterscan {

Layout::Layout(MatrixView<double> coords, Metric metric, const WindowSpec& spec,
               const std::vector<double>& mass)
    : embedding_(embed(coords, metric, !spec.shapes.empty())), tree_(embedding_.points) {
  embedding_.points = {};  // the tree has them
  choose_centers();
  choose_orientations(spec);
  set_limits(spec, mass);
}

// Sites at one place have the same windows, and ties go to the lowest row: only it is a centre.
void Layout::choose_centers() {
  const Matrix<double>& points = tree_.points();
  const auto same_place = [&](std::uint32_t a, std::uint32_t b) {
    return std::equal(points.row(a), points.row(a + 1), points.row(b));
  };
  centers_.resize(n_sites());
  std::iota(centers_.begin(), centers_.end(), 0u);
  std::sort(centers_.begin(), centers_.end(), [&](std::uint32_t a, std::uint32_t b) {
    return same_place(a, b) ? row(a) < row(b)
                            : std::lexicographical_compare(points.row(a), points.row(a + 1),
                                                           points.row(b), points.row(b + 1));
  });
  centers_.erase(std::unique(centers_.begin(), centers_.end(), same_place), centers_.end());
  std::sort(centers_.begin(), centers_.end());
  require(centers_.size() > 1,
          "all sites are at a single location: a scan needs at least two distinct locations");
}

void Layout::choose_orientations(const WindowSpec& spec) {
  if (spec.shapes.empty()) {
    orientations_ = {{0, 1, 0, 1, 0}};
    penalties_ = {1};
    return;
  }
  require(tree_.points().cols == 2, "elliptic windows need two coordinates a site, not " +
                                        std::to_string(tree_.points().cols));
  require(spec.angles.size() == spec.shapes.size(), "angles must have one entry for each shape");
  require(spec.penalty >= 0 && spec.penalty <= 100, "penalty must be between 0 and 100");
  for (std::size_t shape = 0; shape < spec.shapes.size(); ++shape) {
    const double ratio = spec.shapes[shape];
    require(ratio >= 1 && ratio <= 1000, "shapes must be axis ratios between 1 and 1,000");
    require(spec.angles[shape] >= 1 && spec.angles[shape] <= 3600,
            "angles must be between 1 and 3,600");
    penalties_.push_back(std::pow(4 * ratio / ((1 + ratio) * (1 + ratio)), spec.penalty));
    const std::size_t n_angles = ratio == 1 ? 1 : spec.angles[shape];
    for (std::size_t j = 0; j < n_angles; ++j) {
      const double degrees = 180 * static_cast<double>(j) / static_cast<double>(n_angles);
      orientations_.push_back(
          {shape, ratio, degrees, std::cos(degrees * kPi / 180), std::sin(degrees * kPi / 180)});
    }
  }
}

void Layout::set_limits(const WindowSpec& spec, const std::vector<double>& mass) {
  require(spec.max_fraction > 0 && spec.max_fraction <= 1,
          "max_fraction must be above 0 and at most 1");
  require(spec.min_sites >= 1, "min_sites must be at least 1");
  require(spec.max_radius >= 0, "max_radius must not be negative");
  require(mass.empty() || mass.size() == n_sites(), "there must be one population for each site");
  const double fraction = spec.max_fraction * (1 + 1e-12);  // 0.29 * 100 is just under 29
  limits_ = {spec.min_sites, std::min(spec.max_sites, n_sites() - 1),
             std::numeric_limits<double>::infinity(), spec.max_radius / unit() + tolerance()};
  if (mass.empty()) {
    const auto share = static_cast<std::size_t>(fraction * static_cast<double>(n_sites()));
    limits_.max_sites = std::min(limits_.max_sites, share);
  } else {
    for (const std::uint32_t caller_row : tree_.rows()) mass_.push_back(mass[caller_row]);
    limits_.max_mass = fraction * std::accumulate(mass.begin(), mass.end(), 0.0);
  }
}

}  // namespace clusterscan
