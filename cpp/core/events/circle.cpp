#include "core/events/circle.hpp"

#include <array>
#include <utility>

namespace clusterscan::events {
namespace {

struct Best {
  double index = -std::numeric_limits<double>::infinity();
  double chord = 0;
};

// The Poisson log-likelihood ratio for `inside` of `total` in a share of the people.
double poisson_ratio(double inside, double total, double share) {
  const auto term = [](double count, double mean) {
    return count > 0 ? count * std::log(count / mean) : 0;
  };
  return term(inside, total * share) + term(total - inside, total * (1 - share));
}

// A ratio falls when a control is added, so only the circles that end at a case can be best. They
// need each case's rank among the pool, not the order of the whole pool.
std::array<Best, 2> best_around(const double* center, const Matrix<double>& points,
                                const std::vector<bool>& is_case) {
  using Neighbour = std::pair<double, std::size_t>;  // distance, row
  const auto neighbour = [&](std::size_t row) {
    return Neighbour(std::sqrt(squared_chord(points.row(row), center)), row);
  };
  std::vector<Neighbour> cases;
  for (std::size_t row = 0; row < points.rows; ++row) {
    if (is_case[row]) cases.push_back(neighbour(row));
  }
  std::sort(cases.begin(), cases.end());
  std::vector<std::size_t> controls_before(cases.size() + 1);
  for (std::size_t row = 0; row < points.rows; ++row) {
    if (is_case[row]) continue;
    const auto next = std::lower_bound(cases.begin(), cases.end(), neighbour(row));
    ++controls_before[static_cast<std::size_t>(next - cases.begin())];
  }

  std::array<Best, 2> best;
  const auto people = static_cast<double>(points.rows), total = static_cast<double>(cases.size());
  std::size_t size = 0;
  for (std::size_t c = 1; c <= cases.size(); ++c) {
    size += controls_before[c - 1] + 1;
    if (size > points.rows / 2) break;
    if (c * points.rows <= size * cases.size()) continue;
    const double share = static_cast<double>(size) / people;
    const double poisson = poisson_ratio(static_cast<double>(c), total, share);
    const double bernoulli =
        poisson + poisson_ratio(static_cast<double>(size - c), people - total, share);
    if (poisson > best[0].index) best[0] = {poisson, cases[c - 1].first};
    if (bernoulli > best[1].index) best[1] = {bernoulli, cases[c - 1].first};
  }
  return best;
}

}  // namespace

Circles best_circles(MatrixView<double> pool, const std::vector<bool>& is_case, const Space& space,
                     Job& job) {
  const Matrix<double> points = space.points(pool);
  std::vector<std::array<Best, 2>> by_center(pool.rows);
  job.expect(pool.rows);
  job.parallel_for(pool.rows, [&](std::size_t row, int) {
    by_center[row] = best_around(points.row(row), points, is_case);
    job.advance();
  });
  const auto first_best = [&](std::size_t model) {
    std::size_t winner = 0;
    for (std::size_t row = 1; row < pool.rows; ++row) {
      if (by_center[row][model].index > by_center[winner][model].index) winner = row;
    }
    const Best& best = by_center[winner][model];
    Circle circle;
    if (std::isinf(best.index)) return circle;
    circle.log_lambda = best.index;
    circle.lambda = std::exp(best.index);
    std::copy_n(pool.row(winner), pool.cols, circle.center);
    circle.radius = space.length(best.chord);
    return circle;
  };
  return {first_best(0), first_best(1)};
}

}  // namespace clusterscan::events
