#include "core/features/sphering.hpp"

#include <algorithm>
#include <cmath>

#include "core/features/svd.hpp"

namespace clusterscan {
namespace {

constexpr int kMaxStretchedSteps = 300, kMaxPlainSteps = 5000;
constexpr double kMaxCondition = 1e6;

double largest_entry(const Matrix<double>& matrix) {
  double largest = 0;
  for (const double entry : matrix.values) largest = std::max(largest, std::abs(entry));
  return largest;
}

// The symmetric matrix with these eigenvectors (rows), and eigenvalues function(value).
template <class Function>
Matrix<double> compose(const Matrix<double>& vectors, const std::vector<double>& values,
                       Function function) {
  Matrix<double> scaled = vectors;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double factor = function(values[i]);
    for (std::size_t j = 0; j < values.size(); ++j) scaled(i, j) *= factor;
  }
  return product(transposed(vectors), scaled);
}

}  // namespace

Sphering::Sphering(std::size_t size, Pace pace)
    : pace_(pace), total_(identity(size)), inverse_(identity(size)) {}

Matrix<double> Sphering::step(MatrixView<double> scores) {
  const std::size_t size = scores.cols;
  const Matrix<double> columns = transposed(scores);
  Matrix<double> covariance = map_rows(columns, columns), vectors = identity(size);
  diagonalize(covariance, &vectors);

  const double least = 1e-30 * largest_entry(covariance) + 1e-300;
  std::vector<double> logs(size);
  double mean = 0;
  for (std::size_t i = 0; i < size; ++i) {
    logs[i] = std::log(std::max(covariance(i, i), least));
    mean += logs[i] / static_cast<double>(size);
  }
  for (double& value : logs) value -= mean;
  const auto [low, high] = std::minmax_element(logs.begin(), logs.end());
  converged_ = *high - *low < kTolerance;

  if (pace_ == Pace::stretched) choose_power(compose(vectors, logs, [](double x) { return x; }));
  // Far from the answer the scores do not respond linearly, and a long step could overshoot.
  power_ = std::max(1.0, std::min(power_, 2 / (*high - *low)));
  const auto raised = [&](double power) {
    return compose(vectors, logs, [&](double x) { return std::exp(power * x / 2); });
  };
  Matrix<double> correction = raised(-power_);
  total_ = product(correction, total_);
  inverse_ = product(inverse_, raised(power_));
  ++steps_;
  return correction;
}

void Sphering::choose_power(const Matrix<double>& error) {
  double along = 0, squared = 0;
  for (std::size_t i = 0; i < last_error_.values.size(); ++i) {
    const double gain = last_error_.values[i] - error.values[i];
    along += last_error_.values[i] * gain;
    squared += gain * gain;
  }
  power_ = squared > 0 ? std::clamp(power_ * along / squared, 1.0, 50.0) : 1.0;
  last_error_ = error;
}

bool Sphering::diverged() const {
  return steps_ >= (pace_ == Pace::plain ? kMaxPlainSteps : kMaxStretchedSteps) ||
         !(largest_entry(total_) * largest_entry(inverse_) < kMaxCondition);
}

Matrix<double> normalized(Matrix<double> map) {
  const double largest = largest_entry(map);
  for (double& entry : map.values) entry /= largest;
  return map;
}

Matrix<double> pseudo_inverse(MatrixView<double> map, const Job& job) {
  Svd parts = svd(transposed(map), job);
  for (std::size_t i = 0; i < map.cols; ++i) {
    for (std::size_t j = 0; j < map.rows; ++j) {
      parts.scaled_left(i, j) /= parts.values[j] * parts.values[j];
    }
  }
  return product(parts.scaled_left, parts.right);
}

}  // namespace clusterscan
