#include "core/events/study_area.hpp"

#include <array>

#include "core/events/input.hpp"
#include "core/support/random.hpp"
#include "core/support/require.hpp"

namespace clusterscan::events {
namespace {

constexpr std::size_t kAdvisedPerCase = 5;
constexpr std::size_t kTellingAbsence = 3;  // expected cases: none occur with a chance of 5%
constexpr std::size_t kUniformPerCase = 30, kFewestUniform = 3000;

Globe globe_of(const std::string& metric) {
  const double anywhere[2] = {0, 0};
  const Embedding embedding = embed({anywhere, 1, 2}, parse_metric(metric), false);
  return embedding.curved ? Globe{embedding.unit, embedding.flattening} : Globe{};
}

void require_degrees(MatrixView<double> coords, const std::string& name, std::size_t first_row) {
  require(coords.cols == 2, name + " must have two columns on the globe: longitude and latitude");
  for (std::size_t i = 0; i < coords.rows; ++i) {
    if (std::abs(coords(i, 0)) <= 360 && std::abs(coords(i, 1)) <= 90) continue;
    throw std::invalid_argument(text(name, " must be longitude and latitude in degrees, but row ",
                                     i + first_row, " is ", coords(i, 0), ", ", coords(i, 1)));
  }
}

Matrix<double> checked_bounds(MatrixView<double> given, std::size_t n_axes, Globe globe) {
  require(given.rows == n_axes && given.cols == 2,
          text("bounds must be a (min, max) for each of the ", n_axes, " axes, not ", given.rows,
               " rows of ", given.cols));
  Matrix<double> bounds(given);
  if (globe && bounds(0, 0) > bounds(0, 1)) bounds(0, 1) += 360;  // across the date line
  for (std::size_t axis = 0; axis < n_axes; ++axis) {
    const double low = bounds(axis, 0), high = bounds(axis, 1);
    require(-1e300 <= low && low <= high && high <= 1e300,
            text("bounds must be a finite (min, max) for each axis, but ", "xyz"[axis], " has (",
                 given(axis, 0), ", ", given(axis, 1), ")"));
  }
  require(!globe || (std::abs(bounds(0, 0)) <= 360 && bounds(0, 1) - bounds(0, 0) <= 360 &&
                     bounds(1, 0) >= -90 && bounds(1, 1) <= 90),
          "bounds must be (west, east) and (south, north) in degrees");
  return bounds;
}

// The middle of the shortest range of longitudes that holds the pool.
double middle_longitude(const Matrix<double>& pool) {
  std::vector<double> sorted(pool.rows);
  for (std::size_t i = 0; i < pool.rows; ++i) sorted[i] = std::remainder(pool(i, 0), 360.0);
  std::sort(sorted.begin(), sorted.end());
  double west = sorted.front(), east = sorted.back();
  for (std::size_t i = 1; i < sorted.size(); ++i) {
    if (sorted[i - 1] + 360 - sorted[i] < east - west - 1e-9) {
      west = sorted[i];
      east = sorted[i - 1] + 360;
    }
  }
  // The caller's own numbers are kept where they make no jump.
  const double middle = (west + east) / 2;
  const double shifted = middle + 360 * std::round((pool(0, 0) - middle) / 360);
  return east > 180 ? middle : shifted;
}

void unwrap(Matrix<double>& pool, double middle) {
  for (std::size_t i = 0; i < pool.rows; ++i) {
    const double offset = pool(i, 0) - middle;
    if (std::abs(offset) > 180) pool(i, 0) -= 360 * std::round(offset / 360);
  }
}

Matrix<double> box_of(const Matrix<double>& pool) {
  Matrix<double> box(pool.cols, 2);
  for (std::size_t axis = 0; axis < pool.cols; ++axis) {
    box(axis, 0) = box(axis, 1) = pool(0, axis);
    for (std::size_t i = 1; i < pool.rows; ++i) {
      box(axis, 0) = std::min(box(axis, 0), pool(i, axis));
      box(axis, 1) = std::max(box(axis, 1), pool(i, axis));
    }
  }
  return box;
}

// Independent points, not a lattice, so that uniform cases are exchangeable with them. Their
// stream is fixed, so that the statistic does not depend on the seed of the replicates.
Matrix<double> uniform_population(const Matrix<double>& bounds, std::size_t count, Globe globe) {
  Random random(0, ~std::uint64_t{0});
  Matrix<double> people(count, bounds.rows);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t axis = 0; axis < bounds.rows; ++axis) {
      const double low = bounds(axis, 0), high = bounds(axis, 1), u = random.uniform();
      if (globe && axis == 1) {  // area is uniform in the sine of the latitude
        const double south = std::sin(low * kDegree), north = std::sin(high * kDegree);
        people(i, axis) = std::clamp(std::asin(south + u * (north - south)) / kDegree, low, high);
      } else {
        people(i, axis) = low + u * (high - low);
      }
    }
  }
  return people;
}

