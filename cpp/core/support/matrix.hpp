// Row-major matrices: a borrowed view, and one that owns its values.
#pragma once

#include <cstddef>
#include <vector>

namespace clusterscan {

template <class T>
struct MatrixView {
  const T* data = nullptr;
  std::size_t rows = 0;
  std::size_t cols = 0;

  const T* row(std::size_t i) const { return data + i * cols; }
  const T& operator()(std::size_t i, std::size_t j) const { return data[i * cols + j]; }
  std::size_t size() const { return rows * cols; }
};

template <class T>
struct Matrix {
  std::size_t rows = 0;
  std::size_t cols = 0;
  std::vector<T> values;

  Matrix() = default;
  Matrix(std::size_t n_rows, std::size_t n_cols, T fill = T())
      : rows(n_rows), cols(n_cols), values(n_rows * n_cols, fill) {}
  explicit Matrix(MatrixView<T> view)
      : rows(view.rows), cols(view.cols), values(view.data, view.data + view.size()) {}

  T* row(std::size_t i) { return values.data() + i * cols; }
  const T* row(std::size_t i) const { return values.data() + i * cols; }
  T& operator()(std::size_t i, std::size_t j) { return values[i * cols + j]; }
  const T& operator()(std::size_t i, std::size_t j) const { return values[i * cols + j]; }
  operator MatrixView<T>() const { return {values.data(), rows, cols}; }
};

}  // namespace clusterscan
