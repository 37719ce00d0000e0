// Affine invariant spatial ranks (Oja and Randles 2004).
#pragma once

#include <string>

#include "core/support/job.hpp"
#include "core/support/matrix.hpp"

namespace clusterscan {

enum class Standardization {
  ranks,  // the ranks' covariance is proportional to the identity
  tyler,  // Tyler's transformation, about the Hettmansperger-Randles centre
};

Standardization parse_standardization(const std::string& name);

struct SpatialRanks {
  Matrix<double> ranks;  // a column for each direction that varies; their mean square is 1
  bool converged;        // if not, no standardization exists and plain whitening took its place
};

// NaN is a missing value. Costs all pairs of rows, ten to twenty times for Standardization::ranks.
SpatialRanks spatial_ranks(MatrixView<double> x, Standardization standardization, const Job& job);

}  // namespace clusterscan
