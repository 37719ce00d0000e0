#include "core/events/trajectory.hpp"

#include <limits>
#include <numeric>

namespace clusterscan::events {
namespace {

// exp(-37) is below the rounding of a double.
constexpr double kNegligibleExponent = 37;

std::uint32_t first_case(MatrixView<double> cases, std::size_t start, const Space& space) {
  std::vector<std::pair<double, std::uint32_t>> ranked(cases.rows);
  for (std::uint32_t i = 0; i < cases.rows; ++i) ranked[i] = {space.depth(cases.row(i)), i};
  std::sort(ranked.begin(), ranked.end());
  for (std::size_t i = 1; i < ranked.size(); ++i) {
    if (ranked[i].first - ranked[i - 1].first <= space.coordinate_tolerance()) {
      ranked[i].first = ranked[i - 1].first;
    }
  }
  std::sort(ranked.begin(), ranked.end());
  return ranked[start - 1].second;
}

// Among equally near cases: the least x, then y, then z, then row.
bool precedes(MatrixView<double> cases, std::uint32_t a, std::uint32_t b, double tolerance) {
  for (std::size_t axis = 0; axis < cases.cols; ++axis) {
    const double gap = cases(a, axis) - cases(b, axis);
    if (std::abs(gap) > tolerance) return gap < 0;
  }
  return a < b;
}

// 0.2 times the number of the points 0.2, 0.4, ... up to `length`, as they round.
double on_original_grid(double length) {
  double count = std::floor(length / kOriginalSpacing);
  if (count * kOriginalSpacing > length) {
    --count;
  } else if ((count + 1) * kOriginalSpacing <= length) {
    ++count;
  }
  return count * kOriginalSpacing;
}

// The integral of G(r)^draws, for the G that falls from 1 by 1/size at each of the radii.
double integrate(const double* radii, std::size_t count, std::size_t size, std::size_t draws) {
  constexpr std::size_t kBlock = 128;  // powers by squaring, a block at a time, vectorize
  double share[kBlock], power[kBlock];
  double sum = 0, inner = 0;
  const auto total = static_cast<double>(size);
  std::size_t top_bit = 1;
  while (2 * top_bit <= draws) top_bit *= 2;
  for (std::size_t first = 0; first < count; first += kBlock) {
    const auto width = static_cast<int>(std::min(kBlock, count - first));
    const auto beyond = static_cast<double>(size - first);
    for (int j = 0; j < width; ++j) power[j] = share[j] = (beyond - j) / total;
    for (std::size_t bit = top_bit / 2; bit > 0; bit /= 2) {
      if (draws & bit) {
        for (int j = 0; j < width; ++j) power[j] *= power[j] * share[j];
      } else {
        for (int j = 0; j < width; ++j) power[j] *= power[j];
      }
    }
    for (int j = 0; j < width; ++j) {
      const double outer = radii[first + static_cast<std::size_t>(j)];
      sum += (outer - inner) * power[j];
      inner = outer;
    }
  }
  return sum;
}

// The mean distance from `point` to the nearest of `draws` points drawn from the pool.
double expected_length(const double* point, std::size_t draws, const Space& space,
                       RemainingPool& pool) {
  const double share = -std::expm1(-kNegligibleExponent / static_cast<double>(draws));
  const auto reach = static_cast<std::size_t>(share * static_cast<double>(pool.size()));
  const std::size_t count = std::min(reach + 1, pool.size());
  double* radii = pool.nearest(point, count);
  for (std::size_t j = 0; j < count; ++j) radii[j] = space.length(std::sqrt(radii[j]));
  if (space.rules() == Rules::exact) {
    // An expectation within rounding of 0 must not make the weighted distance infinite.
    return std::max(integrate(radii, count, pool.size(), draws), space.length(space.tolerance()));
  }
  // The trapezoidal rule is the same integral with the radii rounded down, and half of G(0) = 1.
  std::transform(radii, radii + count, radii, on_original_grid);
  return integrate(radii, count, pool.size(), draws) + kOriginalSpacing / 2;
}

}  // namespace

Trajectory walk(MatrixView<double> cases, std::size_t start, const Space& space,
                RemainingPool& pool, const Job& job) {
  const std::size_t n = cases.rows;
  Trajectory result;
  // The cases are swapped into walking order, so that the unvisited ones are always the last.
  std::vector<std::uint32_t>& order = result.order;
  order.resize(n);
  std::iota(order.begin(), order.end(), 0u);
  Matrix<double> points = space.points(cases);
  const auto visit = [&](std::size_t k, std::size_t chosen) {
    if (k == chosen) return;
    std::swap(order[k], order[chosen]);
    std::swap_ranges(points.row(k), points.row(k) + 3, points.row(chosen));
  };
  visit(0, first_case(cases, start, space));

  std::vector<double> squares(n);
  for (std::size_t k = 0; k + 1 < n; ++k) {
    job.checkpoint();
    const double* here = points.row(k);
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t i = k + 1; i < n; ++i) {
      squares[i] = squared_chord(points.row(i), here);
      least = std::min(least, squares[i]);
    }
    const double chord = std::sqrt(least), limit = squared_limit(chord + space.tolerance());
    std::size_t next = 0;
    for (std::size_t i = k + 1; i < n; ++i) {
      if (squares[i] > limit) continue;
      if (!next || precedes(cases, order[i], order[next], space.coordinate_tolerance())) next = i;
    }
    visit(k + 1, next);

    const double distance = chord > space.tolerance() ? space.length(chord) : 0;
    const bool is_empty = pool.size() == 0;
    const double expected = is_empty ? distance : expected_length(here, n - 1 - k, space, pool);
    result.distance.push_back(distance);
    result.expected.push_back(expected);
    result.weighted.push_back(is_empty ? 1 : distance / expected);
    pool.remove(here, limit);
  }
  pool.refill();
  return result;
}

}  // namespace clusterscan::events
