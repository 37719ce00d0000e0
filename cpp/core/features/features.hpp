// What the kernel scans: a row of numbers for each site, which sum to zero over the sites.
#pragma once

#include <string>
#include <vector>

#include "core/features/spatial_ranks.hpp"
#include "core/support/matrix.hpp"

namespace clusterscan {

// The caller's data. Values are curves with one time.
struct Observations {
  MatrixView<double> data;  // a row a site: every variable at the first time, then at the next
  std::vector<std::string> variables;  // their names, for messages
  std::vector<double> times;           // rising; empty means equal steps
  Standardization standardization = Standardization::ranks;

  std::size_t n_sites() const { return data.rows; }
  std::size_t n_variables() const { return variables.size(); }
  std::size_t n_times() const { return data.cols / variables.size(); }
};

struct Features {
  // The rows of one block, then of the next. A window scores the best of its blocks.
  Matrix<double> rows;
  std::size_t n_blocks = 1;
  // A row is a matrix of times by this many variables; only the MANOVA statistics look inside.
  std::size_t n_variables = 1;
  std::vector<std::string> warnings;

  std::size_t n_sites() const { return rows.rows / n_blocks; }
  std::size_t width() const { return rows.cols; }
  const double* block(std::size_t b) const { return rows.row(b * n_sites()); }
};

// The builders: one block a time.
Features midrank_features(const Observations& observations, const Job& job);
Features spatial_rank_features(const Observations& observations, const Job& job);
Features whitened_features(const Observations& observations, const Job& job);

// And one block for whole curves.
Features manova_features(const Observations& observations, const Job& job);
Features sign_features(const Observations& observations, const Job& job);

}  // namespace clusterscan
