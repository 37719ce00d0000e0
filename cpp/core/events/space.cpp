#include "core/events/space.hpp"

#include <array>
#include <limits>
#include <utility>

namespace clusterscan::events {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// What rescaling and shifting the coordinates can add to the difference of two distances.
constexpr double kRounding = 16 * std::numeric_limits<double>::epsilon();

}  // namespace

Space::Space(Matrix<double> bounds, double largest, Rules rules, Globe globe)
    : bounds_(std::move(bounds)), rules_(rules), globe_(globe) {
  const double rounding = rules == Rules::exact ? kRounding : 0;
  if (globe) {
    unit_ = globe.radius * (1 - globe.flattening / 3);  // the mean radius
    coordinate_tolerance_ = rounding * 360;
    tolerance_ = coordinate_tolerance_ * kDegree;
  } else {
    // Dividing by a power of two changes no digit, and keeps the squares in range.
    unit_ = largest > 0 ? std::ldexp(1.0, std::ilogb(largest)) : 1;
    coordinate_tolerance_ = rounding * largest;
    tolerance_ = coordinate_tolerance_ / unit_;
  }
}

Matrix<double> Space::points(MatrixView<double> coords) const {
  Matrix<double> result(coords.rows, 3);
  const double squashed = (1 - globe_.flattening) * (1 - globe_.flattening);  // 1 - e²
  for (std::size_t i = 0; i < coords.rows; ++i) {
    double* point = result.row(i);
    if (!globe_) {
      for (std::size_t axis = 0; axis < coords.cols; ++axis) point[axis] = coords(i, axis) / unit_;
      continue;
    }
    const double longitude = coords(i, 0) * kDegree, latitude = coords(i, 1) * kDegree;
    const double sine = std::sin(latitude), cosine = std::cos(latitude);
    const double normal = globe_.radius / unit_ / std::sqrt(1 - (1 - squashed) * sine * sine);
    point[0] = normal * cosine * std::cos(longitude);
    point[1] = normal * cosine * std::sin(longitude);
    point[2] = normal * squashed * sine;
  }
  return result;
}

std::vector<double> Space::centroid(MatrixView<double> points) const {
  std::vector<double> mean(3);
  for (std::size_t axis = 0; axis < 3; ++axis) {
    double offset = 0;
    for (std::size_t i = 0; i < points.rows; ++i) offset += points(i, axis) - points(0, axis);
    mean[axis] = (points(0, axis) + offset / static_cast<double>(points.rows)) * unit_;
  }
  if (globe_) {
    const double squashed = (1 - globe_.flattening) * (1 - globe_.flattening);
    return {std::atan2(mean[1], mean[0]) / kDegree,
            std::atan2(mean[2], squashed * std::hypot(mean[0], mean[1])) / kDegree};
  }
  mean.resize(bounds_.rows);
  return mean;
}

double Space::distance(const double* a, const double* b) const {
  if (globe_.flattening == 0) return length(std::sqrt(squared_chord(a, b)));
  const double squashed = (1 - globe_.flattening) * (1 - globe_.flattening);
  const auto vertical = [&](const double* point) {
    const double z = point[2] / squashed, norm = std::hypot(point[0], point[1], z);
    return std::array<double, 3>{point[0] / norm, point[1] / norm, z / norm};
  };
  return globe_.radius * geodesic(vertical(a).data(), vertical(b).data(), globe_.flattening);
}

double Space::depth(const double* coords) const {
  double least = kInfinity;
  for (std::size_t axis = 0; axis < bounds_.rows; ++axis) {
    const double low = bounds_(axis, 0), high = bounds_(axis, 1);
    // An axis without width has no edge: points on a line are walked from its end.
    if (rules_ == Rules::exact && high - low <= coordinate_tolerance_) continue;
    double gap = std::min(coords[axis] - low, high - coords[axis]);
    if (globe_ && axis == 0) {  // the arc to a meridian
      const double sine = std::sin(std::min(gap, 90.0) * kDegree) * std::cos(coords[1] * kDegree);
      gap = std::asin(sine) / kDegree;
    }
    least = std::min(least, gap);
  }
  return least;
}

double squared_limit(double chord) {
  if (chord == 0) return 0;
  double square = chord * chord;
  while (std::sqrt(square) > chord) square = std::nextafter(square, 0.0);
  while (std::sqrt(std::nextafter(square, kInfinity)) <= chord) {
    square = std::nextafter(square, kInfinity);
  }
  return square;
}

}  // namespace clusterscan::events
