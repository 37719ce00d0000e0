#include "core/features/midranks.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace clusterscan {

Matrix<double> scaled_midranks(MatrixView<double> column) {
  std::vector<std::pair<double, std::size_t>> sorted;
  for (std::size_t i = 0; i < column.rows; ++i) {
    if (!std::isnan(column(i, 0))) sorted.emplace_back(column(i, 0), i);
  }
  std::sort(sorted.begin(), sorted.end());
  Matrix<double> ranks(column.rows, 1);
  if (sorted.size() <= 1) return ranks;

  const auto m = static_cast<double>(sorted.size());
  const double scale = std::sqrt(m * (m * m - 1) / (12 * static_cast<double>(column.rows - 1)));
  for (std::size_t begin = 0, end = 0; begin < sorted.size(); begin = end) {
    while (end < sorted.size() && sorted[end].first == sorted[begin].first) ++end;
    const double rank = (static_cast<double>(begin + end) - m) / 2;
    for (std::size_t i = begin; i < end; ++i) ranks(sorted[i].second, 0) = rank / scale;
  }
  return ranks;
}

}  // namespace clusterscan
