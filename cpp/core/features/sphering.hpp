// The search for a linear map under which scores (ranks or signs) are spherical.
#pragma once

#include "core/support/job.hpp"
#include "core/support/matrix.hpp"

namespace clusterscan {

class Sphering {
 public:
  static constexpr double kTolerance = 1e-10;

  // A plain step is the inverse square root of the scores' covariance. A stretched one raises that
  // to the power which the last two steps suggest (Barzilai and Borwein 1988). It reaches the same
  // map in a third of the steps, which matters when each costs all pairs of sites.
  enum class Pace { plain, stretched };

  explicit Sphering(std::size_t size, Pace pace = Pace::stretched);

  // What to multiply the map by, given the scores under it.
  Matrix<double> step(MatrixView<double> scores);

  // Whether the last scores were spherical.
  bool converged() const { return converged_; }

  // No map exists when too many rows share a subspace; the steps then stretch without end.
  bool diverged() const;

 private:
  void choose_power(const Matrix<double>& error);

  Pace pace_;
  int steps_ = 0;
  bool converged_ = false;
  double power_ = 1;
  Matrix<double> last_error_;  // the logarithm of the covariance, less its mean eigenvalue
  Matrix<double> total_;       // the product of the steps, with determinant 1
  Matrix<double> inverse_;     // and its inverse
};

// The map, scaled so that its largest entry is 1. Signs do not depend on the scale.
Matrix<double> normalized(Matrix<double> map);

// The right inverse of a map with independent rows.
Matrix<double> pseudo_inverse(MatrixView<double> map, const Job& job);

}  // namespace clusterscan
