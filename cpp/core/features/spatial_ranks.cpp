#include "core/features/spatial_ranks.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "core/features/signs.hpp"
#include "core/features/sphering.hpp"
#include "core/features/svd.hpp"
#include "core/features/whitening.hpp"
#include "core/support/require.hpp"

namespace clusterscan {
namespace {

double upper_median(std::vector<double> values) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

// The columns that vary, about their medians and in units of their typical deviation. Means and
// variances would let one outlier flatten all the other rows.
Matrix<double> robustly_scaled(MatrixView<double> x) {
  Matrix<double> columns(0, x.rows);
  for (std::size_t j = 0; j < x.cols; ++j) {
    if (!varies(x, j)) continue;
    std::vector<double> observed, deviations;
    for (std::size_t i = 0; i < x.rows; ++i) {
      if (!std::isnan(x(i, j))) observed.push_back(x(i, j));
    }
    const double median = upper_median(observed);
    for (const double value : observed) {
      if (value != median) deviations.push_back(std::abs(value - median));
    }
    const double scale = upper_median(deviations);
    for (std::size_t i = 0; i < x.rows; ++i) {
      columns.values.push_back(std::clamp((x(i, j) - median) / scale, -1e100, 1e100));
    }
    ++columns.rows;
  }
  return transposed(columns);
}

std::optional<Matrix<double>> sphere_ranks(MatrixView<double> x, Matrix<double> map,
                                           const Job& job) {
  for (Sphering sphering(map.rows); !sphering.diverged();) {
    Matrix<double> ranks = sign_sums(x, map, job);
    const Matrix<double> step = sphering.step(ranks);
    if (sphering.converged()) return ranks;
    map = product(step, map);
  }
  return std::nullopt;
}

// Moves the centre by one step of Weiszfeld's algorithm for the spatial median. Returns the signs
// about the old centre, and the step's length relative to the median distance.
//
// The residuals are the state, not the centre: where the median is itself a data point, that
// residual shrinks with its direction intact, and the iteration does not jump when it gets there.
std::pair<Matrix<double>, double> recenter(Matrix<double>& residuals, MatrixView<double> x,
                                           const Matrix<double>& map, const Job& job) {
  Matrix<double> signs = map_rows(residuals, map), pull(1, map.rows);
  std::vector<double> distances(x.rows);
  double closeness = 0;
  for (std::size_t i = 0; i < x.rows; ++i) {
    distances[i] = std::sqrt(std::inner_product(signs.row(i), signs.row(i + 1), signs.row(i), 0.0));
    if (distances[i] == 0) continue;
    closeness += 1 / distances[i];
    for (std::size_t g = 0; g < map.rows; ++g) pull(0, g) += signs(i, g) /= distances[i];
  }
  if (closeness == 0 || closeness > 1e120) return {signs, 0.0};
  double length = 0;
  for (double& component : pull.values) length = std::hypot(length, component /= closeness);

  const Matrix<double> shift = map_rows(pull, pseudo_inverse(map, job));
  for (std::size_t i = 0; i < x.rows; ++i) {
    for (std::size_t j = 0; j < x.cols; ++j) {
      if (!std::isnan(x(i, j))) residuals(i, j) -= shift(0, j);
    }
  }
  return {signs, length / upper_median(distances)};
}

std::optional<Matrix<double>> tyler_ranks(MatrixView<double> x, Matrix<double> map,
                                          const Job& job) {
  // The columns are about their medians. Start just off them, since a row may lie exactly there.
  Matrix<double> residuals(x);
  for (double& value : residuals.values) value = std::isnan(value) ? 0 : value - 1e-3;
  for (Sphering sphering(map.rows, Sphering::Pace::plain); !sphering.diverged();) {
    const auto [signs, moved] = recenter(residuals, x, map, job);
    const Matrix<double> step = sphering.step(signs);
    if (sphering.converged() && moved < Sphering::kTolerance) return sign_sums(x, map, job);
    map = product(step, map);
  }
  return std::nullopt;
}

}  // namespace

Standardization parse_standardization(const std::string& name) {
  require(name == "ranks" || name == "tyler",
          "standardize must be 'ranks' or 'tyler', not '" + name + "'");
  return name == "ranks" ? Standardization::ranks : Standardization::tyler;
}

SpatialRanks spatial_ranks(MatrixView<double> x, Standardization standardization, const Job& job) {
  const Matrix<double> scaled = robustly_scaled(x);
  if (scaled.cols == 0) return {scaled, true};

  // Ranks span the same space as the differences, whatever is missing and however far out a row
  // lies. Whitening them is the iteration's first step, and drops collinear directions.
  Matrix<double> ranks = sign_sums(scaled, {}, job);
  const Matrix<double> start = normalized(whiten(ranks, job).map);

  std::optional<Matrix<double>> standardized;
  if (start.rows == 1 || start.rows + 1 >= x.rows) {  // any map will do, or the caller refuses
    standardized = sign_sums(scaled, start, job);
  } else if (standardization == Standardization::ranks) {
    standardized = sphere_ranks(scaled, start, job);
  } else {
    standardized = tyler_ranks(scaled, start, job);
  }
  if (standardized) {
    ranks = std::move(*standardized);
  } else {
    const Matrix<double> whitening = whiten(map_rows(centered(scaled), start), job).map;
    ranks = sign_sums(scaled, normalized(product(whitening, start)), job);
  }
  const double squares = std::inner_product(ranks.row(0), ranks.row(x.rows), ranks.row(0), 0.0);
  for (double& rank : ranks.values)
    rank *= std::sqrt(static_cast<double>(ranks.values.size()) / squares);
  return {std::move(ranks), standardized.has_value()};
}

}  // namespace clusterscan
