// Features that integrate over whole curves.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/features/degeneracy.hpp"
#include "core/features/features.hpp"
#include "core/features/signs.hpp"
#include "core/features/whitening.hpp"

namespace clusterscan {
namespace {

// The width of each time's cell, scaled to mean 1. An end cell is as wide as its one gap.
std::vector<double> time_weights(const Observations& observations) {
  const std::vector<double>& times = observations.times;
  std::vector<double> weights(observations.n_times(), 1.0);
  if (times.size() < 2) return weights;
  for (std::size_t t = 0; t < times.size(); ++t) {
    const std::size_t before = t > 0 ? t - 1 : t, after = t + 1 < times.size() ? t + 1 : t;
    weights[t] = (times[after] - times[before]) / static_cast<double>(after - before);
  }
  const double mean =
      std::accumulate(weights.begin(), weights.end(), 0.0) / static_cast<double>(weights.size());
  for (double& weight : weights) weight /= mean;
  return weights;
}

// Scales the curves so that plain sums of squares are integrals over time.
Matrix<double> weighted_by_time(Matrix<double> curves, const Observations& observations) {
  std::vector<double> roots = time_weights(observations);
  for (double& weight : roots) weight = std::sqrt(weight);
  for (std::size_t i = 0; i < curves.rows; ++i) {
    for (std::size_t j = 0; j < curves.cols; ++j)
      curves(i, j) *= roots[j / observations.n_variables()];
  }
  return curves;
}

// Subtracts from each column a value of its own, which is exact under any large offset.
Matrix<double> without_offsets(MatrixView<double> x) {
  Matrix<double> result(x);
  for (std::size_t j = 0; j < x.cols; ++j) {
    double least = INFINITY;
    for (std::size_t i = 0; i < x.rows; ++i) {
      if (std::abs(x(i, j)) < std::abs(least)) least = x(i, j);
    }
    for (std::size_t i = 0; i < x.rows; ++i) result(i, j) -= least;
  }
  return result;
}

}  // namespace

Features manova_features(const Observations& observations, const Job& job) {
  const std::size_t n = observations.n_sites(), p = observations.n_variables();
  const std::size_t n_times = observations.n_times();
  const Matrix<double> curves = weighted_by_time(centered(observations.data), observations);
  Features features;
  features.rows = whiten({curves.values.data(), n * n_times, p}, job).scores;
  features.n_variables = features.rows.cols;
  features.rows.rows = n;
  features.rows.cols *= n_times;

  const Degeneracy whole{constant_variables(observations.data, p), features.n_variables};
  // Within two groups there are n - 2 degrees of freedom at each time.
  if ((n - 2) * n_times < whole.rank) {
    require_sites(n, 2 + (whole.n_varying() + n_times - 1) / n_times, whole.n_varying());
  }
  features.warnings = degeneracy_warnings({whole}, observations.variables);
  return features;
}

Features sign_features(const Observations& observations, const Job& job) {
  Features features;
  features.rows =
      sign_sums(weighted_by_time(without_offsets(observations.data), observations), {}, job);
  const auto n = static_cast<double>(observations.n_sites());
  for (double& sum : features.rows.values) sum /= std::sqrt(n * (n + 1));

  Degeneracy whole{constant_variables(observations.data, observations.n_variables())};
  whole.rank = whole.n_varying();
  features.warnings = degeneracy_warnings({whole}, observations.variables);
  return features;
}

}  // namespace clusterscan
