// From a window's sum of features to its score.
#pragma once

#include <vector>

#include "core/geometry/paths.hpp"
#include "core/support/matrix.hpp"

namespace clusterscan {

// One window of one block. With k of the n sites inside and S their sum of rows,
// b = n / (k (n - k)) |S|^2; for whitened rows, the share of their squares that is between groups.
struct WindowSum {
  MatrixView<double> rows;
  std::size_t n_variables;
  const std::uint32_t* row_of;  // by site
  const std::uint32_t* sites;
  std::size_t size;
  const double* sum;
  double b;
};

struct Score {
  // The score, or anything below `floor` if it is below that.
  double (*of)(const WindowSum& window, double floor);
  // No window reaches this score with a smaller b.
  double (*least_b)(double score);
};

extern const Score kBetween;  // b
extern const Score kOdds;     // b / (1 - b), for one time or one variable

// With e the eigenvalues of n / (k (n - k)) S'S, where S is times by variables:
extern const Score kLawley;  // sum of e / (1 - e)
extern const Score kWilks;   // sum of -log(1 - e)
extern const Score kRoy;     // largest e / (1 - e)

}  // namespace clusterscan
