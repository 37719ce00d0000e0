#include "core/scan/scores.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/features/svd.hpp"

namespace clusterscan {
namespace {

// Above this, 1 - e has lost too many digits to cancellation.
constexpr double kNearlySeparated = 1 - 1e-4;

// Squares within the groups below this are rounding: the separation is perfect.
constexpr double kSeparated = 1e-28;

// The sum of squares within the two groups, of the variables combined by the unit vector `axis`.
// It equals 1 - e, without the cancellation.
double squares_within(const WindowSum& window, const double* axis) {
  const std::size_t n = window.rows.rows, p = window.n_variables;
  std::vector<std::uint8_t> inside(n);
  for (std::size_t k = 0; k < window.size; ++k) inside[window.row_of[window.sites[k]]] = 1;
  const double sizes[] = {static_cast<double>(n - window.size), static_cast<double>(window.size)};
  std::vector<double> y(n);
  double squares = 0;
  for (std::size_t column = 0; column < window.rows.cols; column += p) {
    for (std::size_t i = 0; i < n; ++i)
      y[i] = std::inner_product(axis, axis + p, &window.rows(i, column), 0.0);
    for (int pass = 0; pass < 2; ++pass) {
      double sums[] = {0, 0};
      for (std::size_t i = 0; i < n; ++i) sums[inside[i]] += y[i];
      for (std::size_t i = 0; i < n; ++i) y[i] -= sums[inside[i]] / sizes[inside[i]];
    }
    squares += std::inner_product(y.begin(), y.end(), y.begin(), 0.0);
  }
  return squares;
}

double separated_odds(const WindowSum& window, const double* axis) {
  const double within = squares_within(window, axis);
  return within < kSeparated ? INFINITY : (1 - within) / within;
}

double odds(const WindowSum& window, double) {
  if (window.b < kNearlySeparated) return window.b / (1 - window.b);
  std::vector<double> axis(window.sum, window.sum + window.n_variables);
  if (axis.size() == 1) axis[0] = 1;
  const double norm = std::sqrt(std::inner_product(axis.begin(), axis.end(), axis.begin(), 0.0));
  for (double& component : axis) component /= norm;
  return separated_odds(window, axis.data());
}

// n / (k (n - k)) S'S, whose trace is b.
Matrix<double> hypothesis_matrix(const WindowSum& window) {
  const std::size_t p = window.n_variables;
  const auto n = static_cast<double>(window.rows.rows), k = static_cast<double>(window.size);
  Matrix<double> h(p, p);
  for (std::size_t i = 0; i < p; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      double sum = 0;
      for (std::size_t t = 0; t < window.rows.cols; t += p)
        sum += window.sum[t + i] * window.sum[t + j];
      h(i, j) = h(j, i) = sum * n / (k * (n - k));
    }
  }
  return h;
}

// Folds each eigenvalue's e / (1 - e) into a score. `bound(b, largest e)` is at least that score,
// and spares most windows their eigenvalues: the trace and the norm bound the largest of them
// (Wolkowicz and Styan 1980).
template <class Fold, class Bound>
double from_eigenvalues(const WindowSum& window, double floor, Fold fold, Bound bound) {
  Matrix<double> h = hypothesis_matrix(window);
  const auto p = static_cast<double>(h.rows);
  const double squares =
      std::inner_product(h.values.begin(), h.values.end(), h.values.begin(), 0.0);
  const double variance = std::max(0.0, squares / p - window.b * window.b / (p * p));
  const double largest = (window.b / p + std::sqrt((p - 1) * variance)) * (1 + 1e-6);
  if (largest < kNearlySeparated && bound(window.b, largest) < floor) return -1;

  Matrix<double> axes = window.b < kNearlySeparated ? Matrix<double>() : identity(h.rows);
  diagonalize(h, axes.rows ? &axes : nullptr);
  double score = 0;
  for (std::size_t i = 0; i < h.rows; ++i) {
    const double e = std::max(h(i, i), 0.0);
    score = fold(score, axes.rows && e >= kNearlySeparated ? separated_odds(window, axes.row(i))
                                                           : e / (1 - e));
  }
  return score;
}

double trace_bound(double b, double largest) { return b / (1 - largest); }

double lawley(const WindowSum& window, double floor) {
  return from_eigenvalues(window, floor, [](double sum, double x) { return sum + x; }, trace_bound);
}

double wilks(const WindowSum& window, double floor) {
  return from_eigenvalues(
      window, floor, [](double sum, double x) { return sum + std::log1p(x); }, trace_bound);
}

double roy(const WindowSum& window, double floor) {
  return from_eigenvalues(
      window, floor, [](double most, double x) { return std::max(most, x); },
      [](double, double largest) { return largest / (1 - largest); });
}

double b_of_odds(double score) { return 1 / (1 + 1 / score); }

}  // namespace

const Score kBetween{[](const WindowSum& window, double) { return window.b; },
                     [](double b) { return b; }};
const Score kOdds{odds, b_of_odds};
const Score kLawley{lawley, b_of_odds};
const Score kWilks{wilks, [](double score) { return -std::expm1(-score); }};
const Score kRoy{roy, b_of_odds};

}  // namespace clusterscan
