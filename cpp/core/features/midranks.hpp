// The features of Wilcoxon's test.
#pragma once

#include "core/support/matrix.hpp"

namespace clusterscan {

// Centred midranks of one column among the m sites that have a value, and 0 for the rest, over
// sqrt(m (m^2 - 1) / (12 (n - 1))). There is no correction for ties.
Matrix<double> scaled_midranks(MatrixView<double> column);

}  // namespace clusterscan
