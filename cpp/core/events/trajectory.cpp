#include "core/events/trajectory.hpp"

#include <limits>
#include <numeric>

namespace clusterscan::events {
namespace {

// The part of an integral that is left out is at most exp(-26), or 5e-12, of it.
constexpr double kPrecision = 26;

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
  if (length > 1e15) return length;
  auto count = static_cast<double>(static_cast<std::int64_t>(length * (1 / kOriginalSpacing)));
  if (count * kOriginalSpacing > length) {
    --count;
  } else if ((count + 1) * kOriginalSpacing <= length) {
    ++count;
  }
  return count * kOriginalSpacing;
}

// The integral of G(r)^draws, for the G that falls from 1 by 1/size at each of the radii,
// which are length(the root of a square).
template <class Length>
double integrate(const double* squares, std::size_t count, std::size_t size, std::size_t draws,
                 Length length) {
  constexpr int kBlock = 16;  // powers by squaring: this many stay in vector registers
  const double each = 1 / static_cast<double>(size);
  std::size_t top_bit = 1;
  while (2 * top_bit <= draws) top_bit *= 2;
  double sum = 0, inner = 0;
  for (std::size_t first = 0; first < count; first += kBlock) {
    double share[kBlock], power[kBlock];
    const auto passed = static_cast<double>(first);
    for (int j = 0; j < kBlock; ++j) power[j] = share[j] = 1 - (passed + j) * each;
    for (std::size_t bit = top_bit / 2; bit > 0; bit /= 2) {
      for (int j = 0; j < kBlock; ++j) power[j] *= power[j];
      if (draws & bit) {
        for (int j = 0; j < kBlock; ++j) power[j] *= share[j];
      }
    }
    double part = 0;
    for (std::size_t j = 0; j < std::min<std::size_t>(kBlock, count - first); ++j) {
      const double outer = length(std::sqrt(squares[first + j]));
      part += (outer - inner) * power[j];
      inner = outer;
    }
    sum += part;
  }
  return sum;
}

// The integral up to where G^draws has fallen to exp(-exponent).
double near_integral(const double* point, std::size_t draws, double exponent, const Space& space,
                     RemainingPool& pool) {
  const double share = -std::expm1(-exponent / static_cast<double>(draws));
  const auto reach = static_cast<std::size_t>(share * static_cast<double>(pool.size()));
  const std::size_t count = std::min(reach + 1, pool.size());
  const double* squares = pool.nearest(point, count);
  const auto integral = [&](auto length) {
    return integrate(squares, count, pool.size(), draws, length);
  };
  if (space.rules() == Rules::original) {
    // The trapezoidal rule is the same integral with the radii rounded down, and half of G(0) = 1.
    return integral([&](double chord) { return on_original_grid(space.length(chord)); }) +
           kOriginalSpacing / 2;
  }
  const double exact = space.globe() ? integral([&](double chord) { return space.length(chord); })
                                     : space.length(integral([](double chord) { return chord; }));
  // An expectation within rounding of 0 must not make the weighted distance infinite.
  return std::max(exact, space.length(space.tolerance()));
}

// The mean distance from `point` to the nearest of `draws` points drawn from the pool. The tail
// of the integral is at most exp(-exponent) times the farthest distance, which matters in a small
// town far from the next. `guess` is a length that the mean probably exceeds, or 0.
double expected_length(const double* point, std::size_t draws, double guess, const Space& space,
                       RemainingPool& pool) {
  const double farthest = space.length(std::sqrt(pool.farthest_squared(point)));
  const auto needed = [&](double mean) {
    return kPrecision + (mean > 0 && mean < farthest ? std::log(farthest / mean) : 0);
  };
  const double mean = near_integral(point, draws, needed(guess), space, pool);
  if (needed(mean) <= needed(guess)) return mean;
  return near_integral(point, draws, needed(mean), space, pool);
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

    const double distance = chord > space.tolerance() ? space.distance(here, points.row(k + 1)) : 0;
    const bool is_empty = pool.size() == 0;
    const double guess = k == 0 ? 0 : result.expected.back() / 2;
    const double expected =
        is_empty ? distance : expected_length(here, n - 1 - k, guess, space, pool);
    result.distance.push_back(distance);
    result.expected.push_back(expected);
    result.weighted.push_back(is_empty ? 1 : distance / expected);
    pool.remove(here, limit);
  }
  pool.refill();
  return result;
}

}  // namespace clusterscan::events
