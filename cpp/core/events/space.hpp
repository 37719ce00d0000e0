// The study area of a walk: its points, its edge, and how lengths are measured in it.
#pragma once

#include <algorithm>
#include <cmath>

#include "core/geometry/metric.hpp"
#include "core/support/matrix.hpp"

namespace clusterscan::events {

// The two versions of the method. They share every step, and differ where this is asked.
enum class Rules {
  original,  // spatclus 1.0-3: exact comparisons, and an integral in steps of 0.2
  exact,     // distances within rounding are equal, and the integral is exact
};

// An ellipsoid, in km. A radius of 0 stands for the plane.
struct Globe {
  double radius = 0;
  double flattening = 0;

  explicit operator bool() const { return radius > 0; }
};

// Every place becomes a point with three coordinates, and all searching is by the straight line
// between points, the chord. On the globe the points lie on its surface, so there is no
// projection to distort them and no seam.
class Space {
 public:
  // `bounds` has a row (min, max) per axis. `largest` is the largest size of a coordinate.
  Space(Matrix<double> bounds, double largest, Rules rules, Globe globe = {});

  const Matrix<double>& bounds() const { return bounds_; }
  Rules rules() const { return rules_; }
  Globe globe() const { return globe_; }

  Matrix<double> points(MatrixView<double> coords) const;

  // The coordinates of the mean of some points; on the globe, of the place above it.
  std::vector<double> centroid(MatrixView<double> points) const;

  // Chords that differ by no more than this are equal.
  double tolerance() const { return tolerance_; }

  // The same for coordinates.
  double coordinate_tolerance() const { return coordinate_tolerance_; }

  // The distance between two points under the metric, in the caller's units.
  double distance(const double* a, const double* b) const;

  // The same from a chord alone. On an ellipsoid it is an arc of the mean radius.
  double length(double chord) const {
    return unit_ * (globe_ ? 2 * std::asin(std::min(chord / 2, 1.0)) : chord);
  }

  // How far a place lies inside the bounds, in the units of its coordinates. Negative outside.
  double depth(const double* coords) const;

 private:
  Matrix<double> bounds_;
  Rules rules_;
  Globe globe_;
  double unit_, tolerance_, coordinate_tolerance_;
};

inline double squared_chord(const double* a, const double* b) {
  const double x = a[0] - b[0], y = a[1] - b[1], z = a[2] - b[2];
  return x * x + y * y + z * z;
}

// The largest square whose rounded root is at most `chord`, so that a search needs no roots.
double squared_limit(double chord);

constexpr double kDegree = kPi / 180;

}  // namespace clusterscan::events
