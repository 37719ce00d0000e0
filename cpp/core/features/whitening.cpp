#include "core/features/whitening.hpp"

#include <algorithm>
#include <cmath>

#include "core/features/svd.hpp"

namespace clusterscan {
namespace {

// What the column must be divided by to have norm 1, or 1 for a column of zeros.
double column_norm(MatrixView<double> x, std::size_t column) {
  double largest = 0, sum = 0;
  for (std::size_t i = 0; i < x.rows; ++i) largest = std::max(largest, std::abs(x(i, column)));
  if (largest == 0) return 1;
  for (std::size_t i = 0; i < x.rows; ++i) sum += std::pow(x(i, column) / largest, 2);
  return largest * std::sqrt(sum);
}

}  // namespace

bool varies(MatrixView<double> x, std::size_t column) {
  double low = INFINITY, high = -INFINITY;
  for (std::size_t i = 0; i < x.rows && low >= high; ++i) {
    low = std::fmin(low, x(i, column));
    high = std::fmax(high, x(i, column));
  }
  return low < high;
}

Matrix<double> centered(MatrixView<double> x) {
  Matrix<double> result(x);
  for (std::size_t j = 0; j < x.cols; ++j) {
    // The second pass removes what the first mean lost to rounding, as under a large offset.
    for (int pass = 0; pass < 2; ++pass) {
      double sum = 0, count = 0;
      for (std::size_t i = 0; i < x.rows; ++i) {
        if (!std::isnan(x(i, j))) sum += result(i, j), ++count;
      }
      for (std::size_t i = 0; i < x.rows; ++i) result(i, j) -= sum / count;
    }
    const bool constant = !varies(x, j);
    for (std::size_t i = 0; i < x.rows; ++i) {
      if (constant || std::isnan(x(i, j))) result(i, j) = 0;
    }
  }
  return result;
}

Whitening whiten(MatrixView<double> x, const Job& job) {
  Matrix<double> scaled(x);
  std::vector<double> norms(x.cols);
  for (std::size_t j = 0; j < x.cols; ++j) {
    norms[j] = column_norm(x, j);
    for (std::size_t i = 0; i < x.rows; ++i) scaled(i, j) /= norms[j];
  }
  const Svd parts = svd(scaled, job);
  const double least = kCollinear * *std::max_element(parts.values.begin(), parts.values.end());
  std::vector<std::size_t> kept;
  for (std::size_t j = 0; j < x.cols; ++j) {
    if (parts.values[j] > least) kept.push_back(j);
  }
  Whitening result{Matrix<double>(x.rows, kept.size()), Matrix<double>(kept.size(), x.cols)};
  for (std::size_t k = 0; k < kept.size(); ++k) {
    const double value = parts.values[kept[k]];
    for (std::size_t i = 0; i < x.rows; ++i)
      result.scores(i, k) = parts.scaled_left(i, kept[k]) / value;
    for (std::size_t j = 0; j < x.cols; ++j)
      result.map(k, j) = parts.right(kept[k], j) / value / norms[j];
  }
  return result;
}

}  // namespace clusterscan
