#include "core/features/svd.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace clusterscan {
namespace {

constexpr int kMaxSweeps = 60;

// The rotation that makes [[a, c], [c, b]] diagonal.
struct Rotation {
  double cosine, sine;

  Rotation(double a, double b, double c) {
    const double ratio = (b - a) / (2 * c);
    const double tangent =
        std::copysign(1.0, ratio) / (std::abs(ratio) + std::sqrt(1 + ratio * ratio));
    cosine = 1 / std::sqrt(1 + tangent * tangent);
    sine = tangent * cosine;
  }
  void apply(double& x, double& y) const {
    const double old = x;
    x = cosine * old - sine * y;
    y = sine * old + cosine * y;
  }
  void apply(Matrix<double>& m, std::size_t i, std::size_t j) const {
    for (std::size_t k = 0; k < m.cols; ++k) apply(m(i, k), m(j, k));
  }
};

double dot(const double* x, const double* y, std::size_t size) {
  return std::inner_product(x, x + size, y, 0.0);
}

}  // namespace

Svd svd(MatrixView<double> x, const Job& job) {
  Matrix<double> columns = transposed(x), right = identity(x.cols);
  const double tolerance = 4e-16 * std::sqrt(static_cast<double>(x.rows));
  const double negligible = 1e-36 * dot(x.data, x.data, x.size());
  bool turned = true;
  for (int sweep = 0; turned && sweep < kMaxSweeps; ++sweep) {
    turned = false;
    for (std::size_t i = 0; i < x.cols; ++i) {
      job.checkpoint();
      for (std::size_t j = i + 1; j < x.cols; ++j) {
        double a = 0, b = 0, c = 0;
        for (std::size_t k = 0; k < x.rows; ++k) {
          a += columns(i, k) * columns(i, k);
          b += columns(j, k) * columns(j, k);
          c += columns(i, k) * columns(j, k);
        }
        if (std::abs(c) <= tolerance * std::sqrt(a * b) || std::min(a, b) <= negligible) continue;
        const Rotation rotation(a, b, c);
        rotation.apply(columns, i, j);
        rotation.apply(right, i, j);
        turned = true;
      }
    }
  }
  std::vector<double> values(x.cols);
  for (std::size_t i = 0; i < x.cols; ++i) {
    values[i] = std::sqrt(dot(columns.row(i), columns.row(i), x.rows));
  }
  return {transposed(columns), values, right};
}

Matrix<double> map_rows(MatrixView<double> x, MatrixView<double> map) {
  Matrix<double> mapped(x.rows, map.rows);
  for (std::size_t i = 0; i < x.rows; ++i) {
    for (std::size_t j = 0; j < map.rows; ++j) mapped(i, j) = dot(x.row(i), map.row(j), x.cols);
  }
  return mapped;
}

Matrix<double> transposed(MatrixView<double> x) {
  Matrix<double> result(x.cols, x.rows);
  for (std::size_t i = 0; i < x.rows; ++i) {
    for (std::size_t j = 0; j < x.cols; ++j) result(j, i) = x(i, j);
  }
  return result;
}

Matrix<double> product(MatrixView<double> a, MatrixView<double> b) {
  return map_rows(a, transposed(b));
}

Matrix<double> identity(std::size_t size) {
  Matrix<double> result(size, size);
  for (std::size_t i = 0; i < size; ++i) result(i, i) = 1;
  return result;
}

void diagonalize(Matrix<double>& symmetric, Matrix<double>* vectors) {
  Matrix<double>& m = symmetric;
  const double negligible = 1e-16 * std::sqrt(dot(m.row(0), m.row(0), m.values.size()));
  bool turned = true;
  for (int sweep = 0; turned && sweep < kMaxSweeps; ++sweep) {
    turned = false;
    for (std::size_t i = 0; i < m.rows; ++i) {
      for (std::size_t j = i + 1; j < m.rows; ++j) {
        if (std::abs(m(i, j)) <= negligible) continue;
        const Rotation rotation(m(i, i), m(j, j), m(i, j));
        rotation.apply(m, i, j);
        for (std::size_t k = 0; k < m.rows; ++k) rotation.apply(m(k, i), m(k, j));
        m(i, j) = m(j, i) = 0;
        if (vectors) rotation.apply(*vectors, i, j);
        turned = true;
      }
    }
  }
}

}  // namespace clusterscan