using Address = std::array<double, 3>;

Address address(MatrixView<double> coords, std::size_t row) {
  return {coords(row, 0), coords(row, 1), coords.cols == 3 ? coords(row, 2) : 0};
}

std::vector<std::string> coarseness(MatrixView<double> cases, MatrixView<double> people) {
  const std::size_t advised = kAdvisedPerCase * cases.rows;
  const std::string found =
      text("population has ", people.rows, " points for ", cases.rows, " cases");
  require(people.rows >= cases.rows,
          text(found, ". It must have at least one for each case, and should have ", advised,
               " or more. For a uniform population, leave it out"));
  if (people.rows < advised) {
    return {text(found, ", which is coarse: the test has little power. It should have ", advised,
                 " or more")};
  }
  // People heaped on a few centroids cannot stand in for cases that have addresses of their own.
  std::vector<Address> addresses(people.rows);
  for (std::size_t i = 0; i < people.rows; ++i) addresses[i] = address(people, i);
  std::sort(addresses.begin(), addresses.end());
  addresses.erase(std::unique(addresses.begin(), addresses.end()), addresses.end());
  if (addresses.size() >= advised || 2 * addresses.size() > people.rows) return {};
  std::size_t shared = 0;
  for (std::size_t i = 0; i < cases.rows; ++i) {
    shared += std::binary_search(addresses.begin(), addresses.end(), address(cases, i));
  }
  if (2 * shared >= cases.rows) return {};
  return {text(found, ", but at only ", addresses.size(),
               " distinct places, and most cases lie elsewhere. A population that is coarser than "
               "the cases makes the p-values unreliable: locate both with the same precision")};
}

}  // namespace

StudyArea study_area(const EventData& data) {
  const MatrixView<double> cases = data.cases;
  const MatrixView<double> people =
      data.population.value_or(MatrixView<double>{nullptr, 0, cases.cols});
  const Globe globe = globe_of(data.metric);
  require_places(cases, "cases", data.first_row);
  require(cases.rows > 0, "cases has no rows");
  require_same_axes(people, "population", cases, "cases");
  require_places(people, "population", data.first_row);
  if (globe) {
    require_degrees(cases, "cases", data.first_row);
    require_degrees(people, "population", data.first_row);
  }
  std::vector<std::string> warnings;
  if (data.population) warnings = coarseness(cases, people);

  Matrix<double> pool = stacked(cases, people), bounds;
  if (data.bounds) bounds = checked_bounds(*data.bounds, cases.cols, globe);
  if (globe) unwrap(pool, data.bounds ? (bounds(0, 0) + bounds(0, 1)) / 2 : middle_longitude(pool));
  if (!data.bounds) bounds = box_of(pool);
  if (!data.population) {
    const std::size_t count = std::max(kUniformPerCase * cases.rows, kFewestUniform);
    pool = stacked(pool, uniform_population(bounds, count, globe));
  }

  const Space space(bounds, largest_size(pool), Rules::exact, globe);
  const double tolerance = space.coordinate_tolerance();
  const auto strays = [&](std::size_t first, std::size_t rows, const char* name) {
    return outside({pool.row(first), rows, pool.cols}, name, bounds, tolerance, data.first_row);
  };
  const Strays stray_cases = strays(0, cases.rows, "cases");
  require(stray_cases.count == 0, stray_cases.message + ". Widen bounds, or leave those out");
  // A few people just outside do no harm. They do once some of them should have been cases.
  const Strays stray_people = strays(cases.rows, people.rows, "population");
  if (stray_people.count * cases.rows > kTellingAbsence * pool.rows) {
    warnings.push_back(stray_people.message +
                       ". They count as people at risk, so leave them out if no cases were "
                       "recorded there");
  }
  const Matrix<double> box = box_of(pool);
  double width = 0;
  for (std::size_t axis = 0; axis < box.rows; ++axis) {
    width = std::max(width, box(axis, 1) - box(axis, 0));
  }
  require(width > tolerance && width > 1e-290,
          "the cases and the population are all at one place, so there is nothing to scan");
  return {space, std::move(pool), std::move(warnings)};
}

}  // namespace clusterscan::events
